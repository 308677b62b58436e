//! The call for any question, and the common problems in one line each.

use mw_core::{Error, Outcome};
use mw_graph::{Cardinality, Objective, Problem};

use mw_verify::Question;

use crate::{Input, Solver};

/// Answers any question about any input, with a proof that [`confirm`](crate::confirm()) checks.
///
/// The [`Input`] says what each pair weighs, and the [`Question`] what is wanted. For threads,
/// progress reports or a time limit, call [`Solver::answer`].
///
/// ```
/// use maxweight::Question;
///
/// // What it costs to ship a ton from two mills to three bakeries.
/// let costs = [[4, 1, 3], [2, 6, 5]];
/// let question = Question::minimize().with_row_masses([30, 20]).with_column_masses([25, 15, 10]);
/// let plan = maxweight::solve(&costs, &question)?;
/// assert_eq!(plan.pairs().collect::<Vec<_>>(), [(0, 0), (0, 1), (0, 2), (1, 0)]);
/// assert_eq!(plan.amounts().map(|tons| tons.to_f64()).collect::<Vec<_>>(), [5.0, 15.0, 10.0, 20.0]);
/// assert_eq!(plan.weight(), 105.into());
/// maxweight::confirm(&costs, &question, &plan)?;
/// # Ok::<(), maxweight::Error>(())
/// ```
///
/// # Errors
///
/// - [`Error::Infeasible`], with a proof, if no pairs meet the question's demands.
/// - [`Error::Unsupported`] or [`Error::InvalidEpsilon`] if the question's parts do not fit each
///   other or the input. The message says what to use instead.
/// - [`Error::Graph`] if a weight is NaN, if a list of capacities, minimums or masses has a wrong
///   length or value, or if the memory runs out.
/// - [`Error::InfiniteWeight`] or [`Error::WeightTooLarge`] if a weight is out of range.
pub fn solve<I: Input + ?Sized>(
    input: &I,
    question: impl Into<Question>,
) -> Result<Outcome, Error> {
    Solver::new().answer(input, question)
}

fn matching<I: Input + ?Sized>(
    input: &I,
    objective: Objective,
    cardinality: Cardinality,
) -> Result<I::Output, Error> {
    Solver::new().with_problem(Problem::new(objective, cardinality)).solve(input)
}

/// The heaviest of all matchings.
///
/// # Errors
///
/// If a weight is NaN or `+inf`.
pub fn max_weight_matching<I: Input + ?Sized>(input: &I) -> Result<I::Output, Error> {
    matching(input, Objective::Maximize, Cardinality::Any)
}

/// A matching that is proven to weigh at least `1 − epsilon` times the heaviest, in time linear in
/// the number of edges. [`Solution::ratio`](crate::Solution::ratio) is the share that was in fact proven.
///
/// Where an exact solver is quicker, the result is optimal. On a graph that solver has a budget, so
/// the time stays linear. A matrix is always solved exactly, and so is a graph if `epsilon` is below
/// 10⁻¹⁵. [`Algorithm::Scaling`](crate::Algorithm::Scaling) keeps the linear bound on a matrix too.
///
/// # Errors
///
/// If `epsilon` is not strictly between 0 and 1, or a weight is NaN or `+inf`.
pub fn approx_max_weight_matching<I: Input + ?Sized>(
    input: &I,
    epsilon: f64,
) -> Result<I::Output, Error> {
    Solver::new().with_epsilon(epsilon).solve(input)
}

/// The lightest of the matchings with the most edges.
///
/// ```
/// // 0 --5-- 1 --1-- 2 --5-- 3: two edges come before a light one.
/// let path = maxweight::Graph::from_edges([(0, 1, 5), (1, 2, 1), (2, 3, 5)])?;
/// assert_eq!(maxweight::min_weight_matching(&path)?.weight(), 10);
/// # Ok::<(), maxweight::Error>(())
/// ```
///
/// # Errors
///
/// If a weight is NaN or `-inf`.
pub fn min_weight_matching<I: Input + ?Sized>(input: &I) -> Result<I::Output, Error> {
    matching(input, Objective::Minimize, Cardinality::Max)
}

/// The lightest of the matchings that cover every vertex.
///
/// ```
/// use maxweight::{Error, Graph, Obstacle};
///
/// // Three leaves compete for the centre of a star.
/// let star = Graph::from_edges([(0, 1, 1), (0, 2, 1), (0, 3, 1)])?;
/// let proof = Obstacle::TutteSet(vec![0]);
/// assert_eq!(maxweight::min_weight_perfect_matching(&star), Err(Error::Infeasible(proof)));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Infeasible`], with a proof, if there is none. Also if a weight is NaN or `-inf`.
pub fn min_weight_perfect_matching<I: Input + ?Sized>(input: &I) -> Result<I::Output, Error> {
    matching(input, Objective::Minimize, Cardinality::Perfect)
}

/// The heaviest of the matchings that cover every vertex.
///
/// # Errors
///
/// [`Error::Infeasible`], with a proof, if there is none. Also if a weight is NaN or `+inf`.
pub fn max_weight_perfect_matching<I: Input + ?Sized>(input: &I) -> Result<I::Output, Error> {
    matching(input, Objective::Maximize, Cardinality::Perfect)
}

/// Assigns each row to a column, or each column to a row if those are fewer, at the least cost.
///
/// The input is a matrix, in which `+inf` forbids a pair, or a sparse two-sided graph.
///
/// ```
/// let costs = [[4, 1, 3], [2, 0, 5], [3, 2, 2]];
/// let jobs = maxweight::linear_sum_assignment(&costs)?;
/// assert_eq!(jobs.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0), (2, 2)]);
/// assert_eq!(jobs.weight(), 5);
/// # Ok::<(), maxweight::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Infeasible`], with a proof, if there is no such assignment. Also if a cost is NaN or
/// `-inf`, or the input is not two-sided.
pub fn linear_sum_assignment<I: Input + ?Sized>(costs: &I) -> Result<I::Output, Error> {
    matching(costs, Objective::Minimize, Cardinality::Full)
}
