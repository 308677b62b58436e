//! The pairs themselves.

use mw_graph::{Number, Objective, Pair};

use crate::Violation;
use crate::dyadic::Dyadic;
use crate::gain::Gain;
use crate::source::{Source, Usable};

/// The number `count · 2^exponent`: what a pair carries, or a vertex may.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Amount {
    count: u64,
    exponent: i32,
}

impl Amount {
    pub(crate) const ONE: Self = Amount { count: 1, exponent: 0 };

    /// `None` unless the number is finite, not negative, and of 64 bits at most.
    pub(crate) fn of(number: Number) -> Option<Self> {
        let Gain { mantissa, exponent } = Gain::of(number, Objective::Maximize)?;
        Some(Amount { count: mantissa.try_into().ok()?, exponent })
    }

    /// Adds this amount times `each` to `sum`.
    #[inline]
    pub(crate) fn add_to(self, sum: &mut Dyadic, each: Gain) {
        sum.add_many(self.count, each.mantissa, each.exponent + self.exponent);
    }
}

/// The totals of some valid pairs.
pub(crate) struct Primal {
    usable: Usable,
    pub(crate) gain: Dyadic,
    /// The sum of the weights' magnitudes.
    pub(crate) magnitude: Dyadic,
    /// What the pairs would gain if each weighed the limit.
    pub(crate) at_limit: Dyadic,
    pub(crate) has_float_amounts: bool,
}

impl Primal {
    pub(crate) fn new(usable: Usable) -> Self {
        let [gain, magnitude, at_limit] = [Dyadic::ZERO; 3];
        Primal { usable, gain, magnitude, at_limit, has_float_amounts: false }
    }

    /// Counts a pair, if it is an edge that may be used. One that does not beat the limit merely
    /// lowers the total, unless it `must_beat` it, since it would help to meet some other demand.
    #[inline]
    pub(crate) fn add(
        &mut self,
        source: &dyn Source,
        pair: Pair,
        amount: Amount,
        must_beat: bool,
    ) -> Result<(), Violation> {
        let gain = source.gain_of(pair, self.usable.objective)?;
        if must_beat && !self.usable.admits(gain) {
            return Err(Violation::BeyondLimit { u: pair.u, v: pair.v });
        }
        amount.add_to(&mut self.gain, gain);
        amount
            .add_to(&mut self.magnitude, Gain { mantissa: gain.mantissa.saturating_abs(), ..gain });
        self.usable.limit.inspect(|&limit| amount.add_to(&mut self.at_limit, limit));
        Ok(())
    }
}
