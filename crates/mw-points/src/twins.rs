//! Pairing identical points of two sets first.
//!
//! The triangle inequality lets some optimum pair such *twins*. The other points are solved alone.
//! Both twins at a place `z` then get the least price that keeps the other rows `i` away:
//!
//! ```text
//! price(z) = max(0, radius(i) − distance(i, z))
//! ```
//!
//! It changes no faster than the distance, so it covers the pairs among twins too. Rounded costs
//! break the inequality a little. So the price is that of the true distance, computed to 100 bits,
//! and it and the other duals shrink by more than a cost's rounding.

use mw_core::engine::{Gather, NONE, Watch, filled, magnitude, times_power_of_two, widen, zeros};
use mw_core::{Error, Stop};
use mw_graph::{Certificate, Formula, Number, PointSets, Points};

use crate::cloud::Cloud;
use crate::copies::{Copies, point, points};
use crate::index::{Index, Price, Query, TINY, Wish};

/// The largest dual gets this many bits.
const BITS: u32 = 90;
/// The least shrinking, as a shift. It leaves the checker's bounds the room to dismiss ties.
const SHRINK: u32 = 44;

/// Two sets, split into twins and the rest.
pub(crate) struct Twins {
    /// Each twin's mate.
    pub(crate) mates: Vec<u32>,
    /// The other vertices, in order.
    pub(crate) rest: Vec<u32>,
    /// Their points.
    pub(crate) points: [Points; 2],
}

impl Twins {
    /// `None` if there are no twins, or the cost is no metric.
    pub(crate) fn find(sets: PointSets<'_>, watch: &mut Watch<'_>) -> Result<Option<Self>, Error> {
        let (Some((rows, _)), Some(_)) = (sets.sides(), distance(sets.metric().formula())) else {
            return Ok(None);
        };
        let mut mates = filled(sets.vertex_count(), NONE);
        for [first, second] in Copies::new(sets, watch)?.groups() {
            for (&(_, u), &(_, v)) in first.iter().zip(second) {
                (mates[u as usize], mates[v as usize]) = (v, u);
            }
        }
        let rest =
            (0..mates.len() as u32).filter(|&vertex| mates[vertex as usize] == NONE).gather();
        if rest.len() == mates.len() {
            return Ok(None);
        }
        let (first, second) =
            rest.split_at(rest.partition_point(|&vertex| (vertex as usize) < rows));
        let points = [points(sets, first.iter().copied())?, points(sets, second.iter().copied())?];
        Ok(Some(Twins { mates, rest, points }))
    }

    /// The proof for all of `sets`, from that for the rest, which must hold a pair.
    pub(crate) fn certificate(
        &self,
        sets: PointSets<'_>,
        proof: &Certificate,
        watch: &mut Watch<'_>,
    ) -> Result<Certificate, Stop> {
        let (formula, dimension) = (sets.metric().formula(), sets.first().dimension());
        // The rows are the smaller set.
        let are_first = self.points[0].len() <= self.points[1].len();
        let is_row = |vertex: u32| ((vertex as usize) < sets.first().len()) == are_first;
        let known = || self.rest.iter().copied().zip(proof.vertex_duals().iter().copied());
        let of_columns = known().filter(|&(vertex, _)| !is_row(vertex));
        let least = of_columns.map(|(_, dual)| dual).min().unwrap_or(0);
        let moved =
            |(vertex, dual): (u32, i128)| if is_row(vertex) { dual + least } else { dual - least };
        let bits = known().filter_map(|each| moved(each).unsigned_abs().checked_ilog2()).max();
        let shift = BITS.saturating_sub(bits.unwrap_or(0));
        let exponent = proof.exponent() - shift as i32;

        // A cost is within this share of the distance.
        let error = (dimension + 4) as f64 * f64::EPSILON / 2.0;
        let is_exact = sets.has_whole_costs() && sets.diameter() < 2_f64.powi(53);
        let shrink = (-magnitude(Number::Float(error)).unwrap_or(0) as u32).min(SHRINK);
        let shrunk = |value: i128| if is_exact { value } else { value - (value >> shrink) };
        let mut duals = zeros::<i128>(sets.vertex_count());
        known().for_each(|each| duals[each.0 as usize] = shrunk(shrunk(moved(each) << shift)));

        let mut rows = self.rest.iter().copied().filter(|&vertex| is_row(vertex)).gather();
        let mut index = Index::new(&Cloud::new(sets, &mut rows, watch)?, formula, None);
        let largest = rows.iter().map(|&row| -duals[row as usize]).max().unwrap_or(0).max(1);
        let to_units = (-exponent).clamp(-1000, 1000);
        let (scale, unit) =
            (times_power_of_two(1.0, to_units), times_power_of_two(1.0, to_units + exponent));
        let factor = if is_exact { 1.0 } else { 1.0 - times_power_of_two(1.0, -(shrink as i32)) };
        index.set_prices(scale * factor, true, |row| {
            Price::of(duals[rows[row as usize] as usize], unit)
        });

        let units = |length: f64| widen(times_power_of_two(length, -exponent).clamp(-2e36, 2e36));
        // Underflow, and the roundings of the duals and of a distance.
        let lost =
            if is_exact { 0 } else { 4 * units(TINY) + 16 + (largest >> 96) * dimension as i128 };
        // The index tells two rows apart if their values differ by this much.
        let blur = if is_exact { 0.0 } else { 4.0 * error * largest as f64 + lost as f64 };
        let twins = (0..duals.len() as u32)
            .filter(|&it| is_row(it) && self.mates[it as usize] != NONE)
            .gather();
        let point = |vertex| point(sets, vertex);
        let best = Wish::new(if is_exact { 1 } else { 2 }, 2.0 * blur * unit, blur * unit);
        let query = |twin: u32| Query::new(point(twins[twin as usize]), Price::default(), 0, best);
        let distance = distance(formula).expect("twins have a metric");
        index.search_all(twins.len(), &query, watch, &mut |twin, query| {
            let Some(row) = query.best.points().next() else { return };
            let (twin, row) = (twins[twin as usize], rows[row as usize]);
            let length = distance(point(twin), point(row));
            let price = -duals[row as usize] - shrunk(units(length.high) + units(length.low));
            let is_tied =
                matches!(query.best.found(), [(a, _), (b, _)] if b - a < 2.0 * blur * unit);
            let doubt = lost + if is_tied { widen(2.0 * blur) } else { 0 };
            duals[self.mates[twin as usize] as usize] = (price + doubt).max(0);
            duals[twin as usize] = -(price - lost).max(0);
        })?;
        Ok(Certificate::new(sets.problem(), exponent, duals))
    }
}

type Distance = fn(&[f64], &[f64]) -> Price;

/// The distance with twice the precision of a float, if the formula is that of a norm.
fn distance(formula: Formula) -> Option<Distance> {
    fn lengths<'a>(a: &'a [f64], b: &'a [f64]) -> impl Iterator<Item = Price> + 'a {
        a.iter().zip(b).map(|(&a, &b)| Price { high: a.max(b), low: 0.0 }.plus(-a.min(b)))
    }
    match formula {
        Formula::Cityblock => Some(|a, b| {
            lengths(a, b).fold(Price::default(), |sum, each| sum.plus(each.high).plus(each.low))
        }),
        Formula::Chebyshev => Some(|a, b| {
            let longer =
                |most: Price, each: Price| if each.minus(most) > 0.0 { each } else { most };
            lengths(a, b).fold(Price::default(), longer)
        }),
        Formula::Euclidean => Some(|a, b| {
            let add_square = |sum: Price, Price { high, low }| {
                let square = high * high;
                sum.plus(square).plus(high.mul_add(high, -square) + 2.0 * high * low)
            };
            let sum = lengths(a, b).fold(Price::default(), add_square);
            let high = sum.high.sqrt();
            let rest = high.mul_add(-high, sum.high) + sum.low;
            Price { high, low: if high > TINY { rest / (2.0 * high) } else { 0.0 } }
        }),
        Formula::Squared
        | Formula::Rounded
        | Formula::Ceiled
        | Formula::HalfSquared
        | Formula::Arc => None,
    }
}
