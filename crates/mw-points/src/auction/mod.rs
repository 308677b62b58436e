//! The first edges and duals of two sets, from a guess that an auction improves.

mod bidding;
mod phases;

use mw_core::Stop;
use mw_core::engine::{NONE, Watch, times_power_of_two};

use crate::grid::Sizes;
use crate::index::{Best, Price};
use crate::pricing::distinct;
use crate::rounds::Candidates;
use crate::sides::Sides;
use bidding::{Auction, Market};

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

/// The guessed pairs, the auction's, and each point's best. Also returns each column's best row.
pub(crate) fn candidates(
    sides: &mut Sides,
    guess: Guess,
    watch: &mut Watch<'_>,
) -> Result<(Candidates, Vec<u32>), Stop> {
    let Guess { exponent, prices, columns: guessed, rows: mut hints } = guess;
    let (first, is_square) = (sides.pair_count() as u32, !sides.has_spare_columns());
    let mut edges: Vec<[u32; 2]> =
        (0..).zip(&guessed).map(|(row, column)| [row, first + column]).collect();
    let mut mates = vec![NONE; sides.vertex_count()];
    for &[row, column] in &edges {
        (mates[row as usize], mates[column as usize]) = (column, row);
    }
    let (metric, scale) = (sides.metric, times_power_of_two(1.0, -exponent));
    let (rows, columns) = (&mut sides.rows, sides.columns.as_mut().expect("two sets"));
    let market = &mut Market {
        bidders: &rows.cloud,
        objects: &columns.cloud,
        index: &mut columns.index,
        metric,
        scale,
    };
    market.set_prices(&prices);
    let mut auction = Auction::new(hints.len(), guessed);
    let epsilon = phases::settle(&mut auction, market, watch)?;
    let Auction { owners, hints: mut best_columns, .. } = auction;
    let prices = market.prices();

    for (column, &row) in (0..).zip(&owners).filter(|&(_, &row)| row != NONE) {
        edges.push([row, first + column]);
        hints[column as usize] = row;
    }
    let tolerance = epsilon * 1.0;
    let best = Best::new(8, f64::INFINITY, tolerance);
    market.ask_all(&mut best_columns, best, watch, &mut |row, query| {
        edges.extend(query.best.points().iter().map(|&column| [row, first + column]));
    })?;
    rows.index
        .set_prices(scale, true, |row| market.value(row, best_columns[row as usize]).negated());
    let market = &mut Market {
        bidders: &columns.cloud,
        objects: &rows.cloud,
        index: &mut rows.index,
        metric,
        scale,
    };
    let best = Best::new(4, f64::INFINITY, tolerance);
    market.ask_all(&mut hints, best, watch, &mut |column, query| {
        if is_square || owners[column as usize] != NONE || prices[column as usize].high > 0.0 {
            edges.extend(query.best.points().iter().map(|&row| [row, first + column]));
        }
    })?;
    let cost = |(row, &column): (u32, &u32)| sides.cost([row, first + column]) / 2.0;
    let least = Sizes::of(&(0..).zip(&best_columns).map(cost).collect::<Vec<_>>());
    Ok((
        Candidates { edges: distinct(edges), mates, least, prices: Some((prices, exponent)) },
        hints,
    ))
}
