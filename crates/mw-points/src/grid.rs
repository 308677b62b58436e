//! The power of two in which the engine counts costs.
//!
//! All sizes here are exponents of two. Costs are rounded down, so a dual for the rounded costs
//! holds for the true ones. Of the tolerance of 10⁻¹² ≈ 2⁻⁴⁰ of the mean cost, the rounding takes
//! at most 2⁻⁴⁶ and the relaxation of the dual 2⁻⁴¹.

use mw_core::engine::{Gather, Int, magnitude, times_power_of_two, widen};
use mw_graph::{Number, PointSets};

/// The least positive float.
pub(crate) const FINEST: i32 = -1074;
/// How far the unit must lie below the mean cost.
const MEAN_BITS: i32 = 46;
/// How far below a typical cost a violation may be left. Ties, which rounding breaks either way,
/// then count as covered and need no edges.
const IGNORED_BITS: i32 = 42;
/// A mean that is this far above the median is that of a few outliers.
const OUTLIER_BITS: i32 = 8;

/// The greatest power of two that is known to divide every cost, and the limit if that is finite.
pub(crate) fn finest(sets: PointSets<'_>, limit: f64) -> i32 {
    let divides = |&exponent: &i32| {
        limit.is_infinite() || times_power_of_two(limit, -exponent).fract() == 0.0
    };
    (-MEAN_BITS..=0).rev().find(divides).filter(|_| sets.has_whole_costs()).unwrap_or(FINEST)
}

/// The sizes of some costs, not all 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizes {
    /// Rounded up.
    pub(crate) largest: i32,
    pub(crate) total: i32,
    /// Rounded down.
    pub(crate) mean: i32,
    /// The mean, unless outliers make it.
    pub(crate) typical: i32,
}

impl Sizes {
    pub(crate) fn of(costs: &[f64]) -> Option<Self> {
        let size = |value: f64| magnitude(Number::Float(value));
        let largest = size(costs.iter().copied().fold(0.0, f64::max))?;
        let sum: f64 = costs.iter().map(|&cost| times_power_of_two(cost, -largest)).sum();
        let mean = largest + size(sum / costs.len() as f64)? - 1;
        let mut sizes: Vec<i32> = costs.iter().filter_map(|&cost| size(cost)).gather();
        let middle = (sizes.len() - 1) / 2;
        let median = *sizes.select_nth_unstable(middle).1;
        let (total, typical) = (largest + size(sum)?, mean.min(median + OUTLIER_BITS));
        Some(Sizes { largest, total, mean, typical })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    /// The unit.
    pub(crate) exponent: i32,
    /// Whether every cost is a whole number of units.
    is_exact: bool,
    pub(crate) is_strict: bool,
    /// Greater costs count as two to this power, in units.
    pub(crate) bits: u32,
    /// The engine's floor is at least minus two to this power, in half units.
    pub(crate) depth: u32,
}

impl Grid {
    /// A grid for 64 bits. Only a pairing shows whether it was wide enough.
    /// Every cost is a multiple of `finest`.
    pub(crate) fn narrow(typical: i32, finest: i32) -> Self {
        let exponent = finest.max(typical - MEAN_BITS);
        Grid { exponent, is_exact: exponent == finest, is_strict: false, bits: 53, depth: 56 }
    }

    /// A grid for 128 bits, on which a known pairing with this `total` is cheaper than any that
    /// leaves points out or has a cost cut off.
    pub(crate) fn wide(typical: i32, total: i32, finest: i32) -> Self {
        let exponent = finest.max(typical - MEAN_BITS - 4).max(total + 1 - 92);
        Grid { exponent, is_exact: exponent == finest, is_strict: false, bits: 92, depth: 100 }
    }

    /// A grid for 64 bits that holds a limit exactly, for pairs that cost nothing. They leave no
    /// tolerance, so it has no margin.
    pub(crate) fn strict(limit: f64) -> Self {
        let exponent = magnitude(Number::Float(limit)).unwrap_or(0) - 53;
        Grid { exponent, is_exact: false, is_strict: true, bits: 53, depth: 56 }
    }

    /// The least dual, in half units: minus the limit, rounded up, unless that is too deep.
    pub(crate) fn floor(self, limit: f64) -> i128 {
        let deepest = times_power_of_two(1.0, self.depth as i32);
        -widen(times_power_of_two(limit, -self.exponent).ceil().clamp(1.0, deepest))
    }

    /// Whether the floor is that of the limit, so that points may stay free.
    pub(crate) fn reaches(self, limit: f64) -> bool {
        times_power_of_two(limit, -self.exponent - self.depth as i32) <= 1.0
    }

    #[inline]
    pub(crate) fn gain<I: Int>(self, cost: f64) -> I {
        let most = times_power_of_two(1.0, self.bits as i32);
        -I::narrow(widen(times_power_of_two(cost, -self.exponent).min(most)))
    }

    /// Whether no cost of these sizes is cut off.
    pub(crate) fn holds(self, sizes: Sizes) -> bool {
        sizes.largest <= self.exponent + self.bits as i32
    }

    /// Whether a pairing of these sizes can be proven optimal.
    pub(crate) fn proves(self, sizes: Sizes) -> bool {
        self.is_exact || self.exponent <= sizes.mean - MEAN_BITS
    }

    /// The cost below which pairs were solved coarsely, if the typical ones of `sizes` were.
    pub(crate) fn blurs(self, sizes: Sizes) -> Option<f64> {
        let is_coarse = !self.is_exact && self.exponent > sizes.typical - IGNORED_BITS;
        is_coarse.then(|| times_power_of_two(1.0, self.exponent + MEAN_BITS))
    }

    /// The units by which pricing may leave a pair uncovered. Half of it exceeds any error of a
    /// slack. Exact slacks are multiples of a half.
    pub(crate) fn margin(self, sizes: Sizes) -> f64 {
        let bits =
            if self.is_exact { -2 } else { 4.max(sizes.typical - IGNORED_BITS - self.exponent) };
        times_power_of_two(1.0, bits)
    }

    /// The units that each pair's cover gains in the end: twice the margin or more, so that the
    /// checker's bounds can dismiss ties.
    pub(crate) fn relaxation(self, sizes: Sizes) -> i128 {
        match self.is_exact || self.is_strict {
            true => 0,
            false => 2 << (sizes.mean - IGNORED_BITS - self.exponent).max(4),
        }
    }
}
