//! The named tuples of `_instance.py` and `_points.py` as one of the library's inputs.

use maxweight::{BipartiteGraph, Graph};
use mw_graph::memory::copied;
use pyo3::prelude::*;

use crate::arrays::{self, Array, Dense, Entry, invalid, type_code, with_number_type};
use crate::input::{Input, Work};
use crate::memory::refusable;
use crate::points::PlainPoints;

#[derive(FromPyObject)]
pub(crate) enum Plain<'py> {
    Weights(PlainWeights<'py>),
    Points(PlainPoints<'py>),
}

impl Plain<'_> {
    /// Calls `work` with the input.
    pub(crate) fn lend<T>(&self, work: Work<'_, T>) -> PyResult<T> {
        refusable(|| match self {
            Plain::Weights(weights) => weights.lend(work),
            Plain::Points(points) => points.lend(work),
        })
    }
}

/// A matrix, or the weights and ends of edges. A general graph has `rows` vertices.
#[derive(FromPyObject)]
pub(crate) struct PlainWeights<'py> {
    weights: Array<'py>,
    ends: Option<Array<'py>>,
    rows: usize,
    columns: Option<usize>,
}

impl PlainWeights<'_> {
    /// Borrows a matrix, and copies a graph.
    fn lend<T>(&self, work: Work<'_, T>) -> PyResult<T> {
        let weights = &self.weights;
        let Some(ends) = &self.ends else {
            return with_number_type!(weights, W => work(&Dense::<W>::new(weights)?.matrix()?),
                _ => work(&Dense::<i128>::new(weights)?.matrix()?));
        };
        let ends = arrays::rows(ends)?;
        let graph = match type_code(weights).0 {
            b'f' => self.graph::<f64>(ends),
            b'i' => self.graph::<i64>(ends),
            _ => self.graph::<i128>(ends),
        };
        work(&*graph?)
    }

    fn graph<W: Entry>(&self, ends: Vec<[u32; 2]>) -> PyResult<Box<dyn Input>> {
        let (rows, weights) = (self.rows, copied(&W::entries(&self.weights)?.0));
        Ok(match self.columns {
            None => Box::new(Graph::from_parts(rows, ends, weights).map_err(invalid)?),
            Some(columns) => {
                Box::new(BipartiteGraph::from_parts(rows, columns, ends, weights).map_err(invalid)?)
            }
        })
    }
}
