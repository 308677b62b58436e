//! Finds whether a dense matrix names its rows and its columns.

use super::columns::is_key;
use super::numbers::{count_up, is_number, is_word};
use super::row::Row;
use super::sample::Sample;
use crate::error::Result;
use crate::options::Rules;
use crate::{ErrorKind, Options};

/// What people write above a column of names that are numbers.
const CORNER_NAMES: [&str; 5] = ["id", "name", "row", "index", "label"];

pub(crate) struct MatrixLayout {
    /// The header, or else the first row. Rows above it are titles.
    pub(super) first: Row,
    pub(super) has_titles: bool,
    pub(super) has_header: bool,
    pub(super) has_row_names: bool,
    /// Whether the header has a cell above the row names. R writes none.
    pub(super) has_corner: bool,
    /// How the table was read, and readings that were not taken but are plausible.
    pub(super) notes: Vec<String>,
}

fn are_mostly_words<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    cells.clone().filter(|cell| is_word(cell)).count()
        > cells.filter(|cell| is_number(cell)).count()
}

fn first_cells(rows: &[Row]) -> impl Iterator<Item = &str> + Clone {
    rows.iter().map(|row| row.cell(0))
}

impl MatrixLayout {
    /// The sample must have a row.
    pub(super) fn find(sample: &Sample, options: &Options) -> Result<Self> {
        let width = sample.usual(Row::len);
        let is_current = options.rules() == Rules::Current;
        let start = if options.rules() == Rules::Settled { 0 } else { titles(sample, options) };
        let rows = &sample.rows[start..];
        let (first, later) = (&rows[0], &rows[1..]);
        let corner = first.cell(0);
        let words_on_top = are_mostly_words(first.cells().skip(usize::from(width > 1)));
        let words_at_left = width > 1 && are_mostly_words(first_cells(later));
        let is_corner =
            width > 1 && (corner.is_empty() || CORNER_NAMES.contains(&&*corner.to_lowercase()));
        let is_keyed = is_current && width > 1 && is_key(corner) && words_on_top;
        let is_short = later.first().is_some_and(|next| next.len() == first.len() + 1);

        let says_names = options.row_names.unwrap_or(words_at_left || !corner.is_empty());
        let has_header = options.header.unwrap_or(words_on_top || (is_corner && says_names));
        let has_row_names = options.row_names.unwrap_or(match has_header {
            true => words_at_left || is_corner || is_keyed || (is_short && words_on_top),
            false => width > 1 && are_mostly_words(first_cells(rows)),
        });

        let refuse = |message: &str| Err(ErrorKind::Ambiguous.at(first.line, message));
        let top = || first.cells().take(first.filled());
        let [is_top_open, is_left_open] = [
            options.header.is_none() && !has_header,
            options.row_names.is_none() && !has_row_names,
        ];
        let diagonal_is_open = later.first().is_some_and(|next| next.cell(1).is_empty());
        if is_top_open
            && options.row_names.is_none()
            && corner.is_empty()
            && !diagonal_is_open
            && count_up(top().skip(1), 2)
            && count_up(first_cells(later), 2)
        {
            return refuse(
                "the first row and column may be names or weights; pass --header yes --row-names \
                 yes, or --header no",
            );
        }
        // pandas numbers from 0, which adds a row or a column to a square.
        let body = if has_header { later } else { rows };
        if is_current && is_top_open && corner == "0" && count_up(top(), 3) && later.len() == width
        {
            return refuse(
                "the first row may number the columns; pass --header yes or --header no",
            );
        }
        if is_current
            && is_left_open
            && first_cells(body).next() == Some("0")
            && count_up(first_cells(body), 3)
            && body.len() + 1 == width
        {
            return refuse(
                "the first column may number the rows; pass --row-names yes or --row-names no",
            );
        }
        let is_guessed = options.header.is_none() || options.row_names.is_none();
        let notes = is_guessed.then(|| note(first.line, has_header, has_row_names)).into_iter();
        let notes = notes.chain(sums_note(body, usize::from(has_row_names))).collect();
        let has_corner = has_row_names && (is_corner || !is_short);
        Ok(MatrixLayout {
            first: first.clone(),
            has_titles: start > 0,
            has_header,
            has_row_names,
            has_corner,
            notes,
        })
    }
}

/// Says how the table was read, and which options change that.
fn note(line: u64, has_header: bool, has_row_names: bool) -> String {
    let top = if has_header { "names the columns" } else { "holds weights" };
    let left = if has_row_names { "names the rows" } else { "holds weights" };
    format!(
        "line {line} {top}, and the first column {left} (see --header yes|no, --row-names yes|no)"
    )
}

/// Whether a row or a column of this name is likely to sum up the others.
pub(super) fn is_margin(name: &str) -> bool {
    const MARGINS: [&str; 12] = [
        "total",
        "totals",
        "grand total",
        "row total",
        "column total",
        "subtotal",
        "all",
        "(all)",
        "sum",
        "sums",
        "mean",
        "average",
    ];
    MARGINS.iter().any(|margin| name.eq_ignore_ascii_case(margin))
}

/// A note if the last row or column, whatever its name, is the sum of three or more others.
fn sums_note(rows: &[Row], skipped: usize) -> Option<String> {
    fn ends_in_sum<'a>(mut cells: impl DoubleEndedIterator<Item = &'a str>) -> bool {
        let mut numbers = cells.by_ref().rev().map(|cell| cell.parse::<f64>().unwrap_or(0.0));
        let last = numbers.next().unwrap_or(0.0);
        last != 0.0 && (numbers.sum::<f64>() - last).abs() <= 1e-9 * last.abs()
    }
    let columns = skipped..rows.first()?.filled();
    let is_row = rows.len() > 3
        && columns.len() > 2
        && columns.clone().all(|column| ends_in_sum(rows.iter().map(|row| row.cell(column))));
    let is_column = columns.len() > 3
        && rows.len() > 2
        && rows.iter().all(|row| ends_in_sum(columns.clone().map(|column| row.cell(column))));
    let margin = if is_row { "row" } else { is_column.then_some("column")? };
    Some(format!("the last {margin} is the sum of the others; if it is a total, delete it"))
}

/// How many rows stand above the matrix.
fn titles(sample: &Sample, options: &Options) -> usize {
    let rows = &sample.rows[..];
    let (width, filled) = (sample.usual(Row::len), sample.usual(Row::filled));
    // Above a header may stand anything that is no row of weights: a title, or a key and a value.
    let is_header = |row: &Row| {
        row.filled() > 1 && row.filled() >= filled && are_mostly_words(row.cells().skip(1))
    };
    let is_preamble = |row: &Row| {
        is_word(row.cell(0)) && (row.len().abs_diff(width) > 1 || row.filled() < filled.min(3))
    };
    let preamble = rows.iter().take_while(|row| is_preamble(row)).count();
    if options.header != Some(false) && rows.get(preamble).is_some_and(is_header) {
        return preamble;
    }
    // Without a header, a lone word is a title unless it could name a row of forbidden pairs.
    let has_names = options.row_names.unwrap_or_else(|| are_mostly_words(first_cells(&rows[1..])));
    let is_title = |row: &Row| {
        width > 1 && row.filled() == 1 && is_word(row.cell(0)) && !(has_names && row.len() == width)
    };
    rows.iter().position(|row| !is_title(row)).unwrap_or(0)
}
