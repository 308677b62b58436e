//! Two sets on a line, in O(n log n) time: sorting gives the pairs, and two sweeps give the duals.
//!
//! The distance and its square are convex, so in some optimum no two pairs cross. Only the columns
//! that stay free remain to be chosen. With `t` free columns to its left, row `i` takes column
//! `i + t`:
//!
//! ```text
//! rows      0   1       2   3
//!           │   │      ╱   ╱
//! columns   0   1  (2) 3   4  (5)        The free columns come after 2 rows and after 4.
//! ```
//!
//! The `t`-th free column moves each row after it one step to the right, so the total cost is a sum
//! with one term for each free column. Each term can be minimized by itself: the costs are Monge and
//! have one minimum in each row, which puts the best places in order. Divide and conquer finds them.

use mw_core::Stop;
use mw_core::engine::{
    Gather, Grow, NONE, Watch, filled, magnitude, times_power_of_two, widen, zeros,
};
use mw_graph::{Certificate, Formula, Number, PointSets, Points, Violation};

use crate::cloud::rank;
use crate::index::TINY;

/// No position is above two to this power.
const BITS: i32 = 98;
/// The product of two lengths loses this many of its low bits.
const DROPPED: i32 = 80;
/// The duals shrink by their own size shifted so far, which outweighs the rounding of any cost.
const SHRINK: u32 = 44;
/// A cost of fewer bits is not told from its rivals as finely as the tolerance asks.
const CLEAR_BITS: u32 = 42;

/// One set, in rising order.
struct Sorted {
    positions: Vec<i128>,
    vertices: Vec<u32>,
}

struct Line {
    is_squared: bool,
    rows: Sorted,
    columns: Sorted,
}

/// The mates and their proof, if there are two sets that differ along one axis only and the cost is
/// convex. Costs that are tiny beside the greatest may leave a gap.
pub(crate) fn solve(
    sets: PointSets<'_>,
    watch: &mut Watch<'_>,
) -> Result<Option<(Vec<u32>, Certificate)>, Stop> {
    let is_squared = match sets.metric().formula() {
        Formula::Euclidean | Formula::Cityblock | Formula::Chebyshev => false,
        Formula::Squared => true,
        Formula::Rounded | Formula::Ceiled | Formula::HalfSquared | Formula::Arc => {
            return Ok(None);
        }
    };
    let (Some(second), Some(axis)) = (sets.second(), only_axis(sets)) else { return Ok(None) };
    let [low, high] = sets.corners();
    let (low, high) = (low[axis], high[axis]);
    // Floats within a factor of 2 have an exact difference.
    let origin = if high - low <= low.abs().min(high.abs()) { low } else { 0.0 };
    let reach = Number::Float((high - origin).max(origin - low));
    let exponent = magnitude(reach).unwrap_or(0) - BITS;
    let unit = if is_squared { 2 * exponent + DROPPED } else { exponent };
    if unit < -Violation::MAX_EXPONENT {
        return Ok(None);
    }
    let mut sort = |points: &Points, first: usize| {
        watch.step(points.len() * points.len().ilog2() as usize, || 0.0)?;
        let position = |each: f64| widen(times_power_of_two(each - origin, -exponent));
        Ok(Sorted::new(points, axis, first as u32, position))
    };
    let (mut rows, mut columns) = (sort(sets.first(), 0)?, sort(second, sets.first().len())?);
    if rows.vertices.len() > columns.vertices.len() {
        std::mem::swap(&mut rows, &mut columns);
    }
    let line = Line { is_squared, rows, columns };
    let partners = line.partners(watch)?;
    if line.is_blurred(sets, &partners) {
        return Ok(None);
    }
    let mut mates = filled(sets.vertex_count(), NONE);
    for (&row, &column) in line.rows.vertices.iter().zip(&partners) {
        let column = line.columns.vertices[column as usize];
        (mates[row as usize], mates[column as usize]) = (column, row);
    }
    let is_exact = sets.has_whole_costs() && sets.metric().cost(&[low], &[high]) < 2_f64.powi(53);
    Ok(Some((mates, line.certificate(sets, &partners, unit, is_exact))))
}

/// The axis along which the points differ, unless there are several.
fn only_axis(sets: PointSets<'_>) -> Option<usize> {
    let (origin, mut found) = (sets.point(0)?, None);
    for point in sets.first().iter().chain(sets.second()?.iter()) {
        let mut axes = (0..origin.len()).filter(|&axis| point[axis] != origin[axis]);
        if axes.any(|axis| axis != *found.get_or_insert(axis)) {
            return None;
        }
    }
    found.or(Some(0))
}

impl Sorted {
    fn new(points: &Points, axis: usize, first: u32, position: impl Fn(f64) -> i128) -> Self {
        let key = |(id, point): (u32, &[f64])| u128::from(rank(point[axis])) << 32 | u128::from(id);
        let mut keys = (0..points.len() as u32).zip(points.iter()).map(key).gather();
        keys.sort_unstable();
        let at = |key: u128| points.coordinates()[key as u32 as usize * points.dimension() + axis];
        Sorted {
            positions: keys.iter().map(|&key| position(at(key))).gather(),
            vertices: keys.iter().map(|&key| first + key as u32).gather(),
        }
    }
}

impl Line {
    /// How much more a row pays for the column after `column`, to within two units.
    ///
    /// It is never 0, even between copies, and rises with the column's side of the row. So the costs
    /// that these steps add up to are exactly Monge, and strictly fall and then rise along a row.
    #[inline]
    fn step(&self, row: usize, column: usize) -> i128 {
        let (own, columns) = (self.rows.positions[row], &self.columns.positions);
        let gap = columns[column + 1] - columns[column];
        let beyond = columns[column + 1] + columns[column] - 2 * own;
        let size = if self.is_squared { product(gap, beyond.abs()) } else { gap.min(beyond.abs()) };
        if beyond > 0 { size + 1 } else { -size - 1 }
    }

    /// Each row's column.
    fn partners(&self, watch: &mut Watch<'_>) -> Result<Vec<u32>, Stop> {
        let rows = self.rows.positions.len();
        let mut partners = zeros::<u32>(rows);
        // Some of the free columns, and the rows among which they lie.
        let mut open = vec![(0..self.columns.positions.len() - rows, 0..rows)];
        while let Some((free, among)) = open.pop() {
            if free.is_empty() || among.is_empty() {
                among.for_each(|row| partners[row] = (row + free.start) as u32);
                continue;
            }
            let middle = free.start.midpoint(free.end);
            let (mut sum, mut least, mut place) = (0, 0, among.end);
            for row in among.clone().rev() {
                sum += self.step(row, row + middle);
                if sum < least {
                    (least, place) = (sum, row);
                }
            }
            watch.step(among.len(), || among.start as f64 / rows as f64)?;
            open.put((middle + 1..free.end, place..among.end));
            open.put((free.start..middle, among.start..place));
        }
        Ok(partners)
    }

    #[inline]
    fn cost(&self, row: usize, column: u32) -> i128 {
        let length = (self.columns.positions[column as usize] - self.rows.positions[row]).abs();
        if self.is_squared { product(length, length) } else { length }
    }

    /// Whether a far outlier left too few bits to choose the columns of most other rows.
    fn is_blurred(&self, sets: PointSets<'_>, partners: &[u32]) -> bool {
        let (rows, columns) = (&self.rows.vertices, &self.columns.vertices);
        let excess = |(row, &column): (usize, &u32)| match self.cost(row, column) >> CLEAR_BITS {
            0 => i64::from(
                sets.cost(rows[row] as usize, columns[column as usize] as usize) > Some(0.0),
            ),
            _ => -1,
        };
        rows.len() < columns.len() && partners.iter().enumerate().map(excess).sum::<i64>() > 0
    }

    /// The least prices at which no row prefers a neighbour of its column, and so any other.
    fn prices(&self, partners: &[u32]) -> Vec<i128> {
        let mut prices = zeros::<i128>(self.columns.positions.len());
        let (pairs, last) =
            (partners.iter().map(|&own| own as usize).enumerate(), prices.len() - 1);
        for (row, own) in pairs.clone().filter(|&(_, own)| own < last) {
            prices[own + 1] = prices[own + 1].max(prices[own] - self.step(row, own));
        }
        for (row, own) in pairs.rev().filter(|&(_, own)| own > 0) {
            prices[own - 1] = prices[own - 1].max(prices[own] + self.step(row, own - 1));
        }
        prices
    }

    /// Costs count in two to the power `exponent`. If `is_exact`, they are whole floats.
    fn certificate(
        &self,
        sets: PointSets<'_>,
        partners: &[u32],
        exponent: i32,
        is_exact: bool,
    ) -> Certificate {
        let (prices, count) = (self.prices(partners), sets.vertex_count());
        // The sum of the duals must fit 128 bits.
        let shift = if is_exact { -exponent } else { count.ilog2() as i32 };
        // The errors of all steps and of two positions, and what a cost can lose to underflow.
        let (moved, lost) =
            if self.is_squared { (16 << (BITS - DROPPED), TINY * TINY) } else { (8, TINY) };
        let lost = widen(times_power_of_two(lost, -exponent).min(2_f64.powi(100)));
        let margin = 2 * count as i128 + moved + lost;
        let dual = |value: i128, margin: i128| match is_exact {
            true => (value + (1 << shift >> 1)) >> shift,
            false => -(((value >> SHRINK) - value - margin) >> shift),
        };
        let mut duals = zeros(count);
        for (&vertex, &price) in self.columns.vertices.iter().zip(&prices) {
            duals[vertex as usize] = dual(price, 0);
        }
        for (row, (&vertex, &column)) in self.rows.vertices.iter().zip(partners).enumerate() {
            duals[vertex as usize] =
                dual(-self.cost(row, column) - prices[column as usize], margin);
        }
        Certificate::new(sets.problem(), exponent + shift, duals)
    }
}

/// `⌊a · b / 2^DROPPED⌋`, for lengths of up to 100 bits.
#[inline]
fn product(a: i128, b: i128) -> i128 {
    const HALF: i32 = DROPPED / 2;
    let parts = |length: i128| [length >> HALF, length & ((1 << HALF) - 1)].map(|part| part as u64);
    let ([a, a_low], [b, b_low]) = (parts(a), parts(b));
    let times = |a: u64, b: u64| u128::from(a) * u128::from(b);
    let middle = times(a, b_low) + times(a_low, b) + (times(a_low, b_low) >> HALF);
    (times(a, b) + (middle >> HALF)) as i128
}
