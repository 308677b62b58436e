//! Holding an answer against the input and the question.

use mw_core::{Allocation, Error};
use mw_graph::Obstacle;
use mw_verify::{Question, Verdict};

use crate::claim::Claim;
use crate::input::WeightOf;
use crate::{Answer, Input};

/// Checks that `answer` is proven to answer `question` on `input`, in exact arithmetic and with no
/// code of any solver.
///
/// The question is a [`Problem`](crate::Problem), which asks for an optimum, a [`Question`], which
/// may add a limit or an ε, or the [`Solver`](crate::Solver) that was asked.
///
/// ```
/// use maxweight::{Graph, Problem, Solver};
///
/// // 0 --5-- 1 --11-- 2 --5-- 3
/// let path = Graph::from_edges([(0, 1, 5), (1, 2, 11), (2, 3, 5)])?;
/// let solver = Solver::new().with_epsilon(0.01);
/// let near = solver.solve(&path)?;
/// assert_eq!(maxweight::check(&path, &solver, &near)?.weight(), 11);
///
/// // A valid proof, of something else.
/// let most_pairs = maxweight::max_weight_perfect_matching(&path)?;
/// assert!(maxweight::check(&path, Problem::maximize(), &most_pairs).is_err());
/// # Ok::<(), maxweight::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Violation`] if the proof is not valid, is of another problem or limit, or leaves a
/// wider gap than the question allows, or if the answer misstates its weight.
/// [`Error::Graph`] if the input is no graph or matrix.
pub fn check<I: Input + ?Sized>(
    input: &I,
    question: impl Into<Question>,
    answer: &I::Output,
) -> Result<Verdict<WeightOf<I>>, Error> {
    let verdict = input.check_by(&question.into(), answer.claim())?;
    Ok(verdict.expect("a matching gets a verdict"))
}

/// As [`check`], for the answer of [`Solver::solve_with_capacities`](crate::Solver::solve_with_capacities).
/// The question must have the [capacities](Question::with_capacities), unless all are 1.
///
/// # Errors
///
/// Those of [`check`], and [`Error::Violation`] if the allocation is for other capacities.
pub fn check_allocation<I: Input + ?Sized>(
    input: &I,
    question: impl Into<Question>,
    allocation: &Allocation<WeightOf<I>>,
) -> Result<Verdict<WeightOf<I>>, Error> {
    let verdict = input.check_by(&question.into(), Claim::Allocated(allocation))?;
    Ok(verdict.expect("an allocation gets a verdict"))
}

/// Checks that the obstacle of an [`Error::Infeasible`] proves that `question` has no answer on
/// `input`.
///
/// ```
/// use maxweight::{Cardinality, Error, Problem};
///
/// let costs = [[1.0, f64::INFINITY], [2.0, f64::INFINITY]];
/// let Err(Error::Infeasible(obstacle)) = maxweight::linear_sum_assignment(&costs) else {
///     panic!("both rows need column 0");
/// };
/// let assignment = Problem::minimize().with_cardinality(Cardinality::Full);
/// maxweight::check_infeasible(&costs, assignment, &obstacle)?;
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Violation`] if it does not, and [`Error::Graph`] if the input is no graph or matrix.
pub fn check_infeasible<I: Input + ?Sized>(
    input: &I,
    question: impl Into<Question>,
    obstacle: &Obstacle,
) -> Result<(), Error> {
    input.check_by(&question.into(), Claim::Infeasible(obstacle)).map(drop)
}
