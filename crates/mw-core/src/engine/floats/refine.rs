//! Exact solving on grids that are fine enough for the weights that matter.

use mw_graph::{AnyGraph, Cardinality, Objective, Problem};

use super::Refinable;
use super::huge::{HUGE, Ordinary, is_whole, lie_on_grid};
use super::sizes::{Sizes, is_negative_sum};
use crate::engine::{AnySolution, GainRange, Grid, integer_bits};
use crate::{Error, Stop};

/// Whole floats of up to this many bits are solved as integers are.
const WHOLE_BITS: i32 = 64;

/// Runs an exact integer solver until its answer is optimal for the user's own weights.
///
/// Integer weights take one call, on a grid that holds them exactly. Floats take a [`Refinement`].
///
/// # Errors
///
/// If an integer has more than [`integer_bits`] bits, and the first error of `solve`, unless that
/// is a stop after the first call.
pub fn solve_exactly(
    graph: &AnyGraph,
    problem: Problem,
    range: GainRange,
    float_bits: u32,
    solver: &mut GridSolver<AnySolution>,
) -> Result<AnySolution, Error> {
    let (objective, vertex_count) = (problem.objective(), graph.vertex_count);
    let top = match problem.cardinality() {
        Cardinality::Any => range.positive(),
        _ => range.positive().max(range.negative()),
    };
    let top = top.unwrap_or(0);
    if graph.weights.are_integers() {
        range.check_graph(graph, integer_bits(vertex_count, problem.cardinality()))?;
        return solver(&Grid::new(objective, top, top as u32));
    }
    let refinement = Refinement {
        weight_of: &|edge| graph.weights.at(edge).to_f64(),
        edge_count: graph.ends.len(),
        vertex_count,
        objective,
        positive: range.positive(),
        top,
        float_bits,
    };
    refinement.run(solver, None)
}

/// An exact solver for integer gains, which solves the problem as the grid rounds it.
pub type GridSolver<'a, A> = dyn FnMut(&Grid) -> Result<A, Error> + 'a;

/// A problem on floats, to be solved by passes on ever finer grids.
///
/// The first grid has `float_bits` bits, or is that of the integers if all weights are whole. Later
/// grids may have up to `123 − 2·⌈log₂(n + 1)⌉` bits, and may clamp gains of either sign. Nothing is
/// allocated here.
#[derive(Clone, Copy)]
pub struct Refinement<'a> {
    /// The weight of each edge.
    pub weight_of: &'a dyn Fn(usize) -> f64,
    /// The number of edges.
    pub edge_count: usize,
    /// The number of vertices.
    pub vertex_count: usize,
    /// Whether a gain is a weight or its negative.
    pub objective: Objective,
    /// The magnitude of the greatest positive gain. A dual holds only if that is not clamped.
    pub positive: Option<i32>,
    /// The top of a grid that clamps nothing that matters.
    pub top: i32,
    /// The most bits that the solver handles at full speed.
    pub float_bits: u32,
}

impl Refinement<'_> {
    /// Goes on until the answer is optimal. A solver that has made the `first` pass itself gives
    /// its solution, and the exponent of the least difference that it could tell.
    ///
    /// If no grid closes the gap, the answer is the best one found, and is not called optimal. If a
    /// later pass is stopped, it is the best earlier one.
    ///
    /// # Errors
    ///
    /// The first error of `solver`, unless that is a stop after the first pass.
    pub fn run<A: Refinable>(
        self,
        solver: &mut GridSolver<A>,
        first: Option<(A, i32)>,
    ) -> Result<A, Error> {
        let first = first.map(Ok).unwrap_or_else(|| {
            let grid = self.first_grid();
            solver(&grid).map(|found| (found, grid.exponent()))
        });
        let mut passes = Passes::new(self, first?);
        while let Some(grid) = passes.next_grid() {
            match solver(&grid) {
                Ok(found) => drop(passes.offer(&grid, found)),
                Err(Error::Stopped(stop)) => return Ok(passes.stopped_by(stop)),
                Err(error) => return Err(error),
            }
        }
        Ok(passes.best)
    }

    /// The grid of the first pass.
    pub fn first_grid(&self) -> Grid {
        let are_whole = (0..=WHOLE_BITS).contains(&self.top) && self.all().all(is_whole);
        let bits = if are_whole { self.top as u32 } else { self.float_bits };
        Grid::new(self.objective, self.top, bits)
    }

    fn gain(&self, weight: f64) -> f64 {
        if self.objective == Objective::Maximize { weight } else { -weight }
    }

    fn all(&self) -> impl Iterator<Item = f64> {
        (0..self.edge_count).map(|edge| self.gain((self.weight_of)(edge)))
    }

    fn gains(&self, answer: &impl Refinable) -> impl Iterator<Item = f64> + Clone {
        answer.edges().map(|edge| self.gain((self.weight_of)(edge)))
    }

    fn sizes(&self, answer: &impl Refinable) -> Sizes {
        Sizes::of(self.gains(answer))
    }

    /// The grid up to `2^top`: a fast one if that resolves `sizes`, or else a wide one.
    fn grid(&self, top: i32, sizes: Sizes) -> Grid {
        let fast = Grid::new(self.objective, top, self.float_bits);
        if sizes.is_resolved_by(fast.exponent()) { fast } else { self.wide_grid(top) }
    }

    pub(crate) fn wide_grid(&self, top: i32) -> Grid {
        let wide_bits = 123 - 2 * (self.vertex_count + 1).next_power_of_two().ilog2();
        Grid::new(self.objective, top, wide_bits.max(self.float_bits))
    }

    /// A top such that no matching with a clamped edge beats one of these sizes.
    fn safe_top(&self, sizes: Sizes) -> i32 {
        self.allowed_top(sizes.safe_top(self.positive))
    }

    fn allowed_top(&self, wanted: Option<i32>) -> i32 {
        wanted.max(self.positive).map_or(self.top, |top| top.min(self.top))
    }

    /// What adds up to an answer's gain, less that of the `limit` for each unit.
    fn terms(&self, answer: &impl Refinable, limit: f64) -> impl Iterator<Item = f64> {
        let gains = self.gains(answer).enumerate();
        gains.flat_map(move |(place, gain)| [gain, -limit].map(|it| it * answer.amount(place)))
    }

    /// Gives `best`, whose certificate stays, the pairs of `other`, and says whether it did.
    ///
    /// It does not if the other is worse, or if the certificate would no longer prove optimality.
    fn adopt<A: Refinable>(&self, best: &mut A, other: &mut A) -> bool {
        let limit = best.certificate().limit().map_or(0.0, |limit| self.gain(limit.to_f64()));
        let terms = |answer| self.terms(answer, limit);
        let is_worse = is_negative_sum(terms(&*other).chain(terms(&*best).map(|term| -term)));
        !is_worse && best.take_pairs(other, self.weight_of)
    }
}

/// The passes after the first: ask for the next grid, solve on it, and offer the answer. Each pass
/// that counts has a finer grid than the last, so they end.
pub struct Passes<'a, A> {
    problem: Refinement<'a>,
    /// The best answer so far.
    pub best: A,
    /// The exponent of the grid on which its pairs were chosen.
    resolution: i32,
    aim: Aim,
    /// Whether no pass with this aim has failed, so that a fast grid that clamps is worth a try.
    may_clamp: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    CloseTheGap,
    SettleOrdinaryPairs { clamps: bool },
    Nothing,
}

impl<'a, A: Refinable> Passes<'a, A> {
    /// Starts from an answer, and the exponent of the least difference that its solver could tell.
    pub fn new(problem: Refinement<'a>, (mut best, resolution): (A, i32)) -> Self {
        let is_final = best.stopped().is_some() || (best.is_optimal() && problem.top < HUGE);
        let aim = if is_final { Aim::Nothing } else { Aim::CloseTheGap };
        Passes { problem, best, resolution, aim, may_clamp: true }
    }

    /// The grid of the next pass, if one may improve the answer.
    pub fn next_grid(&mut self) -> Option<Grid> {
        match self.aim {
            Aim::CloseTheGap => self.grid_for_the_gap().or_else(|| {
                self.turn_to_ordinary_pairs();
                self.grid_for_ordinary_pairs()
            }),
            Aim::SettleOrdinaryPairs { .. } => self.grid_for_ordinary_pairs(),
            Aim::Nothing => None,
        }
    }

    /// Takes what was `found` on `grid`, and returns the answer that is no longer needed.
    pub fn offer(&mut self, grid: &Grid, mut found: A) -> A {
        if let Some(stop) = *found.stopped() {
            (*self.best.stopped(), self.aim) = (Some(stop), Aim::Nothing);
            return found;
        }
        let (closes, top) = (self.aim == Aim::CloseTheGap, grid.exponent() + grid.bits() as i32);
        let clamps = self.aim == Aim::SettleOrdinaryPairs { clamps: true };
        let replaces = !clamps && found.is_optimal()
            || closes && self.problem.sizes(&found).largest() <= Some(top);
        if replaces {
            std::mem::swap(&mut self.best, &mut found);
        }
        if replaces || !closes && self.problem.adopt(&mut self.best, &mut found) {
            self.resolution = grid.exponent();
        } else if self.may_clamp && (closes || clamps) {
            // The clamped weights may differ among themselves, and the grid hid that.
            self.may_clamp = false;
        } else if closes {
            self.turn_to_ordinary_pairs();
        } else {
            self.aim = Aim::Nothing;
        }
        found
    }

    /// The best answer, once a pass has been stopped.
    pub fn stopped_by(mut self, stop: Stop) -> A {
        *self.best.stopped() = Some(stop);
        self.best
    }

    fn turn_to_ordinary_pairs(&mut self) {
        (self.aim, self.may_clamp) = (Aim::SettleOrdinaryPairs { clamps: false }, true);
    }

    /// Spends the grid's bits on the sizes that the matching uses, until it is proven optimal.
    ///
    /// Gains below the grid are raised to its bottom, so every dual here covers the true weights.
    fn grid_for_the_gap(&self) -> Option<Grid> {
        if self.best.is_optimal() {
            return None;
        }
        let problem = self.problem;
        let sizes = problem.sizes(&self.best);
        let safe = problem.grid(problem.safe_top(sizes), sizes);
        // The optimum seldom has an edge far worse than all of a nearly optimal matching. A grid
        // that clamps those may be fine enough without being wide.
        let guess = problem.grid(problem.allowed_top(sizes.likely_top()), sizes);
        let grid = if self.may_clamp && guess.bits() == problem.float_bits { guess } else { safe };
        // The gap may have another cause than the matched weights' rounding: that of a limit counts
        // as often as a capacity allows.
        let grids = [grid, problem.wide_grid(problem.safe_top(sizes))];
        grids.into_iter().find(|grid| grid.exponent() < self.resolution)
    }

    /// Chooses the ordinary pairs well where huge weights had to be used, or could not be clamped.
    fn grid_for_ordinary_pairs(&mut self) -> Option<Grid> {
        let problem = self.problem;
        // Whether a pair is made depends on the limit, so that must not be blurred either.
        let gains = problem.gains(&self.best);
        let limit = self.best.certificate().limit().map(|limit| problem.gain(limit.to_f64()));
        let with_limit = gains.clone().chain(limit);
        if self.best.is_optimal() && lie_on_grid(with_limit.clone(), self.resolution) {
            return None;
        }
        let ordinary = Ordinary::blurred(gains, problem.positive, self.resolution)
            .or_else(|| Ordinary::blurred(with_limit, problem.positive, self.resolution))?;
        let whole = problem.grid(problem.safe_top(problem.sizes(&self.best)), ordinary.sizes);
        let clamped = (self.may_clamp && whole.bits() > problem.float_bits)
            .then(|| problem.grid(ordinary.top(problem.all(), problem.positive), ordinary.sizes));
        // A fast grid that clamps is worth a try before a wide one that does not.
        let clamped = clamped.filter(|grid| {
            grid.bits() < whole.bits() && grid.exponent() < self.resolution
                || !ordinary.sizes.is_resolved_by(whole.exponent())
        });
        self.aim = Aim::SettleOrdinaryPairs { clamps: clamped.is_some() };
        Some(clamped.unwrap_or(whole)).filter(|grid| grid.exponent() < self.resolution)
    }
}
