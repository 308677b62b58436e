//! A queue of events whose times never go back.

use mw_core::engine::{Grow, Int, filled};

/// A radix heap. Events of one time leave in the order in which they came.
///
/// An event waits in the bucket named by the highest bit in which its time differs from now:
///
/// ```text
/// now = 0b1000     0b1000 is due     0b1001 is in bucket 0     0b1100 and 0b1111 are in bucket 2
/// ```
///
/// When nothing is due, the clock jumps to the earliest time in the lowest bucket, whose events
/// then spread over lower ones. So an event that never comes up costs one append.
pub(super) struct Queue<I, E> {
    now: I,
    due: Vec<E>,
    taken: usize,
    buckets: Vec<Vec<(I, E)>>,
    /// A bit for each bucket that is not empty.
    occupied: u128,
}

impl<I: Int, E: Copy> Queue<I, E> {
    pub(super) fn new() -> Self {
        let buckets = filled(I::BITS as usize, Vec::new());
        Queue { now: I::ZERO, due: Vec::new(), taken: 0, buckets, occupied: 0 }
    }

    #[inline]
    pub(super) fn now(&self) -> I {
        self.now
    }

    #[inline]
    pub(super) fn push(&mut self, time: I, event: E) {
        debug_assert!(time >= self.now);
        if time == self.now {
            self.due.put(event);
        } else {
            let bucket = ((time | self.now) - (time & self.now)).bit_length() - 1;
            self.buckets[bucket as usize].put((time, event));
            self.occupied |= 1 << bucket;
        }
    }

    /// The next event that is due now.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<E> {
        let event = *self.due.get(self.taken)?;
        self.taken += 1;
        Some(event)
    }

    /// Moves the clock to the next event, or to `limit` if that is no later. Nothing may be due.
    #[inline]
    pub(super) fn advance(&mut self, limit: I) {
        self.due.clear();
        self.taken = 0;
        if self.occupied == 0 {
            self.now = limit;
            return;
        }
        let lowest = self.occupied.trailing_zeros() as usize;
        self.occupied &= self.occupied - 1;
        let mut events = std::mem::take(&mut self.buckets[lowest]);
        if let Some(first) = events.iter().map(|&(time, _)| time).min() {
            self.now = first.min(limit);
        }
        for (time, event) in events.drain(..).filter(|&(time, _)| time < limit) {
            self.push(time, event);
        }
        self.buckets[lowest] = events;
    }

    /// Drops all events, and sets the clock to 0.
    #[inline]
    pub(super) fn reset(&mut self) {
        while self.occupied != 0 {
            self.buckets[self.occupied.trailing_zeros() as usize].clear();
            self.occupied &= self.occupied - 1;
        }
        self.due.clear();
        self.taken = 0;
        self.now = I::ZERO;
    }
}
