//! Proofs for a matching, in which each vertex is in one pair at most.

use std::ops::Range;

use mw_graph::memory::{Gather, zeros};
use mw_graph::{Cardinality, Certificate, Pair, Problem};

use crate::cover::Shortfalls;
use crate::dyadic::Dyadic;
use crate::odd_sets::OddSets;
use crate::primal::{Amount, Primal};
use crate::source::{Shape, Source, Usable};
use crate::verdict::AnyVerdict;
use crate::{Violation, dual, obstacle};

/// Checks that `pairs` are a matching, and how good `certificate` proves it to be.
pub(crate) fn verify(
    source: &dyn Source,
    pairs: &[Pair],
    certificate: &Certificate,
) -> Result<AnyVerdict, Violation> {
    let (shape, problem) = (source.shape(), certificate.problem());
    let mut required = required_vertices(shape, problem)?;
    dual::check_form(certificate, shape.vertex_count, &|vertex| required.contains(&vertex), false)?;
    let (limit, each) = dual::check_limit(certificate, shape.has_integers, false)?;
    let usable = Usable { objective: problem.objective(), limit };
    let sets = OddSets::new(certificate)?;

    let (mut matched, mut primal) = (zeros::<bool>(shape.vertex_count), Primal::new(usable));
    for &pair in pairs {
        primal.add(source, pair, Amount::ONE, certificate.barrier().is_some())?;
        for vertex in [pair.u, pair.v] {
            if std::mem::replace(&mut matched[vertex], true) {
                return Err(Violation::SharedVertex { vertex });
            }
        }
    }
    if let Some(vertex) = required.find(|&vertex| !matched[vertex]) {
        return Err(Violation::FreeVertex { vertex });
    }

    // Only under a limit may a matched edge go uncovered.
    let exempt = if limit.is_some() { pairs } else { &[] };
    let mut exempt = exempt.iter().map(|pair| [pair.u.min(pair.v), pair.u.max(pair.v)]).gather();
    exempt.sort_unstable();
    let mut bound =
        Shortfalls { used: &exempt, usable, is_open: &|_| true }.sum(source, certificate, &sets)?;
    obstacle::check_barrier(source, certificate, usable, pairs.len())?;

    let mut duals = sum_of_duals(certificate);
    if limit.is_none() {
        duals.add(pairs.len(), each.mantissa, each.exponent);
    } else {
        bound.add(pairs.len(), each.mantissa, each.exponent);
    }
    duals
        .split(certificate.exponent())
        .ok_or(Violation::Overflow { what: "the sum of the duals" })?;
    Ok(AnyVerdict::new(certificate, &primal, &bound.plus(&duals), shape.has_integers))
}

/// The vertices that every solution of `problem` covers.
pub(crate) fn required_vertices(shape: Shape, problem: Problem) -> Result<Range<usize>, Violation> {
    let count = shape.vertex_count;
    match problem.cardinality() {
        Cardinality::Any | Cardinality::Max => Ok(0..0),
        Cardinality::Perfect => Ok(0..count),
        Cardinality::Full => {
            let (rows, columns) = shape.sides.ok_or(Violation::NotTwoSided)?;
            Ok(if rows <= columns { 0 } else { rows }..if columns <= rows { count } else { rows })
        }
        _ => Err(Violation::UnknownKind),
    }
}

/// The duals of the vertices and the odd sets, each as often as a matching can use it.
fn sum_of_duals(certificate: &Certificate) -> Dyadic {
    let exponent = certificate.exponent();
    let mut total = Dyadic::ZERO;
    let last = certificate.vertex_duals().iter().fold(0_i128, |sum, &dual| {
        sum.checked_add(dual).unwrap_or_else(|| {
            total.add(1, sum, exponent);
            dual
        })
    });
    total.add(1, last, exponent);
    for set in certificate.odd_sets() {
        total.add(set.len as usize / 2, set.dual, exponent);
    }
    total
}
