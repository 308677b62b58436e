//! The memory of one search for a shortest path.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use mw_core::engine::{Int, NONE};

/// Marks a heap entry that stands for the unlisted arcs of a tail. It sorts after real heads.
pub(super) const UNLISTED: u32 = 1 << 31;

/// The state of Dijkstra's algorithm. Between searches every distance is `I::MAX`.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree<I> {
    /// The distance of each head, and the tail that it is reached from.
    pub(super) labels: Vec<(I, u32)>,
    labelled: Vec<u32>,
    /// The heads whose distance is final. They are scanned first in, first out, so that ties are
    /// searched by breadth.
    pub(super) settled: Vec<u32>,
    pub(super) heap: BinaryHeap<Reverse<(I, u32)>>,
    /// The distance of the heads being scanned.
    pub(super) radius: I,
    /// The length of the best path so far.
    pub(super) bound: I,
    pub(super) end: End,
}

/// How a path ends.
#[derive(Clone, Copy, Debug)]
pub(super) enum End {
    /// At a free head.
    Head(u32),
    /// At a tail whose dual reaches the floor, and which gives up its mate.
    Tail(u32),
}

impl Default for End {
    fn default() -> Self {
        End::Tail(NONE)
    }
}

impl<I: Int> Tree<I> {
    pub(super) fn reset(&mut self, heads: usize) {
        self.labels.resize(heads, (I::MAX, NONE));
        self.labelled.reserve(heads);
        self.settled.reserve(heads);
        self.heap.reserve(4 * heads);
    }

    #[inline(always)]
    pub(super) fn relax(&mut self, tail: u32, head: u32, distance: I, mates: &[u32]) {
        let distance = distance.max(self.radius);
        if distance >= self.bound || distance >= self.labels[head as usize].0 {
            return;
        }
        if std::mem::replace(&mut self.labels[head as usize], (distance, tail)).0 == I::MAX {
            self.labelled.push(head);
        }
        if mates[head as usize] == NONE {
            (self.bound, self.end) = (distance, End::Head(head));
        } else if distance == self.radius {
            self.settled.push(head);
        } else {
            self.push(distance, head);
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, distance: I, entry: u32) {
        if self.heap.len() == self.heap.capacity() {
            // Each vertex has one live entry at most, so the heap never needs to grow.
            self.heap.retain(|&Reverse((distance, entry))| {
                entry >= UNLISTED || self.labels[entry as usize].0 == distance
            });
        }
        self.heap.push(Reverse((distance, entry)));
    }

    pub(super) fn clear(&mut self) {
        self.labelled.drain(..).for_each(|head| self.labels[head as usize].0 = I::MAX);
        self.settled.clear();
        self.heap.clear();
    }
}
