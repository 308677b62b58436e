//! Tells a first point from a header that has numbers.

use super::columns::{is_identifier, simplified};
use super::header::may_name_a_column;
use super::numbers::{count_up, is_number, is_word};
use super::row::Row;
use crate::error::Result;
use crate::{Delimiter, Error, ErrorKind};

/// So many rows that all have decimal marks show that a row of integers above them is no point.
const CONVINCING_ROWS: usize = 3;

/// So many integers seldom rise in equal steps by chance.
const TELLING_STEPS: usize = 4;

/// Whether `first`, which has numbers, is a header all the same: pandas numbers nameless columns
/// from 0, and people head columns with years.
pub(super) fn is_numbered(first: &Row, later: &[Row], delimiter: Delimiter) -> Result<bool> {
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
    // R quotes the names of columns, and no numbers.
    let is_quoted_alone = |column| first.is_quoted(column) && !next.is_quoted(column);
    let is_whole = |cell: &str| cell.parse::<i64>().is_ok();
    if !start.is_empty() && columns.clone().all(is_quoted_alone) && numbers.clone().all(is_whole) {
        return Ok(true);
    }
    let is_real = |row: &Row| columns.clone().all(|column| row.cell(column).contains(['.', ',']));
    let are_reals = later.iter().all(is_real);
    if start.is_empty() || !(counts || are_years) {
        let is_doubtful = !start.is_empty() && may_be_a_scale(first, later, are_reals);
        return if is_doubtful { Err(undecided(first)) } else { Ok(false) };
    }
    if has_corner
        || has_words_for_numbers
        || (is_word(first.cell(0)) && is_identifier(first.cell(0)))
    {
        return Ok(true);
    }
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
    Err(undecided(first))
}

/// Whether the numbers of `first` may be the wavelengths, times or doses that head the columns.
fn may_be_a_scale(first: &Row, later: &[Row], are_reals: bool) -> bool {
    const HEADINGS: [&str; 7] = ["sample", "site", "station", "patient", "gene", "country", "item"];
    let corner = first.cell(0);
    let numbers = first.cells().filter(|cell| is_number(cell));
    let integers: Option<Vec<i128>> =
        numbers.map(|it| it.parse::<i64>().ok().map(Into::into)).collect();
    let steps: Vec<_> =
        integers.unwrap_or_default().windows(2).map(|two| two[1] - two[0]).collect();
    let rises = are_reals && !steps.is_empty() && steps.iter().all(|&step| step > 0);
    let is_even = steps.len() + 1 >= TELLING_STEPS && steps.iter().all(|&step| step == steps[0]);
    let stands_out = corner.starts_with(char::is_lowercase)
        && later.iter().all(|row| !row.cell(0).starts_with(char::is_lowercase));
    let is_heading = corner.chars().all(|letter| !letter.is_ascii_digit())
        && (is_identifier(corner) || HEADINGS.contains(&&*simplified(corner)));
    (is_word(corner) && is_heading) || (rises && (is_even || stands_out))
}

fn undecided(first: &Row) -> Error {
    let cells = first.brief();
    let message = format!("{cells} may be a header or a point; pass --header yes or --header no");
    ErrorKind::Ambiguous.at(first.line, message)
}
