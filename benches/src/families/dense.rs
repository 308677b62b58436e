//! Dense cost matrices.

use mw_graph::{CostMatrix, Weight};

use crate::geometry::{points, rounded_distance};
use crate::random::{Rng, TOP};
use crate::{Error, Family, Scale};

/// One large matrix of integer costs each.
pub const DENSE: &[Family<Matrices<i64>>] = &[
    Family { name: "uniform", make: |scale, rng| uniform(scale, 4000, 4000, rng) },
    Family { name: "distances", make: distances },
    Family { name: "product", make: product },
    Family { name: "rectangular", make: |scale, rng| uniform(scale, 1000, 8000, rng) },
];

/// 1,000 small matrices of floats each. The scale changes their number only.
pub const BATCHES: &[Family<Matrices<f64>>] = &[
    Family { name: "batch-100", make: |scale, rng| batch(scale, 100, rng) },
    Family { name: "batch-20", make: |scale, rng| batch(scale, 20, rng) },
];

/// One or more cost matrices of one shape.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrices<W> {
    rows: usize,
    columns: usize,
    entries: Vec<W>,
}

impl<W: Weight> Matrices<W> {
    pub(super) fn new(rows: usize, columns: usize, entries: Vec<W>) -> Result<Self, Error> {
        CostMatrix::new(rows, columns, &entries[..rows * columns])?;
        Ok(Matrices { rows, columns, entries })
    }

    /// The number of rows of each matrix.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns of each matrix.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// All entries: matrix after matrix, row after row.
    pub fn entries(&self) -> &[W] {
        &self.entries
    }

    /// The same matrices with each entry converted.
    pub fn map<T>(&self, convert: impl Fn(W) -> T) -> Matrices<T> {
        let entries = self.entries.iter().copied().map(convert).collect();
        Matrices { rows: self.rows, columns: self.columns, entries }
    }

    /// The matrices.
    pub fn iter(&self) -> impl Iterator<Item = CostMatrix<'_, W>> {
        self.entries.chunks(self.rows * self.columns).map(|entries| {
            CostMatrix::new(self.rows, self.columns, entries).expect("`new` checked the shape")
        })
    }
}

fn uniform(
    scale: Scale,
    rows: usize,
    columns: usize,
    rng: &mut Rng,
) -> Result<Matrices<i64>, Error> {
    let (rows, columns) = (scale.side(rows), scale.side(columns));
    Matrices::new(rows, columns, rng.weights(rows * columns, 1, TOP))
}

fn distances(scale: Scale, rng: &mut Rng) -> Result<Matrices<i64>, Error> {
    let side = scale.side(3000);
    let [from, to] = [(); 2].map(|()| points(side, TOP as f64, rng));
    let entries = from.iter().flat_map(|a| to.iter().map(move |b| rounded_distance(a, b)));
    Matrices::new(side, side, entries.collect())
}

/// Machol and Wien's matrix: the cost of row i and column j is i·j.
fn product(scale: Scale, _: &mut Rng) -> Result<Matrices<i64>, Error> {
    let side = scale.side(1500);
    let indices = 1..=side as i64;
    let entries = indices.clone().flat_map(|i| indices.clone().map(move |j| i * j));
    Matrices::new(side, side, entries.collect())
}

fn batch(scale: Scale, side: usize, rng: &mut Rng) -> Result<Matrices<f64>, Error> {
    Matrices::new(side, side, (0..scale.linear(1000) * side * side).map(|_| rng.unit()).collect())
}
