//! Dual adjustments that leave the matching as it is.
//!
//! An adjustment lowers the duals of *outer* vertices, which lie on one side, and raises those of
//! their *inner* neighbours as much as domination asks. With all roots at one step, the two sets
//! are the paper's `V_even` and `V_odd` of the roots.

use mw_core::engine::{Grow, NONE, filled};

use super::buckets::BucketQueue;
use super::subgraph::{Eligibility, Subgraph};
use crate::graph::frontier::Sieve;

/// The memory of the adjustments. Between two of them every amount is 0.
#[derive(Default)]
pub(super) struct Adjuster {
    /// The steps by which each dual is about to move.
    amounts: Vec<u32>,
    lowered: Vec<u32>,
    /// A vertex may be here more than once.
    raised: Vec<u32>,
    /// Vertices whose amount would break a floor or raise a free dual, and the most they can take.
    excesses: Vec<(u32, u32)>,
    queue: BucketQueue,
    frontier: Vec<u32>,
    sieve: Sieve,
    /// The edges scanned so far.
    pub(super) work: usize,
}

impl Adjuster {
    pub(super) fn new(vertices: usize) -> Self {
        Adjuster { amounts: filled(vertices, 0), ..Adjuster::default() }
    }

    /// Lowers the dual of each root by its number of steps, from 1 to `top`, and moves the others
    /// so that the invariants hold and no edge gains badness. The roots must be on one side.
    ///
    /// A root goes further if another pulls it along, and less far if a floor holds it back.
    /// Neither happens to adjustable roots that all take one step.
    pub(super) fn lower(
        &mut self,
        subgraph: &mut Subgraph,
        eligibility: Eligibility,
        roots: impl Iterator<Item = (u32, u32)>,
        top: u32,
    ) {
        for (root, amount) in roots {
            self.amounts[root as usize] = amount;
            self.queue.push(top - amount, root);
        }
        self.pull_along(subgraph, eligibility, top);
        self.hold_back(subgraph, eligibility, top);
        self.apply(subgraph);
    }

    /// Dijkstra's algorithm, from the largest amount down and one frontier at a time.
    fn pull_along(&mut self, subgraph: &Subgraph, eligibility: Eligibility, top: u32) {
        let amounts = &mut self.amounts[..];
        while let Some(key) = self.queue.pop_all(&mut self.frontier) {
            let amount = top - key;
            self.sieve.sift(self.frontier.drain(..).map(|v| (v, amounts[v as usize] == amount)));
            let first = self.lowered.len();
            self.lowered.put_all(self.sieve.take().iter().copied());
            for outer in subgraph.visit(&self.lowered[first..]) {
                if subgraph.has_floors && amount > subgraph.height(outer) {
                    self.excesses.put((outer, subgraph.height(outer)));
                }
                self.work += subgraph.edges(outer).len();
                self.sieve.sift(subgraph.edges(outer).map(|(inner, slack)| {
                    let (needed, known) = (amount.saturating_sub(slack), amounts[inner as usize]);
                    amounts[inner as usize] = needed.max(known);
                    (inner, needed > known)
                }));
            }
            let raised = self.sieve.take();
            self.raised.put_all(raised.iter().copied());
            for &inner in raised {
                let passed_on =
                    amounts[inner as usize] - eligibility.room(subgraph.slacks[inner as usize]);
                match subgraph.mates[inner as usize] {
                    NONE => self.excesses.put((inner, 0)),
                    mate if passed_on > amounts[mate as usize] => {
                        amounts[mate as usize] = passed_on;
                        self.queue.push(top - passed_on, mate);
                    }
                    _ => {}
                }
            }
        }
        self.queue.clear();
    }

    /// The same search backwards, from the excesses and the smallest amount up.
    fn hold_back(&mut self, subgraph: &Subgraph, eligibility: Eligibility, top: u32) {
        let outer_is_row = self.lowered.first().is_some_and(|&outer| outer < subgraph.rows);
        while let Some((vertex, most)) = self.excesses.pop() {
            self.limit(vertex, most);
        }
        while let Some((vertex, amount)) = self.queue.pop_below(top) {
            if self.amounts[vertex as usize] != amount {
                continue;
            }
            if (vertex < subgraph.rows) != outer_is_row {
                self.work += subgraph.edges(vertex).len();
                for (outer, slack) in subgraph.edges(vertex) {
                    self.limit(outer, amount.saturating_add(slack));
                }
            } else if subgraph.mates[vertex as usize] != NONE {
                let room = eligibility.room(subgraph.slacks[vertex as usize]);
                self.limit(subgraph.mates[vertex as usize], amount + room);
            }
        }
        self.queue.clear();
    }

    #[inline]
    fn limit(&mut self, vertex: u32, most: u32) {
        if self.amounts[vertex as usize] > most {
            self.amounts[vertex as usize] = most;
            self.queue.push(most, vertex);
        }
    }

    fn apply(&mut self, subgraph: &mut Subgraph) {
        let mut take = |vertex: u32| std::mem::take(&mut self.amounts[vertex as usize]);
        for outer in self.lowered.drain(..) {
            let (down, mate) = (take(outer), subgraph.mates[outer as usize]);
            subgraph.lower(outer, down);
            if mate != NONE {
                let up = take(mate);
                subgraph.raise(mate, up);
                subgraph.set_slack(
                    outer,
                    (u32::from(subgraph.slacks[outer as usize]) + up - down) as u8,
                );
            }
        }
        // What is left are tight matched edges that took up the last step.
        for inner in self.raised.drain(..).filter(|&inner| take(inner) > 0) {
            subgraph.raise(inner, 1);
            subgraph.set_slack(inner, 1);
        }
    }
}
