//! A refusal of memory as Python's `MemoryError`.

use maxweight::GraphError;
use mw_graph::memory::guarded;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

/// Calls `work`, which makes its large arrays with [`mw_graph::memory`]. NumPy should get them by
/// `from_vec`, since the binding's other constructors panic if they get no memory.
pub(crate) fn refusable<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    guarded(|| Ok(work())).map_err(|error: GraphError| PyMemoryError::new_err(error.to_string()))?
}
