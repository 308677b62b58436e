//! Edmonds' search from all free vertices at once, breadth first.
//!
//! Two trees that meet give an augmenting path and are taken apart. All others live on, so a part
//! of the graph that holds no path is searched once, however many paths lie elsewhere.

use std::collections::VecDeque;
use std::mem::replace;

use mw_core::Stop;
use mw_core::engine::{Arcs, Gather, Grow, NONE, Watch, common_ancestor, copied, filled, prefetch};

/// A vertex's place in the forest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Unreached,
    Inner,
    /// A root, or the mate of an inner vertex.
    Outer,
    /// Inner at first, and outer since a blossom closed around it.
    Enclosed,
}

impl Place {
    #[inline]
    pub(crate) fn is_outer(self) -> bool {
        matches!(self, Place::Outer | Place::Enclosed)
    }
}

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Node {
    root: u32,
    /// The next vertex in the list of its tree, which begins at the root.
    next: u32,
    /// The parent in the union–find forest of blossoms. A set's root is the blossom's base.
    set: u32,
    /// For an enclosed vertex: the edge that closed the blossom.
    link: [u32; 2],
    /// For an outer vertex that is no root: the parent of its mate.
    above: u32,
    place: Place,
    is_scanned: bool,
    /// Whether another tree ever found this vertex inner, and so may want it once it is unreached.
    is_wanted: bool,
    is_marked: bool,
}

pub(super) struct Forest<'a> {
    arcs: &'a Arcs<()>,
    mates: &'a mut [u32],
    nodes: Vec<Node>,
    /// Outer vertices to scan, and wanted ones that are unreached.
    pending: VecDeque<u32>,
    /// Edges between outer vertices of one tree. They wait until nothing is pending, since most
    /// trees meet another without their blossoms.
    closing: Vec<[u32; 2]>,
    flips: Vec<[u32; 2]>,
    trees: usize,
}

impl<'a> Forest<'a> {
    /// Plants a tree at each free vertex.
    pub(super) fn new(arcs: &'a Arcs<()>, mates: &'a mut [u32], free: &[u32]) -> Self {
        let unreached = Node {
            root: NONE,
            next: NONE,
            set: NONE,
            link: [NONE; 2],
            above: NONE,
            place: Place::Unreached,
            is_scanned: false,
            is_wanted: false,
            is_marked: false,
        };
        let mut nodes = filled(mates.len(), unreached);
        for &root in free {
            nodes[root as usize] = Node { root, set: root, place: Place::Outer, ..unreached };
        }
        let pending = copied(free).into();
        Forest {
            arcs,
            mates,
            nodes,
            pending,
            closing: Vec::new(),
            flips: Vec::new(),
            trees: free.len(),
        }
    }

    /// Augments until no path is left, and returns each vertex's place then. The list is empty if
    /// at most one vertex is free. Gives up after `budget` steps.
    pub(super) fn grow(
        mut self,
        budget: usize,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Vec<Place>>, Stop> {
        let limit = watch.steps().saturating_add(budget);
        while self.trees > 1 {
            if self.pending.is_empty() {
                self.close_blossoms();
            }
            let Some(vertex) = self.pending.pop_front() else {
                return Ok(Some(self.nodes.iter().map(|node| node.place).gather()));
            };
            self.look_ahead();
            let node = self.at(vertex);
            if node.place == Place::Unreached && node.is_wanted {
                self.offer(vertex);
            } else if node.place.is_outer() && !node.is_scanned {
                self.scan(vertex);
            } else {
                continue;
            }
            let done = || 1.0 - self.trees as f64 / self.nodes.len() as f64;
            watch.step(1 + self.arcs.of(vertex).len(), done)?;
            if watch.steps() > limit {
                return Ok(None);
            }
        }
        Ok(Some(Vec::new()))
    }

    #[inline]
    fn at(&mut self, vertex: u32) -> &mut Node {
        &mut self.nodes[vertex as usize]
    }

    #[inline]
    fn look_ahead(&self) {
        if self.pending.len() > 12 {
            prefetch(self.arcs.starts(), self.pending[12] as usize);
            prefetch(self.arcs.arcs(), self.arcs.range(self.pending[6]).start);
            for arc in self.arcs.of(self.pending[2]).iter().take(16) {
                prefetch(&self.nodes, arc.head as usize);
            }
        }
    }

    #[inline]
    fn scan(&mut self, tail: u32) {
        self.at(tail).is_scanned = true;
        let root = self.at(tail).root;
        for arc in self.arcs.of(tail) {
            let head = self.at(arc.head);
            match head.place {
                Place::Unreached => self.extend(tail, arc.head),
                Place::Inner => head.is_wanted |= head.root != root,
                _ if head.root == root => self.closing.put([tail, arc.head]),
                _ => return self.augment(tail, arc.head),
            }
        }
    }

    /// Hangs a vertex from a tree that has been taken apart below any outer neighbour.
    fn offer(&mut self, vertex: u32) {
        let mut heads = self.arcs.of(vertex).iter().map(|arc| arc.head);
        if let Some(parent) = heads.find(|&head| self.nodes[head as usize].place.is_outer()) {
            self.extend(parent, vertex);
        }
    }

    #[inline]
    fn extend(&mut self, parent: u32, inner: u32) {
        let (root, outer) = (self.at(parent).root, self.mates[inner as usize]);
        let next = replace(&mut self.at(root).next, inner);
        let node = self.at(inner);
        (node.root, node.next, node.set, node.place) = (root, outer, inner, Place::Inner);
        let node = self.at(outer);
        (node.root, node.next, node.set, node.place) = (root, next, outer, Place::Outer);
        (node.above, node.is_scanned) = (parent, false);
        self.pending.put(outer);
    }

    #[inline]
    fn base(&mut self, mut vertex: u32) -> u32 {
        loop {
            let parent = self.at(vertex).set;
            let grandparent = self.at(parent).set;
            if parent == grandparent {
                return parent;
            }
            self.at(vertex).set = grandparent;
            vertex = grandparent;
        }
    }

    /// The base of the blossom two steps above that of `base`, or `NONE` above the root.
    #[inline]
    fn climb(&mut self, base: u32) -> u32 {
        match self.at(base).above {
            NONE => NONE,
            above => self.base(above),
        }
    }

    /// An edge whose ends have left their tree is dropped: they are scanned again if they return.
    fn close_blossoms(&mut self) {
        for [from, to] in std::mem::take(&mut self.closing) {
            let [a, b] = [from, to].map(|end| self.nodes[end as usize]);
            if a.place.is_outer() && b.place.is_outer() && a.root == b.root {
                self.shrink(from, to);
            }
        }
    }

    /// Merges the cycle that an edge between two outer vertices of one tree closes.
    #[inline]
    fn shrink(&mut self, from: u32, to: u32) {
        let bases = [self.base(from), self.base(to)];
        if bases[0] == bases[1] {
            return;
        }
        let mark = |forest: &mut Self, base, mark| replace(&mut forest.at(base).is_marked, mark);
        let top = common_ancestor(self, bases, Self::climb, mark);
        for mut base in bases {
            while base != top {
                let inner = self.mates[base as usize];
                let node = self.at(inner);
                (node.set, node.link) = (top, [from, to]);
                (node.place, node.is_scanned) = (Place::Enclosed, false);
                self.pending.put(inner);
                self.at(base).set = top;
                base = self.climb(base);
            }
        }
    }

    /// Matches an edge between outer vertices of two trees, and takes the trees apart.
    fn augment(&mut self, from: u32, to: u32) {
        self.flips.put_all([[from, to], [to, from]]);
        while let Some([vertex, mate]) = self.flips.pop() {
            let former = replace(&mut self.mates[vertex as usize], mate);
            // A stretch ends at the root, or where the rest of the path is flipped already.
            if former == NONE || self.mates[former as usize] != vertex {
                continue;
            }
            let Node { place, above, link: [a, b], .. } = *self.at(vertex);
            if place == Place::Outer {
                self.mates[former as usize] = above;
                self.flips.put([above, former]);
            } else {
                self.flips.put_all([[a, b], [b, a]]);
            }
        }
        for end in [from, to] {
            let mut vertex = self.at(end).root;
            while let Some(node) = self.nodes.get_mut(vertex as usize) {
                node.place = Place::Unreached;
                if node.is_wanted {
                    self.pending.put(vertex);
                }
                vertex = node.next;
            }
        }
        self.trees -= 2;
    }
}
