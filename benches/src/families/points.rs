//! Points whose pairs are never listed.

use mw_graph::Metric::{self, Cityblock, Euclidean, SquaredEuclidean};
use mw_graph::{Graph, PointSets, Points};

use crate::geometry::{Point, delaunay_edges};
use crate::random::{Rng, TOP};
use crate::{Error, Family, Scale};

/// One set, to be paired within itself. A scale multiplies the points.
pub const ONE_SET: &[Family<Clouds>] = &[
    Family { name: "uniform", make: |scale, rng| one(cube(scale.linear(300_000), 2, rng)?) },
    Family { name: "clusters", make: |scale, rng| one(clusters(scale.linear(100_000), rng)?) },
    Family { name: "grid", make: |scale, rng| one(grid(scale.linear(100_000), rng)?) },
    Family { name: "space", make: |scale, rng| one(cube(scale.linear(100_000), 3, rng)?) },
    Family { name: "embeddings", make: |scale, rng| one(normal(scale.linear(10_000), 32, rng)?) },
    #[cfg(feature = "meshes")]
    Family { name: "d18512", make: |scale, _| super::tsplib::cities("d18512", scale) },
    #[cfg(feature = "meshes")]
    Family { name: "pla85900", make: |scale, _| super::tsplib::cities("pla85900", scale) },
];

/// Two sets of equal size, by squared distance. A scale multiplies the points.
pub const TWO_SETS: &[Family<Clouds>] = &[
    Family { name: "alike", make: |scale, rng| two([10_000; 2], scale, rng, square) },
    Family { name: "apart", make: |scale, rng| apart(scale.linear(10_000), SquaredEuclidean, rng) },
];

/// Two sets of other kinds, small enough for every solver of matrices.
pub const VARIED_SETS: &[Family<Clouds>] = &[
    Family { name: "unequal", make: |scale, rng| two([2700, 3000], scale, rng, square) },
    Family { name: "two-clusters", make: |scale, rng| two([3000; 2], scale, rng, clusters) },
    Family {
        name: "two-embeddings",
        make: |scale, rng| two([3000; 2], scale, rng, |count, rng| normal(count, 32, rng)),
    },
    Family {
        name: "apart-euclidean",
        make: |scale, rng| apart(scale.linear(3000), Euclidean, rng),
    },
    Family {
        name: "apart-cityblock",
        make: |scale, rng| apart(scale.linear(3000), Cityblock, rng),
    },
];

/// One or two sets of points, and their metric.
#[derive(Clone, Debug, PartialEq)]
pub struct Clouds {
    /// The only set, or the first of two.
    pub first: Points,
    /// The second set, if there are two.
    pub second: Option<Points>,
    /// The cost of a pair.
    pub metric: Metric,
}

impl Clouds {
    /// As the checker takes them.
    ///
    /// # Errors
    ///
    /// If the dimensions differ, or a cost overflows.
    pub fn sets(&self) -> Result<PointSets<'_>, Error> {
        Ok(match &self.second {
            Some(second) => PointSets::two(&self.first, second, self.metric)?,
            None => PointSets::one(&self.first, self.metric)?,
        })
    }

    /// For one set in the plane, its Delaunay edges with their costs rounded to whole numbers.
    pub fn triangulation(&self) -> Option<Graph<i64>> {
        let sets = self.sets().ok().filter(|sets| sets.second().is_none())?;
        let point = |point: &[f64]| <[f64; 2]>::try_from(point).ok().map(|[x, y]| Point { x, y });
        let ends = delaunay_edges(&self.first.iter().map(point).collect::<Option<Vec<_>>>()?);
        let cost = |&[u, v]: &[u32; 2]| Some(sets.cost(u as usize, v as usize)?.round() as i64);
        let costs = ends.iter().map(cost).collect::<Option<_>>()?;
        Graph::from_parts(self.first.len(), ends, costs).ok()
    }
}

type Made = Result<Points, Error>;

fn one(first: Points) -> Result<Clouds, Error> {
    Ok(Clouds { first, second: None, metric: Euclidean })
}

fn two(
    counts: [usize; 2],
    scale: Scale,
    rng: &mut Rng,
    draw: fn(usize, &mut Rng) -> Made,
) -> Result<Clouds, Error> {
    let [first, second] = counts.map(|count| draw(scale.linear(count), rng));
    Ok(Clouds { first: first?, second: Some(second?), metric: SquaredEuclidean })
}

/// Normal points in space, against uniform ones in a cube beside them.
fn apart(count: usize, metric: Metric, rng: &mut Rng) -> Result<Clouds, Error> {
    let first = normal(count, 3, rng)?;
    Ok(Clouds { first, second: Some(drawn(count, 3, || 1.0 + 2.0 * rng.unit())?), metric })
}

pub(super) fn drawn(count: usize, dimension: usize, draw: impl FnMut() -> f64) -> Made {
    Ok(Points::new(dimension, std::iter::repeat_with(draw).take(count * dimension).collect())?)
}

fn cube(count: usize, dimension: usize, rng: &mut Rng) -> Made {
    drawn(count, dimension, || TOP as f64 * rng.unit())
}

fn square(count: usize, rng: &mut Rng) -> Made {
    cube(count, 2, rng)
}

fn normal(count: usize, dimension: usize, rng: &mut Rng) -> Made {
    drawn(count, dimension, || rng.normal())
}

/// Normal clusters of about a hundred points, each a twentieth as wide as they lie apart.
fn clusters(count: usize, rng: &mut Rng) -> Made {
    let centres = square(count.div_ceil(100), rng)?;
    let width = 0.05 * TOP as f64 / (centres.len() as f64).sqrt();
    let point = |_| {
        let centre = 2 * rng.index(centres.len()) as usize;
        [0, 1].map(|axis| centres.coordinates()[centre + axis] + width * rng.normal())
    };
    Ok(Points::from_rows((0..count).map(point))?)
}

/// A random four fifths of a square grid.
fn grid(count: usize, rng: &mut Rng) -> Made {
    let side = (count * 5 / 4).isqrt() as u32 + 1;
    let cells = rng.permutation((side * side) as usize).into_iter().take(count);
    Ok(Points::from_rows(cells.map(|cell| [cell / side * 1000, cell % side * 1000]))?)
}
