use std::fmt::{self, Display};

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
    /// With capacities: these rows must all be filled, but their columns cannot give that much.
    RowShortage(Shortage),
    /// With capacities: these columns must all be filled, but their rows cannot give that much.
    ColumnShortage(Shortage),
}

/// Rows, or columns, that need more pairs than they can get.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortage {
    /// The rows or columns, counted from 0.
    pub members: Vec<u32>,
    /// The sum of their capacities.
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
