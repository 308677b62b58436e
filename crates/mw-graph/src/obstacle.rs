use std::fmt::{self, Display};

use crate::Number;

/// The proof that no matching covers the vertices that a problem asks for.
///
/// Like a [`Certificate`](crate::Certificate), this is plain data for `mw-verify` to check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// A Hall violator: these rows must all be matched, but have fewer columns to choose from.
    HallRows(Vec<u32>),
    /// A Hall violator: these columns, counted from 0, must all be matched, but have fewer rows
    /// to choose from.
    HallColumns(Vec<u32>),
    /// A Tutte set: removing these vertices leaves more components of odd size than the set has
    /// vertices. It is empty if the graph itself has such a component.
    TutteSet(Vec<u32>),
    /// With capacities or minimums: these rows need more pairs than their columns can give.
    RowShortage(Shortage),
    /// With capacities or minimums: these columns need more pairs than their rows can give.
    ColumnShortage(Shortage),
    /// The `rows` must move their whole mass, which is `needed`. They have edges only to the
    /// `columns`, whose mass is `possible`.
    RowMassShortage(Box<Conflict>),
    /// The same for `columns` whose mass is `needed`, and which have edges only to the `rows`.
    ColumnMassShortage(Box<Conflict>),
    /// The total, which is `needed`, does not fit through a cut. No more is `possible` than the
    /// capacities or masses of the `rows` and `columns`, and one for each pair with no end among
    /// them. With masses there is no such pair.
    TotalTooHigh(Box<Conflict>),
    /// The total, which is what is `possible`, is too low for the minimums of the `rows` and
    /// `columns`. The pairs `needed` are the sum of those, less one for each pair between them.
    TotalTooLow(Box<Conflict>),
}

/// Rows and columns that show that more is needed than is possible. Each kind of [`Obstacle`] says
/// how the two figures come about.
#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    /// The rows, counted from 0.
    pub rows: Vec<u32>,
    /// The columns, counted from 0.
    pub columns: Vec<u32>,
    /// The greater figure. It is a float if the amounts are.
    pub needed: Number,
    /// The lesser figure.
    pub possible: Number,
}

/// No figure of a true conflict is NaN.
impl Eq for Conflict {}

/// Rows, or columns, that need more pairs than they can get.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortage {
    /// The rows or columns, counted from 0.
    pub members: Vec<u32>,
    /// The sum of their minimums, or of their capacities if the cardinality requires those.
    pub demand: u128,
    /// The most that the other side can give them: from each of its vertices its capacity, or the
    /// number of members that it has an edge to if that is less.
    pub available: u128,
}

impl Shortage {
    fn describe(&self, side: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Shortage { members, demand, available } = self;
        let pairs = if *demand == 1 { "pair" } else { "pairs" };
        write!(
            f,
            "the {side} {} need {demand} {pairs}, but can get only {available}",
            Brief(members)
        )
    }
}

impl Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Obstacle::HallRows(rows) => {
                write!(f, "the rows {} have too few columns to choose from", Brief(rows))
            }
            Obstacle::HallColumns(columns) => {
                write!(f, "the columns {} have too few rows to choose from", Brief(columns))
            }
            Obstacle::RowShortage(shortage) => shortage.describe("rows", f),
            Obstacle::ColumnShortage(shortage) => shortage.describe("columns", f),
            Obstacle::RowMassShortage(it) => {
                let Conflict { rows, needed, possible, .. } = &**it;
                write!(
                    f,
                    "the rows {} have the mass {needed}, but their columns take only {possible}",
                    Brief(rows)
                )
            }
            Obstacle::ColumnMassShortage(it) => {
                let Conflict { columns, needed, possible, .. } = &**it;
                write!(
                    f,
                    "the columns {} take the mass {needed}, but their rows have only {possible}",
                    Brief(columns)
                )
            }
            Obstacle::TotalTooHigh(it) => {
                let Conflict { rows, columns, needed, possible } = &**it;
                write!(
                    f,
                    "the total is {needed}, but the rows {} and the columns {} limit it to {possible}",
                    Brief(rows),
                    Brief(columns)
                )
            }
            Obstacle::TotalTooLow(it) => {
                let Conflict { rows, columns, needed, possible } = &**it;
                write!(
                    f,
                    "the total is {possible}, but the minimums of the rows {} and the columns {} need \
                 {needed} pairs",
                    Brief(rows),
                    Brief(columns)
                )
            }
            Obstacle::TutteSet(set) if set.is_empty() => {
                f.write_str("a connected component has an odd number of vertices")
            }
            Obstacle::TutteSet(set) => write!(
                f,
                "removing the vertices {} leaves more than {} components of odd size",
                Brief(set),
                set.len()
            ),
        }
    }
}

/// The first few ids of a list.
struct Brief<'a>(&'a [u32]);

impl Display for Brief<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 10;
        match self.0.len().saturating_sub(SHOWN) {
            0 => write!(f, "{:?}", self.0),
            more => write!(f, "{:?} and {more} more", &self.0[..SHOWN]),
        }
    }
}
