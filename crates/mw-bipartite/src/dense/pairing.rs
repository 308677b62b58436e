//! What the engines work on, and leave as their answer.

use mw_core::engine::{Int, NONE};

use super::keys::Extent;
use super::lines::Lines;
use super::refill;
use super::terms::Terms;

/// A matching and its duals, which cover every entry. A row's dual is its *profit*, and a column's
/// its *price*. An engine leaves a free row's profit at the floor, and a free column's price at 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Pairing<I> {
    pub(super) extents: Vec<Extent<I>>,
    /// How many rows are constant.
    pub(super) constant_rows: usize,
    pub(super) column_of: Vec<u32>,
    pub(super) row_of: Vec<u32>,
    pub(super) profits: Vec<I>,
    pub(super) prices: Vec<I>,
}

impl<I: Int> Pairing<I> {
    pub(super) fn reset(&mut self, lines: &Lines) {
        refill(&mut self.extents, lines.count, Extent::default());
        refill(&mut self.column_of, lines.count, NONE);
        refill(&mut self.row_of, lines.length, NONE);
        refill(&mut self.profits, lines.count, I::ZERO);
        refill(&mut self.prices, lines.length, I::ZERO);
    }

    #[inline(always)]
    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let pairs = self
            .column_of
            .iter()
            .enumerate()
            .filter(|&(_, &column)| (column as usize) < self.row_of.len());
        pairs.map(|(row, &column)| (row, column as usize))
    }

    /// The least sum of a pair's duals, or `cap` if that is less.
    pub(super) fn least_pair(&self, cap: I) -> I {
        self.pairs().map(|(row, column)| self.profits[row] + self.prices[column]).fold(cap, I::min)
    }

    /// Whether a row is padding: it must be matched, and any column will do. Engines leave it out.
    #[inline(always)]
    pub(super) fn is_padding(&self, row: usize, terms: &Terms<I>) -> bool {
        terms.must_match && self.extents[row].is_constant()
    }

    /// Gives the padding the columns that are left, in order.
    #[inline(always)]
    pub(super) fn match_padding(&mut self, terms: &Terms<I>) {
        let mut column = 0;
        for row in 0..self.column_of.len() {
            if self.is_padding(row, terms) {
                column += self.row_of[column..].iter().take_while(|&&row| row != NONE).count();
                (self.column_of[row], self.row_of[column]) = (column as u32, row as u32);
                self.profits[row] = terms.gain(self.extents[row].best, self.extents[row].best);
            }
        }
    }
}
