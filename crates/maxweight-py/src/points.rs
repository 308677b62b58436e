//! The named tuple of `_points.py` as the library's sets of points.

use maxweight::{GraphError, Metric, PointSets, Points};
use mw_graph::memory::{Gather, copied};
use numpy::{IntoPyArray, PyArrayMethods};
use pyo3::prelude::*;

use crate::arrays::{Array, Dense, invalid};
use crate::input::Work;
use crate::memory::refusable;

/// Arrays of `float64` with a point in each row.
#[derive(FromPyObject)]
pub(crate) struct PlainPoints<'py> {
    a: Array<'py>,
    b: Option<Array<'py>>,
    metric: String,
}

impl PlainPoints<'_> {
    /// Calls `work` with a copy of the points.
    pub(crate) fn lend<T>(&self, work: Work<'_, T>) -> PyResult<T> {
        let (a, b, metric) = self.copied()?;
        let sets = match &b {
            Some(b) => PointSets::two(&a, b, metric),
            None => PointSets::one(&a, metric),
        };
        work(&sets.map_err(refusal)?)
    }

    fn copied(&self) -> PyResult<(Points, Option<Points>, Metric)> {
        let metric = Metric::from_name(&self.metric)
            .ok_or_else(|| invalid(format_args!("there is no metric {:?}", self.metric)))?;
        Ok((points(&self.a)?, self.b.as_ref().map(points).transpose()?, metric))
    }
}

/// The cost of each point of the first set with the point at the same place in the second.
#[pyfunction]
pub(crate) fn costs<'py>(py: Python<'py>, points: PlainPoints) -> PyResult<Array<'py>> {
    refusable(|| {
        let (a, b, metric) = points.copied()?;
        let pairs = a.iter().zip(b.iter().flat_map(Points::iter));
        let costs = pairs.map(|(a, b)| metric.cost(a, b)).gather();
        Ok(costs.into_pyarray(py).as_untyped().clone())
    })
}

fn points(array: &Array<'_>) -> PyResult<Points> {
    let dense = Dense::<f64>::new(array)?;
    let (dimension, coordinates) = dense.row_major()?;
    Points::new(dimension, copied(coordinates)).map_err(invalid)
}

fn refusal(error: GraphError) -> PyErr {
    match error {
        GraphError::DistanceOverflow { point, in_second } => invalid(format_args!(
            "the point {}[{point}] lies so far from the others that distances overflow: scale the \
             coordinates down",
            if in_second { "b" } else { "a" }
        )),
        GraphError::OutsideMetric { point, in_second, fault } => invalid(format_args!(
            "the point {}[{point}] {fault}",
            if in_second { "b" } else { "a" }
        )),
        error => invalid(error),
    }
}
