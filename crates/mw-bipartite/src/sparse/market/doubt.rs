//! Whether all rows can be matched. Finding out takes as long as an auction that goes well, so it
//! waits for a sign of trouble.

use mw_core::engine::zeros;

use super::{Halt, Meter};
use crate::graph::front::{GainProblem, Goal, Unsolved};

pub(in crate::sparse) struct Doubt<'a> {
    /// A task whose rows must be covered, until it is known whether they can be.
    task: Option<&'a GainProblem<'a>>,
    /// After [`Halt::Infeasible`], rows that have too few columns.
    pub(in crate::sparse) violator: Vec<u32>,
}

impl<'a> Doubt<'a> {
    pub(in crate::sparse) fn new(task: &'a GainProblem<'a>) -> Self {
        Doubt { task: (task.goal == Goal::CoverRows).then_some(task), violator: Vec::new() }
    }

    /// Runs Hopcroft and Karp's algorithm, unless the answer is known.
    pub(super) fn resolve(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        match self.task.take().map(|task| task.covering(meter.watch)) {
            None | Some(Ok(_)) => Ok(()),
            Some(Err(Unsolved::Stopped(stop, _))) => Err(Halt::Stopped(stop)),
            Some(Err(Unsolved::Infeasible(rows))) => {
                self.violator = rows;
                Err(Halt::Infeasible)
            }
        }
    }

    /// Whether the answer is open, and fewer columns have an arc than there are rows.
    pub(super) fn lacks_columns(&self) -> bool {
        self.task.is_some_and(|GainProblem { pattern, .. }| {
            let mut has_arc = zeros::<bool>(pattern.columns());
            pattern.heads().iter().for_each(|&column| has_arc[column as usize] = true);
            has_arc.iter().filter(|&&has_arc| has_arc).count() < pattern.rows()
        })
    }
}
