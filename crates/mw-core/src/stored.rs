//! Stored forms. Version 1 is fixed for good: a field may not be renamed, added or moved.
//!
//! Reading checks that the parts fit each other. Whether they are true of an instance is for
//! `mw-verify` to say.

use std::borrow::Cow;

use mw_graph::{
    Amounts, Capacities, Certificate, Exact, Matching, Number, Pair, Status, Version, Weight,
};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::outcome::Pairs;
use crate::totals::{Totals, dual_objective, sign};
use crate::{Allocation, Assignment, Method, Outcome, Solution, Stop};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Solution", deny_unknown_fields)]
struct SolutionForm<'a> {
    version: Version,
    status: Status,
    weight: Number,
    bound: Number,
    ratio: Exact<f64>,
    method: Method,
    stopped: Option<Stop>,
    matching: Cow<'a, Matching>,
    certificate: Cow<'a, Certificate>,
}

impl SolutionForm<'_> {
    fn totals<W: Weight>(&self) -> Result<Totals, &'static str> {
        if self.matching.vertex_count() != self.certificate.vertex_duals().len() {
            return Err("the matching and the certificate differ in their numbers of vertices");
        }
        let SolutionForm { weight, bound, ratio: Exact(ratio), status, .. } = *self;
        let mut totals = Totals { weight, bound, ratio, status };
        let fit = match (weight, bound) {
            (Number::Integer(weight), Number::Integer(_)) if W::IS_INTEGER => {
                let (pairs, certificate) = (self.matching.len(), &self.certificate);
                let derived = Totals::of_integers(
                    weight,
                    pairs,
                    certificate,
                    dual_objective(certificate, pairs),
                );
                // With a limit, a stored ratio may be that of the plain totals.
                if self.certificate.limit().is_some() && (0.0..=1.0).contains(&ratio) {
                    totals.ratio = derived.ratio;
                }
                totals == derived
            }
            // The tolerance depends on the single weights, which are not stored.
            (Number::Float(weight), Number::Float(bound)) if !W::IS_INTEGER => {
                let sign = f64::from(sign(&self.certificate));
                sign * weight <= sign * bound && (0.0..=1.0).contains(&ratio)
            }
            _ => return Err("the solution is for another kind of weights (integers or floats)"),
        };
        if fit {
            Ok(totals)
        } else {
            Err("the solution's totals contradict each other or its dual")
        }
    }
}

impl<W: Weight> Serialize for Solution<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let form = SolutionForm {
            version: Version,
            status: self.status(),
            weight: self.weight().into(),
            bound: self.bound().into(),
            ratio: Exact(self.ratio()),
            method: self.method(),
            stopped: self.stopped(),
            matching: Cow::Borrowed(self.matching()),
            certificate: Cow::Borrowed(self.certificate()),
        };
        form.serialize(serializer)
    }
}

impl<'de, W: Weight> Deserialize<'de> for Solution<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = SolutionForm::deserialize(deserializer)?;
        let totals = form.totals::<W>().map_err(D::Error::custom)?;
        let (matching, certificate) = (form.matching.into_owned(), form.certificate.into_owned());
        let solution = Solution::with_totals(matching, certificate, totals, form.method);
        Ok(form.stopped.into_iter().fold(solution, Solution::with_stop))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Assignment", deny_unknown_fields)]
struct AssignmentForm<S> {
    version: Version,
    rows: usize,
    solution: S,
}

impl<W: Weight> Serialize for Assignment<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        AssignmentForm { version: Version, rows: self.rows(), solution: &**self }
            .serialize(serializer)
    }
}

impl<'de, W: Weight> Deserialize<'de> for Assignment<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let AssignmentForm::<Solution<W>> { rows, solution, .. } =
            AssignmentForm::deserialize(deserializer)?;
        let matching = solution.matching();
        if rows > matching.vertex_count() || matching.edges().any(|(u, v)| u >= rows || v < rows) {
            return Err(D::Error::custom(format!("the matching does not fit {rows} rows")));
        }
        Ok(Assignment::new(solution, rows))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Allocation", deny_unknown_fields)]
struct AllocationForm<'a> {
    version: Version,
    status: Status,
    weight: Number,
    bound: Number,
    ratio: Exact<f64>,
    method: Method,
    stopped: Option<Stop>,
    rows: usize,
    capacities: Cow<'a, Capacities>,
    /// `[row, column, edge]`, in order.
    pairs: Cow<'a, [[u32; 3]]>,
    certificate: Cow<'a, Certificate>,
}

/// Refuses an answer whose parts contradict each other. Its bound rests on the weights of the single
/// pairs, which are not stored.
fn checked(outcome: Outcome) -> Result<Outcome, String> {
    let Totals { weight, bound, ratio, status } = outcome.totals;
    let order = match (weight, bound) {
        (Number::Integer(weight), Number::Integer(bound)) if outcome.has_integer_weights => {
            ((weight == bound) == (status == Status::Optimal)).then(|| weight.cmp(&bound))
        }
        (Number::Float(weight), Number::Float(bound)) => weight.partial_cmp(&bound),
        _ => None,
    };
    let is_bounded = order.is_some_and(|order| order as i8 * sign(&outcome.certificate) <= 0);
    if !is_bounded || !(0.0..=1.0).contains(&ratio) {
        return Err("the totals contradict each other".into());
    }
    let (count, first) = (outcome.certificate.vertex_duals().len(), outcome.rows.unwrap_or(0));
    let Some(columns) = count.checked_sub(first) else {
        return Err(format!("the certificate does not fit {first} rows"));
    };
    let rows = outcome.rows.unwrap_or(count);
    let fits = |pair: Pair| pair.u < rows.min(pair.v) && pair.v < count;
    if !outcome.edges().all(fits) || !outcome.pairs().is_sorted_by(|a, b| a < b) {
        return Err(format!("the pairs are not distinct, in order and within {rows} × {columns}"));
    }
    match outcome.amounts.listed() {
        Some(len) if len != outcome.len() => {
            Err(format!("there are {} pairs, but {len} amounts", outcome.len()))
        }
        _ => Ok(outcome),
    }
}

impl<W: Weight> Serialize for Allocation<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let form = AllocationForm {
            version: Version,
            status: self.status(),
            weight: self.weight().into(),
            bound: self.bound().into(),
            ratio: Exact(self.ratio()),
            method: self.method(),
            stopped: self.stopped(),
            rows: self.rows(),
            capacities: Cow::Borrowed(self.capacities()),
            pairs: Cow::Borrowed(self.list()),
            certificate: Cow::Borrowed(self.certificate()),
        };
        form.serialize(serializer)
    }
}

impl<'de, W: Weight> Deserialize<'de> for Allocation<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = AllocationForm::deserialize(deserializer)?;
        let AllocationForm { status, weight, bound, ratio: Exact(ratio), rows, .. } = form;
        if matches!(weight, Number::Integer(_)) != W::IS_INTEGER {
            let message = "the allocation is for another kind of weights (integers or floats)";
            return Err(D::Error::custom(message));
        }
        let outcome = checked(Outcome {
            rows: Some(rows),
            pairs: Pairs::Listed(form.pairs.into_owned()),
            amounts: Amounts::Ones,
            certificate: form.certificate.into_owned(),
            has_integer_weights: W::IS_INTEGER,
            totals: Totals { weight, bound, ratio, status },
            method: form.method,
            stopped: form.stopped,
        });
        let found = Self::new(outcome.map_err(D::Error::custom)?, form.capacities.into_owned());
        found.capacities().by_vertex(rows, found.columns()).map(drop).map_err(D::Error::custom)?;
        Ok(found)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Outcome", deny_unknown_fields)]
struct OutcomeForm<'a> {
    version: Version,
    status: Status,
    weight: Number,
    bound: Number,
    ratio: Exact<f64>,
    method: Method,
    stopped: Option<Stop>,
    integer_weights: bool,
    rows: Option<usize>,
    /// `[row, column, edge]`, or two vertices and the edge, in order.
    pairs: Vec<[u32; 3]>,
    amounts: Cow<'a, Amounts>,
    certificate: Cow<'a, Certificate>,
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Totals { weight, bound, ratio, status } = self.totals;
        let form = OutcomeForm {
            version: Version,
            status,
            weight,
            bound,
            ratio: Exact(ratio),
            method: self.method,
            stopped: self.stopped,
            integer_weights: self.has_integer_weights,
            rows: self.rows,
            pairs: self.triples().collect(),
            amounts: Cow::Borrowed(&self.amounts),
            certificate: Cow::Borrowed(&self.certificate),
        };
        form.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Outcome {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = OutcomeForm::deserialize(deserializer)?;
        let OutcomeForm { status, weight, bound, ratio: Exact(ratio), .. } = form;
        let outcome = Outcome {
            rows: form.rows,
            pairs: Pairs::Listed(form.pairs),
            amounts: form.amounts.into_owned(),
            certificate: form.certificate.into_owned(),
            has_integer_weights: form.integer_weights,
            totals: Totals { weight, bound, ratio, status },
            method: form.method,
            stopped: form.stopped,
        };
        checked(outcome).map_err(D::Error::custom)
    }
}
