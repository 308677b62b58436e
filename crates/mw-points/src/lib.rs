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
mod neighbours;
mod nesting;
mod pricing;
mod rounds;
mod sides;

use mw_core::engine::{NONE, Watch, guarded};
pub use mw_core::{Control, Error, Method, Progress, Solution, Stop};
pub use mw_graph::{Certificate, GraphError, Matching, Metric, Pair, PointSets, Points, Status};

use rounds::End;
use sides::Sides;

/// The cheapest pairing of one set, or the cheapest assignment of two.
///
/// If `control` stops it after the first round, the result is the last round's pairing with a
/// valid bound.
///
/// # Errors
///
/// [`Error::Stopped`] if `control` stops the solver before it has a pairing and a bound.
pub fn solve(sets: PointSets<'_>, control: &Control) -> Result<Solution<f64>, Error> {
    guarded(|| sets.embedded(|sets| solve_embedded(sets, control)))
}

fn solve_embedded(sets: PointSets<'_>, control: &Control) -> Result<Solution<f64>, Error> {
    let count = sets.vertex_count();
    let mut mates = vec![NONE; count];
    if sets.sides().map_or(count / 2, |(first, second)| first.min(second)) == 0 {
        return answer::solution(sets, &mates, answer::zero_certificate(sets), None);
    }
    let (sides, end) = solve_among(sets, (0..count as u32).collect(), control)?;
    answer::rename_into(&mut mates, &sides, end.mates());
    let (certificate, mut stopped) = match &end {
        End::Free(_) => (answer::zero_certificate(sets), None),
        End::Priced(priced) => (answer::certificate(sets, &sides, priced), None),
        End::Stopped(priced, stop) => (answer::certificate(sets, &sides, priced), Some(*stop)),
    };
    let limit = end.blurred();
    drop((sides, end));
    stopped = stopped.or(polish(sets, &mut mates, limit, control).err());
    let solution = answer::solution(sets, &mates, certificate, stopped)?;
    if solution.bound() < 0.0 {
        return answer::solution(sets, &mates, answer::zero_certificate(sets), stopped);
    }
    Ok(solution)
}

fn solve_among(
    sets: PointSets<'_>,
    ids: Vec<u32>,
    control: &Control,
) -> Result<(Sides, End), Stop> {
    let mut sides = Sides::new(sets, ids, &mut Watch::new(control, "indexing"))?;
    let candidates = match sides.columns {
        None => neighbours::candidates(&mut sides, &mut Watch::new(control, "finding neighbours"))?,
        Some(_) => levels::candidates(&mut sides, sets.diameter(), control)?,
    };
    let finest = if sets.has_whole_costs() { 0 } else { grid::FINEST };
    let end = rounds::solve(&mut sides, candidates, finest, 0, control)?;
    Ok((sides, end))
}

/// Pairs the points again that are free or whose pairs cost less than `limit`.
///
/// Beside a far outlier, any pairing of the rest is within the tolerance. Users want the best.
fn polish(
    sets: PointSets<'_>,
    mates: &mut [u32],
    mut limit: Option<f64>,
    control: &Control,
) -> Result<(), Stop> {
    while let Some(below) = limit {
        let cost = |id: u32| sets.cost(id as usize, mates[id as usize] as usize);
        let ids = (0..mates.len() as u32).filter(|&id| cost(id).is_none_or(|cost| cost < below));
        let (sides, end) = solve_among(sets, ids.collect(), control)?;
        if let End::Stopped(_, stop) = end {
            return Err(stop);
        }
        answer::rename_into(mates, &sides, end.mates());
        limit = end.blurred();
    }
    Ok(())
}
