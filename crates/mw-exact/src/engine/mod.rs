//! Edmonds' primal–dual method, driven by events.
//!
//! Duals count in half gains, so all of them are integers. At all times:
//!
//! - every edge is covered: `y(u) + y(v) + Σ z ≥ 2·gain`, with `y ≥ floor` and `z ≥ 0`;
//! - matched edges and the edges of blossoms' cycles are covered exactly.
//!
//! A *root* is a free node whose base is above the floor. The matching is optimal when no root is
//! left.

mod blossoms;
mod queue;
mod records;
mod restart;
mod scan;
mod schedule;
mod search;
#[cfg(test)]
mod tests;
mod trees;

use std::collections::VecDeque;

use mw_blossom::{Child, Forest};
use mw_core::engine::{Arc, Arcs, Int, NONE, filled};
use mw_graph::OddSet;

use crate::start::Start;
use queue::Queue;
use records::{Branch, Event, Label, Nearest, Parked, Tree, Vertex};

/// A matching and a dual, in half gains.
pub(crate) struct Outcome {
    pub(crate) mates: Vec<u32>,
    pub(crate) duals: Vec<i128>,
    pub(crate) set_members: Vec<u32>,
    pub(crate) odd_sets: Vec<OddSet>,
}

/// Stores gains as `G` and computes in `I`.
pub(crate) struct Engine<'a, G, I> {
    graph: &'a Arcs<G>,
    arcs: &'a [Arc<G>],
    floor: I,
    vertices: Vec<Vertex<I>>,
    branches: Vec<Branch>,
    /// Empty in the first round, whose small trees lose more in cache misses than they save.
    nearest: Vec<Nearest<I>>,
    /// A nested blossom's value is its dual `z`. An outermost one's is `z + 2·y(leader)`, which
    /// no dual change alters.
    forest: Forest<I>,

    trees: Vec<Tree<I>>,
    planted: u64,
    growing: usize,
    /// Whether the search began with one tree, so that nothing outlives that tree.
    alone: bool,
    queue: Queue<I, Event>,
    /// When the search ends at the latest. Later events are not queued.
    horizon: I,
    /// What ends a lone tree at the horizon.
    exit: Option<Event>,
    /// Runs of outer vertices whose arcs are still to be scanned: the first, and how many.
    unscanned: Vec<(u32, u32)>,
    /// Tight edges within a tree. They wait until nothing else is due, since an augmentation may
    /// make their blossoms needless.
    closing: VecDeque<Event>,
    parked: Vec<Parked>,
    cycle: Vec<Child>,
    /// Blossoms whose dual is 0, while the one around them is expanded.
    spent: Vec<u32>,
    /// Arcs scanned, events handled, and vertices labelled, rematched or renamed so far.
    work: usize,
    /// The part of the work that the watch knows of.
    reported: usize,
    /// For reports of progress: how many roots there were, and about how many are left.
    first_roots: usize,
    roots_left: usize,
}

impl<'a, G: Int, I: Int + From<G>> Engine<'a, G, I> {
    /// Starts from feasible duals and a matching of tight edges.
    pub(crate) fn new(arcs: &'a Arcs<G>, floor: I, start: Start<I>) -> Self {
        let Start { duals, mates } = start;
        let blank = Vertex {
            dual: floor,
            leader: NONE,
            base: NONE,
            mate: NONE,
            first_arc: 0,
            end_arc: 0,
            label: Label::Unreached,
            is_blossom: false,
            marked: false,
        };
        let mut vertices = filled(duals.len(), blank);
        let ranges = arcs.starts().windows(2);
        for (((vertex, id), &dual), range) in vertices.iter_mut().zip(0..).zip(&duals).zip(ranges) {
            let (first_arc, end_arc) = (range[0], range[1]);
            let mate = mates[id as usize];
            *vertex = Vertex { dual, leader: id, base: id, mate, first_arc, end_arc, ..blank };
        }
        Engine {
            graph: arcs,
            arcs: arcs.arcs(),
            floor,
            vertices,
            branches: filled(duals.len(), Branch::of(NONE)),
            forest: Forest::new(duals.len()),
            trees: Vec::new(),
            nearest: Vec::new(),
            planted: 0,
            growing: 0,
            alone: true,
            queue: Queue::new(),
            horizon: I::MAX,
            exit: None,
            unscanned: Vec::new(),
            closing: VecDeque::new(),
            parked: Vec::new(),
            cycle: Vec::new(),
            spent: Vec::new(),
            work: 0,
            reported: 0,
            first_roots: 0,
            roots_left: 0,
        }
    }

    /// The matching and the dual as they stand between searches.
    pub(crate) fn outcome(&self) -> Outcome {
        let count = self.vertices.len() as u32;
        let mut mates = vec![NONE; count as usize];
        for (node, _) in self.vertices.iter().zip(0..).filter(|&(node, id)| node.leader == id) {
            mates[node.base as usize] = node.mate;
        }
        let layout = self.forest.layout();
        layout.lift(
            |leader| self.at(leader).base,
            |link| (mates[link.from as usize], mates[link.to as usize]) = (link.to, link.from),
        );
        Outcome {
            mates,
            duals: (0..count).map(|vertex| self.dual(vertex).wide()).collect(),
            set_members: layout.members().to_vec(),
            odd_sets: layout.odd_sets(|value, leader| {
                leader.map_or(value, |leader| value - (self.dual(leader) << 1)).wide()
            }),
        }
    }

    #[inline]
    fn at(&self, vertex: u32) -> &Vertex<I> {
        &self.vertices[vertex as usize]
    }

    #[inline]
    fn at_mut(&mut self, vertex: u32) -> &mut Vertex<I> {
        &mut self.vertices[vertex as usize]
    }

    #[inline]
    fn arcs_of(&self, vertex: u32) -> &'a [Arc<G>] {
        &self.arcs[self.at(vertex).first_arc as usize..self.at(vertex).end_arc as usize]
    }

    /// The leader of the node that holds `vertex`.
    #[inline]
    fn node(&self, vertex: u32) -> u32 {
        self.at(vertex).leader
    }

    #[inline]
    fn tree_of(&self, node: u32) -> u32 {
        self.branches[node as usize].tree
    }

    /// The dual of a vertex, now.
    #[inline]
    fn dual(&self, vertex: u32) -> I {
        let own = self.at(vertex);
        let node = self.at(own.leader);
        let above_leader = if own.leader == vertex { I::ZERO } else { own.dual };
        above_leader + node.dual - node.label.fall(self.queue.now())
    }
}
