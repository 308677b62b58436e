//! The duals on a pair of points, and the least that they add up to between two groups of points.
//!
//! Write `Z(u, v)` for the dual of the odd sets that hold both points. The sets are laminar and no
//! dual is negative, so `Z(u, v) ≥ min(Z(u, a), Z(a, v))` for every `a`, as in an ultrametric. A
//! few numbers about a group therefore give its least cover exactly, however deeply the sets nest.

use mw_graph::{Certificate, Number, PointSets};

use super::gain;
use crate::Violation;
use crate::dyadic::power_of_two;
use crate::odd_sets::OddSets;

/// No value of a certificate, and no `Z`, is above this. Four of them add up without overflow.
const GREATEST: i128 = (1 << 125) - 1;

/// A certificate whose values have passed their size checks.
pub(super) struct Duals<'a> {
    certificate: &'a Certificate,
    odd_sets: &'a OddSets,
    /// Two factors whose product is the unit of the duals.
    unit: [f64; 2],
    /// Every slack is a multiple of this, so one above `−grain` is not negative. 0 if unknown.
    pub(super) grain: f64,
    /// A pair that costs this much needs no cover.
    limit: f64,
}

/// What the duals of a group of points contribute to a pair with one end in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    /// The point `a` with the least dual.
    pub(super) point: u32,
    /// `y(a)`.
    pub(super) least: i128,
    /// The least `y(v) + Z(a, v)` over the other points `v`.
    rival: i128,
    /// The dual of the sets that hold the whole group.
    pub(super) common: i128,
}

impl<'a> Duals<'a> {
    pub(super) fn new(
        sets: PointSets,
        certificate: &'a Certificate,
        odd_sets: &'a OddSets,
    ) -> Self {
        let of_sets = certificate.odd_sets().iter().map(|set| &set.dual);
        let values = certificate.vertex_duals().iter().chain(of_sets);
        let grain = match values.fold(certificate.offset(), |bits, value| bits | value) {
            _ if !sets.has_whole_costs() => 0.0,
            0 => 1.0,
            bits => {
                let exponent = certificate.exponent() + bits.trailing_zeros() as i32;
                power_of_two(exponent.min(0)).iter().product()
            }
        };
        let limit = certificate.limit().map_or(f64::INFINITY, |limit| match limit {
            Number::Float(limit) => limit,
            Number::Integer(limit) => (limit as f64).next_up(),
        });
        Duals { certificate, odd_sets, unit: power_of_two(certificate.exponent()), grain, limit }
    }

    /// `y(point)`.
    #[inline]
    pub(super) fn of(&self, point: u32) -> i128 {
        self.certificate.vertex_duals()[point as usize]
    }

    #[inline]
    pub(super) fn offset(&self) -> i128 {
        self.certificate.offset()
    }

    /// `Z(u, v)`, for two different points.
    #[inline]
    pub(super) fn shared(&self, u: u32, v: u32) -> i128 {
        self.odd_sets.shared_dual(u as usize, v as usize)
    }

    /// Whether duals that add up to `cover` cover every pair that costs `cost` or more.
    #[inline]
    pub(super) fn covers(&self, cover: i128, cost: f64) -> bool {
        cost >= self.limit
            || gain(cost).is_ok_and(|gain| gain.is_at_most(cover, self.certificate.exponent()))
    }

    /// Decides one pair, without rounding.
    pub(super) fn check_pair(&self, u: u32, v: u32, cost: f64) -> Result<(), Violation> {
        let cover = self.of(u) + self.of(v) + self.offset() + self.shared(u, v);
        if self.covers(cover, cost) {
            return Ok(());
        }
        let (u, v, exponent) = (u.min(v) as usize, u.max(v) as usize, self.certificate.exponent());
        Err(Violation::UncoveredPair { u, v, cost, cover, exponent })
    }

    /// A float that is at most so many units. It is neither NaN nor `+∞`.
    #[inline]
    pub(super) fn floor(&self, units: i128) -> f64 {
        // A cast from 128 bits is a slow call, so this drops all but the leading 62.
        let shift = 66_u32.saturating_sub((units ^ (units >> 127)).leading_zeros());
        let leading = ((units >> shift) as i64 as f64).next_down();
        let value = leading * f64::from_bits(u64::from(1023 + shift) << 52);
        match units {
            0 => 0.0,
            // Each product may round up, by less than the step that follows it.
            _ => ((value * self.unit[0]).next_down() * self.unit[1]).next_down(),
        }
    }

    /// The summary of one point.
    pub(super) fn summary(&self, point: u32) -> Summary {
        let least = self.of(point);
        Summary { point, least, rival: least + GREATEST, common: GREATEST }
    }

    /// The summary of two disjoint groups together.
    pub(super) fn merge(&self, a: Summary, b: Summary) -> Summary {
        let (a, b) = if a.least <= b.least { (a, b) } else { (b, a) };
        let shared = self.shared(a.point, b.point);
        Summary {
            rival: a.rival.min(b.rival).min(b.least + shared),
            common: a.common.min(b.common).min(shared),
            ..a
        }
    }

    /// The least cover of a pair with one end in each of two disjoint groups, where `shared` is `Z`
    /// of their summaries' points.
    ///
    /// If `b` has the least dual of its group, then for any `v` of that group `Z(u, v)` is at least
    /// `Z(u, b)` or at least `Z(b, v)`. So `y(v) + Z(u, v)` is at least `y(b) + Z(u, b)` or at least
    /// the rival. The same step at the other end leaves three cases.
    #[inline]
    pub(super) fn least_cover(&self, a: &Summary, b: &Summary, shared: i128) -> i128 {
        (a.least + b.least + shared).min(a.least + b.rival).min(a.rival + b.least) + self.offset()
    }
}
