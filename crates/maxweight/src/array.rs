//! The arrays of `ndarray` as input.

use std::borrow::Cow;

use mw_core::Outcome;
use mw_core::{Assignment, Error};
use mw_graph::{Capacities, GraphError, MAX_EDGES, StridedMatrix, Weight};
use mw_verify::Question;
use ndarray::{ArrayBase, ArrayRef2, Data, Ix2, Slice};

use crate::claim::{Checked, Claim, Sealed};
use crate::{Input, Solver};

impl<W> Sealed for ArrayRef2<W> {}

impl<W: Weight> Input for ArrayRef2<W> {
    type Output = Assignment<W>;

    fn solve_by(&self, solver: &Solver) -> Result<Assignment<W>, Error> {
        with_matrix(self, |matrix| solver.solve(matrix))
    }

    fn allocate_by(&self, solver: &Solver, capacities: &Capacities) -> Result<Outcome, Error> {
        with_matrix(self, |matrix| solver.allocate_matrix(matrix, capacities))
    }

    fn check_by(&self, question: &Question, claim: Claim<W>) -> Checked<W> {
        with_matrix(self, |matrix| claim.check(matrix, question))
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

    fn solve_by(&self, solver: &Solver) -> Result<Self::Output, Error> {
        solver.solve::<ArrayRef2<S::Elem>>(self)
    }

    fn allocate_by(&self, solver: &Solver, capacities: &Capacities) -> Result<Outcome, Error> {
        ArrayRef2::allocate_by(self, solver, capacities)
    }

    fn check_by(&self, question: &Question, claim: Claim<S::Elem>) -> Checked<S::Elem> {
        ArrayRef2::check_by(self, question, claim)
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
            (array.t().iter().copied().collect(), [1, rows as isize])
        }
        None => (array.iter().copied().collect(), [columns as isize, 1]),
    };
    let behind = |len: usize, stride: isize| len.saturating_sub(1) * stride.min(0).unsigned_abs();
    let offset = behind(rows, strides[0]) + behind(columns, strides[1]);
    work(&StridedMatrix::new(rows, columns, &entries, offset, strides)?)
}
