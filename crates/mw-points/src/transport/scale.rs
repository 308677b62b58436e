//! The integers in which the engine counts costs.
//!
//! A cost is rounded down, and then lowered by a *margin*. The index may pass over a pair that would
//! enter a shortlist by half of that, and so over most of many ties. The engine's duals still cover
//! the true costs, and the margin is what they lose of the bound.

use mw_core::Outcome;
use mw_core::engine::{Gather, magnitude, times_power_of_two, widen};
use mw_graph::{Loads, Number};
use mw_transport::SPARE_BITS;

use crate::cloud::Cloud;
use crate::grid::{self, Sizes};
use crate::task::Task;

/// How far the margin must lie below the mean cost, in bits, to fit the tolerance of 2⁻⁴⁰.
const MARGIN_BITS: i32 = 41;
/// How far the unit lies below the margin. Half the margin must exceed the error of a float slack.
const UNIT_BITS: i32 = 3;
/// The first scale holds costs this many bits above the guess. More leave fewer for a low mean.
const DOUBT_BITS: i32 = 7;
/// The most bits of a cost in 64 bits, and in 128, where two floats must hold each price.
const BITS: [i32; 2] = [(i64::BITS - SPARE_BITS) as i32 - 1, 96];
/// The pairs from which the mean cost is guessed.
const PROBES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale {
    /// The unit is two to this power.
    pub(super) exponent: i32,
    /// Greater costs count as two to this power, in units.
    bits: i32,
    rounding: Rounding,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rounding {
    Margin,
    /// Every cost is a whole number of units.
    Exact,
    /// Pairs that cost nothing leave no tolerance, so the index may pass over none.
    Strict,
}

impl Scale {
    /// The scale for a mean cost of two to this power, and for costs below two to the `largest`.
    fn new(task: Task<'_>, mean: i32, largest: i32) -> Self {
        let finest = grid::finest(task.sets, task.cost_limit());
        let wanted = finest.max(mean - MARGIN_BITS - UNIT_BITS);
        let bits = BITS[usize::from(largest > wanted + BITS[0])];
        let exponent = wanted.max(largest - bits);
        let rounding = if exponent == finest { Rounding::Exact } else { Rounding::Margin };
        Scale { exponent, bits, rounding }
    }

    /// The finest scale in 64 bits that is likely to hold the optimum's costs. Those are guessed from
    /// a plan that pairs the clouds' loads in the order of their trees.
    pub(super) fn first(task: Task<'_>, clouds: &[Cloud; 2], loads: &Loads) -> Self {
        let [from, to] = [0, 1].map(|side| {
            let (count, others) = (clouds[side].len(), clouds[1 - side].len());
            let most = if loads.masses.is_some() { f64::MAX } else { others as f64 };
            let load = |place| loads.high(side, place).to_f64().min(most) / count as f64;
            let step = (0..count).map(load).sum::<f64>() / PROBES as f64;
            let (mut place, mut passed) = (0, load(0));
            let quantile = |probe: usize| {
                while place + 1 < count && passed < step * (probe as f64 + 0.5) {
                    place += 1;
                    passed += load(place);
                }
                clouds[side].point(place as u32)
            };
            (0..PROBES).map(quantile).gather()
        });
        let costs = from
            .iter()
            .zip(to)
            .map(|(from, to)| task.sets.metric().formula().cost(from, to))
            .gather();
        let guess = Sizes::of(&costs).map_or(i32::MAX, |sizes| sizes.typical + DOUBT_BITS);
        let largest = guess.min(size(task.sets.diameter().min(task.cost_limit())));
        Scale::new(task, largest - BITS[0] + MARGIN_BITS + UNIT_BITS, largest)
    }

    /// The scale that would prove an answer like this.
    pub(super) fn after(self, task: Task<'_>, found: &Outcome) -> Self {
        let costs = found.edges().filter_map(|pair| task.sets.cost(pair.u, pair.v)).gather();
        let amounts = found.amounts().map(Number::to_f64).gather();
        let (largest, most) = (
            costs.iter().copied().fold(0.0, f64::max),
            amounts.iter().copied().fold(0.0, f64::max),
        );
        if largest == 0.0 {
            let exponent = size(task.cost_limit()) - 53;
            return Scale { exponent, bits: BITS[0], rounding: Rounding::Strict };
        }
        let moved: f64 = amounts.iter().map(|amount| amount / most).sum();
        let shares =
            costs.iter().zip(&amounts).map(|(cost, amount)| cost / largest * (amount / most));
        let mean = size(largest) + size(shares.sum::<f64>() / moved) - 2;
        // A limit that was in range stays so.
        let reach = if self.holds(task.cost_limit()) { task.cost_limit() } else { largest };
        Scale::new(task, mean, size(reach) + 1)
    }

    /// The next scale after one on which a limit or a price did not fit.
    pub(super) fn widened(self, task: Task<'_>) -> Self {
        let top = self.exponent + self.bits + 1;
        let reach = if task.limit.is_some() { size(task.cost_limit()).max(top) } else { top };
        Scale::new(task, self.exponent + MARGIN_BITS + UNIT_BITS, reach)
    }

    pub(super) fn is_narrow(self) -> bool {
        self.bits == BITS[0]
    }

    /// Whether a cost is not cut off.
    pub(super) fn holds(self, cost: f64) -> bool {
        times_power_of_two(cost, -self.exponent - self.bits) <= 1.0
    }

    /// No cost has more units, with or without its margin or a limit that it holds.
    pub(super) fn top(self, diameter: f64, shift: i128) -> i128 {
        self.units_below(diameter).max(shift) + self.margin() + 1
    }

    #[inline]
    pub(super) fn units_below(self, cost: f64) -> i128 {
        widen(times_power_of_two(cost, -self.exponent).min(times_power_of_two(1.0, self.bits)))
    }

    /// Up to 2¹²⁰.
    pub(super) fn units_above(self, cost: f64) -> i128 {
        widen(times_power_of_two(cost, -self.exponent).ceil().clamp(1.0, 2_f64.powi(120)))
    }

    pub(super) fn cost(self, units: i128) -> f64 {
        times_power_of_two(units as f64, self.exponent)
    }

    #[inline]
    pub(super) fn margin(self) -> i128 {
        if self.rounding == Rounding::Margin { 1 << UNIT_BITS } else { 0 }
    }

    /// The units by which the index may pass over a pair.
    #[inline]
    pub(super) fn tolerance(self) -> f64 {
        match self.rounding {
            Rounding::Margin => (1 << UNIT_BITS) as f64 / 2.0,
            Rounding::Exact => 0.25,
            // The nodes' least prices are rounded.
            Rounding::Strict => -4.0,
        }
    }
}

/// The least exponent of two above a value, or 0.
fn size(value: f64) -> i32 {
    magnitude(Number::Float(value)).unwrap_or(0)
}
