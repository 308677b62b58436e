//! The library's answers as Python's values.

use maxweight::{
    Certificate, Conflict, Error, GraphError, Number, Obstacle, Outcome, Shortage, Status,
};
use mw_graph::Amounts;
use mw_graph::memory::{Gather, copied, reserved};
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

    /// An obstacle's kind, its rows or vertices, its columns, and any figures: what is needed, and
    /// what is possible.
    fn obstacle<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let Evidence::Obstacle(obstacle) = &self.0 else {
            return Err(invalid("the proof is no obstacle"));
        };
        let short = |it: &Shortage| Some([it.demand, it.available].map(|it| (it as i128).into()));
        let conflict = |kind, it: &'_ Conflict| (kind, Some([it.needed, it.possible]));
        let ((kind, figures), rows, columns): (_, &[u32], &[u32]) = match obstacle {
            Obstacle::HallRows(rows) => (("hall-rows", None), rows, &[]),
            Obstacle::HallColumns(columns) => (("hall-columns", None), &[], columns),
            Obstacle::TutteSet(set) => (("tutte-set", None), set, &[]),
            Obstacle::RowShortage(it) => (("row-shortage", short(it)), &it.members, &[]),
            Obstacle::ColumnShortage(it) => (("column-shortage", short(it)), &[], &it.members),
            Obstacle::RowMassShortage(it) => {
                (conflict("row-mass-shortage", it), &it.rows, &it.columns)
            }
            Obstacle::ColumnMassShortage(it) => {
                (conflict("column-mass-shortage", it), &it.rows, &it.columns)
            }
            Obstacle::TotalTooHigh(it) => (conflict("total-too-high", it), &it.rows, &it.columns),
            Obstacle::TotalTooLow(it) => (conflict("total-too-low", it), &it.rows, &it.columns),
            _ => return Err(invalid("the obstacle is of an unknown kind")),
        };
        let figures = figures.into_iter().flatten().map(|figure| number(py, figure));
        let figures = figures.collect::<PyResult<Vec<_>>>()?;
        let array =
            |ids: &[u32]| PyArray1::from_vec(py, ids.iter().map(|&id| id as isize).gather());
        refusable(|| (kind, array(rows), array(columns), figures).into_bound_py_any(py))
    }
}

/// The fields that `_result.py` names.
fn fields(py: Python<'_>, found: Outcome) -> PyResult<Bound<'_, PyAny>> {
    let (mut ends, mut edges) = (reserved(found.len()), reserved(found.len()));
    for [u, v, edge] in found.triples().map(|ids| ids.map(|id| id as isize)) {
        ends.push([u, v]);
        edges.push(edge);
    }
    let amounts = match found.amount_list() {
        Amounts::Ones => None,
        Amounts::Integers(_) => Some(numbers(py, &found.amounts().gather())?),
        Amounts::Floats(amounts) => Some(PyArray1::from_vec(py, copied(amounts)).into_any()),
    };
    (
        Array2::from(ends).into_pyarray(py),
        PyArray1::from_vec(py, edges),
        amounts,
        numbers(py, &found.row_prices().chain(found.column_prices()).gather())?,
        found.sides().map(|_| number(py, found.pair_price())).transpose()?,
        number(py, found.weight())?,
        number(py, found.bound())?,
        found.ratio(),
        status(py, found.status()),
        found.method().to_string(),
        found.stopped().is_some(),
        Proof(Evidence::Dual(found.into_certificate())),
    )
        .into_bound_py_any(py)
}

/// A matching's fields, the proof that there is none, or an exception for Python to raise.
pub(crate) fn outcome(
    py: Python<'_>,
    result: Result<Outcome, Error>,
) -> PyResult<Bound<'_, PyAny>> {
    match result {
        Ok(found) => refusable(|| fields(py, found)),
        Err(Error::Infeasible(obstacle)) => {
            Proof(Evidence::Obstacle(obstacle)).into_bound_py_any(py)
        }
        Err(error) => exception(error).into_bound_py_any(py),
    }
}

pub(crate) fn exception(error: Error) -> PyErr {
    match error {
        Error::Stopped(_) => PyTimeoutError::new_err(
            "the time limit passed, and only the cardinality 'any' has partial answers, unless there \
             are minimums or a total",
        ),
        Error::WeightTooLarge { .. } => PyOverflowError::new_err(error.to_string()),
        Error::Graph(GraphError::OutOfMemory { .. } | GraphError::AllocationRefused { .. }) => {
            PyMemoryError::new_err(error.to_string())
        }
        error => invalid(error),
    }
}

fn number(py: Python<'_>, number: Number) -> PyResult<Bound<'_, PyAny>> {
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

fn status(py: Python<'_>, status: Status) -> &Bound<'_, PyString> {
    if status == Status::Optimal { intern!(py, "optimal") } else { intern!(py, "approximate") }
}
