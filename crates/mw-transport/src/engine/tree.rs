//! The spanning tree of the network simplex method, and its pivot.
//!
//! Most rows are leaves, so rows have no price of their own: a row's value is its parent's price
//! plus the cost of the arc between them. A pivot therefore visits only the *columns* of the
//! subtree that it moves. They lie next to each other on the *thread*, a ring in depth-first order.
//!
//! ```text
//!        root                thread:  root → A → B → C → D → root
//!       ┌─┴──────┐
//!       A        D           size:    twice the columns in a subtree, and 1 more for a row,
//!   ┌───┼───┐    │                    so that it grows on every step up
//!   r1  r2  r3   r4
//!      ┌┴┐
//!      B C
//! ```
//!
//! The tree is *strongly feasible*: every node can send some flow up to the root. That keeps
//! degenerate pivots from cycling.

use mw_core::engine::{Gather, NONE};

use super::Width;

/// A node, with the arc to its parent.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node<I> {
    /// The room toward the parent.
    pub(super) up: I,
    /// The room from the parent.
    pub(super) down: I,
    /// This node's price or value, less its parent's.
    pub(super) step: I,
    pub(super) parent: u32,
    pub(super) size: u32,
}

impl<I: Width> Node<I> {
    /// Whether this is a row that is a leaf, and sends nothing to its parent. Such a row could as
    /// well hang from any other column to which it has an arc with room.
    #[inline(always)]
    pub(super) fn is_loose(&self) -> bool {
        self.size == 1 && self.down == I::ZERO
    }
}

/// An arc outside the tree that lowers the cost by `gain` for each unit.
#[derive(Clone, Copy)]
pub(super) struct Entering<I> {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) room: I,
    pub(super) cost: I,
    pub(super) gain: I,
}

pub(super) struct Tree<I> {
    pub(super) nodes: Vec<Node<I>>,
    pub(super) root: u32,
    /// For each node, the first column of its subtree, if it has one.
    pub(super) firsts: Vec<u32>,
    pub(super) nexts: Vec<u32>,
    pub(super) previous: Vec<u32>,
    /// The steps since they were last taken from here.
    pub(super) steps: usize,
    /// Whether a price has passed the limit.
    pub(super) has_overflowed: bool,
}

impl<I: Width> Tree<I> {
    /// The tree in which all columns hang from the root, and all rows are leaves.
    pub(super) fn new(nodes: Vec<Node<I>>, root: u32) -> Self {
        Tree {
            firsts: (0..nodes.len() as u32).gather(),
            nexts: (1..root + 1).chain([0]).gather(),
            previous: [root].into_iter().chain(0..root).gather(),
            nodes,
            root,
            steps: 0,
            has_overflowed: false,
        }
    }

    /// Sends as much as fits round the cycle that `arc` closes. Unless that fills `arc` itself, it
    /// enters the tree, and the result is the node whose arc left, as it was then.
    #[inline]
    pub(super) fn pivot(&mut self, arc: Entering<I>, prices: &mut [I]) -> Option<(u32, Node<I>)> {
        let Entering { from, to, room, cost, gain } = arc;
        let nodes = &mut self.nodes[..];
        // Of the arcs that block the flow, the last one after the join must leave.
        let (mut source, mut target) = (from, to);
        let (mut before, mut after, mut steps) = ((room, NONE), (I::MAX, NONE), 1);
        while source != target {
            let (lower, upper) = (&nodes[source as usize], &nodes[target as usize]);
            if lower.size < upper.size {
                before = if lower.down < before.0 { (lower.down, source) } else { before };
                source = lower.parent;
            } else {
                after = if upper.up <= after.0 { (upper.up, target) } else { after };
                target = upper.parent;
            }
            steps += 1;
        }
        self.steps += steps;
        let (join, amount) = (source, before.0.min(after.0));
        if amount > I::ZERO {
            for (start, amount) in [(from, -amount), (to, amount)] {
                self.climb(start, join, |node| {
                    (node.up, node.down) = (node.up - amount, node.down + amount)
                });
            }
        }
        let rest = room - amount;
        let (leaving, top, link, shift) = if after.0 <= before.0 {
            (after.1, to, Node { up: amount, down: rest, step: -cost, parent: from, size: 1 }, gain)
        } else if before.1 != NONE {
            (
                before.1,
                from,
                Node { up: rest, down: amount, step: cost, parent: to, size: 1 },
                -gain,
            )
        } else {
            return None;
        };
        let old = self.nodes[leaving as usize];
        let moved = old.size & !1;
        if moved == 0 {
            self.nodes[top as usize] = link;
        } else {
            self.climb(old.parent, join, |node| node.size -= moved);
            let columns = self.turn_over([top, leaving], link, shift, prices);
            let others =
                self.nodes[link.parent as usize].size - if link.parent == join { moved } else { 0 };
            self.hang(columns, link.parent, others == 1);
            self.climb(link.parent, join, |node| node.size += moved);
        }
        Some((leaving, old))
    }

    #[inline(always)]
    fn climb(&mut self, mut at: u32, join: u32, change: impl Fn(&mut Node<I>)) {
        while at != join {
            let node = &mut self.nodes[at as usize];
            change(node);
            at = node.parent;
        }
    }

    /// Makes `top` the root of the subtree of `leaving`, with the arc `link`, and shifts its prices.
    /// Takes its columns off the thread, and returns the first and the last in their new order.
    #[inline(always)]
    fn turn_over(
        &mut self,
        [top, leaving]: [u32; 2],
        mut link: Node<I>,
        shift: I,
        prices: &mut [I],
    ) -> [u32; 2] {
        let Tree { nodes, firsts, nexts, previous, root, .. } = self;
        let (nexts, moved) = (&mut nexts[..prices.len()], nodes[leaving as usize].size & !1);
        let (mut at, mut done, mut chain, mut bits) = (top, 0, [NONE; 2], I::ZERO);
        // A row on the path that has no other child.
        let mut bare_row = NONE;
        loop {
            let node = nodes[at as usize];
            // Without the part below it on the path, which is gone, its columns are again in a run.
            let count = ((node.size & !1) - done) / 2;
            if count == 0 {
                bare_row = at;
            } else {
                let first = firsts[at as usize];
                let (mut last, mut next) = (first, first);
                for _ in 0..count {
                    prices[next as usize] += shift;
                    bits = bits | (prices[next as usize] + I::PRICE_LIMIT);
                    (last, next) = (next, nexts[next as usize]);
                }
                let before = previous[first as usize];
                (nexts[before as usize], previous[next as usize]) = (next, before);
                if node.parent > *root && firsts[node.parent as usize] == first {
                    firsts[node.parent as usize] = next;
                }
                if chain[0] == NONE {
                    chain[0] = first;
                } else {
                    (nexts[chain[1] as usize], previous[first as usize]) = (first, chain[1]);
                }
                chain[1] = last;
                if bare_row != NONE {
                    firsts[std::mem::replace(&mut bare_row, NONE) as usize] = first;
                }
            }
            nodes[at as usize] = Node { size: moved - done + (node.size & 1), ..link };
            if at == leaving {
                break;
            }
            link = Node { up: node.down, down: node.up, step: -node.step, parent: at, size: 0 };
            (at, done) = (node.parent, node.size & !1);
        }
        self.steps += moved as usize / 2;
        self.has_overflowed |= bits < I::ZERO || bits >= I::PRICE_LIMIT << 1;
        chain
    }

    /// Puts a run of columns on the thread, as the first below `parent`.
    #[inline(always)]
    fn hang(&mut self, [first, last]: [u32; 2], parent: u32, is_leaf: bool) {
        let Tree { nodes, firsts, nexts, previous, root, .. } = self;
        let mut before = parent;
        if parent > *root {
            let old = std::mem::replace(&mut firsts[parent as usize], first);
            before = if is_leaf { nodes[parent as usize].parent } else { previous[old as usize] };
        }
        let after = std::mem::replace(&mut nexts[before as usize], first);
        (previous[first as usize], nexts[last as usize], previous[after as usize]) =
            (before, after, last);
    }

    /// Computes all prices anew, after the arcs at the root have got other costs.
    pub(super) fn spread_prices(&mut self, prices: &mut [I]) {
        let mut column = self.nexts[self.root as usize];
        while column != self.root && !self.has_overflowed {
            let node = &self.nodes[column as usize];
            let above =
                if node.parent == self.root { I::ZERO } else { self.value(node.parent, prices) };
            let price = above + node.step;
            self.has_overflowed = price.max(-price) >= I::PRICE_LIMIT;
            (prices[column as usize], column) = (price, self.nexts[column as usize]);
        }
    }

    /// The value of the row that is this node.
    #[inline(always)]
    pub(super) fn value(&self, node: u32, prices: &[I]) -> I {
        let node = &self.nodes[node as usize];
        prices[node.parent as usize] + node.step
    }
}
