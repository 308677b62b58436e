//! The signs and sizes of the dual values.

use mw_graph::{Cardinality, Certificate, Number};

use crate::Violation;
use crate::gain::Gain;

/// Refuses a value so large that the four terms on an edge might overflow.
pub(crate) fn check_size(value: i128, what: &'static str) -> Result<i128, Violation> {
    if value.unsigned_abs() < 1 << 125 { Ok(value) } else { Err(Violation::Overflow { what }) }
}

/// Checks the vertex duals and the offset. A total frees the offset.
pub(crate) fn check_form(
    certificate: &Certificate,
    vertex_count: usize,
    may_be_negative: &dyn Fn(usize) -> bool,
    has_total: bool,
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
        if dual < 0 && !may_be_negative(vertex) {
            return Err(Violation::NegativeVertexDual { vertex, dual });
        }
        check_size(dual, "a vertex dual")?;
    }
    let offset = check_size(certificate.offset(), "the offset")?;
    let cardinality = certificate.problem().cardinality();
    let is_free = has_total || cardinality == Cardinality::Max || certificate.limit().is_some();
    if offset != 0 && !is_free {
        return Err(Violation::UnexpectedOffset { offset, cardinality });
    }
    Ok(())
}

/// Checks the limit, if there is one. Returns its gain, and what each pair adds to the bound.
///
/// A rival with another number of pairs is charged the limit for the difference. That is sound if
/// the offset is at most the limit's gain, or if it is at least that and no rival has more pairs.
pub(crate) fn check_limit(
    certificate: &Certificate,
    integer_weights: bool,
    has_total: bool,
) -> Result<(Option<Gain>, Gain), Violation> {
    let offset = Gain { mantissa: certificate.offset(), exponent: certificate.exponent() };
    let Some(limit) = certificate.limit() else { return Ok((None, offset)) };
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
    match certificate.barrier() {
        _ if has_total => Ok((Some(gain), offset)),
        Some(_) if gain.is_at_most(offset.mantissa, offset.exponent) => Ok((Some(gain), offset)),
        Some(_) => Err(invalid("has a gain above the offset, which a barrier does not allow")),
        None if offset.is_at_most(gain.mantissa, gain.exponent) => Ok((Some(gain), gain)),
        None => Err(Violation::OffsetAboveLimit { offset: offset.mantissa, limit }),
    }
}
