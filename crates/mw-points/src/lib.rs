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
//! from near neighbours, and two from the solution of coarser clouds.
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
mod grid;
mod guess;
mod index;
mod levels;
mod line;
mod listed;
mod neighbours;
mod nesting;
mod pairing;
mod pricing;
mod product;
mod rounds;
mod sides;
mod twins;

use mw_core::Outcome;
use mw_core::engine::{NONE, Watch, copied, filled, guarded};
pub use mw_core::{Control, Error, Method, Progress, Solution, Stop};
pub use mw_graph::{Certificate, GraphError, Matching, Metric, Pair, PointSets, Points, Status};

use twins::Twins;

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
        sets.embedded(|sets| solve_by(&[on_a_line, as_a_matrix, twins_first], sets, control))
    })
}

/// [`solve`] without the shortcuts, so that small input can test the rounds.
#[doc(hidden)]
pub fn solve_in_rounds(sets: PointSets<'_>, control: &Control) -> Result<Solution<f64>, Error> {
    guarded(|| sets.embedded(|sets| solve_by(&[], sets, control)))
}

/// Takes the first proven answer of these shortcuts, or else that of the rounds.
fn solve_by(
    shortcuts: &[Shortcut],
    sets: PointSets<'_>,
    control: &Control,
) -> Result<Solution<f64>, Error> {
    let count = sets.vertex_count();
    if sets.sides().map_or(count / 2, |(first, second)| first.min(second)) == 0 {
        return answer::solution(sets, &filled(count, NONE), answer::zero_certificate(sets), None);
    }
    for shortcut in shortcuts {
        let found = shortcut(sets, control)?;
        if let Some(found) = found.filter(|it| it.is_optimal() || it.stopped().is_some()) {
            return Ok(found);
        }
    }
    pairing::solve(sets, control)
}

/// A method for special input. It gives `None` for any other.
type Shortcut = fn(PointSets<'_>, &Control) -> Attempt;
type Attempt = Result<Option<Solution<f64>>, Error>;

fn on_a_line(sets: PointSets<'_>, control: &Control) -> Attempt {
    let found = line::solve(sets, &mut Watch::new(control, "sorting"))?;
    found.map(|(mates, certificate)| answer::solution(sets, &mates, certificate, None)).transpose()
}

fn as_a_matrix(sets: PointSets<'_>, control: &Control) -> Attempt {
    if !listed::fits(sets) {
        return Ok(None);
    }
    let outcome = listed::solve(sets, control, &|matrix| {
        let assignment = mw_bipartite::solve_dense(matrix, sets.problem(), control)?;
        Ok(Outcome::of_solution(assignment.into_solution().into(), Some(matrix.rows())))
    })?;
    let (mut mates, stopped) = (filled(sets.vertex_count(), NONE), outcome.stopped());
    outcome.edges().for_each(|pair| mates[pair.u] = pair.v as u32);
    answer::solution(sets, &mates, outcome.into_certificate(), stopped).map(Some)
}

fn twins_first(sets: PointSets<'_>, control: &Control) -> Attempt {
    let Some(twins) = Twins::find(sets)? else { return Ok(None) };
    let [first, second] = &twins.points;
    let rest = solve_by(
        &[on_a_line, as_a_matrix],
        PointSets::two(first, second, sets.metric())?,
        control,
    )?;
    let mut mates = copied(&twins.mates);
    rest.matching().edges().for_each(|(u, v)| mates[twins.rest[u] as usize] = twins.rest[v]);
    let watch = &mut Watch::new(control, "pricing");
    let proof = (rest.bound() > 0.0).then(|| twins.certificate(sets, rest.certificate(), watch));
    let stopped = rest.stopped().or(proof.as_ref().and_then(|proof| proof.as_ref().err().copied()));
    let proof = proof.and_then(Result::ok).unwrap_or_else(|| answer::zero_certificate(sets));
    answer::solution(sets, &mates, proof, stopped).map(Some)
}

/// As [`solve`], under a limit or with capacities, minimums, masses or a total.
///
/// # Errors
///
/// [`Error::Unsupported`].
#[doc(hidden)]
pub fn solve_any(
    _sets: PointSets<'_>,
    _problem: mw_graph::Problem,
    _limit: Option<mw_core::engine::Limit>,
    _loads: &mw_graph::Loads,
    _control: &Control,
) -> Result<mw_core::Outcome, Error> {
    Err(Error::Unsupported("points make as many pairs as they can, with no limit or capacities"))
}
