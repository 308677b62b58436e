//! Reads a file into the Python layer's plain form.

use std::fs::File;
use std::path::PathBuf;

use maxweight::io::{Data, Error, ErrorKind, Name, Shape};
use maxweight::{Instance, Weight};
use mw_graph::memory::{Gather, copied};
use mw_io::certificate_file::Reading;
use numpy::{Element, PyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOSError, PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::memory::refusable;

/// The weights, the ends if it is no matrix, and the rows and columns or else the vertices.
type Parts<'py> = (Bound<'py, PyAny>, Option<Bound<'py, PyArray1<u32>>>, (usize, Option<usize>));

/// The file's parts, its vertices' names, the reader's notes, and the options as it settled them.
#[pyfunction]
pub(crate) fn read<'py>(
    py: Python<'py>,
    path: PathBuf,
    reading: &str,
) -> PyResult<Bound<'py, PyAny>> {
    let failure = |error: Error| {
        let message = format!("{}: {error}", path.display());
        match error.kind() {
            ErrorKind::Io => PyOSError::new_err(message),
            _ => PyValueError::new_err(message),
        }
    };
    let options = parse_reading(reading)?.options().map_err(failure)?;
    let input = py.detach(|| File::open(&path).map(|file| options.read_named(file, &path)));
    let input = input.map_err(|error| match error.raw_os_error() {
        // Python picks the subclass, such as `FileNotFoundError`, by the number.
        Some(code) => {
            PyOSError::new_err((code, error.kind().to_string(), path.as_os_str().to_owned()))
        }
        None => error.into(),
    })?;
    let input = input.map_err(failure)?;

    let (weights, ends, sides) = refusable(|| {
        Ok(match input.data() {
            Data::I64(shape) => parts(py, shape),
            Data::U64(shape) => parts(py, shape),
            Data::F64(shape) => parts(py, shape),
        })
    })?;
    let names = (0..sides.0 + sides.1.unwrap_or(0)).filter_map(|vertex| input.name(vertex));
    let names = names.map(|name| match name {
        Name::Number(number) => number.into_bound_py_any(py),
        Name::Label(label) => label.into_bound_py_any(py),
    });
    let names = names.collect::<PyResult<Vec<_>>>()?;
    let settled = serde_json::to_string(&Reading::of(&input)).expect("options are plain values");
    (weights, ends, sides, names, input.notes(), settled).into_bound_py_any(py)
}

pub(crate) fn parse_reading(json: &str) -> PyResult<Reading> {
    // By way of a value, so that the message has no place in a text that the user never saw.
    serde_json::from_str(json)
        .and_then(serde_json::from_value)
        .map_err(|error| PyTypeError::new_err(format!("bad options for reading: {error}")))
}

fn parts<'py, W: Weight + Element>(py: Python<'py>, shape: &Shape<W>) -> Parts<'py> {
    let array = |weights: &[W]| PyArray1::from_vec(py, copied(weights)).into_any();
    match shape {
        Shape::General(graph) => {
            let ends = PyArray1::from_vec(py, copied(graph.ends().as_flattened()));
            (array(graph.weights()), Some(ends), (graph.vertex_count(), None))
        }
        Shape::Bipartite(graph) => {
            let rows = graph.rows() as u32;
            let ends = graph.as_graph().ends().iter().flat_map(|&[u, v]| [u, v - rows]);
            let ends = PyArray1::from_vec(py, ends.gather());
            (array(graph.weights()), Some(ends), (graph.rows(), Some(graph.columns())))
        }
        Shape::Dense(matrix) => {
            let costs = matrix.costs();
            (array(costs.weights()), None, (costs.rows(), Some(costs.columns())))
        }
    }
}
