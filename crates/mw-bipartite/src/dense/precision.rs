//! The choice of a grid.
//!
//! The first grid comes from the extents of the rows. If all rows must be matched, each row's best
//! gain is taken off the row (row reduction), so a constant added to a row costs no precision. Gains
//! below the grid are raised to its edge, which keeps the dual feasible.

use mw_core::engine::{GainRange, Grid, HUGE, Int, magnitude, times_power_of_two};
use mw_graph::{Number, Objective};

use super::job::Job;
use super::keys::{Extent, FAR, float_gain};

/// The most bits of a gain made from floats: differences of that size are exact in an `f64`.
const FLOAT_BITS: u32 = 52;

/// The first grid's unit is this many bits below the mean of the rows' best weights, which is
/// enough for the tolerance of `1e-12`.
const PRECISION: i32 = 40;

/// The bits of an integer type that the gains leave unused.
const ABOVE_GAINS: u32 = 6;

/// Floats that are this many units in the last place apart differ by rounding noise.
const NOISE: f64 = 4.0;

/// From here on every `f64` is whole, so adding this rounds a smaller one.
const WHOLE: f64 = 1.0 / f64::EPSILON;

/// What an engine computes in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Width {
    pub(super) bits: u32,
    /// The low bits of a gain that the engine needs empty, if it cannot use fractions.
    pub(super) tag_bits: Option<u32>,
}

impl Width {
    /// The bits that the engine keeps for itself: its tags, or room for an auction's prices to drift.
    fn kept_bits(self) -> u32 {
        self.tag_bits.unwrap_or(1)
    }

    /// The most bits of a grid.
    pub(super) fn room(self, holds_floats: bool) -> u32 {
        let room = self.bits - ABOVE_GAINS - self.kept_bits();
        if holds_floats && self.bits <= 64 { room.min(FLOAT_BITS) } else { room }
    }
}

/// A grid, as an attempt asks for it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precision {
    pub(super) exponent: i32,
    pub(super) bits: u32,
    /// Whether each row's best gain is taken off.
    pub(super) reduces: bool,
    /// Whether the attempt is void if it matches an entry that was raised.
    pub(super) is_guess: bool,
    /// The slack, in units, that a matched entry may keep.
    pub(super) noise: i64,
    /// Whether the unit is fine enough for the ordinary weights, whatever huge ones are matched.
    pub(super) is_sharp: bool,
    /// Of the allowed entries, if they are floats.
    pub(super) range: Option<GainRange>,
}

impl Precision {
    /// A grid that the refinement asks for.
    pub(super) fn exactly(grid: &Grid, job: &Job) -> Self {
        let (exponent, bits) = (grid.exponent().max(job.least_exponent(None)), grid.bits());
        Precision {
            exponent,
            bits,
            reduces: false,
            is_guess: false,
            noise: 0,
            is_sharp: false,
            range: None,
        }
    }

    /// The first grid, unless a row's best entry is NaN, infinite or more than a 64-bit key holds.
    pub(super) fn guess<I: Int>(
        extents: &[Extent<I>],
        job: &Job,
        width: Width,
        reduces: bool,
    ) -> Option<Self> {
        let extents = extents.iter().filter(|extent| !extent.is_empty());
        let room = width.room(job.lines.holds_floats());
        if job.lines.holds_floats() {
            return Self::for_floats(extents, job, room, reduces);
        }
        let (mut high, mut reach, mut is_saturated) = (0, 0, false);
        for extent in extents {
            let (best, worst) = (extent.best.wide() as i64, extent.worst.wide() as i64);
            let base = if reduces { best } else { 0 };
            (high, reach) = (high.max(best - base), reach.max(base - worst));
            // A saturated key below the grid is raised like any other. Within it, it would pass for true.
            is_saturated |= best.abs() >= FAR || worst <= -FAR && (base - worst) >> room == 0;
        }
        let [high, bits] = [high, high.max(reach)].map(|gain| i64::BITS - gain.leading_zeros());
        (high <= room && !is_saturated).then_some(Precision {
            exponent: 0,
            bits: bits.min(room),
            reduces,
            is_guess: bits > room,
            noise: 0,
            is_sharp: true,
            range: None,
        })
    }

    fn for_floats<'a, I: Int>(
        extents: impl Iterator<Item = &'a Extent<I>>,
        job: &Job,
        bits: u32,
        reduces: bool,
    ) -> Option<Self> {
        // Unlike `f64::max`, which minds NaN, this is one instruction.
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        let share = 1.0 / job.lines.count as f64;
        let [mut high, mut low, mut spread, mut largest, mut mean, mut usual] = [0.0; 6];
        let mut largest_usual = 0.0;
        let (mut smallest, mut are_whole) = (f64::MAX, true);
        for extent in extents {
            let (best, worst) = (float_gain(extent.best), float_gain(extent.worst));
            (high, low) = (greater(high, best), -greater(-low, -worst));
            spread = greater(spread, best - worst);
            (largest, smallest) = (greater(largest, best.abs()), -greater(-smallest, -best.abs()));
            mean += best.abs() * share;
            let unless_constant = if best > worst { best.abs() } else { 0.0 };
            usual += unless_constant * share;
            largest_usual = greater(largest_usual, unless_constant);
            are_whole &= (best.abs() + WHOLE) - WHOLE == best.abs() || best.abs() >= WHOLE;
        }
        if high == f64::INFINITY {
            return None;
        }
        if let Some(limit) = job.limit_gain().map(Number::to_f64).filter(|_| high == low) {
            (high, low) = (greater(high, limit), -greater(-low, -limit));
        }
        let top_of = |size: f64| magnitude(size.into());
        // A weight stands for "forbidden" if it is huge, and as far above the usual ones.
        let is_huge =
            |top: Option<i32>| top >= Some(HUGE) && top_of(usual) < top.map(|top| top - HUGE);
        // The coarsest unit that is precise enough. Whole numbers must stay exact, and huge padding
        // must not blur the other rows.
        let coarsest = match (are_whole && largest < u64::MAX as f64, top_of(mean)) {
            (true, _) => Some(0),
            (false, top) if is_huge(top) && usual > 0.0 => top_of(usual).map(|top| top - PRECISION),
            (false, top) => top.map(|top| top - PRECISION),
        };
        let plain = top_of(greater(high, -low));
        let is_needless = plain <= top_of(spread).map(|top| top + 1)
            && plain.map(|top| top - bits as i32) <= coarsest;
        let reduces = reduces && !is_needless;
        let (needed, full) = if reduces { (None, top_of(spread)) } else { (top_of(high), plain) };
        let below = |top: i32| top - bits as i32;
        let wanted = full.map(below).map(|full| coarsest.map_or(full, |limit| limit.min(full)));
        // No float near the best ones has a digit below this.
        let finest = top_of(smallest).filter(|_| smallest < f64::MAX).map(|top| top - 54);
        let exponent = wanted.max(needed.map(below)).max(finest.min(coarsest)).unwrap_or(0);
        let exponent = exponent.max(job.least_exponent(top_of(largest)));

        let top = exponent + bits as i32;
        let last_place = greater(1.0, times_power_of_two(usual, -52 - exponent));
        let half = times_power_of_two(0.5, -exponent);
        let noise =
            if is_huge(Some(top)) { 0 } else { -greater(-half, -NOISE * last_place) as i64 };
        Some(Precision {
            exponent,
            bits,
            reduces,
            is_guess: full > Some(top),
            noise: noise.min(1 << (bits / 2)),
            is_sharp: top_of(largest_usual) < Some(HUGE)
                && Some(exponent + PRECISION) <= top_of(usual),
            range: Some(GainRange::between(low, high, Objective::Maximize)),
        })
    }
}

impl Job<'_> {
    /// The finest grid on which a certificate has room for the limit and for `2^top` in each row.
    pub(super) fn least_exponent(&self, top: Option<i32>) -> i32 {
        let limit = self.limit_gain().filter(|_| self.lines.holds_floats()).and_then(magnitude);
        let room = 123 - self.lines.count.max(1).ilog2() as i32;
        top.max(limit).map_or(i32::MIN, |top| top - room)
    }
}
