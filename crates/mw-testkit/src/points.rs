//! Point sets of the kinds that upset a search among near neighbours.

use mw_graph::{Graph, Metric, PointSets, Points};

use crate::Rng;

/// Makes the coordinates of so many points of a dimension. Most lie in or near the unit cube.
pub type Layout = fn(usize, usize, &mut Rng) -> Vec<f64>;

/// Every layout, by name.
pub const LAYOUTS: &[(&str, Layout)] = &[
    ("uniform", uniform),
    ("normal", |count, dimension, rng| (0..count * dimension).map(|_| bell(rng)).collect()),
    ("repeated", |count, dimension, rng| clusters([count, count / 3], dimension, 0.0, rng)),
    ("few-places", |count, dimension, rng| clusters([count, 5], dimension, 0.0, rng)),
    ("few-clusters", |count, dimension, rng| clusters([count, 6], dimension, 1e-4, rng)),
    ("many-clusters", |count, dimension, rng| clusters([count, count / 21], dimension, 1e-6, rng)),
    ("nested-clusters", nested_clusters),
    ("line", |count, dimension, rng| curve(count, dimension, rng, |along, _| along)),
    ("axis", |count, dimension, rng| {
        curve(count, dimension, rng, |along, axis| if axis == 0 { along } else { 0.5 })
    }),
    ("arc", |count, dimension, rng| {
        curve(count, dimension, rng, |along, axis| if axis == 0 { along } else { along * along })
    }),
    ("grid", grid),
    ("outlier", |count, dimension, rng| {
        let mut coordinates = uniform(count, dimension, rng);
        coordinates.iter_mut().take(1).for_each(|first| *first = 1e12);
        coordinates
    }),
    ("long-tail", |count, dimension, rng| {
        (0..count * dimension).map(|_| bell(rng) / (1.0 - rng.unit())).collect()
    }),
];

fn uniform(count: usize, dimension: usize, rng: &mut Rng) -> Vec<f64> {
    (0..count * dimension).map(|_| rng.unit()).collect()
}

/// Nearly normal, with the same bits on every CPU.
fn bell(rng: &mut Rng) -> f64 {
    (0..4).map(|_| rng.unit() - 0.5).sum()
}

/// Clusters of the given width. All but the last have one odd size.
fn clusters([count, most]: [usize; 2], dimension: usize, width: f64, rng: &mut Rng) -> Vec<f64> {
    let size = count.div_ceil(most.max(1)) | 1;
    let centres = uniform(count.div_ceil(size), dimension, rng);
    let centres = (0..count).flat_map(|point| &centres[point / size * dimension..][..dimension]);
    centres.map(|centre| centre + width * rng.unit()).collect()
}

/// Three clusters of three clusters, and so on down to the points.
fn nested_clusters(count: usize, dimension: usize, rng: &mut Rng) -> Vec<f64> {
    let (mut coordinates, mut width) = (vec![0.0; dimension], 1.0);
    while coordinates.len() < count * dimension {
        let copies = coordinates.chunks(dimension).flat_map(|centre| [centre; 3]).flatten();
        coordinates = copies.map(|centre| centre + width * rng.unit()).collect();
        width /= 5.0;
    }
    coordinates.truncate(count * dimension);
    coordinates
}

fn curve(count: usize, dimension: usize, rng: &mut Rng, at: fn(f64, usize) -> f64) -> Vec<f64> {
    let point = |along| (0..dimension).map(move |axis| at(along, axis));
    uniform(count, 1, rng).into_iter().flat_map(point).collect()
}

/// The first points of a grid whose spacing is a power of two, so that equal costs tie exactly.
fn grid(count: usize, dimension: usize, _: &mut Rng) -> Vec<f64> {
    let holds = |side: &usize| side.saturating_pow(dimension as u32) >= count;
    let side = (2..).find(holds).expect("a side of `count` holds them");
    let digit = |at: usize| at / dimension / side.saturating_pow((at % dimension) as u32) % side;
    (0..count * dimension).map(|at| digit(at) as f64 / side.next_power_of_two() as f64).collect()
}

/// One or two sets of points, and their metric.
#[derive(Clone, Debug)]
pub struct Clouds {
    /// The only set, or the first of two.
    pub first: Points,
    /// The second set, if there are two.
    pub second: Option<Points>,
    /// The cost of a pair.
    pub metric: Metric,
}

impl Clouds {
    /// As the solver and the checker take them.
    pub fn sets(&self) -> PointSets<'_> {
        match &self.second {
            Some(second) => PointSets::two(&self.first, second, self.metric),
            None => PointSets::one(&self.first, self.metric),
        }
        .expect("no cost overflows")
    }
}

/// Up to `most` points in all, of any layout, metric and scale, in 1 to 40 dimensions.
pub fn random_clouds(rng: &mut Rng, most: usize) -> Clouds {
    let metric = rng.pick(Metric::ALL);
    let dimension = if rng.chance(0.85) { rng.pick(&[1, 2, 2, 2, 3]) } else { 4 + rng.below(37) };
    let is_linear = matches!(metric, Metric::Cityblock | Metric::Chebyshev);
    let scale = match rng.below(8) {
        0 => rng.pick(&[1e-9, 1e-100, 1e-160, 1e-310]),
        1 => rng.pick(&[1e9, 1e17, 1e100, if is_linear { 1e280 } else { 1e130 }]),
        _ => rng.pick(&[1.0, 1.0, 8.0, 100.0, 1e4]),
    };
    let (origin, is_whole) = (rng.pick(&[0.0, 0.0, 0.0, -0.5, 1e6]), rng.chance(0.2));
    let set = |rng: &mut Rng, layout: Layout, count: usize, shift: f64| {
        let place = |each: f64| match (each + origin + shift) * scale {
            place if is_whole && scale > 1.0 => place.round(),
            place => place,
        };
        let coordinates: Vec<f64> = layout(count, dimension, rng).into_iter().map(place).collect();
        let mut rows: Vec<&[f64]> = coordinates.chunks(dimension).collect();
        if rng.chance(0.7) {
            rng.shuffle(&mut rows);
        }
        points_for(metric, dimension, rows.concat())
    };
    let (layout, count) = (rng.pick(LAYOUTS).1, rng.below(most + 1).max(rng.below(most + 1)));
    if rng.chance(0.5) {
        return Clouds { first: set(rng, layout, count, 0.0), second: None, metric };
    }
    let any = rng.below(count + 1);
    let rows = rng.pick(&[count / 2, count / 2, any]);
    let other = if rng.chance(0.5) { layout } else { rng.pick(LAYOUTS).1 };
    let shift = rng.pick(&[0.0, 0.0, 0.0, 0.25, 2.0, 2.0, 1e3, 1e9]);
    let (first, second) = (set(rng, layout, rows, 0.0), set(rng, other, count - rows, shift));
    Clouds { first, second: Some(second), metric }
}

/// Points with these finite coordinates, changed as little as it takes for `metric` to accept them.
pub fn points_for(metric: Metric, mut dimension: usize, mut coordinates: Vec<f64>) -> Points {
    if metric == Metric::Cosine {
        let points = coordinates.chunks_mut(dimension);
        points.filter(|point| point.iter().all(|&each| each == 0.0)).for_each(|zero| zero[0] = 1.0);
    } else if metric == Metric::Haversine {
        let place = |point: &[f64]| [(point[0] % 100.0).clamp(-90.0, 90.0), point[dimension - 1]];
        (coordinates, dimension) = (coordinates.chunks(dimension).flat_map(place).collect(), 2);
    }
    Points::new(dimension, coordinates).expect("finite coordinates")
}

/// All pairs of the points with their costs, in the order of their ends.
pub fn complete_graph(sets: PointSets<'_>) -> Graph<f64> {
    let count = sets.vertex_count();
    let pairs = (0..count).flat_map(|u| (u + 1..count).map(move |v| (u, v)));
    let edges = pairs.filter_map(|(u, v)| Some((u, v, sets.cost(u, v)?)));
    Graph::new(count, edges).expect("finite costs")
}

/// A limit for these points: the cost of some pair, a little off that, or far from every cost.
pub fn random_limit(rng: &mut Rng, sets: PointSets<'_>) -> f64 {
    let (count, draws) = (sets.vertex_count(), rng.pick(&[3, 30, 300]));
    let costs = (0..draws).filter_map(|_| sets.cost(rng.below(count), rng.below(count)));
    let cost = costs.filter(|&cost| cost > 0.0).reduce(f64::min).unwrap_or(1.0);
    let factor = rng.pick(&[1.0, 1.0, 1.0, 0.7, 1.5, 1.0 + 1e-15, 30.0, 1e6]);
    if rng.chance(0.1) {
        rng.pick(&[-1.0, 0.0, 1e300, f64::MAX])
    } else {
        (cost * factor).min(f64::MAX)
    }
}
