use mw_core::{Assignment, Error, Solution};
use mw_graph::{BipartiteGraph, CostMatrix, Graph, GraphError, StridedMatrix, Weight};

use crate::Solver;

/// What a [`Solver`] takes. The trait is sealed.
///
/// | input | output |
/// | --- | --- |
/// | [`Graph`] | [`Solution`] |
/// | [`BipartiteGraph`], [`CostMatrix`], [`StridedMatrix`] | [`Assignment`] |
/// | an array of arrays, a `Vec` of `Vec`s, an `ndarray` array | [`Assignment`] |
/// | a `petgraph` graph | `petgraph::Matched` |
/// | an `io::Shape`, as read from a file | [`Solution`] |
#[diagnostic::on_unimplemented(
    note = "solvers take a `Graph`, a `BipartiteGraph` or a matrix of primitive numbers",
    note = "ndarray's and petgraph's types need the features `ndarray` and `petgraph`"
)]
pub trait Input: Sealed {
    /// The answer, in this input's own terms.
    type Output;

    #[doc(hidden)]
    fn solve_by(&self, solver: &Solver) -> Result<Self::Output, Error>;
}

#[allow(unreachable_pub, reason = "a bound of a public trait that users cannot name")]
pub trait Sealed {}

impl<I: Input + ?Sized> Sealed for &I {}

impl<I: Input + ?Sized> Input for &I {
    type Output = I::Output;

    fn solve_by(&self, solver: &Solver) -> Result<I::Output, Error> {
        I::solve_by(self, solver)
    }
}

impl<W> Sealed for Graph<W> {}

impl<W: Weight> Input for Graph<W> {
    type Output = Solution<W>;

    fn solve_by(&self, solver: &Solver) -> Result<Solution<W>, Error> {
        solver.run(|job| job.general(self))
    }
}

impl<W> Sealed for BipartiteGraph<W> {}

impl<W: Weight> Input for BipartiteGraph<W> {
    type Output = Assignment<W>;

    fn solve_by(&self, solver: &Solver) -> Result<Assignment<W>, Error> {
        solver.run(|job| job.two_sided(self))
    }
}

impl<W> Sealed for CostMatrix<'_, W> {}

impl<W: Weight> Input for CostMatrix<'_, W> {
    type Output = Assignment<W>;

    fn solve_by(&self, solver: &Solver) -> Result<Assignment<W>, Error> {
        solver.run(|job| job.dense(self))
    }
}

impl<W> Sealed for StridedMatrix<'_, W> {}

impl<W: Weight> Input for StridedMatrix<'_, W> {
    type Output = Assignment<W>;

    fn solve_by(&self, solver: &Solver) -> Result<Assignment<W>, Error> {
        solver.run(|job| job.strided(self))
    }
}

impl<W, const ROWS: usize, const COLUMNS: usize> Sealed for [[W; COLUMNS]; ROWS] {}

impl<W: Weight, const ROWS: usize, const COLUMNS: usize> Input for [[W; COLUMNS]; ROWS] {
    type Output = Assignment<W>;

    fn solve_by(&self, solver: &Solver) -> Result<Assignment<W>, Error> {
        solver.solve(&CostMatrix::from_rows(self)?)
    }
}

impl<W> Sealed for [Vec<W>] {}

/// The rows are copied into one block first, which a [`CostMatrix`] avoids.
impl<W: Weight> Input for [Vec<W>] {
    type Output = Assignment<W>;

    fn solve_by(&self, solver: &Solver) -> Result<Assignment<W>, Error> {
        let expected = self.first().map_or(0, Vec::len);
        if let Some(row) = self.iter().position(|row| row.len() != expected) {
            return Err(GraphError::RowLength { row, expected, found: self[row].len() }.into());
        }
        solver.solve(&CostMatrix::new(self.len(), expected, &self.concat())?)
    }
}

impl<W> Sealed for Vec<Vec<W>> {}

impl<W: Weight> Input for Vec<Vec<W>> {
    type Output = Assignment<W>;

    fn solve_by(&self, solver: &Solver) -> Result<Assignment<W>, Error> {
        solver.solve(self.as_slice())
    }
}

#[cfg(feature = "io")]
impl<W> Sealed for mw_io::Shape<W> {}

/// The solution numbers the vertices as [`mw_io::Input::name`] does.
#[cfg(feature = "io")]
impl<W: Weight> Input for mw_io::Shape<W> {
    type Output = Solution<W>;

    fn solve_by(&self, solver: &Solver) -> Result<Solution<W>, Error> {
        match self {
            Self::General(graph) => solver.solve(graph),
            Self::Bipartite(graph) => solver.solve(graph).map(Assignment::into_solution),
            Self::Dense(matrix) => solver.solve(&matrix.costs()).map(Assignment::into_solution),
        }
    }
}
