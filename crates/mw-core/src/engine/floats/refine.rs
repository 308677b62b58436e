//! Exact solving on grids that are fine enough for the weights that matter.

use mw_graph::{Cardinality, Instance, Objective, Problem, Weight};

use super::huge::{HUGE, Ordinary, adopt};
use super::sizes::{Sizes, gains};
use crate::engine::{GainRange, Grid, integer_bits};
use crate::{Error, Solution, Stop};

/// What [`solve_exactly`] needs to know of a solver's answer.
pub trait Refinable<G: Instance>: Sized {
    /// The ids of the matched edges.
    fn edges(&self) -> impl Iterator<Item = usize> + Clone;

    /// Whether it is proven optimal for the user's own weights.
    fn is_optimal(&self) -> bool;

    /// Why the solver ended early, if it did.
    fn stopped(&self) -> Option<Stop>;

    /// Marks it as the best that a stopped solver had.
    #[must_use]
    fn with_stop(self, stop: Stop) -> Self;

    /// Takes the pairs of `other` under its own certificate, as [`adopt`] does.
    fn adopt(&mut self, instance: &G, other: Self) -> bool;
}

impl<G: Instance> Refinable<G> for Solution<G::Weight> {
    fn edges(&self) -> impl Iterator<Item = usize> + Clone {
        self.matching().pairs().map(|pair| pair.edge)
    }

    fn is_optimal(&self) -> bool {
        self.is_optimal()
    }

    fn stopped(&self) -> Option<Stop> {
        self.stopped()
    }

    fn with_stop(self, stop: Stop) -> Self {
        self.with_stop(stop)
    }

    fn adopt(&mut self, instance: &G, other: Self) -> bool {
        adopt(instance, self, &mut other.into_parts().0)
    }
}

/// Runs an exact integer solver until its answer is optimal for the user's own weights.
///
/// Integer weights take one call, on a grid that holds them exactly. Floats start on a grid of
/// `float_bits` bits, the most that the solver handles at full speed. Later grids may have up to
/// `123 − 2·⌈log₂(n + 1)⌉` bits, and may clamp gains of either sign.
///
/// If no grid closes the gap, the answer is the best one found, and is not called optimal. If a
/// later call is stopped, it is the best earlier one. Nothing is allocated here.
///
/// # Errors
///
/// If an integer has more than [`integer_bits`] bits, and the first error of `solve`, unless that is a stop after the first call.
pub fn solve_exactly<G: Instance, A: Refinable<G>>(
    instance: &G,
    problem: Problem,
    range: GainRange,
    float_bits: u32,
    mut solve: impl FnMut(&Grid) -> Result<A, Error>,
) -> Result<A, Error> {
    let objective = problem.objective();
    let top = match problem.cardinality() {
        Cardinality::Any => range.positive(),
        _ => range.positive().max(range.negative()),
    };
    let top = top.unwrap_or(0);
    if G::Weight::IS_INTEGER {
        range
            .check_width(instance, integer_bits(instance.vertex_count(), problem.cardinality()))?;
        return solve(&Grid::new(objective, top, top as u32));
    }
    let grid = Grid::new(objective, top, float_bits);
    let best = solve(&grid)?;
    if best.stopped().is_some() || (best.is_optimal() && top < HUGE) {
        return Ok(best);
    }
    let wide_bits = 123 - 2 * (instance.vertex_count() + 1).next_power_of_two().ilog2();
    let mut passes = Passes {
        instance,
        solve: &mut solve,
        objective,
        positive: range.positive(),
        top,
        bits: [float_bits, wide_bits.max(float_bits)],
        resolution: grid.exponent(),
        best,
    };
    match passes.close_the_gap().and_then(|()| passes.settle_ordinary_pairs()) {
        Ok(()) => Ok(passes.best),
        Err(Error::Stopped(stop)) => Ok(passes.best.with_stop(stop)),
        Err(error) => Err(error),
    }
}

/// The passes after the first. Each that counts has a finer grid than the last, so they end.
struct Passes<'a, G, A> {
    instance: &'a G,
    solve: &'a mut dyn FnMut(&Grid) -> Result<A, Error>,
    objective: Objective,
    /// The magnitude of the greatest positive gain. A dual holds only if that is not clamped.
    positive: Option<i32>,
    /// The top of the first grid, which clamps nothing that matters.
    top: i32,
    /// The bits of a fast grid and of a wide one.
    bits: [u32; 2],
    /// The exponent of the grid on which the best matching was chosen.
    resolution: i32,
    best: A,
}

impl<G: Instance, A: Refinable<G>> Passes<'_, G, A> {
    /// Spends the grid's bits on the sizes that the matching uses, until it is proven optimal.
    ///
    /// Gains below the grid are raised to its bottom, so every dual here covers the true weights.
    fn close_the_gap(&mut self) -> Result<(), Error> {
        let mut may_guess = true;
        while !self.best.is_optimal() {
            let sizes = self.sizes(&self.best);
            let safe = self.grid(self.safe_top(sizes), sizes);
            // The optimum seldom has an edge far worse than all of a nearly optimal matching. A
            // grid that clamps those may be fine enough without being wide.
            let guess = self.grid(self.allowed_top(sizes.likely_top()), sizes);
            let grid = if may_guess && guess.bits() == self.bits[0] { guess } else { safe };
            if grid.exponent() >= self.resolution {
                break;
            }
            let found = self.pass(&grid)?;
            let largest = self.sizes(&found).largest();
            if found.is_optimal() || largest <= Some(grid.exponent() + grid.bits() as i32) {
                (self.best, self.resolution) = (found, grid.exponent());
            } else if !std::mem::take(&mut may_guess) {
                break;
            }
        }
        Ok(())
    }

    /// Chooses the ordinary pairs well where huge weights had to be used, or could not be clamped.
    fn settle_ordinary_pairs(&mut self) -> Result<(), Error> {
        let mut may_clamp = true;
        loop {
            let gains = gains(self.instance, self.best.edges(), self.objective);
            let Some(ordinary) = Ordinary::blurred(gains, self.positive, self.resolution) else {
                return Ok(());
            };
            let mut grid = self.grid(self.safe_top(self.sizes(&self.best)), ordinary.sizes);
            let clamps = may_clamp && !ordinary.sizes.is_resolved_by(grid.exponent());
            if clamps {
                grid = self.grid(ordinary.top(self.instance, self.objective), ordinary.sizes);
            }
            if grid.exponent() >= self.resolution {
                return Ok(());
            }
            let found = self.pass(&grid)?;
            if !clamps && found.is_optimal() {
                self.best = found;
            } else if !self.best.adopt(self.instance, found) {
                // If it clamped, the huge weights differ among themselves, and that hid it.
                if std::mem::take(&mut may_clamp) && clamps {
                    continue;
                }
                return Ok(());
            }
            self.resolution = grid.exponent();
        }
    }

    fn pass(&mut self, grid: &Grid) -> Result<A, Error> {
        let found = (self.solve)(grid)?;
        found.stopped().map_or(Ok(found), |stop| Err(stop.into()))
    }

    /// The grid up to `2^top`: a fast one if that resolves `sizes`, or else a wide one.
    fn grid(&self, top: i32, sizes: Sizes) -> Grid {
        let [fast, wide] = self.bits.map(|bits| Grid::new(self.objective, top, bits));
        if sizes.is_resolved_by(fast.exponent()) { fast } else { wide }
    }

    /// A top such that no matching with a clamped edge beats one of these sizes.
    fn safe_top(&self, sizes: Sizes) -> i32 {
        self.allowed_top(sizes.safe_top(self.positive))
    }

    fn allowed_top(&self, wanted: Option<i32>) -> i32 {
        wanted.max(self.positive).map_or(self.top, |top| top.min(self.top))
    }

    fn sizes(&self, answer: &A) -> Sizes {
        Sizes::of(gains(self.instance, answer.edges(), self.objective))
    }
}
