//! Costs for all points of a leaf at once, in loops that the compiler vectorizes.

use std::array;

use mw_graph::{Formula, Metric};

/// The points in a leaf. More make the tree smaller, and its bounds looser.
pub(super) const LANES: usize = 16;

/// One number for each point of a leaf.
pub(super) type Lanes = [f64; LANES];

/// A metric without its rounding to whole numbers. Each is a convex function of the difference
/// between embedded points.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Convex {
    Euclidean,
    Squared,
    Cityblock,
    Chebyshev,
    HalfSquared,
    /// The arc over a chord, less what outweighs its rounding. So no longer chord has a lower cost.
    Arc,
}

impl Convex {
    /// The convex form of `metric`, and the most by which a cost lies below it.
    pub(super) fn of(metric: Metric) -> (Self, f64) {
        match metric.formula() {
            Formula::Euclidean | Formula::Ceiled => (Convex::Euclidean, 0.0),
            Formula::Rounded => (Convex::Euclidean, 0.5),
            Formula::Squared => (Convex::Squared, 0.0),
            Formula::Cityblock => (Convex::Cityblock, 0.0),
            Formula::Chebyshev => (Convex::Chebyshev, 0.0),
            Formula::HalfSquared => (Convex::HalfSquared, 0.0),
            Formula::Arc => (Convex::Arc, 0.0),
        }
    }

    /// For each lane, the cost of its differences along the axes, with the bits that
    /// [`Metric::cost`] has before it rounds to a whole number. An arc is a little less.
    #[inline(always)]
    pub(super) fn costs<const N: usize>(self, axes: impl Iterator<Item = [f64; N]>) -> [f64; N] {
        let squares = |sum, each| sum + each * each;
        match self {
            Convex::Euclidean => {
                let sums = fold(axes, squares);
                array::from_fn(|lane| sums[lane].sqrt())
            }
            Convex::Squared => fold(axes, squares),
            Convex::HalfSquared => fold(axes, squares).map(|sum| 0.5 * sum),
            Convex::Arc => {
                fold(axes, squares).map(|sum| Formula::arc(sum.sqrt()) * (1.0 - 8.0 * f64::EPSILON))
            }
            Convex::Cityblock => fold(axes, |sum, each| sum + each.abs()),
            Convex::Chebyshev => fold(axes, |most, each| greater(most, each.abs())),
        }
    }

    /// The cost of one difference.
    #[inline]
    pub(super) fn cost(self, axes: impl Iterator<Item = f64>) -> f64 {
        self.costs(axes.map(|each| [each]))[0]
    }
}

#[inline(always)]
pub(super) fn fold<const N: usize>(
    axes: impl Iterator<Item = [f64; N]>,
    step: impl Fn(f64, f64) -> f64,
) -> [f64; N] {
    let mut totals = [0.0; N];
    for axis in axes {
        for lane in 0..N {
            totals[lane] = step(totals[lane], axis[lane]);
        }
    }
    totals
}

/// The least of the sums `a + b`, none of which may be NaN.
#[inline(always)]
pub(super) fn least_sum(a: &Lanes, b: &Lanes) -> f64 {
    let sum = |lane: usize| a[lane] + b[lane];
    let mut least = [sum(0), sum(1), sum(2), sum(3)];
    for lane in 4..LANES {
        least[lane % 4] = lesser(least[lane % 4], sum(lane));
    }
    lesser(lesser(least[0], least[2]), lesser(least[1], least[3]))
}

/// Unlike `f64::min` this is one instruction. It is for numbers that are not NaN.
#[inline(always)]
pub(super) fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

/// The counterpart of [`lesser`].
#[inline(always)]
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
