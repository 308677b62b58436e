//! The numbers of one scale.

use mw_core::engine::Int;

use crate::arcs::Extent;
use crate::search::Rule;

/// Scale `i` of a run with `N = 2^bits` and `ε′ = 2^−precision`, in units of the gains.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub(crate) index: u32,
    pub(crate) bits: u32,
    /// `γ`.
    pub(crate) precision: u32,
    /// `L`.
    pub(crate) last_index: u32,
}

impl Scale {
    /// The first scale for gains of this extent.
    ///
    /// Theorem 1 ends at `δ_L = ε′` because no weight is below 1. Here the lightest gain stands for
    /// that 1, and gains that are no multiples of `δ_L` take one more scale to make up for their
    /// truncation. No run goes below `δ_L/2 = 1`.
    pub(crate) fn first<I: Int>(extent: Extent<I>, precision: u32) -> Self {
        let bits = (extent.heaviest.max(I::ONE) - I::ONE).bit_length().max(precision + 1);
        let span = (bits + 1).saturating_sub(extent.lightest.bit_length());
        let is_truncated = extent.set_bits.wide().trailing_zeros() + precision + span < bits;
        let last_index = (span + u32::from(is_truncated)).min(bits - precision - 1);
        Scale { index: 0, bits, precision, last_index }
    }

    pub(crate) fn next(self) -> Option<Self> {
        (self.index < self.last_index).then_some(Scale { index: self.index + 1, ..self })
    }

    /// Whether the gains' units allow no finer scale.
    pub(crate) fn is_finest(self) -> bool {
        self.step_bits() == 0
    }

    fn step_bits(self) -> u32 {
        self.bits - self.precision - 1 - self.index
    }

    /// `δ_i`.
    pub(crate) fn granularity<I: Int>(self) -> I {
        I::from(2) << self.step_bits()
    }

    /// `N / 2^(i + halvings)`.
    fn top_over<I: Int>(self, halvings: u32) -> I {
        I::ONE << (self.bits - self.index - halvings)
    }

    /// The dual of the free vertices when the scale begins.
    pub(crate) fn first_free_dual<I: Int>(self) -> I {
        let half_step = I::ONE << self.step_bits();
        if self.index == 0 { self.top_over::<I>(1) - half_step } else { self.top_over(1) }
    }

    /// The dual of the free vertices when the scale ends.
    pub(crate) fn last_free_dual<I: Int>(self) -> I {
        self.next().map_or(I::ZERO, |_| self.top_over::<I>(2) - (I::ONE << self.step_bits()))
    }

    /// `μ_i`: no lighter edge is eligible in this scale.
    pub(crate) fn least_gain<I: Int>(self) -> I {
        self.next().map_or(I::ZERO, |_| self.top_over::<I>(1) + self.granularity())
    }

    /// No edge of at most this gain is eligible before the scale with the returned index.
    pub(crate) fn index_for<I: Int>(self, gain: I) -> u32 {
        self.bits.saturating_sub(gain.bit_length()).min(self.last_index)
    }

    /// The scale `count` before this one.
    fn earlier(self, count: u32) -> Option<Self> {
        Some(Scale { index: self.index.checked_sub(count)?, ..self })
    }

    /// The eligibility of section 3.2 for this scale, if it begins at the time `clock`.
    ///
    /// An edge of scale `j` is committed if it is matched after scale `j + γ`, and is ignored after
    /// scale `j + γ + 3`. That is one later than the paper has it, so that the limit is a power of
    /// two, where classes of sorted arcs end.
    pub(crate) fn rule<I: Int>(self, clock: I) -> Rule<I> {
        let floor = clock + self.first_free_dual();
        Rule {
            step_bits: self.step_bits(),
            mask: -self.granularity::<I>(),
            allowance: self.granularity(),
            committed: self.earlier(self.precision + 1).map_or(I::MAX, Scale::least_gain),
            expired: self.earlier(self.precision + 3).map_or(I::MAX, |scale| scale.top_over(0)),
            floor,
            end: floor - self.last_free_dual(),
        }
    }
}
