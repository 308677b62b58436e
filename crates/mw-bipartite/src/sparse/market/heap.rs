//! The queue of Dijkstra's algorithm.

use std::hint::select_unpredictable;

use mw_core::engine::{Grow, Int, NONE, filled};

/// A binary heap that holds each vertex once, at its least distance.
///
/// So it is no larger than the frontier of the search. On a long, thin graph that is a few
/// vertices, however far the search goes.
pub(super) struct Heap<I> {
    entries: Vec<(I, u32)>,
    /// The place of each vertex in `entries`, or [`NONE`].
    places: Vec<u32>,
}

impl<I: Int> Heap<I> {
    pub(super) fn new(vertices: usize) -> Self {
        Heap { entries: Vec::new(), places: filled(vertices, NONE) }
    }

    /// Adds `vertex`, or lowers its distance.
    #[inline(always)]
    pub(super) fn push(&mut self, distance: I, vertex: u32) {
        let mut place = self.places[vertex as usize] as usize;
        if place == NONE as usize {
            place = self.entries.len();
            self.entries.put((distance, vertex));
        }
        self.sift_up(place, (distance, vertex));
    }

    #[inline(always)]
    fn sift_up(&mut self, mut place: usize, entry: (I, u32)) {
        while place > 0 && entry.0 < self.entries[(place - 1) / 2].0 {
            self.set(place, self.entries[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.set(place, entry);
    }

    #[inline(always)]
    fn set(&mut self, place: usize, entry: (I, u32)) {
        self.entries[place] = entry;
        self.places[entry.1 as usize] = place as u32;
    }

    /// Removes the nearest vertex, and returns it after its distance.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(I, u32)> {
        let last = self.entries.pop()?;
        let first = self.entries.first().copied().unwrap_or(last);
        if !self.entries.is_empty() {
            // The hole sinks to a leaf without a branch on the distances, and `last` rises from it.
            let mut hole = 0;
            while let Some(&[left, right]) = self.entries.get(2 * hole + 1..2 * hole + 3) {
                let child = 2 * hole + 1 + usize::from(right.0 < left.0);
                self.set(hole, select_unpredictable(right.0 < left.0, right, left));
                hole = child;
            }
            if let Some(&only) = self.entries.get(2 * hole + 1) {
                self.set(hole, only);
                hole = 2 * hole + 1;
            }
            self.sift_up(hole, last);
        }
        self.places[first.1 as usize] = NONE;
        Some(first)
    }

    /// The least distance, or `I::MAX` if the heap is empty.
    #[inline(always)]
    pub(super) fn least(&self) -> I {
        self.entries.first().map_or(I::MAX, |&(distance, _)| distance)
    }

    /// A vertex that is about the `rank`-th nearest.
    #[inline(always)]
    pub(super) fn near(&self, rank: usize) -> Option<u32> {
        self.entries.get(rank).map(|&(_, vertex)| vertex)
    }

    pub(super) fn clear(&mut self) {
        self.entries.drain(..).for_each(|(_, vertex)| self.places[vertex as usize] = NONE);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use mw_testkit::for_seeds;

    use super::*;

    #[test]
    fn each_vertex_comes_out_once_at_its_least_distance() {
        for_seeds(50, |rng| {
            let (mut heap, mut held) = (Heap::new(40), BTreeMap::new());
            for _ in 0..300 {
                let (vertex, distance) = (rng.below(40) as u32, rng.range(0..=99));
                if rng.chance(0.3) {
                    let (least, popped) = (held.values().copied().min(), heap.pop());
                    assert_eq!(popped.map(|(distance, _)| distance), least);
                    assert_eq!(popped.and_then(|(_, vertex)| held.remove(&vertex)), least);
                } else if held.get(&vertex).is_none_or(|&old| distance < old) {
                    heap.push(distance, vertex);
                    held.insert(vertex, distance);
                }
            }
        });
    }
}
