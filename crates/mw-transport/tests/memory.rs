//! Every allocation that the system may refuse ends in an error.

use mw_graph::{AnyGraph, Loads, Weights};
use mw_testkit::{Rng, Scarce, with_each_refusal};
use mw_transport::{
    BipartiteGraph, Capacities, Cardinality, Control, Error, Problem, Request, TwoSided, solve_any,
};

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

#[test]
fn a_refused_allocation_is_an_error() {
    let (rng, rows, columns) = (&mut Rng::new(1), 1100, 16);
    let entries: Vec<f64> = (0..rows * columns).map(|_| rng.unit()).collect();
    let edges = (0..2 * rows).map(|at| (at / 2, rng.below(columns - 1), rng.range(1..=99)));
    let graph = BipartiteGraph::new(rows, columns, edges.collect::<Vec<_>>()).unwrap();
    let sparse = TwoSided::of_graph(AnyGraph::from(&graph)).unwrap();
    let turned = TwoSided::of_matrix(columns, graph.rows(), Weights::F64(&entries));
    let seats = Loads { capacities: Some(Capacities::new().with_columns(69)), ..Loads::default() };
    let masses =
        Loads { masses: Some([(1.0 / 16.0).into(), (1.0 / 1100.0).into()]), ..Loads::default() };
    let full = Problem::minimize().with_cardinality(Cardinality::Full);
    for (input, loads, problem, steps) in [
        (sparse, &seats, Problem::minimize(), usize::MAX),
        (sparse, &seats, full, usize::MAX),
        (sparse, &seats, Problem::maximize(), 0),
        (turned, &masses, full, usize::MAX),
    ] {
        let solve = || {
            solve_any(&Request { input, loads, problem }, &Control::new().with_step_budget(steps))
        };
        let expected: Result<_, Error> = solve();
        with_each_refusal(solve, |found| assert_eq!(found, expected));
    }
}
