//! Dual adjustments that leave the matching as it is.
//!
//! An adjustment lowers duals on one side, called *near*, and raises those of the *far* side as
//! much as domination asks. With all roots at one step, the two sets are the paper's `V_even` and
//! `V_odd` of the roots.

use mw_core::engine::{NONE, filled};

use super::buckets::BucketQueue;
use super::frame::{Eligibility, Frame};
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
        frame: &mut Frame,
        eligibility: Eligibility,
        roots: impl Iterator<Item = (u32, u32)>,
        top: u32,
    ) {
        for (root, amount) in roots {
            self.amounts[root as usize] = amount;
            self.queue.push(top - amount, root);
        }
        self.pull_along(frame, eligibility, top);
        self.hold_back(frame, eligibility, top);
        self.apply(frame);
    }

    /// Dijkstra's algorithm, from the largest amount down and one frontier at a time.
    fn pull_along(&mut self, frame: &Frame, eligibility: Eligibility, top: u32) {
        let amounts = &mut self.amounts[..];
        while let Some(key) = self.queue.pop_all(&mut self.frontier) {
            let amount = top - key;
            self.sieve.sift(self.frontier.drain(..).map(|v| (v, amounts[v as usize] == amount)));
            let first = self.lowered.len();
            self.lowered.extend_from_slice(self.sieve.take());
            for near in frame.visit(&self.lowered[first..]) {
                if frame.has_floors && amount > frame.height(near) {
                    self.excesses.push((near, frame.height(near)));
                }
                self.work += frame.edges(near).len();
                self.sieve.sift(frame.edges(near).map(|(far, slack)| {
                    let (needed, known) = (amount.saturating_sub(slack), amounts[far as usize]);
                    amounts[far as usize] = needed.max(known);
                    (far, needed > known)
                }));
            }
            let raised = self.sieve.take();
            self.raised.extend_from_slice(raised);
            for &far in raised {
                let passed_on =
                    amounts[far as usize] - eligibility.room(frame.slacks[far as usize]);
                match frame.mates[far as usize] {
                    NONE => self.excesses.push((far, 0)),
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
    fn hold_back(&mut self, frame: &Frame, eligibility: Eligibility, top: u32) {
        let near_is_row = self.lowered.first().is_some_and(|&near| near < frame.rows);
        while let Some((vertex, most)) = self.excesses.pop() {
            self.limit(vertex, most);
        }
        while let Some((vertex, amount)) = self.queue.pop_below(top) {
            if self.amounts[vertex as usize] != amount {
                continue;
            }
            if (vertex < frame.rows) != near_is_row {
                self.work += frame.edges(vertex).len();
                for (near, slack) in frame.edges(vertex) {
                    self.limit(near, amount.saturating_add(slack));
                }
            } else if frame.mates[vertex as usize] != NONE {
                let room = eligibility.room(frame.slacks[vertex as usize]);
                self.limit(frame.mates[vertex as usize], amount + room);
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

    fn apply(&mut self, frame: &mut Frame) {
        let mut take = |vertex: u32| std::mem::take(&mut self.amounts[vertex as usize]);
        for near in self.lowered.drain(..) {
            let (down, mate) = (take(near), frame.mates[near as usize]);
            frame.lower(near, down);
            if mate != NONE {
                let up = take(mate);
                frame.raise(mate, up);
                frame.set_slack(near, (u32::from(frame.slacks[near as usize]) + up - down) as u8);
            }
        }
        // What is left are tight matched edges that took up the last step.
        for far in self.raised.drain(..).filter(|&far| take(far) > 0) {
            frame.raise(far, 1);
            frame.set_slack(far, 1);
        }
    }
}
