//! The tree of one search: the columns that it has reached, and the best end so far.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use mw_core::engine::{Grow, Int, NONE};

use super::SINK;
use crate::dense::lines::Lines;
use crate::dense::{make_room, refill};

#[derive(Clone, Debug, Default)]
pub(super) struct Tree<I> {
    pub(super) distances: Vec<I>,
    /// The row from which each column was reached, or the sink.
    pub(super) parents: Vec<u32>,
    reached: Vec<u32>,
    pub(super) settled: Vec<u32>,
    pub(super) heap: BinaryHeap<Reverse<(I, u32)>>,
    pub(super) radius: I,
    /// The length of the best path so far, and its last column or the sink.
    pub(super) bound: I,
    pub(super) end: u32,
    /// The distance of the sink, the row that reaches it, and the column that the row takes from it
    /// or else the sink itself.
    pub(super) sink: (I, u32, u32),
    pub(super) is_sink_settled: bool,
    pub(super) is_sink_open: bool,
}

impl<I: Int> Tree<I> {
    pub(super) fn reset(&mut self, lines: &Lines) {
        refill(&mut self.distances, lines.length, I::MAX);
        refill(&mut self.parents, lines.length, NONE);
        make_room(&mut self.reached, lines.length);
        make_room(&mut self.settled, lines.length);
        self.heap.clear();
        self.heap.make_room(2 * (lines.count + lines.length));
    }

    pub(super) fn clear(&mut self) {
        self.reached.drain(..).for_each(|column| self.distances[column as usize] = I::MAX);
        self.settled.clear();
        self.heap.clear();
    }

    #[inline(never)]
    pub(super) fn push(&mut self, distance: I, entry: u32) {
        if self.heap.len() == self.heap.capacity() {
            let is_current = |entry: u32, distance| match self.distances.get(entry as usize) {
                Some(&current) => current == distance,
                None => entry != SINK || self.sink.0 == distance,
            };
            self.heap.retain(|&Reverse((distance, entry))| is_current(entry, distance));
        }
        self.heap.put(Reverse((distance, entry)));
    }

    #[inline(always)]
    pub(super) fn relax(&mut self, tail: u32, column: u32, distance: I, row_of: &[u32]) {
        let known = self.distances[column as usize];
        let distance = distance.max(self.radius);
        if distance >= known.min(self.bound) {
            return;
        }
        match row_of[column as usize] {
            SINK => return self.relax_sink(tail, column, distance),
            NONE => (self.bound, self.end) = (distance, column),
            _ => {
                if known == I::MAX {
                    self.reached.put(column);
                }
                self.distances[column as usize] = distance;
                if distance == self.radius {
                    self.settled.put(column);
                } else {
                    self.push(distance, column);
                }
            }
        }
        self.parents[column as usize] = tail;
    }

    #[inline(always)]
    pub(super) fn relax_sink(&mut self, tail: u32, column: u32, distance: I) {
        if distance < self.sink.0.min(self.bound) {
            self.sink = (distance, tail, column);
            if self.is_sink_open {
                (self.bound, self.end) = (distance, SINK);
            } else {
                self.push(distance, SINK);
            }
        }
    }
}
