//! Each allocation that grows with the graph may be refused.

use mw_approx::{Control, Graph, Objective, scaling, solve};
use mw_testkit::{Scarce, assert_approximate, for_seeds, scarce_edges, with_each_refusal};

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

#[test]
fn a_refusal_of_memory_is_an_error() {
    for_seeds(16, |rng| {
        let graph = &Graph::new(400, scarce_edges(rng, 400)).unwrap();
        let (objective, epsilon) = (Objective::Maximize, rng.pick(&[0.2, 0.02]));
        let check = |result| assert_approximate(graph, objective, epsilon, &result);
        with_each_refusal(|| solve(graph, objective, epsilon / 20.0, &Control::new()), check);
        with_each_refusal(|| scaling(graph, objective, epsilon, &Control::new()), check);
        // A solver that is stopped completes its answer greedily.
        let stopped = || solve(graph, objective, epsilon, &Control::new().with_step_budget(0));
        let expected = stopped();
        with_each_refusal(stopped, |result| assert_eq!(result, expected));
    });
}
