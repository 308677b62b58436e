//! The named tuple of `_points.py` as the library's sets of points.

use maxweight::{
    Capacities, Certificate, Error, GraphError, Metric, Obstacle, Pair, PointSets, Points,
    Question, Solver, Violation,
};
use mw_graph::memory::copied;
use mw_io::certificate_file::Quality;
use pyo3::prelude::*;

use crate::answer::Found;
use crate::arrays::{Array, Dense, invalid};
use crate::input::{Input, Work, quality};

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
        let metric = Metric::from_name(&self.metric)
            .ok_or_else(|| invalid(format_args!("there is no metric {:?}", self.metric)))?;
        let (a, b) = (points(&self.a)?, self.b.as_ref().map(points).transpose()?);
        let sets = match &b {
            Some(b) => PointSets::two(&a, b, metric),
            None => PointSets::one(&a, metric),
        };
        work(&Sets(sets.map_err(refusal)?))
    }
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

struct Sets<'a>(PointSets<'a>);

impl Input for Sets<'_> {
    fn solve(&self, solver: &Solver, _: Option<&Capacities>) -> Result<Found, Error> {
        let (first, metric) = (self.0.first(), self.0.metric());
        match self.0.second() {
            Some(second) => solver.assign_points(first, second, metric).map(Found::from),
            None => solver.match_points(first, metric).map(Found::from),
        }
    }

    fn check(
        &self,
        question: &Question,
        pairs: &[Pair],
        dual: &Certificate,
    ) -> Result<Quality, Violation> {
        Ok(quality(&question.check_points(self.0, pairs.iter().copied(), dual)?))
    }

    fn check_obstacle(&self, _: &Question, _: &Obstacle) -> Result<(), String> {
        Err("the proof says that there is no pairing, but points always have one".into())
    }
}
