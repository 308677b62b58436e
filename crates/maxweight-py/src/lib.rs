//! `maxweight._native`, the extension module of the Python package.
//!
//! The Python layer in `python/maxweight` checks arguments and brings every input into one plain
//! form. This crate lends that form to the library, and turns the answers into arrays. Only what
//! `__init__.py` exports is public. `_native.pyi` has the signatures.

mod answer;
mod arrays;
mod check;
mod file;
mod input;
mod memory;
mod plain;
mod points;
mod question;
mod small;
mod solve;
mod watch;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::answer::Proof;
    #[pymodule_export]
    use crate::check::{VerificationError, certificate, verify};
    #[pymodule_export]
    use crate::file::read;
    #[pymodule_export]
    use crate::points::costs;
    #[pymodule_export]
    use crate::small::{assign_small, linear_sum_assignment, mates_small};
    #[pymodule_export]
    use crate::solve::{most_pairs, solve, solve_batch};

    #[pymodule_export]
    #[allow(non_upper_case_globals, reason = "Python's name for it")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_EDGES: usize = maxweight::MAX_EDGES;
    #[pymodule_export]
    const MAX_VERTICES: usize = maxweight::MAX_VERTICES;
    #[pymodule_export]
    const SMALL_ENTRIES: usize = crate::small::ENTRIES;
    #[pymodule_export]
    const WEIGHT_BITS: u32 = maxweight::MAX_WEIGHT_BITS;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        let names: Vec<_> = maxweight::Metric::ALL.iter().map(|metric| metric.name()).collect();
        module.add("METRICS", names)
    }
}
