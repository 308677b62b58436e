//! A failed allocation ends a Rust program, so the memory for a solve is asked for in advance.

use std::fmt;
use std::hint::black_box;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

/// An estimate, with room to spare, of what the solvers take at their peak.
const VERTEX_BYTES: usize = 256;
const EDGE_BYTES: usize = 96;
const POINT_BYTES: usize = 1024;
const COORDINATE_BYTES: usize = 32;

/// Below this, asking takes a noticeable share of a solve's time.
const TRIFLE: usize = 1 << 22;

/// Raises `MemoryError` if the system would refuse the memory for a graph of this size.
#[pyfunction]
pub(crate) fn check_memory(vertices: usize, edges: usize) -> PyResult<()> {
    let bytes =
        vertices.saturating_mul(VERTEX_BYTES).saturating_add(edges.saturating_mul(EDGE_BYTES));
    ask_for(bytes, format_args!("{vertices} vertices and {edges} edges"))
}

/// As [`check_memory`], for points with so many coordinates in all.
pub(crate) fn check_memory_for_points(points: usize, coordinates: usize) -> PyResult<()> {
    let bytes = points.saturating_mul(POINT_BYTES);
    let bytes = bytes.saturating_add(coordinates.saturating_mul(COORDINATE_BYTES));
    ask_for(bytes, format_args!("{points} points"))
}

fn ask_for(bytes: usize, what: fmt::Arguments<'_>) -> PyResult<()> {
    let mut trial = Vec::<u8>::new();
    if bytes < TRIFLE || black_box(&mut trial).try_reserve_exact(bytes).is_ok() {
        return Ok(());
    }
    let message = format!("{what} may need {} MiB, which the system refuses", bytes >> 20);
    Err(PyMemoryError::new_err(message))
}
