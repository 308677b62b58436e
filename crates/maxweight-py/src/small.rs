//! The drop-ins' short way for small matrices, where a microsecond of overhead counts.
//!
//! These calls return `None` for all that is not plain, errors included. The Python layer then
//! takes the long way, which converts the input or explains what is wrong with it.

use maxweight::{Assignment, Cardinality, Objective, Problem};
use mw_bipartite::{Control, solve_strided, solve_strided_with_limit};
use numpy::prelude::*;
use numpy::{PyArray1, PyUntypedArray};
use pyo3::prelude::*;
use smallvec::SmallVec;

use crate::arrays::{Array, Dense, Entry, with_number_type};

/// The most entries. Such a solve is over before anyone could interrupt it.
pub(crate) const ENTRIES: usize = 1 << 17;

/// Up to this many entries, a solve takes less time than a hand-over of the GIL can.
const ENTRIES_WITH_GIL: usize = 1 << 10;

type Indices<'py, T> = Bound<'py, PyArray1<T>>;
type Few<T> = SmallVec<[T; 32]>;

/// The rows and the columns of the best assignment.
#[pyfunction]
pub(crate) fn assign_small<'py>(
    costs: &Bound<'py, PyAny>,
    maximize: &Bound<'py, PyAny>,
) -> Option<(Indices<'py, isize>, Indices<'py, isize>)> {
    let (py, array) = (costs.py(), plain(costs)?);
    let maximize = maximize.is_truthy().ok()?;
    let objective = if maximize { Objective::Maximize } else { Objective::Minimize };
    with_number_type!(array, W => solve::<W>(array, objective, None).map(|found| {
        let pairs = found.pairs().map(|(row, column)| (row as isize, column as isize));
        let (rows, columns): (Few<_>, Few<_>) = pairs.unzip();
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
    let found = solve::<f64>(plain(costs)?, Objective::Minimize, limit)?;
    let columns: Few<_> = (0..found.rows()).map(|row| mate(found.column_of(row))).collect();
    let rows: Few<_> = (0..found.columns()).map(|column| mate(found.row_of(column))).collect();
    Some((found.weight(), PyArray1::from_slice(py, &columns), PyArray1::from_slice(py, &rows)))
}

/// A small matrix that is of no subclass, such as a masked array's.
fn plain<'a, 'py>(costs: &'a Bound<'py, PyAny>) -> Option<&'a Array<'py>> {
    let array = costs.cast::<PyUntypedArray>().ok()?;
    let is_small = array.ndim() == 2 && (1..=ENTRIES).contains(&array.len());
    (is_small && costs.get_type().is(costs.py().get_type::<PyUntypedArray>())).then_some(array)
}

fn solve<W: Entry>(
    array: &Array<'_>,
    objective: Objective,
    limit: Option<W>,
) -> Option<Assignment<W>> {
    let dense = Dense::<W>::new(array).ok()?;
    let matrix = dense.matrix().ok()?;
    let work = || match limit {
        Some(limit) => solve_strided_with_limit(&matrix, objective, limit, &Control::new()),
        None => solve_strided(&matrix, Problem::new(objective, Cardinality::Full), &Control::new()),
    };
    if array.len() <= ENTRIES_WITH_GIL { work() } else { array.py().detach(work) }.ok()
}
