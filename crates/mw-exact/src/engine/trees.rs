//! Planting, growing and ending alternating trees.

use mw_core::engine::{Grow, Int, NONE, resize};

use super::{Branch, Engine, Event, Label, Tree};

impl<G: Int, I: Int + From<G>> Engine<'_, G, I> {
    #[inline]
    pub(super) fn plant(&mut self, roots: &[u32]) {
        if self.trees.len() < roots.len() {
            resize(&mut self.trees, roots.len(), Tree::default());
        }
        self.growing = roots.len();
        self.alone = roots.len() == 1;
        for (&root, tree) in roots.iter().zip(0..) {
            self.planted += 1;
            let own = &mut self.trees[tree as usize];
            (own.deadline, own.serial) = (I::MAX, self.planted);
            self.make_outer(self.node(root), tree);
        }
    }

    /// Ends a search that began with `count` trees.
    #[inline]
    pub(super) fn uproot(&mut self, count: usize) {
        for tree in 0..count as u32 {
            self.release(tree, |_| {});
        }
        self.queue.reset();
        self.exit = None;
        self.unscanned.clear();
        self.closing.clear();
        self.parked.clear();
    }

    #[inline]
    pub(super) fn make_outer(&mut self, node: u32, tree: u32) {
        self.join(node, Label::Outer, Branch::of(tree));
        self.unscanned.put((node, self.size(node)));
    }

    /// Hangs the node that holds `entry` below the outer vertex `parent`.
    #[inline]
    pub(super) fn make_inner(&mut self, entry: u32, parent: u32, tree: u32) {
        let node = self.node(entry);
        self.join(node, Label::Inner, Branch { tree, entry, parent, parked: NONE });
        if self.at(node).is_blossom {
            let spent = self.queue.now() + (self.blossom_dual(node) >> 1);
            self.schedule(spent, Event { vertex: node, arc: Event::SPENT });
        }
    }

    #[inline]
    fn join(&mut self, node: u32, label: Label, branch: Branch) {
        let now = self.queue.now();
        self.at_mut(node).relabel(label, now);
        self.branches[node as usize] = branch;
        self.work += 1;
        self.trees[branch.tree as usize].nodes.put(node);
    }

    /// Makes `base` the base of its node, and matches it to `mate`.
    #[inline]
    pub(super) fn set_mate(&mut self, base: u32, mate: u32) {
        let node = self.at_mut(self.node(base));
        (node.base, node.mate) = (base, mate);
    }

    /// Matches the outer `vertex` to `mate`, and flips the path from there to the root.
    #[inline]
    pub(super) fn flip_to_root(&mut self, mut vertex: u32, mut mate: u32) {
        loop {
            let former = self.at(self.node(vertex)).mate;
            self.set_mate(vertex, mate);
            self.work += 1;
            if former == NONE {
                return;
            }
            let Branch { entry, parent, .. } = self.branches[self.node(former) as usize];
            self.set_mate(entry, parent);
            (vertex, mate) = (parent, entry);
        }
    }

    /// Takes apart trees that have lost their roots. The others live on, and may take their nodes.
    #[inline]
    pub(super) fn end_trees(&mut self, trees: &[u32]) {
        self.growing -= trees.len();
        self.roots_left = self.roots_left.saturating_sub(trees.len());
        if self.growing == 0 {
            return;
        }
        let mut lists = Vec::new();
        for &tree in trees {
            self.release(tree, |parked| lists.put_all((parked != NONE).then_some(parked)));
        }
        for list in lists {
            self.unpark(list);
        }
    }

    /// Makes a tree's nodes unreached, and hands over their lists of parked arcs.
    #[inline]
    fn release(&mut self, tree: u32, mut parked: impl FnMut(u32)) {
        let now = self.queue.now();
        for id in self.trees[tree as usize].nodes.drain(..) {
            let (node, branch) = (&mut self.vertices[id as usize], &self.branches[id as usize]);
            if node.label != Label::Unreached && branch.tree == tree {
                if node.label == Label::Inner {
                    parked(branch.parked);
                }
                node.relabel(Label::Unreached, now);
            }
        }
    }
}
