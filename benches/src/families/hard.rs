//! General graphs that are built against particular ways of solving.

use std::collections::HashSet;

use mw_graph::Graph;

use super::general::{Made, clique, random, with_uniform_weights};
use crate::random::{Rng, TOP, edge};
use crate::{Family, Scale};

/// Graphs where a fractional matching or a rule on the weights misleads an approximation.
pub const ODD: &[Family<Graph<i64>>] = &[
    Family { name: "triangles", make: triangles },
    Family { name: "odd-cliques", make: odd_cliques },
    Family { name: "near-equal", make: |scale, rng| random(scale, rng, heavy_weight) },
];

/// Graphs on which an exact solver can turn quadratic or run out of stack.
pub const HARD: &[Family<Graph<i64>>] = &[
    Family { name: "rising-path", make: rising_path },
    Family { name: "triangle-chain", make: triangle_chain },
    Family { name: "nested-blossoms", make: nested_blossoms },
    Family { name: "equal", make: |scale, rng| random(scale, rng, |_| TOP) },
    Family { name: "hub", make: hub },
    Family { name: "components", make: components },
];

/// Graphs with much structure and many ties, in which a change of the duals reaches far.
pub const STRUCTURED: &[Family<Graph<i64>>] = &[
    Family { name: "tent", make: tent },
    #[cfg(feature = "meshes")]
    Family { name: "copter2-rated", make: |scale, rng| super::mesh::rated("copter2", scale, rng) },
];

/// Within 10% of the top.
fn heavy_weight(rng: &mut Rng) -> i64 {
    rng.between(TOP - TOP / 10, TOP)
}

type Triple = ([u32; 2], i64);

fn from_triples(vertices: usize, edges: impl IntoIterator<Item = Triple>) -> Made {
    let (ends, weights) = edges.into_iter().unzip();
    Ok(Graph::from_parts(vertices, ends, weights)?)
}

/// Keeps the first of any parallel edges, and shuffles them.
fn shuffled_simple(vertices: usize, mut edges: Vec<Triple>, rng: &mut Rng) -> Made {
    let mut seen = HashSet::with_capacity(edges.len());
    edges.retain(|&([u, v], _)| edge(u, v).is_some_and(|ends| seen.insert(ends)));
    rng.shuffle(&mut edges);
    from_triples(vertices, edges)
}

/// Random triangles, each with three edges of nearly one weight.
fn triangles(scale: Scale, rng: &mut Rng) -> Made {
    let vertices = scale.linear(200_000);
    let mut edges = Vec::new();
    for _ in 0..5 * vertices / 3 {
        let [a, b, c] = [(); 3].map(|()| rng.index(vertices));
        let base = rng.between(1, TOP);
        edges.extend([[a, b], [b, c], [c, a]].map(|ends| (ends, base + rng.between(0, TOP / 100))));
    }
    shuffled_simple(vertices, edges, rng)
}

/// Heavy cliques of 3, 5 or 7 vertices, among random edges of at most half their weight.
fn odd_cliques(scale: Scale, rng: &mut Rng) -> Made {
    let vertices = scale.linear(200_000);
    let label = rng.permutation(vertices);
    let mut edges = Vec::new();
    let mut first = 0;
    while first + 7 <= vertices as u32 {
        let end = first + 3 + 2 * rng.index(3);
        let relabelled = clique(first, end).map(|ends| ends.map(|v| label[v as usize]));
        edges.extend(relabelled.map(|ends| (ends, heavy_weight(rng))));
        first = end;
    }
    while edges.len() < 5 * vertices {
        edges.push(([rng.index(vertices), rng.index(vertices)], rng.between(1, TOP / 2)));
    }
    shuffled_simple(vertices, edges, rng)
}

/// A path whose edges weigh 1, 2, 3 and so on: each vertex prefers one that prefers another.
fn rising_path(scale: Scale, _: &mut Rng) -> Made {
    let vertices = scale.linear(200_000);
    from_triples(vertices, (1..vertices as u32).map(|v| ([v - 1, v], v.into())))
}

/// Triangles in a row, each sharing a vertex with the next, with weights within 10%.
fn triangle_chain(scale: Scale, rng: &mut Rng) -> Made {
    let count = scale.linear(100_000);
    let ends = (0..count as u32).flat_map(|triangle| clique(2 * triangle, 2 * triangle + 3));
    from_triples(2 * count + 1, ends.map(|ends| (ends, heavy_weight(rng))))
}

/// A ladder that starts in a triangle and gets lighter with each rung. Each rung closes an odd
/// cycle around all earlier ones, so the optimal dual nests one set for each rung.
fn nested_blossoms(scale: Scale, _: &mut Rng) -> Made {
    let depth = scale.linear(50_000);
    let rung = |level: u32| {
        let (left, right) = (2 * level - 1, 2 * level);
        let weight = 2 * (depth as i64 + 1 - i64::from(level));
        [[left.saturating_sub(2), left], [right - 2, right], [left, right]].map(|e| (e, weight))
    };
    from_triples(2 * depth + 1, (1..=depth as u32).flat_map(rung))
}

/// An even cycle of equal edges, and heavy triangles that each have one edge to its first vertex.
/// The weights of those edges rise and then fall.
fn tent(scale: Scale, _: &mut Rng) -> Made {
    let length = scale.linear(40_000) as u32;
    let count = length / 4;
    let mut edges: Vec<Triple> = (0..length).map(|v| ([v, (v + 1) % length], TOP)).collect();
    let corner = |triangle: u32| length + 3 * triangle;
    for [a, b] in [[0, 1], [1, 2], [0, 2]] {
        edges.extend((0..count).map(corner).map(|first| ([first + a, first + b], 2 * TOP)));
    }
    edges.extend((0..count).map(|triangle| {
        let height = i64::from((2 * triangle).min(2 * (count - triangle) - 1));
        ([0, corner(triangle)], 600_000 + 300_000 * height / i64::from(count))
    }));
    from_triples(corner(count) as usize, edges)
}

/// A sparse random graph, and one vertex that is everyone's heaviest neighbour.
fn hub(scale: Scale, rng: &mut Rng) -> Made {
    let rim = scale.linear(200_000);
    let ends = rng.edges(rim, Vec::new(), 2 * rim);
    let mut edges: Vec<Triple> = ends.into_iter().map(|e| (e, rng.between(1, TOP))).collect();
    edges.extend((0..rim as u32).map(|v| ([v, rim as u32], TOP + rng.between(1, TOP))));
    shuffled_simple(rim + 1, edges, rng)
}

/// Separate cliques of 2 to 9 vertices.
fn components(scale: Scale, rng: &mut Rng) -> Made {
    let mut ends = Vec::new();
    let mut first = 0;
    for _ in 0..scale.linear(60_000) {
        let end = first + 2 + rng.index(8);
        ends.extend(clique(first, end));
        first = end;
    }
    with_uniform_weights(first as usize, ends, rng)
}
