//! The start of two sets: the solution of coarser ones.
//!
//! Near neighbours say little about clouds that lie apart, or whose densities differ. So the
//! centroids of ever smaller cells are assigned to each other, and each level starts the next (after
//! Mérigot and Schmitzer). Nothing here decides the result: the rounds correct any start.

use mw_core::engine::{Gather, NONE, Watch, filled, magnitude, times_power_of_two};
use mw_core::{Control, Stop};
use mw_graph::{Number, PointSets};

use crate::cloud::Cloud;
use crate::grid::FINEST;
use crate::guess::Guess;
use crate::index::{Price, Query, Wish, fits_needles};
use crate::rounds::{self, Candidates, End};
use crate::sides::{Costs, Sides};

/// A level of up to so many rows starts without prices, since those of a few centroids mislead.
const UNGUIDED: usize = 32;
/// A coarse level ends with the round that finds at most one edge for so many rows.
const ROUGH: usize = 32;
/// Columns are cut along their ways only if at most one in so many stays free. Otherwise it matters
/// more which of them do, and that changes along a way.
const SPARE: usize = 5;

/// The graph on these vertices of two sets, which must rise and hold a pair, and its first edges.
pub(crate) fn start(
    (sets, costs): (PointSets<'_>, Costs),
    mut ids: Vec<u32>,
    control: &Control,
) -> Result<(Sides, Candidates), Stop> {
    let mut rows = ids.partition_point(|&id| (id as usize) < sets.first().len());
    if 2 * rows > ids.len() {
        ids.rotate_left(rows);
        rows = ids.len() - rows;
    }
    let exponent = magnitude(Number::Float(costs.diameter)).unwrap_or(0).clamp(-1000, 1000);
    let mut clouds = [&ids[..rows], &ids[rows..]].map(|ids| Cloud::whole(sets, ids));
    let mut spans = [usize::MAX, 1];
    while spans[1] < rows {
        spans[1] *= Cloud::CELL;
    }
    let watch = &mut Watch::new(control, "finding neighbours");
    let mut coarse: Option<(Sides, End, Vec<u32>)> = None;
    let guess =
        |coarse: Option<(Sides, End, Vec<u32>)>, fine: &Sides, watch: &mut Watch<'_>| match coarse
            .filter(|_| fine.pair_count() > UNGUIDED)
        {
            Some((mut level, end, hints)) => {
                refined(&mut level, (&end, &hints), fine, exponent, watch)
            }
            None => Ok(Guess::blind(fine.counts(), exponent)),
        };
    loop {
        let ways =
            coarse.as_ref().map(|(level, end, _)| ways(level, end.mates())).unwrap_or_default();
        let (row_ids, column_ids) = ids.split_at_mut(rows);
        for ((cloud, ids), ways) in clouds.iter_mut().zip([row_ids, column_ids]).zip(ways) {
            cloud.split(ids, [spans[0], spans[1].max(Cloud::CELL)], &ways, watch)?;
        }
        if spans[1] == 1 {
            let [rows, columns] = clouds;
            let mut sides = Sides::new(costs, rows, Some(columns), ids);
            let (candidates, _) = guess(coarse, &sides, watch)?.candidates(&mut sides, watch)?;
            return Ok((sides, candidates));
        }
        let [rows, columns] = clouds.each_ref().map(|cloud| cloud.coarsened(spans[1]));
        let mut level = Sides::new(costs.clone(), rows, Some(columns), Vec::new());
        let (candidates, hints) = guess(coarse, &level, watch)?.candidates(&mut level, watch)?;
        let tolerated = level.pair_count() / ROUGH;
        let end = rounds::solve(&mut level, candidates, FINEST, tolerated, control)?;
        if let End::Stopped(_, stop) = end {
            return Err(stop);
        }
        (coarse, spans) = (Some((level, end, hints)), [spans[1], spans[1] / Cloud::CELL]);
    }
}

/// For the rows and for the columns: each point's way to its mate, if the cost is linear along it.
fn ways(level: &Sides, mates: &[u32]) -> [Vec<f64>; 2] {
    if !fits_needles(level.costs.formula, level.rows.cloud.dimension()) {
        return Default::default();
    }
    let way = |vertex: usize| {
        let mate = Some(mates[vertex]).filter(|&mate| mate != NONE).unwrap_or(vertex as u32);
        level.point(mate).iter().zip(level.point(vertex as u32)).map(|(to, from)| to - from)
    };
    let [rows, columns] = level.counts();
    let end = if (columns - rows) * SPARE > columns { rows } else { mates.len() };
    [0..rows, rows..end].map(|side| side.flat_map(way).gather())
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
        columns: split(completed(end.mates(), first), [rows, columns]),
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
        price(row).plus(scale * fine.costs.formula.cost(coarse.rows.cloud.point(row), point))
    };
    let best = Wish::new(1, 0.0, 2.0 * unit * priced.grid.margin(priced.sizes));
    let query = |column: u32| {
        let point = fine.point(rows as u32 + column);
        Query::new(point, value(hint(column), point), hint(column), best)
    };
    index.search_all(columns, &query, watch, &mut |column, query| {
        let row = query.best.points().next().unwrap_or(query.near);
        let price = value(row, query.point).negated();
        guess.rows[column as usize] = child(row, column);
        if !fine.has_spare_columns() || price.high > 0.0 {
            guess.prices[column as usize] = price;
        }
    })?;
    Ok(guess)
}

/// Each of so many rows' column, counted from 0. A free row gets the next free one.
fn completed(mates: &[u32], rows: usize) -> impl Iterator<Item = usize> {
    let mut free = (rows..mates.len()).filter(|&column| mates[column] == NONE);
    let column = move |&mate: &u32| if mate == NONE { free.next() } else { Some(mate as usize) };
    mates[..rows].iter().filter_map(column).map(move |column| column - rows)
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
