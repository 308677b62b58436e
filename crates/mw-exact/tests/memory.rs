//! Each allocation that grows with the graph may be refused.

use mw_exact::{Control, Graph, max_cardinality, solve};
use mw_testkit::{
    GENERAL_PROBLEMS, Scarce, assert_optimal, for_seeds, scarce_edges, with_each_refusal,
};

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

#[test]
fn a_refusal_of_memory_is_an_error() {
    for_seeds(24, |rng| {
        let (edges, control) = (scarce_edges(rng, 400), &Control::new());
        let graph = &Graph::new(rng.pick(&[400, 400, 401, 80_000]), edges).unwrap();
        let problem = rng.pick(&GENERAL_PROBLEMS);
        with_each_refusal(
            || solve(graph, problem, control),
            |result| assert_optimal(graph, problem, &result),
        );
        let largest = max_cardinality(graph, control);
        with_each_refusal(|| max_cardinality(graph, control), |result| assert_eq!(result, largest));
        let mapped = || Ok(graph.map_weights(|weight| weight)?);
        with_each_refusal(mapped, |copy| assert_eq!(copy.as_ref(), Ok(graph)));
    });
}
