//! The calls that solve.

use maxweight::{BipartiteGraph, Error, Outcome};
use mw_graph::memory::{Gather, zeros};
use numpy::PyArray1;
use numpy::prelude::*;
use pyo3::prelude::*;

use crate::answer::{exception, outcome};
use crate::arrays::{self, Array, Dense, Entry, invalid, with_number_type};
use crate::memory::refusable;
use crate::plain::Plain;
use crate::question::{Asked, Settings};
use crate::watch;

/// Returns an [`outcome`].
#[pyfunction]
pub(crate) fn solve<'py>(
    py: Python<'py>,
    instance: Plain<'py>,
    question: Asked,
    settings: Settings,
) -> PyResult<Bound<'py, PyAny>> {
    let result =
        instance.lend(&mut |input| settings.run(py, &|solver| input.solve(solver, &question.0)));
    outcome(py, result?)
}

/// Solves matrices that all have one type. There is one question for all, or one for each.
#[pyfunction]
pub(crate) fn solve_batch<'py>(
    py: Python<'py>,
    matrices: Vec<Array<'py>>,
    questions: Vec<Asked>,
    settings: Settings,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let Some(first) = matrices.first() else { return Ok(Vec::new()) };
    let results = refusable(|| {
        with_number_type!(first, W => batch::<W>(py, &matrices, &questions, &settings),
            _ => batch::<i128>(py, &matrices, &questions, &settings))
    });
    results?.into_iter().map(|result| outcome(py, result)).collect()
}

/// Each row's column and each column's row, or -1, in a matching with the most edges.
#[pyfunction]
pub(crate) fn most_pairs<'py>(
    ends: Array<'py>,
    rows: usize,
    columns: usize,
) -> PyResult<[Bound<'py, PyArray1<i32>>; 2]> {
    let py = ends.py();
    let (ends, weights) = refusable(|| Ok((arrays::rows(&ends)?, zeros::<u8>(ends.len() / 2))))?;
    let graph = BipartiteGraph::from_parts(rows, columns, ends, weights).map_err(invalid)?;
    let mates =
        watch::run(py, 1, None, &|watch| mw_bipartite::hopcroft_karp(&graph, &watch.control()))?;
    let signed = |mates: Vec<u32>| mates.into_iter().map(u32::cast_signed).gather();
    refusable(|| Ok(mates.map_err(exception)?.map(|mates| PyArray1::from_vec(py, signed(mates)))))
}

fn batch<W: Entry>(
    py: Python<'_>,
    arrays: &[Array<'_>],
    questions: &[Asked],
    settings: &Settings,
) -> PyResult<Vec<Result<Outcome, Error>>> {
    let arrays = arrays.iter().map(Dense::<W>::new).collect::<PyResult<Vec<_>>>()?;
    let matrices = arrays.iter().map(Dense::matrix).collect::<PyResult<Vec<_>>>()?;
    let tasks = matrices.iter().zip(questions.iter().map(|asked| &asked.0).cycle()).gather();
    settings.run(py, &|solver| solver.answer_all(&tasks))
}
