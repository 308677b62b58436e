//! A k-d tree whose nodes also summarize their points' duals.

use std::array;
use std::iter::repeat_n;
use std::ops::Range;

use mw_graph::Points;
use mw_graph::memory::{Gather, Grow};

use super::duals::{Duals, Summary};
use super::lanes::{Convex, LANES, Lanes, greater, lesser};

/// The least and the greatest coordinate along one axis.
pub(super) type Span = [f64; 2];

/// A tree over one set of points. Every leaf is full but the last, and node 0 is the root.
pub(super) struct Tree {
    dimension: usize,
    nodes: Vec<Node>,
    /// Each node's box.
    boxes: Vec<Span>,
    /// The vertices, leaf after leaf.
    vertices: Vec<u32>,
    /// For each leaf, the coordinates along each axis. Spare lanes repeat the last point.
    coordinates: Vec<Lanes>,
    leaves: Vec<LeafDuals>,
}

#[derive(Default)]
pub(super) struct Node {
    pub(super) leaves: Range<usize>,
    /// The first of two children that follow each other. A leaf has none.
    pub(super) children: Option<usize>,
    /// The cost across the box.
    pub(super) extent: f64,
    pub(super) duals: Summary,
}

/// A leaf's duals as an integer and floats, so that what they have in common costs no precision.
pub(super) struct LeafDuals {
    pub(super) least: i128,
    /// At most each point's dual minus the least, and not negative. Spare lanes are infinite.
    pub(super) excess: Lanes,
}

impl Tree {
    /// The tree of some points, at least one, whose vertices count from `first`.
    pub(super) fn new(points: &Points, first: usize, convex: Convex, duals: &Duals) -> Self {
        let (dimension, leaves) = (points.dimension(), points.len().div_ceil(LANES));
        let mut tree = Tree {
            dimension,
            nodes: reserved(2 * leaves - 1),
            boxes: repeat_n([f64::INFINITY, f64::NEG_INFINITY], (2 * leaves - 1) * dimension)
                .gather(),
            vertices: reserved(points.len()),
            coordinates: reserved(leaves * dimension),
            leaves: reserved(leaves),
        };
        tree.nodes.push(Node { leaves: 0..leaves, ..Node::default() });
        tree.split(points, first, convex);
        tree.summarize(duals);
        tree
    }

    /// Halves each node across its box's longest side, from the root down and from left to right.
    fn split(&mut self, points: &Points, first: usize, convex: Convex) {
        let dimension = self.dimension;
        let point = |id: u32| &points.coordinates()[id as usize * dimension..][..dimension];
        let mut keyed: Vec<(f64, u32)> = (0..points.len() as u32).map(|id| (0.0, id)).gather();
        let mut open = vec![0];
        while let Some(node) = open.pop() {
            let Range { start, end } = self.nodes[node].leaves;
            let held = &mut keyed[start * LANES..points.len().min(end * LANES)];
            let spans = &mut self.boxes[node * dimension..][..dimension];
            for &(_, id) in &*held {
                for ([low, high], &each) in spans.iter_mut().zip(point(id)) {
                    (*low, *high) = (lesser(*low, each), greater(*high, each));
                }
            }
            let side = |axis: usize| spans[axis][1] - spans[axis][0];
            self.nodes[node].extent = convex.cost((0..dimension).map(side));
            if end - start == 1 {
                let lane = |lane: usize| point(held[lane.min(held.len() - 1)].1);
                let along = |axis| array::from_fn(|at| lane(at)[axis]);
                self.coordinates.extend((0..dimension).map(along));
                self.vertices.extend(held.iter().map(|&(_, id)| first as u32 + id));
                continue;
            }
            let axis = (0..dimension).max_by(|&a, &b| side(a).total_cmp(&side(b))).unwrap_or(0);
            held.iter_mut().for_each(|(key, id)| *key = point(*id)[axis]);
            let (middle, child) = (start.midpoint(end), self.nodes.len());
            held.select_nth_unstable_by((middle - start) * LANES, |a, b| a.0.total_cmp(&b.0));
            self.nodes[node].children = Some(child);
            let halves = [start..middle, middle..end];
            self.nodes.extend(halves.map(|leaves| Node { leaves, ..Node::default() }));
            open.put_all([child + 1, child]);
        }
    }

    fn summarize(&mut self, duals: &Duals) {
        let mut of_leaves = reserved(self.leaves.capacity());
        for vertices in self.vertices.chunks(LANES) {
            let add = |summary, &vertex: &u32| duals.merge(summary, duals.summary(vertex));
            let summary = vertices[1..].iter().fold(duals.summary(vertices[0]), add);
            let mut excess = [f64::INFINITY; LANES];
            for (excess, &vertex) in excess.iter_mut().zip(vertices) {
                *excess = duals.floor(duals.of(vertex) - summary.least).max(0.0);
            }
            self.leaves.push(LeafDuals { least: summary.least, excess });
            of_leaves.push(summary);
        }
        for node in (0..self.nodes.len()).rev() {
            self.nodes[node].duals = match self.nodes[node].children {
                Some(child) => duals.merge(self.nodes[child].duals, self.nodes[child + 1].duals),
                None => of_leaves[self.nodes[node].leaves.start],
            };
        }
    }

    #[inline]
    pub(super) fn group(&self, node: usize) -> Group<'_> {
        let spans = &self.boxes[node * self.dimension..][..self.dimension];
        Group { tree: self, node: &self.nodes[node], spans }
    }
}

/// The points under one node.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    tree: &'a Tree,
    pub(super) node: &'a Node,
    pub(super) spans: &'a [Span],
}

/// The points of one leaf.
#[derive(Clone, Copy)]
pub(super) struct Leaf<'a> {
    pub(super) vertices: &'a [u32],
    pub(super) axes: &'a [Lanes],
    pub(super) duals: &'a LeafDuals,
}

impl<'a> Group<'a> {
    #[inline]
    pub(super) fn leaves(self) -> impl Iterator<Item = Leaf<'a>> {
        self.node.leaves.clone().map(move |leaf| self.leaf(leaf))
    }

    /// The first leaf, which is the only one if the node has no children.
    #[inline]
    pub(super) fn first_leaf(self) -> Leaf<'a> {
        self.leaf(self.node.leaves.start)
    }

    #[inline]
    fn leaf(self, leaf: usize) -> Leaf<'a> {
        let Tree { dimension, vertices, coordinates, leaves, .. } = self.tree;
        Leaf {
            vertices: &vertices[leaf * LANES..vertices.len().min((leaf + 1) * LANES)],
            axes: &coordinates[leaf * dimension..][..*dimension],
            duals: &leaves[leaf],
        }
    }
}

fn reserved<T>(count: usize) -> Vec<T> {
    let mut items = Vec::new();
    items.make_room(count);
    items
}
