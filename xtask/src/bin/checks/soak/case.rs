//! From a seed to an instance and a problem.

use maxweight::{BipartiteGraph, Cardinality, Instance, Problem, Weight};
use mw_testkit::{self as kit, GENERAL_PROBLEMS, Rng, TWO_SIDED_PROBLEMS};

use super::questions;
use super::ways::{Tally, Trial};

/// Most faults show on small instances, and those are quick.
const MOST_VERTICES: [usize; 16] =
    [6, 8, 10, 12, 12, 14, 20, 20, 30, 30, 40, 60, 60, 100, 160, 300];

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    General,
    Bipartite,
    Dense,
}

#[derive(Clone, Copy)]
struct Case {
    shape: Shape,
    problem: Problem,
    may_leave_gap: bool,
}

/// Panics if an answer is wrong.
pub(super) fn run(seed: u64) -> Tally {
    let rng = &mut Rng::new(seed);
    let shape = rng.pick(&[Shape::General, Shape::General, Shape::Bipartite, Shape::Dense]);
    let problems =
        if shape == Shape::General { &GENERAL_PROBLEMS[..] } else { &TWO_SIDED_PROBLEMS };
    // The approximations take only the plain problem, so it gets more than its share.
    let problem = if rng.chance(0.25) { Problem::maximize() } else { rng.pick(problems) };
    let forbidding =
        |kind: fn(&mut Rng, usize) -> _| kit::with_forbidden(problem.objective(), kind);
    let case = Case { shape, problem, may_leave_gap: false };
    match rng.below(12) {
        0..=3 => run_with(rng, case, kit::small_integers),
        4..=5 => run_with(rng, case, kit::positive_integers),
        6 => run_with(rng, case, kit::extreme_integers),
        7 => run_with(rng, case, kit::extreme_unsigned),
        8 if rng.chance(0.5) => run_with(rng, case, forbidding(near_zero)),
        8..=9 => run_with(rng, case, forbidding(kit::floats)),
        _ => {
            let may_leave_gap = problem.cardinality() != Cardinality::Any;
            run_with(rng, Case { may_leave_gap, ..case }, forbidding(kit::extreme_floats))
        }
    }
}

fn run_with<W: Weight>(
    rng: &mut Rng,
    Case { shape, problem, may_leave_gap }: Case,
    weights: impl Fn(&mut Rng, usize) -> Vec<W>,
) -> Tally {
    let epsilon = rng.pick(&[0.5, 0.2, 0.1, 0.03, 0.01, 0.001]);
    let mut trial = Trial::new(problem, epsilon, may_leave_gap);
    let vertices = rng.pick(&MOST_VERTICES);
    let objective = problem.objective();
    let asked = match shape {
        Shape::General => {
            let graph = kit::random_graph(rng, vertices, weights);
            trial.general(&graph);
            questions::run(rng, &graph, objective)
        }
        Shape::Bipartite => {
            let graph = kit::random_bipartite(rng, vertices / 2, weights);
            trial.bipartite(&graph);
            questions::run(rng, &graph, objective)
        }
        Shape::Dense => {
            let matrix = kit::random_matrix(rng, vertices / 2, weights);
            let (costs, rows) = (matrix.view(), matrix.view().rows());
            trial.dense(&costs);
            let edges = costs.edges().map(|edge| (edge.u, edge.v - rows, edge.weight));
            trial.bipartite(
                &BipartiteGraph::new(rows, costs.columns(), edges).expect("a valid graph"),
            );
            questions::run(rng, &costs, objective)
        }
    };
    let plain = trial.compare();
    Tally { solves: plain.solves + asked.solves, has_gap: plain.has_gap || asked.has_gap }
}

/// Costs as a tracker has them: from 0 to 1, and many of them very small.
fn near_zero(rng: &mut Rng, count: usize) -> Vec<f64> {
    (0..count)
        .map(|_| if rng.chance(0.5) { rng.unit() } else { 1e-11_f64.powf(rng.unit()) })
        .collect()
}
