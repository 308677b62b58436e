use mw_core::Outcome;
use mw_core::{Assignment, Error, Solution};
use mw_graph::{BipartiteGraph, Capacities, CostMatrix, Graph, GraphError, StridedMatrix, Weight};
use mw_verify::Question;

use crate::claim::{Checked, Claim, Sealed};
use crate::{Answer, Solver};

/// What a [`Solver`] and [`check`](crate::check()) take. The trait is sealed.
///
/// | input | output |
/// | --- | --- |
/// | [`Graph`] | [`Solution`] |
/// | [`BipartiteGraph`], [`CostMatrix`], [`StridedMatrix`] | [`Assignment`] |
/// | an array, slice or `Vec` of rows, which are arrays or `Vec`s | [`Assignment`] |
/// | an `ndarray` array | [`Assignment`] |
/// | a `petgraph` graph | `petgraph::Matched` |
/// | an `io::Shape`, as read from a file | [`Solution`] |
#[diagnostic::on_unimplemented(
    note = "solvers take a `Graph`, a `BipartiteGraph` or a matrix of primitive numbers",
    note = "`Graph::from_edge_list` makes a graph of a list of edges",
    note = "ndarray's and petgraph's types need the features `ndarray` and `petgraph`",
    note = "a petgraph graph whose edges are not numbers needs `maxweight::petgraph::Converted`"
)]
pub trait Input: Sealed {
    /// The answer, in this input's own terms.
    type Output: Answer;

    #[doc(hidden)]
    fn solve_by(&self, solver: &Solver) -> Result<Self::Output, Error>;

    /// Only two-sided input has capacities.
    #[doc(hidden)]
    fn allocate_by(&self, _: &Solver, _: &Capacities) -> Result<Outcome, Error> {
        Err(mw_transport::TwoSided::GENERAL_GRAPH)
    }

    #[doc(hidden)]
    fn check_by(
        &self,
        question: &Question,
        claim: Claim<WeightOf<Self>>,
    ) -> Checked<WeightOf<Self>>;
}

pub(crate) type WeightOf<I> = <<I as Input>::Output as Answer>::Weight;

impl Solver {
    /// Finds the matching, and the certificate that proves how good it is.
    ///
    /// # Errors
    ///
    /// - [`Error::Infeasible`], with a proof, if no matching has the cardinality asked for.
    /// - [`Error::InvalidEpsilon`] or [`Error::Unsupported`] if the options do not fit.
    /// - [`Error::Graph`] or [`Error::InfiniteWeight`] if a weight is NaN or infinitely good.
    /// - [`Error::Stopped`] if the solver [stopped early](Solver#stopping-early) with no answer.
    pub fn solve<I: Input + ?Sized>(&self, input: &I) -> Result<I::Output, Error> {
        input.solve_by(self)
    }
}

impl<I: Input + ?Sized> Sealed for &I {}

impl<I: Input + ?Sized> Input for &I {
    type Output = I::Output;

    fn solve_by(&self, solver: &Solver) -> Result<I::Output, Error> {
        I::solve_by(self, solver)
    }

    fn allocate_by(&self, solver: &Solver, capacities: &Capacities) -> Result<Outcome, Error> {
        I::allocate_by(self, solver, capacities)
    }

    fn check_by(&self, question: &Question, claim: Claim<WeightOf<I>>) -> Checked<WeightOf<I>> {
        I::check_by(self, question, claim)
    }
}

/// The inputs that solvers and the checker read as they are.
macro_rules! instances {
    ($($instance:ty => $output:ident, $allocate:ident, |$solver:ident, $input:ident| $solve:expr;)*) => {$(
        impl<W> Sealed for $instance {}

        impl<W: Weight> Input for $instance {
            type Output = $output<W>;

            fn solve_by(&self, solver: &Solver) -> Result<$output<W>, Error> {
                let ($solver, $input) = (solver, self);
                $solve
            }

            fn allocate_by(
                &self,
                solver: &Solver,
                capacities: &Capacities,
            ) -> Result<Outcome, Error> {
                solver.$allocate(self, capacities)
            }

            fn check_by(&self, question: &Question, claim: Claim<W>) -> Checked<W> {
                claim.check(self, question)
            }
        }
    )*};
}

instances! {
    Graph<W> => Solution, allocate_graph,
        |solver, graph| Ok(solver.solve_graph(graph.into())?.typed());
    BipartiteGraph<W> => Assignment, allocate_graph, |solver, graph| {
        Ok(Assignment::new(solver.solve_graph(graph.into())?.typed(), graph.rows()))
    };
    CostMatrix<'_, W> => Assignment, allocate_costs,
        |solver, matrix| solver.run(|job| job.dense(matrix));
    StridedMatrix<'_, W> => Assignment, allocate_matrix,
        |solver, matrix| solver.run(|job| job.strided(matrix));
}

/// Lists of rows, each with the matrix that it stands for.
macro_rules! matrices {
    ($($(#[$doc:meta])* [$($size:ident),*] $list:ty, |$rows:ident| $matrix:expr;)*) => {$(
        impl<W, $(const $size: usize),*> Sealed for $list {}

        $(#[$doc])*
        impl<W: Weight, $(const $size: usize),*> Input for $list {
            type Output = Assignment<W>;

            fn solve_by(&self, solver: &Solver) -> Result<Assignment<W>, Error> {
                let $rows = self;
                solver.solve(&$matrix?)
            }

            fn allocate_by(
                &self,
                solver: &Solver,
                capacities: &Capacities,
            ) -> Result<Outcome, Error> {
                let $rows = self;
                solver.allocate_costs(&$matrix?, capacities)
            }

            fn check_by(&self, question: &Question, claim: Claim<W>) -> Checked<W> {
                let $rows = self;
                claim.check(&$matrix?, question)
            }
        }
    )*};
}

matrices! {
    [ROWS, COLUMNS] [[W; COLUMNS]; ROWS], |rows| CostMatrix::from_rows(rows);
    [COLUMNS] [[W; COLUMNS]], |rows| CostMatrix::from_rows(rows);
    [COLUMNS] Vec<[W; COLUMNS]>, |rows| CostMatrix::from_rows(rows);
    /// The rows are copied into one block first, which a [`CostMatrix`] avoids.
    [] [Vec<W>], |rows| CostMatrix::new(rows.len(), width(rows)?, &rows.concat());
    [] Vec<Vec<W>>, |rows| CostMatrix::new(rows.len(), width(rows)?, &rows.concat());
    [ROWS] [Vec<W>; ROWS], |rows| CostMatrix::new(ROWS, width(rows)?, &rows.concat());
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

    fn solve_by(&self, solver: &Solver) -> Result<Solution<W>, Error> {
        match self {
            Self::General(graph) => solver.solve(graph),
            Self::Bipartite(graph) => solver.solve(graph).map(Assignment::into_solution),
            Self::Dense(matrix) => solver.solve(&matrix.costs()).map(Assignment::into_solution),
        }
    }

    fn allocate_by(&self, solver: &Solver, capacities: &Capacities) -> Result<Outcome, Error> {
        match self {
            Self::General(graph) => graph.allocate_by(solver, capacities),
            Self::Bipartite(graph) => graph.allocate_by(solver, capacities),
            Self::Dense(matrix) => matrix.costs().allocate_by(solver, capacities),
        }
    }

    fn check_by(&self, question: &Question, claim: Claim<W>) -> Checked<W> {
        match self {
            Self::General(graph) => claim.check(graph, question),
            Self::Bipartite(graph) => claim.check(graph, question),
            Self::Dense(matrix) => claim.check(&matrix.costs(), question),
        }
    }
}
