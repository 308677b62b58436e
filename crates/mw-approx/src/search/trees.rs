//! Starting, growing and ending trees.

use mw_blossom::Link;
use mw_core::engine::{Grow, Int, NONE, prefetch};

use super::{BlossomSearch, Label};

/// Linked lists of the leaders that have joined each tree. Some may have left it since.
#[derive(Debug)]
pub(super) struct TreeLists {
    /// A leader and the next cell.
    cells: Vec<[u32; 2]>,
    vacant: u32,
}

impl TreeLists {
    pub(super) fn new() -> Self {
        TreeLists { cells: Vec::new(), vacant: NONE }
    }

    #[inline]
    fn push(&mut self, list: &mut u32, leader: u32) {
        if self.vacant == NONE {
            self.vacant = self.cells.len() as u32;
            self.cells.put([NONE; 2]);
        }
        let cell = self.vacant;
        self.vacant = std::mem::replace(&mut self.cells[cell as usize], [leader, *list])[1];
        *list = cell;
        self.prefetch(self.vacant);
    }

    #[inline]
    pub(super) fn prefetch(&self, list: u32) {
        prefetch(&self.cells, (list as usize).min(self.cells.len()));
    }

    #[inline]
    fn pop(&mut self, list: &mut u32) -> Option<u32> {
        let cell = self.cells.get_mut(*list as usize)?;
        let next = std::mem::replace(&mut cell[1], self.vacant);
        self.vacant = std::mem::replace(list, next);
        Some(cell[0])
    }
}

impl<I: Int> BlossomSearch<'_, I> {
    /// Whether the vertex is the free one of a tree.
    #[inline]
    pub(crate) fn is_root(&self, vertex: u32) -> bool {
        self.duals.label(vertex) == Label::Outer
            && self.records[self.leader(vertex) as usize].root == vertex
    }

    pub(crate) fn is_nested(&self, vertex: u32) -> bool {
        self.duals.word(vertex).is_nested()
    }

    /// Makes a dormant tree of a free, unreached vertex: its dual falls, but it is not scanned.
    pub(crate) fn make_root(&mut self, root: u32) {
        let node = self.leader(root);
        self.records[node as usize].root = root;
        self.relabel(node, Label::Outer);
        self.trees += 1;
    }

    /// Lets a dormant tree grow.
    pub(crate) fn activate(&mut self, root: u32) {
        self.wake_node(self.leader(root));
    }

    /// Cuts a tree back to a dormant one. All other trees must follow before any is activated.
    pub(crate) fn prune(&mut self, root: u32) {
        if self.records[root as usize].list != NONE {
            self.release(root, false);
            self.make_root(root);
        }
    }

    /// Ends the only tree, if it still stands, and sets the clock back.
    pub(crate) fn clear(&mut self, root: u32) {
        if self.trees > 0 {
            self.release(root, false);
        }
        self.queue.clear(|vertex| self.records[vertex as usize].alarm = I::MAX);
        self.duals.clock = I::ZERO;
    }

    /// Whether an unreached vertex is free, with a dual that can fall.
    pub(crate) fn can_be_root(&self, vertex: u32) -> bool {
        let mate = self.records[self.leader(vertex) as usize].mate;
        mate.to == NONE && mate.from == vertex && self.duals.value(vertex) >= self.rule.step()
    }

    #[inline]
    pub(super) fn attach(&mut self, node: u32, root: u32, label: Label) {
        self.records[node as usize].root = root;
        self.tree_lists.push(&mut self.records[root as usize].list, node);
        self.relabel(node, label);
    }

    /// Changes the label of a node, and keeps its duals.
    #[inline]
    pub(super) fn relabel(&mut self, node: u32, new: Label) {
        let word = self.duals.word(node);
        let old = word.label();
        if !word.is_nested() {
            self.duals.relabel(node, old, new);
        } else if old != new {
            self.shift_blossom_value(node, self.duals.drift(new) - self.duals.drift(old));
            self.work += self.forest.size(node) as usize;
            self.forest.vertices(node).for_each(|vertex| self.duals.relabel(vertex, old, new));
        }
    }

    #[inline]
    pub(super) fn wake_node(&mut self, node: u32) {
        let mut next = Some(node);
        while let Some(vertex) = next {
            self.wake(vertex);
            next = self.is_nested(vertex).then(|| self.forest.next_vertex(vertex)).flatten();
        }
    }

    /// Matches the node at `link.from` by `link`, and flips the path from there to its root.
    pub(super) fn rematch(&mut self, mut link: Link) {
        loop {
            let outer = self.leader(link.from);
            let old = std::mem::replace(&mut self.records[outer as usize].mate, link);
            if old.to == NONE {
                self.gained += self.duals.value(old.from).wide();
                return;
            }
            link = self.match_to_parent(old.to);
        }
    }

    /// Matches an inner vertex's node to its parent, and returns the parent's side of that edge.
    #[inline]
    fn match_to_parent(&mut self, vertex: u32) -> Link {
        let inner = self.leader(vertex);
        let inner = &mut self.records[inner as usize];
        inner.mate = inner.parent;
        inner.parent.reversed()
    }

    /// Takes the matched edge between two inner leaves, which has turned eligible.
    pub(super) fn join_leaves(&mut self, matched: Link) {
        let ends = [matched.from, matched.to];
        let roots = ends.map(|end| self.records[self.leader(end) as usize].root);
        if roots[0] == roots[1] {
            return self.shrink(matched);
        }
        for end in ends {
            let link = self.match_to_parent(end);
            self.rematch(link);
        }
        roots.into_iter().for_each(|root| self.release(root, true));
    }

    /// Makes an outer vertex whose dual can fall no further the free one, and ends its tree.
    pub(super) fn make_free(&mut self, vertex: u32) {
        let root = self.records[self.leader(vertex) as usize].root;
        self.rematch(Link { from: vertex, to: NONE, edge: 0 });
        self.wake(vertex);
        self.release(root, true);
    }

    /// Makes all nodes of a tree unreached. If `others_grow`, they will watch their edges.
    ///
    /// Inner vertices have watched none, and must scan. Outer ones keep their alarms. The root
    /// needs none, since every outer neighbour has seen it as outer.
    pub(super) fn release(&mut self, root: u32, others_grow: bool) {
        self.trees -= 1;
        let others_grow = others_grow && self.trees > 0;
        let record = &mut self.records[root as usize];
        let mut list = std::mem::replace(&mut record.list, NONE);
        record.alarm = I::MAX;
        // Listing them first lets the loads of their records overlap.
        let mut members = std::mem::take(&mut self.members);
        members.put(self.leader(root));
        while let Some(node) = self.tree_lists.pop(&mut list) {
            prefetch(&self.records, node as usize);
            self.duals.prefetch(node);
            members.put(node);
        }
        for node in members.drain(..) {
            let found = &self.records[node as usize];
            if found.leader == node && found.root == root {
                self.detach(node, others_grow && self.duals.label(node) == Label::Inner);
            }
        }
        self.members = members;
    }

    #[inline]
    pub(super) fn detach(&mut self, node: u32, rescan: bool) {
        self.work += 1;
        self.records[node as usize].root = NONE;
        self.relabel(node, Label::Unreached);
        if rescan {
            self.wake_node(node);
        }
        if self.is_nested(node) {
            self.dissolve_spent(node);
        }
    }
}
