//! Steps on inputs that make a plain primal–dual search quadratic.

use mw_exact::{Cardinality, Control, Graph, Problem, solve};
use mw_testkit::{Rng, assert_optimal};

use crate::MOST_PAIRS;
use crate::shapes::{self, Edges};

/// The steps of a solve, which may be `most` for each edge.
fn steps(edges: Edges, problem: Problem, most: usize) -> usize {
    let control = Control::new().with_step_budget(most * edges.len());
    let graph = Graph::from_edges(edges).unwrap();
    let result = solve(&graph, problem, &control);
    assert!(control.check("", 1.0).is_ok(), "over {most} steps an edge for {problem:?}");
    assert_optimal(&graph, problem, &result);
    control.steps()
}

#[test]
fn gadgets_on_a_tight_cycle_take_linear_work_in_any_order() {
    let hooks: [fn(f64) -> f64; 4] =
        [|x| 1.0 - (2.0 * x - 1.0).abs(), |x| x, |x| 1.0 - x, |x| (x * 1234.5).fract()];
    for hook in hooks {
        for problem in [Problem::maximize(), MOST_PAIRS] {
            let [small, large] = [4000, 16_000].map(|n| steps(shapes::tent(n, hook), problem, 100));
            assert!(large <= 6 * small, "{small} steps grow to {large}");
        }
    }
}

/// Sums of vertex values, rounded, leave thousands of blossoms nested with a dual of 0.
#[test]
fn a_nest_of_ties_is_expanded_at_once() {
    let rng = &mut Rng::new(0);
    let edges = shapes::random(60_000, 90_000, rng, |_| 0);
    steps(shapes::rounded_sums(edges, rng), Problem::maximize(), 85);
}

/// The lighter a triangle's hook, the higher the duals of its two other corners. So the roots that
/// can move the cycle the least have the highest duals.
#[test]
fn gadgets_that_hide_their_reach_take_few_passes() {
    let (n, mut edges) = (16_000, shapes::tent(16_000, |x| 1.0 - (2.0 * x - 1.0).abs()));
    for gadget in edges[n..].chunks_mut(4) {
        let lift = 2 * (1_000_000 - gadget[0].2);
        gadget[0].1 += 1;
        for (edge, ends) in gadget[1..].iter_mut().zip([1, 1, 2]) {
            edge.2 += lift * ends;
        }
    }
    steps(edges, Problem::maximize(), 300);
}

#[test]
fn a_long_band_with_an_odd_cycle_takes_few_passes() {
    let cheapest = Problem::minimize().with_cardinality(Cardinality::Perfect);
    let [small, large] =
        [2500, 10_000].map(|n| steps(shapes::odd_band(n, &mut Rng::new(0)), cheapest, 45));
    assert!(large <= 6 * small, "{small} steps grow to {large}");
}
