//! The library's answers as Python's values.

use maxweight::{
    Allocation, Assignment, Certificate, Error, GraphError, Method, Number, Obstacle, Pair,
    Shortage, Solution, Status, Weight,
};
use mw_graph::memory::{Gather, reserved};
use mw_io::certificate_file::Quality;
use numpy::ndarray::Array2;
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyTimeoutError};
use pyo3::prelude::*;
use pyo3::types::PyString;
use pyo3::{IntoPyObjectExt, intern};
use serde::{Deserialize, Serialize};

use crate::arrays::invalid;
use crate::memory::refusable;

/// A dual or an obstacle. Pickles hold its JSON, which has the library's versioned forms.
#[pyclass(frozen, module = "maxweight._native")]
pub(crate) struct Proof(pub(crate) Evidence);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Evidence {
    Dual(Certificate),
    Obstacle(Obstacle),
}

#[pymethods]
impl Proof {
    fn to_json(&self) -> PyResult<String> {
        serde_json::to_string(&self.0).map_err(invalid)
    }

    #[staticmethod]
    fn from_json(text: &str) -> PyResult<Self> {
        serde_json::from_str(text).map(Proof).map_err(invalid)
    }

    /// An obstacle's kind and members, and for a shortage the demand and what is available.
    fn obstacle<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let sizes = |shortage: &Shortage| Some((shortage.demand, shortage.available));
        let (kind, members, shortage) = match &self.0 {
            Evidence::Obstacle(Obstacle::HallRows(rows)) => ("hall-rows", rows, None),
            Evidence::Obstacle(Obstacle::HallColumns(columns)) => ("hall-columns", columns, None),
            Evidence::Obstacle(Obstacle::TutteSet(set)) => ("tutte-set", set, None),
            Evidence::Obstacle(Obstacle::RowShortage(short)) => {
                ("row-shortage", &short.members, sizes(short))
            }
            Evidence::Obstacle(Obstacle::ColumnShortage(short)) => {
                ("column-shortage", &short.members, sizes(short))
            }
            _ => return Err(invalid("the proof is no obstacle")),
        };
        let members = refusable(|| Ok(members.iter().map(|&member| member as isize).gather()))?;
        (kind, PyArray1::from_vec(py, members), shortage).into_bound_py_any(py)
    }
}

/// A matching of any input, with any type of weight.
pub(crate) struct Found {
    /// Two vertices, or a row and a column.
    ends: Vec<[isize; 2]>,
    edges: Vec<isize>,
    /// Those of the rows, of the columns and last of a pair, if there are two sides.
    prices: Vec<Number>,
    quality: Quality,
    method: Method,
    stopped: bool,
    dual: Certificate,
}

impl Found {
    fn new<W: Weight>(solution: Solution<W>, rows: usize, prices: Vec<Number>) -> Self {
        let (weight, bound) = (solution.weight().into(), solution.bound().into());
        let quality = Quality { status: solution.status(), weight, bound, ratio: solution.ratio() };
        let (method, stopped) = (solution.method(), solution.stopped().is_some());
        let (matching, dual) = solution.into_parts();
        let (ends, edges) = split(&mut matching.pairs(), matching.len(), rows);
        Found { ends, edges, prices, quality, method, stopped, dual }
    }

    /// The fields that `_result.py` names.
    fn into_tuple(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let Found { ends, edges, mut prices, quality, method, stopped, dual } = self;
        let pair_price = prices.pop().map(|price| number(py, price)).transpose()?;
        (
            Array2::from(ends).into_pyarray(py),
            PyArray1::from_vec(py, edges),
            numbers(py, &prices)?,
            pair_price,
            number(py, quality.weight)?,
            number(py, quality.bound)?,
            quality.ratio,
            status(py, quality.status),
            method.to_string(),
            stopped,
            Proof(Evidence::Dual(dual)),
        )
            .into_bound_py_any(py)
    }
}

impl<W: Weight> From<Solution<W>> for Found {
    fn from(solution: Solution<W>) -> Self {
        Found::new(solution, 0, Vec::new())
    }
}

impl<W: Weight> From<Assignment<W>> for Found {
    fn from(found: Assignment<W>) -> Self {
        let prices = found.row_prices().chain(found.column_prices()).chain([found.pair_price()]);
        let (prices, rows) = (prices.map(Into::into).gather(), found.rows());
        Found::new(found.into_solution(), rows, prices)
    }
}

impl<W: Weight> From<Allocation<W>> for Found {
    fn from(found: Allocation<W>) -> Self {
        let prices = found.row_prices().chain(found.column_prices()).chain([found.pair_price()]);
        let (weight, bound) = (found.weight().into(), found.bound().into());
        let (ends, edges) = split(&mut found.edges(), found.len(), found.rows());
        Found {
            ends,
            edges,
            prices: prices.map(Into::into).gather(),
            quality: Quality { status: found.status(), weight, bound, ratio: found.ratio() },
            method: found.method(),
            stopped: found.stopped().is_some(),
            dual: found.certificate().clone(),
        }
    }
}

fn split(
    pairs: &mut dyn Iterator<Item = Pair>,
    count: usize,
    rows: usize,
) -> (Vec<[isize; 2]>, Vec<isize>) {
    let mut parts = (reserved(count), reserved(count));
    parts.extend(
        pairs.map(|Pair { u, v, edge }| ([u as isize, (v - rows) as isize], edge as isize)),
    );
    parts
}

/// A matching's fields, the proof that there is none, or an exception for Python to raise.
pub(crate) fn outcome(py: Python<'_>, result: Result<Found, Error>) -> PyResult<Bound<'_, PyAny>> {
    match result {
        Ok(found) => refusable(|| found.into_tuple(py)),
        Err(Error::Infeasible(obstacle)) => {
            Proof(Evidence::Obstacle(obstacle)).into_bound_py_any(py)
        }
        Err(error) => exception(error).into_bound_py_any(py),
    }
}

pub(crate) fn exception(error: Error) -> PyErr {
    match error {
        Error::Stopped(_) => PyTimeoutError::new_err(
            "the time limit passed, and only the cardinality 'any' has partial answers",
        ),
        Error::WeightTooLarge { .. } => PyOverflowError::new_err(error.to_string()),
        Error::Graph(GraphError::OutOfMemory { .. } | GraphError::AllocationRefused { .. }) => {
            PyMemoryError::new_err(error.to_string())
        }
        error => invalid(error),
    }
}

pub(crate) fn number(py: Python<'_>, number: Number) -> PyResult<Bound<'_, PyAny>> {
    match number {
        Number::Integer(integer) => match i64::try_from(integer) {
            // Python's stable ABI has a quick way for 64 bits only.
            Ok(narrow) => narrow.into_bound_py_any(py),
            Err(_) => integer.into_bound_py_any(py),
        },
        Number::Float(float) => float.into_bound_py_any(py),
    }
}

/// An array of `float64`, of `int64`, or of Python's integers if one is wider.
fn numbers<'py>(py: Python<'py>, values: &[Number]) -> PyResult<Bound<'py, PyAny>> {
    if let Some(Number::Float(_)) = values.first() {
        let floats = values.iter().map(|value| value.to_f64()).gather();
        return Ok(PyArray1::from_vec(py, floats).into_any());
    }
    let narrow = |value: &Number| match *value {
        Number::Integer(integer) => i64::try_from(integer).ok(),
        Number::Float(_) => None,
    };
    if values.iter().all(|value| narrow(value).is_some()) {
        let mut integers = reserved(values.len());
        integers.extend(values.iter().filter_map(narrow));
        return Ok(PyArray1::from_vec(py, integers).into_any());
    }
    let mut objects = reserved(values.len());
    for &value in values {
        objects.push(number(py, value)?.unbind());
    }
    Ok(PyArray1::from_vec(py, objects).into_any())
}

pub(crate) fn status(py: Python<'_>, status: Status) -> &Bound<'_, PyString> {
    if status == Status::Optimal { intern!(py, "optimal") } else { intern!(py, "approximate") }
}
