//! Kinds of weights. Each function picks a distribution, then draws `count` weights from it.

use mw_graph::{MAX_WEIGHT_BITS, Objective};

use crate::Rng;

fn draw<W>(count: usize, weight: impl FnMut() -> W) -> Vec<W> {
    std::iter::repeat_with(weight).take(count).collect()
}

/// Integers of either sign, or 0, up to a million in magnitude and often tied.
pub fn small_integers(rng: &mut Rng, count: usize) -> Vec<i64> {
    let (least, greatest) = rng.pick(&[
        (1, 1),
        (0, 2),
        (1, 4),
        (-3, 3),
        (-5, 20),
        (-20, 5),
        (90, 100),
        (1, 1000),
        (-1_000_000, 1_000_000),
    ]);
    draw(count, || rng.range(least..=greatest))
}

/// Positive integers: tied, nearly equal, uniform, or spread over 40 bits.
pub fn positive_integers(rng: &mut Rng, count: usize) -> Vec<i64> {
    if rng.chance(0.2) {
        return draw(count, || (40.0 * rng.unit()).exp2() as i64);
    }
    let (least, greatest) = rng.pick(&[(1, 1), (1, 3), (1, 8), (90, 100), (1, 100), (1, 1 << 20)]);
    draw(count, || rng.range(least..=greatest))
}

/// Integers at the ends of the 64-bit range, or around one power of two, beside small ones.
pub fn extreme_integers(rng: &mut Rng, count: usize) -> Vec<i64> {
    let shift = if rng.chance(0.5) { 0 } else { rng.below(48) };
    let (least, greatest) = (i64::MIN >> shift, i64::MAX >> shift);
    let kinds: &[u8] = rng.pick(&[&[0][..], &[1], &[3], &[0, 1], &[0, 2], &[1, 2], &[0, 1, 2, 3]]);
    draw(count, || match rng.pick(kinds) {
        0 => greatest - rng.range(0..=3),
        1 => least + rng.range(0..=3),
        2 => rng.range(-3..=3),
        _ => rng.range(least..=greatest),
    })
}

/// Unsigned integers up to `u64::MAX`.
pub fn extreme_unsigned(rng: &mut Rng, count: usize) -> Vec<u64> {
    extreme_integers(rng, count).into_iter().map(i64::cast_unsigned).collect()
}

/// Integers of 64 to 96 bits, whose high and low parts both decide, beside small ones.
pub fn wide_integers(rng: &mut Rng, count: usize) -> Vec<i128> {
    let bits = rng.pick(&[64, 65, 80, 95, MAX_WEIGHT_BITS, MAX_WEIGHT_BITS]);
    let greatest = (1_i128 << bits) - 1;
    let kinds: &[u8] = rng.pick(&[&[0][..], &[1], &[3], &[4], &[0, 2], &[1, 2], &[0, 1, 2, 3, 4]]);
    draw(count, || match rng.pick(kinds) {
        0 => greatest - i128::from(rng.range(0..=3)),
        1 => i128::from(rng.range(0..=3)) - greatest,
        2 => rng.range(-3..=3).into(),
        3 => (i128::from(rng.range(0..=3)) << (bits - 2)) + i128::from(rng.range(0..=9)),
        _ => ((i128::from(rng.bits()) << 64) | i128::from(rng.bits())) % greatest,
    })
}

/// Everyday floats: uniform, of either sign, or tied decimals that binary cannot hold.
pub fn floats(rng: &mut Rng, count: usize) -> Vec<f64> {
    let (kind, scale) = (rng.below(4), rng.pick(&[1.0, 1.0, 1e-7, 1e9]));
    draw(count, || match kind {
        0 => scale * rng.unit(),
        1 => scale * (rng.unit() - 0.5),
        2 => scale * rng.range(0..=9) as f64 / 10.0,
        _ => scale * rng.range(-3..=3) as f64,
    })
}

/// Finite floats of very different sizes: everyday ones beside a "forbidden" value of one sign,
/// subnormals, or any exponent at all.
pub fn extreme_floats(rng: &mut Rng, count: usize) -> Vec<f64> {
    let mut weights = floats(rng, count);
    let huge = rng.pick(&[1e9, 1e18, 1e100, f64::MAX]) * rng.pick(&[1.0, -1.0]);
    let (kind, share) = (rng.below(6), rng.pick(&[0.2, 0.5, 0.8, 1.0]));
    for weight in &mut weights {
        if rng.chance(share) {
            *weight = match kind {
                0..=2 => huge,
                3 => f64::from_bits(rng.below(50) as u64).copysign(*weight),
                4 => huge * rng.unit() * rng.pick(&[1.0, -1.0]),
                _ => f64::from_bits(rng.bits() % f64::INFINITY.to_bits()).copysign(*weight),
            };
        }
    }
    weights
}

/// The weights of `kind`, with some replaced by the infinity that means "no edge".
pub fn with_forbidden(
    objective: Objective,
    kind: impl Fn(&mut Rng, usize) -> Vec<f64>,
) -> impl Fn(&mut Rng, usize) -> Vec<f64> {
    let forbidden = if objective == Objective::Maximize { -f64::INFINITY } else { f64::INFINITY };
    move |rng, count| {
        let share = rng.pick(&[0.0, 0.1, 0.3, 0.7]);
        let weights = kind(rng, count).into_iter();
        weights.map(|weight| if rng.chance(share) { forbidden } else { weight }).collect()
    }
}
