//! Exact prices for a matching that the auction has long had right.
//!
//! Where many matchings tie, each phase rebuilds the matching only to gain a few bits of the prices.
//! Bellman and Ford's method gains all bits at once: a row with slack raises the prices of the
//! columns that it would rather have, which gives their rows slack in turn. That ends unless the
//! matching can be improved.

use mw_core::engine::Int;

use super::shortlist::pick;
use super::{Large, SINK, Solver};
use crate::dense::attempt::Setback;
use crate::dense::keys::greatest;
use crate::dense::{ENTRIES_PER_STEP, vectorized_on};

impl<I: Int> Solver<'_, '_, I> {
    /// Leaves no slack above `allowed`, if about `budget` steps are enough, and says whether it did.
    pub(super) fn correct_prices(&mut self, allowed: I, budget: usize) -> Result<bool, Setback> {
        let limit = self.watch.steps().saturating_add(budget);
        while self.queue_slack_rows(allowed) > 0 {
            let mut rise = I::ZERO;
            while let Some(row) = self.next() {
                rise = rise.max(self.raise_rivals(row, allowed)?);
                if self.watch.steps() > limit {
                    self.large.queue.clear();
                    return Ok(false);
                }
            }
            self.raise_level(self.level + rise);
            self.step((self.lines.count + self.lines.length) / 4)?;
        }
        Ok(true)
    }

    /// Makes no entry of `row` better than its own. Returns how far the level must rise for that.
    fn raise_rivals(&mut self, row: u32, allowed: I) -> Result<I, Setback> {
        let own = self.large.pairing.profits[row as usize] - self.slack(row);
        let (exit, bar) = (self.exit(), own + allowed);
        if own < self.terms.forbidden() - self.level {
            // Prices that have drifted this far are going round a cycle.
            return self.step(self.lines.length).map(|()| I::ZERO);
        }
        let is_listed = |solver: &Self| solver.large.lists[row as usize].unlisted <= bar;
        if !is_listed(self) {
            self.relist(row)?;
        }
        let is_listed = is_listed(self);
        let Large { pairing, slacks, lists, values, scratch, .. } = &mut *self.large;
        let (list, prices) = (&mut lists[row as usize], &mut pairing.prices);
        let mut for_sink = exit;
        let mut raise = |column: u32, value: I, prices: &mut [I]| {
            match pairing.row_of[column as usize] {
                SINK => for_sink = for_sink.max(value),
                holder => {
                    prices[column as usize] += value - own;
                    slacks[holder as usize] += value - own;
                }
            }
            own
        };
        let mut profit = own;
        let steps = if is_listed {
            profit = profit.max(list.unlisted);
            for (column, gain) in list.entries() {
                let value = gain - prices[column as usize];
                profit = profit.max(if value > bar { raise(column, value, prices) } else { value });
            }
            list.entries().len()
        } else {
            let (values, picked) = (&mut values[..prices.len()], &mut scratch.picked);
            picked.clear();
            pick(values, bar + I::ONE, 0, usize::MAX, picked);
            for &column in &*picked {
                values[column as usize] = raise(column, values[column as usize], prices);
            }
            profit = vectorized_on::<I, _>(
                #[inline(always)]
                || greatest(values, |value| value).max(own),
            );
            list.unlisted = profit.max(for_sink);
            values.len() / ENTRIES_PER_STEP / 2 + picked.len()
        };
        let profit = profit.max(for_sink);
        (pairing.profits[row as usize], slacks[row as usize]) = (profit, profit - own);
        self.step(steps).map(|()| if for_sink > bar { for_sink - own } else { I::ZERO })
    }
}
