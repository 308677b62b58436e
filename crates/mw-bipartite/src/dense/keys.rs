//! A *key* is an integer that orders entries as their gains do, before any grid is chosen.
//!
//! An integer's key is its gain. A float's key is the bits of its gain, put in order.

use mw_core::engine::Int;
use mw_graph::{Number, Weight};

use super::vectorized_on;

/// The 64-bit keys of integers saturate here, so that two can be subtracted.
pub(super) const FAR: i64 = (1 << 62) - 1;

/// The key of `weight`, or of its negative. NaN gets that of the greatest infinity.
#[inline(always)]
pub(super) fn key<I: Int, W: Weight>(weight: W, negate: bool) -> I {
    match weight.to_number() {
        Number::Integer(value) if I::BITS > 64 => {
            I::narrow(if negate { value.saturating_neg() } else { value })
        }
        Number::Integer(value) => {
            let value = value.min(FAR.into());
            let value = if size_of::<W>() > 8 { value.max((-FAR).into()) } else { value };
            let (value, sign) = ((value as i64).max(-FAR), -i64::from(negate));
            I::narrow(((value ^ sign) - sign).into())
        }
        Number::Float(value) => {
            // Adding 0 leaves no −0.
            let gain = f64::from_bits(value.to_bits() ^ u64::from(negate) << 63) + 0.0;
            I::narrow(float_key(if gain < f64::INFINITY { gain } else { f64::INFINITY }).into())
        }
    }
}

#[inline(always)]
pub(super) fn float_key(gain: f64) -> i64 {
    flip(gain.to_bits() as i64)
}

/// The gain of a float with this key.
#[inline(always)]
pub(super) fn float_gain<I: Int>(key: I) -> f64 {
    f64::from_bits(flip(key.wide() as i64) as u64)
}

/// Reverses the order of the negative numbers.
#[inline(always)]
fn flip(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

/// The keys of one line.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent<I> {
    pub(super) best: I,
    /// Of the allowed entries. It is above the best if there are none.
    pub(super) worst: I,
    pub(super) forbids: bool,
}

impl<I: Int> Extent<I> {
    /// Finds the extent of `keys`, of which those up to `cut` are forbidden.
    #[inline(always)]
    pub(super) fn new(keys: &[I], [least, best]: [I; 2], cut: I) -> Self {
        let forbids = least <= cut;
        let worst = if forbids { least_above(keys, cut) } else { least };
        Extent { best, worst, forbids }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.worst > self.best
    }

    pub(super) fn is_constant(&self) -> bool {
        self.best == self.worst && !self.forbids
    }
}

#[inline(never)]
fn least_above<I: Int>(keys: &[I], cut: I) -> I {
    !vectorized_on::<I, _>(
        #[inline(always)]
        || greatest(keys, |key| if key > cut { !key } else { I::MIN }),
    )
}

/// The greatest of `map(key)`, by SIMD. The compiler reduces a maximum well and a minimum not, so a
/// minimum is taken as the maximum of the complements.
#[inline(always)]
pub(super) fn greatest<I: Int>(keys: &[I], map: impl Fn(I) -> I) -> I {
    const LANES: usize = 8;
    let Some(last) = keys.last_chunk::<LANES>().filter(|_| const { I::BITS <= 64 }) else {
        return keys.iter().fold(I::MIN, |all, &key| all.max(map(key)));
    };
    let mut lanes = *last;
    for lane in &mut lanes {
        *lane = map(*lane);
    }
    for chunk in keys.as_chunks::<LANES>().0 {
        for lane in 0..LANES {
            lanes[lane] = lanes[lane].max(map(chunk[lane]));
        }
        // Without this, the compiler vectorizes across chunks, with gathers.
        std::hint::black_box(());
    }
    let mut greatest = I::MIN;
    for lane in lanes {
        greatest = greatest.max(lane);
    }
    greatest
}

#[inline(always)]
pub(super) fn least<I: Int>(keys: &[I]) -> I {
    !greatest(keys, |key| !key)
}
