//! Finds where a table begins, and what it calls its columns.
//!
//! This serves points, choices, and tables of names and numbers. Edge lists and matrices keep
//! guesses of their own, since stored certificates rest on those.

use std::collections::HashSet;
use std::ops::Range;

use super::axes::{is_axis, named_axes};
use super::columns::{choose_column, columns_called, is_identifier, simplified};
use super::comments::commented_names;
use super::header::lacks_corner;
use super::numbers::{count_up, is_number, is_word};
use super::point_columns::spans;
use super::row::Row;
use super::rows::Skipped;
use super::sample::Sample;
use crate::error::{Result, quote};
use crate::options::Rules;
use crate::text::Text;
use crate::{Delimiter, ErrorKind, Options};

/// The top of a table.
pub(super) struct Top<'a> {
    /// The line of the header, or else of the first row of data. Rows above it are titles.
    pub(super) line: u64,
    pub(super) is_header: bool,
    /// From the header or from a comment. R leaves out the cell above row names; here it is empty.
    pub(super) names: Option<Row>,
    /// The first rows of data.
    pub(super) body: &'a [Row],
    /// The number of columns.
    pub(super) width: usize,
}

fn has_number(row: &Row) -> bool {
    row.cells().any(is_number)
}

impl<'a> Top<'a> {
    /// For a table whose rows have numbers. The sample must have a row. `is_header` judges a first
    /// row that has numbers too, by the rows below it.
    pub(super) fn find(
        text: &Text<'_>,
        sample: &'a Sample,
        options: &Options,
        is_header: impl Fn(&Row, &[Row]) -> Result<bool>,
    ) -> Result<Self> {
        let (start, is_header) = match options.rules() {
            Rules::Settled => (0, options.header == Some(true)),
            _ => guess(sample, options, is_header)?,
        };
        Ok(Self::at(text, sample, options, start, is_header))
    }

    /// For a table that begins with row `start` of the sample.
    pub(super) fn at(
        text: &Text<'_>,
        sample: &'a Sample,
        options: &Options,
        start: usize,
        is_header: bool,
    ) -> Self {
        let (first, body) = (&sample.rows[start], &sample.rows[start + usize::from(is_header)..]);
        let names = if !is_header {
            // Prose may have as many words by chance, but seldom these.
            let is_asked = |row: &Row| options.columns.iter().any(|it| has_column(row, it));
            let is_id = |cell: &str| is_identifier(cell) && !cell.eq_ignore_ascii_case("no");
            let has_axes = |row: &Row| named_axes(row, &Vec::from_iter(0..row.len())).is_some();
            let are_names = |row: &Row| {
                is_asked(row) || has_axes(row) || row.cells().any(|it| is_axis(it) || is_id(it))
            };
            commented_names(text, first, sample.delimiter, are_names)
        } else if is_above_row_names(first, body, sample.delimiter) {
            Some(first.with_corner())
        } else {
            Some(first.clone())
        };
        let width = names.as_ref().map_or_else(|| usual_width(body), Row::filled);
        Top { line: first.line, is_header, names, body, width }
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

    /// Whether a row that is not empty holds data. A row above the table counts among `titles`.
    pub(super) fn has_in_body(&self, row: &Row, titles: &mut Skipped) -> bool {
        if row.line < self.line {
            titles.add(row.line);
        }
        row.line >= self.line + u64::from(self.is_header)
    }

    /// The columns that are not empty.
    pub(super) fn used(&self) -> impl Iterator<Item = usize> {
        (0..self.width).filter(|&column| !self.is_spacer(column))
    }

    pub(super) fn is_spacer(&self, column: usize) -> bool {
        let is_known = !self.body.is_empty() || self.names.is_some();
        is_known
            && self.name(column).is_none_or(str::is_empty)
            && self.cells(column).all(str::is_empty)
    }

    /// Whether it stands in front without a name, as pandas and R write the index.
    pub(super) fn is_index(&self, column: usize) -> bool {
        let is_nameless = |name: &str| name.is_empty() || simplified(name).starts_with("unnamed");
        self.names.as_ref().is_some_and(|names| names.cells().take(column + 1).all(is_nameless))
    }

    pub(super) fn has_words(&self, column: usize) -> bool {
        let count = |test: fn(&str) -> bool| self.cells(column).filter(|cell| test(cell)).count();
        count(is_word) > count(is_number)
    }

    pub(super) fn titles(&self, columns: &[usize]) -> String {
        const SHOWN: usize = 6;
        if columns.len() <= SHOWN {
            return columns.iter().map(|&it| self.title(it)).collect::<Vec<_>>().join(", ");
        }
        let spans = spans(columns);
        spans[..spans.len().min(SHOWN)].join(", ") + if spans.len() > SHOWN { ", ..." } else { "" }
    }

    pub(super) fn chosen_columns(&self, words: &[String]) -> Result<Vec<usize>> {
        let widest = self.body.iter().find(|row| row.filled() >= self.width);
        let Some(row) = self.names.as_ref().or(widest) else { return Ok(Vec::new()) };
        let choose = |word: &str| choose_column(row, self.names.is_some(), word);
        let span = |word: &str| -> Result<Range<usize>> {
            let is_count = |word: &str| word.trim().parse::<usize>().is_ok();
            let ends = word.split_once('-').filter(|&(a, b)| is_count(a) && is_count(b));
            let (first, last) = ends.unwrap_or((word, word));
            Ok(choose(first)?..choose(last)? + 1)
        };
        let (mut columns, mut seen) = (Vec::new(), HashSet::new());
        for word in words {
            let span = span(word)?;
            if span.is_empty() || !span.clone().all(|column| seen.insert(column)) {
                let word = quote(word.as_bytes());
                let message = format!("--columns {word} repeats a column, or runs backwards");
                return Err(ErrorKind::Options.at(self.line, message));
            }
            columns.extend(span);
        }
        Ok(columns)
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
fn guess(
    sample: &Sample,
    options: &Options,
    is_header: impl Fn(&Row, &[Row]) -> Result<bool>,
) -> Result<(usize, bool)> {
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
    let numbered = || is_header(&rows[start], &rows[start + 1..]);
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
