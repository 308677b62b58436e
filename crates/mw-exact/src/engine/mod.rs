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
mod repair;
mod restart;
mod scan;
mod schedule;
mod search;
#[cfg(test)]
mod tests;
mod trees;

use std::collections::VecDeque;

use mw_blossom::{Child, Forest};
use mw_core::engine::{Arc, Arcs, Gather, Int, NONE, copied, filled};
use mw_graph::OddSet;

use crate::start::Start;
use queue::Queue;
use records::{Branch, Event, Label, Nearest, Parked, Tree, Vertex};

/// A matching and a dual, in half gains.
pub struct Outcome {
    /// Each vertex's mate, or `NONE`.
    pub mates: Vec<u32>,
    /// Each vertex's dual `y`.
    pub duals: Vec<i128>,
    /// The vertices in blossoms. A blossom's run begins with that of its largest child.
    pub set_members: Vec<u32>,
    /// The blossoms whose dual is not 0.
    pub odd_sets: Vec<OddSet>,
}

/// What is left of an engine between searches, without its graph.
pub(crate) struct Paused<I> {
    floor: I,
    vertices: Vec<Vertex<I>>,
    forest: Forest<I>,
}

impl<I: Int> Paused<I> {
    pub(crate) fn outcome(&self) -> Outcome {
        Outcome::of(&self.vertices, &self.forest)
    }
}

impl Outcome {
    /// Reads records that are in no tree.
    fn of<I: Int>(vertices: &[Vertex<I>], forest: &Forest<I>) -> Self {
        let at = |vertex: u32| &vertices[vertex as usize];
        let mut mates = filled(vertices.len(), NONE);
        for (node, _) in vertices.iter().zip(0..).filter(|&(node, id)| node.leader == id) {
            mates[node.base as usize] = node.mate;
        }
        let layout = forest.layout();
        layout.lift(
            |leader| at(leader).base,
            |link| (mates[link.from as usize], mates[link.to as usize]) = (link.to, link.from),
        );
        let dual = |(own, id): (&Vertex<I>, u32)| match own.leader == id {
            true => own.dual.wide(),
            false => (own.dual + at(own.leader).dual).wide(),
        };
        Outcome {
            mates,
            duals: vertices.iter().zip(0..).map(dual).gather(),
            set_members: copied(layout.members()),
            odd_sets: layout.odd_sets(|value, leader| {
                leader.map_or(value, |leader| value - (at(leader).dual << 1)).wide()
            }),
        }
    }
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
        for ((vertex, id), (&dual, &mate)) in
            vertices.iter_mut().zip(0..).zip(duals.iter().zip(&mates))
        {
            *vertex = Vertex { dual, leader: id, base: id, mate, ..blank };
        }
        Self::resume(arcs, Paused { floor, vertices, forest: Forest::new(duals.len()) })
    }

    /// Lets go of the graph.
    pub(crate) fn pause(self) -> Paused<I> {
        Paused { floor: self.floor, vertices: self.vertices, forest: self.forest }
    }

    /// Goes on with a graph that holds all edges of the former one.
    pub(crate) fn resume(arcs: &'a Arcs<G>, paused: Paused<I>) -> Self {
        let Paused { floor, mut vertices, forest } = paused;
        for (vertex, range) in vertices.iter_mut().zip(arcs.starts().windows(2)) {
            (vertex.first_arc, vertex.end_arc) = (range[0], range[1]);
        }
        Engine {
            graph: arcs,
            arcs: arcs.arcs(),
            floor,
            branches: filled(vertices.len(), Branch::of(NONE)),
            vertices,
            forest,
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
        Outcome::of(&self.vertices, &self.forest)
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
