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

use mw_graph::memory::Gather;
use mw_graph::{Cardinality, Certificate, Number, Objective, Pair, PointSets, Problem};

use self::duals::Duals;
use crate::gain::Gain;
use crate::odd_sets::OddSets;
use crate::source::{Shape, Source, Uncovered, Usable};
use crate::{Verdict, Violation, dual, verify_source};

/// Checks that `pairs` pair the points of `sets`, and how good `certificate` proves them to be
/// among all pairings.
///
/// The certificate is that of the complete graph on the points, for [`PointSets::problem`] or
/// for a limit. A pair's `edge` is ignored. As with [`verify`](crate::verify), a valid proof of a poor pairing is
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
    let (asked, proven) = (sets.problem(), certificate.problem());
    if asked != proven && certificate.limit().is_none() {
        return Err(Violation::OtherProblem { asked, proven });
    }
    verify_source(&sets, &mut pairs.into_iter(), certificate)?.typed()
}

impl Source for PointSets<'_> {
    fn shape(&self) -> Shape {
        let (vertex_count, sides) = (self.vertex_count(), self.sides());
        Shape { vertex_count, sides, has_integers: false, of_points: Some(self.problem()) }
    }

    fn gain_of(&self, Pair { u, v, .. }: Pair, _: Objective) -> Result<Gain, Violation> {
        gain(self.cost(u, v).ok_or(Violation::NoSuchPair { u, v })?)
    }

    fn for_each_uncovered(
        &self,
        certificate: &Certificate,
        sets: &OddSets,
        visit: &mut dyn FnMut(Uncovered) -> Result<(), Violation>,
    ) -> Result<(), Violation> {
        if certificate.problem().objective() != Objective::Minimize {
            return Err(Violation::NotForPoints { what: "the objective `maximize`" });
        }
        let duals = Duals::new(*self, certificate, sets);
        let mut decide = |u, v, cost| match duals.check_pair(u, v, cost) {
            Err(violation @ Violation::UncoveredPair { u, v, cover, .. }) => {
                visit(Uncovered { ends: [u, v], gain: gain(cost)?, cover, violation })
            }
            verdict => verdict,
        };
        search::for_each_doubtful(*self, &duals, &mut decide).map(drop)
    }

    /// The pairs that beat the limit are those that an offset at the limit leaves uncovered. No
    /// cost is negative, so a dual that cancels the offset covers all pairs of its point.
    fn for_each_edge(
        &self,
        usable: Usable,
        among: &[bool],
        visit: &mut dyn FnMut(usize, usize, Gain),
    ) -> Result<(), Violation> {
        let limit = usable.limit.ok_or(Violation::UnknownKind)?;
        let offset = dual::check_size(limit.mantissa, "the limit")?;
        let duals = among.iter().map(|&is_among| if is_among { 0 } else { offset.abs() }).gather();
        let problem = Problem::new(usable.objective, Cardinality::Any);
        let at_limit = Certificate::new(problem, limit.exponent, duals).with_offset(offset);
        self.for_each_uncovered(&at_limit, &OddSets::new(&at_limit)?, &mut |pair| {
            visit(pair.ends[0], pair.ends[1], pair.gain);
            Ok(())
        })
    }
}

#[inline]
fn gain(cost: f64) -> Result<Gain, Violation> {
    Gain::of(Number::Float(cost), Objective::Minimize).ok_or(Violation::Overflow { what: "a cost" })
}
