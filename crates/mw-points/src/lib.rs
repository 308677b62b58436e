//! The cheapest pairing of points, proven over all pairs without listing them.
//!
//! One set is paired within itself, or the smaller of two is assigned in full to the larger. That
//! is a matching in the complete graph, whose dual must cover every pair `uv`:
//!
//! ```text
//! cost(u, v) + y(u) + y(v) + Σ z(B) over the odd sets B that hold both  ≥  0
//! ```
//!
//! The solver works in *rounds*, as Applegate and Cook do. It solves a sparse graph of candidates
//! exactly, asks a spatial index for the pairs that the dual does not cover, adds them, and goes on
//! from the same matching, blossoms and duals. A round that finds none has the proof. One set starts
//! from near neighbours, and two from the solution of coarser clouds. Two sets on a line, identical
//! points and sets with few pairs have quicker methods.
//!
//! There is no better bound on the time than the complete graph's. In few dimensions a round is
//! near-linear on most input, and rounds are few. In many dimensions a round scans all pairs.
//!
//! ```
//! use mw_points::{Control, Metric, PointSets, Points};
//!
//! //  0 ── 1   2 ── 3     The nearest two, 1 and 2, are no pair.
//! let line = Points::from_rows([[0.0], [3.0], [5.0], [8.0]])?;
//! let best = mw_points::solve(PointSets::one(&line, Metric::Euclidean)?, &Control::new())?;
//! assert_eq!(best.matching().edges().collect::<Vec<_>>(), [(0, 1), (2, 3)]);
//! assert!(best.weight() == 6.0 && best.is_optimal());
//! # Ok::<(), mw_points::Error>(())
//! ```

mod answer;
mod cloud;
mod copies;
mod grid;
mod guess;
mod index;
mod levels;
mod line;
mod listed;
mod near;
mod neighbours;
mod nesting;
mod pairing;
mod pricing;
mod product;
mod rounds;
mod sides;
mod task;
mod transport;
mod twins;

use mw_core::Outcome;
use mw_core::engine::{Limit, guarded};
pub use mw_core::{Control, Error, Method, Progress, Solution, Stop};
pub use mw_graph::{Certificate, GraphError, Matching, Metric, Pair, PointSets, Points, Status};
use mw_graph::{Loads, Problem};

use task::{SHORTCUTS, Shortcut, Task};

/// The cheapest pairing of one set, or the cheapest assignment of two.
///
/// If `control` stops it after the first round, the result is the last round's pairing with a
/// valid bound.
///
/// # Errors
///
/// [`Error::Stopped`] if `control` stops the solver before it has a pairing and a bound.
pub fn solve(sets: PointSets<'_>, control: &Control) -> Result<Solution<f64>, Error> {
    guarded(|| {
        Ok(solve_any(sets, sets.problem(), None, &Loads::default(), control)?
            .into_solution()?
            .typed())
    })
}

/// As [`solve`], under a limit or with capacities, minimums, masses or a total. The objective must be
/// to minimize, and the loads must have been checked.
///
/// # Errors
///
/// As [`solve`], and [`Error::Infeasible`] if no pairs meet the loads.
#[doc(hidden)]
pub fn solve_any(
    sets: PointSets<'_>,
    problem: Problem,
    limit: Option<Limit>,
    loads: &Loads,
    control: &Control,
) -> Result<Outcome, Error> {
    solve_by(SHORTCUTS, Task { sets, problem, limit, loads, control })
}

/// [`solve_any`] without the shortcuts, so that small input can test the rounds.
///
/// # Errors
///
/// As [`solve_any`].
#[doc(hidden)]
pub fn solve_in_rounds(
    sets: PointSets<'_>,
    problem: Problem,
    limit: Option<Limit>,
    loads: &Loads,
    control: &Control,
) -> Result<Outcome, Error> {
    solve_by(&[], Task { sets, problem, limit, loads, control })
}

fn solve_by(shortcuts: &[Shortcut], task: Task<'_>) -> Result<Outcome, Error> {
    guarded(|| task.sets.embedded(|sets| Task { sets, ..task }.solve(shortcuts)))
}
