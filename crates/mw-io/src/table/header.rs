//! Finds where an edge list begins, and whether with a header.

use std::collections::HashSet;

use super::columns::{are_end_names, columns_called, named_ends, named_weights};
use super::numbers::{count_up, is_number, is_word};
use super::row::Row;
use super::sample::Sample;
use crate::error::Result;
use crate::options::Rules;
use crate::{Delimiter, Error, ErrorKind, Options};

/// The table's first row, of which there must be one, and whether it is a header.
pub(super) fn find(sample: &Sample, options: &Options) -> Result<(usize, bool)> {
    let (rows, rules) = (&sample.rows[..], options.rules());
    if rules == Rules::Settled {
        return Ok((0, options.header == Some(true)));
    }
    if rules == Rules::Current && options.header != Some(false) && has_row_numbers(rows) {
        return Ok((0, true));
    }
    if let Some(header) = guess(sample, options)? {
        return Ok((header, true));
    }
    let is_title = |row: &Row| row.filled() == 1 && is_word(row.cell(0));
    let start = rows.iter().position(|row| !is_title(row)).unwrap_or(0);
    let is_open = rules == Rules::Current && options.header.is_none();
    Ok((start, is_open && passes_for_an_edge(&rows[start], &rows[start + 1..], sample.delimiter)?))
}

/// Whether `header` is one cell shorter than the row below, as R writes it above row names.
pub(super) fn lacks_corner(header: &Row, next: &Row) -> bool {
    header.len() + 1 == next.filled()
}

/// Whether the table is as R's `write.table` saves it.
pub(super) fn has_row_numbers(rows: &[Row]) -> bool {
    let [header, later @ ..] = rows else { return false };
    let numbers = later.iter().map(|row| row.cell(0));
    let Some(next) = later.first() else { return false };
    let are_quoted = next.is_quoted(0) && numbers.clone().all(is_number);
    header.len() > 1
        && lacks_corner(header, next)
        && !header.cells().any(is_number)
        && ((header.is_quoted(0) && are_quoted) || (next.cell(0) == "1" && count_up(numbers, 2)))
}

/// Whether `first`, which the guess takes for an edge, is a header all the same.
fn passes_for_an_edge(first: &Row, later: &[Row], delimiter: Delimiter) -> Result<bool> {
    if later.is_empty() || first.filled() < 2 {
        return Ok(false);
    }
    let ends = [0, 1].map(|column| first.cell(column));
    let later_ends = later.iter().flat_map(|row| [row.cell(0), row.cell(1)]);
    // pandas leaves an index without a name, and numbers the columns that have none.
    if ends[0].is_empty() {
        return Ok(later.iter().all(|row| !row.cell(0).is_empty()));
    }
    let is_unlike = later_ends.clone().all(|end| !ends.contains(&end));
    if ends[0] == "0" && count_up(first.cells().take(first.filled()), 2) {
        let is_repeated = later.iter().any(|row| [row.cell(0), row.cell(1)] == ends);
        let counts_on = later_ends.clone().any(|end| end == "2" || end == "3");
        let has_reals = later.iter().all(|row| row.cell(2).contains('.'));
        return match (is_unlike && (has_reals || later_ends.clone().any(is_word)), delimiter) {
            (true, _) => Ok(true),
            (_, Delimiter::Space) => Ok(false),
            _ if (is_unlike && !counts_on) || is_repeated => Err(undecided(first)),
            _ => Ok(false),
        };
    }
    if !ends.into_iter().all(is_name) {
        return Ok(false);
    }
    if !is_unlike {
        // Where files were joined, the header returns.
        let mut others =
            later.iter().map(|row| [row.cell(0), row.cell(1)]).filter(|&it| it != ends).flatten();
        let has_numbers = others.clone().next().is_some() && others.clone().all(is_number);
        return Ok(others.all(|end| !ends.contains(&end))
            && (are_end_names(ends) || has_numbers)
            && first.filled() == 2);
    }
    if first.filled() == 2 {
        let is_capital = |end: &str| end.starts_with(char::is_uppercase);
        let stands_out = |case| {
            !ends.map(is_capital).contains(&case)
                && later_ends.clone().all(|end| is_capital(end) == case)
        };
        return if stands_out(true) || stands_out(false) {
            Err(undecided(first))
        } else {
            Ok(false)
        };
    }
    match (are_end_names(ends), may_name_a_column(first.cell(2))) {
        (true, false) => Err(undecided(first)),
        (is_named, is_name) => Ok(is_name && (is_named || later_ends.clone().all(is_number))),
    }
}

/// Whether a number is one that heads columns: a year, or pandas' name for a nameless series.
pub(super) fn may_name_a_column(number: &str) -> bool {
    matches!(number.parse(), Ok(0 | 1900..=2100))
}

fn has_number(row: &Row) -> bool {
    row.cells().any(is_number)
}

/// Whether a row could be an edge with a weight.
pub(super) fn looks_weighted(row: &Row) -> bool {
    row.filled() >= 3 && has_number(row)
}

/// "12kg" is a weight gone wrong, not the name of a column.
fn is_name(cell: &str) -> bool {
    is_word(cell) && !cell.starts_with(|c: char| c.is_ascii_digit())
}

/// The guess: a row with usual names, or with words where the others have numbers.
fn guess(sample: &Sample, options: &Options) -> Result<Option<usize>> {
    let rows = &sample.rows[..];
    if options.header == Some(false) {
        return Ok(None);
    }
    let names = options.columns.iter().filter(|name| name.trim().parse::<usize>().is_err());
    let has_names = |row: &Row| names.clone().all(|name| !columns_called(row, name).is_empty());
    let is_asked_for = names.clone().next().is_some();
    if is_asked_for && let Some(index) = rows.iter().position(has_names) {
        return Ok(Some(index));
    }

    let width = sample.usual(Row::filled);
    let is_all_names = |row: &Row| row.filled() == width && row.cells().take(width).all(is_name);
    let usual = rows.iter().position(|row| row.filled() == width).unwrap_or(0);
    // A row of another width that has a number is an edge gone wrong, unless names follow it.
    let full = match rows[..usual].iter().position(looks_weighted) {
        Some(odd) if !is_all_names(&rows[usual]) || width < 3 => odd,
        _ => usual,
    };
    let (candidate, later) = (&rows[full], &rows[full + 1..]);
    let numbers_follow = 2 * later.iter().filter(|row| has_number(row)).count() > later.len();
    let used_later: HashSet<_> = later.iter().flat_map(Row::cells).collect();
    let is_used_later = |cell: &str| used_later.contains(cell);
    let is_known = |row: &Row| {
        let has_weight = row.filled() >= 3 && !named_weights(row).is_empty();
        // In a list of letters, "u v" may be an edge like any other.
        let is_edge = row.filled() == 2 && row.cells().take(2).any(is_used_later);
        !has_number(row) && (has_weight || (named_ends(row).is_some() && !is_edge))
    };
    // The header may be narrower than the rows, or stand below a title that is as wide.
    let reach = full + 1 + usize::from(numbers_follow && !has_number(candidate));
    if let Some(index) = rows[..reach].iter().position(is_known) {
        return Ok(Some(index));
    }
    // A row with gaps that groups the columns may stand above their names.
    let has_gap = |row: &Row| row.cells().take(width).any(str::is_empty);
    if numbers_follow && !has_number(candidate) && has_gap(candidate) && is_all_names(&later[0]) {
        return Ok(Some(full + 1));
    }
    if is_asked_for || options.header == Some(true) {
        return Ok(Some(full));
    }
    let mut cells = candidate.cells().filter(|cell| !cell.is_empty());
    if later.is_empty() || !cells.clone().all(is_name) || cells.any(is_used_later) {
        return Ok(None);
    }
    if numbers_follow {
        return Ok(Some(full));
    }
    // Without numbers, only labels that are built alike (v1, v2; Room 7, Hall 2) show that a row is an edge.
    let stem = |row: &'_ Row| row.cell(0).replace(|c: char| c.is_ascii_digit(), "");
    let is_alike = later.iter().any(|row| stem(row) == stem(candidate));
    let is_numbered = |cell: &str| cell.rsplit_once(' ').is_some_and(|(_, last)| is_number(last));
    let has_numbered_ends = |column| {
        is_numbered(candidate.cell(column)) && later.iter().any(|row| is_numbered(row.cell(column)))
    };
    if is_alike || sample.delimiter == Delimiter::Space || (0..2).any(has_numbered_ends) {
        return Ok(None);
    }
    Err(undecided(candidate))
}

fn undecided(row: &Row) -> Error {
    let cells = row.brief();
    let message = format!("{cells} may be a header or an edge; pass --header yes or --header no");
    ErrorKind::Ambiguous.at(row.line, message)
}
