//! Sparse two-sided graphs.

use mw_graph::BipartiteGraph;

use crate::geometry::{Cells, Point, points, squared_distance};
use crate::random::{Rng, TOP};
use crate::{Error, Family, Scale};

/// Two-sided graphs with a perfect matching: 100,000 rows of 10 to 21 edges each.
pub const BIPARTITE: &[Family<BipartiteGraph<i64>>] = &[
    Family { name: "bip-random", make: random },
    Family { name: "bip-geometric", make: geometric },
    Family { name: "band", make: band },
];

const ROWS: usize = 100_000;

fn random(scale: Scale, rng: &mut Rng) -> Result<BipartiteGraph<i64>, Error> {
    let rows = scale.linear(ROWS);
    let planted = (0..).zip(rng.permutation(rows)).map(<[u32; 2]>::from).collect();
    let ends =
        rng.distinct_pairs(planted, 10 * rows, |rng| Some([rng.index(rows), rng.index(rows)]));
    let weights = rng.weights(ends.len(), 1, TOP);
    Ok(BipartiteGraph::from_parts(rows, rows, ends, weights)?)
}

/// Two sorted lists of scores. Each may take one of the 21 that are nearest in rank.
fn band(scale: Scale, rng: &mut Rng) -> Result<BipartiteGraph<i64>, Error> {
    const REACH: usize = 10;
    let rows = scale.linear(ROWS);
    let [left, right] = [(); 2].map(|()| {
        let mut scores: Vec<f64> = (0..rows).map(|_| 1e8 * rng.unit()).collect();
        scores.sort_unstable_by(f64::total_cmp);
        scores
    });
    let near = |row: usize| row.saturating_sub(REACH)..rows.min(row + REACH + 1);
    let pairs = (0..rows).flat_map(|row| near(row).map(move |column| (row, column)));
    let edges = pairs.map(|(i, j)| (i, j, 1 + (left[i] - right[j]).abs() as i64));
    Ok(BipartiteGraph::new(rows, rows, edges)?)
}

/// Points against their displaced copies: each sees its own copy and the nine nearest.
fn geometric(scale: Scale, rng: &mut Rng) -> Result<BipartiteGraph<i64>, Error> {
    let rows = scale.linear(ROWS);
    let side = (rows as f64).sqrt();
    let originals = points(rows, side, rng);
    let column_of_copy = rng.permutation(rows);
    let mut copies = originals.clone();
    for (point, &column) in originals.iter().zip(&column_of_copy) {
        let [x, y] = [point.x, point.y].map(|coordinate| coordinate + 2.0 * rng.normal());
        copies[column as usize] = Point { x, y };
    }

    let cells = Cells::new(&copies, side);
    let (mut ends, mut weights) = (Vec::new(), Vec::new());
    for (row, (point, own)) in originals.iter().zip(column_of_copy).enumerate() {
        let mut columns = cells.nearest(point, 9);
        columns.push(own);
        columns.sort_unstable();
        columns.dedup();
        for column in columns {
            ends.push([row as u32, column]);
            weights.push(1 + (1000.0 * squared_distance(point, &copies[column as usize])) as i64);
        }
    }
    Ok(BipartiteGraph::from_parts(rows, rows, ends, weights)?)
}
