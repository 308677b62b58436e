//! How large the floats in a matching are. Sizes are exponents, so that none overflows.

use crate::engine::{magnitude, times_power_of_two};

/// A grid's unit must be this many bits below the mean weight: 40 for the tolerance of `1e-12`,
/// and 2 for the rounding of the mean to a power of two.
const PRECISION: i32 = 42;

/// The same for ordinary weights beside huge ones, on which no proof depends: ten digits.
const ORDINARY_PRECISION: i32 = 36;

/// How far above the largest matched weight an optimum's weights are expected to stay, in bits.
const LIKELY_GROWTH: i32 = 2;

/// Weights that are this many bits apart, with none between them, are of different kinds.
const GAP: i32 = 20;

/// The magnitude of the least positive float. That of the greatest is 1024.
const LEAST_MAGNITUDE: i32 = -1073;

/// The magnitudes of some gains. `None` stands for 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sizes {
    /// `⌈log₂⌉` of the number of gains.
    count: i32,
    largest: Option<i32>,
    /// Of the sum of the absolute values.
    sum: Option<i32>,
    /// How far below their mean a grid's unit must be.
    precision: i32,
}

impl Sizes {
    pub(super) fn of(gains: impl Iterator<Item = f64> + Clone) -> Self {
        let (count, largest) = (gains.clone())
            .fold((0_usize, 0.0), |(count, largest), gain| (count + 1, gain.abs().max(largest)));
        let largest = magnitude(largest.into());
        let sum = largest.and_then(|largest| {
            let sum: f64 = gains.map(|gain| times_power_of_two(gain.abs(), -largest)).sum();
            Some(magnitude(sum.into())? + largest)
        });
        Sizes {
            count: count.next_power_of_two().ilog2() as i32,
            largest,
            sum,
            precision: PRECISION,
        }
    }

    /// The same sizes, beside huge ones.
    pub(super) fn ordinary(self) -> Self {
        Sizes { precision: ORDINARY_PRECISION, ..self }
    }

    pub(super) fn largest(self) -> Option<i32> {
        self.largest
    }

    /// Whether rounding each gain to a multiple of `2^exponent` stays within the tolerance.
    pub(super) fn is_resolved_by(self, exponent: i32) -> bool {
        self.sum.is_some_and(|sum| exponent <= sum - self.count - self.precision)
    }

    /// A magnitude that a slightly better matching is unlikely to exceed.
    pub(super) fn likely_top(self) -> Option<i32> {
        self.largest.map(|largest| largest + LIKELY_GROWTH)
    }

    /// A magnitude of loss that as many gains, each below `2^positive`, cannot make up for when
    /// set against these.
    pub(super) fn safe_top(self, positive: Option<i32>) -> Option<i32> {
        self.sum.max(positive.map(|positive| positive + self.count)).map(|larger| larger + 2)
    }
}

/// The magnitudes just below and above the highest wide gap between those of some floats.
pub(super) fn highest_gap(magnitudes: impl Iterator<Item = i32>) -> Option<(i32, i32)> {
    let mut seen = [0_u64; 33];
    for place in magnitudes.map(|magnitude| (magnitude - LEAST_MAGNITUDE) as usize) {
        seen[place / 64] |= 1 << (place % 64);
    }
    let mut above = None;
    for (word, mut bits) in seen.into_iter().enumerate().rev() {
        while let Some(bit) = bits.checked_ilog2() {
            bits ^= 1 << bit;
            let below = LEAST_MAGNITUDE + 64 * word as i32 + bit as i32;
            if let Some(above) = above.replace(below).filter(|above| above - below >= GAP) {
                return Some((below, above));
            }
        }
    }
    None
}

/// Whether the exact sum of some finite floats is below 0.
pub(super) fn is_negative_sum(terms: impl Iterator<Item = f64>) -> bool {
    // One bin for each 32 exponents, with room for 2^42 terms.
    let mut bins = [0_i128; 64];
    for term in terms {
        let bits = term.abs().to_bits();
        let place = (bits >> 52).saturating_sub(1);
        let units = i128::from(bits - (place << 52)) << (place % 32);
        bins[place as usize / 32] += if term < 0.0 { -units } else { units };
    }
    bins.into_iter().fold(0, |carry, bin| (carry >> 32) + bin) < 0
}
