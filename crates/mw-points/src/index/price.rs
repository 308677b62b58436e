//! Prices with twice the precision of a float.

/// The unevaluated sum `high + low`.
///
/// Prices in far clusters, or beside an outlier, may be 10²⁴ times the differences that matter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Price {
    pub(crate) high: f64,
    pub(crate) low: f64,
}

impl Price {
    /// `units · unit`, exactly if `units` is below 2¹⁰⁵ and `unit` is a power of two.
    #[inline]
    pub(crate) fn of(units: i128, unit: f64) -> Self {
        let high = (units + (1 << 51)) >> 52;
        let low = units - (high << 52);
        let high = high as i64 as f64 * (1_u64 << 52) as f64;
        Price { high: high * unit, low: low as i64 as f64 * unit }
    }

    /// The sum, with all that does not fit `high` in `low`.
    #[inline]
    pub(crate) fn plus(self, value: f64) -> Self {
        let (high, lost) = two_sum(self.high, value);
        let (high, low) = two_sum(high, lost + self.low);
        Price { high, low }
    }

    #[inline]
    pub(crate) fn negated(self) -> Self {
        Price { high: -self.high, low: -self.low }
    }

    /// `cost + self − radius`. Its error is relative to the result and the low parts, however much
    /// cancels.
    #[inline(always)]
    pub(crate) fn slack(self, cost: f64, radius: Price) -> f64 {
        let (high, lost) = two_sum(self.high, -radius.high);
        (cost + high) + (lost + (self.low - radius.low))
    }

    /// `self − other`.
    #[inline(always)]
    pub(crate) fn minus(self, other: Price) -> f64 {
        (self.high - other.high) + (self.low - other.low)
    }
}

/// Knuth's: the rounded sum, and what the rounding lost.
#[inline(always)]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}
