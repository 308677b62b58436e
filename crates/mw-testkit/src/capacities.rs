//! Random capacities, and the plain problem that one with capacities expands to.

use std::collections::BTreeMap;

use mw_graph::{BipartiteGraph, Capacities, Capacity, Instance, Number, Weight};

use crate::Rng;

/// Capacities of every kind: 1, 0, vast, or just about enough for the other side.
pub fn random_capacities(rng: &mut Rng, rows: usize, columns: usize) -> Capacities {
    let mut side = |count: usize, other: usize| match rng.below(4) {
        0 => Capacity::All(rng.pick(&[1, 1, 2, 3, 1_000_000_000])),
        1 => Capacity::All((other / count.max(1) + rng.below(2)) as u64),
        2 => (0..count).map(|_| rng.pick(&[0, 1, 1, 2, 3])).collect::<Vec<_>>().into(),
        _ => (0..count).map(|_| rng.pick(&[1, 1, 2, 7, u64::MAX])).collect::<Vec<_>>().into(),
    };
    Capacities::new().with_rows(side(rows, columns)).with_columns(side(columns, rows))
}

/// Tutte's reduction: a graph whose heaviest matching weighs the returned constant more than the
/// greatest `gain` within `capacities`.
///
/// Each vertex is copied once for each seat. Each pair becomes a path of three edges that all weigh
/// its gain, so that it adds that gain once when it is not used, and twice when it is.
///
/// ```text
/// seats of the row ──┬── • ── • ──┬── seats of the column
/// ```
///
/// # Panics
///
/// If the capacities do not fit the graph.
pub fn expanded<W: Weight>(
    graph: &BipartiteGraph<W>,
    capacities: &Capacities,
    gain: impl Fn(Number) -> i128,
) -> (BipartiteGraph<i128>, i128) {
    let mut pairs = BTreeMap::new();
    for edge in graph.edges() {
        let best = pairs.entry([edge.u, edge.v]).or_insert(0);
        *best = gain(edge.weight.to_number()).max(*best);
    }
    let mut degrees = vec![0; graph.vertex_count()];
    pairs.keys().flatten().for_each(|&vertex| degrees[vertex] += 1);
    let capacities =
        capacities.by_vertex(graph.rows(), graph.columns()).expect("fitting capacities");
    // The paths' inner vertices come first on both sides.
    let mut sides = [pairs.len(); 2];
    let seats: Vec<_> = (capacities.zip(degrees).enumerate())
        .map(|(vertex, (capacity, degree))| {
            let end = &mut sides[usize::from(vertex >= graph.rows())];
            let start = std::mem::replace(end, *end + capacity.min(degree) as usize);
            start..*end
        })
        .collect();
    let mut edges = Vec::new();
    for (path, (&[u, v], &gain)) in pairs.iter().enumerate() {
        edges.extend(seats[u].clone().map(|seat| (seat, path, gain)));
        edges.push((path, path, gain));
        edges.extend(seats[v].clone().map(|seat| (path, seat, gain)));
    }
    let expanded = BipartiteGraph::new(sides[0], sides[1], edges).expect("a valid graph");
    (expanded, pairs.values().sum())
}
