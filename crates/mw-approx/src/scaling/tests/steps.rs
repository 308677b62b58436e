//! The time bounds, in steps and scales.

use mw_core::Control;
use mw_core::engine::Watch;
use mw_graph::{Graph, Instance, Objective};
use mw_testkit::{Rng, assert_approximate, for_seeds};

use crate::arcs;
use crate::scaling::run::Run;
use crate::task::Approximation;

/// `γ`.
const PRECISION: u32 = 6;

type Edges = Vec<(usize, usize, i64)>;

/// The steps of each scale of a whole run.
fn steps_by_scale(edges: &Edges) -> Vec<usize> {
    let (graph, control) = (Graph::from_edges(edges.iter().copied()).unwrap(), Control::new());
    let task = Approximation::new((&graph).into(), Objective::Maximize, 0.5, &control).unwrap();
    let (arcs, histogram) = arcs::sorted::<i64>(&task).unwrap();
    let mut run = Run::new(&arcs, &histogram, PRECISION);
    let mut steps = Vec::new();
    loop {
        let mut watch = Watch::new(&control, "");
        run.run_scale(&mut watch, |run, _| drop(run.search.take_followed())).unwrap();
        steps.push(watch.steps());
        if !run.next_scale() {
            return steps;
        }
    }
}

/// Five edges for each vertex on the left.
fn random(rng: &mut Rng, [left, right]: [usize; 2], weight: impl Fn(&mut Rng) -> i64) -> Edges {
    (0..5 * left).map(|edge| (edge % left, left + rng.below(right), weight(rng))).collect()
}

/// Theorem 1.
#[test]
fn integers_up_to_n_take_log_n_scales() {
    let rng = &mut Rng::new(1);
    for (most, scales) in [(1, 1), (2, 2), (3, 3), (4, 3), (5, 4), (1000, 11), (1024, 11)] {
        for unit in [1, 1 << 30] {
            let mut edges = random(rng, [50, 50], |rng| unit * rng.range(1..=most));
            edges.extend([(0, 1, unit), (2, 3, unit * most)]);
            assert_eq!(steps_by_scale(&edges).len(), scales, "up to {most} times {unit}");
        }
    }
}

/// Theorem 2. Half of the left side stays free, and would scan its edges in every scale.
#[test]
fn an_edge_is_scanned_in_a_bounded_number_of_scales() {
    for_seeds(3, |rng| {
        let mut edges = random(rng, [1000, 500], |rng| rng.range(1 << 39..=1 << 40));
        edges.push((1500, 1501, 1));
        let steps = steps_by_scale(&edges);
        assert_eq!(steps.len(), 41);
        let (live, expired) = steps.split_at(PRECISION as usize + 4);
        // The light edge's scales visit a few vertices, and no old edge.
        assert!(live[1] > edges.len() && expired.iter().sum::<usize>() < 1500, "{steps:?}");
    });
}

/// Augmenting paths of 1 to `paths` matched edges, which all turn eligible in the same iteration.
/// One end of each also reaches a dead end of `paths²` edges, which each tree takes over in turn.
fn shared_dead_end(paths: usize) -> Edges {
    // With `N = 128`: matched in scale 0, eligible from the start of scale 1, and from its middle.
    const MATCHED: i64 = 96;
    const BETWEEN: i64 = 97;
    const TO_FREE: i64 = 72;
    let pairs = 1 + paths * paths + paths * (paths + 1) / 2;
    let mut edges: Edges = (0..pairs).map(|pair| (2 * pair, 2 * pair + 1, MATCHED)).collect();
    edges.extend((1..=paths * paths).map(|pair| (1, 2 * pair, BETWEEN)));
    let mut first = 1 + paths * paths;
    for length in 1..=paths {
        let (root, last) = (2 * (pairs + length - 1), first + length - 1);
        edges.extend((first..last).map(|pair| (2 * pair + 1, 2 * pair + 2, BETWEEN)));
        edges.extend(
            [(root, 0), (root, 2 * first), (root + 1, 2 * last + 1)].map(|(u, v)| (u, v, TO_FREE)),
        );
        first = last + 1;
    }
    edges
}

/// Without the depth-first search, the steps would grow as `m√m`.
#[test]
fn an_iteration_takes_linear_time() {
    for paths in [40, 160] {
        let edges = shared_dead_end(paths);
        let steps = steps_by_scale(&edges);
        assert!(steps.iter().all(|&steps| steps < 15 * edges.len()), "{steps:?}, {}", edges.len());
    }
}

#[test]
fn one_heavy_edge_spoils_neither_the_coarse_run_nor_the_early_stop() {
    let steps = |edges: &Edges| {
        let graph = Graph::from_edges(edges.iter().copied()).unwrap();
        let control = Control::new().with_step_budget(usize::MAX);
        let result = crate::scaling(&graph, Objective::Maximize, 0.01, &control);
        assert_approximate(&graph, Objective::Maximize, 0.01, &result);
        control.steps() as f64 / graph.edge_count() as f64
    };
    let mut edges = random(&mut Rng::new(2), [4000, 4000], |rng| rng.range(1..=1_000_000));
    let plain = steps(&edges);
    for factor in [8, 1000] {
        edges.push((8000, 8001, factor * 1_000_000));
        assert!(steps(&edges) < 1.3 * plain, "{} against {plain}", steps(&edges));
    }
}
