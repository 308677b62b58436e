use std::sync::OnceLock;

use crate::error::check_size;
use crate::memory::filled;
use crate::sealed::Sealed;
use crate::{CostMatrix, Edge, GraphError, Instance, Weight};

/// The side of the squares in which a matrix is copied: small enough for the first-level cache.
const TILE: usize = 32;

/// A dense matrix of costs or weights, borrowed in any layout: column-major, a block of a larger
/// matrix, every second row, or reversed.
///
/// It means what a [`CostMatrix`] of the same entries means. In particular an entry's edge id is
/// `row * columns + column`, wherever the entry lies.
///
/// ```
/// use mw_graph::StridedMatrix;
///
/// // 4 1 3
/// // 2 0 5, as nalgebra and Fortran store it.
/// let entries = [4, 2, 1, 0, 3, 5];
/// let costs = StridedMatrix::column_major(2, 3, &entries)?;
/// assert_eq!(costs.get(0, 2), Some(3));
///
/// // Its last two columns, from right to left.
/// let block = StridedMatrix::new(2, 2, &entries, 4, [1, -2])?;
/// assert_eq!((block.get(0, 0), block.get(1, 1)), (Some(3), Some(0)));
/// # Ok::<(), mw_graph::GraphError>(())
/// ```
#[derive(Clone, Debug)]
pub struct StridedMatrix<'a, W> {
    rows: usize,
    columns: usize,
    entries: &'a [W],
    offset: usize,
    strides: [isize; 2],
    /// The copy behind [`Instance::weights`], which the checker never asks for.
    by_id: OnceLock<Vec<W>>,
}

impl<'a, W: Weight> StridedMatrix<'a, W> {
    /// Borrows the matrix whose entry in `row` and `column` is
    /// `entries[offset + row * strides[0] + column * strides[1]]`.
    ///
    /// Strides count entries, not bytes, and may be negative or 0.
    ///
    /// # Errors
    ///
    /// If an entry lies outside the slice or the matrix is past the size limits.
    pub fn new(
        rows: usize,
        columns: usize,
        entries: &'a [W],
        offset: usize,
        strides: [isize; 2],
    ) -> Result<Self, GraphError> {
        check_size(rows.saturating_add(columns), rows.saturating_mul(columns))?;
        if rows == 0 || columns == 0 {
            return Ok(CostMatrix::new(rows, columns, &[])?.into());
        }
        for (row, column) in [(0, 0), (0, columns - 1), (rows - 1, 0), (rows - 1, columns - 1)] {
            let steps = row as i128 * strides[0] as i128 + column as i128 * strides[1] as i128;
            if !(0..entries.len() as i128).contains(&(offset as i128 + steps)) {
                return Err(GraphError::EntryOutsideSlice { row, column, len: entries.len() });
            }
        }
        // The stride of a single row or column says nothing, and gets its row-major value.
        let strides = [
            if rows == 1 { columns as isize } else { strides[0] },
            if columns == 1 { 1 } else { strides[1] },
        ];
        Ok(StridedMatrix { rows, columns, entries, offset, strides, by_id: OnceLock::new() })
    }

    /// Borrows `rows × columns` entries, column after column.
    ///
    /// # Errors
    ///
    /// If the slice has another length or the matrix is past the size limits.
    pub fn column_major(rows: usize, columns: usize, entries: &'a [W]) -> Result<Self, GraphError> {
        CostMatrix::new(rows, columns, entries)?;
        Self::new(rows, columns, entries, 0, [1, rows as isize])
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

    /// The entry in `row` and `column`.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> Option<W> {
        (row < self.rows && column < self.columns).then(|| self.at(row, column))
    }

    /// The slice, the offset and the strides. Every entry lies within the slice.
    #[doc(hidden)]
    #[inline]
    pub fn layout(&self) -> (&'a [W], usize, [isize; 2]) {
        (self.entries, self.offset, self.strides)
    }

    /// The same matrix, if its rows follow each other without gaps.
    #[doc(hidden)]
    pub fn as_row_major(&self) -> Option<CostMatrix<'a, W>> {
        if self.strides != [self.columns as isize, 1] {
            return None;
        }
        let entries = &self.entries[self.offset..][..self.edge_count()];
        CostMatrix::new(self.rows, self.columns, entries).ok()
    }

    /// A copy of the entries, row after row.
    #[doc(hidden)]
    pub fn to_row_major(&self) -> Vec<W> {
        let mut copy = filled(self.edge_count(), W::default());
        for (band, rows) in copy.chunks_mut(TILE * self.columns.max(1)).enumerate() {
            for first in (0..self.columns).step_by(TILE) {
                for (row, entries) in (band * TILE..).zip(rows.chunks_mut(self.columns)) {
                    for (column, entry) in (first..first + TILE).zip(&mut entries[first..]) {
                        *entry = self.at(row, column);
                    }
                }
            }
        }
        copy
    }

    #[inline]
    fn at(&self, row: usize, column: usize) -> W {
        let steps = row as isize * self.strides[0] + column as isize * self.strides[1];
        self.entries[self.offset.wrapping_add_signed(steps)]
    }

    #[inline]
    fn edge_at(&self, row: usize, column: usize) -> Edge<W> {
        let (id, weight) = (row * self.columns + column, self.at(row, column));
        Edge { id, u: row, v: self.rows + column, weight }
    }

    /// One flat loop over the entries: a caller's closure is not inlined into nested ones.
    #[inline]
    fn walk(&self, by_columns: bool) -> impl Iterator<Item = Edge<W>> + Clone {
        let line_len = if by_columns { self.rows } else { self.columns };
        let (mut line, mut next) = (0, 0);
        (0..self.edge_count()).map(move |_| {
            if next == line_len {
                (line, next) = (line + 1, 0);
            }
            next += 1;
            if by_columns { self.edge_at(next - 1, line) } else { self.edge_at(line, next - 1) }
        })
    }
}

impl<'a, W: Weight> From<CostMatrix<'a, W>> for StridedMatrix<'a, W> {
    #[inline]
    fn from(matrix: CostMatrix<'a, W>) -> Self {
        let (rows, columns, entries) = (matrix.rows(), matrix.columns(), matrix.entries());
        let strides = [columns as isize, 1];
        StridedMatrix { rows, columns, entries, offset: 0, strides, by_id: OnceLock::new() }
    }
}

impl<W> Sealed for StridedMatrix<'_, W> {}

impl<W: Weight> Instance for StridedMatrix<'_, W> {
    type Weight = W;

    #[inline]
    fn vertex_count(&self) -> usize {
        self.rows + self.columns
    }

    fn sides(&self) -> Option<(usize, usize)> {
        Some((self.rows, self.columns))
    }

    /// Unless the layout is row-major, the first call copies the entries, and the matrix keeps the
    /// copy. [`Instance::edges`] and [`StridedMatrix::get`] need none.
    fn weights(&self) -> &[W] {
        match self.as_row_major() {
            Some(matrix) => matrix.entries(),
            None => self.by_id.get_or_init(|| self.to_row_major()),
        }
    }

    #[inline]
    fn edge(&self, id: usize) -> Option<Edge<W>> {
        (id < self.edge_count()).then(|| self.edge_at(id / self.columns, id % self.columns))
    }

    #[inline]
    fn edges(&self) -> impl Iterator<Item = Edge<W>> + Clone {
        self.walk(false)
    }

    #[inline]
    fn edge_count(&self) -> usize {
        self.rows * self.columns
    }

    #[inline]
    fn edges_as_stored(&self) -> impl Iterator<Item = Edge<W>> + Clone {
        self.walk(self.strides[0].unsigned_abs() < self.strides[1].unsigned_abs())
    }

    #[inline]
    fn weight_of(&self, id: usize) -> W {
        self.at(id / self.columns, id % self.columns)
    }
}
