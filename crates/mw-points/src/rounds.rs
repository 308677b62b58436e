//! Solving on some pairs, and adding those that the dual does not cover, until it covers all.

use mw_core::engine::{
    Adjacency, Arc, Gather, Grow, Int, Watch, magnitude, times_power_of_two, widen,
};
use mw_core::{Control, Stop};
use mw_exact::{Addition, Outcome, Resumable};
use mw_graph::Number;

use crate::grid::{Grid, Sizes};
use crate::index::Price;
use crate::pricing::{Violations, distinct, violations};
use crate::sides::{Sides, pairs_of};

/// What the first round starts from.
pub(crate) struct Candidates {
    pub(crate) edges: Vec<[u32; 2]>,
    /// A largest pairing among them, whether or not it beats the limit.
    pub(crate) mates: Vec<u32>,
    /// Costs that the optimum's are expected to be no smaller than.
    pub(crate) least: Option<Sizes>,
    /// An estimate of the columns' duals, and the exponent of their unit.
    pub(crate) prices: Option<(Vec<Price>, i32)>,
}

/// A pairing and a dual that has been priced against all pairs.
pub(crate) struct Priced {
    pub(crate) outcome: Outcome,
    pub(crate) grid: Grid,
    pub(crate) sizes: Sizes,
    /// See [`Violations::lacks`].
    pub(crate) lacks: Vec<f64>,
}

pub(crate) enum End {
    /// A largest pairing that costs nothing, and so needs no dual.
    Free(Vec<u32>),
    Priced(Priced),
    Stopped(Priced, Stop),
}

impl End {
    pub(crate) fn mates(&self) -> &[u32] {
        match self {
            End::Free(mates) => mates,
            End::Priced(priced) | End::Stopped(priced, _) => &priced.outcome.mates,
        }
    }

    /// See [`Grid::blurs`].
    pub(crate) fn blurred(&self) -> Option<f64> {
        let End::Priced(priced) = self else { return None };
        priced.grid.blurs(priced.sizes)
    }
}

struct Rounds<'a> {
    sides: &'a mut Sides,
    control: &'a Control,
    candidates: Candidates,
    /// Those of the last pairing that cost anything.
    sizes: Sizes,
    /// No more than two to this power is spent on one more pair: it is above the limit, or above the
    /// total of a largest pairing.
    reach: i32,
    tolerated: usize,
    last: Option<Priced>,
}

/// Ends with a round that finds no more than `tolerated` edges. Every cost is a multiple of two to
/// the power `finest`.
///
/// # Errors
///
/// If `control` says to stop before the end of the first round.
pub(crate) fn solve(
    sides: &mut Sides,
    mut candidates: Candidates,
    finest: i32,
    tolerated: usize,
    control: &Control,
) -> Result<End, Stop> {
    let limit = sides.costs.limit;
    let costs = pairs_of(&candidates.mates).map(|pair| sides.cost(pair).min(limit)).gather();
    let Some(sizes) = Sizes::of(&costs) else { return Ok(End::Free(candidates.mates)) };
    if sides.costs.has_limit() {
        candidates.edges.retain(|&pair| sides.cost(pair) < limit);
    }
    let above = magnitude(Number::Float(limit)).filter(|_| sides.costs.has_limit());
    let reach = sizes.total.min(above.unwrap_or(i32::MAX));
    let mut rounds = Rounds { sides, control, candidates, sizes, reach, tolerated, last: None };
    rounds.run(finest).or_else(|stop| Ok(End::Stopped(rounds.last.ok_or(stop)?, stop)))
}

fn sizes_of(sides: &Sides, mates: &[u32]) -> Option<Sizes> {
    Sizes::of(&pairs_of(mates).map(|pair| sides.cost(pair)).gather())
}

impl Rounds<'_> {
    fn run(&mut self, finest: i32) -> Result<End, Stop> {
        let end = self.refine(finest)?;
        match &end {
            End::Priced(priced)
                if self.tolerated == 0 && sizes_of(self.sides, &priced.outcome.mates).is_none() =>
            {
                Ok(self.run_on::<i64>(Grid::strict(self.sides.costs.limit), true)?.unwrap_or(end))
            }
            _ => Ok(end),
        }
    }

    /// Tries finer and wider grids until one serves.
    fn refine(&mut self, finest: i32) -> Result<End, Stop> {
        let least =
            self.candidates.least.filter(|least| least.typical <= self.reach).unwrap_or(self.sizes);
        let narrow = Grid::narrow(least.typical, finest);
        if (narrow.holds(least) || narrow.reaches(self.sides.costs.limit))
            && let Some(end) = self.run_on::<i64>(narrow, false)?
        {
            return Ok(end);
        }
        let mut last = i32::MAX;
        loop {
            let grid = Grid::wide(least.typical.min(self.sizes.typical), self.reach, finest);
            // A limit can keep the grid from getting as fine as the tolerance asks.
            let is_last = grid.exponent >= std::mem::replace(&mut last, grid.exponent);
            if let Some(end) = self.run_on::<i128>(grid, is_last && self.sides.costs.has_limit())? {
                return Ok(end);
            }
        }
    }

    /// Returns `None` if the grid turns out too narrow, or too coarse and it is not the last.
    fn run_on<I: Int>(&mut self, grid: Grid, is_last: bool) -> Result<Option<End>, Stop> {
        let limit = self.sides.costs.limit;
        let Some(estimate) = self.estimate::<I>(grid) else { return Ok(None) };
        let watch = &mut Watch::new(self.control, "augmenting");
        let both = |&[u, v]: &[u32; 2]| {
            let gain = grid.gain::<I>(self.sides.cost([u, v]));
            [(u, Arc { head: v, gain }), (v, Arc { head: u, gain })]
        };
        let edges = &self.candidates.edges;
        let arcs = Adjacency::of_edges(self.sides.vertex_count(), edges.iter().map(both));
        let mut solver = Resumable::solve(arcs, I::narrow(grid.floor(limit)), estimate, watch)?;
        loop {
            let outcome = solver.outcome();
            let is_largest = pairs_of(&outcome.mates).count() == self.sides.pair_count();
            if !is_largest && !grid.reaches(limit) {
                return Ok(None);
            }
            match sizes_of(self.sides, &outcome.mates) {
                None if is_largest => return Ok(Some(End::Free(outcome.mates))),
                None => {}
                Some(sizes) if !grid.holds(sizes) => return Ok(None),
                Some(sizes) => {
                    self.sizes = sizes;
                    self.reach = if is_largest { self.reach.min(sizes.total) } else { self.reach };
                    if !grid.proves(sizes) && !is_last {
                        return Ok(None);
                    }
                }
            }
            let sizes = self.sizes;
            let pricing = &mut Watch::new(self.control, "pricing");
            let Violations { mut edges, mut close, lacks } =
                violations(self.sides, &outcome, (grid, grid.margin(sizes)), pricing)?;
            let priced = Priced { outcome, grid, sizes, lacks };
            if edges.len() <= self.tolerated {
                return Ok(Some(End::Priced(priced)));
            }
            self.last = Some(priced);
            if !close.is_empty() {
                close.retain(|&[u, v]| solver.arcs().of(v).iter().all(|arc| arc.head != u));
                close.retain(|&pair| self.sides.cost(pair) < limit);
                edges.put_all(close);
                edges = distinct(edges);
            }
            let addition =
                |&ends: &[u32; 2]| Addition { ends, gain: grid.gain::<I>(self.sides.cost(ends)) };
            solver = solver.add(&edges.iter().map(addition).gather(), watch)?;
            self.candidates.edges.put_all(edges);
        }
    }

    /// The engine's first duals, if there are prices. The outer `None` says that they do not fit.
    fn estimate<I: Int>(&self, grid: Grid) -> Option<Option<Vec<I>>> {
        let Some((prices, exponent)) = &self.candidates.prices else { return Some(None) };
        let floor = grid.floor(self.sides.costs.limit);
        let most = times_power_of_two(1.0, grid.depth as i32);
        let units = |part: f64| times_power_of_two(part, exponent + 1 - grid.exponent);
        if I::BITS < 128 && prices.iter().any(|price| units(price.high) > most) {
            return None;
        }
        // Free columns end at the floor. The rows' duals follow from the columns'.
        let base = floor / if self.sides.has_spare_columns() { 1 } else { 2 };
        let whole = |part: f64| widen(units(part).clamp(-most, most));
        let dual = |price: &Price| base + (whole(price.high) + whole(price.low)).max(0);
        let rows = std::iter::repeat_n(0, self.sides.rows.cloud.len());
        Some(Some(rows.chain(prices.iter().map(dual)).map(I::narrow).gather()))
    }
}
