//! Limits on floats whose sizes lie far apart.

use std::fmt::Debug;

use maxweight::{
    BipartiteGraph, Capacities, Cardinality, Graph, Input, Instance, Objective, Outcome, Problem,
    Question, Weight, confirm,
};
use mw_testkit::{Rng, brute_force_with_limit, exact_gain, for_seeds, random_capacities};

#[track_caller]
fn proven<I: Input + Debug + ?Sized>(input: &I, question: &Question) -> Outcome {
    let best = maxweight::solve(input, question).unwrap();
    assert_eq!(confirm(input, question, &best), Ok(()), "{question:?} on {input:?}");
    assert!(best.is_optimal(), "{question:?} on {input:?}");
    best
}

fn below(limit: impl Weight) -> Question {
    Question::minimize().with_limit(limit)
}

fn pairs(best: Outcome) -> Vec<(usize, usize)> {
    best.pairs().collect()
}

#[test]
fn a_cost_near_zero_is_proven_beside_the_limit() {
    for tiny in [1e-5, 1e-17, 1e-40, 1e-300, 5e-324] {
        assert_eq!(pairs(proven(&[[0.6, 0.9], [tiny, 0.4]], &below(0.7))), [(1, 0)]);
    }
    assert_eq!(pairs(proven(&[[100000.4, 100000.7], [0.1, 0.6]], &below(100000.5))), [(1, 0)]);
}

#[test]
fn a_limit_may_be_the_constant_for_forbidden() {
    for vast in [1e9, 1e18, 1e30, f64::MAX] {
        assert_eq!(pairs(proven(&[[0.8, vast], [vast, vast]], &below(vast))), [(0, 0)]);
    }
    let seated = below(f32::MAX).with_row_capacities(2).with_column_capacities([2, 3]);
    assert_eq!(pairs(proven(&[[f32::MAX, 0.6]], &seated)), [(0, 1)]);
}

#[test]
fn a_huge_bonus_hides_no_good_pair() {
    let costs = [[-1e15, 0.5], [0.2, 0.1], [1.0, 0.4]];
    let best = proven(&costs, &below(0.5).with_column_capacities(2));
    assert_eq!(pairs(best), [(0, 0), (1, 1), (2, 1)]);
    let costs = [[-1e18, -1e18], [0.6, 0.8], [0.9, 0.7], [0.0, 0.6]];
    assert_eq!(pairs(proven(&costs, &below(0.5))), [(0, 1), (3, 0)]);
}

/// Costs as trackers have them, and a limit: some near 0, some forbidden, some with a bonus.
fn tracking_costs(rng: &mut Rng, count: usize) -> (Vec<f64>, f64) {
    let (kind, vast) = (rng.below(5), rng.pick(&[1e5, 1e9, 1e15, 1e18, 1e30, f32::MAX.into()]));
    let cost = |_| match kind {
        0 => 10_f64.powf(-20.0 * rng.unit()),
        1 if rng.chance(0.2) => rng.pick(&[0.0, 1e-9, 1e-16]),
        2 | 3 if rng.chance(0.5) => vast,
        4 if rng.chance(0.2) => -vast,
        _ if rng.chance(0.5) => rng.below(10) as f64 / 10.0,
        _ => rng.unit(),
    };
    let costs = (0..count).map(cost).collect();
    (costs, if kind == 3 { vast } else { rng.pick(&[0.5, 0.7, 0.3, 1.0, vast]) })
}

/// Brute force finds nothing that is better by more than the tenth digit of an ordinary cost.
fn assert_best<G: Instance<Weight = f64> + Debug>(instance: &G, limit: f64, best: &Outcome) {
    let problem = Problem::new(Objective::Minimize, Cardinality::Any);
    let brute = brute_force_with_limit(instance, problem, Some(limit.into())).unwrap();
    let gain = |weight: f64| exact_gain(weight.into(), Objective::Minimize).unwrap();
    let total = |edges: Vec<usize>| {
        let gains = edges.into_iter().map(|edge| gain(instance.weights()[edge]) - gain(limit));
        gains.fold(gain(0.0), |sum, gain| sum + gain)
    };
    let loss = total(brute.pairs().map(|pair| pair.edge).collect())
        - total(best.edges().map(|pair| pair.edge).collect());
    assert!(loss <= gain(-1e-9), "{best:?} is not {brute:?} under {limit} on {instance:?}");
}

#[test]
fn tracking_costs_are_proven_on_every_input() {
    for_seeds(1500, |rng| {
        let (rows, columns) = (1 + rng.below(4), 1 + rng.below(4));
        let (costs, limit) = tracking_costs(rng, rows * columns);
        let (question, matrix) =
            (below(limit), maxweight::CostMatrix::new(rows, columns, &costs).unwrap());
        assert_best(&matrix, limit, &proven(&matrix, &question));

        let edges = matrix.edges().map(|edge| (edge.u, edge.v - rows, edge.weight));
        let sparse = BipartiteGraph::new(rows, columns, edges).unwrap();
        assert_best(&sparse, limit, &proven(&sparse, &question));
        let ends = costs.iter().map(|&cost| (rng.below(6), rng.below(6), cost));
        let general = Graph::new(6, ends).unwrap();
        assert_best(&general, limit, &proven(&general, &question));

        // One more column with two seats and no edge sends the same problem to the other solver.
        let edges = matrix.edges().map(|edge| (edge.u, edge.v - rows, edge.weight));
        let wider = BipartiteGraph::new(rows, columns + 1, edges).unwrap();
        let seats: Vec<u64> =
            (0..=columns).map(|column| 1 + u64::from(column == columns)).collect();
        let seated = question.clone().with_capacities(Capacities::new().with_columns(seats));
        assert_best(&wider, limit, &proven(&wider, &seated));
        proven(&matrix, &question.with_capacities(random_capacities(rng, rows, columns)));
    });
}
