//! Any of the library's inputs, of whichever type of weight.

use maxweight::{
    Answer, Capacities, Certificate, Error, Instance, Obstacle, Pair, Question, Solver, Verdict,
    Violation, Weight,
};
use mw_io::certificate_file::Quality;
use pyo3::prelude::*;

use crate::answer::Found;

/// What the extension does with an input.
pub(crate) trait Input: Sync {
    fn solve(&self, solver: &Solver, capacities: Option<&Capacities>) -> Result<Found, Error>;

    fn check(
        &self,
        question: &Question,
        pairs: &[Pair],
        dual: &Certificate,
    ) -> Result<Quality, Violation>;

    fn check_obstacle(&self, question: &Question, obstacle: &Obstacle) -> Result<(), String>;
}

pub(crate) type Work<'a, T> = &'a mut dyn FnMut(&dyn Input) -> PyResult<T>;

impl<G> Input for G
where
    G: Instance + maxweight::Input<Output: Answer + Into<Found>>,
{
    fn solve(&self, solver: &Solver, capacities: Option<&Capacities>) -> Result<Found, Error> {
        match capacities {
            Some(capacities) => solver.solve_with_capacities(self, capacities).map(Found::from),
            None => solver.solve(self).map(Into::into),
        }
    }

    fn check(
        &self,
        question: &Question,
        pairs: &[Pair],
        dual: &Certificate,
    ) -> Result<Quality, Violation> {
        Ok(quality(&question.check(self, pairs.iter().copied(), dual)?))
    }

    fn check_obstacle(&self, question: &Question, obstacle: &Obstacle) -> Result<(), String> {
        question.check_obstacle(self, obstacle).map_err(|violation| violation.to_string())
    }
}

pub(crate) fn quality<W: Weight>(verdict: &Verdict<W>) -> Quality {
    let (weight, bound) = (verdict.weight().into(), verdict.bound().into());
    Quality { status: verdict.status(), weight, bound, ratio: verdict.ratio() }
}
