//! The drop-ins' short way for small matrices, where a microsecond of overhead counts.
//!
//! The short way gives `None` for all that is not plain, errors included. The Python layer then
//! takes the long way, which converts the input or explains what is wrong with it.

use std::any::Any;
use std::cell::Cell;

use maxweight::{Assigner, Assignment, Cardinality, CostMatrix, Objective, Problem};
use mw_bipartite::{Control, solve_matrix};
use mw_core::engine::Limit;
use numpy::prelude::*;
use numpy::{Element, PyArray1, PyUntypedArray};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use smallvec::SmallVec;

use crate::arrays::{Array, Dense, Entry, borrow, with_number_type};

/// The most entries. Such a solve is over before anyone could interrupt it.
pub(crate) const ENTRIES: usize = 1 << 17;

/// Up to this many entries, a solve takes less time than a hand-over of the GIL can.
const TINY_ENTRIES: usize = 1 << 10;

thread_local! {
    /// This thread's last `Assigner`, which reuses the memory of its answers too.
    static SPARE: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) };
}

type Indices<'py, T> = Bound<'py, PyArray1<T>>;
type Few<T> = SmallVec<[T; 32]>;

// This drop-in alone begins in Rust: a Python function around it adds a tenth to a 5 × 5 solve.
/// The rows, in order, and the columns of the cheapest assignment that covers the smaller side.
///
/// An entry of `inf`, or of `-inf` with `maximize`, forbids its pair, as does a masked one.
///
/// >>> cost = np.array([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
/// >>> rows, columns = linear_sum_assignment(cost)
/// >>> columns, int(cost[rows, columns].sum())
/// (array([1, 0, 2]), 5)
///
/// Raises `ValueError` for NaN or the other infinity, and `InfeasibleError` if there is no such
/// assignment.
#[pyfunction(signature = (cost_matrix, maximize = false))]
pub(crate) fn linear_sum_assignment<'py>(
    cost_matrix: &Bound<'py, PyAny>,
    #[pyo3(from_py_with = is_truthy)] maximize: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let py = cost_matrix.py();
    match assign_small(cost_matrix, maximize) {
        Some(pairs) => pairs.into_bound_py_any(py),
        None => py.import("maxweight._scipy")?.call_method1("assign", (cost_matrix, maximize)),
    }
}

fn is_truthy(flag: &Bound<'_, PyAny>) -> PyResult<bool> {
    flag.is_truthy()
}

/// The rows and the columns of the best assignment.
#[pyfunction]
pub(crate) fn assign_small<'py>(
    costs: &Bound<'py, PyAny>,
    maximize: bool,
) -> Option<(Indices<'py, isize>, Indices<'py, isize>)> {
    let (py, array) = (costs.py(), plain(costs)?);
    let objective = if maximize { Objective::Maximize } else { Objective::Minimize };
    with_number_type!(array, W => solve::<W, _>(array, objective, None, |found| {
        let (mut rows, mut columns) = (Few::new(), Few::new());
        for (row, column) in found.pairs() {
            rows.push(row as isize);
            columns.push(column as isize);
        }
        (PyArray1::from_slice(py, &rows), PyArray1::from_slice(py, &columns))
    }), _ => None)
}

/// The total, each row's column and each column's row, as `lapjv` returns them.
#[pyfunction]
pub(crate) fn mates_small<'py>(
    costs: &Bound<'py, PyAny>,
    limit: f64,
) -> Option<(f64, Indices<'py, i32>, Indices<'py, i32>)> {
    let (py, limit) = (costs.py(), limit.is_finite().then_some(limit));
    let mate = |mate: Option<usize>| mate.map_or(-1, |mate| mate as i32);
    solve::<f64, _>(plain(costs)?, Objective::Minimize, limit, |found| {
        let columns: Few<_> = (0..found.rows()).map(|row| mate(found.column_of(row))).collect();
        let rows: Few<_> = (0..found.columns()).map(|column| mate(found.row_of(column))).collect();
        (found.weight(), PyArray1::from_slice(py, &columns), PyArray1::from_slice(py, &rows))
    })
}

/// A small matrix that is of no subclass, such as a masked array's.
fn plain<'a, 'py>(costs: &'a Bound<'py, PyAny>) -> Option<&'a Array<'py>> {
    let array = costs.cast::<PyUntypedArray>().ok()?;
    let is_small = array.ndim() == 2 && (1..=ENTRIES).contains(&array.len());
    (is_small && costs.get_type().is(costs.py().get_type::<PyUntypedArray>())).then_some(array)
}

fn solve<W: Entry + Element, T>(
    array: &Array<'_>,
    objective: Objective,
    limit: Option<W>,
    present: impl FnOnce(&Assignment<W>) -> T,
) -> Option<T> {
    let (full, is_tiny) = (Problem::new(objective, Cardinality::Full), array.len() <= TINY_ENTRIES);
    if is_tiny && array.is_c_contiguous() {
        let matrix = CostMatrix::new(array.shape()[0], array.shape()[1], borrow(array)?).ok()?;
        let spare = SPARE.take().and_then(|spare| spare.downcast::<Assigner<W>>().ok());
        let mut assigner = spare.unwrap_or_default();
        let found = match limit {
            Some(limit) => assigner.solve_with_limit(&matrix, objective, limit),
            None => assigner.solve(&matrix, full),
        };
        let answer = found.ok().map(present);
        SPARE.set(Some(assigner));
        return answer;
    }
    let dense = Dense::<W>::new(array).ok()?;
    let matrix = dense.matrix().ok()?;
    let (problem, limit) = match limit {
        Some(limit) => Limit::problem(limit.to_number(), objective, W::IS_INTEGER).ok()?,
        None => (full, None),
    };
    let work = || solve_matrix((&matrix).into(), problem, limit, &Control::new());
    let found = if is_tiny { work() } else { array.py().detach(work) };
    Some(present(&Assignment::new(found.ok()?.typed(), matrix.rows())))
}
