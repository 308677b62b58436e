//! How the work grows, and which method does it.

use mw_core::Method;
use mw_graph::{AnyGraph, Loads};
use mw_testkit::Rng;
use mw_transport::{BipartiteGraph, Capacities, Control, Problem, Request, TwoSided, solve_any};

use crate::loads::of_graph;

fn steps(graph: &BipartiteGraph<i64>, loads: &Loads) -> usize {
    let (input, control) = (
        TwoSided::of_graph(AnyGraph::from(graph)).unwrap(),
        Control::new().with_step_budget(usize::MAX),
    );
    assert!(
        solve_any(&Request { input, loads, problem: Problem::minimize() }, &control)
            .unwrap()
            .is_optimal()
    );
    control.steps()
}

fn with_seats(seats: u64) -> Loads {
    Loads { capacities: Some(Capacities::new().with_columns(seats)), ..Loads::default() }
}

/// Each row may take one of the next ten slots, at urgency times wait.
fn chain(slots: usize, rows_each: usize) -> BipartiteGraph<i64> {
    let rng = &mut Rng::new(3);
    let wishes = (0..rows_each * slots).flat_map(|row| {
        let (first, urgency) = ((rng.below(slots) + rng.below(slots)) / 2, rng.range(1..=5));
        (0..10).map(move |wait| (row, first + wait, urgency * (wait as i64 + 1)))
    });
    BipartiteGraph::from_edges(wishes.collect::<Vec<_>>()).unwrap()
}

#[test]
fn a_chain_four_times_as_long_takes_at_most_eight_times_the_steps() {
    let [small, large] = [200, 800].map(|slots| steps(&chain(slots, 10), &with_seats(12)));
    assert!(large < 8 * small, "{small} then {large}");
}

#[test]
fn a_row_that_feeds_every_column_is_no_cliff() {
    let [small, large] = [1000, 4000].map(|columns| {
        let rng = &mut Rng::new(4);
        let own = (1..=columns).map(|row| (row, row - 1, 1));
        let large = (0..columns).map(|column| (0, column, rng.range(1..=1_000_000)));
        let graph = BipartiteGraph::from_edges(own.chain(large).collect::<Vec<_>>()).unwrap();
        let rows = [vec![columns as u64], vec![1; columns]].concat();
        steps(&graph, &Loads { masses: Some([rows.into(), 2.into()]), ..Loads::default() })
    });
    assert!(large < 8 * small, "{small} then {large}");
}

#[test]
fn cost_scaling_takes_over_on_a_large_random_graph_but_not_on_a_chain() {
    let (rng, columns) = (&mut Rng::new(5), 4200);
    let edges = (0..12 * columns).map(|at| {
        let column = if at % 6 == 0 { at / 12 } else { rng.below(columns) };
        (at / 6, column, rng.range(1..=1_000_000))
    });
    let random = BipartiteGraph::from_edges(edges.collect::<Vec<_>>()).unwrap();
    let method = |graph| of_graph(graph, &with_seats(2), Problem::minimize()).unwrap().method();
    assert_eq!(
        [method(&random), method(&chain(columns, 2))],
        [Method::Auction, Method::NetworkSimplex]
    );
}
