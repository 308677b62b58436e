//! The restricted problem of a round, with its flow and its dual.

use std::ops::Range;

use mw_core::engine::{Gather, Grow, copied, filled, reserved};

use super::{Demands, Offer, Width, sum_of_highs};

/// What a row sends to a column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share<I> {
    pub(crate) row: u32,
    pub(crate) column: u32,
    pub(crate) amount: I,
}

/// Where a row's shortlist lies. The arcs before `split` are saturated.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub(super) start: u32,
    pub(super) split: u32,
    pub(super) end: u32,
}

impl Span {
    #[inline(always)]
    pub(super) fn all(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub(super) fn saturated(self) -> Range<usize> {
        self.start as usize..self.split as usize
    }

    #[inline(always)]
    pub(super) fn open(self) -> Range<usize> {
        self.split as usize..self.end as usize
    }

    /// Whether the row needs every arc that it has, and so has no choice.
    #[inline(always)]
    pub(super) fn is_forced(self) -> bool {
        self.split == self.end
    }
}

/// A column passes its load on to the *root* over three arcs, its *tiers*, which fill in turn.
///
/// ```text
/// load:  0 ─────────── low ─────────── high ───────────▶
/// cost:   box's bottom    0, or as near    box's top
///                         as the box allows
/// ```
#[derive(Clone, Copy, Debug)]
pub(super) struct Column<I> {
    pub(super) low: I,
    pub(super) high: I,
    pub(super) tiers: [I; 3],
}

impl<I: Width> Column<I> {
    pub(super) fn set_box(&mut self, centre: I, radius: I) {
        // A column that may be empty never needs a negative price.
        let least = if self.low > I::ZERO { -I::PRICE_LIMIT >> 1 } else { I::ZERO };
        let [bottom, top] =
            [centre - radius, centre + radius].map(|edge| edge.clamp(least, I::PRICE_LIMIT >> 1));
        self.tiers = [bottom, I::ZERO.clamp(bottom, top), top];
    }

    /// The loads at which a tier begins and ends.
    #[inline(always)]
    pub(super) fn ends(&self, tier: usize) -> [I; 2] {
        let loads = [I::ZERO, self.low, self.high, I::UNLIMITED];
        [loads[tier], loads[tier + 1]]
    }

    /// Whether the load is one that the true problem allows at this price.
    pub(super) fn is_settled(&self, load: I, price: I) -> bool {
        let least = if price > I::ZERO { self.high } else { self.low };
        let most = if price < I::ZERO { self.low } else { self.high };
        (least..=most).contains(&load)
    }
}

/// As nodes, the columns come first, then the root, then the rows.
pub(super) struct Network<'a, I: Width> {
    pub(super) demands: &'a Demands<I>,
    /// The last is the sink.
    pub(super) columns: Vec<Column<I>>,
    /// Whether the rows send just enough to fill every column. Each `low` is then its `high`, so
    /// that prices may fall as well as rise.
    pub(super) is_tight: bool,
    pub(super) arcs: Vec<Offer<I>>,
    pub(super) spans: Vec<Span>,
    /// The flow on the arcs that are not saturated.
    pub(super) shares: Vec<Share<I>>,
    pub(super) loads: Vec<I>,
    /// Of the columns, and of the root, whose price is 0.
    pub(super) prices: Vec<I>,
    pub(super) values: Vec<I>,
    /// For each row, a column whose price its value follows.
    pub(super) anchors: Vec<u32>,
}

impl<'a, I: Width> Network<'a, I> {
    /// A network that has no rows yet.
    pub(super) fn new(demands: &'a Demands<I>, mut prices: Vec<I>, radius: I) -> Self {
        let rows = demands.rows.len();
        let is_tight = sum_of_highs(&demands.rows) == sum_of_highs(&demands.columns);
        let columns = demands.columns.iter().zip(&mut prices).map(|(&[low, high], price)| {
            let low = if is_tight { high } else { low };
            let mut column = Column { low, high, tiers: [I::ZERO; 3] };
            column.set_box(*price, radius);
            *price = (*price).clamp(column.tiers[0], column.tiers[2]);
            column
        });
        let columns = columns.gather();
        prices.put(I::ZERO);
        Network {
            demands,
            loads: filled(columns.len(), I::ZERO),
            columns,
            is_tight,
            arcs: Vec::new(),
            spans: reserved(rows),
            shares: reserved(rows + prices.len()),
            prices,
            values: reserved(rows),
            anchors: reserved(rows),
        }
    }

    #[inline(always)]
    pub(super) fn sink(&self) -> usize {
        self.columns.len() - 1
    }

    #[inline(always)]
    pub(super) fn root(&self) -> usize {
        self.columns.len()
    }

    /// Whether a row is in one pair at most.
    #[inline(always)]
    pub(super) fn is_single(&self, row: usize) -> bool {
        self.demands.are_pairs_single && self.demands.rows[row][1] == I::ONE
    }

    /// The most that an arc may carry, unless the row's own bound says as much.
    #[inline(always)]
    pub(super) fn capacity(&self, row: usize, column: u32) -> I {
        let [low, high] = self.demands.rows[row];
        match column as usize == self.sink() {
            true if low > I::ZERO => high - low,
            false if self.demands.are_pairs_single && high > I::ONE => I::ONE,
            _ => I::UNLIMITED,
        }
    }

    /// The prices as a [`Pricer`](super::Pricer) sees them: without the sink, and out of reach for
    /// closed columns.
    pub(super) fn quotes(&self) -> Vec<I> {
        quotes(self.demands, &self.prices)
    }

    /// The flow on the saturated arcs.
    pub(super) fn saturated(&self) -> impl Iterator<Item = Share<I>> {
        (0..).zip(&self.spans).flat_map(move |(row, span)| {
            self.arcs[span.saturated()].iter().map(move |&Offer { column, .. }| Share {
                row,
                column,
                amount: self.capacity(row as usize, column),
            })
        })
    }

    /// Adds arcs, which are in the order of their rows, to the shortlists.
    pub(super) fn add(&mut self, mut new: &[(u32, Offer<I>)]) {
        self.arcs.make_room(new.len());
        self.arcs.resize(self.arcs.len() + new.len(), Offer::default());
        for (row, span) in self.spans.iter_mut().enumerate().rev() {
            if new.is_empty() {
                break;
            }
            let own = new.iter().rev().take_while(|arc| arc.0 == row as u32).count();
            let (earlier, own) = new.split_at(new.len() - own);
            let (old, shift) = (*span, earlier.len() as u32);
            self.arcs.copy_within(old.all(), (old.start + shift) as usize);
            let end = old.end + shift;
            self.arcs[end as usize..].iter_mut().zip(own).for_each(|(to, arc)| *to = arc.1);
            let end = end + own.len() as u32;
            (*span, new) =
                (Span { start: old.start + shift, split: old.split + shift, end }, earlier);
        }
    }
}

/// [`Network::quotes`] for any prices.
pub(super) fn quotes<I: Width>(demands: &Demands<I>, prices: &[I]) -> Vec<I> {
    let mut quotes = copied(&prices[..demands.columns.len() - 1]);
    let closed = quotes.iter_mut().zip(&demands.columns).filter(|column| column.1[1] == I::ZERO);
    closed.for_each(|column| *column.0 = I::FAR);
    quotes
}
