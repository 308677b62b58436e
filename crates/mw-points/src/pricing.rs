//! Finding the pairs that a dual does not cover.

use mw_core::Stop;
use mw_core::engine::{Grow, NONE, Watch, times_power_of_two, zeros};
use mw_exact::Outcome;

use crate::grid::Grid;
use crate::index::{Best, Price, Query, Radii, Wish};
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

/// Some pairs that the dual does not cover, if any lacks more than `margin` units. Under a limit that
/// the grid reaches, two free points may lack nothing, and the prices count from the floor.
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
    let limit = sides.costs.limit;
    let is_limited = grid.reaches(limit);
    // A free point's dual cannot be relaxed, so it prices exactly. The others get their margin first.
    let tolerance =
        if grid.is_strict { 0.0 } else { margin * unit / if is_limited { 4.0 } else { 2.0 } };
    let (floor, is_free) =
        (grid.floor(limit), |vertex: u32| outcome.mates[vertex as usize] == NONE);
    let (base, above) = if is_limited { (floor, -2 * floor) } else { (0, 0) };
    let rounding = if is_limited { -floor as f64 * unit - limit * scale } else { 0.0 };
    let padded = |price: Price, vertex: u32, sign: f64| match is_limited {
        true => price.plus(if is_free(vertex) { 0.0 } else { sign * tolerance }),
        false => price,
    };
    let dual = |vertex: u32| outcome.duals[vertex as usize] - base;
    let price = |vertex: u32| padded(Price::of(dual(vertex), unit / 2.0), vertex, 1.0);
    let radius = |vertex: u32, shared: i128| {
        let Price { high, low } = Price::of(above - dual(vertex) - shared, unit / 2.0);
        padded(Price { high, low: low - rounding }, vertex, -1.0)
    };
    let cutoff = if is_limited { 0.0 } else { -tolerance };
    let is_flat = sides.columns.as_ref().unwrap_or(&sides.rows).index.is_flat();
    let best = |own: u32| {
        let tolerance = match is_limited {
            // The nodes' least prices are rounded.
            true if grid.is_strict => -4.0 * unit,
            true if is_free(own) => 0.0,
            _ => tolerance,
        };
        if is_flat {
            Wish::new(Best::FEW, f64::INFINITY, tolerance)
        } else {
            Wish::new(WANTED, cutoff, tolerance)
        }
    };
    let (mut edges, mut close, mut lacks) = (Vec::new(), Vec::new(), zeros(sides.vertex_count()));
    let mut note = |[own, first]: [u32; 2], best: &Best| {
        for &(slack, other) in best.found() {
            let list = if slack < cutoff { &mut edges } else { &mut close };
            list.put([first + other, own]);
        }
        let (slack, other) = *best.found().first().filter(|&&(slack, _)| slack < cutoff)?;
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
            let near = if is_free(row) { 0 } else { outcome.mates[row as usize] - first };
            Query::new(cloud.point(row), radius(row, 0), near, best(row))
        };
        let answer = &mut |row, query: &Query<'_>| note([row, first], &query.best);
        columns.index.search_raising(cloud.len(), (&query, None), watch, answer)?;
    } else {
        index.set_prices(scale, false, price);
        let nesting = Nesting::new(outcome, radius, index.spans());
        // A pair is found from its first point.
        let query = |own: u32| Query {
            first: own,
            ..Query::within(cloud.point(own), radius(own, 0), own, best(own))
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
