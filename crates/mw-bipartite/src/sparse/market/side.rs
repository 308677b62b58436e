//! The rows or the columns.

use std::collections::VecDeque;

use mw_core::engine::{Gather, Grow, Int, NONE, copied, filled, reserved};

#[derive(Debug)]
pub(in crate::sparse) struct Side<I> {
    pub(in crate::sparse) duals: Vec<I>,
    pub(in crate::sparse) mates: Vec<u32>,
    pub(super) floor: I,
    /// Whether one of a vertex's arcs may be violated.
    pub(super) loose: Vec<bool>,
    /// The vertices that are next in turn.
    pub(super) queue: VecDeque<u32>,
}

impl<I: Int> Side<I> {
    /// Free vertices with one dual, and a floor of 0.
    pub(super) fn new(len: usize, dual: I) -> Self {
        Side {
            duals: filled(len, dual),
            mates: filled(len, NONE),
            floor: I::ZERO,
            loose: filled(len, false),
            queue: reserved(len).into(),
        }
    }

    pub(super) fn copy(&self) -> Self {
        let (duals, mates, loose) = (copied(&self.duals), copied(&self.mates), copied(&self.loose));
        Side {
            duals,
            mates,
            floor: self.floor,
            loose,
            queue: self.queue.iter().copied().gather().into(),
        }
    }

    /// Whether a vertex has come to rest at the floor without a mate.
    pub(super) fn has_idle(&self) -> bool {
        self.mates.iter().zip(&self.duals).any(|(&mate, &dual)| mate == NONE && dual == self.floor)
    }

    /// Queues the waiting vertices, and returns their number.
    pub(super) fn queue_waiting(&mut self) -> usize {
        let states = (0..).zip(self.mates.iter().zip(&self.duals));
        let waiting = states.filter(|&(_, (&mate, &dual))| mate == NONE && dual > self.floor);
        self.queue.clear();
        self.queue.put_all(waiting.map(|(vertex, _)| vertex));
        self.queue.len()
    }

    /// Queues the loose vertices, and returns their number.
    pub(super) fn queue_loose(&mut self) -> usize {
        self.queue.clear();
        self.queue.put_all((0..).zip(&self.loose).filter(|(_, loose)| **loose).map(|(v, _)| v));
        self.queue.len()
    }

    /// Drops from the queue those that the other side has taken, and returns how many are left.
    pub(super) fn still_waiting(&mut self) -> usize {
        self.queue.retain(|&vertex| self.mates[vertex as usize] == NONE);
        self.queue.len()
    }
}
