//! Stored forms. Version 1 is fixed for good: a field may not be renamed, added or moved.
//!
//! Reading checks that the parts fit each other. Whether they are true of an instance is for
//! `mw-verify` to say.

use std::borrow::Cow;

use mw_graph::{Capacities, Certificate, Exact, Matching, Number, Status, Version, Weight};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::engine::AnyAllocation;
use crate::totals::{Totals, dual_objective, sign};
use crate::{Allocation, Assignment, Method, Solution, Stop};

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

impl AllocationForm<'_> {
    /// The bound rests on the weights of the single pairs, which are not stored.
    fn totals<W: Weight>(&self) -> Result<Totals, &'static str> {
        let AllocationForm { weight, bound, ratio: Exact(ratio), status, .. } = *self;
        let order = match (weight, bound) {
            (Number::Integer(weight), Number::Integer(bound)) if W::IS_INTEGER => {
                let is_told = (weight == bound) == (status == Status::Optimal);
                is_told.then(|| weight.cmp(&bound))
            }
            (Number::Float(weight), Number::Float(bound)) if !W::IS_INTEGER => {
                weight.partial_cmp(&bound)
            }
            _ => return Err("the allocation is for another kind of weights (integers or floats)"),
        };
        let is_bounded = order.is_some_and(|order| order as i8 * sign(&self.certificate) <= 0);
        if is_bounded && (0.0..=1.0).contains(&ratio) {
            Ok(Totals { weight, bound, ratio, status })
        } else {
            Err("the allocation's totals contradict each other")
        }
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
            pairs: Cow::Borrowed(&self.any.pairs),
            certificate: Cow::Borrowed(self.certificate()),
        };
        form.serialize(serializer)
    }
}

impl<'de, W: Weight> Deserialize<'de> for Allocation<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = AllocationForm::deserialize(deserializer)?;
        let totals = form.totals::<W>().map_err(D::Error::custom)?;
        let AllocationForm { rows, method, stopped, .. } = form;
        let Some(columns) = form.certificate.vertex_duals().len().checked_sub(rows) else {
            return Err(D::Error::custom(format!("the certificate does not fit {rows} rows")));
        };
        form.capacities.by_vertex(rows, columns).map(drop).map_err(D::Error::custom)?;
        let fits = |pair: &[u32; 3]| (pair[0] as usize) < rows && (pair[1] as usize) < columns;
        if !form.pairs.iter().all(fits) || !form.pairs.is_sorted_by(|a, b| a[..2] < b[..2]) {
            let message =
                format!("the pairs are not distinct, in order and within {rows} × {columns}");
            return Err(D::Error::custom(message));
        }
        let (capacities, pairs) = (form.capacities.into_owned(), form.pairs.into_owned());
        let certificate = form.certificate.into_owned();
        Ok(AnyAllocation { rows, capacities, pairs, certificate, totals, method, stopped }.typed())
    }
}
