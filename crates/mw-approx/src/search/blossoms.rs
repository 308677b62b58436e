//! Shrinking and dissolving.

use std::iter::successors;

use mw_blossom::{Child, Cycle, Link};
use mw_core::engine::{Grow, Int, NONE, common_ancestor};

use super::{BlossomSearch, Label};

/// The `root` of a node that a walk up its tree has marked.
const MARKED: u32 = NONE - 1;

impl<I: Int> BlossomSearch<'_, I> {
    /// The dual `z` of a node, or `None` if it is a single vertex.
    #[inline]
    pub(super) fn blossom_dual(&self, node: u32) -> Option<I> {
        let word = self.duals.word(node);
        let value = word.is_nested().then(|| self.forest.value(node))??;
        Some(value - (self.duals.drift(word.label()) << 1))
    }

    /// Keeps the dual of a node whose drift changes by `change`.
    #[inline]
    pub(super) fn shift_blossom_value(&mut self, node: u32, change: I) {
        if let Some(value) = self.forest.value_mut(node) {
            *value += change << 1;
        }
    }

    /// The edge from a node of a tree towards the root. It leads to [`NONE`] from the root.
    #[inline]
    fn upward(&self, node: u32) -> Link {
        let found = &self.records[node as usize];
        if self.duals.label(node) == Label::Outer { found.mate } else { found.parent }
    }

    /// The node above another in its tree, or [`NONE`].
    #[inline]
    fn parent(&self, node: u32) -> u32 {
        let vertex = self.upward(node).to;
        if vertex == NONE { NONE } else { self.leader(vertex) }
    }

    /// The links from `node` up to its ancestor `top`, each with the node that it leaves.
    fn path(&self, node: u32, top: u32) -> impl Iterator<Item = Child> {
        let nodes = successors(Some(node), move |&node| (node != top).then(|| self.parent(node)));
        let below = nodes.take_while(move |&node| node != top);
        below.map(|leader| Child { leader, link: self.upward(leader) })
    }

    /// Makes an outer blossom of the cycle that `link` closes in one tree.
    pub(super) fn shrink(&mut self, link: Link) {
        let ends = [link.from, link.to].map(|end| self.leader(end));
        let root = self.records[ends[0] as usize].root;
        let mark = |search: &mut Self, node: u32, marked: bool| {
            let own = &mut search.records[node as usize].root;
            std::mem::replace(own, if marked { MARKED } else { root }) == MARKED
        };
        let top = common_ancestor(self, ends, |search, node| search.parent(node), mark);
        let mut cycle = std::mem::take(&mut self.cycle);
        cycle.clear();
        let downward =
            |up: Child| Child { leader: self.leader(up.link.to), link: up.link.reversed() };
        cycle.put_all(self.path(ends[0], top).map(downward));
        cycle.reverse();
        cycle.put(Child { leader: ends[0], link });
        cycle.put_all(self.path(ends[1], top));

        let drift = self.duals.drift(Label::Outer);
        for child in &cycle {
            if self.duals.label(child.leader) == Label::Inner {
                self.relabel(child.leader, Label::Outer);
                self.wake_node(child.leader);
            }
            self.shift_blossom_value(child.leader, -drift);
            self.duals.set_nested(child.leader, true);
        }
        let rename = |vertex: u32, leader| self.records[vertex as usize].leader = leader;
        let leader = self.forest.shrink(&cycle, drift << 1, rename);
        self.records[leader as usize].mate = self.records[top as usize].mate;
        self.work += cycle.len();
        self.cycle = cycle;
    }

    /// Makes matched nodes of a blossom's children. They keep its label, but are in no tree.
    /// Returns the cycle and the place of the child with the base.
    fn split(&mut self, node: u32) -> (Cycle, usize) {
        let mate = self.records[node as usize].mate;
        let drift = self.duals.drift(self.duals.label(node));
        let rename = |vertex: u32, leader| self.records[vertex as usize].leader = leader;
        let cycle = self.forest.dissolve(node, rename);
        for child in cycle.children() {
            self.shift_blossom_value(child.leader, drift);
            self.duals.set_nested(child.leader, self.forest.size(child.leader) > 1);
            self.records[child.leader as usize].root = NONE;
        }
        let base = self.place_in(&cycle, mate.from);
        for link in cycle.matched_links(base).flat_map(|link| [link, link.reversed()]).chain([mate])
        {
            let child = self.leader(link.from);
            self.records[child as usize].mate = link;
        }
        self.work += cycle.children().len();
        (cycle, base)
    }

    fn place_in(&self, cycle: &Cycle, vertex: u32) -> usize {
        cycle.position(self.leader(vertex)).expect("the vertex was in the blossom")
    }

    /// Dissolves an unreached node if its dual is 0, and so on with its children.
    pub(super) fn dissolve_spent(&mut self, node: u32) {
        self.spent.put(node);
        while let Some(node) = self.spent.pop() {
            if self.blossom_dual(node) == Some(I::ZERO) {
                let (cycle, _) = self.split(node);
                self.spent.put_all(cycle.children().iter().map(|child| child.leader));
            }
        }
    }

    /// Dissolves an inner blossom. The children on the even path through it stay in the tree.
    pub(super) fn expand(&mut self, node: u32) {
        let (root, entry) = (self.records[node as usize].root, self.records[node as usize].parent);
        let (cycle, base) = self.split(node);
        let path = cycle.even_path(self.place_in(&cycle, entry.from), base);
        let labels = [Label::Inner, Label::Outer].into_iter().cycle();
        for (link, label) in [entry.reversed()].into_iter().chain(path).zip(labels) {
            let child = self.leader(link.to);
            self.attach(child, root, label);
            self.records[child as usize].parent = link.reversed();
            if label == Label::Outer { self.wake_node(child) } else { self.wake(child) }
        }
        for child in cycle.children() {
            if self.records[child.leader as usize].root == NONE {
                self.detach(child.leader, true);
            }
        }
    }
}
