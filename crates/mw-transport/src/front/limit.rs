//! The cost limit: which ones are allowed, and those that no grid can hold beside the weights.

use mw_core::engine::{GainRange, magnitude, times_power_of_two};
use mw_core::{Control, Error};
use mw_graph::{Cardinality, MAX_WEIGHT_BITS, Number, Objective};

use super::input::gain;
use super::{Request, solve_as_stated};

/// The limit as a number of the weights' kind, or `None` for the infinity that the objective
/// avoids, which asks for the most pairs.
///
/// # Errors
///
/// If it is NaN or the other infinity, or if the weights' kind cannot hold it.
pub fn checked_limit(
    limit: Number,
    objective: Objective,
    are_integers: bool,
) -> Result<Option<Number>, Error> {
    let float = limit.to_f64();
    if gain(float, objective) == f64::NEG_INFINITY {
        return Ok(None);
    }
    let refusal = match limit {
        _ if !float.is_finite() => "the limit is NaN, or better than every weight can be",
        _ if are_integers && magnitude(limit) > Some(MAX_WEIGHT_BITS as i32) => {
            "the limit is too large for integer weights: its magnitude must be below 2^96, or infinite"
        }
        Number::Float(_) if are_integers && float.fract() != 0.0 => {
            "the limit has a fraction, but the weights are integers: give a whole limit, or the \
             weights as floats"
        }
        Number::Float(_) if are_integers => return Ok(Some(Number::Integer(float as i128))),
        Number::Integer(_) if are_integers => return Ok(Some(limit)),
        Number::Integer(whole) if float as i128 != whole => {
            "the limit is an integer that no float equals, but the weights are floats"
        }
        _ => return Ok(Some(Number::Float(float))),
    };
    Err(Error::Unsupported(refusal))
}

/// Whether a limit with this `gain` is so bad that nothing makes up for the loss of a pair. The best
/// choice with the most pairs, whose weights are `matched`, is then the best under the limit.
///
/// A choice with fewer pairs gains at most their weights and the greatest gain for each. Half the
/// limit must outweigh that, which leaves room for the rounding of the sum.
pub fn is_far(gain: f64, matched: impl Iterator<Item = Number>, range: GainRange) -> bool {
    let greatest = range.positive().map_or(0.0, |top| times_power_of_two(1.0, top));
    matched.map(|weight| weight.to_f64().abs() + greatest).sum::<f64>() < -gain / 2.0
}

/// The best of the allocations with the most pairs, if the limit [is far](is_far).
pub(super) fn solve_if_far(
    request: &Request,
    limit: Number,
    control: &Control,
) -> Result<Option<mw_core::Outcome>, Error> {
    let gain = gain(limit.to_f64(), request.problem.objective());
    if gain >= 0.0 {
        return Ok(None);
    }
    let problem = request.problem.with_cardinality(Cardinality::Max);
    let found = match solve_as_stated(&Request { problem, limit: None, ..*request }, control) {
        Err(Error::Stopped(_)) => return Ok(None),
        found => found?,
    };
    let weights = found.edges().map(|pair| request.input.weights.at(pair.edge));
    let counts = is_far(gain, weights, request.input.range(problem)?) && found.is_optimal();
    Ok(counts.then_some(found))
}
