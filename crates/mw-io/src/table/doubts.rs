//! Tables in which the guessed ends or weights may be something else.

use std::collections::HashSet;

use super::columns::{is_key, named_ends, named_weights};
use super::header::may_name_a_column;
use super::numbers::{count_up, is_number, looks_numeric};
use super::row::Row;
use crate::error::{Result, quote};
use crate::{ErrorKind, Options, Weights};

/// The columns that were guessed.
pub(super) struct Guess<'a> {
    pub(super) names: Option<&'a Row>,
    pub(super) edges: &'a [Row],
    pub(super) ends: [usize; 2],
    pub(super) weight: Option<usize>,
}

impl Guess<'_> {
    /// Refuses the guess if another reading is as likely. Gives a note if one is just plausible.
    pub(super) fn review(&mut self, options: &Options) -> Result<Option<String>> {
        let Some(first) = self.names.or(self.edges.first()) else { return Ok(None) };
        let refuse = |message: &str| Err(ErrorKind::Ambiguous.at(first.line, message));
        let has_named_ends = self.names.and_then(named_ends).is_some();
        if !has_named_ends && options.format.is_none() && self.may_be_a_matrix() {
            return refuse(
                "the table may be a dense matrix or an edge list; pass --format matrix or --format \
                 edges, or --format points for coordinates",
            );
        }
        let is_named = self.names.is_some_and(|names| !named_weights(names).is_empty());
        let Some(weight) = self.weight.filter(|_| !is_named) else { return Ok(None) };
        if self.names.is_some_and(|names| is_key(names.cell(weight))) && has_named_ends {
            self.weight = None;
            return Ok(None);
        }
        if !has_named_ends && self.has_index(weight) {
            return refuse(
                "the first column may number the rows; pass --columns 2,3, or --columns 1,2,3 if it \
                 is an end",
            );
        }
        if options.weights == Weights::Unit {
            return Ok(None);
        }
        let doubt = |what| {
            format!(
                "column {} may hold {what}, not weights; pass --weights unit to ignore it",
                weight + 1
            )
        };
        let [u, v] = self.ends.map(|end| end + 1);
        let or_else = format!(", or --columns {u},{v},{} to keep it", weight + 1);
        match self.times(weight) {
            _ if self.names.is_some_and(|it| is_key(it.cell(weight))) => {
                refuse(&(doubt("keys") + &or_else))
            }
            Some(times) if is_log(&times) => refuse(&(doubt("timestamps") + &or_else)),
            Some(_) => Ok(Some(doubt("timestamps"))),
            None => Ok(self.year_on_top(weight).filter(|_| options.header.is_none())),
        }
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.edges.iter().map(move |row| row.cell(column))
    }

    /// Numbers throughout, with fractions in the ends' columns or with numbers as names.
    fn may_be_a_matrix(&self) -> bool {
        let is_fraction = |cell: &str| cell.parse::<f64>().is_ok_and(|real| real.fract() != 0.0);
        let has_fractions =
            |end| self.cells(end).all(is_number) && self.cells(end).any(is_fraction);
        let is_numbered = |names: &Row| names.cell(0).is_empty() && is_number(names.cell(1));
        self.edges.iter().all(looks_numeric)
            && (self.ends.into_iter().all(has_fractions) || self.names.is_some_and(is_numbered))
    }

    /// Whether the first end counts the rows, and the other two columns look like the ends.
    fn has_index(&self, weight: usize) -> bool {
        let [first, second] = self.ends.map(|end| self.cells(end));
        let seconds: HashSet<_> = second.clone().collect();
        let is_called_so =
            self.names.is_some_and(|names| is_key(names.cell(0)) && !is_key(names.cell(1)));
        let is_alike = first.clone().next() == Some("0")
            && self.edges.len() > 2
            && !first.clone().any(|cell| seconds.contains(cell))
            && 2 * self.cells(weight).filter(|cell| seconds.contains(cell)).count()
                > self.edges.len();
        self.ends[0] == 0
            && count_up(first, 2)
            && second.clone().all(is_number)
            && (is_called_so || is_alike)
    }

    /// The column, if it could be seconds or milliseconds since 1970 in the years 1990 to 2040.
    fn times(&self, column: usize) -> Option<Vec<i64>> {
        const SECONDS: std::ops::Range<i64> = 631_152_000..2_240_611_200;
        let seconds = |cell: &str| {
            let time = cell.parse::<i64>().ok()?;
            [time, time / 1000].into_iter().find(|time| SECONDS.contains(time))
        };
        self.cells(column).map(seconds).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
    }

    /// A note if the first edge weighs what could name a column, and its ends never return.
    fn year_on_top(&self, weight: usize) -> Option<String> {
        let (first, later) = self.edges.split_first().filter(|_| self.names.is_none())?;
        let ends = self.ends.map(|end| first.cell(end));
        let is_akin = |row: &Row| {
            may_name_a_column(row.cell(weight))
                || self.ends.iter().any(|&end| ends.contains(&row.cell(end)))
        };
        let stands_out =
            !later.is_empty() && !later.iter().any(is_akin) && !ends.into_iter().any(is_number);
        (stands_out && may_name_a_column(first.cell(weight))).then(|| {
            format!(
                "{} was read as an edge; if it names the columns, pass --header yes",
                first.brief()
            )
        })
    }
}

/// Whether times run in order, over at least a minute, as those of events do.
fn is_log(seconds: &[i64]) -> bool {
    matches!(seconds, [first, _, .., last] if last - first >= 60) && seconds.is_sorted()
}

/// A note if one end is written `7` and the other `7.0`, as when a column has become floats.
pub(super) fn two_spellings(rows: &[Row], ends: [usize; 2]) -> Option<String> {
    let is_written = |column, suffix| {
        let is_integer = |digits: &str| digits.parse::<i64>().is_ok();
        rows.iter().all(|row| row.cell(column).strip_suffix(suffix).is_some_and(is_integer))
    };
    let [u, v] = ends;
    let [_, floats] =
        [[u, v], [v, u]].into_iter().find(|&[a, b]| is_written(a, "") && is_written(b, ".0"))?;
    let label = rows.first()?.cell(floats);
    let [float, integer] = [label, label.strip_suffix(".0")?].map(|text| quote(text.as_bytes()));
    Some(format!("labels are text, so {float} and {integer} would be two vertices"))
}
