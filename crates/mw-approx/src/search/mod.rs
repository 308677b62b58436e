//! Alternating trees from all free vertices at once, driven by events.
//!
//! One iteration of the paper augments, shrinks, adjusts duals and dissolves, each over the whole
//! graph. Here trees outlive the iteration, duals follow a clock, and each vertex has an *alarm*:
//! the first iteration in which it can have something to do. An iteration visits only the vertices
//! whose alarms ring.
//!
//! Every edge that can turn eligible is watched by the end that changed its label last, or by
//! both. An alarm may ring too early, since other vertices leave their trees, but never too late.

mod blossoms;
mod depth_first;
mod duals;
#[cfg(test)]
pub(crate) mod inspect;
mod lookahead;
mod queue;
mod rule;
mod scan;
mod trees;

use mw_blossom::{Child, Forest, Link};
use mw_core::Stop;
use mw_core::engine::{Arc, Arcs, Gather, Grow, Int, NONE, Watch, copied, filled, reserved};
use mw_dfs::AugmentingPaths;

use crate::primal_dual::PrimalDual;
use duals::Duals;
pub(crate) use duals::Label;
use queue::{Alarm, BucketQueue};
pub(crate) use rule::Rule;
use trees::TreeLists;

/// A vertex and the node that it leads, in one cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Record<I> {
    /// The vertex's arcs that have not expired.
    start: u32,
    end: u32,
    /// The time of its next visit, or `I::MAX`.
    alarm: I,
    /// If it is a root: the first cell of its tree's list.
    list: u32,
    /// The leader of its node. The fields below hold only at a leader.
    leader: u32,
    /// The free vertex of the node's tree, or [`NONE`].
    root: u32,
    /// The matched edge, from the base. It leads to [`NONE`] if the node is free.
    mate: Link,
    /// If the node is inner: the edge to its parent.
    parent: Link,
}

pub(crate) struct BlossomSearch<'a, I> {
    arcs: &'a [Arc<I>],
    records: Vec<Record<I>>,
    duals: Duals<I>,
    /// The value of an outermost blossom is its dual plus twice its drift; of another, its dual.
    forest: Forest<I>,
    tree_lists: TreeLists,
    queue: BucketQueue,
    rule: Rule<I>,
    /// The number of trees, dormant ones included.
    pub(crate) trees: usize,
    /// The duals that free vertices had when they were matched: about what the paths have gained.
    pub(crate) gained: i128,
    /// Arcs scanned and vertices relabelled since the watch last heard of them.
    work: usize,
    paths: Option<AugmentingPaths>,
    // Buffers.
    cycle: Vec<Child>,
    spent: Vec<u32>,
    members: Vec<u32>,
    #[cfg(test)]
    followed: std::cell::RefCell<Vec<inspect::Followed<I>>>,
}

impl<'a, I: Int> BlossomSearch<'a, I> {
    /// No matched edge and no blossom. If `label` is outer, every vertex is a dormant tree.
    pub(crate) fn new(
        arcs: &'a Arcs<I>,
        duals: impl ExactSizeIterator<Item = I>,
        label: Label,
        rule: Rule<I>,
    ) -> Self {
        let count = duals.len();
        let outer = label == Label::Outer;
        let record = |(vertex, starts): (u32, &[u32])| {
            let mate = Link { from: vertex, to: NONE, edge: 0 };
            let root = if outer { vertex } else { NONE };
            let (start, end) = (starts[0], starts[1]);
            Record {
                start,
                end,
                alarm: I::MAX,
                list: NONE,
                leader: vertex,
                root,
                mate,
                parent: mate,
            }
        };
        let mut records = reserved(count);
        records.put_all((0..).zip(arcs.starts().windows(2)).map(record));
        BlossomSearch {
            arcs: arcs.arcs(),
            records,
            duals: Duals::new(duals, label),
            forest: Forest::new(count),
            tree_lists: TreeLists::new(),
            queue: BucketQueue::new(),
            rule,
            trees: if outer { count } else { 0 },
            gained: 0,
            work: 0,
            paths: None,
            cycle: Vec::new(),
            spent: Vec::new(),
            members: Vec::new(),
            #[cfg(test)]
            followed: Default::default(),
        }
    }

    /// Matches an unreached vertex by the arc at `place`. Its mate needs a call of its own.
    pub(crate) fn set_mate(&mut self, vertex: u32, place: usize) {
        self.records[vertex as usize].mate = self.link(vertex, place);
    }

    /// Changes the rule and raises every dual by `lift`. No tree may have more than its root.
    pub(crate) fn next_scale(&mut self, rule: Rule<I>, lift: I) {
        self.rule = rule;
        self.duals.lift += lift;
    }

    pub(crate) fn clock(&self) -> I {
        self.duals.clock
    }

    pub(crate) fn is_over(&self) -> bool {
        self.duals.clock >= self.rule.end
    }

    /// Augments, shrinks and dissolves until the duals can be adjusted, and returns true; or until
    /// the watch has counted to `limit`, and returns false.
    pub(crate) fn settle(
        &mut self,
        watch: &mut Watch,
        limit: usize,
        fraction: f64,
    ) -> Result<bool, Stop> {
        let mut next = 0;
        while next < self.queue.due.len() && watch.steps() < limit {
            self.prefetch_after(next);
            self.visit(self.queue.due[next].vertex);
            next += 1;
            watch.step(1 + std::mem::take(&mut self.work), || fraction)?;
        }
        self.queue.due.drain(..next);
        Ok(self.queue.due.is_empty())
    }

    /// Makes all dual adjustments up to the next iteration in which anything can happen.
    pub(crate) fn adjust_duals(&mut self) {
        self.duals.clock = match self.queue.advance() {
            Some(steps) => self.duals.clock + (I::narrow(steps.into()) << self.rule.step_bits),
            None => self.rule.end,
        };
    }

    /// The matching with all blossoms lifted, and the duals as they stand.
    pub(crate) fn primal_dual(&self) -> PrimalDual<I> {
        let mut mates = filled(self.records.len(), NONE);
        let mut twice_weight = 0;
        let mut record = |link: Link| {
            mates[link.from as usize] = link.to;
            twice_weight += self.gain(link).wide() - 1;
        };
        for (vertex, node) in (0..).zip(&self.records) {
            if node.leader == vertex && node.mate.to != NONE {
                record(node.mate);
            }
        }
        let layout = self.forest.layout();
        let base = |leader: u32| self.records[leader as usize].mate.from;
        layout.lift(base, |link| [link, link.reversed()].into_iter().for_each(&mut record));
        let dual = |value: I, leader: Option<u32>| {
            leader.and_then(|leader| self.blossom_dual(leader)).unwrap_or(value).wide()
        };
        PrimalDual {
            mates,
            weight: twice_weight / 2,
            duals: (0..self.records.len() as u32).map(|vertex| self.duals.value(vertex)).gather(),
            members: copied(layout.members()),
            odd_sets: layout.odd_sets(dual),
        }
    }

    #[inline]
    fn visit(&mut self, vertex: u32) {
        let alarm = &mut self.records[vertex as usize].alarm;
        if *alarm != self.duals.clock {
            return;
        }
        *alarm = I::MAX;
        match self.duals.label(vertex) {
            Label::Outer => self.scan_outer(vertex),
            Label::Unreached => self.scan_unreached(vertex),
            Label::Inner if self.leader(vertex) == vertex => self.scan_inner(vertex),
            Label::Inner => {}
        }
    }

    /// Has the vertex visited in this iteration.
    #[inline]
    fn wake(&mut self, vertex: u32) {
        let alarm = &mut self.records[vertex as usize].alarm;
        if *alarm != self.duals.clock {
            *alarm = self.duals.clock;
            self.queue.due.put(Alarm { vertex, target: vertex });
        }
    }

    /// Has the vertex visited before the clock moves by more than `wait`, which is a step or more.
    #[inline]
    fn wake_within(&mut self, vertex: u32, wait: I, target: u32) {
        let steps = wait >> self.rule.step_bits;
        let time = self.duals.clock + (steps << self.rule.step_bits);
        let alarm = &mut self.records[vertex as usize].alarm;
        if time < self.rule.end.min(*alarm) {
            *alarm = time;
            self.queue.push(Alarm { vertex, target }, steps.wide() as u64);
        }
    }

    #[inline]
    fn leader(&self, vertex: u32) -> u32 {
        if self.duals.word(vertex).is_nested() {
            self.records[vertex as usize].leader
        } else {
            vertex
        }
    }

    /// The arc at `place`. A link only ever needs its gain, so one that fits is its name.
    #[inline]
    fn link(&self, from: u32, place: usize) -> Link {
        let Arc { head, gain } = self.arcs[place];
        Link { from, to: head, edge: if I::BITS == 32 { gain.wide() as u32 } else { place as u32 } }
    }

    #[inline]
    fn gain(&self, link: Link) -> I {
        if I::BITS == 32 { I::from(link.edge as i32) } else { self.arcs[link.edge as usize].gain }
    }
}
