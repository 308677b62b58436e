//! Bids: Bertsekas' auction, or in other words push–relabel with the greatest relabel allowed.
//!
//! A row that bids takes its best free edges. A column that bids lets go of the rows that lose
//! least by leaving. Either then raises its price until its next arc is tight.

use mw_core::engine::{Int, Watch};

use super::{AHEAD, Failure, Network};

impl<I: Int> Network<I> {
    /// Lets the active nodes bid in turn, for about `allowance` steps.
    pub(super) fn auction(
        &mut self,
        allowance: usize,
        progress: f64,
        watch: &mut Watch,
    ) -> Result<(), Failure> {
        let end = watch.steps().saturating_add(allowance);
        while watch.steps() < end
            && let Some(node) = self.active.pop_front()
        {
            if let Some(&later) = self.active.get(2 * AHEAD) {
                self.prefetch_node(later);
            }
            if let Some(&later) = self.active.get(AHEAD) {
                self.arcs.prefetch_arcs(later);
            }
            self.bid(node)?;
            self.report(progress, watch)?;
        }
        Ok(())
    }

    /// Passes on the excess of `node`, which is not in the queue.
    #[inline]
    pub(super) fn bid(&mut self, node: u32) -> Result<(), Failure> {
        let mut left = self.excess[node as usize];
        let mut last = self.prices[node as usize];
        self.moved.clear();
        let next = loop {
            let Some(arc) = self.arcs.top(node, &self.prices) else {
                // Nothing bounds the price. This is high enough to be left alone for long.
                break last + self.spread;
            };
            if left == 0 {
                break arc.key;
            }
            let room = self.room(node, &arc);
            let amount = left.min(room.into()) as u32;
            self.moved.push((arc, amount));
            self.prefetch_node(arc.head);
            (left, last) = (left - i64::from(amount), arc.key);
            if amount < room {
                break arc.key;
            }
            self.arcs.pop(node);
        };
        // Only a contested price rises past the next arc, so that few slacks fall below 0.
        let price = &mut self.prices[node as usize];
        *price = (*price).clamp(next - self.epsilon, next);
        *price = if node < self.columns { *price + self.epsilon } else { next };
        for index in 0..self.moved.len() {
            if let Some((later, _)) = self.moved.get(index + AHEAD) {
                self.arcs.prefetch_arcs(later.head);
            }
            let (arc, amount) = self.moved[index];
            self.push(node, &arc, amount);
        }
        if left > 0 {
            self.active.push_back(node);
        }
        self.steps += 1 + self.moved.len();
        if next > Self::ceiling() { Err(Failure::Overflow) } else { Ok(()) }
    }
}
