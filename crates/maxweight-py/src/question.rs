//! The named tuples of `_question.py`, which has checked their values.

use std::num::NonZero;
use std::thread;
use std::time::Duration;

use maxweight::{Capacities, Capacity, Cardinality, Masses, Number, Question, Solver};
use mw_graph::Loads;
use mw_graph::memory::copied;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use crate::arrays::{Array, Entry, invalid, type_code};
use crate::memory::refusable;
use crate::watch;

/// What is asked of a solver, and what a proof must answer.
pub(crate) struct Asked(pub(crate) Question);

/// A number of Python's, as it is.
pub(crate) struct Real(pub(crate) Number);

/// One number for a whole side, or an array with one for each.
type Given<'py> = Option<Bound<'py, PyAny>>;

#[derive(FromPyObject)]
struct Fields<'py>(
    bool,
    String,
    Option<f64>,
    Option<Real>,
    Given<'py>,
    Given<'py>,
    Given<'py>,
    Given<'py>,
    Given<'py>,
    Given<'py>,
    Option<Real>,
    Option<u64>,
);

impl<'py> FromPyObject<'_, 'py> for Real {
    type Error = PyErr;

    fn extract(number: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Real(match number.cast::<PyFloat>() {
            Ok(float) => Number::Float(float.value()),
            Err(_) => Number::Integer(number.extract()?),
        }))
    }
}

impl<'py> FromPyObject<'_, 'py> for Asked {
    type Error = PyErr;

    fn extract(question: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let fields @ Fields(minimize, _, epsilon, ..) = &question.extract()?;
        let cardinality = match &*fields.1 {
            "any" => Cardinality::Any,
            "max" => Cardinality::Max,
            "perfect" => Cardinality::Perfect,
            "full" => Cardinality::Full,
            other => return Err(invalid(format_args!("there is no cardinality {other:?}"))),
        };
        let both = |[rows, columns]: [Capacity; 2]| {
            Capacities::new().with_rows(rows).with_columns(columns)
        };
        let loads = Loads {
            capacities: sides(&fields.4, &fields.5, counts)?.map(both),
            minimums: sides(&fields.6, &fields.7, counts)?.map(both),
            masses: sides(&fields.8, &fields.9, masses)?,
            total: fields.10.as_ref().map(|total| total.0),
        };
        let question = if *minimize { Question::minimize() } else { Question::maximize() };
        let question = epsilon.iter().copied().fold(question, Question::with_epsilon);
        let question = fields.11.into_iter().fold(question, Question::with_seed);
        let question = question.with_any_limit(fields.3.as_ref().map(|limit| limit.0));
        Ok(Asked(question.with_cardinality(cardinality).with_loads(loads)))
    }
}

/// What is given for the rows and for the columns. The Python layer gives both or neither.
fn sides<T>(
    rows: &Given<'_>,
    columns: &Given<'_>,
    read: fn(&Bound<'_, PyAny>) -> PyResult<T>,
) -> PyResult<Option<[T; 2]>> {
    let Some((rows, columns)) = rows.as_ref().zip(columns.as_ref()) else { return Ok(None) };
    refusable(|| Ok(Some([read(rows)?, read(columns)?])))
}

fn counts(given: &Bound<'_, PyAny>) -> PyResult<Capacity> {
    Ok(match given.extract::<Array>() {
        Ok(each) => copied(&u64::entries(&each)?.0).into(),
        Err(_) => given.extract::<u64>()?.into(),
    })
}

fn masses(given: &Bound<'_, PyAny>) -> PyResult<Masses> {
    Ok(match (given.extract::<Array>(), given.cast::<PyFloat>()) {
        (Ok(each), _) if type_code(&each).0 == b'f' => copied(&f64::entries(&each)?.0).into(),
        (_, Ok(mass)) => mass.value().into(),
        _ => counts(given)?.into(),
    })
}

/// The algorithm, the seconds allowed, the number of threads, and the function to report to.
#[derive(FromPyObject)]
pub(crate) struct Settings(String, Option<f64>, usize, Option<Py<PyAny>>);

impl Settings {
    /// Calls `work`, without the GIL, with the solver that these settings make.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: &(dyn Fn(&Solver) -> T + Sync),
    ) -> PyResult<T> {
        let &Settings(ref algorithm, seconds, threads, ref report) = self;
        let report = report.as_ref().map(|report| report.clone_ref(py));
        let solver = Solver::new().with_algorithm(algorithm.parse().map_err(invalid)?);
        // More seconds than a duration holds are no limit.
        let limit = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let solver = limit.into_iter().fold(solver, Solver::with_time_limit);
        // Not rayon's global pool, whose threads a forked child would wait for in vain.
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let threads = if threads == 0 { cores() } else { threads };
        watch::run(py, threads, report, &|watch| work(&watch.solver(solver.clone())))
    }
}
