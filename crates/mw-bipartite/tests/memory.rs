//! Each allocation that grows with the graph may be refused.

use mw_bipartite::{BipartiteGraph, Control, hopcroft_karp, scaling, solve};
use mw_testkit::{
    Scarce, TWO_SIDED_PROBLEMS, assert_optimal, for_seeds, scarce_edges, with_each_refusal,
};

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

#[test]
fn a_refusal_of_memory_is_an_error() {
    for_seeds(12, |rng| {
        let (edges, control) = (scarce_edges(rng, 300), &Control::new());
        let (columns, problem) =
            (rng.pick(&[300, 300, 400, 80_000]), rng.pick(&TWO_SIDED_PROBLEMS));
        let build = || BipartiteGraph::new(300, columns, edges.iter().copied());
        let graph = &build().unwrap();
        with_each_refusal(|| Ok(build()?), |built| assert_eq!(built.as_ref(), Ok(graph)));
        with_each_refusal(|| hopcroft_karp(graph, control), |mates| assert!(mates.is_ok()));
        with_each_refusal(
            || solve(graph, problem, control),
            |result| assert_optimal(graph, problem, &result),
        );
        // Each of its rounds allocates, so it gets few scales.
        let light = &BipartiteGraph::new(
            300,
            columns,
            edges.iter().map(|&(u, v, weight)| (u, v, (8.0 * weight) as i64 % 16)),
        )
        .unwrap();
        with_each_refusal(
            || scaling(light, problem, control),
            |result| assert_optimal(light, problem, &result),
        );
    });
}
