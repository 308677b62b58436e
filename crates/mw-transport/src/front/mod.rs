//! The way from a user's problem to the engine's, and back.
//!
//! The engine fills every row, and is quickest with many small rows against few large columns. So
//! the side with more vertices bids, and whatever it need not or cannot place goes to one more
//! column, the *sink*:
//!
//! | cardinality | the sink's gain | the sink's capacity |
//! | --- | --- | --- |
//! | `Any` | that of the limit, or 0 | more than it can get |
//! | the others | 0 | the bidders' capacities, less the number of pairs |

mod candidate;
mod input;
mod pass;
mod plan;

use mw_core::engine::{Booked, Grid, Ledger, Refinement, Watch};
use mw_core::{Control, Error};
use mw_graph::{Cardinality, Loads, Problem};

pub use self::input::TwoSided;
use self::plan::Plan;

/// The precision of floats at the first try. The rest of 64 bits is room for the prices.
const FLOAT_BITS: u32 = 50;

/// A problem with capacities.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// The edges.
    pub input: TwoSided<'a>,
    /// What the rows and columns carry.
    pub loads: &'a Loads,
    /// The objective and the cardinality.
    pub problem: Problem,
}

/// Solves a request, whatever its type of weights.
///
/// # Errors
///
/// Those of [`solve_dense`](crate::solve_dense).
pub fn solve_any(request: &Request, control: &Control) -> Result<mw_core::Outcome, Error> {
    let Request { input, problem, loads } = *request;
    if loads.capacities.is_none() || !loads.are_only_capacities() {
        return Err(Error::Unsupported("this solver takes capacities alone"));
    }
    let objective = problem.objective();
    let range = input.range(problem)?;
    let mut plan = Plan::new(request)?;
    // A vast float that no pair can use must not blur the others.
    let is_narrowed = !input.has_integers() && plan.has_closed_vertices();
    let positive = if is_narrowed { plan.greatest_usable_gain() } else { range.positive() };
    let is_any = problem.cardinality() == Cardinality::Any;
    let top = positive.max(range.negative().filter(|_| !is_any)).unwrap_or(0);

    let mut watch = Watch::new(control, "filling capacities");
    let mut pass = |grid: &Grid| pass::solve(&mut plan, grid, &mut watch);
    if input.weights.are_integers() {
        return pass(&Grid::new(objective, top, top as u32));
    }
    let refinement = Refinement {
        weight_of: &|edge| input.weights.at(edge).to_f64(),
        edge_count: input.edge_count(),
        vertex_count: input.rows + input.columns,
        objective,
        positive,
        top,
        float_bits: FLOAT_BITS,
    };
    let ledger = Ledger {
        rows: input.rows,
        loads: loads,
        weight_of: &|pair| input.weights.at(pair.edge),
        has_integer_weights: false,
    };
    Ok(refinement.run(&mut |grid: &Grid| Ok(Booked(pass(grid)?, &ledger)), None)?.0)
}
