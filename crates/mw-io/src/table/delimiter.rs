//! Finds what separates a table's cells.

use super::comments::Konect;
use super::numbers::is_number;
use super::row::Row;
use super::rows::Rows;
use super::sample::Sample;
use crate::Delimiter::{Comma, Pipe, Semicolon, Space, Tab};
use crate::error::Result;
use crate::options::Rules;
use crate::text::Text;
use crate::{Delimiter, ErrorKind, Options};

/// In order of preference: the earlier ones are less likely to be part of a label or a number.
const DELIMITERS: [Delimiter; 5] = [Tab, Semicolon, Comma, Pipe, Space];

/// A sample with at least two columns.
struct Split {
    sample: Sample,
    /// How many rows have the usual length, and how many of those look right.
    even: usize,
    right: usize,
}

/// Samples `text`, which gives at least one row, and has a note if another delimiter would do too.
pub(super) fn sample(
    text: &mut Text<'_>,
    extension: &str,
    options: &Options,
    look_right: fn(&Row) -> bool,
) -> Result<(Sample, Option<String>)> {
    let is_current = options.rules() == Rules::Current;
    // KONECT mixes tabs and blanks.
    let konect = Konect::find(text).filter(|_| is_current).map(|_| Space);
    let (mut sample, mut rival) = (None, None);
    if let Some(delimiter) = options.delimiter.or(excel_line(text)?).or(konect) {
        sample = Some(Sample::new(text, delimiter));
    } else {
        let occurring = DELIMITERS.into_iter().rev().filter(|&it| it == Space || occurs(text, it));
        let mut splits: Vec<_> =
            occurring.filter_map(|it| Split::new(Sample::new(text, it), look_right)).collect();
        // The guess: the most rows that look right, or else of one length. The last of the best wins.
        let best = (0..splits.len()).max_by_key(|&index| (splits[index].right, splits[index].even));
        if let Some(best) = best {
            let guess = splits.remove(best);
            splits.retain(|split| is_current && split.is_rival(&guess));
            let chosen;
            (chosen, rival) = settle(guess.sample, splits, extension)?;
            sample = Some(chosen);
        }
    }
    // For a table too broken or too narrow to tell.
    let fallback = || DELIMITERS.into_iter().find(|&it| occurs(text, it)).unwrap_or(Space);
    let mut sample = sample.unwrap_or_else(|| Sample::new(text, fallback()));
    // It comes first, since the rows above it may be too few to find the header by.
    if let Some(fault) = sample.fault.take() {
        return Err(fault);
    }
    if sample.rows.is_empty() {
        return Err(Rows::new(text, sample.delimiter).into_first_error());
    }
    let note = rival.map(|rival| {
        format!("read with --delimiter {}; --delimiter {rival} fits too", sample.delimiter)
    });
    Ok((sample, note))
}

fn occurs(text: &Text<'_>, delimiter: Delimiter) -> bool {
    text.ahead().contains(&delimiter.byte())
}

impl Split {
    fn new(sample: Sample, look_right: fn(&Row) -> bool) -> Option<Self> {
        let width = Some(sample.usual(Row::len)).filter(|&width| width > 1)?;
        // Blanks occur in labels, so they only count where no other delimiter is about.
        let is_foreign = |cell: &str| {
            cell.contains([',', ';', '|']) && (cell.ends_with(',') || !is_number(cell))
        };
        let rows = sample.rows.iter().filter(|row| {
            row.len() == width && !(sample.delimiter == Space && row.cells().any(is_foreign))
        });
        let (even, right) = (rows.clone().count(), rows.filter(|row| look_right(row)).count());
        (even > 0).then_some(Split { sample, even, right })
    }

    /// Whether it splits the rows as evenly as `guess`, and not just at their ends.
    fn is_rival(&self, guess: &Split) -> bool {
        self.even >= guess.even
            && self.sample.mostly(|row| row.cells().filter(|it| !it.is_empty()).nth(1).is_some())
    }
}

/// Chooses between the guess and its rivals. Also gives a delimiter that remains likely.
fn settle(
    guess: Sample,
    rivals: Vec<Split>,
    extension: &str,
) -> Result<(Sample, Option<Delimiter>)> {
    let all_numbers = |row: &Row| row.cells().all(is_number);
    let mut likely = None;
    for Split { sample: rival, .. } in rivals.into_iter().rev() {
        let (wins, loser_is_likely) = match (guess.delimiter, rival.delimiter) {
            (_, Tab) if extension == "tsv" => (true, false),
            (Tab, Comma | Semicolon | Pipe) => (is_padded(&guess, rival.delimiter), false),
            // `1 2⇥5` and `Ann Bob⇥3` are more often edges with weights than labels with blanks.
            (Space, Tab) if guess.mostly(all_numbers) => (false, false),
            (Space, Tab) => (!rival.mostly(|row| row.len() == 2 && is_number(row.cell(1))), false),
            (_, Tab) => (extension != "csv" && !is_padded(&rival, guess.delimiter), false),
            (Space, Comma | Semicolon) => (extension == "csv", false),
            (Comma, Semicolon | Pipe) => (rival.mostly(has_pairs_as_ends), true),
            (Comma, Space) if rival.mostly(|row| all_numbers(row) && has_pairs_as_ends(row)) => {
                let message = "commas or blanks may separate the cells; pass --delimiter comma or \
                               --delimiter space";
                return Err(ErrorKind::Ambiguous.at(guess.rows[0].line, message));
            }
            _ => (false, false),
        };
        if wins {
            return Ok((rival, loser_is_likely.then_some(guess.delimiter)));
        }
        let is_tab = rival.delimiter == Tab && !guess.mostly(all_numbers);
        likely = likely.or((loser_is_likely || is_tab).then_some(rival.delimiter));
    }
    Ok((guess, likely))
}

/// Whether the tabs only line up cells that end in another delimiter.
fn is_padded(tabs: &Sample, other: Delimiter) -> bool {
    tabs.mostly(|row| row.cell(0).as_bytes().last() == Some(&other.byte()))
}

/// Whether the first two cells have equally many commas, as coordinates do.
fn has_pairs_as_ends(row: &Row) -> bool {
    let [u, v] = [0, 1].map(|column| row.cell(column).matches(',').count());
    u == v && u > 0
}

/// Takes the first line if it is Excel's `sep=;`.
fn excel_line(text: &mut Text<'_>) -> Result<Option<Delimiter>> {
    let declared = match *text.ahead() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', byte, b'\n', ..] => {
            DELIMITERS.into_iter().find(|delimiter| delimiter.byte() == byte)
        }
        _ => None,
    };
    if declared.is_some() {
        text.next_line()?;
    }
    Ok(declared)
}
