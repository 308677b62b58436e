//! The weight of a matching and the bound of its dual, as a solver reports them.

use mw_graph::{Certificate, Instance, Matching, Number, Objective, Status, Total, Weight};

use crate::engine::{times_power_of_two, widen};

/// The share of the float tolerance that a solver may use. The rest absorbs the rounding of the
/// sums here, so that the checker's exact arithmetic never overrules "optimal".
pub(crate) const TOLERANCE: f64 = 0.999 * Status::FLOAT_TOLERANCE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Totals {
    pub(crate) weight: Number,
    pub(crate) bound: Number,
    pub(crate) ratio: f64,
    pub(crate) status: Status,
}

impl Totals {
    pub(crate) fn new<G: Instance>(
        instance: &G,
        matching: &Matching,
        certificate: &Certificate,
    ) -> Self {
        let matched = matching.pairs().filter(|pair| pair.edge < instance.edge_count());
        let matched = matched.map(|pair| instance.weight_of(pair.edge).to_number());
        let dual = dual_objective(certificate, matching.len());
        Self::of(matched, G::Weight::IS_INTEGER, matching.len(), certificate, dual)
    }

    /// `dual` is the bound on the gain, as [`dual_objective`] gives it for a matching.
    #[inline]
    pub(crate) fn of(
        matched: impl Iterator<Item = Number>,
        are_integers: bool,
        pairs: usize,
        certificate: &Certificate,
        dual: i128,
    ) -> Self {
        if are_integers {
            Self::of_integers(matched.map(i128::from_number).sum(), pairs, certificate, dual)
        } else {
            Self::of_floats(matched.map(Number::to_f64), pairs, certificate, dual)
        }
    }

    pub(crate) fn of_integers(
        weight: i128,
        pairs: usize,
        certificate: &Certificate,
        dual: i128,
    ) -> Self {
        let sign = i128::from(sign(certificate));
        let limit = charged_limit(certificate).map_or(0, i128::from_number);
        // Every matching's gain is an integer, so the bound may be rounded down.
        let shift = certificate.exponent().unsigned_abs().min(126);
        let dual = if certificate.exponent() < 0 {
            dual >> shift
        } else {
            dual.saturating_mul(1 << shift)
        };
        let at_limit = limit.saturating_mul(pairs as i128);
        let bound = dual.saturating_mul(sign).saturating_add(at_limit);
        let net = |total: i128| total.saturating_sub(at_limit) as f64;
        Totals {
            weight: weight.into(),
            bound: bound.into(),
            // Two integers may differ and round to the same float.
            ratio: ratio(net(weight), net(bound)).min(if weight == bound {
                1.0
            } else {
                1_f64.next_down()
            }),
            status: if weight == bound { Status::Optimal } else { Status::Approximate },
        }
    }

    fn of_floats(
        matched: impl Iterator<Item = f64>,
        pairs: usize,
        certificate: &Certificate,
        net_dual: i128,
    ) -> Self {
        let sign = f64::from(sign(certificate));
        let exponent = certificate.exponent();
        let factor =
            |power: i32| (power.unsigned_abs() <= 1000).then(|| times_power_of_two(1.0, power));
        let [to_units, from_units] = [exponent.saturating_neg(), exponent].map(factor);
        let scaled = |value: f64, factor: Option<f64>, power| {
            factor.map_or_else(|| times_power_of_two(value, power), |factor| value * factor)
        };
        // Each gain is whole units of the dual and a rest, so the gap suffers no cancellation.
        let split = |gain: f64| {
            let units = scaled(gain, to_units, exponent.saturating_neg());
            // Only the narrow conversions are single instructions.
            let (whole, rounded) = if units.abs() < i64::MAX as f64 {
                (i128::from(units as i64), units as i64 as f64)
            } else {
                widely_truncated(units)
            };
            (whole, gain - scaled(rounded, from_units, exponent))
        };
        let (mut whole, mut rest, mut tolerance, mut magnitude) = (0_i128, 0.0, 0.0, 0.0);
        let mut weight = CompensatedSum::default();
        for value in matched {
            let parts = split(sign * value);
            whole = whole.saturating_add(parts.0);
            rest += parts.1;
            tolerance += value.abs() * TOLERANCE;
            magnitude += value.abs();
            weight.add(value);
        }
        let limit = split(sign * charged_limit(certificate).map_or(0.0, Number::to_f64));
        let at_limit = limit.0.saturating_mul(pairs as i128);
        let dual = net_dual.saturating_add(at_limit);
        let dual_rest = limit.1 * pairs as f64;
        let gap = times_power_of_two(dual.saturating_sub(whole) as f64, exponent);
        let gap = gap + (dual_rest - rest);
        // The first test is blunted by underflow and the second by overflow. NaN fails both.
        let optimal = gap <= tolerance && gap / TOLERANCE <= magnitude;

        let in_units = |whole: i128, rest: f64| {
            whole as f64 + times_power_of_two(rest, exponent.saturating_neg())
        };
        let mut weight = weight.total();
        if !weight.is_finite() {
            // A partial sum overflowed; the whole may still be finite.
            weight = sign * times_power_of_two(in_units(whole, rest), exponent);
        }
        let bound = if gap <= 0.0 {
            weight
        } else {
            sign * round_up(dual, exponent, dual_rest).max(sign * weight) + 0.0
        };
        let ratio = if charged_limit(certificate).is_some() && gap > 0.0 {
            ratio(in_units(whole.saturating_sub(at_limit), rest - dual_rest), net_dual as f64)
        } else if weight.is_finite() && bound.is_finite() {
            ratio(weight, bound)
        } else {
            ratio(in_units(whole, rest), in_units(dual, dual_rest))
        };
        let status = if optimal { Status::Optimal } else { Status::Approximate };
        Totals { weight: weight.into(), bound: bound.into(), ratio, status }
    }
}

#[inline(never)]
fn widely_truncated(units: f64) -> (i128, f64) {
    if units.abs() < i128::MAX as f64 {
        return (widen(units), units);
    }
    (units as i128, units as i128 as f64)
}

/// What a weight is multiplied by to give its gain.
pub(crate) fn sign(certificate: &Certificate) -> i8 {
    match certificate.problem().objective() {
        Objective::Maximize => 1,
        Objective::Minimize => -1,
    }
}

/// The limit that each pair is charged. With a barrier the number of pairs is settled, and none is.
pub(crate) fn charged_limit(certificate: &Certificate) -> Option<Number> {
    certificate.limit().filter(|_| certificate.barrier().is_none())
}

/// The bound on the gain, in the certificate's units. A limit stands in for the offset.
pub(crate) fn dual_objective(certificate: &Certificate, pairs: usize) -> i128 {
    let offset = if charged_limit(certificate).is_some() { 0 } else { certificate.offset() };
    let sets = certificate.odd_sets().iter();
    let sets = sets.map(|set| set.dual.wrapping_mul(i128::from(set.len / 2)));
    // Large terms cancel, and a wrapping sum is exact whenever its result fits.
    let terms = certificate.vertex_duals().iter().copied().chain(sets);
    terms.fold(offset.wrapping_mul(pairs as i128), i128::wrapping_add)
}

/// A float that no sum of floats up to `units · 2^exponent + rest` exceeds.
fn round_up(units: i128, exponent: i32, rest: f64) -> f64 {
    let near = units as f64;
    let above = if (near as i128) < units { near.next_up() } else { near };
    let whole = times_power_of_two(above, exponent).max(f64::MIN);
    if rest == 0.0 { whole } else { (whole + rest.next_up()).next_up() }
}

pub(crate) fn ratio(weight: f64, bound: f64) -> f64 {
    if weight == bound {
        1.0
    } else if (weight < 0.0) != (bound < 0.0) {
        0.0
    } else {
        weight.abs().min(bound.abs()) / weight.abs().max(bound.abs())
    }
}

/// Neumaier's summation.
#[derive(Clone, Default)]
pub(crate) struct CompensatedSum {
    sum: f64,
    lost: f64,
}

impl CompensatedSum {
    pub(crate) fn add(&mut self, value: f64) {
        let sum = self.sum + value;
        let (big, small) =
            if self.sum.abs() >= value.abs() { (self.sum, value) } else { (value, self.sum) };
        self.lost += (big - sum) + small;
        self.sum = sum;
    }

    pub(crate) fn total(&self) -> f64 {
        self.sum + self.lost
    }
}
