//! The first edges of two sets: each point's best partners at guessed prices.

use mw_core::Stop;
use mw_core::engine::{Gather, Grow, NONE, Watch, filled, times_power_of_two};
use mw_graph::Formula;

use crate::cloud::Cloud;
use crate::grid::Sizes;
use crate::index::{Best, Index, Price, Query, Wish};
use crate::pricing::distinct;
use crate::rounds::Candidates;
use crate::sides::Sides;

/// The partners that each row and each column bring. Fewer leave more to the later rounds.
const PARTNERS: [usize; 2] = [8, 6];
/// Values that differ by less than this share of a typical cost count as tied.
const TIED: f64 = 1e-7;

/// What a coarser level says about two sets.
pub(crate) struct Guess {
    /// Prices count in two to this power, which no cost exceeds by far.
    pub(crate) exponent: i32,
    /// The columns' duals. If some columns stay free, theirs are 0.
    pub(crate) prices: Vec<Price>,
    /// A different column for each row.
    pub(crate) columns: Vec<u32>,
    /// A likely row for each column.
    pub(crate) rows: Vec<u32>,
}

/// The points of one side, who choose among the priced points of the other.
struct Market<'a> {
    buyers: &'a Cloud,
    goods: &'a Cloud,
    index: &'a mut Index,
    formula: Formula,
    scale: f64,
}

impl Guess {
    /// Pairs so many rows and columns in order, at no price.
    pub(crate) fn blind([rows, columns]: [usize; 2], exponent: i32) -> Self {
        Guess {
            exponent,
            prices: filled(columns, Price::default()),
            columns: (0..rows).map(|row| (row * columns / rows) as u32).gather(),
            rows: (0..columns).map(|column| (column * rows / columns) as u32).gather(),
        }
    }

    /// The guessed pairs, and each point's best. Also returns each column's best row.
    pub(crate) fn candidates(
        self,
        sides: &mut Sides,
        watch: &mut Watch<'_>,
    ) -> Result<(Candidates, Vec<u32>), Stop> {
        let Guess { exponent, prices, columns: mut best_columns, rows: mut best_rows } = self;
        let first = sides.pair_count() as u32;
        let mut edges: Vec<_> =
            (0..).zip(&best_columns).map(|(row, to)| [row, first + to]).gather();
        let mut mates = filled(sides.vertex_count(), NONE);
        for &[row, column] in &edges {
            (mates[row as usize], mates[column as usize]) = (column, row);
            best_rows[(column - first) as usize] = row;
        }
        let (formula, scale) = (sides.costs.formula, times_power_of_two(1.0, -exponent));
        let typical = median(edges.iter().map(|&edge| scale * sides.cost(edge)));
        let tolerance = (typical * TIED).max(f64::MIN_POSITIVE);
        let [of_row, of_column] =
            PARTNERS.map(|wanted| Wish::new(wanted, f64::INFINITY, tolerance));
        let prices = above_least(prices);

        let (rows, columns) = (&mut sides.rows, sides.columns.as_mut().expect("two sets"));
        columns.index.set_prices(scale, true, |column| prices[column as usize]);
        let (buyers, goods) = (&rows.cloud, &columns.cloud);
        let mut market = Market { buyers, goods, index: &mut columns.index, formula, scale };
        market.ask_all(&mut best_columns, of_row, watch, &mut |row, best| {
            edges.put_all(best.points().map(|column| [row, first + column]));
        })?;

        let most = Price { high: sides.costs.limit * scale, low: 0.0 };
        let price = |row| {
            let value = market.value(row, best_columns[row as usize]);
            if value.high < most.high { value } else { most }.negated()
        };
        rows.index.set_prices(scale, true, price);
        let mut market =
            Market { buyers: goods, goods: buyers, index: &mut rows.index, formula, scale };
        market.ask_all(&mut best_rows, of_column, watch, &mut |column, best| {
            let is_guessed = mates[(first + column) as usize] != NONE;
            if is_guessed || prices[column as usize].high > 0.0 {
                edges.put_all(best.points().map(|row| [row, first + column]));
            }
        })?;

        let half = |(row, &column): (u32, &u32)| sides.cost([row, first + column]) / 2.0;
        let least = Sizes::of(&(0..).zip(&best_columns).map(half).gather());
        let prices = Some((prices, exponent));
        Ok((Candidates { edges: distinct(edges), mates, least, prices }, best_rows))
    }
}

impl Market<'_> {
    /// The cost and the price of a good.
    #[inline]
    fn value(&self, buyer: u32, good: u32) -> Price {
        let cost = self.formula.cost(self.buyers.point(buyer), self.goods.point(good));
        self.index.price(good).plus(cost * self.scale)
    }

    /// Hands over each buyer's best goods. A search starts at its hint, which becomes the best.
    fn ask_all(
        &mut self,
        hints: &mut [u32],
        best: Wish,
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(u32, &Best),
    ) -> Result<(), Stop> {
        let each = (0..).zip(&*hints).map(|(buyer, &hint)| (self.value(buyer, hint), hint));
        let (starts, buyers): (Vec<_>, _) = (each.gather(), self.buyers);
        let query = |buyer: u32| {
            let (radius, hint) = starts[buyer as usize];
            Query::new(buyers.point(buyer), radius, hint, best)
        };
        self.index.search_all(hints.len(), &query, watch, &mut |buyer, query| {
            hints[buyer as usize] = query.best.found()[0].1;
            answer(buyer, &query.best);
        })
    }
}

fn above_least(mut prices: Vec<Price>) -> Vec<Price> {
    let least = prices.iter().fold(prices[0], |a, &b| if b.minus(a) < 0.0 { b } else { a });
    prices.iter_mut().for_each(|price| *price = price.plus(-least.high).plus(-least.low));
    prices
}

/// Of the positive values, or else 0.
fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.filter(|&value| value > 0.0).gather();
    let middle = values.len().checked_sub(1).map(|last| last / 2);
    middle.map_or(0.0, |middle| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
