//! Any of the library's inputs, of whichever type of weight.

use maxweight::{Claim, Error, Outcome, Question, Solver};
use mw_verify::AnyVerdict;
use pyo3::prelude::*;

/// What the extension does with an input.
pub(crate) trait Input: Sync {
    fn solve(&self, solver: &Solver, question: &Question) -> Result<Outcome, Error>;

    fn examine(&self, question: &Question, claim: Claim) -> Result<Option<AnyVerdict>, Error>;
}

pub(crate) type Work<'a, T> = &'a mut dyn FnMut(&dyn Input) -> PyResult<T>;

impl<I: maxweight::Input + Sync> Input for I {
    fn solve(&self, solver: &Solver, question: &Question) -> Result<Outcome, Error> {
        solver.answer(self, question)
    }

    fn examine(&self, question: &Question, claim: Claim) -> Result<Option<AnyVerdict>, Error> {
        claim.examine(self, question)
    }
}
