//! Checks a pairing of points against all pairs, without listing them.
//!
//! Each set gets a k-d tree, and a walk over pairs of nodes dismisses whole groups of pairs by
//! bounds that are exact or rounded outward. What no bound dismisses is decided in integers. The
//! shape of a tree can therefore cost time, but never changes a verdict.

mod duals;
mod lanes;
mod search;
mod sketch;
mod tangent;
#[cfg(test)]
mod tests;
mod tree;

use mw_graph::{Certificate, Number, Objective, Pair, PointSets};

use self::duals::Duals;
use crate::gain::Gain;
use crate::odd_sets::OddSets;
use crate::primal::Primal;
use crate::{Verdict, Violation, dual, obstacle, primal};

/// Checks that `pairs` pair the points of `sets`, and how good `certificate` proves them to be
/// among all pairings.
///
/// The certificate is that of the complete graph on the points, for [`PointSets::problem`]. A
/// pair's `edge` is ignored. As with [`verify`](crate::verify), a valid proof of a poor pairing is
/// accepted: [`Question::check_points`](crate::Question::check_points) demands a good one.
///
/// Memory is linear in the points. In few dimensions the time is near-linear for a solver's
/// certificate, and in many it is that of one pass over all pairs.
///
/// ```
/// use mw_verify::{Certificate, Metric, Pair, PointSets, Points, Violation, verify_points};
///
/// let line = Points::new(1, vec![0.0, 2.0, 5.0, 9.0])?;
/// let sets = PointSets::one(&line, Metric::Euclidean)?;
/// let pairs = [(0, 1), (2, 3)].map(|(u, v)| Pair { u, v, edge: u });
///
/// // Minus each dual is the radius of a disc around its point, and no two discs overlap.
/// let proof = Certificate::new(sets.problem(), 0, vec![-1, -1, -2, -2]);
/// assert!(verify_points(sets, pairs, &proof)?.is_optimal());
///
/// let forged = Certificate::new(sets.problem(), 0, vec![0, -2, -2, -2]);
/// let violation = verify_points(sets, pairs, &forged).unwrap_err();
/// assert!(matches!(violation, Violation::UncoveredPair { u: 1, v: 2, .. }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The first constraint that fails. Of several pairs that are not covered, any one may be named.
pub fn verify_points(
    sets: PointSets<'_>,
    pairs: impl IntoIterator<Item = Pair>,
    certificate: &Certificate,
) -> Result<Verdict<f64>, Violation> {
    check(sets, &mut pairs.into_iter(), certificate)
}

// Not generic, so that it is compiled here and not in each caller.
fn check(
    sets: PointSets<'_>,
    pairs: &mut dyn Iterator<Item = Pair>,
    certificate: &Certificate,
) -> Result<Verdict<f64>, Violation> {
    let (asked, proven) = (sets.problem(), certificate.problem());
    if asked != proven {
        return Err(Violation::OtherProblem { asked, proven });
    }
    let count = sets.vertex_count();
    let required = primal::required_among(count, sets.sides(), proven)?;
    dual::check_form(certificate, count, &required)?;
    let limit = dual::check_limit(certificate, false)?;
    let odd_sets = OddSets::new(certificate)?;
    let add = |primal: &mut Primal, Pair { u, v, .. }| {
        primal.count(gain(sets.cost(u, v).ok_or(Violation::NoSuchPair { u, v })?)?);
        Ok(())
    };
    let primal = primal::check_disjoint(count, pairs, required, add)?;
    // Only one set has a barrier, and whatever that leaves of a complete graph is one component.
    obstacle::check_barrier_by(count, certificate, primal.pairs, |removed| {
        Ok(removed.iter().filter(|&&removed| !removed).count() % 2)
    })?;
    let duals = Duals::new(sets, certificate, &odd_sets);
    search::for_each_doubtful(sets, &duals, &mut |u, v, cost| duals.check_pair(u, v, cost))?;
    let bound = dual::bound(certificate, limit, primal.pairs)?;
    Verdict::new(certificate, &primal, &bound, limit)
}

#[inline]
fn gain(cost: f64) -> Result<Gain, Violation> {
    Gain::of(Number::Float(cost), Objective::Minimize).ok_or(Violation::Overflow { what: "a cost" })
}
