//! Points as input.

use mw_core::{Assignment, Error, Solution};
use mw_graph::{Metric, Objective, PointSets, Points};
use mw_verify::{Question, Source, Verdict};

use crate::check::check_solution;
use crate::confirm::Checked;
use crate::input::{Sealed, Solved, assignment, solution};
use crate::route::AnyInput;
use crate::{Answer, Input, Solver};

impl Sealed for PointSets<'_> {}

/// Points are paired at least cost, so the question must minimize. Their pairs are never listed.
impl Input for PointSets<'_> {
    type Output = Solution<f64>;

    fn lend_to_solver(&self, solver: &dyn Fn(AnyInput) -> Solved) -> Solved {
        solver(AnyInput::Points(*self))
    }

    fn lend_to_checker(&self, checker: &dyn Fn(&dyn Source) -> Checked) -> Checked {
        checker(self)
    }

    fn output(&self, solver: &Solver, question: &Question) -> Result<Solution<f64>, Error> {
        solution(solver.answer_to(self, question))
    }
}

/// Pairs the points with each other at the least total cost. An odd count leaves the best point out.
///
/// The answer is proven over all pairs, which are never listed. Its vertices are the points'
/// numbers.
///
/// ```
/// use maxweight::{Metric, PointSets, Points};
///
/// let towns = Points::from_rows([[0.0, 0.0], [9.0, 1.0], [3.0, 4.0], [9.0, 3.0]])?;
/// let best = maxweight::match_points(&towns, Metric::Euclidean)?;
/// assert_eq!(best.matching().edges().collect::<Vec<_>>(), [(0, 2), (1, 3)]);
/// assert_eq!(best.weight(), 7.0);
/// maxweight::check_points(PointSets::one(&towns, Metric::Euclidean)?, &best)?;
/// # Ok::<(), maxweight::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Graph`] if a point lies so far out that distances overflow.
pub fn match_points(points: &Points, metric: Metric) -> Result<Solution<f64>, Error> {
    Solver::new().match_points(points, metric)
}

/// Gives each point of the smaller set its own point of the other, at the least total cost.
///
/// The answer is that of [`linear_sum_assignment`](crate::linear_sum_assignment) for the matrix of
/// all costs, which is never built.
///
/// ```
/// use maxweight::{Metric, Points};
///
/// let taxis = Points::from_rows([[0, 0], [5, 5], [9, 0]])?;
/// let fares = Points::from_rows([[8, 2], [1, 1]])?;
/// let best = maxweight::assign_points(&taxis, &fares, Metric::Cityblock)?;
/// assert_eq!(best.row_to_column(), [Some(1), None, Some(0)]);
/// assert_eq!(best.weight(), 5.0);
/// # Ok::<(), maxweight::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Graph`] if the sets' dimensions differ, or distances overflow.
pub fn assign_points(
    rows: &Points,
    columns: &Points,
    metric: Metric,
) -> Result<Assignment<f64>, Error> {
    Solver::new().assign_points(rows, columns, metric)
}

/// Checks that `answer` is proven to be the cheapest of all pairings of `sets`, as
/// [`check`](crate::check()) does for a graph.
///
/// [`verify_points`](crate::verify_points) accepts any true bound, such as that of a solve that was
/// stopped.
///
/// # Errors
///
/// [`Error::Violation`] if the proof is not valid or leaves a gap, or if the answer misstates its
/// weight.
pub fn check_points(
    sets: PointSets<'_>,
    answer: &impl Answer<Weight = f64>,
) -> Result<Verdict<f64>, Error> {
    check_solution(&sets, &Question::new(sets.problem()), answer.parts())
}

impl Solver {
    /// As [`match_points`], with this solver's limit, progress, cancel flag and time limit.
    ///
    /// Points bring their own problem, so the objective and the cardinality need not be set. A
    /// solve that is stopped returns a complete pairing with a proven bound if it has one, and
    /// [`Solution::stopped`] says why.
    ///
    /// # Errors
    ///
    /// - Those of [`match_points`].
    /// - [`Error::Unsupported`] for an ε, the algorithm `Scaling`, or an objective or
    ///   cardinality that asks for something else.
    /// - [`Error::Stopped`] if it was stopped before it had a pairing.
    pub fn match_points(&self, points: &Points, metric: Metric) -> Result<Solution<f64>, Error> {
        solution(self.answer_points(PointSets::one(points, metric)?))
    }

    /// As [`assign_points`], with the options of [`Solver::match_points`].
    ///
    /// # Errors
    ///
    /// Those of both.
    pub fn assign_points(
        &self,
        rows: &Points,
        columns: &Points,
        metric: Metric,
    ) -> Result<Assignment<f64>, Error> {
        assignment(self.answer_points(PointSets::two(rows, columns, metric)?))
    }

    fn answer_points(&self, sets: PointSets<'_>) -> Solved {
        let solver = self.clone().with_objective(self.objective.unwrap_or(Objective::Minimize));
        solver.answer_to(&sets, &solver.own_question())
    }
}
