use mw_graph::{Certificate, Number, Objective, Problem, Status, Total, Weight};

use crate::Violation;
use crate::dyadic::{Dyadic, Rounding};
use crate::gain::sign;
use crate::primal::Primal;

/// What a valid certificate proves of its matching. Every figure is the checker's own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Verdict<W: Weight> {
    problem: Problem,
    limit: Option<Number>,
    weight: W::Total,
    bound: W::Total,
    ratio: f64,
    status: Status,
}

/// A [`Verdict`] for any type of weights and amounts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are the methods of `Verdict`")]
pub struct AnyVerdict {
    pub problem: Problem,
    pub limit: Option<Number>,
    pub weight: Number,
    pub bound: Number,
    pub ratio: f64,
    pub status: Status,
    /// The sum of the magnitudes of what the weight adds up.
    magnitude: f64,
}

impl AnyVerdict {
    pub(crate) fn new(
        certificate: &Certificate,
        primal: &Primal,
        bound: &Dyadic,
        integer_weights: bool,
    ) -> Self {
        let (problem, at_limit) = (certificate.problem(), &primal.at_limit);
        let are_integers = integer_weights && !primal.has_float_amounts;
        // With whole amounts, every gain is an integer or a multiple of 2^−1074, so the bound may be
        // rounded down to one.
        let floor = bound.floor(if are_integers { 0 } else { -1074 });
        let bound = if primal.has_float_amounts { bound } else { &floor };
        let floats = || compare_floats(primal, bound, problem.objective());
        let comparison = match are_integers {
            true => compare_integers(primal, bound, problem.objective()).unwrap_or_else(|| {
                Comparison { optimal: bound.minus(&primal.gain).is_zero(), ..floats() }
            }),
            false => floats(),
        };
        AnyVerdict {
            problem,
            limit: certificate.limit(),
            weight: comparison.weight,
            bound: comparison.bound,
            ratio: ratio(&primal.gain.minus(at_limit), &bound.minus(at_limit), are_integers),
            status: if comparison.optimal { Status::Optimal } else { Status::Approximate },
            magnitude: primal.magnitude.to_f64(0, Rounding::Nearest),
        }
    }

    /// Whether the status is [`Status::Optimal`].
    pub fn is_optimal(&self) -> bool {
        self.status == Status::Optimal
    }

    /// The first of a solver's own figures that this verdict does not bear out.
    ///
    /// A solver's sums of floats are rounded more than once. It may also call a gap that is barely
    /// within the tolerance approximate.
    pub fn contradicts(
        &self,
        weight: Number,
        bound: Number,
        status: Status,
    ) -> Option<&'static str> {
        let is_true = |stated: Number, found: Number| match (stated, found) {
            (Number::Float(stated), Number::Float(found)) => {
                let [stated, found, size] =
                    [stated, found, self.magnitude].map(|it| it.clamp(f64::MIN, f64::MAX));
                let allowance =
                    Status::FLOAT_TOLERANCE * size + Status::FLOAT_TOLERANCE * found.abs();
                (stated - found).abs() <= allowance.max(f64::MIN_POSITIVE)
            }
            _ => stated == found,
        };
        let is_modest = status == Status::Approximate && weight != bound;
        let figures = [
            ("weight", is_true(weight, self.weight)),
            ("bound", is_true(bound, self.bound)),
            ("status", status == self.status || is_modest),
        ];
        figures.into_iter().find(|(_, is_true)| !is_true).map(|(name, _)| name)
    }

    /// The verdict for the type of weights that the input has.
    ///
    /// # Errors
    ///
    /// If that type's totals do not hold the bound.
    pub fn typed<W: Weight>(self) -> Result<Verdict<W>, Violation> {
        let AnyVerdict { problem, limit, ratio, status, .. } = self;
        if W::IS_INTEGER && matches!(self.bound, Number::Float(_)) {
            return Err(Violation::Overflow { what: "the bound" });
        }
        let [weight, bound] = [self.weight, self.bound].map(Total::from_number);
        Ok(Verdict { problem, limit, weight, bound, ratio, status })
    }
}

impl<W: Weight> Verdict<W> {
    /// The problem that the certificate speaks of.
    pub fn problem(&self) -> Problem {
        self.problem
    }

    /// The certificate's [limit](Certificate::limit), which is part of its problem.
    pub fn limit(&self) -> Option<Number> {
        self.limit
    }

    /// The sum of the matched edges' weights. With floats it is the exact sum, rounded once.
    pub fn weight(&self) -> W::Total {
        self.weight
    }

    /// No matching is better than this: an upper bound when maximizing, a lower one when
    /// minimizing. With floats it is rounded outward, unless it is exactly the weight.
    ///
    /// With a limit, a matching with another number of edges is first charged the limit for each
    /// edge that it lacks, or refunded it for each that it has more.
    pub fn bound(&self) -> W::Total {
        self.bound
    }

    /// The proven share of the optimum, from 0 to 1: the lesser of the weight's and the bound's
    /// magnitudes over the greater. It is 0 if their signs differ.
    ///
    /// With a limit, both are first reduced by the limit for each matched edge.
    pub fn ratio(&self) -> f64 {
        self.ratio
    }

    /// Whether the bound shows that the matching is optimal.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether [`Verdict::status`] is [`Status::Optimal`].
    pub fn is_optimal(&self) -> bool {
        self.status == Status::Optimal
    }
}

struct Comparison {
    weight: Number,
    bound: Number,
    optimal: bool,
}

fn compare_integers(primal: &Primal, bound: &Dyadic, objective: Objective) -> Option<Comparison> {
    let whole = |gain: &Dyadic| gain.split(0)?.0.checked_mul(sign(objective) as i128);
    let (weight, bound) = (whole(&primal.gain)?, whole(bound)?);
    Some(Comparison { weight: weight.into(), bound: bound.into(), optimal: weight == bound })
}

fn compare_floats(primal: &Primal, bound: &Dyadic, objective: Objective) -> Comparison {
    let gap = bound.minus(&primal.gain);
    let outward = if gap.is_zero() { Rounding::Nearest } else { Rounding::Up };
    let allowance =
        primal.magnitude.minus(&gap.times(Status::FLOAT_TOLERANCE.recip().round() as i64));
    Comparison {
        // Adding 0 turns −0 into 0.
        weight: (sign(objective) * primal.gain.to_f64(0, Rounding::Nearest) + 0.0).into(),
        bound: (sign(objective) * bound.to_f64(0, outward) + 0.0).into(),
        optimal: !allowance.is_negative(),
    }
}

/// The lesser magnitude over the greater, or 0 if the signs differ.
fn ratio(gain: &Dyadic, bound: &Dyadic, are_integers: bool) -> f64 {
    if bound.minus(gain).is_zero() {
        return 1.0;
    }
    // Totals past the range of floats still have a ratio.
    let scale = bound.magnitude().max(gain.magnitude()).unwrap_or(0);
    let outward = if are_integers { Rounding::Nearest } else { Rounding::Up };
    let (gain, bound) = (gain.to_f64(scale, Rounding::Nearest), bound.to_f64(scale, outward));
    let ratio = (gain / bound).min(bound / gain).max(0.0).abs();
    // Two integers may differ and round to the same float.
    if are_integers { ratio.min(1_f64.next_down()) } else { ratio }
}
