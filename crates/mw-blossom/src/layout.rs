use mw_graph::OddSet;
use mw_graph::memory::{Gather, Grow, filled};

use crate::cycle::wrap;
use crate::{Forest, Link, NONE};

/// The vertices that lie in blossoms, in an order in which every blossom is a run.
#[derive(Clone, Debug)]
pub struct Layout<'a, Z> {
    forest: &'a Forest<Z>,
    members: Vec<u32>,
    places: Vec<u32>,
}

impl<'a, Z: Copy> Layout<'a, Z> {
    pub(crate) fn new(forest: &'a Forest<Z>) -> Self {
        let members: Vec<u32> =
            forest.outermost().flat_map(|leader| forest.vertices(leader)).gather();
        let mut places = filled(if members.is_empty() { 0 } else { forest.members.len() }, NONE);
        for (place, &vertex) in members.iter().enumerate() {
            places[vertex as usize] = place as u32;
        }
        Layout { forest, members, places }
    }

    /// The vertices, in order.
    pub fn members(&self) -> &[u32] {
        &self.members
    }

    /// Where a vertex stands in [`Layout::members`], if it lies in a blossom.
    #[inline]
    pub fn place(&self, vertex: u32) -> Option<u32> {
        self.places.get(vertex as usize).copied().filter(|&place| place != NONE)
    }

    /// The blossoms whose dual is not 0, as a certificate lists them.
    ///
    /// `dual` gets a blossom's value, and its leader if it is outermost.
    pub fn odd_sets(&self, mut dual: impl FnMut(Z, Option<u32>) -> i128) -> Vec<OddSet> {
        let live = self.forest.blossoms.iter().filter(|blossom| !blossom.cycle.children.is_empty());
        let sets = live.map(|blossom| OddSet {
            start: self.places[blossom.leader as usize],
            len: blossom.size,
            dual: dual(blossom.value, blossom.outermost.then_some(blossom.leader)),
        });
        sets.filter(|set| set.dual != 0).gather()
    }

    /// Calls `matched` with every matched edge inside a blossom, in linear time.
    ///
    /// `base` gives the base of an outermost blossom from its leader.
    pub fn lift(&self, mut base: impl FnMut(u32) -> u32, mut matched: impl FnMut(Link)) {
        let Forest { members, blossoms, .. } = self.forest;
        let mut pending = Vec::new();
        for leader in self.forest.outermost() {
            pending.put((members[leader as usize].led, base(leader)));
            while let Some((slot, base)) = pending.pop() {
                let Some(blossom) = blossoms.get(slot as usize) else { continue };
                let children = blossom.cycle.children();
                let slot_of = |place: usize| match children[place].leader {
                    leader if leader == blossom.leader => blossom.heir,
                    leader => members[leader as usize].led,
                };
                // The child that holds the base is the last one to begin at or before it.
                let start = |place: &usize| self.places[children[*place].leader as usize];
                let holder = (0..children.len())
                    .filter(|place| start(place) <= self.places[base as usize])
                    .max_by_key(start)
                    .expect("the base lies in its blossom");
                pending.put((slot_of(holder), base));
                for place in blossom.cycle.matched_places(holder) {
                    let link = children[place].link;
                    matched(link);
                    pending.put((slot_of(place), link.from));
                    pending.put((slot_of(wrap(place + 1, children.len())), link.to));
                }
            }
        }
    }
}
