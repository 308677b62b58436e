//! Least-cost problems in which every row fills its capacity, and no column exceeds its own.

use mw_graph::BipartiteGraph;

use super::dense::Matrices;
use crate::random::{Rng, TOP};
use crate::{Error, Family, Scale};

/// What users bring: many rows for few columns.
pub const CAPACITATED: &[Family<Capacitated>] = &[
    Family { name: "courses", make: courses },
    Family { name: "clusters", make: |scale, rng| clusters(scale.linear(100_000), 20, rng) },
    Family { name: "reviews", make: reviews },
];

/// Many columns with few seats and none to spare, where every change travels far.
pub const CROWDED: &[Family<Capacitated>] = &[
    Family { name: "many-clusters", make: many_clusters },
    Family { name: "districts", make: districts },
    Family { name: "two-each", make: two_each },
];

/// Costs, with the bounds on the pairs of the rows and columns.
#[derive(Clone, Debug, PartialEq)]
pub struct Capacitated {
    /// The edges, by row.
    pub costs: Costs,
    /// The capacity of every row.
    pub row_capacity: u64,
    /// That of each column.
    pub seats: Vec<u64>,
    /// The minimum of every column.
    pub minimum: u64,
}

/// The edges of a [`Capacitated`] problem.
#[derive(Clone, Debug, PartialEq)]
pub enum Costs {
    /// Some pairs.
    Sparse(BipartiteGraph<i64>),
    /// All pairs, as one matrix.
    Dense(Matrices<i64>),
}

/// Each row takes distinct columns from `draw`, which gets the row and the number that it has.
pub(super) fn sparse(
    [rows, columns, degree]: [usize; 3],
    [row_capacity, seats]: [u64; 2],
    mut draw: impl FnMut(usize, usize) -> (u32, i64),
) -> Result<Capacitated, Error> {
    let mut ends: Vec<[u32; 2]> = Vec::with_capacity(rows * degree);
    let mut costs = Vec::with_capacity(rows * degree);
    for row in 0..rows {
        while ends.len() < (row + 1) * degree {
            let own = &ends[row * degree..];
            let (column, cost) = draw(row, own.len());
            if own.iter().all(|end| end[1] != column) {
                ends.push([row as u32, column]);
                costs.push(cost);
            }
        }
    }
    let graph = BipartiteGraph::from_parts(rows, columns, ends, costs)?;
    Ok(Capacitated {
        costs: Costs::Sparse(graph),
        row_capacity,
        seats: vec![seats; columns],
        minimum: 0,
    })
}

/// The costs are `factor` times the squared distances.
fn dense<const D: usize>(
    [rows, columns]: [&[[f64; D]]; 2],
    factor: f64,
    [row_capacity, seats]: [u64; 2],
) -> Result<Capacitated, Error> {
    let cost = |a: &[f64; D], b: &[f64; D]| {
        let squares = a.iter().zip(b).map(|(a, b)| (a - b) * (a - b));
        (factor * squares.sum::<f64>()).round() as i64
    };
    let mut entries = Vec::with_capacity(rows.len() * columns.len());
    rows.iter().for_each(|row| entries.extend(columns.iter().map(|column| cost(row, column))));
    let costs = Costs::Dense(Matrices::new(rows.len(), columns.len(), entries)?);
    Ok(Capacitated { costs, row_capacity, seats: vec![seats; columns.len()], minimum: 0 })
}

fn normal_points<const D: usize>(count: usize, rng: &mut Rng) -> Vec<[f64; D]> {
    (0..count).map(|_| [(); D].map(|()| rng.normal())).collect()
}

fn courses(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    const COSTS: [i64; 5] = [20, 1, 2, 3, 4];
    let columns = scale.linear(2000);
    let shares = (1..=columns).map(|rank| (rank as f64).sqrt().recip());
    let sums: Vec<f64> = shares
        .scan(0.0, |sum, share| {
            *sum += share;
            Some(*sum)
        })
        .collect();
    sparse([100 * columns, columns, COSTS.len()], [1, 110], |row, wish| {
        let drawn = rng.unit() * sums[columns - 1];
        let column =
            if wish == 0 { row % columns } else { sums.partition_point(|&sum| sum < drawn) };
        (column as u32, COSTS[wish])
    })
}

fn clusters(rows: usize, columns: usize, rng: &mut Rng) -> Result<Capacitated, Error> {
    let points = normal_points::<2>(rows.next_multiple_of(columns), rng);
    dense([&points, &points[..columns]], TOP as f64, [1, (points.len() / columns) as u64])
}

fn many_clusters(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let columns = scale.side(200);
    clusters(50 * columns, columns, rng)
}

fn reviews(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let columns = scale.side(1000);
    let mut topics = normal_points::<16>(4 * columns, rng);
    for topic in &mut topics {
        let length = topic.iter().map(|x| x * x).sum::<f64>().sqrt();
        *topic = topic.map(|x| x / length);
    }
    // Between unit vectors, the cosine distance is half the squared distance.
    dense(topics.split_at(3 * columns).into(), TOP as f64 / 2.0, [3, 10])
}

fn districts(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let side = scale.linear(2500).isqrt();
    let mut home = [0.0; 2];
    sparse([40 * side * side, side * side, 9], [1, 40], |_, wish| {
        if wish == 0 {
            home = [(); 2].map(|()| rng.unit() * side as f64);
        }
        let corner = home.map(|x| (x as usize).clamp(1, side - 2) - 1);
        let [x, y] = [corner[0] + wish / 3, corner[1] + wish % 3];
        let squared = (home[0] - x as f64 - 0.5).powi(2) + (home[1] - y as f64 - 0.5).powi(2);
        ((x * side + y) as u32, (TOP as f64 * squared).round() as i64)
    })
}

fn two_each(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let count = scale.linear(50_000);
    let planted = rng.permutation(count);
    sparse([count, count, 10], [2, 2], |row, wish| {
        let column = if wish < 2 { planted[(row + wish) % count] } else { rng.index(count) };
        (column, rng.between(1, TOP))
    })
}
