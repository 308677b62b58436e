//! The two searches for shortest paths that cost scaling makes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use mw_core::engine::{Gather, Grow, NONE, copied, filled};

use super::Scaling;
use crate::engine::{Halt, Width};

impl<I: Width> Scaling<'_, '_, I> {
    /// Raises each price by its distance to a deficit, in units of ε, so that every excess has a
    /// path of negative slacks to one. This is Dial's algorithm, with a stack for each distance.
    pub(super) fn update_prices(&mut self) -> Result<(), Halt<I>> {
        let nodes = self.nodes();
        let most = (I::PRICE_LIMIT / self.epsilon).min(I::narrow(nodes.into())).max(I::ONE);
        let (reach, most) = ((most - I::ONE) * self.epsilon, most.wide() as u32);
        let (mut ranks, mut tops) = (filled(nodes as usize, most), filled(most as usize, NONE));
        let mut stacks: Vec<[u32; 2]> = Vec::new();
        for node in (0..nodes).filter(|&node| self.graph.excesses[node as usize] < I::ZERO) {
            stacks.put([node, tops[0]]);
            (ranks[node as usize], tops[0]) = (0, stacks.len() as u32 - 1);
        }
        let (mut rank, mut waiting, mut steps) = (0, self.queue.len(), nodes as usize);
        while waiting > 0 && rank < most {
            let Some(&[node, below]) = stacks.get(tops[rank as usize] as usize) else {
                rank += 1;
                continue;
            };
            tops[rank as usize] = below;
            if ranks[node as usize] < rank {
                continue;
            }
            waiting -= usize::from(self.graph.excesses[node as usize] > I::ZERO);
            steps += self.graph.range(node).len();
            for link in &self.graph.links[self.graph.range(node)] {
                let (tail, slack) = (link.head as usize, -self.slack(node, link));
                if ranks[tail] > rank
                    && slack < reach
                    && self.graph.links[link.back as usize].room > I::ZERO
                {
                    let found = rank + ((slack + self.epsilon) / self.epsilon).wide() as u32;
                    if found < ranks[tail] {
                        stacks.put([link.head, tops[found as usize]]);
                        (ranks[tail], tops[found as usize]) = (found, stacks.len() as u32 - 1);
                    }
                }
            }
        }
        for node in 0..nodes {
            self.raise(node, I::narrow(ranks[node as usize].min(rank).into()) * self.epsilon)?;
            self.cursors[node as usize] = self.graph.range(node).start as u32;
        }
        Ok(self.watch.step(steps, || self.progress)?)
    }

    /// Replaces each price by the length of the shortest path that ends at its node, where a link is
    /// as long as its cost and 1 more. The flow must be 1-optimal, so Dijkstra's algorithm finds it.
    pub(super) fn find_distances(&mut self) -> Result<(), Halt<I>> {
        let mut keys = copied(&self.prices);
        let mut heap = BinaryHeap::from(
            keys.iter().zip(0_u32..).map(|(&key, node)| Reverse((key, node))).gather(),
        );
        while let Some(Reverse((key, node))) = heap.pop() {
            if key > keys[node as usize] {
                continue;
            }
            for link in &self.graph.links[self.graph.range(node)] {
                let found = key + self.slack(node, link) + I::ONE;
                if link.room > I::ZERO && found < keys[link.head as usize] {
                    keys[link.head as usize] = found;
                    heap.put(Reverse((found, link.head)));
                }
            }
            self.watch.step(self.graph.range(node).len(), || self.progress)?;
        }
        self.prices.iter_mut().zip(keys).for_each(|(price, key)| *price = key - *price);
        Ok(())
    }
}
