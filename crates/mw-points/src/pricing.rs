//! Finding the pairs that a dual does not cover.

use mw_core::Stop;
use mw_core::engine::{Grow, Watch, times_power_of_two, zeros};
use mw_exact::Outcome;

use crate::grid::Grid;
use crate::index::{Best, Price, Query, Radii};
use crate::nesting::Nesting;
use crate::sides::{Side, Sides};

/// How many pairs each point brings in a round. More of them take fewer rounds and more memory.
const WANTED: usize = 3;

/// What a pass over all pairs has found.
pub(crate) struct Violations {
    /// Each point's worst pairs, once each. The other point comes first.
    pub(crate) edges: Vec<[u32; 2]>,
    /// After a scan, the covered pairs with the least slack. They are the likeliest to call for
    /// another scan.
    pub(crate) close: Vec<[u32; 2]>,
    /// The units by which each vertex's dual may rise, so that all pairs are within the margin.
    pub(crate) lacks: Vec<f64>,
}

/// Some pairs that lack more than half of `margin` units, if any lacks more than all of it.
///
/// Where the duals of a whole region are off, all its points would bring pairs with the same few
/// others. So the price of each point's worst is raised at once, and the next point gets another.
pub(crate) fn violations(
    sides: &mut Sides,
    outcome: &Outcome,
    (grid, margin): (Grid, f64),
    watch: &mut Watch<'_>,
) -> Result<Violations, Stop> {
    let shift = (-grid.exponent).min(1000);
    let (scale, unit) =
        (times_power_of_two(1.0, shift), times_power_of_two(1.0, shift + grid.exponent));
    let price = |vertex: u32| Price::of(outcome.duals[vertex as usize], unit / 2.0);
    let (tolerance, side) = (margin * unit / 2.0, sides.columns.as_ref().unwrap_or(&sides.rows));
    let best = match side.index.is_flat() {
        true => Best::new(Best::MOST, f64::INFINITY, tolerance),
        false => Best::new(WANTED, -tolerance, tolerance),
    };
    let (mut edges, mut close, mut lacks) = (Vec::new(), Vec::new(), zeros(sides.vertex_count()));
    let mut note = |[own, first]: [u32; 2], best: &Best| {
        for (&other, &slack) in best.points().iter().zip(best.slacks()) {
            let list = if slack < -tolerance { &mut edges } else { &mut close };
            list.put([first + other, own]);
        }
        let slack = *best.slacks().first().filter(|&&slack| slack < -tolerance)?;
        let other = best.points()[0];
        for vertex in [own, first + other] {
            let lack = &mut lacks[vertex as usize];
            *lack = (*lack - slack / unit) * (1.0 + 8.0 * f64::EPSILON);
        }
        Some((other, -slack))
    };
    let Side { cloud, index, .. } = &mut sides.rows;
    if let Some(columns) = &mut sides.columns {
        let first = columns.first;
        columns.index.set_prices(scale, true, |column| price(first + column));
        let query = |row: u32| {
            let mate = outcome.mates[row as usize] - first;
            Query::new(cloud.point(row), price(row).negated(), mate, best)
        };
        let answer = &mut |row, query: &Query<'_>| note([row, first], &query.best);
        columns.index.search_raising(cloud.len(), (&query, None), watch, answer)?;
    } else {
        index.set_prices(scale, false, price);
        let nesting = Nesting::new(outcome, unit / 2.0, index.spans());
        // A pair is found from its first point.
        let query = |own: u32| Query {
            first: own,
            ..Query::within(cloud.point(own), price(own).negated(), own, best)
        };
        let radii: &dyn Radii = &nesting;
        let answer = &mut |own, query: &Query<'_>| note([own, 0], &query.best);
        index.search_raising(cloud.len(), (&query, Some(radii)), watch, answer)?;
    }
    Ok(Violations { edges: distinct(edges), close, lacks })
}

/// Keeps one of the copies of each edge, whichever way round they are.
pub(crate) fn distinct(mut edges: Vec<[u32; 2]>) -> Vec<[u32; 2]> {
    let key = |&[u, v]: &[u32; 2]| u64::from(u.min(v)) << 32 | u64::from(u.max(v));
    edges.sort_unstable_by_key(|edge| key(edge) << 1 | u64::from(edge[0] < edge[1]));
    edges.dedup_by_key(|edge| key(edge));
    edges
}
