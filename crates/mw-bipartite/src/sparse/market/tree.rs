//! The memory of one search for a shortest path.

use mw_core::engine::{Grow, Int, NONE, filled};

use super::heap::Heap;

/// The state of Dijkstra's algorithm. Between searches every distance is `I::MAX`.
pub(super) struct Tree<I> {
    /// The distance of each head, and the tail that it is reached from.
    pub(super) labels: Vec<(I, u32)>,
    labelled: Vec<u32>,
    /// The heads whose distance is final. They are scanned first in, first out, so that ties are
    /// searched by breadth.
    pub(super) settled: Vec<u32>,
    pub(super) heap: Heap<I>,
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

impl<I: Int> Tree<I> {
    pub(super) fn new(heads: usize) -> Self {
        Tree {
            labels: filled(heads, (I::MAX, NONE)),
            labelled: Vec::new(),
            settled: Vec::new(),
            heap: Heap::new(heads),
            radius: I::ZERO,
            bound: I::MAX,
            end: End::Tail(NONE),
        }
    }

    /// Offers `head` a path of this `distance`, whose last arc leaves `tail`.
    #[inline(always)]
    pub(super) fn relax(&mut self, tail: u32, head: u32, distance: I, mates: &[u32]) {
        let distance = distance.max(self.radius);
        if distance >= self.bound.min(self.labels[head as usize].0) {
            return;
        }
        if std::mem::replace(&mut self.labels[head as usize], (distance, tail)).0 == I::MAX {
            self.labelled.put(head);
        }
        if mates[head as usize] == NONE {
            (self.bound, self.end) = (distance, End::Head(head));
        } else if distance == self.radius {
            // Any entry that it has in the heap is now out of date.
            self.settled.put(head);
        } else {
            self.heap.push(distance, head);
        }
    }

    pub(super) fn clear(&mut self) {
        self.labelled.drain(..).for_each(|head| self.labels[head as usize].0 = I::MAX);
        self.settled.clear();
        self.heap.clear();
    }
}
