//! Eight points or boxes at a time, in plain loops that the compiler vectorizes.
//!
//! Each lane does what [`Metric::cost`] does, in the same order, and so gets the same bits.

use mw_graph::Metric;

pub(super) const LANES: usize = 8;

pub(super) type Lanes = [f64; LANES];

#[inline(always)]
pub(super) fn lanes(each: impl Fn(usize) -> f64) -> Lanes {
    let mut all = [0.0; LANES];
    for (lane, value) in all.iter_mut().enumerate() {
        *value = each(lane);
    }
    all
}

/// `b` if it is greater, so never if it is NaN.
#[inline(always)]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

#[inline(always)]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

#[inline(always)]
pub(super) fn least(values: Lanes) -> f64 {
    values.into_iter().fold(f64::INFINITY, lesser)
}

/// A bit for each lane whose value is below `limit`.
#[inline(always)]
pub(super) fn below(values: &Lanes, limit: f64) -> u32 {
    let mut mask = 0;
    for (lane, &value) in values.iter().enumerate() {
        mask |= u32::from(value < limit) << lane;
    }
    mask
}

/// The metric without its rounding, of the vectors whose coordinates are `differences(axis)`.
#[inline(always)]
pub(super) fn norms(
    metric: Metric,
    dimension: usize,
    differences: impl Fn(usize) -> Lanes,
) -> Lanes {
    let mut sums = [0.0; LANES];
    match metric {
        Metric::Cityblock => {
            for axis in 0..dimension {
                let each = differences(axis);
                sums = lanes(|lane| sums[lane] + each[lane].abs());
            }
        }
        Metric::Chebyshev => {
            for axis in 0..dimension {
                let each = differences(axis);
                sums = lanes(|lane| greater(sums[lane], each[lane].abs()));
            }
        }
        _ => {
            for axis in 0..dimension {
                let each = differences(axis);
                sums = lanes(|lane| sums[lane] + each[lane] * each[lane]);
            }
            if metric != Metric::SquaredEuclidean {
                sums = lanes(|lane| sums[lane].sqrt());
            }
        }
    }
    sums
}

/// The costs that go with these [`norms`].
#[inline(always)]
pub(super) fn rounded(metric: Metric, norms: Lanes) -> Lanes {
    match metric {
        Metric::RoundedEuclidean => lanes(|lane| (norms[lane] + 0.5).floor()),
        Metric::CeiledEuclidean => lanes(|lane| norms[lane].ceil()),
        _ => norms,
    }
}
