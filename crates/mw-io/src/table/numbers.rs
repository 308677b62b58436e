//! Numbers as people and spreadsheets write them.

use mw_graph::Number;

use super::row::Row;
use crate::collect::Parsed;
use crate::error::{Result, quote};
use crate::text::{is_spelled_as_number, leading_integer, leading_short_real, parse_number};
use crate::{Decimal, Delimiter, ErrorKind, Options};

/// What may stand between thousands, besides the mark that is not the decimal one.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

/// A longer real has too many digits for [`leading_short_real`], which is then not tried.
const SHORT_REAL_BYTES: usize = 17;

/// `cell` as a program would write it, if it is a number with this decimal mark.
fn plain(cell: &str, decimal: Decimal) -> Option<String> {
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let cell = cell.trim().replace('\u{2212}', "-");
    let (sign, unsigned) = cell.split_at(usize::from(cell.starts_with(['-', '+'])));
    let (whole, fraction) = unsigned.split_at(unsigned.find(mark).unwrap_or(unsigned.len()));
    let groups: Vec<_> = whole.split(|c| c == other || SPACERS.contains(&c)).collect();
    if let [first, rest @ ..] = &groups[..]
        && !rest.is_empty()
    {
        let is_grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && rest.iter().all(|group| group.len() == 3)
            && groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
        is_grouped.then_some(())?;
    }
    let plain = [sign, &groups.concat(), &fraction.replacen(mark, ".", 1)].concat();
    is_spelled_as_number(plain.as_bytes()).then_some(plain)
}

/// Whether `cell` is a number with either decimal mark.
pub(super) fn is_number(cell: &str) -> bool {
    let is_letter = |byte: u8| byte.is_ascii_alphabetic() && !b"eE".contains(&byte);
    is_spelled_as_number(cell.as_bytes())
        || (cell.bytes().any(|byte| byte.is_ascii_digit())
            && !cell.bytes().any(is_letter)
            && (plain(cell, Decimal::Point).is_some() || plain(cell, Decimal::Comma).is_some()))
}

/// Whether `cell` holds a name, rather than nothing, a number or a sign for a missing one.
pub(super) fn is_word(cell: &str) -> bool {
    const GAPS: [&str; 12] =
        ["", "-", "?", "na", "n/a", "null", "none", "#n/a", "#div/0!", "#value!", "#ref!", "#num!"];
    !GAPS.iter().any(|gap| cell.eq_ignore_ascii_case(gap)) && !is_number(cell)
}

/// Whether a row could be a name and weights.
pub(super) fn looks_numeric(row: &Row) -> bool {
    row.cells().skip(1).all(|cell| cell.is_empty() || is_number(cell))
}

/// Whether the cells are at least `least` integers, each one more than the one before.
pub(super) fn count_up<'a>(cells: impl Iterator<Item = &'a str>, least: usize) -> bool {
    let numbers: Option<Vec<i128>> =
        cells.map(|cell| cell.parse::<i64>().ok().map(Into::into)).collect();
    numbers.is_some_and(|all| all.len() >= least && all.windows(2).all(|two| two[0] + 1 == two[1]))
}

/// The decimal mark that `cell` proves.
fn evidence(cell: &str) -> Option<Decimal> {
    if !cell.contains(['.', ',']) {
        return None;
    }
    match (plain(cell, Decimal::Point), plain(cell, Decimal::Comma)) {
        (Some(_), None) => Some(Decimal::Point),
        (None, Some(_)) => Some(Decimal::Comma),
        _ => None,
    }
}

/// Reads the numbers of one table, which all have the same decimal mark.
pub(super) struct Numbers {
    decimal: Option<Decimal>,
    /// Semicolons are the sign of a locale in which `1.234` may be above a thousand.
    points_are_doubtful: bool,
    /// Whether the mark was named though the sample proves none, and whether a weight needed that.
    is_imposed: bool,
    has_mattered: bool,
    /// What messages call a number.
    noun: &'static str,
}

impl Numbers {
    /// Takes the mark from the first cell of `sample` that proves one, unless it is `named`.
    pub(super) fn new<'a>(
        named: Option<Decimal>,
        delimiter: Delimiter,
        mut sample: impl Iterator<Item = &'a str> + Clone,
    ) -> Self {
        let proven = sample.clone().find_map(evidence);
        let points_are_doubtful = delimiter == Delimiter::Semicolon;
        let is_imposed = named.is_some() && proven.is_none();
        let has_mattered = is_imposed
            && (named == Some(Decimal::Comma)
                || (points_are_doubtful && sample.any(|cell| cell.contains('.'))));
        let (decimal, noun) = (named.or(proven), "weight");
        Numbers { decimal, points_are_doubtful, is_imposed, has_mattered, noun }
    }

    /// Has messages call a number something else than a weight.
    pub(super) fn called(self, noun: &'static str) -> Self {
        Numbers { noun, ..self }
    }

    #[inline(always)]
    pub(super) fn read(&mut self, row: &Row, column: usize) -> Result<Number> {
        let (bytes, len) = row.bytes_from(column);
        if let Some((integer, digits)) = leading_integer(bytes)
            && digits == len
        {
            return Ok(Number::Integer(integer.into()));
        }
        let mark = if self.decimal == Some(Decimal::Comma) { b',' } else { b'.' };
        if self.decimal.is_some()
            && len <= SHORT_REAL_BYTES
            && let Some((real, used)) = leading_short_real(bytes, mark)
            && used == len
        {
            return Ok(Number::Float(real));
        }
        let cell = &bytes[..len];
        if (self.decimal == Some(Decimal::Point) || !cell.contains(&b'.'))
            && let Ok(number) = parse_number(cell, row.line)
        {
            return Ok(number);
        }
        self.read_local(row.cell(column), row.line)
    }

    fn read_local(&mut self, cell: &str, line: u64) -> Result<Number> {
        let noun = self.noun;
        let doubt = |cause: String| {
            let cell = quote(cell.as_bytes());
            Err(ErrorKind::Ambiguous.at(line, format!("the {noun} {cell} {cause}")))
        };
        if self.decimal.is_none() && cell.contains(['.', ',']) && is_number(cell) {
            self.decimal = evidence(cell);
            if self.decimal.is_none() && (self.points_are_doubtful || cell.contains(',')) {
                return doubt(
                    "may have a decimal mark or a thousands mark; pass --decimal point or \
                     --decimal comma"
                        .into(),
                );
            }
            self.decimal.get_or_insert(Decimal::Point);
        }
        self.has_mattered |= self.is_imposed && cell.contains(',');
        let decimal = self.decimal.unwrap_or(Decimal::Point);
        match plain(cell, decimal) {
            Some(plain) => parse_number(plain.as_bytes(), line),
            None if is_number(cell) => doubt(format!(
                "does not fit the table's decimal {decimal}; write all {noun}s alike, or pass \
                 --decimal"
            )),
            None => parse_number(cell.as_bytes(), line),
        }
    }

    /// Sets the mark that the table was read with, and gives a note if it is the comma.
    pub(super) fn resolve(&self, resolved: &mut Options) -> Option<String> {
        let decimal = *resolved.decimal.insert(self.decimal.unwrap_or(Decimal::Point));
        (decimal == Decimal::Comma).then(|| format!("the {}s have decimal commas", self.noun))
    }

    /// Reports the mark that the table was read with.
    pub(super) fn finish(self, parsed: &mut Parsed, resolved: &mut Options) {
        parsed.notes.extend(self.resolve(resolved));
        if let Some(decimal) = resolved.decimal.filter(|_| self.has_mattered) {
            parsed.late_choices.push(format!("--decimal {decimal}"));
        }
    }
}
