//! Capacities and limits: by their proofs, and against the plain solvers on the expanded graph.

use maxweight::{
    BipartiteGraph, Capacities, Cardinality, Error, Instance, Number, Objective, Problem, Question,
    Solver, Total, Weight, check, check_allocation, check_infeasible,
};
use mw_testkit::{Rng, expanded, random_capacities};

use super::ways::Tally;

/// Up to this many edges, the expanded graph is solved too.
const MOST_EXPANDED_EDGES: usize = 150;

/// Panics if an answer is wrong.
pub(super) fn run<W: Weight>(
    rng: &mut Rng,
    graph: &BipartiteGraph<W>,
    problem: Problem,
    may_leave_gap: bool,
) -> Tally {
    let (mut solver, mut solves) = (Solver::new().with_problem(problem), 1);
    let is_limited =
        problem.cardinality() == Cardinality::Any && graph.edge_count() > 0 && rng.chance(0.5);
    let limit = is_limited.then(|| rng.pick(graph.weights()));
    // A limit lets losses count, as a forced cardinality does.
    let may_leave_gap = may_leave_gap || (is_limited && !W::IS_INTEGER && is_extreme(graph));
    let question = |solver: &Solver| match Question::from(solver) {
        question if may_leave_gap => question.with_epsilon(1.0),
        question => question,
    };
    if let Some(limit) = limit {
        solver = solver.with_limit(limit);
        check(graph, question(&solver), &solver.solve(graph).expect("an answer")).expect("a proof");
        solves += 1;
    }
    let capacities = random_capacities(rng, graph.rows(), graph.columns());
    let question = question(&solver).with_capacities(capacities.clone());
    let best = match solver.solve_with_capacities(graph, &capacities) {
        Ok(best) => best,
        Err(Error::Infeasible(obstacle)) => {
            check_infeasible(graph, question, &obstacle).expect("a shortage");
            return Tally { solves, has_gap: false };
        }
        Err(error) => panic!("{problem:?}, {capacities:?}: {error}"),
    };
    let verdict = check_allocation(graph, question, &best).expect("a proof");
    assert!(verdict.is_optimal() || !best.is_optimal(), "too little is proven: {verdict:?}");
    if W::IS_INTEGER && graph.edge_count() <= MOST_EXPANDED_EDGES {
        let limit = limit.map_or(0, |limit| i128::from_number(limit.to_number()));
        let total = i128::from_number(best.weight().into()) - limit * best.len() as i128;
        assert_eq!(total, expanded_total(graph, &capacities, problem, limit, best.len()));
        solves += 1;
    }
    Tally { solves, has_gap: !verdict.is_optimal() }
}

fn is_extreme<W: Weight>(graph: &BipartiteGraph<W>) -> bool {
    let mut sizes = graph.weights().iter().map(|weight| weight.to_number().to_f64().abs());
    sizes.any(|size| size.is_normal() && !(1e-12..1e12).contains(&size) || size.is_subnormal())
}

/// The best total of `weight − limit`, which under a forced cardinality must take `pairs` pairs.
fn expanded_total<W: Weight>(
    graph: &BipartiteGraph<W>,
    capacities: &Capacities,
    problem: Problem,
    limit: i128,
    pairs: usize,
) -> i128 {
    let sign = if problem.objective() == Objective::Maximize { 1 } else { -1 };
    // Worth more than any choice among the weights.
    let bonus = if problem.cardinality() == Cardinality::Any { 0 } else { 1 << 80 };
    let gain = |weight: Number| sign * (i128::from_number(weight) - limit) + bonus;
    let (expanded, constant) = expanded(graph, capacities, gain);
    let best = Solver::new().solve(&expanded).expect("an answer");
    sign * (best.weight() - constant - bonus * pairs as i128)
}
