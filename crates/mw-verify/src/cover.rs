//! The pass over all edges: do the duals cover each one?
//!
//! Most edges have slack to spare, and one floating-point comparison proves it. Rounding to the
//! nearest float is monotone, so `round(a + b) > round(gain)` implies `a + b > gain`, and `a` and
//! `b` are at most what the two ends contribute. Every other edge is decided in integers.

use mw_graph::memory::Gather;
use mw_graph::{Certificate, Edge, Instance, Weight};

use crate::Violation;
use crate::dyadic::{Dyadic, power_of_two};
use crate::gain::{Gain, sign};
use crate::odd_sets::OddSets;
use crate::source::{Source, Uncovered, Usable};

/// The edges that may go uncovered.
pub(crate) struct Shortfalls<'a> {
    /// Pairs in use that carry 1 at most, in order and with the lesser end first. What their duals
    /// lack counts towards the bound.
    pub(crate) used: &'a [[usize; 2]],
    /// No other edge needs a cover.
    pub(crate) usable: Usable,
    /// Nor does one at a vertex for which this is false.
    pub(crate) is_open: &'a dyn Fn(usize) -> bool,
}

impl Shortfalls<'_> {
    /// Checks that all other edges are covered, and adds up what the pairs in use lack.
    pub(crate) fn sum(
        &self,
        source: &dyn Source,
        certificate: &Certificate,
        sets: &OddSets,
    ) -> Result<Dyadic, Violation> {
        let mut greatest: Vec<Option<(Gain, i128)>> =
            std::iter::repeat_n(None, self.used.len()).gather();
        source.for_each_uncovered(certificate, sets, &mut |edge| {
            let Uncovered { ends, gain, cover, violation } = edge;
            if self.usable.admits(gain) && ends.into_iter().all(self.is_open) {
                let known = &mut greatest[self.used.binary_search(&ends).or(Err(violation))?];
                if known.is_none_or(|(known, _)| known.is_at_most(gain.mantissa, gain.exponent)) {
                    *known = Some((gain, cover));
                }
            }
            Ok(())
        })?;
        let mut sum = Dyadic::ZERO;
        for (gain, cover) in greatest.into_iter().flatten() {
            sum.add(1, gain.mantissa, gain.exponent);
            sum.add(1, -cover, certificate.exponent());
        }
        Ok(sum)
    }
}

/// [`Source::for_each_uncovered`], for an input that lists its edges. Self-loops are left out.
pub(crate) fn for_each_uncovered(
    instance: &impl Instance,
    certificate: &Certificate,
    sets: &OddSets,
    visit: &mut dyn FnMut(Uncovered) -> Result<(), Violation>,
) -> Result<(), Violation> {
    let floors = floors(certificate);
    let sign = sign(certificate.problem().objective());
    let doubtful = |edge: &Edge<_>| {
        let slack =
            floors[edge.u] + floors[edge.v] > sign * Weight::to_number(edge.weight).to_f64();
        !slack && edge.u != edge.v
    };
    let mut doubtful = instance.edges_as_stored().filter(doubtful);
    doubtful.try_for_each(|edge| check_exactly(edge, certificate, sets, visit))
}

/// For each vertex, a float that is at most its dual plus half the offset.
fn floors(certificate: &Certificate) -> Vec<f64> {
    let [first, second] = power_of_two(certificate.exponent());
    let floor = |dual: &i128| match dual + (certificate.offset() >> 1) {
        0 => 0.0,
        // Each of the three operations may round up, by less than the step that follows it.
        units => ((nearest(units).next_down() * first).next_down() * second).next_down(),
    };
    certificate.vertex_duals().iter().map(floor).gather()
}

/// The same as a cast, which for 128 bits is a slow call.
#[inline]
fn nearest(units: i128) -> f64 {
    #[inline(never)]
    fn wide(units: i128) -> f64 {
        units as f64
    }
    i64::try_from(units).map_or_else(|_| wide(units), |units| units as f64)
}

// Out of line, so that the pass over the edges stays one tight loop.
#[inline(never)]
fn check_exactly<W: Weight>(
    edge: Edge<W>,
    certificate: &Certificate,
    sets: &OddSets,
    visit: &mut dyn FnMut(Uncovered) -> Result<(), Violation>,
) -> Result<(), Violation> {
    let Some(gain) = Gain::of_edge(edge, certificate.problem().objective())? else { return Ok(()) };
    let Edge { id, u, v, weight } = edge;
    let (duals, exponent) = (certificate.vertex_duals(), certificate.exponent());
    let cover = duals[u] + duals[v] + certificate.offset() + sets.shared_dual(u, v);
    if gain.is_at_most(cover, exponent) {
        return Ok(());
    }
    let weight = weight.to_number();
    let violation = Violation::UncoveredEdge { edge: id, u, v, weight, cover, exponent };
    visit(Uncovered { ends: [u.min(v), u.max(v)], gain, cover, violation })
}
