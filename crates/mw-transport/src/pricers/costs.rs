//! From the user's weights to the engine's costs, a run at a time.

use mw_core::engine::{Grid, times_power_of_two, vectorized};
use mw_graph::{Objective, Weight, Weights, each_weight_type};

use crate::engine::Width;

/// The weights with the grid that they are put on. A cost is the negative of [`Grid::gain`].
#[derive(Clone, Copy)]
pub(crate) struct Costs<'a> {
    pub(crate) weights: Weights<'a>,
    pub(crate) grid: Grid,
    pub(crate) objective: Objective,
    /// Whether an edge that gains nothing counts as forbidden.
    pub(crate) needs_gain: bool,
}

impl Costs<'_> {
    pub(crate) fn top<I: Width>(&self) -> I {
        I::ONE << self.grid.bits()
    }

    pub(super) fn len(&self) -> usize {
        each_weight_type!(self.weights, |weights| weights.len())
    }

    /// The cost of a gain, where `I::MIN` forbids the edge.
    #[inline(always)]
    pub(super) fn of_gain<I: Width>(&self, gain: I) -> I {
        if gain > if self.needs_gain { I::ZERO } else { I::MIN } { -gain } else { I::FAR }
    }

    /// Fills `costs` with those of the weights from `first` on.
    pub(super) fn read<I: Width>(&self, first: usize, costs: &mut [I]) {
        let (range, exponent) = (first..first + costs.len(), self.grid.exponent());
        let (is_whole, is_moderate) =
            (I::BITS == 64 && exponent == 0, I::BITS == 64 && exponent.abs() < 1000);
        match self.weights {
            Weights::I64(weights) if is_whole => self.read_integers(&weights[range], costs),
            Weights::I32(weights) if is_whole => self.read_integers(&weights[range], costs),
            Weights::F64(weights) if is_moderate => self.read_floats(&weights[range], costs),
            Weights::F32(weights) if is_moderate => self.read_floats(&weights[range], costs),
            weights => each_weight_type!(weights, |weights| self.read_any(&weights[range], costs)),
        }
    }

    fn read_any<I: Width, W: Weight>(&self, weights: &[W], costs: &mut [I]) {
        for (cost, &weight) in costs.iter_mut().zip(weights) {
            *cost = self.of_gain(self.grid.gain(weight).unwrap_or(I::MIN));
        }
    }

    fn read_integers<I: Width, W: Copy + Into<i64>>(&self, weights: &[W], costs: &mut [I]) {
        let (top, this) = (self.top::<i64>(), *self);
        let flip = -i64::from(self.objective == Objective::Minimize);
        vectorized(
            #[inline(always)]
            move || {
                for (cost, &weight) in costs.iter_mut().zip(weights) {
                    let gain = (weight.into().max(-top).min(top) ^ flip) - flip;
                    *cost = this.of_gain(I::narrow(gain.into()));
                }
            },
        );
    }

    fn read_floats<I: Width, W: Copy + Into<f64>>(&self, weights: &[W], costs: &mut [I]) {
        let sign = if self.objective == Objective::Maximize { 1.0 } else { -1.0 };
        let (factor, top) =
            (times_power_of_two(1.0, -self.grid.exponent()), self.top::<i64>() as f64);
        let useless = if self.needs_gain { 0.0 } else { f64::NEG_INFINITY };
        vectorized(
            #[inline(always)]
            move || {
                for (cost, &weight) in costs.iter_mut().zip(weights) {
                    let gain = weight.into() * sign;
                    // A positive gain that underflows to 0 must still round up.
                    let (least, units) = (if gain > 0.0 { 1.0 } else { -top }, gain * factor);
                    let units = if units > least { units } else { least };
                    let units = whole(if units < top { units } else { top }.ceil());
                    *cost = if gain > useless { I::narrow((-units).into()) } else { I::FAR };
                }
            },
        );
    }
}

/// A whole float below `2^62` as an integer. Unlike a cast, this needs no branch and no instruction
/// that AVX2 lacks: a sum with a large constant has the digits in its last bits.
#[inline(always)]
fn whole(value: f64) -> i64 {
    const LOW: f64 = (3_u64 << 51) as f64;
    const HIGH: f64 = LOW * (1_u64 << 32) as f64;
    let high = value + HIGH;
    let low = value - (high - HIGH) + LOW;
    let digits = |sum: f64, constant: f64| sum.to_bits().wrapping_sub(constant.to_bits());
    (digits(high, HIGH) << 32).wrapping_add(digits(low, LOW)) as i64
}
