//! Finds where a table of points begins, and what it calls its columns.

use super::axes::is_axis;
use super::columns::{columns_called, is_identifier};
use super::comments::commented_names;
use super::header::{lacks_corner, may_name_a_column};
use super::numbers::{count_up, is_number, is_word};
use super::row::Row;
use super::sample::Sample;
use crate::error::{Result, quote};
use crate::options::Rules;
use crate::text::Text;
use crate::{Delimiter, ErrorKind, Options};

/// So many rows that all have decimal marks show that a row of integers above them is no point.
const CONVINCING_ROWS: usize = 3;

/// The top of a table of points.
pub(super) struct Top<'a> {
    /// The line of the header, or else of the first point. Rows above it are titles.
    pub(super) line: u64,
    pub(super) is_header: bool,
    /// From the header or from a comment. R leaves out the cell above row names; here it is empty.
    pub(super) names: Option<Row>,
    /// The first points.
    pub(super) body: &'a [Row],
    /// The number of columns.
    pub(super) width: usize,
}

fn has_number(row: &Row) -> bool {
    row.cells().any(is_number)
}

impl<'a> Top<'a> {
    /// The sample must have a row.
    pub(super) fn find(text: &Text<'_>, sample: &'a Sample, options: &Options) -> Result<Self> {
        let (start, is_header) = match options.rules() {
            Rules::Settled => (0, options.header == Some(true)),
            _ => guess(sample, options)?,
        };
        let (first, body) = (&sample.rows[start], &sample.rows[start + usize::from(is_header)..]);
        let names = if !is_header {
            // Prose may have as many words by chance, but seldom these.
            let is_asked = |row: &Row| options.columns.iter().any(|it| has_column(row, it));
            let is_id = |cell: &str| is_identifier(cell) && !cell.eq_ignore_ascii_case("no");
            let are_names =
                |row: &Row| is_asked(row) || row.cells().any(|it| is_axis(it) || is_id(it));
            commented_names(text, first, sample.delimiter, are_names)
        } else if is_above_row_names(first, body, sample.delimiter) {
            Some(first.with_corner())
        } else {
            Some(first.clone())
        };
        let width = names.as_ref().map_or_else(|| usual_width(body), Row::filled);
        Ok(Top { line: first.line, is_header, names, body, width })
    }

    /// A column as messages call it.
    pub(super) fn title(&self, column: usize) -> String {
        match self.name(column) {
            Some(name) if is_word(name) => quote(name.as_bytes()),
            _ => (column + 1).to_string(),
        }
    }

    pub(super) fn name(&self, column: usize) -> Option<&str> {
        self.names.as_ref().map(|names| names.cell(column))
    }

    /// A column's cells in the first rows.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.body.iter().map(move |row| row.cell(column))
    }
}

fn has_column(row: &Row, name: &str) -> bool {
    is_word(name) && !columns_called(row, name).is_empty()
}

/// The most common width of the rows that have numbers; of several, the greatest.
fn usual_width(rows: &[Row]) -> usize {
    let mut widths: Vec<_> = rows.iter().filter(|row| has_number(row)).map(Row::filled).collect();
    widths.sort_unstable();
    let longest_run = widths.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
    longest_run.map_or_else(|| rows.last().map_or(0, Row::filled), |run| run[0])
}

/// Whether `header` is as R's `write.table` saves it, with no cell above the row names.
fn is_above_row_names(header: &Row, body: &[Row], delimiter: Delimiter) -> bool {
    let left = body.iter().map(|row| row.cell(0));
    body.first().is_some_and(|next| {
        let is_plain = matches!(delimiter, Delimiter::Space | Delimiter::Tab)
            && (is_word(next.cell(0)) || count_up(left, 2));
        lacks_corner(header, next) && (next.is_quoted(0) || is_plain)
    })
}

/// The table's first row, and whether it is a header.
fn guess(sample: &Sample, options: &Options) -> Result<(usize, bool)> {
    let (rows, width) = (&sample.rows[..], usual_width(&sample.rows));
    let is_full = |row: &Row| has_number(row) && row.filled() >= width;
    let full = rows.iter().position(is_full).unwrap_or(rows.len());
    let reach = rows.len().min(full + 1);
    if options.header != Some(false) {
        let is_asked = |row: &Row| options.columns.iter().any(|name| has_column(row, name));
        let asked = rows[..reach].iter().position(is_asked);
        if let Some(header) = asked.or_else(|| row_of_words(sample, full, width)) {
            return Ok((header, true));
        }
    }
    // Beside names, a lone word may be a point whose coordinates are missing.
    let has_names = rows.get(full).is_some_and(|row| is_word(row.cell(0)));
    let is_title = |row: &Row| {
        let is_words = !has_number(row) && row.cells().any(is_word);
        is_words && !(has_names && row.len() == width) && (width > 1 || row.filled() > 1)
    };
    let start = rows.iter().position(|row| !is_title(row)).unwrap_or(0);
    if start > 0 && options.delimiter.is_none() {
        refuse_decimal_commas(&rows[start - 1], &rows[start..], sample.delimiter)?;
    }
    let numbered = || is_numbered(&rows[start], &rows[start + 1..], sample.delimiter);
    Ok((start, options.header.map_or_else(numbered, Ok)?))
}

/// A header of words among the rows above `full`, the first that has numbers and the whole width.
fn row_of_words(sample: &Sample, full: usize, width: usize) -> Option<usize> {
    let (above, body) = sample.rows.split_at(full);
    let longest = body.first().map_or(width, |row| row.len().max(width));
    let is_words = |row: &Row| {
        !has_number(row) && row.cells().take(row.filled()).all(|it| it.is_empty() || is_word(it))
    };
    let fits = |row: &Row| is_words(row) && (width..=longest).contains(&row.filled());
    let last = full.checked_sub(1).filter(|&last| {
        let row = &above[last];
        fits(row) || (is_words(row) && is_above_row_names(row, body, sample.delimiter))
    });
    // Between blanks a title may have as many words as there are columns. Elsewhere a second row
    // of words may be a point gone wrong, which must not pass for the header.
    let first = above.iter().position(fits);
    if width == 1 || sample.delimiter == Delimiter::Space { last.or(first) } else { first.or(last) }
}

/// A single column with decimal commas looks like a title above two columns of integers.
fn refuse_decimal_commas(title: &Row, body: &[Row], delimiter: Delimiter) -> Result<()> {
    let is_whole = |cell: &str| cell.parse::<i64>().is_ok();
    let is_one_word = title.len() == 1 && !title.cell(0).contains(' ');
    if delimiter == Delimiter::Comma
        && is_one_word
        && body.iter().all(|row| row.len() <= 2 && row.cells().all(is_whole))
    {
        let message = "the commas may separate two coordinates or be decimal marks; pass \
                       --delimiter comma or --delimiter semicolon";
        return Err(ErrorKind::Ambiguous.at(body[0].line, message));
    }
    Ok(())
}

/// Whether `first`, which has numbers, is a header all the same: pandas numbers nameless columns
/// from 0, and people head columns with years.
fn is_numbered(first: &Row, later: &[Row], delimiter: Delimiter) -> Result<bool> {
    let Some(next) = later.first() else {
        return Ok(first.cell(0).is_empty() && first.cell(1) == "0");
    };
    let has_corner = first.cell(0).is_empty() && later.iter().all(|row| !row.cell(0).is_empty());
    let has_words_for_numbers = (0..first.filled())
        .any(|column| is_word(first.cell(column)) && is_number(next.cell(column)));
    let columns = (0..first.filled()).filter(|&column| is_number(first.cell(column)));
    let numbers = columns.clone().map(|column| first.cell(column));
    let start = numbers.clone().next().unwrap_or_default();
    let counts = count_up(numbers.clone(), 1) && (start == "0" || has_corner);
    let are_years = start != "0"
        && numbers.clone().all(may_name_a_column)
        && !columns.clone().any(|column| may_name_a_column(next.cell(column)));
    if start.is_empty() || !(counts || are_years) {
        return Ok(false);
    }
    if has_corner
        || has_words_for_numbers
        || (is_word(first.cell(0)) && is_identifier(first.cell(0)))
    {
        return Ok(true);
    }
    let is_real = |row: &Row| columns.clone().all(|column| row.cell(column).contains(['.', ',']));
    let are_reals = later.iter().all(is_real);
    let is_wide = numbers.count() > 1;
    if counts && is_wide && are_reals && later.len() >= CONVINCING_ROWS {
        return Ok(true);
    }
    // pandas seldom separates by blanks, and its numbers of columns stand beside no point's name.
    let is_point = match counts {
        true => (is_wide && delimiter == Delimiter::Space) || is_word(first.cell(0)),
        false => !is_wide,
    };
    if is_point && !are_reals {
        return Ok(false);
    }
    let cells = first.brief();
    let message = format!("{cells} may be a header or a point; pass --header yes or --header no");
    Err(ErrorKind::Ambiguous.at(first.line, message))
}
