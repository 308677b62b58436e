//! The quickest way to a proof: an auction, then blossoms, then the paper's algorithm.
//!
//! All before the last has a budget of a fixed number of passes over the arcs.

mod auction;
mod blossoms;
mod rounding;

use mw_core::engine::{Int, Order, Watch};
use mw_core::{Error, Method, Solution, Stop};
use mw_graph::{Instance, Weight};

use crate::primal_dual::PrimalDual;
use crate::task::{Task, Width};
use auction::Auction;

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

enum Outcome {
    Proven(Method),
    /// The matched edges have too much slack.
    TooCoarse,
    OutOfBudget,
}

pub(crate) fn solve<W: Weight>(task: &Task<W>) -> Result<Solution<W>, Error> {
    let mut width = Width::holding(task.halvings(1.0) + SPARE_BITS).min(task.safe_width());
    for divisor in INCREMENT_DIVISORS {
        let bits = task.halvings(divisor).max(1);
        let result = match width {
            Width::I32 => attempt::<i32, W>(task, bits, &mut width),
            Width::I64 => attempt::<i64, W>(task, bits, &mut width),
            Width::I128 => attempt::<i128, W>(task, bits, &mut width),
        };
        if let Some(result) = result {
            return result;
        }
    }
    crate::scaling::solve(task)
}

/// Returns `None` if a finer auction, in the new `width`, may do better.
fn attempt<I: Int, W: Weight>(
    task: &Task<W>,
    increment_bits: u32,
    width: &mut Width,
) -> Option<Result<Solution<W>, Error>> {
    let mut found = PrimalDual::<I>::default();
    match prove(task, increment_bits, &mut found) {
        Err(stop) => Some(task.complete_greedily(&found, stop)),
        Ok(Outcome::Proven(method)) => Some(task.finish(found, method)),
        Ok(Outcome::OutOfBudget) => {
            drop(found);
            Some(crate::scaling::solve(task))
        }
        Ok(Outcome::TooCoarse) => {
            // Rounding costs each vertex a unit or two.
            if 16.0 * task.graph.vertex_count() as f64 > task.epsilon * found.bound() as f64 {
                *width = task.safe_width();
            }
            None
        }
    }
}

fn prove<I: Int, W: Weight>(
    task: &Task<W>,
    increment_bits: u32,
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
        let mut watch = Watch::new(task.control, "blossoms");
        let order = if shortfall > WORTH_RENUMBERING {
            Order::improve(&mut arcs, &mut watch)?
        } else {
            Order::default()
        };
        found.renumber(&order.inverse());
        let closed =
            blossoms::close_gap(&arcs, found, I::ONE << grid.bits(), epsilon, limit, &mut watch);
        found.renumber(&order);
        closed?;
        in_budget &= watch.steps() < limit;
        if found.shortfall(epsilon) <= 1.0 {
            return Ok(Outcome::Proven(Method::Blossom));
        }
    }
    Ok(if in_budget { Outcome::TooCoarse } else { Outcome::OutOfBudget })
}
