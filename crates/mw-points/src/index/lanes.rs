//! Eight numbers at a time, in plain loops that the compiler vectorizes.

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
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

#[inline(always)]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

#[inline(always)]
pub(super) fn least(values: Lanes) -> f64 {
    values.into_iter().fold(f64::INFINITY, lesser)
}

#[inline(always)]
pub(super) fn sum([a, b, c, d, e, f, g, h]: Lanes) -> f64 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}
