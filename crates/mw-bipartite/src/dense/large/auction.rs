//! Bertsekas' auction: quick, but it leaves each row a slack of up to ε.

use mw_core::engine::{BestTwo, Grow, Int, NONE, prefetch, select_keyed};

use super::survey::Scratch;
use super::{Large, SINK, Solver};
use crate::dense::attempt::Setback;
use crate::dense::pairing::Pairing;

impl<I: Int> Solver<'_, '_, I> {
    /// Takes a row from the queue, and fetches the list of one behind it.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<u32> {
        const AHEAD: usize = 4;
        if let Some(&soon) = self.large.queue.get(AHEAD) {
            prefetch(&self.large.lists, soon as usize);
        }
        self.large.queue.pop_front()
    }

    /// The rows that wait, or will once the sink has bid.
    pub(super) fn waiting(&self) -> usize {
        self.large.queue.len() + self.excess.max(0) as usize
    }

    /// Lets the queue bid until only `spare` wait, or about `budget` steps are taken. Returns
    /// whether the first happened.
    pub(super) fn auction(
        &mut self,
        epsilon: I,
        (spare, budget): (usize, usize),
    ) -> Result<bool, Setback> {
        let limit = self.watch.steps().saturating_add(budget);
        while self.waiting() > spare && self.watch.steps() < limit {
            if self.excess > self.large.queue.len() as isize {
                self.bid_for_sink(epsilon)?;
            } else if let Some(row) = self.next() {
                self.bid(row, Some(epsilon))?;
            }
        }
        Ok(self.waiting() <= spare)
    }

    /// Lets each row in the queue bid once and leave no slack. With an ε of `None`, a row only takes
    /// a column that no other has. With 0, this is Jonker and Volgenant's augmenting row reduction.
    pub(super) fn exact_round(&mut self, epsilon: Option<I>) -> Result<(), Setback> {
        for _ in 0..self.large.queue.len() {
            let row = self.next().expect("the queue has not shrunk by more");
            self.bid(row, epsilon)?;
        }
        Ok(())
    }

    /// Takes the best entry, and raises its price until the second best is as good, but by at least
    /// ε if somebody is outbid.
    #[inline(always)]
    fn bid(&mut self, row: u32, epsilon: Option<I>) -> Result<(), Setback> {
        let (exit, leeway) = (self.exit(), epsilon.unwrap_or(I::ZERO) >> 2);
        let least_open = self.least_open();
        let BestTwo { choice: mut column, best, second } = self.choose(row, exit, leeway)?;
        let Large { pairing, slacks, lists, queue, rough, .. } = &mut *self.large;
        let Pairing { column_of, row_of, profits, prices, .. } = pairing;
        (profits[row as usize], slacks[row as usize]) = (best.max(second), I::ZERO);
        if best <= exit {
            column_of[row as usize] = SINK;
            self.excess += 1;
            return if self.terms.must_match { Err(Setback::Short) } else { Ok(()) };
        }
        let (second, mut own) = (second.max(exit), best);
        let is_tied = best - second <= self.terms.noise;
        if is_tied && row_of[column as usize] < least_open {
            let values =
                lists[row as usize].entries().map(|(to, gain)| (to, gain - prices[to as usize]));
            let mut ties = values.filter(|&(_, value)| best - value <= self.terms.noise);
            (column, own) =
                ties.find(|&(to, _)| row_of[to as usize] >= least_open).unwrap_or((column, own));
        }
        let holder = row_of[column as usize];
        let least = match epsilon {
            _ if holder >= least_open => I::ZERO,
            Some(epsilon) if epsilon > I::ZERO || !is_tied => {
                epsilon - (second - best).max(I::ZERO)
            }
            _ => {
                queue.put(row);
                return Ok(());
            }
        };
        let lead = if epsilon.is_some() && !is_tied { best - second } else { I::ZERO };
        let raise = lead.min(self.terms.cap).max(least).min((own - exit).max(I::ZERO));
        prices[column as usize] += raise;
        rough.note_price(column as usize, prices[column as usize]);
        let profit = second.max(if own < best { best } else { own - raise });
        (profits[row as usize], slacks[row as usize]) = (profit, profit - (own - raise));
        (column_of[row as usize], row_of[column as usize]) = (column, row);
        match holder {
            NONE => {}
            SINK => self.excess += 1,
            _ => {
                column_of[holder as usize] = NONE;
                queue.put(holder);
            }
        }
        Ok(())
    }

    /// The sink takes the cheapest columns or sends back the rows that want it least, as many as it
    /// lacks, and raises the level to the next best choice.
    pub(super) fn bid_for_sink(&mut self, epsilon: I) -> Result<(), Setback> {
        let Large { pairing, scratch: Scratch { ranked, .. }, queue, .. } = &mut *self.large;
        let Pairing { column_of, row_of, profits, prices, .. } = pairing;
        let (count, columns) = (std::mem::take(&mut self.excess) as usize, prices.len() as u32);
        // Among equals, an owed column comes first, since nobody is outbid.
        let tags = (0..).zip(&*row_of).map(|(at, &row)| at + if row == NONE { 0 } else { columns });
        let offers = prices.iter().copied().zip(tags).zip(&*row_of);
        ranked.clear();
        ranked.put_all(offers.filter(|&(_, &row)| row != SINK).map(|(offer, _)| offer));
        if !self.terms.must_match {
            let rows = (2 * columns..).zip(column_of.iter().zip(&*profits));
            let rows = rows.filter(|&(_, (&column, _))| column == SINK);
            ranked.put_all(rows.map(|(tag, (_, &profit))| (self.terms.floor - profit, tag)));
        }
        let (last, others) = (select_keyed(ranked, count - 1), &ranked[count..]);
        let next = others.iter().fold(last + self.terms.cap, |least, offer| least.min(offer.0));
        let is_contested = ranked[..count].iter().any(|&(_, tag)| tag >= columns);
        let level = if is_contested { next.max(last + epsilon) } else { last };
        for &(_, tag) in &ranked[..count] {
            let outbid = match tag.checked_sub(2 * columns) {
                Some(row) => row,
                None => std::mem::replace(&mut row_of[(tag % columns) as usize], SINK),
            };
            if outbid != NONE {
                column_of[outbid as usize] = NONE;
                queue.put(outbid);
            }
        }
        let steps = ranked.len() + prices.len() / 4;
        self.raise_level(level);
        self.large.rough.note_prices(&self.large.pairing.prices);
        self.step(steps)
    }

    /// Raises the level, and the prices of the columns that the sink holds.
    pub(super) fn raise_level(&mut self, level: I) {
        self.level = self.level.max(level);
        let Pairing { row_of, prices, .. } = &mut self.large.pairing;
        for (price, &row) in prices.iter_mut().zip(&*row_of) {
            *price = if row == SINK { self.level.max(*price) } else { *price };
        }
    }

    /// Raises each price to `raised(price)`, if that is more. Nobody may be waiting.
    pub(super) fn raise_prices(&mut self, raised: impl Fn(I) -> I) {
        let Large { pairing, slacks, .. } = &mut *self.large;
        for (price, &row) in pairing.prices.iter_mut().zip(&pairing.row_of) {
            let rise = (raised(*price) - *price).max(I::ZERO);
            *price += rise;
            if let Some(slack) = slacks.get_mut(row as usize) {
                *slack += rise;
            }
        }
    }

    /// A bound on how much more `row` could gain than it does.
    #[inline(always)]
    pub(super) fn slack(&self, row: u32) -> I {
        let (row, Large { pairing, slacks, .. }) = (row as usize, &*self.large);
        match pairing.column_of[row] {
            NONE => I::ZERO,
            SINK => pairing.profits[row] - self.exit(),
            _ => slacks[row],
        }
    }

    /// Lowers the profit of `row` to within `leeway` of its best value, and returns its slack.
    pub(super) fn tighten(&mut self, row: u32, leeway: I) -> Result<I, Setback> {
        let own = self.large.pairing.profits[row as usize] - self.slack(row);
        let best = self.best_value(row, own.max(self.exit()), leeway)?;
        let Large { pairing, slacks, .. } = &mut *self.large;
        let is_held = pairing.column_of[row as usize] == SINK;
        let profit = if is_held { best } else { best.max(own).max(self.terms.floor - self.level) };
        (pairing.profits[row as usize], slacks[row as usize]) = (profit, profit - own);
        Ok(profit - own)
    }

    /// Queues the rows whose slack is above `allowed`, and returns their number. Nobody may be
    /// waiting.
    pub(super) fn queue_slack_rows(&mut self, allowed: I) -> usize {
        let level = self.level;
        self.raise_prices(|_| level);
        self.large.queue.clear();
        for row in 0..self.lines.count as u32 {
            if self.slack(row) > allowed {
                self.large.queue.put(row);
            }
        }
        self.large.queue.len()
    }

    /// Frees the rows that have an entry more than `epsilon` better than their own.
    pub(super) fn release(&mut self, epsilon: I) -> Result<(), Setback> {
        for _ in 0..self.queue_slack_rows(epsilon) {
            let row = self.next().expect("the queue has not shrunk by more");
            if self.tighten(row, epsilon >> 2)? > epsilon {
                self.unmatch(row);
                self.large.queue.put(row);
            }
        }
        Ok(())
    }
}
