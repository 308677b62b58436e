//! Whole runs, without an early stop, that are checked at every step.

mod invariants;
mod steps;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use mw_core::engine::{Int, Watch};
use mw_core::{Control, Method};
use mw_graph::{Graph, Instance, Objective};
use mw_testkit::{Rng, assert_approximate, random_graph};
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult};

use super::run::{Moment, Run};
use super::{FIRST_DIVISOR, LEAST_PRECISION, Plan, make_feasible};
use crate::arcs;
use crate::task::{Approximation, Width};
use invariants::Auditor;

#[derive(Clone, Debug)]
struct Case {
    vertices: usize,
    edges: Vec<(usize, usize, i64)>,
    epsilon: f64,
    /// Whether every Augmentation step is the depth-first search.
    always_depth_first: bool,
}

impl Arbitrary for Case {
    fn arbitrary(source: &mut Gen) -> Self {
        let rng = &mut Rng::new(u64::arbitrary(source) ^ u64::arbitrary(source).rotate_left(32));
        let vertices = rng.pick(&[8, 14, 14, 40]);
        let graph = random_graph(rng, vertices, mw_testkit::positive_integers);
        Case {
            vertices: graph.vertex_count(),
            edges: graph.edges().map(|edge| (edge.u, edge.v, edge.weight)).collect(),
            epsilon: rng.pick(&[0.5, 0.5, 0.25, 0.1, 0.03, 0.01, 0.001]),
            always_depth_first: rng.chance(0.3),
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let case = self.clone();
        Box::new((0..case.edges.len()).map(move |dropped| {
            let mut smaller = case.clone();
            smaller.edges.remove(dropped);
            smaller
        }))
    }
}

/// Moments at which a blossom was inner, so that the runs are known to reach the hard cases.
static INNER_BLOSSOMS: AtomicUsize = AtomicUsize::new(0);

fn audit<I: Int>(task: &Approximation, precision: u32, always_depth_first: bool) {
    let (arcs, histogram) = arcs::sorted::<I>(task).unwrap();
    let mut run = Run::new(&arcs, &histogram, precision);
    if always_depth_first {
        run.patience = 0;
    }
    let mut watch = Watch::new(task.control, "test");
    let mut auditor = Auditor::new(&arcs);
    loop {
        let mut adjustments = 0;
        let observe = |run: &Run<I>, moment| {
            auditor.check(run, moment);
            adjustments += u64::from(moment == Moment::Adjusted);
            let labels = run.search.root_blossoms().map(|(node, _)| run.search.label_of(node));
            INNER_BLOSSOMS.fetch_add(
                labels.filter(|&label| label == crate::search::Label::Inner).count(),
                Relaxed,
            );
        };
        run.run_scale(&mut watch, observe).unwrap();
        assert!(adjustments <= 1 << precision);
        if !run.next_scale() {
            break;
        }
    }

    // The worst-case repair alone makes a proof, as good as Theorem 2 has it.
    let mut found = run.search.primal_dual();
    make_feasible(&mut found, run.scale);
    let epsilon = (7.0 / (1_u64 << precision) as f64).min(0.999).max(task.epsilon);
    let result = task.finish(found, Method::Scaling);
    if task.graph.ends.iter().any(|[u, v]| u != v) {
        let result = result.map(|found| found.typed::<i64>());
        assert_approximate(&task.graph.view(), Objective::Maximize, epsilon, &result);
    }
}

fn check(case: &Case, plan: impl Fn(&Approximation) -> Plan) -> TestResult {
    let graph = Graph::new(case.vertices, case.edges.iter().copied()).unwrap();
    let control = Control::new();
    let task =
        Approximation::new((&graph).into(), Objective::Maximize, case.epsilon, &control).unwrap();
    let Plan { precision, width } = plan(&task);
    match width {
        Width::I32 => audit::<i32>(&task, precision, case.always_depth_first),
        Width::I64 => audit::<i64>(&task, precision, case.always_depth_first),
        Width::I128 => audit::<i128>(&task, precision, case.always_depth_first),
    }
    TestResult::passed()
}

fn quickcheck(seed: u64, tests: u64, property: fn(Case) -> TestResult) {
    let source = Gen::from_size_and_seed(100, seed);
    QuickCheck::new().rng(source).tests(tests).max_tests(tests).quickcheck(property);
    assert!(INNER_BLOSSOMS.load(Relaxed) > 0);
}

#[test]
fn invariants_hold_at_the_papers_precision() {
    quickcheck(1, 1000, |case| check(&case, Plan::guaranteed));
}

#[test]
fn invariants_hold_in_a_coarse_run() {
    quickcheck(2, 1500, |case| {
        check(&case, |task| {
            let precision = task.halvings(FIRST_DIVISOR).max(LEAST_PRECISION);
            Plan { precision, width: task.safe_width() }
        })
    });
}

#[test]
fn invariants_hold_in_wide_integers() {
    quickcheck(3, 100, |case| {
        check(&case, |task| Plan { width: Width::I64, ..Plan::guaranteed(task) })
    });
    quickcheck(4, 50, |case| {
        check(&case, |task| Plan { width: Width::I128, ..Plan::guaranteed(task) })
    });
}
