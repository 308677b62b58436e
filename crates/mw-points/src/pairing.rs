//! A matching of points by rounds, from the first edges to the user's solution.

use mw_core::engine::{Gather, NONE, filled};
use mw_core::{Error, Outcome, Stop};

use crate::rounds::{self, End};
use crate::sides::{Costs, Sides};
use crate::task::Task;
use crate::{answer, grid, levels, neighbours};

/// The best matching of points, among which there must be a pair.
pub(crate) fn solve(task: Task<'_>) -> Result<Outcome, Error> {
    let (sets, count) = (task.sets, task.sets.vertex_count());
    let mut mates = filled(count, NONE);
    let (sides, end) = solve_among(task, (0..count as u32).gather())?;
    answer::rename_into(&mut mates, &sides, end.mates());
    let certificate = answer::certificate(sets, &sides, &end);
    let stopped = if let End::Stopped(_, stop) = end { Some(stop) } else { None };
    let blurred = end.blurred();
    drop((sides, end));
    let stopped = stopped.or(polish(task, &mut mates, blurred).err());
    answer::outcome(sets, &mates, certificate, stopped)
}

fn solve_among(task: Task<'_>, ids: Vec<u32>) -> Result<(Sides, End), Stop> {
    let Task { sets, control, .. } = task;
    let costs = Costs::new(sets, task.cost_limit());
    let finest = grid::finest(sets, costs.limit);
    let (mut sides, candidates) = match sets.second() {
        None => neighbours::start((sets, costs), ids, control)?,
        Some(_) => levels::start((sets, costs), ids, control)?,
    };
    let end = rounds::solve(&mut sides, candidates, finest, 0, control)?;
    Ok((sides, end))
}

/// Pairs the points again that are free or whose pairs cost less than `blurred`.
///
/// Beside a far outlier, any pairing of the rest is within the tolerance. Users want the best.
fn polish(task: Task<'_>, mates: &mut [u32], mut blurred: Option<f64>) -> Result<(), Stop> {
    let mut count = mates.len();
    while let Some(below) = blurred {
        let cost = |id: u32| task.sets.cost(id as usize, mates[id as usize] as usize);
        let ids = (0..mates.len() as u32).filter(|&id| cost(id).is_none_or(|cost| cost < below));
        let ids = ids.gather();
        // Under a limit, free points can keep the grid as coarse as it was.
        if ids.len() >= std::mem::replace(&mut count, ids.len()) && task.limit.is_some() {
            break;
        }
        let (sides, end) = solve_among(task, ids)?;
        if let End::Stopped(_, stop) = end {
            return Err(stop);
        }
        answer::rename_into(mates, &sides, end.mates());
        blurred = end.blurred();
    }
    Ok(())
}
