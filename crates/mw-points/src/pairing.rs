//! A matching of points by rounds, from the first edges to the user's solution.

use mw_core::engine::{Gather, NONE, filled};
use mw_core::{Control, Error, Solution, Stop};
use mw_graph::PointSets;

use crate::rounds::{self, End};
use crate::sides::Sides;
use crate::{answer, grid, levels, neighbours};

/// The best pairing of embedded points, among which there must be a pair.
pub(crate) fn solve(sets: PointSets<'_>, control: &Control) -> Result<Solution<f64>, Error> {
    let count = sets.vertex_count();
    let mut mates = filled(count, NONE);
    let (sides, end) = solve_among(sets, (0..count as u32).gather(), control)?;
    answer::rename_into(&mut mates, &sides, end.mates());
    let (certificate, mut stopped) = match &end {
        End::Free(_) => (answer::zero_certificate(sets), None),
        End::Priced(priced) => (answer::certificate(sets, &sides, priced), None),
        End::Stopped(priced, stop) => (answer::certificate(sets, &sides, priced), Some(*stop)),
    };
    let limit = end.blurred();
    drop((sides, end));
    stopped = stopped.or(polish(sets, &mut mates, limit, control).err());
    answer::solution(sets, &mates, certificate, stopped)
}

fn solve_among(
    sets: PointSets<'_>,
    ids: Vec<u32>,
    control: &Control,
) -> Result<(Sides, End), Stop> {
    let (mut sides, candidates) = match sets.second() {
        None => neighbours::start(sets, ids, control)?,
        Some(_) => levels::start(sets, ids, control)?,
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
        let (sides, end) = solve_among(sets, ids.gather(), control)?;
        if let End::Stopped(_, stop) = end {
            return Err(stop);
        }
        answer::rename_into(mates, &sides, end.mates());
        limit = end.blurred();
    }
    Ok(())
}
