//! The start of two sets: the solution of coarser ones.
//!
//! Near neighbours say little about clouds that lie apart, or whose densities differ. So the
//! centroids of ever smaller cells are assigned to each other, and each level starts the next (after
//! Mérigot and Schmitzer). Nothing here decides the result: the rounds correct any start.

use mw_core::engine::{Gather, Grow, NONE, Watch, filled, magnitude, times_power_of_two};
use mw_core::{Control, Stop};
use mw_graph::Number;

use crate::cloud::Cloud;
use crate::grid::FINEST;
use crate::guess::Guess;
use crate::index::{Best, Price, Query};
use crate::rounds::{self, Candidates, End};
use crate::sides::{Sides, pairs_of};

/// The most rows of the first level.
const COARSEST: usize = 32;
/// A coarse level ends with the round that finds at most one edge for so many rows.
const ROUGH: usize = 32;

/// No pair costs more than `diameter`.
pub(crate) fn candidates(
    sides: &mut Sides,
    diameter: f64,
    control: &Control,
) -> Result<Candidates, Stop> {
    let exponent = magnitude(Number::Float(diameter)).unwrap_or(0).clamp(-1000, 1000);
    let mut levels: Vec<Sides> = Vec::new();
    while let Some(finer) =
        Some(levels.last().unwrap_or(sides)).filter(|finer| finer.pair_count() > COARSEST)
    {
        levels.put(finer.coarsened());
    }
    let [rows, columns] = levels.last().unwrap_or(sides).counts();
    let mut guess = Guess {
        exponent,
        prices: filled(columns, Price::default()),
        columns: (0..rows).map(|row| (row * columns / rows) as u32).gather(),
        rows: (0..columns).map(|column| (column * rows / columns) as u32).gather(),
    };
    let watch = &mut Watch::new(control, "finding neighbours");
    while let Some(mut level) = levels.pop() {
        let (candidates, rows) = guess.candidates(&mut level, watch)?;
        let tolerated = level.pair_count() / ROUGH;
        let end = rounds::solve(&mut level, candidates, FINEST, tolerated, control)?;
        if let End::Stopped(_, stop) = end {
            return Err(stop);
        }
        guess =
            refined(&mut level, (&end, &rows), levels.last().unwrap_or(sides), exponent, watch)?;
    }
    Ok(guess.candidates(sides, watch)?.0)
}

/// Carries the `end` of a coarse level over to the next. `hints` are rows for its columns.
///
/// Each column gets the price at which it is tight with a coarse row: the c-transform of optimal
/// transport.
fn refined(
    coarse: &mut Sides,
    (end, hints): (&End, &[u32]),
    fine: &Sides,
    exponent: i32,
    watch: &mut Watch<'_>,
) -> Result<Guess, Stop> {
    let (first, [rows, columns]) = (coarse.pair_count(), fine.counts());
    let hint = |column: u32| {
        let cell = column as usize / Cloud::CELL;
        Some(end.mates()[first + cell]).filter(|&row| row != NONE).unwrap_or(hints[cell])
    };
    let child = |cell: u32, sibling: u32| {
        (cell * Cloud::CELL as u32 + sibling % Cloud::CELL as u32).min(rows as u32 - 1)
    };
    let mut guess = Guess {
        exponent,
        prices: filled(columns, Price::default()),
        columns: split(
            pairs_of(end.mates()).map(|[_, column]| column as usize - first),
            [rows, columns],
        ),
        rows: (0..columns as u32).map(|column| child(hint(column), column)).gather(),
    };
    let End::Priced(priced) = end else { return Ok(guess) };
    let (row_duals, column_duals) = priced.outcome.duals.split_at(first);
    let least = column_duals.iter().copied().min().unwrap_or(0);
    let unit = times_power_of_two(0.5, priced.grid.exponent - exponent);
    let (scale, index) = (times_power_of_two(1.0, -exponent), &mut coarse.rows.index);
    let price = |row: u32| Price::of(row_duals[row as usize] + least, unit);
    index.set_prices(scale, true, price);
    let value = |row: u32, point| {
        price(row).plus(scale * fine.formula.cost(coarse.rows.cloud.point(row), point))
    };
    let best = Best::new(1, 0.0, 2.0 * unit * priced.grid.margin(priced.sizes));
    let query = |column: u32| {
        let point = fine.point(rows as u32 + column);
        Query::new(point, value(hint(column), point), hint(column), best)
    };
    index.search_all(columns, &query, watch, &mut |column, query| {
        let row = query.best.points().first().copied().unwrap_or(query.near);
        let price = value(row, query.point).negated();
        guess.rows[column as usize] = child(row, column);
        if rows == columns || price.high > 0.0 {
            guess.prices[column as usize] = price;
        }
    })?;
    Ok(guess)
}

/// A column for each row, within the `cells` that the coarse rows have. Only the last cell of
/// columns may be short, and then the last rows' cell or a free one has the rest.
fn split(cells: impl Iterator<Item = usize>, [rows, columns]: [usize; 2]) -> Vec<u32> {
    let wanted = cells.flat_map(|cell| cell * Cloud::CELL..(cell + 1) * Cloud::CELL);
    let wanted: Vec<usize> = wanted.take(rows).gather();
    let mut is_taken = filled(columns + Cloud::CELL, false);
    wanted.iter().for_each(|&column| is_taken[column] = true);
    let mut spare = (0..columns).rev().filter(|&column| !is_taken[column]);
    let real = |&column: &usize| if column < columns { Some(column) } else { spare.next() };
    wanted.iter().filter_map(real).map(|column| column as u32).gather()
}
