//! Gabow and Tarjan's search for a maximal set of augmenting paths.
//!
//! Trees are grown one at a time, depth first. An edge between two outer nodes is taken only from
//! the older of their blossoms, and the nodes that it makes outer are explored nearest first. Every
//! outer node that is not fully scanned then lies on the current path. So when a path is found,
//! nothing else in its tree can lie on another, and no node is ever visited twice.

use mw_blossom::Link;
use mw_graph::memory::{Grow, filled};

/// How a node is matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mate {
    /// Not at all.
    Free,
    /// To this node, by an eligible edge.
    Eligible(u32),
    /// By an edge that no path may use.
    Ineligible,
}

/// The eligible part of a graph with a matching, perhaps with blossoms contracted to nodes.
pub trait EligibleGraph {
    /// How `node` is matched.
    fn mate(&self, node: u32) -> Mate;

    /// The eligible unmatched edges that leave `node`. The matched edge and edges inside the node
    /// may be among them, and are ignored.
    fn links(&self, node: u32) -> impl Iterator<Item = Link>;

    /// The node that holds `vertex`.
    #[inline]
    fn node(&self, vertex: u32) -> u32 {
        vertex
    }
}

/// Why [`AugmentingPaths::try_find`] refused a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadNode {
    /// This node is not below the bound that [`AugmentingPaths::new`] was given.
    #[error("node {0} is not below the search's node bound")]
    OutOfRange(u32),
    /// This node is the mate of itself or of two others, or is both a mate and listed as free.
    #[error("node {0} is matched to itself, matched twice, or both matched and free")]
    Mate(u32),
    /// A link of this node begins in another.
    #[error("a link of node {0} does not leave that node")]
    Link(u32),
}

/// [`Visit::age`] of a node that no tree has reached.
const UNSEEN: u32 = 0;
/// [`Visit::age`] of a node that is inner or ends a path. It is below every outer node's.
const CLOSED: u32 = 1;

#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    /// For an outer node: when the base of its blossom became outer. Kept up at a set's root.
    age: u32,
    /// The parent in the union–find forest of the search's own, temporary blossoms.
    set: u32,
    /// At a set's root: the base of the blossom.
    base: u32,
    /// The other end of the matched edge.
    mate: u32,
    /// If the node was grown: the edge from the tree to its inner mate. If it was inner first: the
    /// edge that closed its blossom, from the older side.
    link: Link,
    was_inner: bool,
    rank: u8,
}

/// The search and its buffers. It takes `O(m·α(n))` time on the part of the graph that it reaches.
#[derive(Clone, Debug)]
pub struct AugmentingPaths {
    visits: Vec<Visit>,
    seen: Vec<u32>,
    links: Vec<Link>,
    path_ends: Vec<usize>,
}

impl AugmentingPaths {
    /// A search for graphs whose nodes are named below `node_bound`.
    pub fn new(node_bound: usize) -> Self {
        let visits = filled(node_bound, Visit::default());
        AugmentingPaths { visits, seen: Vec::new(), links: Vec::new(), path_ends: Vec::new() }
    }

    /// Finds vertex-disjoint augmenting paths, such that every other augmenting path from one of
    /// the `free` nodes meets one of them.
    ///
    /// # Panics
    ///
    /// Where [`AugmentingPaths::try_find`] returns an error.
    pub fn find(&mut self, graph: &impl EligibleGraph, free: impl IntoIterator<Item = u32>) {
        self.try_find(graph, free).unwrap_or_else(|error| panic!("{error}"));
    }

    /// As [`AugmentingPaths::find`], for a graph that may be wrong.
    ///
    /// # Errors
    ///
    /// If the search comes to a node that is out of range, or whose mate or links contradict what
    /// it has seen. It then holds no path, and can be used again.
    pub fn try_find(
        &mut self,
        graph: &impl EligibleGraph,
        free: impl IntoIterator<Item = u32>,
    ) -> Result<(), BadNode> {
        self.clear();
        self.search(graph, free).inspect_err(|_| self.clear())
    }

    fn clear(&mut self) {
        for node in self.seen.drain(..) {
            self.visits[node as usize].age = UNSEEN;
        }
        self.links.clear();
        self.path_ends.clear();
    }

    fn search(
        &mut self,
        graph: &impl EligibleGraph,
        free: impl IntoIterator<Item = u32>,
    ) -> Result<(), BadNode> {
        let mut stack = Vec::new();
        for root in free {
            if self.age(root)? != UNSEEN {
                continue;
            }
            self.make_outer(root, root, Link::default());
            stack.put((root, graph.links(root)));
            while let Some((node, links)) = stack.last_mut() {
                let node = *node;
                let Some(link) = links.next() else {
                    stack.pop();
                    continue;
                };
                let other = graph.node(link.to);
                match self.age(other)? {
                    CLOSED => {}
                    _ if other == node => {}
                    _ if graph.node(link.from) != node => return Err(BadNode::Link(node)),
                    UNSEEN => match graph.mate(other) {
                        Mate::Ineligible => {}
                        Mate::Eligible(mate) => {
                            self.close(other);
                            if self.age(mate)? != UNSEEN {
                                return Err(BadNode::Mate(mate));
                            }
                            self.make_outer(mate, other, link);
                            stack.put((mate, graph.links(mate)));
                        }
                        Mate::Free => {
                            self.close(other);
                            self.record_path(graph, link, root);
                            stack.clear();
                        }
                    },
                    _ => self.shrink(graph, node, other, link, |outer| {
                        stack.put((outer, graph.links(outer)));
                    }),
                }
            }
        }
        Ok(())
    }

    /// The unmatched edges of all paths found. To augment, match each of them.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The unmatched edges of each path, in no order and in either direction.
    pub fn paths(&self) -> impl Iterator<Item = &[Link]> {
        let starts = std::iter::once(&0).chain(&self.path_ends);
        starts.zip(&self.path_ends).map(|(&start, &end)| &self.links[start..end])
    }

    #[inline]
    fn age(&self, node: u32) -> Result<u32, BadNode> {
        self.visits.get(node as usize).map(|visit| visit.age).ok_or(BadNode::OutOfRange(node))
    }

    #[inline]
    fn close(&mut self, node: u32) {
        self.seen.put(node);
        self.visits[node as usize].age = CLOSED;
    }

    #[inline]
    fn make_outer(&mut self, node: u32, mate: u32, link: Link) {
        self.seen.put(node);
        let age = CLOSED + self.seen.len() as u32;
        self.visits[node as usize] =
            Visit { age, set: node, base: node, mate, link, was_inner: false, rank: 0 };
    }

    /// If `other` lies in a younger blossom than `node`, and so below it, merges all between them.
    /// Each node that turns outer goes to `explore`, the nearest to `node` last.
    #[inline]
    fn shrink(
        &mut self,
        graph: &impl EligibleGraph,
        node: u32,
        other: u32,
        link: Link,
        mut explore: impl FnMut(u32),
    ) {
        let mut upper = self.set_of(node);
        let Visit { age, base, .. } = self.visits[upper as usize];
        let mut lower = self.set_of(other);
        while self.visits[lower as usize].age > age {
            let outer = self.visits[lower as usize].base;
            let Visit { mate: inner, link: from_tree, .. } = self.visits[outer as usize];
            upper = self.unite(upper, lower);
            self.visits[inner as usize] =
                Visit { age, set: upper, base, mate: outer, link, was_inner: true, rank: 0 };
            let root = &mut self.visits[upper as usize];
            (root.age, root.base) = (age, base);
            explore(inner);
            lower = self.set_of(graph.node(from_tree.from));
        }
    }

    #[inline]
    fn set_of(&mut self, mut node: u32) -> u32 {
        loop {
            let parent = self.visits[node as usize].set;
            if parent == node {
                return node;
            }
            let grandparent = self.visits[parent as usize].set;
            self.visits[node as usize].set = grandparent;
            node = grandparent;
        }
    }

    fn unite(&mut self, a: u32, b: u32) -> u32 {
        let rank = |set: u32| self.visits[set as usize].rank;
        let (root, child) = if rank(a) >= rank(b) { (a, b) } else { (b, a) };
        self.visits[root as usize].rank = rank(root).max(rank(child) + 1);
        self.visits[child as usize].set = root;
        root
    }

    /// Records `last` and the even alternating path from its tail up to `root`.
    fn record_path(&mut self, graph: &impl EligibleGraph, last: Link, root: u32) {
        self.links.put(last);
        let mut pending = Vec::new();
        let mut stretch = Some((graph.node(last.from), root));
        while let Some((mut node, end)) = stretch {
            while node != end {
                let Visit { mate, link, was_inner, .. } = self.visits[node as usize];
                self.links.put(link);
                if was_inner {
                    // The path goes down through the mate and round the blossom.
                    pending.put((graph.node(link.to), mate));
                }
                node = graph.node(link.from);
            }
            stretch = pending.pop();
        }
        self.path_ends.put(self.links.len());
    }
}
