//! Point sets: against the solver and the checker of their complete graph.

use std::panic::{self, AssertUnwindSafe};

use maxweight::{
    BipartiteGraph, Certificate, Error, Instance, Pair, PointSets, Solution, Solver, Verdict,
    Violation, check, check_points, verify_pairs, verify_points,
};
use mw_exact::Control;
use mw_testkit::{Rng, complete_graph, random_clouds};

use super::point_questions;
use super::ways::Tally;

/// The larger ones are for faults that show only where near neighbours do not suffice.
const MOST_POINTS: [usize; 16] = [2, 5, 8, 12, 16, 24, 32, 40, 50, 64, 80, 100, 130, 200, 300, 600];

/// Panics if an answer is wrong.
pub(super) fn run(seed: u64) -> Tally {
    let rng = &mut Rng::new(seed);
    let most = rng.pick(&MOST_POINTS);
    let clouds = random_clouds(rng, most);
    let sets = clouds.sets();
    panic::catch_unwind(AssertUnwindSafe(|| compare(rng, sets))).unwrap_or_else(|payload| {
        let (count, sides, metric) = (sets.vertex_count(), sets.sides(), sets.metric());
        let (dimension, across) = (sets.first().dimension(), sets.diameter());
        eprintln!(
            "On {count} points with sides {sides:?} in {dimension} dimensions, {across:e} across \
             by `{metric}`."
        );
        panic::resume_unwind(payload)
    })
}

fn compare(rng: &mut Rng, sets: PointSets) -> Tally {
    let (graph, solver) = (complete_graph(sets), Solver::new().with_problem(sets.problem()));
    let Some((rows, columns)) = sets.sides() else {
        point_questions::compare(rng, sets, &graph);
        let listed = check(&graph, &solver, &solver.solve(&graph).expect("an answer"));
        return compare_with(rng, sets, &graph, listed.expect("a proof for the complete graph"));
    };
    let edges = graph.edges().map(|edge| (edge.u, edge.v - rows, edge.weight));
    let graph = BipartiteGraph::new(rows, columns, edges).expect("a valid graph");
    point_questions::compare(rng, sets, &graph);
    let listed = check(&graph, &solver, &solver.solve(&graph).expect("an answer"));
    compare_with(rng, sets, &graph, listed.expect("a proof for the complete graph"))
}

fn compare_with(
    rng: &mut Rng,
    sets: PointSets,
    graph: &impl Instance<Weight = f64>,
    listed: Verdict<f64>,
) -> Tally {
    let agree = |found: Verdict<f64>| {
        let holds = found.bound() <= listed.weight() && listed.bound() <= found.weight();
        assert!(holds, "{found:?} contradicts the complete graph's {listed:?}");
    };
    let control = Control::new().with_step_budget(usize::MAX);
    let solve = rng.pick(&[mw_points::solve_any, mw_points::solve_in_rounds]);
    let solve = |sets: PointSets, control: &Control| -> Result<Solution<f64>, Error> {
        Ok(solve(sets, sets.problem(), None, &Default::default(), control)?
            .into_solution()?
            .typed())
    };
    let best = solve(sets, &control).expect("an answer");
    agree(check_points(sets, &best).expect("a proof"));
    assert!(best.is_optimal(), "the answer denies that it is optimal");

    both_checkers(sets, graph, &best, best.certificate()).expect("a proof");
    let _ = both_checkers(sets, graph, &best, &damaged(rng, &best));

    let budget = Control::new().with_step_budget(rng.below(control.steps()));
    match solve(sets, &budget) {
        Ok(early) => {
            let verdict = both_checkers(sets, graph, &early, early.certificate());
            let verdict = verdict.expect("a bound from a solve that was stopped");
            assert!(verdict.is_optimal() || !early.is_optimal(), "too little is proven");
            agree(verdict);
        }
        Err(error) => assert!(matches!(error, Error::Stopped(_)), "{error}"),
    }
    Tally { solves: 6, has_gap: false }
}

/// Asserts that the walk over trees finds what a pass over the listed pairs does.
fn both_checkers(
    sets: PointSets,
    graph: &impl Instance<Weight = f64>,
    solution: &Solution<f64>,
    certificate: &Certificate,
) -> Result<Verdict<f64>, Violation> {
    let matching = solution.matching();
    let matched = graph.edges().filter(|edge| matching.mate(edge.u) == Some(edge.v));
    let pairs = matched.map(|edge| Pair { u: edge.u, v: edge.v, edge: edge.id });
    let found = verify_points(sets, matching.pairs(), certificate);
    match (&found, verify_pairs(graph, pairs, certificate)) {
        (Err(Violation::UncoveredPair { .. }), Err(Violation::UncoveredEdge { .. })) => {}
        (found, listed) => assert_eq!(found, &listed, "the checkers differ"),
    }
    found
}

/// Moves some of a point's dual to its mate, so that only other pairs can object.
fn damaged(rng: &mut Rng, solution: &Solution<f64>) -> Certificate {
    let mut duals = solution.certificate().vertex_duals().to_vec();
    let point = rng.below(duals.len());
    if let Some(mate) = solution.matching().mate(point) {
        let moved = 1 + (duals[point].abs() >> rng.below(64));
        duals[point] -= moved;
        duals[mate] += moved;
    }
    solution.certificate().clone().with_vertex_duals(duals)
}
