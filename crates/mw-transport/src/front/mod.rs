//! The way in for a matrix or a sparse graph: its weights go on a grid, and floats on as many as it
//! takes to prove the answer.

mod input;

use mw_core::engine::{Booked, Gather, Grid, Ledger, Refinement, Watch, guarded, prefetch};
use mw_core::{Control, Error, Outcome};
use mw_graph::{Cardinality, Loads, Problem, each_weight_type, zeroed};

pub use self::input::TwoSided;
use crate::engine::{Pricer, SPARE_BITS, Width};
use crate::plan::{Plan, Shipment};
use crate::pricers::{Adjacency, Costs, MatrixPricer, SparsePricer};

/// The precision of floats at the first try, in a matrix and in a sparse graph. The rest of 64 bits
/// is room for the prices, which add up along the longer paths of a sparse graph.
const FLOAT_BITS: [u32; 2] = [54, 50];

/// A question about rows and columns.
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
/// Those of [`solve_dense`](crate::solve_dense) and of [`Loads::check`].
pub fn solve_any(request: &Request, control: &Control) -> Result<Outcome, Error> {
    guarded(|| solve(request, control))
}

fn solve(request: &Request, control: &Control) -> Result<Outcome, Error> {
    let Request { input, problem, loads } = *request;
    let (sides, objective) = ([input.rows, input.columns], problem.objective());
    // One edge can make the number of vertices huge. A solve needs about this much for each.
    zeroed::<[u128; 12]>(input.rows + input.columns)?;
    loads.check(input.rows, input.columns)?;
    // Minimums and a total force pairs, as a cardinality does.
    let is_forced = loads.minimums.is_some() || loads.total.is_some();
    let range = input.range(if is_forced {
        problem.with_cardinality(Cardinality::Max)
    } else {
        problem
    })?;
    let plan = Plan::new(sides, loads, problem.cardinality(), input.pattern());
    let positive = input.greatest_usable_gain(loads, objective, range.positive());
    let top = positive.max(range.negative().filter(|_| !plan.is_free())).unwrap_or(0);
    let ledger = Ledger {
        rows: input.rows,
        loads,
        weight_of: &|pair| input.weights.at(pair.edge),
        has_integer_weights: input.has_integers(),
    };
    let lists = input.graph.map(|graph| Adjacency::new(&graph, sides, plan.is_turned(), objective));
    let stage = if loads.masses.is_some() { "moving masses" } else { "filling capacities" };
    let mut passes = Passes { request, plan, lists, ledger, watch: Watch::new(control, stage) };
    if input.has_integers() {
        return passes.solve(&Grid::new(objective, top, top as u32));
    }
    let refinement = Refinement {
        weight_of: &|edge| input.weights.at(edge).to_f64(),
        edge_count: input.edge_count(),
        vertex_count: input.rows + input.columns,
        objective,
        positive,
        top,
        float_bits: FLOAT_BITS[usize::from(input.graph.is_some())],
    };
    let mut pass = |grid: &Grid| Ok(Booked(passes.solve(grid)?, &ledger));
    // To find out whether all entries of a matrix are whole takes longer than it saves.
    let first = match input.graph {
        None if top <= refinement.float_bits as i32 => {
            let grid = Grid::new(objective, top, refinement.float_bits);
            Some((pass(&grid)?, grid.exponent()))
        }
        _ => None,
    };
    Ok(refinement.run(&mut pass, first)?.0)
}

/// What does not depend on the grid.
struct Passes<'a> {
    request: &'a Request<'a>,
    plan: Plan<'a>,
    /// `None` for a matrix.
    lists: Option<Adjacency>,
    ledger: Ledger<'a>,
    watch: Watch<'a>,
}

impl Passes<'_> {
    fn solve(&mut self, grid: &Grid) -> Result<Outcome, Error> {
        let Request { input, problem, .. } = *self.request;
        let narrow =
            if grid.bits() + SPARE_BITS <= i64::BITS { self.solve_in::<i64>(grid)? } else { None };
        let mut found = match narrow {
            Some(found) => found,
            None => (self.solve_in::<i128>(grid)?).ok_or(Error::Unsupported(
                "the prices that these weights need do not fit in 128 bits",
            ))?,
        };
        let certificate = found.take_certificate(problem, grid.exponent());
        let of_matrix =
            |&[row, column]: &[u32; 2]| [row, column, row * input.columns as u32 + column];
        let pairs = match &self.lists {
            Some(lists) => lists.with_edges(&found.pairs),
            None => found.pairs.iter().map(of_matrix).gather(),
        };
        // The sums would wait for each weight in turn.
        each_weight_type!(input.weights, |all| pairs
            .iter()
            .for_each(|pair| prefetch(all, pair[2] as usize)));
        Ok(Outcome::new(&self.ledger, pairs, found.amounts, certificate, found.method)
            .with_stop(found.stopped))
    }

    /// `None` if the prices or the amounts need a wider integer.
    fn solve_in<I: Width>(&mut self, grid: &Grid) -> Result<Option<Shipment>, Error> {
        let Request { input, problem, .. } = *self.request;
        let (objective, needs_gain) = (problem.objective(), self.plan.is_free());
        let costs = Costs { weights: input.weights, grid: *grid, objective, needs_gain };
        let pricer: &mut dyn Pricer<I> = match &self.lists {
            Some(lists) => &mut SparsePricer::new(lists, costs),
            None if self.plan.is_turned() => {
                &mut MatrixPricer::turned([input.rows, input.columns], costs)
            }
            None => &mut MatrixPricer::new(input.columns, costs),
        };
        self.plan.solve(pricer, &mut self.watch)
    }
}
