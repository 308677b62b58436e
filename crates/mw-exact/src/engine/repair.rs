//! Making room in the dual for an edge that it does not cover (after Ball and Derigs).
//!
//! Raising a vertex's dual uncovers nothing, and costs only its matched edge. A blossom's vertices
//! can rise together by half its dual `z`, which leaves its own edges tight. At `z = 0` it falls
//! apart, and its children can rise by themselves.

use mw_core::engine::{Int, NONE};

use super::Engine;

impl<G: Int, I: Int + From<G>> Engine<'_, G, I> {
    /// Raises duals until the edge `uv` is covered. It must have been uncovered after the last
    /// search: the blossoms around both its ends are opened without a look at their duals.
    pub(crate) fn cover(&mut self, u: u32, v: u32, gain: G) {
        while self.node(u) == self.node(v) {
            self.raise(self.node(u), I::MAX);
        }
        loop {
            let lack = (I::from(gain) << 1) - self.dual(u) - self.dual(v);
            if lack <= I::ZERO {
                return;
            }
            let (one, other) = (self.node(u), self.node(v));
            let harm = |node| (self.size(node), self.at(node).mate != NONE);
            self.raise(if harm(other) < harm(one) { other } else { one }, lack);
        }
    }

    /// Raises a node's vertices by `most`, or as far as they can go while it is a blossom.
    fn raise(&mut self, node: u32, most: I) {
        let room = self.at(node).is_blossom.then(|| self.blossom_dual(node) >> 1);
        let rise = room.map_or(most, |room| room.min(most));
        if rise > I::ZERO {
            self.at_mut(node).dual += rise;
            let mate = std::mem::replace(&mut self.at_mut(node).mate, NONE);
            if mate != NONE {
                self.at_mut(self.node(mate)).mate = NONE;
            }
        }
        if room == Some(rise) {
            self.dissolve(node);
            self.spent.clear();
        }
    }
}
