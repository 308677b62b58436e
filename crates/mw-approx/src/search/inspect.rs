//! What tests may see of a search.

use mw_blossom::Link;
use mw_core::engine::{Int, NONE};

use super::{BlossomSearch, Label};

/// An edge between two nodes, as it was when a tree, a blossom or an augmenting path took it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Followed<I> {
    pub(crate) edge: (u32, u32, I),
    /// The sum of its ends' duals.
    pub(crate) cover: I,
    pub(crate) is_matched: bool,
}

impl<I: Int> BlossomSearch<'_, I> {
    pub(super) fn note_followed(&self, link: Link, is_matched: bool) {
        let cover = self.duals.value(link.from) + self.duals.value(link.to);
        self.followed.borrow_mut().push(Followed { edge: self.described(link), cover, is_matched });
    }

    /// Notes the unmatched `links` of augmenting paths, and the matched edges between them.
    pub(super) fn note_paths(&self, links: &[Link]) {
        for &link in links {
            self.note_followed(link, false);
            let mates =
                [link.from, link.to].map(|end| self.records[self.leader(end) as usize].mate);
            let matched = mates.into_iter().filter(|mate| mate.to != NONE);
            matched.for_each(|mate| self.note_followed(mate, true));
        }
    }

    /// The edges followed since the last call.
    pub(crate) fn take_followed(&self) -> Vec<Followed<I>> {
        self.followed.take()
    }

    pub(crate) fn node_of(&self, vertex: u32) -> u32 {
        self.leader(vertex)
    }

    pub(crate) fn label_of(&self, vertex: u32) -> Label {
        self.duals.label(vertex)
    }

    /// The leader and the dual of each outermost blossom.
    pub(crate) fn root_blossoms(&self) -> impl Iterator<Item = (u32, I)> {
        self.forest.outermost().map(|node| (node, self.blossom_dual(node).expect("a blossom")))
    }

    /// The matched edges between nodes, as `(u, v, gain)` in both directions.
    pub(crate) fn matched_edges(&self) -> impl Iterator<Item = (u32, u32, I)> {
        let links = self.leaders().map(|node| self.records[node as usize].mate);
        links.filter(|link| link.to != NONE).map(|link| self.described(link))
    }

    /// The edges of all blossoms, and those that hold inner nodes in their trees.
    pub(crate) fn structure_edges(&self) -> impl Iterator<Item = (u32, u32, I)> {
        let inner = self.leaders().filter(|&node| self.label_of(node) == Label::Inner);
        let cycles = self.forest.cycles().flat_map(|cycle| cycle.children());
        let parents = inner.map(|node| self.records[node as usize].parent);
        parents.chain(cycles.map(|child| child.link)).map(|link| self.described(link))
    }

    fn leaders(&self) -> impl Iterator<Item = u32> {
        (0..self.records.len() as u32).filter(|&vertex| self.leader(vertex) == vertex)
    }

    fn described(&self, link: Link) -> (u32, u32, I) {
        (link.from, link.to, self.gain(link))
    }
}
