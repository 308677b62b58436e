use std::collections::HashSet;

use mw_graph::{Cardinality, Objective};
use mw_testkit::{
    Rng, TWO_SIDED_PROBLEMS, assert_optimal, extreme_integers, for_seeds, positive_integers,
    random_bipartite, small_integers,
};

use super::invariants::Auditor;
use super::phases::Step;
use super::subgraph::Eligibility::{All, Loose};
use super::*;

/// The algorithm as printed.
const PRINTED: Tuning =
    Tuning { phase_one_bits: 32, sweeps: false, early_augmentations: 0, least_reach: 1 << 30 };

/// The tuning that builds the most subgraphs and takes the most scales.
const NARROW: Tuning = Tuning { phase_one_bits: 1, least_reach: 3, ..TUNING };

/// Solves with every step checked, and returns the steps.
fn audit(graph: &BipartiteGraph<i64>, problem: Problem, tuning: Tuning) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut engine = |task: &GainProblem, watch: &mut Watch| {
        let mut solver = prepare(task, task.wide_gains(), tuning, watch)?;
        let mut auditor = Auditor::default();
        solver.run(&mut |solver, step| {
            auditor.check(solver, step);
            steps.push(step);
            Ok(())
        })?;
        auditor.finish(&solver);
        Ok(solver.full.answer(&solver.subgraph))
    };
    let result = front::solve(graph.into(), problem, &Control::new(), SETTINGS, &mut engine);
    assert_optimal(graph, problem, &result.map(AnySolution::typed));
    steps
}

/// A band of edges around the diagonal, whose alternating paths are long.
fn band(rng: &mut Rng, most_rows: usize) -> BipartiteGraph<i64> {
    let rows = 2 + rng.below(most_rows);
    let columns = rows + rng.pick(&[0, 0, 1, 5]);
    let (width, least) = (rng.pick(&[2, 3, 6, rows]), rng.pick(&[1, 1000]));
    let (spread, slope) = (rng.pick(&[1, 3, 20, 5000]), rng.pick(&[0, 0, 1, 7]));
    let mut edges = Vec::new();
    for row in 0..rows {
        for offset in [0, 1, rng.below(width)] {
            let weight = least + slope * (row * offset) as i64 + rng.range(0..=spread);
            edges.push((row, (row + offset) % columns, weight));
        }
    }
    rng.shuffle(&mut edges);
    BipartiteGraph::new(rows, columns, edges).unwrap()
}

#[test]
fn the_invariants_hold_after_every_step() {
    for_seeds(150, |rng| {
        let weights = rng.pick(&[small_integers, positive_integers, extreme_integers]);
        let graphs = [random_bipartite(rng, 7, weights), random_bipartite(rng, 25, weights)];
        for (graph, problem) in graphs.iter().flat_map(|g| TWO_SIDED_PROBLEMS.map(|p| (g, p))) {
            for tuning in [PRINTED, TUNING, NARROW] {
                audit(graph, problem, tuning);
            }
        }
    });
}

#[test]
fn every_case_of_every_phase_is_reached() {
    for cardinality in [Cardinality::Any, Cardinality::Perfect, Cardinality::Full] {
        for tuning in [PRINTED, TUNING, NARROW] {
            let problem = Problem::new(Objective::Maximize, cardinality);
            let mut seen = HashSet::new();
            for_seeds(300, |rng| seen.extend(audit(&band(rng, 60), problem, tuning)));
            for phase in [Loose, All] {
                for step in [Step::Augment(phase, 1), Step::Chain(phase), Step::Antichain(phase)] {
                    assert!(seen.contains(&step), "no {step:?} for {cardinality:?}, {tuning:?}");
                }
                assert_eq!(seen.contains(&Step::Sweep(phase)), tuning.sweeps);
            }
            assert_eq!(seen.contains(&Step::LowerFreeRows), cardinality == Cardinality::Any);
        }
    }
}

#[test]
fn the_bounds_on_rounds_hold_on_larger_graphs() {
    for_seeds(12, |rng| {
        let graph = band(rng, 600);
        for problem in [Problem::maximize(), Problem::minimize()] {
            audit(&graph, problem, PRINTED);
            audit(&graph, problem, TUNING);
        }
    });
}

/// A round has at most four steps: the augmentation, the chain or the antichain, and two sweeps.
#[test]
fn each_step_of_a_round_scans_each_edge_at_most_three_times() {
    for_seeds(40, |rng| {
        let weights = rng.pick(&[small_integers, positive_integers]);
        let graph =
            if rng.chance(0.5) { band(rng, 2000) } else { random_bipartite(rng, 150, weights) };
        let (problem, tuning) =
            (rng.pick(&TWO_SIDED_PROBLEMS), rng.pick(&[PRINTED, TUNING, NARROW]));
        let mut engine = |task: &GainProblem, watch: &mut Watch| {
            let mut solver = prepare(task, task.wide_gains(), tuning, watch)?;
            let (size, mut before) = (solver.full.weights.len() + solver.full.duals.len(), 0);
            solver.run(&mut |solver, step| {
                let work = solver.work() - std::mem::replace(&mut before, solver.work());
                assert!(work <= 3 * size, "{step:?} scans {work} edges of a graph of size {size}");
                Ok(())
            })?;
            Ok(solver.full.answer(&solver.subgraph))
        };
        let result = front::solve((&graph).into(), problem, &Control::new(), SETTINGS, &mut engine);
        assert_optimal(&graph, problem, &result.map(AnySolution::typed));
    });
}
