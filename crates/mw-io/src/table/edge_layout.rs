//! Finds the header of an edge list, and the columns of its ends and weights.

use super::axes::named_axes;
use super::choice_layout::AS_CHOICES;
use super::columns::{ADVICE, choose_column, guess_columns};
use super::comments::{Konect, commented_header};
use super::doubts::{Guess, two_spellings};
use super::header;
use super::ranks::numbered_columns;
use super::row::Row;
use super::sample::Sample;
use crate::error::{Result, quote};
use crate::options::Rules;
use crate::text::Text;
use crate::{Delimiter, ErrorKind, Options};

/// More columns than this are a dense matrix, and not worth a search for names.
const MAX_COLUMNS: usize = 1 << 18;

pub(crate) struct EdgeLayout {
    /// The header, or else the first edge. Rows above it are titles.
    pub(super) first: Row,
    pub(super) has_header: bool,
    pub(super) ends: [usize; 2],
    pub(super) weight: Option<usize>,
    /// The names of those three columns, which are empty where there are none.
    pub(super) titles: [String; 3],
    /// How the table was read, and readings that were not taken but are plausible.
    pub(super) notes: Vec<String>,
}

impl EdgeLayout {
    /// Also sets the options that it has settled in `resolved`. The sample must have a row.
    pub(super) fn find(
        text: &Text<'_>,
        sample: &Sample,
        options: &Options,
        resolved: &mut Options,
    ) -> Result<Self> {
        if let Some(wide) = sample.rows.iter().find(|row| row.filled() > MAX_COLUMNS) {
            let message = format!(
                "an edge list has at most {MAX_COLUMNS} columns; pass --format matrix for a dense matrix"
            );
            return Err(ErrorKind::TooLarge.at(wide.line, message));
        }
        let is_current = options.rules() == Rules::Current;
        let konect = Konect::find(text).filter(|_| is_current);
        let (start, has_header) = match konect {
            Some(_) if options.header.is_none() => (0, false),
            _ => header::find(sample, options)?,
        };
        let (first, edges) = (&sample.rows[start], &sample.rows[start + usize::from(has_header)..]);
        let lacks_corner =
            has_header && edges.first().is_some_and(|next| header::lacks_corner(first, next));
        // Elsewhere a longer row is more likely one with a delimiter too many.
        let is_indexed =
            options.rules() == Rules::Settled || header::has_row_numbers(&sample.rows[start..]);
        let first = if lacks_corner && is_indexed { first.with_corner() } else { first.clone() };

        let is_guessed = options.columns.is_empty();
        let comment = (is_current && is_guessed && !has_header && konect.is_none())
            .then(|| commented_header(text, &first, sample.delimiter))
            .flatten();
        let names = if has_header { Some(&first) } else { comment.as_ref() };
        let has_axes = |names: &Row| named_axes(names, &Vec::from_iter(0..names.len())).is_some();
        let as_points = (is_guessed && options.format.is_none() && names.is_some_and(has_axes))
            .then(|| "if the columns hold coordinates, pass --format points".to_owned());
        let (ends, weight) = match (&options.columns[..], konect) {
            ([], Some(konect)) if !has_header && first.filled() > 1 => {
                ([0, 1], konect.weight_column(first.filled())?)
            }
            ([], _) if has_header && has_two_indices(&first, edges) => ([0, 1], Some(2)),
            ([], _) => guess_columns(names.unwrap_or(&first), names.map(|_| edges))?,
            ([u, v, weight @ ..], _) if weight.len() < 2 => {
                let find = |name: &String| choose_column(&first, has_header, name);
                ([find(u)?, find(v)?], weight.first().map(find).transpose()?)
            }
            _ => return Err(ErrorKind::Options.because(ADVICE)),
        };
        if ends[0] == ends[1] || weight.is_some_and(|weight| ends.contains(&weight)) {
            return Err(ErrorKind::Options.because("--columns names one column twice"));
        }
        let mut guess = Guess { names, edges, ends, weight };
        let is_open = is_current && is_guessed && konect.is_none();
        let doubt = if is_open { guess.review(options)? } else { None };

        resolved.bipartite |= konect.is_some_and(|konect| konect.is_bipartite);
        resolved.header = Some(has_header);
        resolved.columns =
            ends.into_iter().chain(guess.weight).map(|it| (it + 1).to_string()).collect();
        if start > 0 {
            resolved.skip_lines = first.line - 1;
        }
        let is_said = has_header || is_guessed || options.header.is_none();
        let notes = is_said.then(|| note(&guess, konect, sample.delimiter, options)).into_iter();
        let spellings = two_spellings(edges, ends).filter(|_| !resolved.bipartite);
        let weight = guess.weight;
        let is_ranked = |names| {
            numbered_columns(names)
                .is_some_and(|it| weight.is_some_and(|weight| it.contains(&weight)))
        };
        let as_choices = (is_open && names.is_some_and(is_ranked)).then(|| AS_CHOICES.into());
        let notes =
            notes.chain([doubt, spellings, as_points, as_choices].into_iter().flatten()).collect();
        let titles = [Some(ends[0]), Some(ends[1]), weight]
            .map(|column| names.zip(column).map_or("", |(names, it)| names.cell(it)).into());
        Ok(EdgeLayout { first, has_header, ends, weight, titles, notes })
    }
}

/// Whether the header is `,,NAME`, as pandas saves a stacked matrix.
fn has_two_indices(header: &Row, edges: &[Row]) -> bool {
    let is_index = |column| {
        header.cell(column).is_empty() && edges.iter().any(|row| !row.cell(column).is_empty())
    };
    header.filled() == 3 && is_index(0) && is_index(1)
}

/// Says how the table was read, and which options change that.
fn note(
    guess: &Guess<'_>,
    konect: Option<Konect>,
    delimiter: Delimiter,
    options: &Options,
) -> String {
    let name = |column| match guess.names.map(|names| names.cell(column)) {
        Some(name) if !name.is_empty() => quote(name.as_bytes()),
        _ => format!("in column {}", column + 1),
    };
    let [u, v] = guess.ends;
    let ends = match guess.names {
        Some(names) if !names.cell(u).is_empty() => format!("{} and {}", name(u), name(v)),
        _ => format!("in columns {} and {}", u + 1, v + 1),
    };
    let weight = guess.weight.map_or("no weights".into(), |it| format!("weights {}", name(it)));
    let columns = format!("ends {ends}, {weight}");
    match (guess.names, konect) {
        (Some(names), _) if !options.columns.is_empty() => {
            format!("line {} is the header: {columns}", names.line)
        }
        (Some(names), _) => {
            format!("line {} is the header: {columns} (see --header yes|no, --columns)", names.line)
        }
        (None, Some(konect)) => {
            format!("line {} is KONECT's: {columns} (see --columns)", konect.line)
        }
        (None, None) => format!(
            "no header, {delimiter}s between cells: {columns} (see --header yes, --delimiter, \
             --columns, --weights unit, --format matrix)"
        ),
    }
}
