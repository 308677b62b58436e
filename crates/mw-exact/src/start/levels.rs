//! Which duals end near the floor when some vertices must stay free.
//!
//! Take an independent set with fewer neighbours than members, such as the leaves of a star. Its
//! duals have to sink to the floor, and its neighbours' to rise as far. Bids would get there an
//! increment at a time, so the largest such surplus is found without the weights and starts there.
//! It is the deficient part in the Dulmage–Mendelsohn decomposition of a bipartite graph: that of
//! the one-vertex components of the Gallai–Edmonds decomposition and their neighbours.

use mw_core::Stop;
use mw_core::engine::{Arcs, Gather, Int, Watch};

use crate::cardinality::{Largest, Place};
use crate::subgraph::subgraph;

/// Where a vertex's dual starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Sunk,
    Ordinary,
    /// Next to a sunk vertex.
    Raised,
}

impl Level {
    /// The dual around which this level lies.
    pub(super) fn origin<I: Int>(self, floor: I) -> I {
        match self {
            Level::Sunk => floor,
            Level::Ordinary => I::ZERO,
            Level::Raised => -floor,
        }
    }
}

/// The level of each vertex, from the `places` of a largest matching. Those missing are ordinary.
pub(super) fn levels<G: Copy>(
    arcs: &Arcs<G>,
    places: &[Place],
    watch: &mut Watch<'_>,
) -> Result<Vec<Level>, Stop> {
    if places.is_empty() {
        return Ok(Vec::new());
    }
    let is_inner = |vertex: u32| places[vertex as usize] == Place::Inner;
    let is_single =
        |v| places[v as usize].is_outer() && arcs.of(v).iter().all(|a| is_inner(a.head));
    let singles = (0..places.len() as u32).map(is_single).gather();
    let two_sided =
        subgraph(arcs, |u, arc| singles[u as usize] || singles[arc.head as usize], watch)?;
    let places = Largest::of_plain(&two_sided, watch)?.places;
    let level = |(place, is_single): (Place, bool)| match place {
        Place::Outer if is_single => Level::Sunk,
        Place::Inner if !is_single => Level::Raised,
        _ => Level::Ordinary,
    };
    Ok(places.into_iter().zip(singles).map(level).gather())
}
