//! A matching with the most edges, and what its search shows about all such matchings.

use mw_core::Stop;
use mw_core::engine::{Adjacency, Arc, Arcs, Gather, Grow, NONE, Watch, copied, reserved};
use mw_dfs::{AugmentingPaths, EligibleGraph, Link, Mate};

use super::forest::{Forest, Place};
use super::greedy;

/// How often the forest may scan the graph before it is taken to be regrowing the same trees.
const PASSES: usize = 4;

pub(crate) struct Largest {
    pub(crate) mates: Vec<u32>,
    /// The Gallai–Edmonds decomposition: the outer vertices are those that some largest matching
    /// leaves free, and the inner ones their other neighbours. Empty if at most one vertex is free.
    pub(crate) places: Vec<Place>,
}

impl Largest {
    /// Searches a copy of `arcs` without the gains, which is less to read and needs the searches
    /// compiled only once.
    pub(crate) fn of<G: Copy>(arcs: &Arcs<G>, watch: &mut Watch<'_>) -> Result<Self, Stop> {
        let mut heads = reserved(arcs.arcs().len());
        heads.put_all(arcs.arcs().iter().map(|&Arc { head, .. }| Arc { head, gain: () }));
        Self::of_plain(&Adjacency::from_groups(copied(arcs.starts()), heads), watch)
    }

    pub(crate) fn of_plain(arcs: &Arcs<()>, watch: &mut Watch<'_>) -> Result<Self, Stop> {
        let mates = greedy::mates(arcs, watch)?;
        Self::from_mates(arcs, mates, PASSES * (arcs.arcs().len() + arcs.vertex_count()), watch)
    }

    /// The forest is quickest on most graphs, but one augmentation can cost it a whole pass. So
    /// each time that it has spent `budget`, a maximal set of paths is taken in one pass.
    fn from_mates(
        arcs: &Arcs<()>,
        mut mates: Vec<u32>,
        budget: usize,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stop> {
        let mut free = (0..mates.len() as u32).gather();
        loop {
            free.retain(|&vertex| mates[vertex as usize] == NONE);
            if free.len() < 2 {
                return Ok(Largest { mates, places: Vec::new() });
            }
            if let Some(places) = Forest::new(arcs, &mut mates, &free).grow(budget, watch)? {
                return Ok(Largest { mates, places });
            }
            free.retain(|&vertex| mates[vertex as usize] == NONE);
            let mut search = AugmentingPaths::new(mates.len());
            search.find(&View { arcs, mates: &mates }, free.iter().copied());
            for &Link { from, to, .. } in search.links() {
                (mates[from as usize], mates[to as usize]) = (to, from);
            }
            watch.step(arcs.arcs().len() + mates.len(), || 0.0)?;
        }
    }

    /// The number of pairs.
    pub(crate) fn len(&self) -> usize {
        pair_count(&self.mates)
    }

    /// The vertices whose removal proves, by the Tutte–Berge formula, that no matching has more
    /// edges.
    pub(crate) fn barrier(&self) -> Vec<u32> {
        (0..)
            .zip(&self.places)
            .filter(|&(_, &place)| place == Place::Inner)
            .map(|(v, _)| v)
            .gather()
    }
}

pub(crate) fn pair_count(mates: &[u32]) -> usize {
    mates.iter().filter(|&&mate| mate != NONE).count() / 2
}

struct View<'a> {
    arcs: &'a Arcs<()>,
    mates: &'a [u32],
}

impl EligibleGraph for View<'_> {
    #[inline]
    fn mate(&self, node: u32) -> Mate {
        match self.mates[node as usize] {
            NONE => Mate::Free,
            mate => Mate::Eligible(mate),
        }
    }

    /// Free neighbours come first, so that the search never walks past the end of a path.
    #[inline]
    fn links(&self, node: u32) -> impl Iterator<Item = Link> {
        let heads = self.arcs.of(node).iter().map(|arc| arc.head);
        let free = heads.clone().filter(|&head| self.mates[head as usize] == NONE);
        free.chain(heads).map(move |to| Link { from: node, to, edge: 0 })
    }
}

#[cfg(test)]
mod tests {
    use mw_core::Control;
    use mw_testkit::{for_seeds, random_graph, small_integers};

    use super::*;

    /// Without the greedy start and on the least budget, the two searches take turns.
    #[test]
    fn every_way_finds_the_same_size_and_places() {
        let (control, mut turns) = (Control::new(), 0);
        for_seeds(3000, |rng| {
            let graph = random_graph(rng, 80, small_integers);
            let arcs = mw_core::engine::plain_arcs_of(&(&graph).into(), &control).unwrap();
            let watch = &mut Watch::new(&control, "");
            let usual = Largest::of(&arcs, watch).unwrap();

            let (count, before) = (arcs.vertex_count(), watch.steps());
            let budget = arcs.arcs().len() + count;
            let bare = Largest::from_mates(&arcs, vec![NONE; count], budget, watch).unwrap();
            turns += usize::from(watch.steps() - before > budget);
            for (vertex, &mate) in (0..).zip(&bare.mates).filter(|&(_, &mate)| mate != NONE) {
                assert_eq!(bare.mates[mate as usize], vertex);
                assert!(arcs.of(vertex).iter().any(|arc| arc.head == mate));
            }
            assert_eq!(bare.len(), usual.len());
            assert_eq!(bare.barrier(), usual.barrier());
        });
        assert!(turns > 50, "only {turns} graphs needed the depth-first search");
    }
}
