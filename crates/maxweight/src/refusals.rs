//! The questions that no solver takes, each with what to use instead.

use mw_core::Error;
use mw_graph::{Cardinality, Objective};
use mw_verify::Question;

use crate::Algorithm;
use crate::route::AnyInput;

/// Refuses a question whose parts do not fit each other, the input or the algorithm.
pub(crate) fn check(
    input: &AnyInput,
    question: &Question,
    algorithm: Algorithm,
) -> Result<(), Error> {
    if let Some(epsilon) = question.epsilon().filter(|&it| !(it > 0.0 && it < 1.0)) {
        return Err(Error::InvalidEpsilon(epsilon));
    }
    let ((stated, limit), loads) = (question.stated(), question.loads());
    let (objective, cardinality) =
        (question.problem().objective(), question.problem().cardinality());
    let (has_limit, has_epsilon) = (limit.is_some(), question.epsilon().is_some());
    let is_fixed = stated.is_some_and(|stated| stated != Cardinality::Any);
    let (sides, is_scaling) = (input.sides(), algorithm == Algorithm::Scaling);
    let of_points = input.are_points();
    // Without these, points ask for the cheapest of the largest matchings.
    let is_pairing = of_points && !has_limit && loads.are_plain();
    let covers_all = sides.map_or(input.vertex_count().is_multiple_of(2), |(a, b)| a == b);

    let refusal = if of_points && objective == Objective::Maximize {
        "points are only paired at least cost: minimize, or list the costs in a matrix"
    } else if of_points && has_epsilon {
        "points are only solved exactly: give no epsilon"
    } else if of_points && is_scaling {
        "points need the algorithm `auto`"
    } else if is_pairing
        && (cardinality == Cardinality::Any || cardinality == Cardinality::Perfect && !covers_all)
    {
        "points make as many pairs as they can: the cardinality is `max`, unless you give a limit"
    } else if has_epsilon && (is_fixed || cardinality != Cardinality::Any && !has_limit) {
        "epsilon needs the cardinality `any`: the others, of which `max` is the default when \
         minimizing, are only solved exactly"
    } else if has_limit && is_fixed {
        "a limit decides how many pairs there are, so it needs the cardinality `any`"
    } else if loads.total.is_some() && is_fixed {
        "a total takes the place of a cardinality: give only one of them"
    } else if sides.is_none() && loads.capacities.is_some() {
        "capacities need two-sided input, rows against columns: in a general graph odd cycles make \
         this another problem, which is not solved here"
    } else if sides.is_none() && !loads.is_empty() {
        "minimums, masses and a total need two-sided input, rows against columns: give a bipartite \
         graph, a matrix or two sets of points"
    } else if sides.is_none() && cardinality == Cardinality::Full {
        "cardinality `full` needs two-sided input: use `max` or `perfect` on a general graph"
    } else if is_scaling && has_limit {
        "the algorithm `scaling` knows no limit: use `auto`"
    } else if is_scaling && !loads.are_plain() {
        "the algorithm `scaling` knows no capacities, minimums, masses or total: use `auto`"
    } else {
        return Ok(sides.map_or(Ok(()), |(rows, columns)| loads.check(rows, columns))?);
    };
    Err(Error::Unsupported(refusal))
}
