//! Deep nests, refusals and early ends.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use mw_core::{Control, Error, Method, Stop};
use mw_graph::{Cardinality, Graph, Objective, Problem};
use mw_testkit::{Rng, assert_approximate, assert_proven};

const MAXIMIZE: Objective = Objective::Maximize;

/// A free vertex, and `depth` heavy pairs that each close an odd cycle through all before them.
/// The edges between pairs are a little lighter, so each blossom has a dual of its own.
fn nest(depth: usize) -> Vec<(usize, usize, i64)> {
    let heavy = 16 * depth as i64;
    let level = |level: usize| {
        let (a, b) = (2 * level + 1, 2 * level + 2);
        [(a, b, heavy), (a, a.saturating_sub(2), heavy - 2), (b, b - 2, heavy - 2)]
    };
    (0..depth).flat_map(level).collect()
}

#[test]
fn blossoms_nest_100_000_deep_on_a_small_stack() {
    const DEPTH: usize = 100_000;
    let work = || {
        let graph = Graph::from_edges(nest(DEPTH)).unwrap();
        for solve in [mw_approx::scaling, mw_approx::solve] {
            let result = solve(&graph, MAXIMIZE, 0.001, &Control::new());
            assert_approximate(&graph, MAXIMIZE, 0.001, &result);
        }
        let result = mw_approx::scaling(&graph, MAXIMIZE, 1e-9, &Control::new());
        assert_approximate(&graph, MAXIMIZE, 1e-9, &result);
        let solution = result.unwrap();
        let mut sets = solution.certificate().odd_sets().to_vec();
        sets.sort_by_key(|set| set.len);
        assert_eq!(sets.len(), DEPTH);
        let inside = |[a, b]: &[mw_graph::OddSet; 2]| {
            b.start <= a.start && a.start + a.len <= b.start + b.len
        };
        assert!(sets.array_windows().all(inside));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_bad_epsilon_is_refused() {
    let graph = Graph::from_edges([(0, 1, 1)]).unwrap();
    for solve in [mw_approx::scaling, mw_approx::solve] {
        for epsilon in [0.0, 1.0, -0.1, 2.0, f64::NAN, f64::INFINITY] {
            let result = solve(&graph, MAXIMIZE, epsilon, &Control::new());
            assert!(matches!(result, Err(Error::InvalidEpsilon(_))), "{epsilon}");
        }
        let result = solve(&graph, MAXIMIZE, 1e-16, &Control::new());
        assert!(matches!(result, Err(Error::Unsupported(_))));
    }
}

#[test]
fn one_heavy_edge_does_not_drown_many_light_ones() {
    // In 32 bits the light edges round up to more than the heavy one's share of epsilon.
    let light = (1..300_000).map(|pair| (2 * pair, 2 * pair + 1, 1_i64));
    let graph = Graph::from_edges(light.chain([(0, 1, 1 << 50)])).unwrap();
    for solve in [mw_approx::scaling, mw_approx::solve] {
        let result = solve(&graph, MAXIMIZE, 0.002, &Control::new());
        assert_approximate(&graph, MAXIMIZE, 0.002, &result);
    }
}

fn linked_triangles(count: usize) -> Graph<i64> {
    let rng = &mut Rng::new(7);
    let mut edges = Vec::new();
    for first in (0..3 * count).step_by(3) {
        edges.extend((0..3).map(|k| (first + k, first + (k + 1) % 3, rng.range(900..=1000))));
        edges.push((first, rng.below(3 * count), rng.range(1..=500)));
    }
    Graph::from_edges(edges).unwrap()
}

#[test]
fn blossoms_take_over_only_where_the_auction_leaves_a_gap() {
    let method = |graph: &Graph<i64>| {
        mw_approx::solve(graph, MAXIMIZE, 0.01, &Control::new()).unwrap().method()
    };
    assert_eq!(method(&linked_triangles(100)), Method::Blossom);
    assert_eq!(
        method(&Graph::from_edges([(0, 1, 5), (1, 2, 7), (2, 3, 5)]).unwrap()),
        Method::Auction
    );
}

#[test]
fn a_price_war_ends_at_the_budget() {
    // Three bidders for two objects raise the prices by a billionth at a time.
    let graph = Graph::from_edges((0..6).map(|edge| (edge % 3, 3 + edge / 3, 1.0))).unwrap();
    let result = mw_approx::solve(&graph, MAXIMIZE, 1e-9, &Control::new());
    assert_approximate(&graph, MAXIMIZE, 1e-9, &result);
    assert_ne!(result.unwrap().method(), Method::Auction);
}

#[test]
fn the_papers_algorithm_takes_over_where_the_rest_fails() {
    let mut fallbacks = 0;
    mw_testkit::for_seeds(200, |rng| {
        let graph = mw_testkit::random_graph(rng, 300, mw_testkit::positive_integers);
        let result = mw_approx::solve(&graph, MAXIMIZE, 1e-6, &Control::new());
        assert_approximate(&graph, MAXIMIZE, 1e-6, &result);
        fallbacks += usize::from(result.unwrap().method() == Method::Scaling);
    });
    assert!(fallbacks > 0);
}

#[test]
fn a_solver_stopped_at_any_report_gives_a_proven_answer() {
    let graph = linked_triangles(12_000);
    for solve in [mw_approx::scaling, mw_approx::solve] {
        for last_report in 0.. {
            let flag = Arc::new(AtomicBool::new(false));
            let (raised, reports) = (Arc::clone(&flag), AtomicUsize::new(0));
            let control = Control::new().with_cancel_flag(flag).with_progress(move |_| {
                raised.store(reports.fetch_add(1, Relaxed) >= last_report, Relaxed);
            });
            let result = solve(&graph, MAXIMIZE, 0.01, &control);
            assert_proven(&graph, Problem::new(MAXIMIZE, Cardinality::Any), &result);
            let solution = result.unwrap();
            assert!(solution.ratio() > 0.5);
            if solution.stopped() != Some(Stop::Cancelled) {
                assert!(last_report > 3 && solution.ratio() >= 0.99);
                break;
            }
        }
    }
}
