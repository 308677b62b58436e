//! What the engine knows of each vertex, node and tree.

use mw_core::engine::{Int, NONE};

/// A node's place in the forest of alternating trees. Its value is the speed at which the duals
/// of the node's vertices fall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i8)]
pub(super) enum Label {
    Inner = -1,
    /// In no tree.
    Unreached = 0,
    Outer = 1,
}

impl Label {
    /// How far a dual with this label falls in `time`.
    #[inline]
    pub(super) fn fall<I: Int>(self, time: I) -> I {
        I::from(self as i32) * time
    }
}

/// All that a scan reads, in half a cache line. A node's own fields are those of its leader.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct Vertex<I> {
    /// For a leader: its dual, traced back to time 0 at its label's speed. For any other vertex:
    /// its dual less its leader's. So neither the clock nor a new label touches a whole blossom.
    pub(super) dual: I,
    pub(super) leader: u32,
    /// The node's vertex that is matched outside it, or free.
    pub(super) base: u32,
    /// The vertex that the base is matched to.
    pub(super) mate: u32,
    pub(super) first_arc: u32,
    pub(super) end_arc: u32,
    pub(super) label: Label,
    /// Whether the node has more than one vertex.
    pub(super) is_blossom: bool,
    /// Whether the search for a common ancestor has passed this node.
    pub(super) marked: bool,
}

impl<I: Int> Vertex<I> {
    /// Changes a node's label at `now`, and keeps its dual.
    #[inline]
    pub(super) fn relabel(&mut self, label: Label, now: I) {
        self.dual += label.fall(now) - self.label.fall(now);
        self.label = label;
    }
}

/// What a node needs only while it is in a tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    pub(super) tree: u32,
    /// For an inner node: its end of the edge to its parent.
    pub(super) entry: u32,
    /// For an inner node: the parent's end of that edge.
    pub(super) parent: u32,
    /// For an inner node: the first of the arcs that wait for it to stop being inner.
    pub(super) parked: u32,
}

impl Branch {
    pub(super) fn of(tree: u32) -> Self {
        Branch { tree, entry: NONE, parent: NONE, parked: NONE }
    }
}

/// An entry in a list of arcs between an outer node and an inner one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parked {
    pub(super) tail: u32,
    pub(super) arc: u32,
    pub(super) next: u32,
}

/// The arc to a vertex that has the least slack of those from one tree. The tree's outer vertices
/// fall alike and leave it together, so no other of its arcs can get tight first.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Nearest<I> {
    /// The tree's serial number.
    pub(super) serial: u64,
    /// The arc's slack less its head's dual, traced back to time 0.
    pub(super) key: I,
}

/// One alternating tree.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree<I> {
    /// The leaders of its nodes, among others that once were.
    pub(super) nodes: Vec<u32>,
    /// When the first of its outer vertices reaches the floor. The tree ends then at the latest.
    pub(super) deadline: I,
    /// Counts all trees ever planted, from 1.
    pub(super) serial: u64,
}

/// Something that may happen at a given time. It is checked again when that time comes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub(super) vertex: u32,
    /// An arc of the vertex that gets tight, or one of the two marks below.
    pub(super) arc: u32,
}

impl Event {
    /// The vertex's dual reaches the floor.
    pub(super) const FLOOR: u32 = u32::MAX;
    /// The dual of the inner blossom that the vertex leads reaches 0.
    pub(super) const SPENT: u32 = u32::MAX - 1;
}
