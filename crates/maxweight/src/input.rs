use std::borrow::Cow;

use mw_core::engine::{guarded, reserved};
use mw_core::{Assignment, Error, Outcome, Solution};
use mw_graph::{
    AnyEdges, BipartiteGraph, CostMatrix, Graph, GraphError, Obstacle, StridedMatrix, Weight,
};
use mw_verify::{Question, Source};

use crate::confirm::Checked;
use crate::route::AnyInput;
use crate::{Answer, Solver};

#[allow(unreachable_pub, reason = "a bound of a public trait that users cannot name")]
pub trait Sealed {}

/// What says how much each pair weighs: a graph, a matrix or points. The trait is sealed.
///
/// [`solve`](crate::solve) gives an [`Outcome`] for each. The one-line functions and
/// [`Solver::solve`] answer in the input's own terms:
///
/// | input | output |
/// | --- | --- |
/// | [`Graph`] | [`Solution`] |
/// | [`BipartiteGraph`], [`CostMatrix`], [`StridedMatrix`] | [`Assignment`] |
/// | an array, slice or `Vec` of rows, which are arrays or `Vec`s | [`Assignment`] |
/// | an `ndarray` array | [`Assignment`] |
/// | a `petgraph` graph | `petgraph::Matched` |
/// | `PointSets`, or an `io::Shape` as read from a file | [`Solution`] |
#[diagnostic::on_unimplemented(
    note = "solvers take a `Graph`, a `BipartiteGraph` or a matrix of primitive numbers",
    note = "`Graph::from_edge_list` makes a graph of a list of edges",
    note = "ndarray's and petgraph's types need the features `ndarray` and `petgraph`",
    note = "a petgraph graph whose edges are not numbers needs `maxweight::petgraph::Converted`"
)]
pub trait Input: Sealed {
    /// The answer, in this input's own terms.
    type Output: Answer;

    /// Calls `solver` with the input as the solvers take it.
    #[doc(hidden)]
    fn lend_to_solver(&self, solver: &dyn Fn(AnyInput) -> Solved) -> Solved;

    /// Calls `checker` with the input as the checker takes it.
    #[doc(hidden)]
    fn lend_to_checker(&self, checker: &dyn Fn(&dyn Source) -> Checked) -> Checked;

    /// [`Solver::answer`], in this input's own terms.
    #[doc(hidden)]
    fn output(&self, solver: &Solver, question: &Question) -> Result<Self::Output, Error>;

    /// An obstacle of an error, with the numbers that the checker knows the vertices by.
    #[doc(hidden)]
    fn renumbered<'a>(&self, obstacle: &'a Obstacle) -> Result<Cow<'a, Obstacle>, Error> {
        Ok(Cow::Borrowed(obstacle))
    }
}

pub(crate) type WeightOf<I> = <<I as Input>::Output as Answer>::Weight;
pub(crate) type Solved = Result<Outcome, Error>;

pub(crate) fn solution<W: Weight>(solved: Solved) -> Result<Solution<W>, Error> {
    Ok(solved?.into_solution()?.typed())
}

pub(crate) fn assignment<W: Weight>(solved: Solved) -> Result<Assignment<W>, Error> {
    let rows = solved.as_ref().ok().and_then(Outcome::sides).map_or(0, |(rows, _)| rows);
    Ok(Assignment::new(solution(solved)?, rows))
}

impl<I: Input + ?Sized> Sealed for &I {}

impl<I: Input + ?Sized> Input for &I {
    type Output = I::Output;

    fn lend_to_solver(&self, solver: &dyn Fn(AnyInput) -> Solved) -> Solved {
        I::lend_to_solver(self, solver)
    }

    fn lend_to_checker(&self, checker: &dyn Fn(&dyn Source) -> Checked) -> Checked {
        I::lend_to_checker(self, checker)
    }

    fn output(&self, solver: &Solver, question: &Question) -> Result<I::Output, Error> {
        I::output(self, solver, question)
    }

    fn renumbered<'a>(&self, obstacle: &'a Obstacle) -> Result<Cow<'a, Obstacle>, Error> {
        I::renumbered(self, obstacle)
    }
}

/// Each input, with its kind of edges, its output, and the graph or matrix that it stands for.
macro_rules! inputs {
    ($(
        $(#[$doc:meta])* [$($size:ident),*] $input:ty:
        $kind:ident => $output:ident by $convert:ident, |$it:ident| $instance:expr;
    )*) => {$(
        impl<W, $(const $size: usize),*> Sealed for $input {}

        $(#[$doc])*
        impl<W: Weight, $(const $size: usize),*> Input for $input {
            type Output = $output<W>;

            fn lend_to_solver(&self, solver: &dyn Fn(AnyInput) -> Solved) -> Solved {
                let $it = self;
                solver(AnyInput::Edges(AnyEdges::$kind($instance.into())))
            }

            fn lend_to_checker(&self, checker: &dyn Fn(&dyn Source) -> Checked) -> Checked {
                let $it = self;
                checker(&$instance)
            }

            fn output(&self, solver: &Solver, question: &Question) -> Result<$output<W>, Error> {
                $convert(solver.answer_to(self, question))
            }
        }
    )*};
}

inputs! {
    [] Graph<W>: Graph => Solution by solution, |graph| graph;
    [] BipartiteGraph<W>: Graph => Assignment by assignment, |graph| graph;
    [] CostMatrix<'_, W>: Matrix => Assignment by assignment, |matrix| matrix;
    [] StridedMatrix<'_, W>: Matrix => Assignment by assignment, |matrix| matrix;
    [ROWS, COLUMNS] [[W; COLUMNS]; ROWS]:
        Matrix => Assignment by assignment, |rows| &CostMatrix::from_rows(rows)?;
    [COLUMNS] [[W; COLUMNS]]: Matrix => Assignment by assignment, |rows| &CostMatrix::from_rows(rows)?;
    [COLUMNS] Vec<[W; COLUMNS]>:
        Matrix => Assignment by assignment, |rows| &CostMatrix::from_rows(rows)?;
    /// The rows are copied into one block first, which a [`CostMatrix`] avoids.
    [] [Vec<W>]: Matrix => Assignment by assignment,
        |rows| &CostMatrix::new(rows.len(), width(rows)?, &joined(rows)?)?;
    [] Vec<Vec<W>>: Matrix => Assignment by assignment,
        |rows| &CostMatrix::new(rows.len(), width(rows)?, &joined(rows)?)?;
    [ROWS] [Vec<W>; ROWS]: Matrix => Assignment by assignment,
        |rows| &CostMatrix::new(ROWS, width(rows)?, &joined(rows)?)?;
}

fn joined<W: Copy>(rows: &[Vec<W>]) -> Result<Vec<W>, GraphError> {
    guarded(|| {
        let mut entries = reserved(rows.iter().map(Vec::len).sum());
        rows.iter().for_each(|row| entries.extend_from_slice(row));
        Ok(entries)
    })
}

/// The length that all rows share.
fn width<W>(rows: &[Vec<W>]) -> Result<usize, GraphError> {
    let expected = rows.first().map_or(0, Vec::len);
    match rows.iter().position(|row| row.len() != expected) {
        Some(row) => Err(GraphError::RowLength { row, expected, found: rows[row].len() }),
        None => Ok(expected),
    }
}

#[cfg(feature = "io")]
impl<W> Sealed for mw_io::Shape<W> {}

/// The solution numbers the vertices as [`mw_io::Input::name`] does.
#[cfg(feature = "io")]
impl<W: Weight> Input for mw_io::Shape<W> {
    type Output = Solution<W>;

    fn lend_to_solver(&self, solver: &dyn Fn(AnyInput) -> Solved) -> Solved {
        match self {
            Self::General(graph) => graph.lend_to_solver(solver),
            Self::Bipartite(graph) => graph.lend_to_solver(solver),
            Self::Dense(matrix) => matrix.costs().lend_to_solver(solver),
        }
    }

    fn lend_to_checker(&self, checker: &dyn Fn(&dyn Source) -> Checked) -> Checked {
        match self {
            Self::General(graph) => checker(&graph),
            Self::Bipartite(graph) => checker(&graph),
            Self::Dense(matrix) => checker(&&matrix.costs()),
        }
    }

    fn output(&self, solver: &Solver, question: &Question) -> Result<Solution<W>, Error> {
        solution(solver.answer_to(self, question))
    }
}
