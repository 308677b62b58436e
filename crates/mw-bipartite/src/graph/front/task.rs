//! What an engine is asked, and what it answers.

use mw_core::Stop;
use mw_core::engine::{Grid, NONE, Watch, copied};
use mw_graph::Weights;

use crate::graph::hopcroft_karp::MaximumMatching;
use crate::graph::pattern::Pattern;

/// The matchings among which an engine seeks the one of greatest gain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// All matchings. Every gain is positive.
    Any,
    /// Those that cover every row. There may be none: see [`GainProblem::covering`].
    CoverRows,
}

/// One problem on integer gains. It has at least one row, and no more rows than columns.
pub(crate) struct GainProblem<'a> {
    pub(crate) pattern: &'a Pattern,
    pub(crate) goal: Goal,
    /// No gain's magnitude is above two to this power.
    pub(crate) bits: u32,
    pub(super) grid: &'a Grid,
    pub(super) weights: Weights<'a>,
    /// The column of each row in a matching that covers the rows, if one is known.
    pub(super) covering: Option<&'a [u32]>,
}

impl GainProblem<'_> {
    /// The gain of each arc. [`GainProblem::bits`] must be at most 30.
    pub(crate) fn short_gains(&self) -> Vec<i32> {
        self.grid.gains(self.weights, Some(self.pattern.edges()))
    }

    /// The gain of each arc. [`GainProblem::bits`] must be at most 62.
    pub(crate) fn narrow_gains(&self) -> Vec<i64> {
        self.grid.gains(self.weights, Some(self.pattern.edges()))
    }

    /// The gain of each arc.
    pub(crate) fn wide_gains(&self) -> Vec<i128> {
        self.grid.gains(self.weights, Some(self.pattern.edges()))
    }

    /// The column of each row in some matching that covers the rows.
    ///
    /// # Errors
    ///
    /// [`Unsolved::Infeasible`] if there is none.
    pub(crate) fn covering(&self, watch: &mut Watch) -> Result<Vec<u32>, Unsolved> {
        if let Some(known) = self.covering {
            return Ok(copied(known));
        }
        let matching = MaximumMatching::new(self.pattern, watch)?;
        match matching.hall_violator(self.pattern) {
            Some(rows) => Err(Unsolved::Infeasible(rows)),
            None => Ok(copied(matching.column_of())),
        }
    }
}

/// A matching and its dual, in units of gain.
///
/// The duals cover every arc, are tight on the matched ones and are 0 on free vertices. Under
/// [`Goal::Any`] none is negative. Under [`Goal::CoverRows`] a row's may be, and so may a column's
/// if there are as many rows as columns.
#[derive(Clone, Debug, Default)]
pub(crate) struct GainOptimum {
    /// The matched arc of each row, or [`NONE`].
    pub(crate) arcs: Vec<u32>,
    /// The duals of the rows, then those of the columns.
    pub(crate) duals: Vec<i128>,
}

impl GainOptimum {
    /// `[row, column, edge id]` of the matched arcs.
    pub(super) fn entries<'a>(&'a self, pattern: &'a Pattern) -> impl Iterator<Item = [u32; 3]> {
        let matched = (0..).zip(&self.arcs).filter(|&(_, &arc)| arc != NONE);
        matched
            .map(|(row, &arc)| [row, pattern.heads()[arc as usize], pattern.edges()[arc as usize]])
    }
}

/// Why an engine has no optimum.
#[derive(Debug)]
pub(crate) enum Unsolved {
    /// It was told to stop. Its matching so far may be empty, and its duals infeasible or missing.
    Stopped(Stop, GainOptimum),
    /// These rows have too few columns to choose from.
    Infeasible(Vec<u32>),
}

impl From<Stop> for Unsolved {
    fn from(stop: Stop) -> Self {
        Unsolved::Stopped(stop, GainOptimum::default())
    }
}
