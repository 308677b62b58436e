//! Points as input.

use mw_core::{Assignment, Error, Solution};
use mw_graph::{Cardinality, Metric, Objective, PointSets, Points};
use mw_verify::{Question, Verdict};

use crate::claim::{Claim, check_rows, check_vertex_count, check_weight};
use crate::{Algorithm, Answer, Solver};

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
    let Claim::Solved(solution, rows) = answer.claim() else {
        return Err(Error::Unsupported("points have no capacities"));
    };
    let pairs = || solution.matching().pairs();
    check_vertex_count(solution, sets.vertex_count())?;
    let question = Question::new(sets.problem());
    let verdict = question.check_points(sets, pairs(), solution.certificate())?;
    check_rows(rows, sets.sides())?;
    let costs = pairs().filter_map(|pair| sets.cost(pair.u, pair.v));
    check_weight(costs, solution.weight(), verdict)
}

impl Solver {
    /// As [`match_points`], with this solver's progress, cancel flag and time limit.
    ///
    /// Points bring their own problem, so the objective and the cardinality need not be set. A
    /// solve that is stopped returns a complete pairing with a proven bound if it has one, and
    /// [`Solution::stopped`] says why.
    ///
    /// # Errors
    ///
    /// - Those of [`match_points`].
    /// - [`Error::Unsupported`] for an ε, a limit, the algorithm `Scaling`, or an objective or
    ///   cardinality that asks for something else.
    /// - [`Error::Stopped`] if it was stopped before it had a pairing.
    pub fn match_points(&self, points: &Points, metric: Metric) -> Result<Solution<f64>, Error> {
        self.solve_points(PointSets::one(points, metric)?)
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
        let solution = self.solve_points(PointSets::two(rows, columns, metric)?)?;
        Ok(Assignment::new(solution, rows.len()))
    }

    fn solve_points(&self, sets: PointSets<'_>) -> Result<Solution<f64>, Error> {
        let covers_all = match sets.sides() {
            Some((rows, columns)) => rows == columns,
            None => sets.vertex_count().is_multiple_of(2),
        };
        let cardinality_fits = match self.cardinality {
            None | Some(Cardinality::Max) => true,
            Some(Cardinality::Perfect) => covers_all,
            Some(other) => other == sets.problem().cardinality(),
        };
        let misfits = [
            (self.objective == Some(Objective::Maximize), "points are only paired at least cost"),
            (!cardinality_fits, "points make as many pairs as they can: the cardinality is `max`"),
            (self.epsilon.is_some(), "points are only solved exactly, with no epsilon"),
            (self.limit.is_some(), "points make as many pairs as they can, with no limit"),
            (self.algorithm != Algorithm::Auto, "points need the algorithm `auto`"),
        ];
        match misfits.into_iter().find(|&(is_misfit, _)| is_misfit) {
            Some((_, why)) => Err(Error::Unsupported(why)),
            None => self.run(|job| mw_points::solve(sets, &job.control)),
        }
    }
}
