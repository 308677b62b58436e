//! Capacities, minimums and masses as applications have them.

use super::capacities::{Capacitated, Costs, sparse};
use super::dense::Matrices;
use crate::geometry;
use crate::random::{Rng, TOP};
use crate::{Error, Family, Scale};

/// Demand exceeds supply over a long range, so that prices must climb far.
pub const CONTESTED: &[Family<Capacitated>] = &[
    Family { name: "schools", make: schools },
    Family { name: "city", make: city },
    Family { name: "appointments", make: appointments },
    Family { name: "tardiness", make: tardiness },
    Family { name: "quantiles", make: quantiles },
    Family { name: "three-controls", make: three_controls },
];

/// Each column has a minimum as well.
pub const BOUNDED: &[Family<Capacitated>] = &[
    Family { name: "bounded-clusters", make: bounded_clusters },
    Family { name: "small-clusters", make: small_clusters },
    Family { name: "reviewers", make: reviewers },
];

/// Optimal transport between masses that add up to 1.
pub const MASSES: &[Family<Transports>] = &[
    Family { name: "clouds", make: clouds },
    Family { name: "unequal-samples", make: unequal_samples },
    Family { name: "pictures", make: pictures },
    Family { name: "depots", make: depots },
    Family { name: "documents", make: documents },
];

/// One or more transport problems of one shape.
#[derive(Clone, Debug, PartialEq)]
pub struct Transports {
    /// What a unit costs.
    pub costs: Matrices<f64>,
    /// For each matrix, the masses of its rows and of its columns.
    pub masses: Vec<[Vec<f64>; 2]>,
}

type Cloud = Vec<Vec<f64>>;

fn normal_cloud([count, dimension]: [usize; 2], shift: f64, rng: &mut Rng) -> Cloud {
    (0..count).map(|_| (0..dimension).map(|_| rng.normal() + shift).collect()).collect()
}

fn squared(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    squared(a, b).sqrt()
}

fn cosine(a: &[f64], b: &[f64]) -> f64 {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    1.0 - dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()
}

fn table([rows, columns]: [&[Vec<f64>]; 2], cost: fn(&[f64], &[f64]) -> f64) -> Vec<f64> {
    rows.iter().flat_map(|row| columns.iter().map(move |column| cost(row, column))).collect()
}

/// The costs are rounded to millionths. `seats` are each column's minimum and capacity.
fn rounded(
    sides: [&[Vec<f64>]; 2],
    cost: fn(&[f64], &[f64]) -> f64,
    row_capacity: u64,
    [minimum, seats]: [usize; 2],
) -> Result<Capacitated, Error> {
    let entries =
        table(sides, cost).iter().map(|cost| (cost * TOP as f64).round() as i64).collect();
    let costs = Costs::Dense(Matrices::new(sides[0].len(), sides[1].len(), entries)?);
    Ok(Capacitated {
        costs,
        row_capacity,
        seats: vec![seats as u64; sides[1].len()],
        minimum: minimum as u64,
    })
}

/// At least 1, with a tail as in Zipf's law of this exponent.
fn long_tailed(exponent: f64, rng: &mut Rng) -> f64 {
    (1.0 - rng.unit()).powf(-1.0 / (exponent - 1.0)).floor().min(1e15)
}

/// Five wishes near a popular school, and a place of last resort.
fn schools(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    const COSTS: [i64; 6] = [1, 2, 4, 8, 16, 99];
    let (rows, schools, mut school) = (scale.linear(100_000), scale.linear(1500), 0);
    let mut problem =
        sparse([rows, schools + 50, COSTS.len()], [1, rows.div_ceil(50) as u64], |row, wish| {
            if wish == 0 {
                school = long_tailed(1.2, rng) as usize;
            }
            school += rng.between(1, 39) as usize;
            ((if wish < 5 { school % schools } else { schools + row % 50 }) as u32, COSTS[wish])
        })?;
    problem.seats[..schools].fill_with(|| rng.between(20, 99) as u64);
    Ok(problem)
}

/// Homes crowd the centre and schools do not. Each family ranks the nearest eight.
fn city(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let (rows, schools) = (scale.linear(80_000), geometry::points(scale.linear(800), 6.0, rng));
    let mut nearest: Vec<(f64, u32)> = Vec::new();
    let mut problem = sparse([rows, schools.len() + 1, 9], [1, 110], |_, wish| {
        if wish == 0 {
            let home = [(); 2].map(|()| 3.0 + rng.normal());
            nearest = schools
                .iter()
                .map(|school| squared(&[school.x, school.y], &home))
                .zip(0..)
                .collect();
            nearest
                .select_nth_unstable_by(8, |a, b| a.0.total_cmp(&b.0))
                .0
                .sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        if wish < 8 { (nearest[wish].1, wish as i64 + 1) } else { (schools.len() as u32, 50) }
    })?;
    problem.seats[schools.len()] = rows as u64;
    Ok(problem)
}

/// Each patient may take one of the next 20 slots, at urgency times wait. Not all find one.
fn appointments(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let (slots, mut first, mut urgency) = (scale.linear(6000), 0, 0);
    sparse([10 * slots, slots + 20, 20], [1, 12], |_, wish| {
        if wish == 0 {
            // The median of three has the distribution Beta(2, 2).
            let mut three = [(); 3].map(|()| rng.index(slots));
            three.sort_unstable();
            (first, urgency) = (three[1], rng.between(1, 5));
        }
        (first + wish as u32, urgency * (wish as i64 + 1))
    })
}

/// Jobs to days, at priority times days late. There are a few more jobs than seats.
fn tardiness(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let (days, mut entries) = (scale.side(380), Vec::new());
    let jobs = 10 * days + 4;
    for _ in 0..jobs {
        let (due, priority) = (i64::from(rng.index(jobs / 15)), rng.between(1, 99));
        entries.extend((0..days as i64).map(|day| priority * (day - due).max(0)));
    }
    let costs = Costs::Dense(Matrices::new(jobs, days, entries)?);
    Ok(Capacitated { costs, row_capacity: 1, seats: vec![10; days], minimum: 0 })
}

/// Scores to 100 equal bins.
fn quantiles(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let (seats, mut bins) = (scale.linear(160), normal_cloud([100, 1], 0.0, rng));
    bins.sort_by(|a, b| a[0].total_cmp(&b[0]));
    rounded([&normal_cloud([100 * seats, 1], 0.0, rng), &bins], distance, 1, [0, seats])
}

/// Three controls for each treated subject, by eight covariates.
fn three_controls(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let treated = normal_cloud([scale.side(1000), 8], 0.25, rng);
    rounded([&treated, &normal_cloud([10 * treated.len(), 8], 0.0, rng)], distance, 3, [0, 1])
}

/// A k-means step on uneven blobs.
fn bounded_clusters(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let (count, blobs) = (scale.linear(40_000), normal_cloud([8, 20], 0.0, rng));
    let borders = [(); 7].map(|()| rng.unit());
    let mut points = normal_cloud([count, 20], 0.0, rng);
    for point in &mut points {
        let drawn = rng.unit();
        let blob = &blobs[borders.iter().filter(|&&border| border < drawn).count()];
        point.iter_mut().zip(blob).for_each(|(x, centre)| *x += centre);
    }
    rounded([&points, &points[..20]], distance, 1, [count / 40, count / 10])
}

fn small_clusters(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let points = normal_cloud([3 * scale.side(1000), 2], 0.0, rng);
    rounded([&points, &points[..points.len() / 3]], distance, 1, [2, 4])
}

/// Three reviews for each paper, and three to six for each reviewer.
fn reviewers(scale: Scale, rng: &mut Rng) -> Result<Capacitated, Error> {
    let papers = normal_cloud([scale.side(2000), 16], 0.4, rng);
    rounded([&papers, &normal_cloud([7 * papers.len() / 10, 16], 0.0, rng)], cosine, 3, [3, 6])
}

fn shares(count: usize, mut draw: impl FnMut(usize) -> f64) -> Vec<f64> {
    let masses: Vec<f64> = (0..count).map(&mut draw).collect();
    let sum: f64 = masses.iter().sum();
    masses.iter().map(|mass| mass / sum).collect()
}

fn transport(entries: Vec<f64>, masses: [Vec<f64>; 2]) -> Result<Transports, Error> {
    let costs = Matrices::new(masses[0].len(), masses[1].len(), entries)?;
    Ok(Transports { costs, masses: vec![masses] })
}

fn clouds(scale: Scale, rng: &mut Rng) -> Result<Transports, Error> {
    let count = scale.side(2000);
    let [rows, columns] = [0.0, 1.0].map(|shift| normal_cloud([count, 2], shift, rng));
    transport(table([&rows, &columns], squared), [(); 2].map(|()| shares(count, |_| rng.unit())))
}

/// Equal masses on two samples whose sizes share no factor.
fn unequal_samples(scale: Scale, rng: &mut Rng) -> Result<Transports, Error> {
    let count = scale.side(2000);
    let (rows, columns) =
        (normal_cloud([count, 10], 0.0, rng), normal_cloud([count - 1, 10], 0.3, rng));
    transport(
        table([&rows, &columns], distance),
        [count, count - 1].map(|count| shares(count, |_| 1.0)),
    )
}

/// Two smooth grey pictures on one grid of pixels.
fn pictures(scale: Scale, rng: &mut Rng) -> Result<Transports, Error> {
    const BLUR: f64 = 3.0;
    let side = scale.side(2304).isqrt();
    let pixels: Cloud =
        (0..side * side).map(|at| vec![(at / side) as f64, (at % side) as f64]).collect();
    let entries = table([&pixels, &pixels], squared);
    let masses = [(); 2].map(|()| {
        let noise: Vec<f64> = pixels.iter().map(|_| rng.normal()).collect();
        shares(pixels.len(), |at| {
            let near = entries[at * pixels.len()..].iter().zip(&noise);
            let blurred: f64 =
                near.map(|(squared, noise)| noise * (-squared / (2.0 * BLUR * BLUR)).exp()).sum();
            (8.0 * blurred / (std::f64::consts::TAU * BLUR * BLUR)).exp()
        })
    });
    transport(entries, masses)
}

/// Customers with long-tailed demands, and 50 depots.
fn depots(scale: Scale, rng: &mut Rng) -> Result<Transports, Error> {
    let [customers, depots]: [Cloud; 2] = [scale.linear(20_000), 50]
        .map(|count| (0..count).map(|_| vec![rng.unit(), rng.unit()]).collect());
    let masses =
        [shares(customers.len(), |_| (1.5 * rng.normal()).exp()), shares(50, |_| rng.unit() + 0.2)];
    transport(table([&customers, &depots], distance), masses)
}

/// The word mover's distance of 500 pairs of short texts. The scale changes their number only.
fn documents(scale: Scale, rng: &mut Rng) -> Result<Transports, Error> {
    const WORDS: [usize; 2] = [60, 40];
    let (mut entries, mut masses) = (Vec::new(), Vec::new());
    for _ in 0..scale.linear(500) {
        let [rows, columns] = WORDS.map(|count| normal_cloud([count, 50], 0.0, rng));
        entries.extend(table([&rows, &columns], distance));
        masses.push(WORDS.map(|count| shares(count, |_| long_tailed(2.5, rng))));
    }
    Ok(Transports { costs: Matrices::new(WORDS[0], WORDS[1], entries)?, masses })
}
