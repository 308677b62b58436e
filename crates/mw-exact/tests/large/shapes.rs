//! Graphs that upset one part of the solver or another.

use mw_exact::Graph;
use mw_testkit::Rng;

pub(crate) type Edges = Vec<(usize, usize, i64)>;
/// Makes a graph of about the given number of vertices.
pub(crate) type Shape = fn(usize, &mut Rng) -> Edges;

const TOP: i64 = 1_000_000;

pub(crate) const SHAPES: &[(&str, Shape)] = &[
    ("rising path", |n, _| (1..n).map(|v| (v - 1, v, v as i64)).collect()),
    ("nest", |n, _| nest(n / 2)),
    ("chain of triangles", |n, rng| triangles(n, 2, TOP / 10, rng)),
    ("heavy triangles", heavy_triangles),
    ("hub", |n, rng| {
        let spokes: Edges = (1..n).map(|v| (0, v, TOP + rng.range(1..=TOP))).collect();
        [spokes, random(n, n, rng, |rng| rng.range(1..=TOP))].concat()
    }),
    ("grid", |n, rng| {
        let side = n.isqrt();
        let ends = (side..n).flat_map(|v| [(v - side, v), (v - 1, v)]);
        ends.map(|(u, v)| (u, v, rng.range(1..=TOP))).collect()
    }),
    ("equal", |n, rng| random(n, 3 * n, rng, |_| 7)),
    ("ties", |n, rng| random(n, 5 * n, rng, |rng| 10_007 * rng.range(1..=2))),
    ("nearly equal", |n, rng| random(n, 3 * n / 2, rng, |rng| TOP + rng.range(0..=100))),
    ("wide", |n, rng| random(n, 3 * n, rng, |rng| (40.0 * rng.unit()).exp2() as i64)),
    ("vertex weights", |n, rng| {
        let worth: Vec<i64> = (0..n).map(|_| rng.range(1..=TOP)).collect();
        let edges = random(n, 4 * n, rng, |_| 0).into_iter();
        edges.map(|(u, v, _)| (u, v, worth[u] + worth[v])).collect()
    }),
    ("lopsided", |n, rng| {
        let edges = random(n, 3 * n, rng, |rng| rng.range(1..=TOP)).into_iter();
        edges.map(|(u, v, weight)| (u / 3, v.max(n / 3), weight)).collect()
    }),
];

pub(crate) fn random(n: usize, m: usize, rng: &mut Rng, weight: fn(&mut Rng) -> i64) -> Edges {
    (0..m).map(|_| (rng.below(n), rng.below(n), weight(rng))).collect()
}

/// A ladder whose every rung closes a blossom around all earlier ones.
pub(crate) fn nest(depth: usize) -> Edges {
    let rung = |level: usize| {
        let (left, right, weight) = (2 * level - 1, 2 * level, 2 * (depth + 1 - level) as i64);
        [(left.saturating_sub(2), left, weight), (right - 2, right, weight), (left, right, weight)]
    };
    (1..=depth).flat_map(rung).collect()
}

/// Separate triangles among light random edges.
pub(crate) fn heavy_triangles(n: usize, rng: &mut Rng) -> Edges {
    [triangles(n, 3, 10, rng), random(n, n, rng, |rng| rng.range(1..=1000))].concat()
}

fn triangles(n: usize, stride: usize, noise: i64, rng: &mut Rng) -> Edges {
    let ends = (2..n).step_by(stride).flat_map(|v| [(v - 2, v - 1), (v - 2, v), (v - 1, v)]);
    ends.map(|(u, v)| (u, v, TOP + rng.range(0..=noise))).collect()
}

/// The same graph with its vertices and edges in a random order.
pub(crate) fn shuffled(edges: &Edges, rng: &mut Rng) -> Graph<i64> {
    let count = edges.iter().map(|&(u, v, _)| u.max(v) + 1).max().unwrap_or(0);
    let mut names: Vec<usize> = (0..count).collect();
    rng.shuffle(&mut names);
    let mut edges: Edges = edges.iter().map(|&(u, v, w)| (names[u], names[v], w)).collect();
    rng.shuffle(&mut edges);
    Graph::new(count, edges).unwrap()
}

/// An even cycle of equal edges, and heavy triangles that each reach one of its vertices by an
/// edge. `hook` gives that edge's weight, from 0 to 1, for the triangle's place from 0 to 1.
pub(crate) fn tent(n: usize, hook: impl Fn(f64) -> f64) -> Edges {
    let mut edges: Edges = (0..n).map(|v| (v, (v + 1) % n, TOP)).collect();
    for first in (n..n + 3 * (n / 4)).step_by(3) {
        let reach = 0.6 + 0.3 * hook((first - n) as f64 / (3 * (n / 4)) as f64);
        edges.push((0, first, (reach * TOP as f64) as i64));
        edges.extend([(0, 1), (1, 2), (0, 2)].map(|(u, v)| (first + u, first + v, 2 * TOP)));
    }
    edges
}

/// Gives each edge the sum of two values of its ends, rounded. All edges are then nearly tight.
pub(crate) fn rounded_sums(edges: Edges, rng: &mut Rng) -> Edges {
    let count = edges.iter().map(|&(u, v, _)| u.max(v) + 1).max().unwrap_or(0);
    let values: Vec<f64> = (0..count).map(|_| rng.unit() * TOP as f64).collect();
    edges.into_iter().map(|(u, v, _)| (u, v, (values[u] + values[v]) as i64)).collect()
}

/// Two sorted lists of scores. Each may take one of the 21 nearest in rank, at their distance. One
/// more edge closes odd cycles.
pub(crate) fn odd_band(n: usize, rng: &mut Rng) -> Edges {
    let mut scores: Vec<i64> = (0..2 * n).map(|_| rng.range(0..=100 * TOP)).collect();
    scores.chunks_mut(n).for_each(<[i64]>::sort_unstable);
    let ends = (0..n).flat_map(|u| (u.saturating_sub(10)..n.min(u + 11)).map(move |v| (u, n + v)));
    ends.chain([(0, 1)]).map(|(u, v)| (u, v, 1 + (scores[u] - scores[v]).abs())).collect()
}
