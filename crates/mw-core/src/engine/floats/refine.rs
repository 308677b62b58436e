//! Exact solving on grids that are fine enough for the weights that matter.

use mw_graph::{AnyGraph, Cardinality, Objective, Problem};

use super::Refinable;
use super::huge::{HUGE, Ordinary, is_whole, lie_on_grid};
use super::sizes::{Sizes, is_negative_sum};
use crate::Error;
use crate::engine::{AnySolution, GainRange, Grid, integer_bits};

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
    solver: &mut dyn GridSolver,
) -> Result<AnySolution, Error> {
    let (objective, vertex_count) = (problem.objective(), graph.vertex_count);
    let top = match problem.cardinality() {
        Cardinality::Any => range.positive(),
        _ => range.positive().max(range.negative()),
    };
    let top = top.unwrap_or(0);
    if graph.weights.are_integers() {
        range.check_graph(graph, integer_bits(vertex_count, problem.cardinality()))?;
        return solver.solve(&Grid::new(objective, top, top as u32));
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
    refinement.solve(solver, None)
}

/// An exact solver for integer gains.
pub trait GridSolver<A = AnySolution> {
    /// Solves the problem as `grid` rounds it.
    ///
    /// # Errors
    ///
    /// Whatever ends the whole solve.
    fn solve(&mut self, grid: &Grid) -> Result<A, Error>;

    /// Takes back a solution that is no longer needed.
    fn recycle(&mut self, _: A) {}
}

impl<A, F: FnMut(&Grid) -> Result<A, Error>> GridSolver<A> for F {
    fn solve(&mut self, grid: &Grid) -> Result<A, Error> {
        self(grid)
    }
}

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
        solver: &mut dyn GridSolver<A>,
        first: Option<(A, i32)>,
    ) -> Result<A, Error> {
        let (mut best, resolution) = match first {
            Some(first) => first,
            None => {
                let are_whole = (0..=WHOLE_BITS).contains(&self.top) && self.all().all(is_whole);
                let bits = if are_whole { self.top as u32 } else { self.float_bits };
                let grid = Grid::new(self.objective, self.top, bits);
                (solver.solve(&grid)?, grid.exponent())
            }
        };
        if best.stopped().is_some() || (best.is_optimal() && self.top < HUGE) {
            return Ok(best);
        }
        let mut passes = Passes { problem: self, solver, resolution, best };
        match passes.close_the_gap().and_then(|()| passes.settle_ordinary_pairs()) {
            Ok(()) => Ok(passes.best),
            Err(Error::Stopped(stop)) => {
                *passes.best.stopped() = Some(stop);
                Ok(passes.best)
            }
            Err(error) => Err(error),
        }
    }

    /// [`Refinement::run`] for a matching, compiled here.
    ///
    /// # Errors
    ///
    /// Those of [`Refinement::run`].
    #[inline(never)]
    pub fn solve(
        self,
        solver: &mut dyn GridSolver,
        first: Option<(AnySolution, i32)>,
    ) -> Result<AnySolution, Error> {
        self.run(solver, first)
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

    fn wide_grid(&self, top: i32) -> Grid {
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

/// The passes after the first. Each that counts has a finer grid than the last, so they end.
struct Passes<'a, 'b, A> {
    problem: Refinement<'a>,
    solver: &'b mut dyn GridSolver<A>,
    /// The exponent of the grid on which the best matching was chosen.
    resolution: i32,
    best: A,
}

impl<A: Refinable> Passes<'_, '_, A> {
    /// Spends the grid's bits on the sizes that the matching uses, until it is proven optimal.
    ///
    /// Gains below the grid are raised to its bottom, so every dual here covers the true weights.
    fn close_the_gap(&mut self) -> Result<(), Error> {
        let (problem, mut may_guess) = (self.problem, true);
        while !self.best.is_optimal() {
            let sizes = problem.sizes(&self.best);
            let safe = problem.grid(problem.safe_top(sizes), sizes);
            // The optimum seldom has an edge far worse than all of a nearly optimal matching. A
            // grid that clamps those may be fine enough without being wide.
            let guess = problem.grid(problem.allowed_top(sizes.likely_top()), sizes);
            let grid = if may_guess && guess.bits() == problem.float_bits { guess } else { safe };
            // The gap may have another cause than the matched weights' rounding: that of a limit
            // counts as often as a capacity allows.
            let grids = [grid, problem.wide_grid(problem.safe_top(sizes))];
            let Some(grid) = grids.into_iter().find(|grid| grid.exponent() < self.resolution)
            else {
                break;
            };
            let mut found = self.pass(&grid)?;
            let top = grid.exponent() + grid.bits() as i32;
            let counts = found.is_optimal() || problem.sizes(&found).largest() <= Some(top);
            if counts {
                std::mem::swap(&mut self.best, &mut found);
                self.resolution = grid.exponent();
            }
            self.solver.recycle(found);
            if !counts && !std::mem::take(&mut may_guess) {
                break;
            }
        }
        Ok(())
    }

    /// Chooses the ordinary pairs well where huge weights had to be used, or could not be clamped.
    fn settle_ordinary_pairs(&mut self) -> Result<(), Error> {
        let (problem, mut may_clamp) = (self.problem, true);
        loop {
            let gains = problem.gains(&self.best);
            if self.best.is_optimal() && lie_on_grid(gains.clone(), self.resolution) {
                return Ok(());
            }
            let Some(ordinary) = Ordinary::blurred(gains, problem.positive, self.resolution) else {
                return Ok(());
            };
            let whole = problem.grid(problem.safe_top(problem.sizes(&self.best)), ordinary.sizes);
            let clamped = (may_clamp && whole.bits() > problem.float_bits).then(|| {
                problem.grid(ordinary.top(problem.all(), problem.positive), ordinary.sizes)
            });
            // A fast grid that clamps is worth a try before a wide one that does not.
            let clamped = clamped.filter(|grid| {
                grid.bits() < whole.bits() && grid.exponent() < self.resolution
                    || !ordinary.sizes.is_resolved_by(whole.exponent())
            });
            let (clamps, grid) = (clamped.is_some(), clamped.unwrap_or(whole));
            if grid.exponent() >= self.resolution {
                return Ok(());
            }
            let mut found = self.pass(&grid)?;
            let replaces = !clamps && found.is_optimal();
            if replaces {
                std::mem::swap(&mut self.best, &mut found);
            }
            let counts = replaces || problem.adopt(&mut self.best, &mut found);
            self.solver.recycle(found);
            if counts {
                self.resolution = grid.exponent();
            } else if !(std::mem::take(&mut may_clamp) && clamps) {
                // If it clamped, the huge weights differ among themselves, and that hid it.
                return Ok(());
            }
        }
    }

    fn pass(&mut self, grid: &Grid) -> Result<A, Error> {
        let mut found = self.solver.solve(grid)?;
        found.stopped().map_or(Ok(found), |stop| Err(stop.into()))
    }
}
