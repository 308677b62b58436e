//! Steps on inputs that make a plain primal–dual search quadratic.

use mw_exact::{Control, Graph, Problem, solve};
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
