//! Greedy matchings: the warm start, and the completion of a solve that is stopped.

use mw_core::engine::{Grow, Int, NONE};

use super::{Large, SINK, Solver};
use crate::dense::attempt::Setback;
use crate::dense::cover::Cover;
use crate::dense::keys::Extent;
use crate::dense::pairing::Pairing;

/// Exact bids go on while a round settles one row in this many. Later rounds are mostly price wars.
const USEFUL_ROUND: usize = 5;

impl<I: Int> Solver<'_, '_, I> {
    /// Matches the rows that need no search.
    pub(super) fn start(&mut self) -> Result<(), Setback> {
        self.free_all(SINK);
        let rows = self.waiting();
        self.exact_round(None)?;
        // In a random matrix, 63% of the rows get their best column.
        if self.terms.must_match && rows == self.lines.length && self.waiting() > rows / 2 {
            self.reduce_columns();
        }
        loop {
            let before = self.waiting();
            self.exact_round(Some(I::ZERO))?;
            if before - self.waiting() <= before / USEFUL_ROUND {
                return Ok(());
            }
        }
    }

    /// Lets all rows wait, and gives all columns to the sink or to nobody.
    fn free_all(&mut self, holder: u32) {
        let Large { pairing, queue, .. } = &mut *self.large;
        pairing.column_of.fill(NONE);
        pairing.row_of.fill(holder);
        let rows = (0..self.lines.count).filter(|&row| !pairing.is_padding(row, &self.terms));
        queue.clear();
        queue.put_all(rows.map(|row| row as u32));
        self.excess = if holder == SINK { -(queue.len() as isize) } else { 0 };
    }

    /// Column reduction: gives each column of a square matrix the price that makes its best entry
    /// tight, and that entry if its row is free.
    fn reduce_columns(&mut self) {
        self.free_all(NONE);
        let (Large { pairing, scratch, queue, .. }, terms) = (&mut *self.large, &self.terms);
        let Pairing { extents, column_of, row_of, profits, prices, .. } = pairing;
        let best = extents.iter().fold(I::MIN, |best, extent| best.max(extent.best));
        for (price, &key) in prices.iter_mut().zip(&scratch.column_keys) {
            *price = terms.gain(key, best).max(-terms.cap);
        }
        let least = prices.iter().copied().fold(terms.cap, I::min);
        for (column, price) in prices.iter_mut().enumerate() {
            let (key, row) = (scratch.column_keys[column], scratch.column_rows[column] as usize);
            let is_raised = *price == -terms.cap;
            *price -= least;
            if !is_raised && column_of[row] == NONE {
                (column_of[row], row_of[column]) = (column as u32, row as u32);
                profits[row] = terms.gain(key, extents[row].best) - *price;
            }
        }
        queue.retain(|&row| column_of[row as usize] == NONE);
    }

    /// Finds out whether forbidden entries leave rows free, which an auction would take long over.
    /// If so, it starts anew with the columns that those rows compete for so dear that the least
    /// wanted is just worth having.
    pub(super) fn expect_shortage(&mut self, cover: &mut Cover) -> Result<(), Setback> {
        let may_fall_short = self.large.pairing.extents.iter().any(|extent| extent.forbids);
        if !may_fall_short || !self.terms.needs_most_pairs() {
            return Ok(());
        }
        cover.find((self.lines, self.terms.cut), &mut self.large.scratch.keys, self.watch)?;
        if cover.size() == self.lines.count {
            return Ok(());
        }
        if self.terms.must_match {
            return Err(Setback::Short);
        }
        self.free_all(SINK);
        self.large.scratch.keys[..self.lines.length].fill(-self.terms.cap);
        for row in (0..self.lines.count).filter(|&row| !cover.has_row(row)) {
            self.read_gains(row)?;
            let Large { scratch, values, .. } = &mut *self.large;
            for (best, &gain) in scratch.keys.iter_mut().zip(&values[..self.lines.length]) {
                *best = gain.max(*best);
            }
        }
        let Large { pairing: Pairing { row_of, prices, .. }, scratch, .. } = &mut *self.large;
        let least = cover.columns().map(|column| scratch.keys[column]).min().unwrap_or(I::ZERO);
        for column in cover.columns() {
            prices[column] = prices[column].max(least - self.terms.floor);
        }
        for (row, _) in row_of.iter_mut().zip(&*prices).filter(|&(_, &price)| price > self.level) {
            *row = NONE;
            self.excess += 1;
        }
        Ok(())
    }

    /// The answer of a stopped solve: each row without a column takes the best that is left. The
    /// duals cover every entry at all times, so they need only be as low as is easily had.
    pub(super) fn complete_greedily(&mut self) {
        let level = self.level;
        self.raise_prices(|_| level);
        let (Large { pairing, cache, .. }, terms) = (&mut *self.large, &self.terms);
        let Pairing { extents, column_of, row_of, profits, prices, .. } = pairing;
        for (row, extent) in extents.iter().enumerate() {
            if column_of[row] >= SINK && !extent.is_empty() {
                let entries = cache.get(self.lines, row).iter().zip(&*row_of).enumerate();
                let open =
                    entries.filter(|&(_, (&key, &holder))| holder >= SINK && key > terms.cut);
                if let Some((column, _)) = open.max_by_key(|&(_, (&key, _))| key) {
                    (column_of[row], row_of[column]) = (column as u32, row as u32);
                }
            }
        }
        let sum = |duals: &mut dyn Iterator<Item = I>| duals.map(|dual| dual.wide() as f64).sum();
        let best = |extent: &Extent<I>| terms.gain(extent.best, extent.best).max(terms.floor);
        let row_duals = profits.iter().map(|&profit| terms.floor.max(profit + level));
        let ours: f64 = sum(&mut row_duals.chain(prices.iter().map(|&price| price - level)));
        if sum(&mut extents.iter().map(best)) < ours {
            prices.fill(level);
            profits.iter_mut().zip(&*extents).for_each(|(to, extent)| *to = best(extent) - level);
        }
    }
}
