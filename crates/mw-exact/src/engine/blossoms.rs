//! Shrinking and expanding blossoms within a tree.

use std::mem::replace;

use mw_blossom::{Child, Link};
use mw_core::engine::{Grow, Int, NONE, common_ancestor};

use super::{Branch, Engine, Label};

impl<G: Int, I: Int + From<G>> Engine<'_, G, I> {
    #[inline]
    pub(super) fn size(&self, node: u32) -> u32 {
        if self.at(node).is_blossom { self.forest.size(node) } else { 1 }
    }

    /// The dual `z` of an outermost blossom, now.
    #[inline]
    pub(super) fn blossom_dual(&self, node: u32) -> I {
        self.forest.value(node).expect("a blossom") - (self.dual(node) << 1)
    }

    /// Shrinks the cycle that the tight edge between two outer vertices of one tree closes.
    pub(super) fn shrink(&mut self, from: u32, to: u32) {
        let ends = [self.node(from), self.node(to)];
        let mark = |engine: &mut Self, node, mark| replace(&mut engine.at_mut(node).marked, mark);
        let top = common_ancestor(self, ends, |engine, node| engine.grandparent(node), mark);
        let mut cycle = std::mem::take(&mut self.cycle);
        cycle.clear();
        cycle.put_all(self.path(from, top).map(|link| self.child(link.reversed())));
        cycle.reverse();
        cycle.put(self.child(Link { from, to, edge: 0 }));
        cycle.put_all(self.path(to, top).map(|link| self.child(link)));

        let now = self.queue.now();
        let (base, mate) = (self.at(top).base, self.at(top).mate);
        for &Child { leader, .. } in &cycle {
            if self.at(leader).label == Label::Inner {
                self.at_mut(leader).relabel(Label::Outer, now);
                self.unscanned.put((leader, self.size(leader)));
            }
            if self.at(leader).is_blossom {
                *self.forest.value_mut(leader).expect("a blossom") = self.blossom_dual(leader);
            }
        }
        let (vertices, work) = (&mut self.vertices, &mut self.work);
        let leader = self.forest.shrink(&cycle, I::ZERO, |vertex, leader| {
            // A child's former leader comes first, and is then relative to the new one.
            let former = vertices[vertex as usize].leader;
            let shift = match former == vertex {
                true => -vertices[leader as usize].dual,
                false => vertices[former as usize].dual,
            };
            let own = &mut vertices[vertex as usize];
            (own.dual, own.leader, own.label) = (own.dual + shift, leader, Label::Unreached);
            *work += 1;
        });
        *self.forest.value_mut(leader).expect("a blossom") = self.dual(leader) << 1;
        let node = self.at_mut(leader);
        (node.base, node.mate, node.is_blossom) = (base, mate, true);
        self.cycle = cycle;
    }

    #[inline]
    fn child(&self, link: Link) -> Child {
        Child { leader: self.node(link.from), link }
    }

    /// The edge from a node of a tree to its parent.
    #[inline]
    fn upward(&self, node: u32) -> Link {
        let own = self.at(node);
        if own.label == Label::Outer {
            return Link { from: own.base, to: own.mate, edge: 0 };
        }
        let Branch { entry, parent, .. } = self.branches[node as usize];
        Link { from: entry, to: parent, edge: 0 }
    }

    /// The edges from the node that holds `vertex` up to the node `top`.
    #[inline]
    fn path(&self, mut vertex: u32, top: u32) -> impl Iterator<Item = Link> {
        std::iter::from_fn(move || {
            let link = self.upward(Some(self.node(vertex)).filter(|&node| node != top)?);
            vertex = link.to;
            Some(link)
        })
    }

    /// The outer node two steps above an outer node, or `NONE` above the root.
    #[inline]
    fn grandparent(&self, node: u32) -> u32 {
        match self.at(node).mate {
            NONE => NONE,
            mate => self.node(self.branches[self.node(mate) as usize].parent),
        }
    }

    /// Expands an inner blossom whose dual is 0, and then those inside it whose duals are 0 too,
    /// unless they turn outer. Ties nest such blossoms thousands deep, and the arcs parked at the
    /// outermost must not be sorted again at each level.
    pub(super) fn expand(&mut self, node: u32) {
        let parked = self.branches[node as usize].parked;
        self.spent.put(node);
        while let Some(node) = self.spent.pop() {
            if self.at(node).label != Label::Outer {
                self.dissolve(node);
            }
        }
        self.unpark(parked);
    }

    /// Replaces a blossom whose dual is 0 by its children. If it is inner, those on the path of even
    /// length from its entry to its base stay in the tree.
    pub(super) fn dissolve(&mut self, node: u32) {
        let Branch { tree, entry, parent, .. } = self.branches[node as usize];
        let is_inner = self.at(node).label == Label::Inner;
        let now = self.queue.now();
        self.at_mut(node).relabel(Label::Unreached, now);
        let (base, mate, leader_dual) = (self.at(node).base, self.at(node).mate, self.dual(node));
        let (vertices, work) = (&mut self.vertices, &mut self.work);
        let cycle = self.forest.dissolve(node, |vertex, leader| {
            // A child's leader comes first, and then holds its whole dual.
            let shift = match leader == vertex {
                true => leader_dual,
                false => leader_dual - vertices[leader as usize].dual,
            };
            let own = &mut vertices[vertex as usize];
            (own.dual, own.leader) = (own.dual + shift, leader);
            *work += 1;
        });
        for &Child { leader, .. } in cycle.children() {
            let own = &mut self.vertices[leader as usize];
            let value = self.forest.value_mut(leader);
            self.spent.put_all((value.as_deref() == Some(&I::ZERO)).then_some(leader));
            own.is_blossom = value.map(|value| *value += own.dual << 1).is_some();
        }

        let place = |vertex| cycle.position(self.node(vertex)).expect("a vertex of the blossom");
        let (entry_place, base_place) = (is_inner.then(|| place(entry)), place(base));
        self.set_mate(base, mate);
        for Link { from, to, .. } in cycle.matched_links(base_place) {
            self.set_mate(from, to);
            self.set_mate(to, from);
        }
        let Some(entry_place) = entry_place else { return };
        self.make_inner(entry, parent, tree);
        for (step, link) in cycle.even_path(entry_place, base_place).enumerate() {
            if step % 2 == 0 {
                self.make_outer(self.node(link.to), tree);
            } else {
                self.make_inner(link.to, link.from, tree);
            }
        }
    }
}
