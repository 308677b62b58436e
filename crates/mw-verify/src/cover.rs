//! The pass over all edges: do the duals cover each one?
//!
//! Most edges have slack to spare, and one floating-point comparison proves it. Rounding to the
//! nearest float is monotone, so `round(a + b) > round(gain)` implies `a + b > gain`, and `a` and
//! `b` are at most what the two ends contribute. Every other edge is decided in integers.

use mw_graph::{Certificate, Edge, Instance, Weight};

use crate::Violation;
use crate::dyadic::power_of_two;
use crate::gain::{Gain, sign};
use crate::odd_sets::OddSets;

/// Checks every edge but self-loops. The certificate's values must have passed their size checks.
pub(crate) fn check(
    instance: &impl Instance,
    certificate: &Certificate,
    sets: &OddSets,
) -> Result<(), Violation> {
    for_each_doubtful(instance, certificate, |edge| check_exactly(edge, certificate, sets))
}

/// Visits the edges that the vertex duals and the offset do not plainly cover.
pub(crate) fn for_each_doubtful<G: Instance>(
    instance: &G,
    certificate: &Certificate,
    visit: impl FnMut(Edge<G::Weight>) -> Result<(), Violation>,
) -> Result<(), Violation> {
    let floors = floors(certificate);
    let sign = sign(certificate.problem().objective());
    let doubtful = |edge: &Edge<_>| {
        let slack =
            floors[edge.u] + floors[edge.v] > sign * Weight::to_number(edge.weight).to_f64();
        !slack && edge.u != edge.v
    };
    instance.edges_as_stored().filter(doubtful).try_for_each(visit)
}

/// For each vertex, a float that is at most its dual plus half the offset.
fn floors(certificate: &Certificate) -> Vec<f64> {
    let [first, second] = power_of_two(certificate.exponent());
    let floor = |dual: &i128| match dual + (certificate.offset() >> 1) {
        0 => 0.0,
        // Each of the three operations may round up, by less than the step that follows it.
        units => ((nearest(units).next_down() * first).next_down() * second).next_down(),
    };
    certificate.vertex_duals().iter().map(floor).collect()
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
) -> Result<(), Violation> {
    let Some(gain) = Gain::of_edge(edge, certificate.problem().objective())? else { return Ok(()) };
    let Edge { id, u, v, weight } = edge;
    let (duals, exponent) = (certificate.vertex_duals(), certificate.exponent());
    let cover = duals[u] + duals[v] + certificate.offset() + sets.shared_dual(u, v);
    if gain.is_at_most(cover, exponent) {
        return Ok(());
    }
    Err(Violation::UncoveredEdge { edge: id, u, v, weight: weight.to_number(), cover, exponent })
}
