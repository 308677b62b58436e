//! Matrices of floats as applications make them: with ties, padding, gates and repeated columns.

use super::dense::Matrices;
use crate::Error;
use crate::random::Rng;

/// Minimum cost with the smaller side covered. All are n × n but `queries`, `magnitudes` and
/// `seats`.
pub const APPLIED: &[MatrixFamily] = &[
    MatrixFamily { name: "uniform", make: |n, rng| table(n, n, |_, _| rng.unit()) },
    MatrixFamily { name: "overlap", make: |n, rng| overlap(n, rng, |cost| cost) },
    MatrixFamily { name: "gated", make: |n, rng| overlap(n, rng, gate) },
    MatrixFamily { name: "identities", make: identities },
    MatrixFamily { name: "queries", make: queries },
    MatrixFamily { name: "padded-rows", make: padded_rows },
    MatrixFamily { name: "padded-columns", make: padded_columns },
    MatrixFamily { name: "two-values", make: two_values },
    MatrixFamily { name: "scores", make: scores },
    MatrixFamily { name: "seats", make: seats },
    MatrixFamily { name: "additive", make: additive },
    MatrixFamily { name: "magnitudes", make: magnitudes },
    MatrixFamily { name: "embeddings", make: embeddings },
    MatrixFamily { name: "clouds", make: clouds },
];

/// The rows, the columns and the entries.
type Table = (usize, usize, Vec<f64>);

/// A named recipe for matrices of any size.
#[derive(Debug)]
pub struct MatrixFamily {
    name: &'static str,
    make: fn(usize, &mut Rng) -> Table,
}

impl MatrixFamily {
    /// The name in the benchmark's tables.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// `count` different matrices of size `n`. Seed 0 gives the published ones.
    ///
    /// # Errors
    ///
    /// If `n` is not from 8 to 20,000, or `count` is 0.
    pub fn generate(&self, n: usize, count: usize, seed: u64) -> Result<Matrices<f64>, Error> {
        if !(8..=20_000).contains(&n) || count == 0 {
            return Err(Error::InvalidSize(n, count));
        }
        let rng = &mut Rng::new(seed);
        let (rows, columns, mut entries) = (self.make)(n, rng);
        (1..count).for_each(|_| entries.extend((self.make)(n, rng).2));
        Matrices::new(rows, columns, entries)
    }
}

fn table(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> f64) -> Table {
    (rows, columns, (0..rows * columns).map(|at| entry(at / columns, at % columns)).collect())
}

fn draws<T>(count: usize, draw: impl FnMut() -> T) -> Vec<T> {
    std::iter::repeat_with(draw).take(count).collect()
}

fn cloud<const D: usize>(count: usize, mut coordinate: impl FnMut() -> f64) -> Vec<[f64; D]> {
    draws(count, || std::array::from_fn(|_| coordinate()))
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

/// Tracking: one less the intersection over the union of square boxes in two frames. 85% of the
/// boxes move a little, and the others are replaced.
fn overlap(n: usize, rng: &mut Rng, adjust: fn(f64) -> f64) -> Table {
    const BOX: f64 = 50.0;
    let frame = 90.0 * (n as f64).sqrt();
    let before = cloud::<2>(n, || frame * rng.unit());
    let mut after = cloud::<2>(n, || frame * rng.unit());
    for (new, old) in after.iter_mut().zip(&before).take(n * 85 / 100) {
        *new = old.map(|coordinate| coordinate + 4.0 * rng.normal());
    }
    rng.shuffle(&mut after);
    table(n, n, |row, column| {
        let along = |axis: usize| (BOX - (before[row][axis] - after[column][axis]).abs()).max(0.0);
        let shared = along(0) * along(1);
        adjust(1.0 - shared / (2.0 * BOX * BOX - shared))
    })
}

fn gate(cost: f64) -> f64 {
    if cost > 0.7 { 1e5 } else { cost }
}

/// A tracker's score: the frames in which a true object and a track differ. Each object also has
/// a column for being missed, and each track a row for being false.
fn identities(n: usize, rng: &mut Rng) -> Table {
    const FORBIDDEN: f64 = 1e10;
    let (objects, tracks) = (n / 8, n - n / 8);
    let lengths = draws(tracks, || rng.between(1, 59) as f64);
    let followed = draws(tracks, || rng.index(objects) as usize);
    let hits: Vec<f64> = lengths.iter().map(|length| (length * rng.unit()).floor()).collect();
    let mut frames = draws(objects, || rng.between(1, 79) as f64);
    followed.iter().zip(&hits).for_each(|(&object, hits)| frames[object] += hits);
    table(n, n, |row, column| match (row < objects, column < tracks) {
        (true, true) if followed[column] == row => {
            frames[row] + lengths[column] - 2.0 * hits[column]
        }
        (true, true) => frames[row] + lengths[column],
        (true, false) if column - tracks == row => frames[row],
        (false, true) if row - objects == column => lengths[column],
        (false, false) => 0.0,
        _ => FORBIDDEN,
    })
}

/// Set prediction: 3n proposed boxes, each with a cost of its own, against n/10 true ones.
fn queries(n: usize, rng: &mut Rng) -> Table {
    let doubts = draws(3 * n, || 2.0 * rng.unit());
    let [proposed, actual] = [3 * n, (n / 10).max(2)].map(|count| cloud::<4>(count, || rng.unit()));
    table(proposed.len(), actual.len(), |row, column| {
        let offsets = proposed[row].iter().zip(&actual[column]).map(|(a, b)| (a - b).abs());
        doubts[row] + 5.0 * offsets.sum::<f64>()
    })
}

fn padded_rows(n: usize, rng: &mut Rng) -> Table {
    table(n, n, |row, _| if row < n / 2 { rng.unit() } else { 1e6 })
}

fn padded_columns(n: usize, rng: &mut Rng) -> Table {
    table(n, n, |_, column| if column < n / 2 { rng.unit() } else { 1e9 })
}

/// Two groups that are matched on one yes-or-no property.
fn two_values(n: usize, rng: &mut Rng) -> Table {
    let [treated, controls] = [0.7, 0.5].map(|share| draws(n, || rng.unit() < share));
    table(n, n, |row, column| if treated[row] == controls[column] { 0.0 } else { 2.04 })
}

/// Propensity scores from Beta(2, 4) and Beta(2, 5).
fn scores(n: usize, rng: &mut Rng) -> Table {
    // The second least of k + 1 uniform numbers has the distribution Beta(2, k).
    let mut beta = |k: usize| {
        let mut numbers = draws(k + 1, || rng.unit());
        *numbers.select_nth_unstable_by(1, f64::total_cmp).1
    };
    let [treated, controls] = [4, 5].map(|k| draws(n, || beta(k)));
    table(n, n, |row, column| (treated[row] - controls[column]).abs())
}

/// Ten sites, each written as one column for each of its seats.
fn seats(n: usize, rng: &mut Rng) -> Table {
    let [people, sites] = [n, 10].map(|count| cloud::<2>(count, || rng.unit()));
    let each = n.div_ceil(10);
    table(n, 10 * each, |row, column| distance(people[row], sites[column / each]))
}

/// Sums of two-digit decimals. All assignments tie, but for the rounding of the sums.
fn additive(n: usize, rng: &mut Rng) -> Table {
    let [left, right] = [(); 2].map(|()| draws(n, || (100.0 * rng.unit()).round() / 100.0));
    table(n, n, |row, column| left[row] + right[column])
}

fn magnitudes(n: usize, rng: &mut Rng) -> Table {
    table(n / 2, n, |_, _| 10_f64.powf(40.0 * rng.unit() - 20.0))
}

/// Cosine distances between normal vectors.
fn embeddings(n: usize, rng: &mut Rng) -> Table {
    let dot = |a: &[f64; 128], b: &[f64; 128]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let [from, to] = [(); 2].map(|()| {
        let vectors = cloud::<128>(n, || rng.normal()).into_iter();
        vectors.map(|vector| (vector, dot(&vector, &vector).sqrt())).collect::<Vec<_>>()
    });
    table(n, n, |row, column| {
        let ((a, a_length), (b, b_length)) = (&from[row], &to[column]);
        1.0 - dot(a, b) / (a_length * b_length)
    })
}

/// Optimal transport between two normal clouds that lie apart.
fn clouds(n: usize, rng: &mut Rng) -> Table {
    let [from, to] = [0.0, 3.0].map(|centre| cloud::<2>(n, || centre + rng.normal()));
    table(n, n, |row, column| distance(from[row], to[column]))
}
