//! The arrays of `ndarray` as input.

use std::borrow::Cow;

use mw_core::engine::{Gather, guarded};
use mw_core::{Assignment, Error};
use mw_graph::{GraphError, MAX_EDGES, StridedMatrix, Weight};
use mw_verify::{Question, Source};
use ndarray::{ArrayBase, ArrayRef2, Data, Ix2, Slice};

use crate::confirm::Checked;
use crate::input::{Sealed, Solved};
use crate::route::AnyInput;
use crate::{Input, Solver};

impl<W> Sealed for ArrayRef2<W> {}

impl<W: Weight> Input for ArrayRef2<W> {
    type Output = Assignment<W>;

    fn lend_to_solver(&self, solver: &dyn Fn(AnyInput) -> Solved) -> Solved {
        with_matrix(self, |matrix| matrix.lend_to_solver(solver))
    }

    fn lend_to_checker(&self, checker: &dyn Fn(&dyn Source) -> Checked) -> Checked {
        with_matrix(self, |matrix| checker(&matrix))
    }

    fn output(&self, solver: &Solver, question: &Question) -> Result<Assignment<W>, Error> {
        with_matrix(self, |matrix| matrix.output(solver, question))
    }
}

impl<S: Data> Sealed for ArrayBase<S, Ix2> {}

/// An array without gaps between its entries is borrowed, in any order, and any other is copied
/// first. The answer is the same for every layout. To solve a block of a larger array in place,
/// lend the whole array's slice to [`StridedMatrix::new`].
///
/// ```
/// let costs = ndarray::array![[4, 2], [1, 0], [3, 5]];
/// let best = maxweight::linear_sum_assignment(&costs.t())?;
/// assert_eq!((best.rows(), best.weight()), (2, 3));
/// # Ok::<(), maxweight::Error>(())
/// ```
impl<S: Data<Elem: Weight>> Input for ArrayBase<S, Ix2> {
    type Output = Assignment<S::Elem>;

    fn lend_to_solver(&self, solver: &dyn Fn(AnyInput) -> Solved) -> Solved {
        ArrayRef2::lend_to_solver(self, solver)
    }

    fn lend_to_checker(&self, checker: &dyn Fn(&dyn Source) -> Checked) -> Checked {
        ArrayRef2::lend_to_checker(self, checker)
    }

    fn output(&self, solver: &Solver, question: &Question) -> Result<Self::Output, Error> {
        ArrayRef2::output(self, solver, question)
    }
}

fn with_matrix<W: Weight, T>(
    array: &ArrayRef2<W>,
    work: impl FnOnce(&StridedMatrix<W>) -> Result<T, Error>,
) -> Result<T, Error> {
    // A broadcast view can be far larger than the memory behind it.
    if array.len() > MAX_EDGES {
        return Err(GraphError::TooManyEdges { count: array.len() }.into());
    }
    let (rows, columns) = array.dim();
    let strides = [array.strides()[0], array.strides()[1]];
    // A broadcast view repeats entries, and may have no gaps between those that it holds.
    let held = array.slice_each_axis(|axis| match axis.stride {
        0 => Slice::from(..axis.len.min(1)),
        _ => Slice::from(..),
    });
    // `StridedMatrix` would step over gaps, but it takes a slice, and a slice claims all that it
    // spans. A view has no right to its gaps: after `multi_slice_mut` or `split_at` another view
    // may be writing there, and a slice over them would be undefined behaviour even if unread.
    let (entries, strides) = match held.as_slice_memory_order() {
        Some(entries) => (Cow::Borrowed(entries), strides),
        None if strides[0].unsigned_abs() < strides[1].unsigned_abs() => {
            (copy(&array.t())?.into(), [1, rows as isize])
        }
        None => (copy(array)?.into(), [columns as isize, 1]),
    };
    let behind = |len: usize, stride: isize| len.saturating_sub(1) * stride.min(0).unsigned_abs();
    let offset = behind(rows, strides[0]) + behind(columns, strides[1]);
    work(&StridedMatrix::new(rows, columns, &entries, offset, strides)?)
}

fn copy<W: Copy>(array: &ArrayRef2<W>) -> Result<Vec<W>, GraphError> {
    guarded(|| Ok(array.iter().copied().gather()))
}
