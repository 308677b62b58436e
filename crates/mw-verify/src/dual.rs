//! The signs and sizes of the dual values, and the bound that they add up to.

use std::ops::Range;

use mw_graph::{Cardinality, Certificate, Number};

use crate::Violation;
use crate::dyadic::Dyadic;
use crate::gain::Gain;

/// Refuses a value so large that the four terms on an edge might overflow.
pub(crate) fn check_size(value: i128, what: &'static str) -> Result<i128, Violation> {
    if value.unsigned_abs() < 1 << 125 { Ok(value) } else { Err(Violation::Overflow { what }) }
}

/// Checks the vertex duals and the offset. Only `required` vertices may have negative duals.
pub(crate) fn check_form(
    certificate: &Certificate,
    vertex_count: usize,
    required: &Range<usize>,
) -> Result<(), Violation> {
    let duals = certificate.vertex_duals();
    if duals.len() != vertex_count {
        return Err(Violation::DualCount { expected: vertex_count, found: duals.len() });
    }
    let exponent = certificate.exponent();
    if !(-Violation::MAX_EXPONENT..=Violation::MAX_EXPONENT).contains(&exponent) {
        return Err(Violation::ExponentOutOfRange { exponent });
    }
    for (vertex, &dual) in duals.iter().enumerate() {
        if dual < 0 && !required.contains(&vertex) {
            return Err(Violation::NegativeVertexDual { vertex, dual });
        }
        check_size(dual, "a vertex dual")?;
    }
    let offset = check_size(certificate.offset(), "the offset")?;
    let cardinality = certificate.problem().cardinality();
    if offset != 0 && cardinality != Cardinality::Max && certificate.limit().is_none() {
        return Err(Violation::UnexpectedOffset { offset, cardinality });
    }
    Ok(())
}

/// Checks the limit, if there is one, and returns its gain.
pub(crate) fn check_limit(
    certificate: &Certificate,
    integer_weights: bool,
) -> Result<Option<Gain>, Violation> {
    let Some(limit) = certificate.limit() else { return Ok(None) };
    let invalid = |reason| Violation::InvalidLimit { limit, reason };
    if certificate.problem().cardinality() != Cardinality::Any {
        return Err(invalid("needs the cardinality `any`"));
    }
    // The bound on integer weights is rounded down, which a fractional limit would not allow.
    if integer_weights && matches!(limit, Number::Float(_)) {
        return Err(invalid("must be an integer, as the weights are"));
    }
    let gain = Gain::of(limit, certificate.problem().objective());
    let gain = gain.ok_or_else(|| invalid("is out of range"))?;
    let offset = Gain { mantissa: certificate.offset(), exponent: certificate.exponent() };
    if !offset.is_at_most(gain.mantissa, gain.exponent) {
        return Err(Violation::OffsetAboveLimit { offset: offset.mantissa, limit });
    }
    Ok(Some(gain))
}

/// The bound on the gain, to compare with that of a matching of `pairs` edges.
pub(crate) fn bound(
    certificate: &Certificate,
    limit: Option<Gain>,
    pairs: usize,
) -> Result<Dyadic, Violation> {
    let exponent = certificate.exponent();
    let mut bound = Dyadic::ZERO;
    let last = certificate.vertex_duals().iter().fold(0_i128, |sum, &dual| {
        sum.checked_add(dual).unwrap_or_else(|| {
            bound.add(1, sum, exponent);
            dual
        })
    });
    bound.add(1, last, exponent);
    for set in certificate.odd_sets() {
        bound.add(set.len as usize / 2, set.dual, exponent);
    }
    if limit.is_none() {
        bound.add(pairs, certificate.offset(), exponent);
    }
    bound.split(exponent).ok_or(Violation::Overflow { what: "the sum of the duals" })?;
    // With a limit the duals bound the sum of `gain − limit`, whatever the number of edges.
    if let Some(limit) = limit {
        bound.add(pairs, limit.mantissa, limit.exponent);
    }
    Ok(bound)
}
