//! Solving on some pairs, and adding those that the dual does not cover, until it covers all.

use mw_core::engine::{Adjacency, Arc, Gather, Grow, Int, Watch, times_power_of_two, widen};
use mw_core::{Control, Stop};
use mw_exact::{Addition, Outcome, Resumable};

use crate::grid::{Grid, Sizes};
use crate::index::Price;
use crate::pricing::{Violations, distinct, violations};
use crate::sides::{Sides, pairs_of};

/// What the first round starts from.
pub(crate) struct Candidates {
    pub(crate) edges: Vec<[u32; 2]>,
    /// A pairing among them.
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
    /// A pairing that costs nothing, and so needs no dual.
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
    /// Those of the best pairing so far.
    sizes: Sizes,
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
    candidates: Candidates,
    finest: i32,
    tolerated: usize,
    control: &Control,
) -> Result<End, Stop> {
    let Some(sizes) = sizes_of(sides, &candidates.mates) else {
        return Ok(End::Free(candidates.mates));
    };
    let mut rounds = Rounds { sides, control, candidates, sizes, tolerated, last: None };
    rounds.run(finest).or_else(|stop| Ok(End::Stopped(rounds.last.ok_or(stop)?, stop)))
}

fn sizes_of(sides: &Sides, mates: &[u32]) -> Option<Sizes> {
    Sizes::of(&pairs_of(mates).map(|pair| sides.cost(pair)).gather())
}

impl Rounds<'_> {
    fn run(&mut self, finest: i32) -> Result<End, Stop> {
        let least = self.candidates.least.unwrap_or(self.sizes);
        let narrow = Grid::narrow(least.typical, finest);
        if narrow.holds(least)
            && let Some(end) = self.run_on::<i64>(narrow)?
        {
            return Ok(end);
        }
        loop {
            let grid = Grid::wide(least.typical.min(self.sizes.typical), self.sizes.total, finest);
            if let Some(end) = self.run_on::<i128>(grid)? {
                return Ok(end);
            }
        }
    }

    /// Returns `None` if the grid turns out too narrow or too coarse.
    fn run_on<I: Int>(&mut self, grid: Grid) -> Result<Option<End>, Stop> {
        let Some(estimate) = self.estimate::<I>(grid) else { return Ok(None) };
        let watch = &mut Watch::new(self.control, "augmenting");
        let both = |&[u, v]: &[u32; 2]| {
            let gain = grid.gain::<I>(self.sides.cost([u, v]));
            [(u, Arc { head: v, gain }), (v, Arc { head: u, gain })]
        };
        let edges = &self.candidates.edges;
        let arcs = Adjacency::of_edges(self.sides.vertex_count(), edges.iter().map(both));
        let mut solver = Resumable::solve(arcs, grid.floor(), estimate, watch)?;
        loop {
            let outcome = solver.outcome();
            if pairs_of(&outcome.mates).count() < self.sides.pair_count() {
                return Ok(None);
            }
            let Some(sizes) = sizes_of(self.sides, &outcome.mates) else {
                return Ok(Some(End::Free(outcome.mates)));
            };
            if !grid.holds(sizes) {
                return Ok(None);
            }
            self.sizes = sizes;
            if !grid.proves(sizes) {
                return Ok(None);
            }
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
        let most = times_power_of_two(1.0, grid.depth as i32);
        let units = |part: f64| times_power_of_two(part, exponent + 1 - grid.exponent);
        if I::BITS < 128 && prices.iter().any(|price| units(price.high) > most) {
            return None;
        }
        // Free columns end at the floor. The rows' duals follow from the columns'.
        let base = -(1 << grid.depth) / if self.sides.has_spare_columns() { 1 } else { 2 };
        let whole = |part: f64| widen(units(part).clamp(-most, most));
        let dual = |price: &Price| base + (whole(price.high) + whole(price.low)).max(0);
        let rows = std::iter::repeat_n(0, self.sides.rows.cloud.len());
        Some(Some(rows.chain(prices.iter().map(dual)).map(I::narrow).gather()))
    }
}
