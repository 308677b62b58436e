//! Sums of integers times powers of two, without rounding or overflow.

use std::array;

const DIGIT_BITS: i32 = 32;
const DIGIT_MASK: i128 = (1 << DIGIT_BITS) - 1;
/// The lowest digit counts in units of two to this power: below every dual times every float.
const LOWEST: i32 = -3104;
/// Up to `2^3296`: above any sum of 128-bit duals at the greatest exponent, each times a float.
const DIGITS: usize = 200;

/// A fixed-point number. Digits carry only when it is read, and each has room for `2^33` terms.
#[derive(Clone, Debug)]
pub(crate) struct Dyadic([i128; DIGITS]);

/// Where a number between two floats goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Nearest,
    Up,
}

impl Dyadic {
    pub(crate) const ZERO: Self = Dyadic([0; DIGITS]);

    /// Adds `count · mantissa · 2^exponent`, where `count` is below `2^31`.
    #[inline]
    pub(crate) fn add(&mut self, count: usize, mantissa: i128, exponent: i32) {
        let place = exponent - LOWEST;
        let factor = (count as i64) << (place % DIGIT_BITS);
        let parts = [0, 1, 2].map(|digit| (mantissa >> (digit * DIGIT_BITS)) & DIGIT_MASK);
        let parts = parts.into_iter().chain([mantissa >> (3 * DIGIT_BITS)]);
        for (digit, part) in self.0[(place / DIGIT_BITS) as usize..][..4].iter_mut().zip(parts) {
            *digit += i128::from(part as i64) * i128::from(factor);
        }
    }

    /// As [`Dyadic::add`], for any count.
    #[inline]
    pub(crate) fn add_many(&mut self, mut count: u64, mantissa: i128, mut exponent: i32) {
        const PART_BITS: i32 = 22;
        while count > 0 && mantissa != 0 {
            self.add((count % (1 << PART_BITS)) as usize, mantissa, exponent);
            (count, exponent) = (count >> PART_BITS, exponent + PART_BITS);
        }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Dyadic(array::from_fn(|digit| self.0[digit] + other.0[digit]))
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        Dyadic(array::from_fn(|digit| self.0[digit] - other.0[digit]))
    }

    pub(crate) fn times(&self, factor: i64) -> Self {
        Dyadic(self.carried().0.map(|digit| digit * i128::from(factor)))
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.carried().0[DIGITS - 1] < 0
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.carried().0 == Self::ZERO.0
    }

    /// The same number with every digit in `0..2^32`, but for the top one, which has the sign.
    fn carried(&self) -> Self {
        let mut digits = self.0;
        for digit in 1..DIGITS {
            digits[digit] += digits[digit - 1] >> DIGIT_BITS;
            digits[digit - 1] &= DIGIT_MASK;
        }
        Dyadic(digits)
    }

    /// The whole units of `2^exponent`, rounded down, and whether anything is left over. `None` if
    /// the units do not fit.
    pub(crate) fn split(&self, exponent: i32) -> Option<(i128, bool)> {
        let digits = self.carried().0;
        let place = exponent - LOWEST;
        let (cut, bits) = ((place / DIGIT_BITS) as usize, place % DIGIT_BITS);
        let above = digits[cut + 1..].iter().rev().try_fold(0_i128, |units, &digit| {
            units.checked_mul(1 << DIGIT_BITS)?.checked_add(digit)
        })?;
        let units =
            above.checked_mul(1 << (DIGIT_BITS - bits))?.checked_add(digits[cut] >> bits)?;
        let rest = digits[cut] % (1 << bits) != 0 || digits[..cut].iter().any(|&digit| digit != 0);
        Some((units, rest))
    }

    /// The greatest multiple of `2^exponent` that is not above this.
    pub(crate) fn floor(&self, exponent: i32) -> Self {
        let mut digits = self.carried().0;
        let place = exponent - LOWEST;
        let cut = (place / DIGIT_BITS) as usize;
        digits[..cut].fill(0);
        digits[cut] &= -1 << (place % DIGIT_BITS);
        Dyadic(digits)
    }

    /// The least `e` with `|self| < 2^e`, or `None` for 0.
    pub(crate) fn magnitude(&self) -> Option<i32> {
        let digits = self.times(if self.is_negative() { -1 } else { 1 }).carried().0;
        let top = digits.iter().rposition(|&digit| digit != 0)?;
        Some(LOWEST + top as i32 * DIGIT_BITS + digits[top].ilog2() as i32 + 1)
    }

    /// `self / 2^scale` as a float.
    pub(crate) fn to_f64(&self, scale: i32, rounding: Rounding) -> f64 {
        let Some(magnitude) = self.magnitude() else { return 0.0 };
        let last_place = (magnitude - 53).max(scale - 1074).max(LOWEST + 1);
        let (halves, rest) = self.split(last_place - 1).expect("54 bits fit");
        let (units, half) = (halves >> 1, halves & 1 == 1);
        let up = match rounding {
            Rounding::Nearest => half && (rest || units & 1 == 1),
            Rounding::Up => half || rest,
        };
        let [first, second] = power_of_two((last_place - scale).min(2000));
        let value = (units + i128::from(up)) as f64 * first * second;
        if rounding == Rounding::Up { value.max(f64::MIN) } else { value }
    }
}

/// Two factors whose product is `2^exponent`, for an exponent within ±2044.
pub(crate) fn power_of_two(exponent: i32) -> [f64; 2] {
    [exponent / 2, exponent - exponent / 2].map(|part| f64::from_bits(((1023 + part) as u64) << 52))
}
