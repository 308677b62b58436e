//! Bertsekas' auction: quick, but it only comes within ε of the right duals.

use mw_core::engine::{Grow, Int, NONE, prefetch};

use super::arcs::Choice;
use super::{Halt, Meter, Turn};

/// The most vertices that choose before the first of them bids.
const BATCH: usize = 8;

impl<I: Int> Turn<'_, I> {
    /// Lets the queue bid until only `spare` are left in it, or about `budget` steps are taken.
    /// Returns whether the first happened.
    pub(super) fn auction(
        &mut self,
        epsilon: I,
        (spare, budget): (usize, usize),
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let limit = meter.steps().saturating_add(budget);
        while self.own.queue.len() > spare && meter.steps() < limit {
            let stride = Meter::STRIDE.min(limit - meter.steps());
            let mut steps = 0;
            while steps < stride && self.own.queue.len() > spare {
                steps += self.bid_together(self.own.queue.len() - spare, epsilon);
            }
            meter.step(steps)?;
        }
        Ok(self.own.queue.len() <= spare)
    }

    /// Lets each vertex in the queue bid once with an ε of 0, which violates no arc. This is Jonker
    /// and Volgenant's augmenting row reduction.
    pub(super) fn exact_round(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        for left in (1..=self.own.queue.len()).rev().step_by(BATCH) {
            meter.step(self.bid_together(left, I::ZERO))?;
        }
        Ok(())
    }

    /// Lets `count` vertices of the queue bid, or a [`BATCH`] if that is fewer. Returns the steps.
    ///
    /// All choose before any bids, so the mates of their heads are fetched side by side. A choice
    /// holds unless its head got dearer in between.
    #[inline(always)]
    fn bid_together(&mut self, count: usize, epsilon: I) -> usize {
        let mut bids = [(NONE, Choice::default(), I::ZERO); BATCH];
        let bids = &mut bids[..count.min(BATCH)];
        for bid in &mut *bids {
            let bidder = self.next().expect("the queue holds `count` vertices");
            let choice = self.arcs.choose(bidder, &self.other.duals, self.own.floor);
            prefetch(&self.other.mates, choice.head as usize);
            *bid = (bidder, choice, self.other.duals[choice.head as usize]);
        }
        let mut steps = 0;
        for &mut (bidder, mut choice, dual) in bids {
            if self.other.duals[choice.head as usize] != dual {
                steps += choice.steps;
                choice = self.arcs.choose(bidder, &self.other.duals, self.own.floor);
            }
            steps += choice.steps;
            let outbid = self.bid(bidder, choice, epsilon);
            if outbid != NONE {
                self.own.queue.put(outbid);
            }
        }
        steps
    }

    /// Takes the best arc, and raises its head's dual until the second best is as good, but by at
    /// least ε. Returns the vertex that had the head.
    #[inline(always)]
    fn bid(&mut self, bidder: u32, choice: Choice<I>, epsilon: I) -> u32 {
        let Choice { head, best, second, .. } = choice;
        let (own, other) = (&mut *self.own, &mut *self.other);
        if best <= own.floor {
            (own.duals[bidder as usize], own.loose[bidder as usize]) = (own.floor, false);
            return NONE;
        }
        let outbid = std::mem::replace(&mut other.mates[head as usize], bidder);
        // A head that was free is progress enough.
        let least = if outbid == NONE { I::ZERO } else { epsilon };
        let raise = (best - second).min(self.greatest_raise).max(least).min(best - own.floor);
        other.duals[head as usize] += raise;
        own.duals[bidder as usize] = best - raise;
        own.loose[bidder as usize] = best - raise < second;
        own.mates[bidder as usize] = head;
        if let Some(mate) = own.mates.get_mut(outbid as usize) {
            *mate = NONE;
        }
        outbid
    }

    /// Frees the queued vertices that have an arc more than `epsilon` better than their own, and
    /// raises their duals to cover it.
    pub(super) fn release(&mut self, epsilon: I, meter: &mut Meter) -> Result<(), Halt> {
        while let Some(vertex) = self.next() {
            let dual = self.own.duals[vertex as usize];
            let choice = self.arcs.choose(vertex, &self.other.duals, dual);
            meter.step(choice.steps)?;
            let violation = choice.best - dual;
            self.own.loose[vertex as usize] = violation > I::ZERO && violation <= epsilon;
            if violation > epsilon {
                self.own.duals[vertex as usize] = choice.best;
                self.unmatch(vertex);
            }
        }
        Ok(())
    }
}
