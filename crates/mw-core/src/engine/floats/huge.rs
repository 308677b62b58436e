//! Matchings that are forced to use a huge weight, such as `1e18` for "forbidden".
//!
//! Beside that weight, any choice among costs such as 0.3 is optimal within the tolerance, but the
//! user cares about just that choice. The cure is one more pass, on a grid that clamps the huge
//! weights to a value that still outweighs all ordinary ones together. That pass's dual proves
//! little or nothing, but the earlier dual also bounds the better matching.

use super::sizes::{Sizes, highest_gap};
use crate::engine::{magnitude, times_power_of_two};

/// The least [`magnitude`] of a weight that may stand for "forbidden": that of a million. Below it
/// a gap in the weights is put down to noise near 0, which is not worth another pass.
pub const HUGE: i32 = 20;

/// The matched weights below a gap that has huge weights above it.
pub(super) struct Ordinary {
    /// A magnitude within the gap.
    cut: i32,
    pub(super) sizes: Sizes,
}

impl Ordinary {
    /// The ordinary ones among `gains`, if a grid with the unit `2^resolution` blurs them.
    /// `positive` is the magnitude of a gain that the grid had to hold, matched or not.
    pub(super) fn blurred(
        gains: impl Iterator<Item = f64> + Clone,
        positive: Option<i32>,
        resolution: i32,
    ) -> Option<Self> {
        let magnitudes = gains.clone().filter_map(|gain| magnitude(gain.into()));
        let (below, above) = highest_gap(magnitudes.chain(positive))?;
        let cut = below.midpoint(above);
        let sizes = Sizes::of(gains.filter(|&gain| magnitude(gain.into()) <= Some(cut))).ordinary();
        (above >= HUGE && !sizes.is_resolved_by(resolution)).then_some(Ordinary { cut, sizes })
    }

    /// A magnitude that outweighs whatever a choice among ordinary weights can gain. `all` are the
    /// gains of all edges, of which none reaches `2^positive`.
    pub(super) fn top(&self, all: impl Iterator<Item = f64>, positive: Option<i32>) -> i32 {
        let is_ordinary = |top: Option<i32>| top <= Some(self.cut);
        let greatest = if is_ordinary(positive) {
            positive
        } else {
            let ordinary = all.filter(|&gain| gain > 0.0 && is_ordinary(magnitude(gain.into())));
            magnitude(ordinary.fold(0.0, f64::max).into())
        };
        self.sizes.safe_top(greatest).unwrap_or(self.cut)
    }
}

/// Whether a grid with the unit `2^resolution` rounds none of `gains`.
pub(super) fn lie_on_grid(mut gains: impl Iterator<Item = f64>, resolution: i32) -> bool {
    gains.all(|gain| {
        let units = times_power_of_two(gain, -resolution).abs();
        gain == 0.0 || units >= 1.0 && is_whole(units)
    })
}

/// Whether `value` has no fraction. An infinity has none.
pub(super) fn is_whole(value: f64) -> bool {
    value.abs() >= 1.0 / f64::EPSILON || value as i64 as f64 == value
}
