//! The named tuples of `_question.py`, which has checked their values.

use std::num::NonZero;
use std::thread;
use std::time::Duration;

use maxweight::{Capacities, Capacity, Cardinality, Number, Objective, Problem, Question, Solver};
use numpy::PyUntypedArray;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use crate::arrays::{Entry, invalid};
use crate::watch;

/// What a proof must answer.
pub(crate) struct Asked {
    pub(crate) problem: Problem,
    pub(crate) epsilon: Option<f64>,
    pub(crate) limit: Option<Number>,
    pub(crate) capacities: Option<Capacities>,
}

impl Asked {
    /// The question for the checker, with another ε.
    pub(crate) fn within(&self, epsilon: Option<f64>) -> Question {
        let question =
            epsilon.into_iter().fold(Question::from(&self.solver()), Question::with_epsilon);
        self.capacities.iter().cloned().fold(question, Question::with_capacities)
    }

    fn solver(&self) -> Solver {
        let solver = Solver::new().with_problem(self.problem);
        match self.limit {
            Some(Number::Integer(limit)) => solver.with_limit(limit),
            Some(Number::Float(limit)) => solver.with_limit(limit),
            None => solver,
        }
    }
}

impl<'py> FromPyObject<'_, 'py> for Asked {
    type Error = PyErr;

    fn extract(question: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        type Given<'py> = Option<Bound<'py, PyAny>>;
        let (minimize, cardinality, epsilon, limit, rows, columns): (
            bool,
            String,
            _,
            Given,
            Given,
            Given,
        ) = question.extract()?;
        let objective = if minimize { Objective::Minimize } else { Objective::Maximize };
        let cardinality = match &*cardinality {
            "any" => Cardinality::Any,
            "max" => Cardinality::Max,
            "perfect" => Cardinality::Perfect,
            "full" => Cardinality::Full,
            other => return Err(invalid(format_args!("there is no cardinality {other:?}"))),
        };
        let limit = limit.map(|limit| match limit.cast::<PyFloat>() {
            Ok(float) => Ok(Number::Float(float.value())),
            Err(_) => limit.extract().map(Number::Integer),
        });
        let capacities = match rows.zip(columns) {
            Some((rows, columns)) => Some(
                Capacities::new().with_rows(capacity(&rows)?).with_columns(capacity(&columns)?),
            ),
            None => None,
        };
        let problem = Problem::new(objective, cardinality);
        Ok(Asked { problem, epsilon, limit: limit.transpose()?, capacities })
    }
}

fn capacity(given: &Bound<'_, PyAny>) -> PyResult<Capacity> {
    Ok(match given.cast::<PyUntypedArray>() {
        Ok(each) => u64::entries(each)?.0.into_owned().into(),
        Err(_) => given.extract::<u64>()?.into(),
    })
}

/// The algorithm, the seconds allowed, the number of threads, and the function to report to.
#[derive(FromPyObject)]
pub(crate) struct Settings(String, Option<f64>, usize, Option<Py<PyAny>>);

impl Settings {
    /// Calls `work`, without the GIL, with the solver that these settings and the question make.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        asked: &Asked,
        work: &(dyn Fn(&Solver) -> T + Sync),
    ) -> PyResult<T> {
        let &Settings(ref algorithm, seconds, threads, ref report) = self;
        let report = report.as_ref().map(|report| report.clone_ref(py));
        let solver = asked.solver().with_algorithm(algorithm.parse().map_err(invalid)?);
        let solver = asked.epsilon.into_iter().fold(solver, Solver::with_epsilon);
        // More seconds than a duration holds are no limit.
        let limit = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let solver = limit.into_iter().fold(solver, Solver::with_time_limit);
        // Not rayon's global pool, whose threads a forked child would wait for in vain.
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let threads = if threads == 0 { cores() } else { threads };
        watch::run(py, threads, report, &|watch| work(&watch.solver(solver.clone())))
    }
}
