//! The calls that solve. Each answer is an [`outcome`].

use maxweight::Error;
use numpy::prelude::*;
use pyo3::prelude::*;

use crate::answer::{Found, outcome};
use crate::arrays::{Array, Dense, Entry, with_number_type};
use crate::input::Plain;
use crate::memory::check_memory;
use crate::question::{Asked, Settings};

#[pyfunction]
pub(crate) fn solve<'py>(
    py: Python<'py>,
    instance: Plain<'py>,
    question: Asked,
    settings: Settings,
) -> PyResult<Bound<'py, PyAny>> {
    let capacities = question.capacities.as_ref();
    let result = instance
        .lend(&mut |input| settings.run(py, &question, &|solver| input.solve(solver, capacities)));
    outcome(py, result?)
}

/// Solves matrices that all have one type and are in C order.
#[pyfunction]
pub(crate) fn solve_batch<'py>(
    py: Python<'py>,
    matrices: Vec<Array<'py>>,
    question: Asked,
    settings: Settings,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let Some(first) = matrices.first() else { return Ok(Vec::new()) };
    let vertices = matrices.iter().flat_map(|matrix| matrix.shape());
    check_memory(vertices.fold(0, |sum, &more| sum.saturating_add(more)), 0)?;
    let results = with_number_type!(first, W => batch::<W>(py, &matrices, &question, &settings),
        _ => batch::<i128>(py, &matrices, &question, &settings));
    results?.into_iter().map(|result| outcome(py, result)).collect()
}

fn batch<W: Entry>(
    py: Python<'_>,
    arrays: &[Array<'_>],
    asked: &Asked,
    settings: &Settings,
) -> PyResult<Vec<Result<Found, Error>>> {
    let arrays = arrays.iter().map(Dense::<W>::new).collect::<PyResult<Vec<_>>>()?;
    let matrices = arrays.iter().map(Dense::by_rows).collect::<PyResult<Vec<_>>>()?;
    settings.run(py, asked, &|solver| {
        solver.solve_batch(&matrices).into_iter().map(|result| result.map(Found::from)).collect()
    })
}
