//! The edges of a matrix, found by vectorized scans of its rows.

use std::ops::Range;

use mw_core::engine::{Grow, filled, reserved, vectorized};

use super::{Costs, Least, first_place};
use crate::engine::{Ask, Offer, Pricer, Width};

/// A scan handles this many entries at once.
const LANES: usize = 32;

/// Short rows are read this many entries at a time, since each call has its overhead.
const RUN: usize = 512;

/// The rows that are turned at a time, so that whole cache lines are written.
const TILE: usize = 16;

/// The entries that a scan handles in the time of one step.
const ENTRIES_PER_STEP: usize = 4;

pub(crate) struct MatrixPricer<'a, I> {
    columns: usize,
    top: I,
    /// The user's matrix, unless `costs` has all rows.
    source: Option<Costs<'a>>,
    /// All rows, or those that were read last.
    costs: Vec<I>,
    /// The places of `costs` in the matrix.
    held: Range<usize>,
    least: Least<I>,
}

impl<'a, I: Width> MatrixPricer<'a, I> {
    /// Row after row, each at most `top` in magnitude, or `FAR`.
    pub(crate) fn of_costs(columns: usize, top: I, costs: Vec<I>) -> Self {
        MatrixPricer { columns, top, source: None, costs, held: 0..0, least: Least::default() }
    }

    pub(crate) fn new(columns: usize, source: Costs<'a>) -> Self {
        MatrixPricer {
            source: Some(source),
            ..Self::of_costs(
                columns,
                source.top(),
                filled(columns * (RUN / columns.max(1)).max(1), I::ZERO),
            )
        }
    }

    /// The transpose of a matrix with these sides.
    pub(crate) fn turned([rows, columns]: [usize; 2], source: Costs) -> Self {
        let (mut costs, mut tile) =
            (filled(rows * columns, I::ZERO), filled(TILE.min(rows) * columns, I::ZERO));
        for first in (0..rows).step_by(TILE) {
            let height = TILE.min(rows - first);
            source.read(first * columns, &mut tile[..height * columns]);
            for (column, line) in costs.chunks_exact_mut(rows).enumerate() {
                let entries = tile[column..].iter().step_by(columns);
                line[first..first + height]
                    .iter_mut()
                    .zip(entries)
                    .for_each(|(to, &cost)| *to = cost);
            }
        }
        Self::of_costs(rows, source.top(), costs)
    }

    /// Returns where the row is in `costs`.
    #[inline]
    fn load(&mut self, row: usize) -> Range<usize> {
        let (start, end) = (row * self.columns, (row + 1) * self.columns);
        if let Some(source) =
            self.source.as_ref().filter(|_| start < self.held.start || end > self.held.end)
        {
            self.held = start..(start + self.costs.len()).min(source.len());
            source.read(start, &mut self.costs[..self.held.len()]);
        }
        start - self.held.start..end - self.held.start
    }
}

impl<I: Width> Pricer<I> for MatrixPricer<'_, I> {
    fn top(&self) -> I {
        self.top
    }

    fn offer(&mut self, ask: Ask<I>, prices: &[I], offers: &mut Vec<Offer<I>>) -> usize {
        let row = self.load(ask.row);
        let (costs, least) = (&self.costs[row], &mut self.least);
        if costs.len() <= ask.count.max(LANES) {
            let edge = |at: usize| Offer { cost: costs[at], column: at as u32 };
            least.choose(costs.len(), edge, ask, prices, offers);
            return costs.len();
        }
        vectorized(
            #[inline(always)]
            || scan(costs, prices, ask, least),
        );
        let steps = costs.len() / ENTRIES_PER_STEP + least.found.len();
        least.finish(ask.count, prices, offers);
        steps
    }

    fn sample(&mut self, rows: &[u32], columns: Option<&[u32]>) -> Option<Box<dyn Pricer<I> + '_>> {
        let width = columns.map_or(self.columns, <[u32]>::len);
        let mut costs = reserved(rows.len() * width);
        for &row in rows {
            let row = self.load(row as usize);
            let row = &self.costs[row];
            match columns {
                Some(columns) => costs.put_all(columns.iter().map(|&column| row[column as usize])),
                None => costs.extend_from_slice(row),
            }
        }
        Some(Box::new(Self::of_costs(width, self.top, costs)))
    }

    fn raise_prices(&mut self, rows: &[u32], values: &[I], prices: &mut [I]) {
        for (&row, &value) in rows.iter().zip(values) {
            let row = self.load(row as usize);
            let costs = &self.costs[row];
            vectorized(
                #[inline(always)]
                || {
                    for (price, &cost) in prices.iter_mut().zip(costs) {
                        *price = (value - cost).max(*price);
                    }
                },
            );
        }
    }
}

/// Finds the least values of a row. A first pass lowers the bar: each lane's least value is that of
/// another edge, so there are at least `count` edges up to the `count`-th of those.
#[inline(always)]
fn scan<I: Width>(costs: &[I], prices: &[I], mut ask: Ask<I>, least: &mut Least<I>) {
    let (chunks, rest) = costs.as_chunks::<LANES>();
    let (price_chunks, other_prices) = prices[..costs.len()].as_chunks::<LANES>();
    let mut lows = [ask.bar; LANES];
    for (costs, prices) in chunks.iter().zip(price_chunks) {
        for lane in 0..LANES {
            lows[lane] = lows[lane].min(costs[lane] + prices[lane]);
        }
    }
    for ((low, &cost), &price) in lows.iter_mut().zip(rest).zip(other_prices) {
        *low = (cost + price).min(*low);
    }
    let below = count_below(&lows, ask.bar);
    if below == 0 {
        return;
    }
    if below > ask.count {
        let least = || lows.iter().fold(I::MAX, |least, &low| least.min(low));
        ask.bar = if ask.count == 1 { least() } else { ranked(&lows, ask.count) } + I::ONE;
    }
    let first = first_place(ask.row, costs.len());
    for part in [first..costs.len(), 0..first] {
        let mut start = part.start;
        while start < part.end {
            let (len, mut hits) = ((part.end - start).min(LANES), 0_u32);
            let (costs, prices) = (&costs[start..], &prices[start..]);
            if let (Some(costs), Some(prices)) =
                (costs.first_chunk::<LANES>(), prices.first_chunk::<LANES>())
            {
                for lane in 0..LANES {
                    hits |= u32::from(costs[lane] + prices[lane] < ask.bar) << lane;
                }
                hits &= u32::MAX >> (LANES - len);
            } else {
                for lane in 0..len {
                    hits |= u32::from(costs[lane] + prices[lane] < ask.bar) << lane;
                }
            }
            while hits != 0 {
                let lane = hits.trailing_zeros() as usize;
                least.take(costs[lane] + prices[lane], (start + lane) as u32, &mut ask);
                hits &= hits - 1;
            }
            start += len;
        }
    }
}

#[inline(always)]
fn count_below<I: Width>(values: &[I; LANES], bar: I) -> usize {
    let mut count = 0;
    for &value in values {
        count += usize::from(value < bar);
    }
    count
}

/// The `rank`-th least of the values, counted from 1, without a branch.
#[inline(always)]
fn ranked<I: Width>(values: &[I; LANES], rank: usize) -> I {
    let mut lesser = [0_u64; LANES];
    for &other in values {
        for lane in 0..LANES {
            lesser[lane] += u64::from(other < values[lane]);
        }
    }
    let mut found = I::MIN;
    for lane in 0..LANES {
        found = found.max(if lesser[lane] < rank as u64 { values[lane] } else { I::MIN });
    }
    found
}
