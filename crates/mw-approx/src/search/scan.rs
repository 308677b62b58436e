//! What a vertex does when its alarm rings.

use std::hint::select_unpredictable;
use std::ops::Range;

use mw_blossom::Link;
use mw_core::engine::{Int, NONE};

use super::{BlossomSearch, Label};
use crate::arcs::ceiling;

impl<I: Int> BlossomSearch<'_, I> {
    /// The places of a vertex's arcs, without those that section 3.2 lets expire.
    #[inline]
    fn live_arcs(&mut self, vertex: u32) -> Range<usize> {
        let record = &mut self.records[vertex as usize];
        while record.start < record.end && { self.arcs[record.start as usize].gain }
            >= self.rule.expired
        {
            record.start += 1;
        }
        record.start as usize..record.end as usize
    }

    /// No arc that the vertex will still use has a greater gain. `None` if it has no such arc.
    pub(crate) fn heaviest_gain(&mut self, vertex: u32) -> Option<I> {
        let first = self.live_arcs(vertex).next()?;
        Some(ceiling(self.arcs[first].gain))
    }

    /// Follows the eligible edges of an outer vertex, and sets its alarm for the next one.
    pub(super) fn scan_outer(&mut self, vertex: u32) {
        let (rule, clock, lift) = (self.rule, self.duals.clock, self.duals.lift);
        let dual = self.duals.value(vertex);
        if dual < rule.step() {
            return self.make_free(vertex);
        }
        // By the neighbour's label: what to add to its stored dual. An inner one never comes closer.
        let never = I::MAX >> 1;
        let offsets = [dual + lift, dual + lift - clock, never, never];
        let least_sum = dual + rule.floor - clock + rule.allowance;
        let mut nested = self.duals.word(vertex).is_nested();
        let mut wait = dual.min(rule.end - clock);
        let (arcs, mut target) = (self.arcs, vertex);
        for place in self.live_arcs(vertex) {
            let arc = arcs[place];
            if ceiling(arc.gain) <= least_sum - wait - wait {
                break;
            }
            self.work += 1;
            let other = self.duals.word(arc.head);
            let slack = rule.slack(other.stored() + offsets[other.label_index()], arc.gain);
            // Between two outer vertices the slack falls twice as fast.
            let time = slack >> (other.label_index() & 1) as u32;
            if nested && other.is_nested() && time < wait && self.share_node(vertex, arc.head) {
                continue;
            }
            if time >= rule.step() {
                (wait, target) =
                    select_unpredictable(time < wait, (time, arc.head), (wait, target));
            } else if self.follow(self.link(vertex, place)) {
                nested = self.duals.word(vertex).is_nested();
            } else {
                return;
            }
        }
        self.wake_within(vertex, wait, target);
    }

    /// Looks for an outer neighbour that can take in an unreached vertex, now or later.
    pub(super) fn scan_unreached(&mut self, vertex: u32) {
        let (rule, clock, lift) = (self.rule, self.duals.clock, self.duals.lift);
        let dual = self.duals.value(vertex);
        let never = I::MAX >> 1;
        let offsets = [never, dual + lift - clock, never, never];
        let least_sum = dual + rule.floor - clock + rule.allowance;
        let mut wait = rule.end - clock;
        let (arcs, mut target) = (self.arcs, vertex);
        for place in self.live_arcs(vertex) {
            let arc = arcs[place];
            if ceiling(arc.gain) <= least_sum - wait {
                break;
            }
            self.work += 1;
            let other = self.duals.word(arc.head);
            let slack = rule.slack(other.stored() + offsets[other.label_index()], arc.gain);
            if slack < rule.step() {
                if !self.follow(self.link(vertex, place).reversed()) {
                    self.wake(vertex);
                }
                return;
            }
            (wait, target) = select_unpredictable(slack < wait, (slack, arc.head), (wait, target));
        }
        self.wake_within(vertex, wait, target);
    }

    #[inline]
    fn share_node(&self, u: u32, v: u32) -> bool {
        self.records[u as usize].leader == self.records[v as usize].leader
    }

    /// Takes an eligible edge from an outer vertex to a node that is not inner. Returns false if
    /// that ends the tree.
    fn follow(&mut self, link: Link) -> bool {
        #[cfg(test)]
        self.note_followed(link, false);
        let (near, far) = (self.leader(link.from), self.leader(link.to));
        let root = self.records[near as usize].root;
        let (other_root, other_mate) =
            (self.records[far as usize].root, self.records[far as usize].mate);
        if other_root == root {
            self.shrink(link);
        } else if other_root == NONE && other_mate.to != NONE {
            self.attach(far, root, Label::Inner);
            self.records[far as usize].parent = link.reversed();
            self.scan_inner(far);
            if self.duals.label(link.from) != Label::Outer {
                self.wake(link.from);
                return false;
            }
        } else {
            self.rematch(link);
            self.rematch(link.reversed());
            // The rest of the scan is still owed.
            self.wake(link.from);
            self.release(root, true);
            if other_root != NONE {
                self.release(other_root, true);
            }
            return false;
        }
        true
    }

    /// Dissolves an inner node whose dual is spent, or grows the tree along its matched edge.
    pub(super) fn scan_inner(&mut self, node: u32) {
        if let Some(dual) = self.blossom_dual(node) {
            if dual == I::ZERO {
                return self.expand(node);
            }
            self.wake_within(node, dual >> 1, node);
        }
        let (root, mate) = (self.records[node as usize].root, self.records[node as usize].mate);
        let label = self.duals.label(mate.to);
        let duals = self.duals.value(mate.from) + self.duals.value(mate.to);
        let gain = self.gain(mate);
        if label == Label::Outer || gain >= self.rule.committed {
            return;
        }
        if !self.rule.admits_matched(duals, gain) {
            // The node is a leaf, for two iterations at most.
            return self.wake_within(node, self.rule.step(), mate.to);
        }
        #[cfg(test)]
        self.note_followed(mate, true);
        if label == Label::Unreached {
            let other = self.leader(mate.to);
            self.attach(other, root, Label::Outer);
            self.wake_node(other);
        } else {
            self.join_leaves(mate);
        }
    }
}
