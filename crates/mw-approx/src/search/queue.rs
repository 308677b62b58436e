//! The vertices that wait for a later iteration.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use mw_core::engine::{Grow, resize};

/// The iterations ahead that have a bucket each. Only a small ε looks further.
const BUCKETS: usize = 1024;
const WORDS: usize = BUCKETS / 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Alarm {
    pub(super) vertex: u32,
    /// The vertex that it will probably reach for. This serves only to prefetch.
    pub(super) target: u32,
}

/// A ring of buckets for the near future, and a heap for the rest.
#[derive(Debug)]
pub(super) struct BucketQueue {
    /// The vertices of the current iteration.
    pub(super) due: Vec<Alarm>,
    ring: Vec<Vec<Alarm>>,
    /// A bit for each bucket that is not empty.
    occupied: [u64; WORDS],
    /// The memory of emptied buckets.
    spare: Vec<Vec<Alarm>>,
    far: BinaryHeap<Reverse<(u64, Alarm)>>,
    now: u64,
}

impl BucketQueue {
    pub(super) fn new() -> Self {
        let (due, ring, spare, far) = Default::default();
        BucketQueue { due, ring, occupied: [0; WORDS], spare, far, now: 0 }
    }

    /// Adds a vertex that is due in `delay` iterations, at least one.
    #[inline]
    pub(super) fn push(&mut self, alarm: Alarm, delay: u64) {
        if delay >= BUCKETS as u64 {
            return self.far.put(Reverse((self.now + delay, alarm)));
        }
        let slot = (self.now + delay) as usize % BUCKETS;
        if self.occupied[slot / 64] >> (slot % 64) & 1 == 0 {
            self.occupied[slot / 64] |= 1 << (slot % 64);
            let len = self.ring.len().max(slot + 1);
            resize(&mut self.ring, len, Vec::new());
            self.ring[slot] = self.spare.pop().unwrap_or_default();
        }
        self.ring[slot].put(alarm);
    }

    /// Moves on to the next iteration in which a vertex is due, and says how many have passed.
    pub(super) fn advance(&mut self) -> Option<u64> {
        let near = self.next_occupied();
        let far = self.far.peek().map(|&Reverse((time, _))| time);
        let next = near.into_iter().chain(far).min()?;
        if near == Some(next) {
            let slot = next as usize % BUCKETS;
            self.occupied[slot / 64] &= !(1 << (slot % 64));
            let bucket = std::mem::take(&mut self.ring[slot]);
            self.spare.put(std::mem::replace(&mut self.due, bucket));
        }
        while let Some(&Reverse((time, alarm))) = self.far.peek()
            && time == next
        {
            self.far.pop();
            self.due.put(alarm);
        }
        Some(next - std::mem::replace(&mut self.now, next))
    }

    /// Empties the queue, and tells `dropped` of every vertex in it.
    pub(super) fn clear(&mut self, mut dropped: impl FnMut(u32)) {
        loop {
            self.due.drain(..).for_each(|alarm| dropped(alarm.vertex));
            if self.advance().is_none() {
                return self.now = 0;
            }
        }
    }

    fn next_occupied(&self) -> Option<u64> {
        let mut time = self.now;
        for _ in 0..=WORDS {
            let ahead = self.occupied[time as usize / 64 % WORDS] >> (time % 64);
            if ahead != 0 {
                return Some(time + u64::from(ahead.trailing_zeros()));
            }
            time += 64 - time % 64;
        }
        None
    }
}
