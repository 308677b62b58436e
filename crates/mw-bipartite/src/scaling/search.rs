//! The chain case of a dual adjustment: Hungarian searches from the two ends of the chain.

use mw_core::engine::{Gather, Grow, NONE, filled};

use super::buckets::BucketQueue;
use super::subgraph::Subgraph;

const UNSEEN: u32 = u32::MAX;

/// The memory of the searches. Between two of them every distance is [`UNSEEN`].
pub(super) struct Searcher {
    distances: Vec<u32>,
    parents: Vec<u32>,
    /// The vertices that have a distance.
    seen: Vec<u32>,
    queue: BucketQueue,
    /// The edges scanned so far.
    pub(super) work: usize,
}

impl Searcher {
    pub(super) fn new(vertices: usize) -> Self {
        let (distances, parents) = (filled(vertices, UNSEEN), filled(vertices, NONE));
        Searcher { distances, parents, seen: Vec::new(), queue: BucketQueue::default(), work: 0 }
    }

    /// Matches the two ends of a flipped chain again, or brings their duals to 0.
    ///
    /// `limit` is the slack of the way back along the chain, which bounds both searches together.
    pub(super) fn rematch(&mut self, subgraph: &mut Subgraph, [row, column]: [u32; 2], limit: u32) {
        let (mut from_row, spent) = self.search(subgraph, row, limit);
        if from_row.last() != Some(&column) {
            let (from_column, _) = self.search(subgraph, column, limit - spent);
            (0..).zip(&from_column).for_each(|(place, &v)| self.distances[v as usize] = place);
            let meeting = from_row.iter().position(|&v| self.distances[v as usize] != UNSEEN);
            if let Some(meeting) = meeting {
                let rest = &from_column[..self.distances[from_row[meeting] as usize] as usize];
                from_row.truncate(meeting + 1);
                from_row.put_all(rest.iter().rev().copied());
            } else {
                subgraph.rematch(&from_column);
            }
            from_column.iter().for_each(|&v| self.distances[v as usize] = UNSEEN);
        }
        subgraph.rematch(&from_row);
    }

    /// The paper's *Search*: adjusts duals until tight edges lead from the free vertex `source` to
    /// another free vertex or to a dual of 0. Returns that path, and the adjustment `Δ ≤ limit`.
    fn search(&mut self, subgraph: &mut Subgraph, source: u32, limit: u32) -> (Vec<u32>, u32) {
        // The least `h(z)` so far, and its `z`.
        let (mut total, mut end) = (limit + 1, source);
        // Only inner vertices are queued: a matched edge has length 0, so mates share a distance.
        let mut reached = Some((source, 0));
        while let Some((outer, distance)) = reached {
            if subgraph.height(outer) < total - distance {
                (total, end) = (distance + subgraph.height(outer), outer);
            }
            self.work += subgraph.edges(outer).len();
            for (inner, slack) in subgraph.edges(outer) {
                let (distance, known) =
                    (distance.saturating_add(slack), self.distances[inner as usize]);
                if distance < total.min(known) {
                    self.seen.put_all((known == UNSEEN).then_some(inner));
                    (self.distances[inner as usize], self.parents[inner as usize]) =
                        (distance, outer);
                    match subgraph.mates[inner as usize] {
                        NONE => (total, end) = (distance, inner),
                        _ => self.queue.push(distance, inner),
                    }
                }
            }
            reached = std::iter::from_fn(|| self.queue.pop_below(total))
                .find(|&(inner, distance)| self.distances[inner as usize] == distance)
                .map(|(inner, distance)| (subgraph.mates[inner as usize], distance));
        }
        self.queue.clear();
        debug_assert!(total <= limit, "the chain's own path is within the limit");

        subgraph.lower(source, total);
        for inner in self.seen.drain(..) {
            let distance = std::mem::replace(&mut self.distances[inner as usize], UNSEEN);
            if distance < total {
                subgraph.raise(inner, total - distance);
                subgraph.lower(subgraph.mates[inner as usize], total - distance);
            }
        }
        let previous = |&vertex: &u32| {
            let is_outer = (vertex < subgraph.rows) == (source < subgraph.rows);
            let links = if is_outer { &subgraph.mates } else { &self.parents };
            (vertex != source).then(|| links[vertex as usize])
        };
        let mut path = std::iter::successors(Some(end), previous).gather();
        path.reverse();
        (path, total)
    }
}
