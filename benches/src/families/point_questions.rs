//! Two sets of points as applications make them, each with its question.

use mw_graph::Metric::{self, Euclidean, SquaredEuclidean};
use mw_graph::{Capacities, Loads, Masses, Points};

use super::points::{Clouds, drawn};
use crate::random::Rng;
use crate::{Error, Family};

/// A scale multiplies the points.
pub const POINT_QUESTIONS: &[Family<Asked>] = &[
    Family { name: "two-samples", make: |scale, rng| two_samples(scale.linear(60_000), rng) },
    Family { name: "propensity", make: |scale, rng| propensity(scale.linear(100_000), rng) },
    Family { name: "two-detections", make: |scale, rng| detections(scale.linear(250_000), rng) },
    Family { name: "noise-to-images", make: |scale, rng| images(scale.linear(256), 3072, rng) },
    Family { name: "large-batch", make: |scale, rng| images(scale.linear(2000), 512, rng) },
    Family { name: "particles", make: |scale, rng| particles(scale.linear(500_000), rng) },
    Family { name: "weighted-clouds", make: |scale, rng| weighted(scale.linear(6000), rng) },
    Family { name: "districts", make: |scale, rng| districts(scale.linear(100_000), rng) },
    Family { name: "income-and-age", make: |scale, rng| incomes(scale.linear(12_000), rng) },
    Family { name: "large-weighted", make: |scale, rng| weighted(scale.linear(100_000), rng) },
    Family { name: "pictures", make: |scale, rng| pictures(scale.linear(65_536).isqrt(), rng) },
];

/// Two sets, and what is asked of them beyond the least cost.
#[derive(Clone, Debug, PartialEq)]
pub struct Asked {
    /// The points and their metric.
    pub clouds: Clouds,
    /// What a pair must cost less than.
    pub limit: Option<f64>,
    /// Their capacities or masses.
    pub loads: Loads,
}

type Made = Result<Asked, Error>;

fn plain(first: Points, second: Points, metric: Metric) -> Asked {
    Asked {
        clouds: Clouds { first, second: Some(second), metric },
        limit: None,
        loads: Loads::default(),
    }
}

/// The earth mover's distance between two samples of one number.
fn two_samples(count: usize, rng: &mut Rng) -> Made {
    let first = drawn(count, 1, || rng.normal())?;
    Ok(plain(first, drawn(count, 1, || 0.3 + 1.2 * rng.normal())?, Euclidean))
}

/// Scores on a line, split unevenly by treatment.
fn propensity(count: usize, rng: &mut Rng) -> Made {
    let mut groups = [Vec::new(), Vec::new()];
    for _ in 0..count {
        let score = rng.normal() + 0.2;
        groups[usize::from(rng.unit() > 1.0 / (1.0 + (-score).exp()))].push(score);
    }
    let [treated, controls] = groups.map(|scores| Points::new(1, scores));
    Ok(plain(treated?, controls?, Euclidean))
}

/// Two runs of a cell detector, in voxels. Nine cells in ten agree exactly.
fn detections(count: usize, rng: &mut Rng) -> Made {
    let centres = [(); 60].map(|()| [6000.0, 4000.0, 2500.0].map(|side| side * rng.unit()));
    let mut cell =
        |_| centres[rng.index(60) as usize].map(|at| (at + 250.0 * rng.normal()).round());
    let [first, new]: [Vec<_>; 2] =
        [count, 3 * count / 100].map(|count| (0..count).map(&mut cell).collect());
    let mut second = [&first[..96 * count / 100], &new].concat();
    second[..6 * count / 100]
        .as_flattened_mut()
        .iter_mut()
        .for_each(|at| *at += rng.between(-2, 2) as f64);
    rng.shuffle(&mut second);
    Ok(plain(Points::from_rows(first)?, Points::from_rows(second)?, Euclidean))
}

/// A training batch in flow matching: noise against images that have 30 degrees of freedom.
fn images(count: usize, dimension: usize, rng: &mut Rng) -> Made {
    let noise = drawn(count, dimension, || rng.normal())?;
    let (codes, pixels) =
        (drawn(count, 30, || rng.normal())?, drawn(dimension, 30, || rng.normal())?);
    let shade = |code: &[f64], pixel: &[f64]| {
        (code.iter().zip(pixel).map(|(a, b)| a * b).sum::<f64>() / 8.0).tanh()
    };
    let images = codes.iter().flat_map(|code| pixels.iter().map(move |pixel| shade(code, pixel)));
    Ok(plain(noise, Points::new(dimension, images.collect())?, SquaredEuclidean))
}

/// Two frames of drifting particles. One in twenty is lost, and one in twenty is new.
fn particles(count: usize, rng: &mut Rng) -> Made {
    let side = (count as f64).sqrt();
    let first = drawn(count, 2, || side * rng.unit())?;
    let mut moved = |place, at| {
        if place < 19 * count / 20 { at + 0.15 + 0.3 * rng.normal() } else { side * rng.unit() }
    };
    let mut second: Vec<_> = first
        .iter()
        .enumerate()
        .map(|(place, at)| [moved(place, at[0]), moved(place, at[1])])
        .collect();
    rng.shuffle(&mut second);
    Ok(Asked { limit: Some(1.5), ..plain(first, Points::from_rows(second)?, SquaredEuclidean) })
}

fn with_masses(asked: Asked, masses: [Vec<f64>; 2]) -> Asked {
    let normalized = |masses: Vec<f64>| {
        let sum: f64 = masses.iter().sum();
        Masses::from(masses.iter().map(|mass| mass / sum).collect::<Vec<_>>())
    };
    Asked { loads: Loads { masses: Some(masses.map(normalized)), ..Loads::default() }, ..asked }
}

/// Two normal clouds a little apart, with random masses.
fn weighted(count: usize, rng: &mut Rng) -> Made {
    let [first, second] = [0.0, 1.0].map(|shift| drawn(count, 2, || shift + rng.normal()));
    let masses = [(); 2].map(|()| (0..count).map(|_| rng.unit()).collect());
    Ok(with_masses(plain(first?, second?, SquaredEuclidean), masses))
}

/// Two pictures of six blobs on a noisy ground, whose pixels weigh their brightness.
fn pictures(side: usize, rng: &mut Rng) -> Made {
    let pixels =
        Points::from_rows((0..side * side).map(|at| [at / side, at % side].map(|at| at as f64)))?;
    let masses = [(); 2].map(|()| {
        let blobs = [(); 6].map(|()| {
            [rng.unit(), rng.unit(), 0.03 + 0.1 * rng.unit()].map(|each| each * side as f64)
        });
        let glow = |pixel: &[f64], blob: &[f64; 3]| {
            (-SquaredEuclidean.cost(pixel, &blob[..2]) / (2.0 * blob[2] * blob[2])).exp()
        };
        let brightness = |pixel| {
            0.05 + 0.05 * rng.unit() + blobs.iter().map(|blob| glow(pixel, blob)).sum::<f64>()
        };
        pixels.iter().map(brightness).collect()
    });
    Ok(with_masses(plain(pixels.clone(), pixels, SquaredEuclidean), masses))
}

/// Homes to 200 sites, which have a tenth more seats than there are homes.
fn districts(count: usize, rng: &mut Rng) -> Made {
    let [homes, sites] = [count, 200].map(|count| drawn(count, 2, || rng.normal()));
    let capacities = Some(Capacities::new().with_columns((11 * count).div_ceil(2000) as u64));
    Ok(Asked {
        loads: Loads { capacities, ..Loads::default() },
        ..plain(homes?, sites?, Euclidean)
    })
}

/// Columns in different units, which make the clouds thin.
fn incomes(count: usize, rng: &mut Rng) -> Made {
    let [first, second] = [10.5, 10.3].map(|mean: f64| {
        let person = |_| [(mean + 0.6 * rng.normal()).exp(), 50.0 + 12.0 * rng.normal()];
        Points::from_rows((0..count).map(person))
    });
    Ok(plain(first?, second?, Euclidean))
}
