//! Shrinking and dissolving.

use mw_blossom::{Child, Cycle, Link};
use mw_core::engine::{Int, NONE};

use super::{Label, Search};

/// The `root` of a node that a walk up its tree has passed.
const PASSED: u32 = NONE - 1;

impl<I: Int> Search<'_, I> {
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

    /// Walks up from both ends of `link` in turn, and returns the node where the walks meet.
    /// `sides` gets the nodes below it.
    fn common_ancestor(&mut self, link: Link, sides: &mut [Vec<u32>; 2]) -> u32 {
        let root = self.records[self.leader(link.from) as usize].root;
        sides.iter_mut().for_each(Vec::clear);
        let mut ends = [link.from, link.to];
        let mut side = 0;
        let top = loop {
            if ends[side] != NONE {
                let node = self.leader(ends[side]);
                if std::mem::replace(&mut self.records[node as usize].root, PASSED) == PASSED {
                    break node;
                }
                sides[side].push(node);
                ends[side] = self.upward(node).to;
            }
            side ^= 1;
        };
        sides.iter().flatten().for_each(|&node| self.records[node as usize].root = root);
        let overshot = &mut sides[side ^ 1];
        overshot.truncate(overshot.iter().take_while(|&&node| node != top).count());
        top
    }

    /// Makes an outer blossom of the cycle that `link` closes in one tree.
    pub(super) fn shrink(&mut self, link: Link) {
        let mut sides = std::mem::take(&mut self.sides);
        let mut cycle = std::mem::take(&mut self.cycle);
        let top = self.common_ancestor(link, &mut sides);
        cycle.clear();
        let mut leader = top;
        for &below in sides[0].iter().rev() {
            cycle.push(Child { leader, link: self.upward(below).reversed() });
            leader = below;
        }
        cycle.push(Child { leader, link });
        cycle.extend(sides[1].iter().map(|&leader| Child { leader, link: self.upward(leader) }));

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
        (self.sides, self.cycle) = (sides, cycle);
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
        self.spent.push(node);
        while let Some(node) = self.spent.pop() {
            if self.blossom_dual(node) == Some(I::ZERO) {
                let (cycle, _) = self.split(node);
                self.spent.extend(cycle.children().iter().map(|child| child.leader));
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
