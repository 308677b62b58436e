//! Chooses the columns of a table of points: the coordinates, and perhaps the names.
//!
//! A column of ids that is taken for a coordinate gives a wrong answer that looks right. So a column
//! that its name marks as one is left out, and one that merely looks like one is refused.

use std::collections::HashSet;

use super::axes::{is_axis, named_axes};
use super::columns::{is_identifier, simplified, words};
use super::numbers::count_up;
use super::row::Row;
use super::top::Top;
use crate::error::{Result, clip};
use crate::{Error, ErrorKind, Options};

/// So many integers seldom rise throughout by chance.
const RISING_ROWS: usize = 8;

/// So many integers beside reals, or in steps of 1, are seldom so by chance.
const TELLING_ROWS: usize = 3;

/// `row` and `col` are sought among so many columns, which bounds the work on a very wide header.
const GRID_COLUMNS: usize = 64;

pub(super) struct PointColumns {
    /// The coordinates, in order.
    pub(super) axes: Vec<usize>,
    /// The points' names.
    pub(super) name: Option<usize>,
    /// The first column that is not empty, of which `--row-names` speaks.
    pub(super) first: usize,
}

/// Columns as `--columns` takes them, with ranges such as `2-5`.
pub(crate) fn spans(columns: &[usize]) -> Vec<String> {
    let mut words = Vec::new();
    for run in columns.chunk_by(|&a, &b| a + 1 == b) {
        match run {
            [first, _, .., last] => words.push(format!("{}-{}", first + 1, last + 1)),
            _ => words.extend(run.iter().map(|column| (column + 1).to_string())),
        }
    }
    words
}

impl PointColumns {
    pub(super) fn find(top: &Top<'_>, options: &Options) -> Result<Self> {
        let used: Vec<_> = top.used().collect();
        let first = used.first().copied().unwrap_or(0);
        let named = (options.row_names == Some(true)).then_some(first);
        let axes = match &options.columns[..] {
            [] => top.guess_axes(&used, options.row_names)?,
            words => top.chosen_columns(words)?,
        };
        if named.is_some_and(|first| axes.contains(&first)) {
            let message = "--row-names yes takes the first column for names, and --columns for a \
                           coordinate";
            return Err(ErrorKind::Options.at(top.line, message));
        }
        let taken: HashSet<_> = axes.iter().collect();
        let is_open = |&column: &usize| {
            !taken.contains(&column) && (column != first || options.row_names.is_none())
        };
        let fit = used.iter().copied().filter(is_open).filter(|&column| top.could_name(column));
        // An index that a program has added says less than names or ids of the user's own.
        let name = named.or_else(|| fit.min_by_key(|&column| top.is_index(column)));
        Ok(PointColumns { axes, name, first })
    }

    /// Says how the table was read, and which options change that.
    pub(super) fn note(&self, top: &Top<'_>, options: &Options) -> Option<String> {
        let mut parts = Vec::new();
        if top.is_header {
            parts.push(format!("line {} names the columns", top.line));
        }
        parts.push(match self.axes[..] {
            [axis] => format!("column {} holds the coordinate", top.title(axis)),
            _ => format!("columns {} hold the coordinates", top.titles(&self.axes)),
        });
        parts.push(match self.name {
            Some(name) => format!("column {} names the points", top.title(name)),
            None => "the points count from 1".into(),
        });
        let used: HashSet<_> = self.axes.iter().chain(&self.name).collect();
        match &top.used().filter(|column| !used.contains(column)).collect::<Vec<_>>()[..] {
            [] => {}
            [column] => parts.push(format!("column {} is ignored", top.title(*column))),
            columns => parts.push(format!("columns {} are ignored", top.titles(columns))),
        }
        let layout = parts.join("; ") + " (see --header, --row-names, --columns)";
        let is_guessed =
            options.columns.is_empty() || options.header.is_none() || options.row_names.is_none();
        is_guessed.then_some(layout)
    }
}

impl Top<'_> {
    fn is_called_an_id(&self, column: usize) -> bool {
        let is_in_grid = |name| simplified(name) == "row" && self.grid().is_some();
        self.is_index(column)
            || self.name(column).is_some_and(|it| is_identifier(it) && !is_in_grid(it))
    }

    /// The columns called `row` and `col`, which place a point in an image or a grid.
    fn grid(&self) -> Option<[usize; 2]> {
        let names = self.names.as_ref()?;
        let find = |known: &[&str]| {
            names.cells().take(GRID_COLUMNS).position(|it| known.contains(&&*simplified(it)))
        };
        Some([find(&["row"])?, find(&["col", "column"])?])
    }

    /// Whether it holds text, rather than numbers that may have gone wrong, such as `12 kg`.
    fn is_text(&self, column: usize, first: usize) -> bool {
        let is_amount = |cell: &str| {
            let unsigned = cell.trim_start_matches(['-', '+', '$', '€', '£', ' ']);
            unsigned.starts_with(|first: char| first.is_ascii_digit())
        };
        let is_empty = !self.body.is_empty() && self.cells(column).all(str::is_empty);
        !self.name(column).is_some_and(is_axis)
            && (self.has_words(column) || (is_empty && self.name(column).is_some_and(is_remark)))
            && (column == first || !self.cells(column).all(is_amount))
    }

    /// Whether it could name the points, as a column of a few kinds could not.
    fn could_name(&self, column: usize) -> bool {
        let distinct: HashSet<_> = self.cells(column).collect();
        let is_unique = distinct.len() == self.body.len();
        let is_quoted = self.body.iter().all(|row| row.is_quoted(column));
        let counts = count_up(self.cells(column), TELLING_ROWS);
        match self.has_words(column) {
            true => {
                !distinct.contains("") && (is_unique || 4 * distinct.len() > 3 * self.body.len())
            }
            false => {
                is_unique
                    && (self.is_called_an_id(column) || (column == 0 && (counts || is_quoted)))
            }
        }
    }

    /// `used` has the columns that are not empty, and `row_names` speaks of the first of them.
    fn guess_axes(&self, used: &[usize], row_names: Option<bool>) -> Result<Vec<usize>> {
        let first = used.first().copied().unwrap_or(0);
        let is_quoted_alone = |column| {
            let is_so = |row: &Row| row.is_quoted(column) && !row.is_quoted(column + 1);
            column == first
                && used.len() > 1
                && !self.body.is_empty()
                && self.body.iter().all(|row| is_so(row) && row.cell(column).parse::<u64>().is_ok())
        };
        let is_candidate = |&column: &usize| match row_names.filter(|_| column == first) {
            Some(has_names) => !has_names,
            None => {
                !(self.is_called_an_id(column)
                    || self.is_text(column, first)
                    || is_quoted_alone(column))
            }
        };
        let mut axes: Vec<_> = used.iter().copied().filter(is_candidate).collect();
        if axes.is_empty() {
            let row = self.names.as_ref().or(self.body.first()).map(Row::brief);
            let message = format!(
                "none of {} seems to be a coordinate; see --columns, --delimiter and --skip-lines",
                row.unwrap_or_default()
            );
            return Err(ErrorKind::Malformed.at(self.line, message));
        }
        let is_open = |column: usize| column != first || row_names.is_none();

        let grid =
            || self.grid().filter(|grid| grid.iter().all(|it| axes.contains(it))).map(Vec::from);
        if let Some(named) =
            self.names.as_ref().and_then(|names| named_axes(names, &axes)).or_else(grid)
        {
            if axes[0] == first
                && is_open(first)
                && !named.contains(&first)
                && self.could_name(first)
            {
                axes.remove(0);
            }
            let Some(&other) = axes.iter().find(|column| !named.contains(column)) else {
                return Ok(named);
            };
            return Err(self.doubt(other, "may be a coordinate or not", &choice(&named, &axes)));
        }
        // Beside ids that are called so, the first column is no likelier to hold more than another.
        let has_ids = used.iter().any(|&it| self.is_called_an_id(it) && self.could_name(it));
        let has_bare_numbers =
            axes.iter().any(|&it| self.body.iter().all(|row| !row.is_quoted(it)));
        let is_doubtful = |&column: &usize| {
            is_open(column)
                && (self.looks_like_ids(column, &axes, column == first && !has_ids)
                    || self.is_marked_as_ids(column, has_bare_numbers))
        };
        match axes.iter().copied().find(is_doubtful).filter(|_| axes.len() > 1) {
            Some(column) if column == first => {
                let advice = "pass --row-names yes, or --row-names no if it is a coordinate";
                Err(self.doubt(column, "may number the points", advice))
            }
            Some(column) => {
                let others: Vec<_> = axes.iter().copied().filter(|&it| it != column).collect();
                Err(self.doubt(column, "may number the points", &choice(&others, &axes)))
            }
            None => Ok(axes),
        }
    }

    /// Whether a column counts in steps of 1, or stands in front with integers that never repeat
    /// and that rise, are padded with zeros, or are the only integers.
    fn looks_like_ids(&self, column: usize, axes: &[usize], is_in_front: bool) -> bool {
        let integers =
            |column| -> Option<Vec<i64>> { self.cells(column).map(|it| it.parse().ok()).collect() };
        let Some(ids) = integers(column) else { return false };
        let counts = count_up(self.cells(column), 2);
        if !is_in_front || ids.iter().collect::<HashSet<_>>().len() < ids.len() {
            return counts && ids.len() >= TELLING_ROWS && matches!(ids[0], 0 | 1);
        }
        let is_alone = axes.iter().all(|&other| other == column || integers(other).is_none());
        let is_padded = self.cells(column).any(|cell| cell.len() > 1 && cell.starts_with('0'));
        is_padded
            || (ids.len() >= TELLING_ROWS && (counts || is_alone))
            || (counts && is_alone)
            || (ids.len() >= RISING_ROWS && ids.is_sorted())
    }

    /// Whether a column has integers that are quoted where other numbers are not, as R saves text,
    /// or that never repeat, under a name such as `patid` or the `X` that R gives an old index.
    fn is_marked_as_ids(&self, column: usize, has_bare_numbers: bool) -> bool {
        const ENDINGS: [&str; 3] = ["id", "code", "key"];
        const WORDS: [&str; 8] = ["no", "nr", "num", "number", "zip", "seqn", "mrn", "fips"];
        let ids: Option<HashSet<u64>> = self.cells(column).map(|it| it.parse().ok()).collect();
        let Some(ids) = ids.filter(|ids| !ids.is_empty()) else { return false };
        let is_called_so = |name: &str| {
            let is_old_index = matches!(name, "X" | "X.1") && column == 1 && self.is_index(0);
            is_old_index
                || ENDINGS.iter().any(|ending| simplified(name).ends_with(ending))
                || words(name).last().is_some_and(|last| WORDS.contains(&&**last))
        };
        (has_bare_numbers && self.body.iter().all(|row| row.is_quoted(column)))
            || (ids.len() == self.body.len() && self.name(column).is_some_and(is_called_so))
    }

    fn doubt(&self, column: usize, what: &str, advice: &str) -> Error {
        ErrorKind::Ambiguous
            .at(self.line, format!("column {} {what}; {advice}", self.title(column)))
    }
}

/// Whether a column of this name may well be empty for a long way.
fn is_remark(name: &str) -> bool {
    matches!(simplified(name).trim_end_matches('s'), "note" | "comment" | "remark" | "description")
}

/// The advice to choose between two lists of coordinates.
fn choice(some: &[usize], all: &[usize]) -> String {
    let [some, all] = [some, all].map(|columns| clip(&spans(columns).join(",")));
    format!("pass --columns {some} or --columns {all}")
}
