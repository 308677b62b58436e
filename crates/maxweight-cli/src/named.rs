//! The way from the solvers' vertices back to what the files call them.

use maxweight::io::Name;

/// An input whose vertices have names. Two sides count in one range: the rows, then the columns.
pub(crate) trait Named {
    /// The vertices that the solvers see.
    fn vertex_count(&self) -> usize;

    /// The first column's vertex, if there are two sides.
    fn rows(&self) -> Option<usize>;

    /// What the file calls a vertex, which must exist.
    fn name(&self, vertex: usize) -> Name<'_>;
}
