//! Matchings that are forced to use a huge weight, such as `1e18` for "forbidden".
//!
//! Beside that weight, any choice among costs such as 0.3 is optimal within the tolerance, but the
//! user cares about just that choice. The cure is one more pass, on a grid that clamps the huge
//! weights to a value that still outweighs all ordinary ones together. That pass's dual proves
//! little or nothing, but the earlier dual also bounds the better matching.

use mw_graph::{Certificate, Instance, Matching, Objective, Weight};

use super::sizes::{Sizes, gain, gains, highest_gap, is_negative_sum};
use crate::Solution;
use crate::engine::magnitude;

/// The least [`magnitude`] of a weight that may stand for "forbidden": that of a million. Below it
/// a gap in the weights is put down to noise near 0, which is not worth another pass.
pub(super) const HUGE: i32 = 20;

/// The matched weights below a gap that has huge weights above it.
pub(super) struct Ordinary {
    /// A magnitude within the gap.
    cut: i32,
    pub(super) sizes: Sizes,
}

impl Ordinary {
    /// The ordinary ones among `gains`, if a grid with the unit `2^resolution` blurs them.
    /// `positive` is the magnitude of a gain that the grid had to hold, matched or not.
    pub(super) fn blurred(
        gains: impl Iterator<Item = f64> + Clone,
        positive: Option<i32>,
        resolution: i32,
    ) -> Option<Self> {
        let magnitudes = gains.clone().filter_map(|gain| magnitude(gain.into()));
        let (below, above) = highest_gap(magnitudes.chain(positive))?;
        let cut = below.midpoint(above);
        let sizes = Sizes::of(gains.filter(|&gain| magnitude(gain.into()) <= Some(cut)));
        (above >= HUGE && !sizes.is_resolved_by(resolution)).then_some(Ordinary { cut, sizes })
    }

    /// A magnitude that outweighs whatever a choice among ordinary weights can gain.
    pub(super) fn top(&self, instance: &impl Instance, objective: Objective) -> i32 {
        let all = instance.edges_as_stored().map(|edge| gain(edge.weight, objective));
        let ordinary = all.filter(|&gain| gain > 0.0 && magnitude(gain.into()) <= Some(self.cut));
        self.sizes.safe_top(magnitude(ordinary.fold(0.0, f64::max).into())).unwrap_or(self.cut)
    }
}

/// The top of a grid on which to solve once more, if `solution` uses huge floats and its own grid
/// was too coarse for its other pairs. Give that pass's matching to [`adopt`].
///
/// [`solve_exactly`](super::solve_exactly) does all this itself.
pub fn clamping_top<G: Instance>(instance: &G, solution: &Solution<G::Weight>) -> Option<i32> {
    let objective = solution.certificate().problem().objective();
    let gains = gains(instance, edges_of(solution.matching()), objective);
    if G::Weight::IS_INTEGER || gains.clone().all(|gain| magnitude(gain.into()) < Some(HUGE)) {
        return None;
    }
    let ordinary = Ordinary::blurred(gains, None, solution.certificate().exponent())?;
    Some(ordinary.top(instance, objective))
}

/// Swaps `matching` with that of `solution`, whose certificate stays, and says whether it did.
///
/// It does not if `matching` is worse for the float weights of `instance`, or if the certificate
/// would no longer prove optimality. `matching` must have the cardinality that the problem asks.
pub fn adopt<G: Instance>(
    instance: &G,
    solution: &mut Solution<G::Weight>,
    matching: &mut Matching,
) -> bool {
    let edges = [&*matching, solution.matching()].map(edges_of);
    !is_worse(instance, solution.certificate(), edges) && solution.swap_matching(instance, matching)
}

/// Whether the first of two sets of edges is worse than the second, in exact arithmetic, for the
/// float weights of `instance` and the objective and limit of `certificate`.
pub fn is_worse(
    instance: &impl Instance,
    certificate: &Certificate,
    edges: [impl Iterator<Item = usize> + Clone; 2],
) -> bool {
    let objective = certificate.problem().objective();
    let limit = certificate.limit().map_or(0.0, |limit| gain(limit.to_f64(), objective));
    let [won, lost] =
        edges.map(|edges| gains(instance, edges, objective).flat_map(move |gain| [gain, -limit]));
    is_negative_sum(won.chain(lost.map(|term| -term)))
}

fn edges_of(matching: &Matching) -> impl Iterator<Item = usize> + Clone {
    matching.pairs().map(|pair| pair.edge)
}
