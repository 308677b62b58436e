//! One solve, on one grid of integer gains.

use mw_core::Error;
use mw_core::engine::{Grid, Watch};
use mw_graph::Cardinality;

use super::candidate::Candidate;
use super::plan::Plan;
use crate::network::{Failure, Network, SPARE_BITS, Width};

pub(super) fn solve(
    plan: &mut Plan,
    grid: &Grid,
    watch: &mut Watch,
) -> Result<mw_core::Outcome, Error> {
    if plan.lacks_bidders() {
        return Err(plan.short_sellers(watch));
    }
    if grid.bits() + SPARE_BITS <= i64::BITS
        && let Some(found) = solve_in::<i64>(plan, grid, watch)?
    {
        return Ok(found);
    }
    solve_in::<i128>(plan, grid, watch)?
        .ok_or(Error::Unsupported("the prices that these weights need do not fit in 128 bits"))
}

/// `None` if the prices need a wider integer.
fn solve_in<I: Width>(
    plan: &mut Plan,
    grid: &Grid,
    watch: &mut Watch,
) -> Result<Option<mw_core::Outcome>, Error> {
    let gains = grid.gains::<I>(plan.request.input.weights, None);
    let is_any = plan.request.problem.cardinality() == Cardinality::Any;
    let [below, above] = [I::ZERO; 2];
    let least = if is_any { above } else { I::MIN };

    let mut network = Network::default();
    let stop = loop {
        match plan.run(&mut network, |edge| gains[edge as usize], [least, below], watch) {
            Ok(()) => break None,
            Err(Failure::Overflow) => return Ok(None),
            Err(Failure::Infeasible) => plan.settle_for_less(&network, watch)?,
            Err(Failure::Stopped(stop)) if is_any => break Some(stop),
            Err(Failure::Stopped(stop)) => return Err(stop.into()),
        }
    };
    let mut candidate = match stop {
        None => Candidate::optimal(plan, &network, is_any.then_some(below)),
        Some(_) => Candidate::completed_greedily(plan, &network, &gains, [below, above]),
    };
    drop(network);
    // The engine saw no edge at a vertex without capacity, and none that is nearly at the limit.
    if stop.is_some() || below < above || plan.has_closed_vertices() {
        candidate.cover(&gains);
    }
    Ok(Some(candidate.finish(grid.exponent(), stop)))
}
