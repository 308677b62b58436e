//! Every way of solving one instance, and the comparison of their answers.

use std::fmt::Debug;
use std::panic::{self, AssertUnwindSafe};

use maxweight::{
    Algorithm, Assigner, BipartiteGraph, Cardinality, CostMatrix, Error, Graph, Instance, Number,
    Objective, Problem, Solver, Verdict, Weight,
};
use mw_exact::Control;
use mw_testkit::{Solved, assert_optimal, assert_proven, assert_sound};

/// What one solver has proven, or `None` if it has proven that there is no solution.
type Finding<W> = (&'static str, Option<Verdict<W>>);

pub(super) struct Tally {
    pub(super) solves: usize,
    /// Whether an exact solver has said that it could not prove its answer optimal.
    pub(super) has_gap: bool,
}

pub(super) struct Trial<W: Weight> {
    problem: Problem,
    epsilon: f64,
    /// With a forced cardinality, floats that lie very far apart may need a dual of more digits
    /// than a certificate has. The answer must then say so, and its bound must still hold.
    may_leave_gap: bool,
    findings: Vec<Finding<W>>,
    other_solves: usize,
}

impl<W: Weight> Trial<W> {
    pub(super) fn new(problem: Problem, epsilon: f64, may_leave_gap: bool) -> Self {
        Trial { problem, epsilon, may_leave_gap, findings: Vec::new(), other_solves: 0 }
    }

    fn solver(&self, algorithm: Algorithm) -> Solver {
        Solver::new().with_problem(self.problem).with_algorithm(algorithm)
    }

    pub(super) fn general(&mut self, graph: &Graph<W>) {
        let auto = self.solver(Algorithm::Auto);
        self.record("general, auto", graph, None, || auto.solve(graph));
        if self.problem.cardinality() == Cardinality::Any {
            let epsilon = self.epsilon;
            for (name, algorithm) in
                [("ε, auto", Algorithm::Auto), ("ε, scaling", Algorithm::Scaling)]
            {
                let solver = self.solver(algorithm).with_epsilon(epsilon);
                self.record(name, graph, Some(epsilon), || solver.solve(graph));
            }
        } else {
            let unit = graph.map_weights(|_| 1).expect("valid weights");
            let most_edges = Problem::maximize().with_cardinality(Cardinality::Max);
            assert_optimal(&unit, most_edges, &maxweight::max_cardinality_matching(&unit));
            self.other_solves += 1;
        }
    }

    pub(super) fn bipartite(&mut self, graph: &BipartiteGraph<W>) {
        for (name, algorithm) in
            [("sparse, auto", Algorithm::Auto), ("sparse, scaling", Algorithm::Scaling)]
        {
            let solver = self.solver(algorithm);
            self.record(name, graph, None, || solver.solve(graph));
        }
        let (problem, graph) = (self.problem, graph.as_graph());
        if problem.cardinality() != Cardinality::Full {
            self.general(graph);
            // The front door would see that the graph is bipartite.
            self.record("blossoms", graph, None, || {
                mw_exact::solve(graph, problem, &Control::new())
            });
        }
    }

    pub(super) fn dense(&mut self, costs: &CostMatrix<W>) {
        let (problem, solver) = (self.problem, self.solver(Algorithm::Auto));
        self.record("dense", costs, None, || solver.solve(costs));
        self.record("warm assigner", costs, None, || {
            let mut assigner = Assigner::new();
            // Another problem first, to leave something in the buffers.
            let _ = assigner.solve(costs, problem.with_cardinality(Cardinality::Max));
            assigner.solve(costs, problem).cloned()
        });
    }

    /// Checks one answer by its proof, and the first also by brute force.
    fn record<G: Instance<Weight = W> + Debug, A: Solved<W>>(
        &mut self,
        name: &'static str,
        instance: &G,
        epsilon: Option<f64>,
        solve: impl FnOnce() -> Result<A, Error>,
    ) {
        let check = if self.findings.is_empty() { assert_sound } else { assert_proven };
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
            let verdict = check(instance, self.problem, &solve());
            if let Some(verdict) = verdict.filter(|_| !self.may_leave_gap) {
                let is_near = epsilon.is_some_and(|epsilon| verdict.ratio() >= 1.0 - epsilon);
                assert!(verdict.is_optimal() || is_near, "too little is proven: {verdict:?}");
            }
            verdict
        }));
        match outcome {
            Ok(verdict) => self.findings.push((name, verdict)),
            Err(payload) => {
                let (vertices, edges) = (instance.vertex_count(), instance.edge_count());
                let weights = std::any::type_name::<W>();
                eprintln!(
                    "In `{name}` with ε = {epsilon:?}: {:?}, {vertices} vertices, {edges} edges of {weights}.",
                    self.problem
                );
                panic::resume_unwind(payload)
            }
        }
    }

    /// Asserts that no solver's weight beats another's bound.
    pub(super) fn compare(&self) -> Tally {
        for first in &self.findings {
            for second in &self.findings {
                let agree = match (first.1, second.1) {
                    (Some(a), Some(b)) => self.within(a.weight().into(), b.bound().into()),
                    (a, b) => a.is_none() && b.is_none(),
                };
                assert!(agree, "{first:?} contradicts {second:?}");
            }
        }
        let mut verdicts = self.findings.iter().filter_map(|(_, verdict)| *verdict);
        let has_gap = self.may_leave_gap && verdicts.any(|verdict| !verdict.is_optimal());
        Tally { solves: self.findings.len() + self.other_solves, has_gap }
    }

    /// The checker rounds floats monotonically, so they need no tolerance.
    fn within(&self, weight: Number, bound: Number) -> bool {
        let maximize = self.problem.objective() == Objective::Maximize;
        match if maximize { (weight, bound) } else { (bound, weight) } {
            (Number::Integer(low), Number::Integer(high)) => low <= high,
            (low, high) => low.to_f64() <= high.to_f64(),
        }
    }
}
