//! Eight points or boxes at a time, for the loops of a search.
//!
//! Each lane does what [`Formula::cost`] does, in the same order, and so gets the same bits.

use std::ops::{Add, Div, Mul, Sub};

use mw_core::engine::Floats;
use mw_graph::Formula;

use super::Price;
use super::lanes::{LANES, Lanes};

/// The arc's slope has no bound at the antipode, so longer chords take the tangent at this one.
pub(super) const STEEP_CHORD: f64 = 1.9;
/// Up to this chord, four terms of a series are as good as the arcsine, and quicker.
const SHORT_CHORD: f64 = 0.2;

/// Lanes, and the instructions for them.
#[derive(Clone, Copy)]
pub(super) struct Vector<S>(pub(super) S, pub(super) Lanes);

macro_rules! operators {
    ($($operator:ident $name:ident $instruction:ident,)*) => {$(
        impl<S: Floats> $operator for Vector<S> {
            type Output = Self;

            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                Vector(self.0, self.0.$instruction(self.1, other.1))
            }
        }

        impl<S: Floats> $operator<f64> for Vector<S> {
            type Output = Self;

            #[inline(always)]
            fn $name(self, other: f64) -> Self {
                self.$name(self.all(other))
            }
        }
    )*};
}

operators!(Add add plus, Sub sub minus, Mul mul times, Div div over,);

impl<S: Floats> Vector<S> {
    /// Another vector, with `value` in every lane.
    #[inline(always)]
    pub(super) fn all(self, value: f64) -> Self {
        Vector(self.0, [value; LANES])
    }

    /// `other` where it is greater, so never where it is NaN.
    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Vector(self.0, self.0.greater(self.1, other.1))
    }

    #[inline(always)]
    pub(super) fn abs(self) -> Self {
        Vector(self.0, self.0.abs(self.1))
    }

    #[inline(always)]
    pub(super) fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        Vector(self.0, self.0.if_below(self.1, limit.1, then.1, otherwise.1))
    }

    /// A bit for each lane that is below `limit`.
    #[inline(always)]
    pub(super) fn below(self, limit: f64) -> u32 {
        self.0.below(self.1, [limit; LANES])
    }

    /// [`Price::slack`] of these costs.
    #[inline(always)]
    pub(super) fn slack(self, [high, low]: [&Lanes; 2], radius: Price) -> Self {
        let (high, low) = (Vector(self.0, *high), Vector(self.0, *low));
        let sum = high - radius.high;
        let part = sum - high;
        let lost = (high - (sum - part)) - (part + radius.high);
        (self + sum) + (lost + (low - radius.low))
    }

    /// The [`norms`] that go with these sums over the axes.
    #[inline(always)]
    pub(super) fn of_totals(self, formula: Formula) -> Self {
        match formula {
            Formula::Squared | Formula::HalfSquared | Formula::Cityblock | Formula::Chebyshev => {
                self
            }
            Formula::Euclidean | Formula::Rounded | Formula::Ceiled | Formula::Arc => {
                Vector(self.0, self.0.sqrt(self.1))
            }
        }
    }

    /// The costs that go with these [`norms`]. For an arc it is a little less.
    #[inline(always)]
    pub(super) fn costs(self, formula: Formula) -> Self {
        match formula {
            Formula::Euclidean | Formula::Squared | Formula::Cityblock | Formula::Chebyshev => self,
            Formula::Rounded => Vector(self.0, self.0.floor((self + 0.5).1)),
            Formula::Ceiled => Vector(self.0, self.0.floor((self * -1.0).1)).abs(),
            Formula::HalfSquared => self * 0.5,
            Formula::Arc => {
                // The start of the arcsine's series, all of whose terms are positive.
                let square = self * self;
                let series = (square * (5.0 / 7168.0) + 3.0 / 640.0) * square + 1.0 / 24.0;
                let near =
                    self * (series * square + 1.0) * (Formula::arc_slope(0.0) * (1.0 - 1e-14));
                if self.1[0] < SHORT_CHORD {
                    return near;
                }
                // The lanes' chords are alike, so one tangent is close to all their arcs.
                let chord = self.1[0].min(STEEP_CHORD);
                near.max((self - (chord + 1e-14)) * Formula::arc_slope(chord) + Formula::arc(chord))
            }
        }
    }
}

/// The lengths of the `N` vectors whose coordinates are `differences(axis)`, or their squares if the
/// formula takes no root.
#[inline(always)]
pub(super) fn norms<S: Floats, const N: usize>(
    simd: S,
    (formula, dimension): (Formula, usize),
    differences: impl Fn(usize) -> [Vector<S>; N],
) -> [Vector<S>; N] {
    let mut sums = [Vector(simd, [0.0; LANES]); N];
    macro_rules! fold {
        (|$sum:ident, $each:ident| $next:expr) => {
            for axis in 0..dimension {
                let all = differences(axis);
                for at in 0..N {
                    let ($sum, $each) = (sums[at], all[at]);
                    sums[at] = $next;
                }
            }
        };
    }
    match formula {
        Formula::Cityblock => fold!(|sum, each| sum + each.abs()),
        Formula::Chebyshev => fold!(|sum, each| sum.max(each.abs())),
        Formula::Euclidean
        | Formula::Squared
        | Formula::Rounded
        | Formula::Ceiled
        | Formula::HalfSquared
        | Formula::Arc => fold!(|sum, each| sum + each * each),
    }
    for sum in &mut sums {
        *sum = sum.of_totals(formula);
    }
    sums
}
