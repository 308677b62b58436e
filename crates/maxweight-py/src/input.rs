//! The named tuple of `_instance.py` as one of the library's inputs, of whichever type of weight.

use maxweight::{
    Answer, BipartiteGraph, Capacities, Certificate, Error, Graph, Instance, Obstacle, Pair,
    Question, Solver, Violation,
};
use mw_io::certificate_file::Quality;
use numpy::prelude::*;
use pyo3::prelude::*;

use crate::answer::Found;
use crate::arrays::{self, Array, Dense, Entry, invalid, type_code, with_number_type};
use crate::memory::check_memory;

/// A matrix, or the weights and ends of edges. A general graph has `rows` vertices.
#[derive(FromPyObject)]
pub(crate) struct Plain<'py> {
    weights: Array<'py>,
    ends: Option<Array<'py>>,
    rows: usize,
    columns: Option<usize>,
}

/// What the extension does with an input.
pub(crate) trait Input: Sync {
    fn solve(&self, solver: &Solver, capacities: Option<&Capacities>) -> Result<Found, Error>;

    fn check(
        &self,
        question: &Question,
        pairs: &[Pair],
        dual: &Certificate,
    ) -> Result<Quality, Violation>;

    fn check_obstacle(&self, question: &Question, obstacle: &Obstacle) -> Result<(), Violation>;
}

type Work<'a, T> = &'a mut dyn FnMut(&dyn Input) -> PyResult<T>;

impl Plain<'_> {
    /// Calls `work` with the input, which borrows a matrix and copies a graph.
    pub(crate) fn lend<T>(&self, work: Work<'_, T>) -> PyResult<T> {
        let (weights, vertices) = (&self.weights, self.rows + self.columns.unwrap_or(0));
        let Some(ends) = &self.ends else {
            check_memory(vertices, 0)?;
            return with_number_type!(weights, W => work(&Dense::<W>::new(weights)?.matrix()?),
                _ => work(&Dense::<i128>::new(weights)?.matrix()?));
        };
        check_memory(vertices, weights.len())?;
        let ends = arrays::rows(ends)?;
        let graph = match type_code(weights).0 {
            b'f' => self.graph::<f64>(ends),
            b'i' => self.graph::<i64>(ends),
            _ => self.graph::<i128>(ends),
        };
        work(&*graph?)
    }

    fn graph<W: Entry>(&self, ends: Vec<[u32; 2]>) -> PyResult<Box<dyn Input>> {
        let (rows, weights) = (self.rows, W::entries(&self.weights)?.0.into_owned());
        Ok(match self.columns {
            None => Box::new(Graph::from_parts(rows, ends, weights).map_err(invalid)?),
            Some(columns) => {
                Box::new(BipartiteGraph::from_parts(rows, columns, ends, weights).map_err(invalid)?)
            }
        })
    }
}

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
        let verdict = question.check(self, pairs.iter().copied(), dual)?;
        let (weight, bound) = (verdict.weight().into(), verdict.bound().into());
        Ok(Quality { status: verdict.status(), weight, bound, ratio: verdict.ratio() })
    }

    fn check_obstacle(&self, question: &Question, obstacle: &Obstacle) -> Result<(), Violation> {
        question.check_obstacle(self, obstacle)
    }
}
