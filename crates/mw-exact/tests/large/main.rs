//! Graphs large enough to be renumbered, to be stopped halfway, or to make a solver collapse.

mod growth;
mod shapes;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use mw_exact::{
    Cardinality, Control, Error, Graph, Instance, Objective, Problem, Stop, max_cardinality, solve,
};
use mw_testkit::{GENERAL_PROBLEMS, Rng, assert_optimal, assert_proven, for_seeds};
use shapes::{SHAPES, shuffled};

const STEPS_PER_REPORT: usize = 1 << 16;
const MOST_PAIRS: Problem = Problem::new(Objective::Maximize, Cardinality::Max);

/// A control that cancels at its report number `last`. Reports come after a fixed number of steps,
/// so their count measures the work.
fn cancelled_at(last: usize) -> (Control, Arc<AtomicUsize>) {
    let (flag, reports) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicUsize::new(0)));
    let (control, counter) = (Control::new().with_cancel_flag(flag.clone()), reports.clone());
    let count = move |_| flag.store(counter.fetch_add(1, Relaxed) + 1 >= last, Relaxed);
    (control.with_progress(count), reports)
}

#[test]
fn hard_shapes_take_a_bounded_number_of_passes() {
    let rng = &mut Rng::new(1);
    for (name, shape) in SHAPES {
        let edges = shape(20_000, rng);
        let graphs = [Graph::from_edges(edges.clone()).unwrap(), shuffled(&edges, rng)];
        for problem in [Problem::maximize(), MOST_PAIRS, Problem::minimize()] {
            let weights = graphs.each_ref().map(|graph| {
                // Weights that span many scales take a phase of the auction for every two bits.
                let passes = if ["wide", "vertex weights"].contains(name) { 64 } else { 32 };
                let reports = 10 + passes * 2 * edges.len() / STEPS_PER_REPORT;
                let result = solve(graph, problem, &cancelled_at(reports).0);
                let finished = result.as_ref().is_ok_and(|found| found.stopped().is_none());
                assert!(finished, "{name} takes too long for {problem:?}");
                assert_optimal(graph, problem, &result);
                result.unwrap().weight()
            });
            assert_eq!(weights[0], weights[1], "{name}");
        }
    }
}

#[test]
fn a_few_vast_weights_among_ties_start_no_price_war() {
    let rng = &mut Rng::new(1);
    let weight =
        |rng: &mut Rng| if rng.chance(0.06) { (52.0 * rng.unit()).exp2() as i64 } else { 1 };
    let graph = Graph::from_edges(shapes::random(20_000, 100_000, rng, weight)).unwrap();
    let result =
        solve(&graph, Problem::maximize(), &cancelled_at(100 * 200_000 / STEPS_PER_REPORT).0);
    assert_optimal(&graph, Problem::maximize(), &result);
}

#[test]
fn hard_shapes_at_small_sizes() {
    for_seeds(300, |rng| {
        let (_, shape) = rng.pick(SHAPES);
        let vertices = 4 + rng.below(300);
        let graph = shuffled(&shape(vertices, rng), rng);
        for problem in GENERAL_PROBLEMS {
            assert_optimal(&graph, problem, &solve(&graph, problem, &Control::new()));
        }
    });
}

#[test]
fn odd_clusters_in_every_integer_width() {
    let rng = &mut Rng::new(4);
    let edges = shapes::heavy_triangles(6000, rng);
    for shift in [0, 2, 10, 32, 43] {
        let scaled = edges.iter().map(|&(u, v, w)| (u, v, (w << shift) - rng.range(0..=1)));
        let graph = Graph::from_edges(scaled).unwrap();
        for problem in GENERAL_PROBLEMS {
            assert_optimal(&graph, problem, &solve(&graph, problem, &Control::new()));
        }
    }
}

#[test]
fn barriers_survive_renumbering() {
    let rng = &mut Rng::new(2);
    for (_, shape) in SHAPES {
        let edges = shape(70_000, rng).into_iter().filter(|_| rng.chance(0.8)).collect();
        let graph = shuffled(&edges, rng);
        let ones = vec![1_u8; graph.edge_count()];
        let unit = Graph::from_parts(graph.vertex_count(), graph.ends().to_vec(), ones).unwrap();
        assert_optimal(&unit, MOST_PAIRS, &max_cardinality(&graph, &Control::new()));
        let perfect = Problem::minimize().with_cardinality(Cardinality::Perfect);
        assert_optimal(&graph, perfect, &solve(&graph, perfect, &Control::new()));
    }
}

#[test]
fn blossoms_nest_100_000_deep_on_a_small_stack() {
    let test = || {
        let graph = Graph::from_edges(shapes::nest(100_000)).unwrap();
        let result = solve(&graph, Problem::maximize(), &Control::new());
        assert_optimal(&graph, Problem::maximize(), &result);
        assert!(result.unwrap().certificate().odd_sets().len() >= 99_999);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn stops_at_any_report() {
    let rng = &mut Rng::new(3);
    let graph = shuffled(&shapes::random(20_001, 40_000, rng, |rng| rng.range(1..=1000)), rng);
    for problem in [Problem::maximize(), MOST_PAIRS] {
        let (control, total) = cancelled_at(usize::MAX);
        solve(&graph, problem, &control).unwrap();
        assert!(total.load(Relaxed) > 10);
        for last in 1..=total.load(Relaxed) {
            let (control, reports) = cancelled_at(last);
            let result = solve(&graph, problem, &control);
            assert_eq!(reports.load(Relaxed), last, "it went on");
            if problem == MOST_PAIRS {
                assert!(matches!(result, Err(Error::Stopped(Stop::Cancelled))));
            } else {
                assert!(assert_proven(&graph, problem, &result).unwrap().ratio() > 0.5);
                assert_eq!(result.unwrap().stopped(), Some(Stop::Cancelled));
            }
        }
    }
    for last in 1..=3 {
        let result = max_cardinality(&graph, &cancelled_at(last).0);
        assert!(matches!(result, Err(Error::Stopped(Stop::Cancelled))));
    }
}
