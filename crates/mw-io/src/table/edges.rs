//! Edge lists.

use mw_graph::Number;

use super::choice_layout::{AS_CHOICES, refuse_choices};
use super::comments::Konect;
use super::delimiter;
use super::edge_layout::EdgeLayout;
use super::header::looks_weighted;
use super::matrix_layout::is_margin;
use super::numbers::{Numbers, is_number, is_word};
use super::row::Row;
use super::rows::{Rows, Skipped};
use super::sample::Sample;
use crate::collect::{EdgeList, Interner, Parsed, WeightRule};
use crate::error::{Result, quote};
use crate::options::Rules;
use crate::text::Text;
use crate::{Delimiter, Error, ErrorKind, Name, Options};

/// Finds the layout from the first rows, and sets it in `resolved`.
pub(crate) fn survey_edges(
    text: &mut Text<'_>,
    extension: &str,
    options: &Options,
    resolved: &mut Options,
) -> Result<(Sample, EdgeLayout)> {
    let (sample, doubt) = delimiter::sample(text, extension, options, looks_weighted)?;
    if options.format.is_none() && options.columns.is_empty() {
        refuse_choices(&sample)?;
    }
    resolved.delimiter = Some(sample.delimiter);
    let mut layout = EdgeLayout::find(text, &sample, options, resolved)?;
    layout.notes.extend(doubt);
    Ok((sample, layout))
}

pub(crate) fn read_edges(
    text: &mut Text<'_>,
    extension: &str,
    options: &Options,
    resolved: &mut Options,
) -> Result<Parsed> {
    let (sample, layout) = survey_edges(text, extension, options, resolved)?;
    if !options.columns.is_empty() {
        resolved.columns.clone_from(&options.columns);
    }
    let EdgeLayout { first, has_header, ends, .. } = &layout;
    let data_line = first.line + u64::from(*has_header);
    let weights = sample.rows.iter().filter(|row| row.line >= data_line);
    let weights = weights.filter_map(|row| Some(row.cell(layout.weight?)));
    let mut numbers = Numbers::new(options.decimal, sample.delimiter, weights);

    let konect = Konect::find(text).filter(|_| options.rules() == Rules::Current);
    let mut rows = Rows::new(text, sample.delimiter);
    let mut edges = EdgeList::new(WeightRule::new(options));
    let mut sides = [Interner::default(), Interner::default()];
    let (mut row, mut titles, mut gaps) = (Row::default(), Skipped::default(), Gaps::new(&layout));
    let (width, rules) = (first.filled(), options.rules());
    // Where files were joined, the header returns, and only a word as its weight would give it away.
    let may_return = rules == Rules::Current
        && options.header.is_none()
        && *has_header
        && layout.weight.is_none_or(|weight| is_number(first.cell(weight)))
        && is_word(first.cell(ends[0]));
    let header_labels = ends.map(|end| first.cell(end).as_bytes());
    while rows.read(&mut row)? {
        if row.filled() == 0 || row.line < data_line {
            if row.filled() > 0 && row.line < first.line {
                titles.add(row.line);
            }
            continue;
        }
        let is_early = edges.ends.len() < 2;
        let advise = |error| advise(error, &row, sample.delimiter, is_early);
        row.check_width(width, first.line).map_err(advise)?;
        let labels = ends.map(|column| row.bytes_from(column));
        if let Some(end) = labels.iter().position(|&(_, len)| len == 0) {
            let message = format!("column {} is empty, so the edge lacks an end", ends[end] + 1);
            return Err(ErrorKind::Malformed.at(row.line, message));
        }
        if may_return && labels.map(|(bytes, len)| &bytes[..len]) == header_labels {
            let message =
                "the row repeats the header; delete it, or pass --header yes if it is an edge";
            return Err(ErrorKind::Ambiguous.at(row.line, message));
        }
        if (row.is_na(ends[0]) || row.is_na(ends[1])) && gaps.lacks_an_end(&row, *ends, rules) {
            continue;
        }
        let weight = match layout.weight.map(|column| (column, numbers.read(&row, column))) {
            None => Some(Number::Integer(1)),
            Some((_, Ok(weight))) => Some(weight),
            Some((column, Err(_))) if row.is_na(column) => {
                gaps.rows.add(row.line);
                None
            }
            Some((_, Err(error))) if *has_header && row.cells().eq(first.cells()) => {
                return Err(error.hint("the row repeats the header, so delete it"));
            }
            Some((column, Err(error))) if is_word(row.cell(column)) => {
                let error = advise(error);
                let may_be_choices = is_early && options.format.is_none();
                return Err(if may_be_choices { error.hint(AS_CHOICES) } else { error });
            }
            Some((_, Err(error))) => return Err(error),
        };
        edges.push_labelled(labels, weight, row.line, &mut sides, resolved.bipartite)?;
    }

    konect.iter().try_for_each(|konect| konect.check_rows(rows.count()))?;
    let edge_count = edges.ends.len();
    let mut parsed = edges.into_labelled(sides, resolved.bipartite)?;
    let counts =
        (options.header.is_none() && looks_like_counts(first, edge_count, &parsed)).then(|| {
            let line = first.line;
            format!(
                "line {line} was read as an edge; if it counts the vertices and edges, pass \
             --skip-lines {line}"
            )
        });
    let margin = margin_note(&parsed);
    parsed.titles = layout.titles;
    parsed.notes.extend(titles.note("title row").into_iter().chain(layout.notes));
    parsed.notes.extend([counts, margin, rows.note()].into_iter().flatten());
    gaps.finish(&mut parsed);
    numbers.finish(&mut parsed, resolved);
    Ok(parsed)
}

/// The rows with R's `NA`.
struct Gaps {
    /// R quotes every name and label, so only there is a bare `NA` no label.
    is_from_r: bool,
    /// Those that were left out.
    rows: Skipped,
    /// The first line on which `NA` was taken for a label.
    label: Option<u64>,
    /// Whether that was only for the sake of the first rules.
    is_overruled: bool,
}

impl Gaps {
    fn new(layout: &EdgeLayout) -> Self {
        let is_from_r =
            layout.has_header && layout.ends.iter().all(|&end| layout.first.is_quoted(end));
        Gaps { is_from_r, rows: Skipped::default(), label: None, is_overruled: false }
    }

    #[cold]
    fn lacks_an_end(&mut self, row: &Row, ends: [usize; 2], rules: Rules) -> bool {
        let is_bare_word = |end| !row.is_quoted(end) && is_word(row.cell(end));
        let is_missing = self.is_from_r && !ends.into_iter().any(is_bare_word);
        if is_missing && rules != Rules::First {
            self.rows.add(row.line);
            return true;
        }
        self.is_overruled |= is_missing;
        self.label.get_or_insert(row.line);
        false
    }

    fn finish(self, parsed: &mut Parsed) {
        parsed.notes.extend(self.rows.note("incomplete row").map(|note| note + " (NA)"));
        parsed
            .notes
            .extend(self.label.map(|line| format!("NA on line {line} was read as a label")));
        parsed.late_choices.extend(self.is_overruled.then(|| "NA as a label".into()));
    }
}

/// A note if one of the last labels names a pivot table's sums.
fn margin_note(parsed: &Parsed) -> Option<String> {
    let last = parsed
        .names
        .iter()
        .flat_map(|side| (side.len().saturating_sub(2)..side.len()).map(|index| side.get(index)));
    let label = last.flatten().find_map(|name| match name {
        Name::Label(label) if is_margin(label) => Some(quote(label.as_bytes())),
        _ => None,
    })?;
    Some(format!("{label} was read as a vertex; if it holds sums, delete its rows"))
}

/// Whether the first row could be `VERTICES EDGES` or `ROWS COLUMNS ENTRIES` for the others.
fn looks_like_counts(first: &Row, edges: usize, parsed: &Parsed) -> bool {
    let number = |column| first.cell(column).parse::<usize>().ok();
    // Read as an edge, the row adds up to two vertices of its own.
    let least = parsed.names[0].len().saturating_sub(2);
    edges > 2
        && number(first.filled() - 1) == Some(edges - 1)
        && number(0).is_some_and(|vertices| vertices >= least)
}

/// A fault in the first rows is more likely one of detection than of the file.
#[cold]
fn advise(error: Error, row: &Row, delimiter: Delimiter, is_early: bool) -> Error {
    let error =
        if error.kind() == ErrorKind::Malformed && delimiter == Delimiter::Comma && row.len() > 3 {
            error.hint("a cell that holds a comma needs quotes")
        } else {
            error
        };
    if is_early {
        error.hint("see --header, --columns, --delimiter and --skip-lines")
    } else {
        error
    }
}
