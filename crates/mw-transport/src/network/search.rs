//! Shortest paths from all excesses at once, and the rise in prices that makes them tight.
//!
//! This is Spira's form of Dijkstra's algorithm: the queue holds only the next arc of each node
//! that was reached, so an arc longer than the search is never looked at.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use mw_core::engine::{Int, Watch, prefetch, sort_ids};

use super::{AHEAD, Failure, Network, OVERSHOOT, make_room};

#[derive(Clone, Default)]
pub(super) struct Search<I> {
    /// −1 for a node that was not reached.
    distances: Vec<I>,
    pub(super) reached: Vec<u32>,
    /// Nodes, by the distance at the end of their next arc.
    queue: BinaryHeap<Reverse<(I, u32)>>,
}

impl<I: Int> Search<I> {
    pub(super) fn reset(&mut self, nodes: usize) {
        self.distances.clear();
        make_room(&mut self.distances, nodes);
        self.distances.resize(nodes, -I::ONE);
        self.reached.clear();
        self.reached.reserve(nodes);
        self.queue.clear();
        self.queue.reserve(nodes);
    }
}

impl<I: Int> Network<I> {
    /// Searches until the deficits in reach could take all excess, or for about `allowance` steps.
    /// Then raises the prices, moves what it can along tight arcs, and returns the radius.
    pub(super) fn search_and_augment(
        &mut self,
        allowance: usize,
        progress: f64,
        watch: &mut Watch,
    ) -> Result<I, Failure> {
        let radius = self.explore(allowance, progress, watch)?;
        let Search { distances, reached, .. } = &mut self.search;
        // The passes below then go through memory in order.
        sort_ids(reached);
        for &node in reached.iter() {
            let price = &mut self.prices[node as usize];
            *price += radius - std::mem::replace(&mut distances[node as usize], -I::ONE);
            if *price > Self::ceiling() {
                return Err(Failure::Overflow);
            }
        }
        // An arc stays open if the arc back along it would keep the invariant.
        for &node in &self.search.reached {
            let keep = self.prices[node as usize] + self.epsilon - self.tolerance(node);
            self.arcs.close(node, &self.prices, keep);
        }
        self.augment(progress, watch)?;

        // A row at its highest price is the farthest from later searches.
        for &row in self.search.reached.iter().filter(|&&node| node >= self.columns) {
            self.arcs.close(row, &self.prices, I::MIN);
            if let Some(arc) = self.arcs.top(row, &self.prices) {
                self.prices[row as usize] = arc.key;
            }
        }
        for &column in self.search.reached.iter().filter(|&&node| node < self.columns) {
            self.arcs.close(column, &self.prices, I::MIN);
        }
        Ok(radius)
    }

    /// Opens the arcs within some distance of the excesses, and returns that distance.
    fn explore(
        &mut self,
        allowance: usize,
        progress: f64,
        watch: &mut Watch,
    ) -> Result<I, Failure> {
        let end = watch.steps().saturating_add(allowance);
        let mut wanted = self.total_excess();
        self.search.queue.clear();
        self.search.reached.clear();
        for &node in &self.active {
            self.search.distances[node as usize] = I::ZERO;
            self.search.reached.push(node);
        }
        let (mut radius, mut scanned, mut most) = (I::ZERO, 0, usize::MAX);
        loop {
            while let Some(&node) = self.search.reached.get(scanned) {
                if let Some(&later) = self.search.reached.get(scanned + 2 * AHEAD) {
                    self.prefetch_node(later);
                    prefetch(&self.search.distances, later as usize);
                }
                self.arcs.prefetch_turn(&self.search.reached, scanned);
                wanted -= self.scan(node, radius);
                scanned += 1;
                if wanted <= 0 {
                    most = most.min(OVERSHOOT * self.search.reached.len());
                }
                if scanned >= most {
                    return Ok(radius);
                }
                self.report(progress, watch)?;
            }
            let Some(&Reverse((distance, node))) = self.search.queue.peek() else {
                return if wanted > 0 { Err(Failure::Infeasible) } else { Ok(radius) };
            };
            if distance > radius && (wanted <= 0 || watch.steps() >= end) {
                return Ok(radius);
            }
            if distance > Self::ceiling() {
                return Err(Failure::Overflow);
            }
            radius = distance;
            self.search.queue.pop();
            wanted -= self.scan(node, radius);
            self.report(progress, watch)?;
        }
    }

    /// Follows the arcs of `node` that end within `radius`, and returns the deficits that it found.
    #[inline]
    fn scan(&mut self, node: u32, radius: I) -> i64 {
        let Search { distances, reached, queue } = &mut self.search;
        let base = distances[node as usize] - self.prices[node as usize];
        let mut found = 0;
        self.steps += 1;
        while let Some(arc) = self.arcs.top(node, &self.prices) {
            // A slack below 0 counts as 0.
            if base + arc.key > radius {
                queue.push(Reverse((base + arc.key, node)));
                break;
            }
            self.arcs.open_top(node);
            self.steps += 1;
            if distances[arc.head as usize] < I::ZERO {
                distances[arc.head as usize] = radius;
                reached.push(arc.head);
                found -= self.excess[arc.head as usize];
            }
        }
        found
    }
}
