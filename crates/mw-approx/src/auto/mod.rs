//! The quickest way to a proof: an auction, then blossoms, then a fallback.
//!
//! All before the fallback has a budget of a fixed number of passes over the arcs.

mod auction;
mod blossoms;
mod rounding;

use std::ops::ControlFlow::{self, Break, Continue};

use mw_core::engine::{AnySolution, Arcs, Int, NONE, Order, Watch};
use mw_core::{Error, Method, Stop};

use crate::primal_dual::PrimalDual;
use crate::task::{Approximation, Width};
use auction::Auction;
use blossoms::Terms;

/// The increments of the first and the second auction are at most `ε` over these, times the gain.
/// After the repair, the slack is seldom above a third of the increment, and never above the whole.
const INCREMENT_DIVISORS: [f64; 2] = [0.3, 1.2];
/// An auction ends when the waiting bidders make up this share of the allowed gap.
const WAITING_SHARE: f64 = 0.25;
/// The passes over the arcs that an auction or the blossoms may take. The paper's algorithm often
/// needs fewer.
const PASSES: usize = 48;
/// The first auction takes a width in which `ε` times the heaviest gain still has this many bits.
const SPARE_BITS: u32 = 16;

/// A gap of this many times the allowed one is so much work for blossoms that it pays to bring
/// neighbours close in memory first.
const WORTH_RENUMBERING: f64 = 3.0;

/// If blossoms must take this share off the bound, most vertices lie in heavy odd clusters.
const CLUSTERED_GAP: f64 = 0.1;

enum Outcome {
    Proven(Method),
    /// The matched edges have too much slack.
    TooCoarse,
    /// The budget is spent, or the exact solver will be quicker.
    Hard,
}

/// Returns `None` if the task is one for the fallback. `has_exact` says that this is an exact solver.
pub(crate) fn solve(task: &Approximation, has_exact: bool) -> Option<Result<AnySolution, Error>> {
    let mut width = Width::holding(task.halvings(1.0) + SPARE_BITS).min(task.safe_width());
    for divisor in INCREMENT_DIVISORS {
        let bits = task.halvings(divisor).max(1);
        let flow = match width {
            Width::I32 => attempt::<i32>(task, bits, has_exact, &mut width),
            Width::I64 => attempt::<i64>(task, bits, has_exact, &mut width),
            Width::I128 => attempt::<i128>(task, bits, has_exact, &mut width),
        };
        if let Break(result) = flow {
            return result;
        }
    }
    None
}

/// Continues if a finer auction, in the new `width`, may do better.
fn attempt<I: Int>(
    task: &Approximation,
    increment_bits: u32,
    has_exact: bool,
    width: &mut Width,
) -> ControlFlow<Option<Result<AnySolution, Error>>> {
    let mut found = PrimalDual::<I>::default();
    match prove(task, increment_bits, has_exact, &mut found) {
        Err(stop) => Break(Some(task.complete_greedily(&found, stop))),
        Ok(Outcome::Proven(method)) => Break(Some(task.finish(found, method))),
        Ok(Outcome::Hard) => Break(None),
        Ok(Outcome::TooCoarse) => {
            // Rounding costs each vertex a unit or two.
            if 16.0 * task.graph.vertex_count as f64 > task.epsilon * found.bound() as f64 {
                *width = task.safe_width();
            }
            Continue(())
        }
    }
}

fn prove<I: Int>(
    task: &Approximation,
    increment_bits: u32,
    has_exact: bool,
    found: &mut PrimalDual<I>,
) -> Result<Outcome, Stop> {
    let (epsilon, grid) = (task.epsilon, task.grid::<I>());
    let mut watch = Watch::new(task.control, "auction");
    let mut arcs = task.arcs::<I>()?;
    let limit = PASSES * (arcs.arcs().len() + arcs.vertex_count());

    let mut auction = Auction::new(&arcs, increment_bits);
    let ended = auction.run(WAITING_SHARE * epsilon, limit, &mut watch);
    *found = rounding::round(auction.close());
    let mut in_budget = ended?;
    found.repair(&arcs, &mut watch)?;
    let shortfall = found.shortfall(epsilon);
    if shortfall <= 1.0 {
        return Ok(Outcome::Proven(Method::Auction));
    }

    let bound = found.bound();
    let slack = bound - found.weight - found.free_duals();
    if slack as f64 <= epsilon * bound as f64 {
        let is_clustered = (shortfall - 1.0) * epsilon > CLUSTERED_GAP;
        if is_clustered && has_exact && clusters_are_linked(&arcs, found, epsilon) {
            return Ok(Outcome::Hard);
        }
        let mut watch = Watch::new(task.control, "blossoms");
        let order = if shortfall > WORTH_RENUMBERING {
            Order::improve(&mut arcs, &mut watch)?
        } else {
            Order::default()
        };
        found.renumber(&order.inverse());
        let terms = Terms { top: I::ONE << grid.bits(), epsilon, limit, is_clustered };
        let closed = blossoms::close_gap(&arcs, found, terms, &mut watch);
        found.renumber(&order);
        closed?;
        in_budget &= watch.steps() < limit;
        if found.shortfall(epsilon) <= 1.0 {
            return Ok(Outcome::Proven(Method::Blossom));
        }
    }
    Ok(if in_budget { Outcome::TooCoarse } else { Outcome::Hard })
}

/// Whether the odd clusters must be paired with each other. That is a matching problem of its own,
/// for which the exact solver holds a second auction.
///
/// It is so if the free vertices average an edge that is far from tight, and so leaves its cluster,
/// and that outweighs a free vertex's share of the allowed gap.
fn clusters_are_linked<I: Int>(arcs: &Arcs<I>, found: &PrimalDual<I>, epsilon: f64) -> bool {
    let dual = |vertex: u32| found.duals[vertex as usize];
    let free = (0..).zip(&found.mates).filter(|&(u, &mate)| mate == NONE && dual(u) > I::ZERO);
    let count = free.clone().count();
    let least = (epsilon * found.bound() as f64 / count as f64) as i128;
    let links = free.flat_map(|(u, _)| {
        let is_loose = move |head, gain| dual(u) + dual(head) - gain > dual(u) >> 1;
        arcs.of(u).iter().filter(move |arc| arc.gain.wide() > least && is_loose(arc.head, arc.gain))
    });
    links.take(count).count() == count
}
