use std::iter::Enumerate;
use std::ops::Range;
use std::slice;

use crate::error::check_size;
use crate::sealed::Sealed;
use crate::{Edge, GraphError, Instance, Weight};

/// A dense matrix of costs or weights, borrowed in row-major order.
///
/// A column-major slice, such as nalgebra's or faer's, needs a
/// [`StridedMatrix`](crate::StridedMatrix): here it would be read as another matrix.
///
/// An infinite entry on the side that the objective avoids forbids its pair. Building the matrix
/// does not read the entries: a NaN is reported by the solver or the checker that meets it.
///
/// ```
/// use mw_graph::CostMatrix;
///
/// let costs = CostMatrix::new(2, 3, &[4, 1, 3, 2, 0, 5])?;
/// assert_eq!(costs.row(1), Some(&[2, 0, 5][..]));
/// assert_eq!(costs, CostMatrix::from_rows(&[[4, 1, 3], [2, 0, 5]])?);
/// # Ok::<(), mw_graph::GraphError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CostMatrix<'a, W> {
    rows: usize,
    columns: usize,
    entries: &'a [W],
}

impl<'a, W: Weight> CostMatrix<'a, W> {
    /// Borrows `rows × columns` entries, row after row.
    ///
    /// # Errors
    ///
    /// If the slice has another length or the matrix is past the size limits.
    pub fn new(rows: usize, columns: usize, entries: &'a [W]) -> Result<Self, GraphError> {
        let expected = rows.saturating_mul(columns);
        check_size(rows.saturating_add(columns), expected)?;
        if entries.len() != expected {
            return Err(GraphError::WeightCount { expected, found: entries.len() });
        }
        Ok(CostMatrix { rows, columns, entries })
    }

    /// Borrows an array of rows.
    ///
    /// # Errors
    ///
    /// If the matrix is past the size limits.
    pub fn from_rows<const COLUMNS: usize>(rows: &'a [[W; COLUMNS]]) -> Result<Self, GraphError> {
        Self::new(rows.len(), COLUMNS, rows.as_flattened())
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The entries of one row.
    #[inline]
    pub fn row(&self, row: usize) -> Option<&'a [W]> {
        (row < self.rows).then(|| &self.entries[row * self.columns..][..self.columns])
    }

    #[inline]
    pub(crate) fn entries(&self) -> &'a [W] {
        self.entries
    }
}

impl<W> Sealed for CostMatrix<'_, W> {}

impl<W: Weight> Instance for CostMatrix<'_, W> {
    type Weight = W;

    #[inline]
    fn vertex_count(&self) -> usize {
        self.rows + self.columns
    }

    fn sides(&self) -> Option<(usize, usize)> {
        Some((self.rows, self.columns))
    }

    #[inline]
    fn weights(&self) -> &[W] {
        self.entries
    }

    #[inline]
    fn edge(&self, id: usize) -> Option<Edge<W>> {
        let &weight = self.entries.get(id)?;
        Some(Edge { id, u: id / self.columns, v: self.rows + id % self.columns, weight })
    }

    #[inline]
    fn edges(&self) -> impl Iterator<Item = Edge<W>> + Clone {
        let columns = self.rows..self.vertex_count();
        Entries { weights: self.entries.iter().enumerate(), u: 0, v: self.rows, columns }
    }
}

/// One flat loop over the entries: a caller's closure is not inlined into nested ones.
#[derive(Clone)]
struct Entries<'a, W> {
    weights: Enumerate<slice::Iter<'a, W>>,
    u: usize,
    v: usize,
    /// The vertices that are columns.
    columns: Range<usize>,
}

impl<W: Copy> Iterator for Entries<'_, W> {
    type Item = Edge<W>;

    #[inline]
    fn next(&mut self) -> Option<Edge<W>> {
        let (id, &weight) = self.weights.next()?;
        if self.v == self.columns.end {
            (self.u, self.v) = (self.u + 1, self.columns.start);
        }
        self.v += 1;
        Some(Edge { id, u: self.u, v: self.v - 1, weight })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.weights.size_hint()
    }
}
