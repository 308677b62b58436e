//! Times maxweight through its front door, and checks every result.

use anyhow::{Result, ensure};
use maxweight::Cardinality::{Full, Max, Perfect};
use maxweight::{
    Algorithm, Assigner, BipartiteGraph, Graph, Instance, Number, Problem, Solution, Solver, Weight,
};
use mw_bench::Matrices;

use crate::clock::best_of;
use crate::peers::{Outcome, Peer};

pub(crate) const EPSILON: f64 = 0.01;

/// The relative difference that the peers' rounding of floats may cause.
const FLOAT_TOLERANCE: f64 = 1e-9;

/// A problem, and how it is to be solved.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    problem: Problem,
    epsilon: Option<f64>,
    algorithm: Algorithm,
}

impl Job {
    pub(crate) const EXACT: Job = Job::exact(Problem::maximize());
    pub(crate) const PERFECT: Job = Job::exact(Problem::minimize().with_cardinality(Perfect));
    pub(crate) const FULL: Job = Job::exact(Problem::minimize().with_cardinality(Full));
    pub(crate) const APPROXIMATE: Job = Job::within(EPSILON);
    pub(crate) const SCALING: Job = Job::APPROXIMATE.by_scaling();

    const fn exact(problem: Problem) -> Job {
        Job { problem, epsilon: None, algorithm: Algorithm::Auto }
    }

    pub(crate) const fn within(epsilon: f64) -> Job {
        Job { epsilon: Some(epsilon), ..Job::EXACT }
    }

    pub(crate) const fn by_scaling(self) -> Job {
        Job { algorithm: Algorithm::Scaling, ..self }
    }

    pub(crate) fn solver(self) -> Solver {
        let solver = Solver::new().with_problem(self.problem).with_algorithm(self.algorithm);
        self.epsilon.into_iter().fold(solver, Solver::with_epsilon)
    }

    /// Checks that `solution` is proven to be as good as this job asks.
    fn check<G: Instance>(
        self,
        instance: &G,
        solution: &Solution<G::Weight>,
        seconds: f64,
    ) -> Result<Run> {
        let verdict = maxweight::verify(instance, solution.matching(), solution.certificate())?;
        ensure!(verdict.problem() == self.problem, "the proof is for {:?}", verdict.problem());
        let proven = verdict.ratio();
        let is_near = self.epsilon.is_some_and(|epsilon| proven >= 1.0 - epsilon);
        ensure!(verdict.is_optimal() || is_near, "only {proven} of the optimum is proven");
        Ok(Run { seconds, weight: verdict.weight().into(), bound: verdict.bound().into(), proven })
    }
}

/// A result of ours that the checker has accepted. Its figures are the checker's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(crate) seconds: f64,
    pub(crate) weight: Number,
    bound: Number,
    pub(crate) proven: f64,
}

impl Run {
    /// A run whose total the checker has found optimal.
    pub(crate) fn optimal(seconds: f64, weight: Number) -> Self {
        Run { seconds, weight, bound: weight, proven: 1.0 }
    }

    /// Checks that an exact peer's optimum lies between our weight and our bound, and returns it.
    pub(crate) fn agree_with(&self, peer: Peer, outcome: Option<Outcome>) -> Result<Option<f64>> {
        let Some(optimum) = outcome.and_then(|outcome| outcome.value) else { return Ok(None) };
        let (name, Run { weight, bound, .. }) = (peer.name, *self);
        let between = |low, high| at_most(low, optimum) && at_most(optimum, high);
        ensure!(
            between(weight, bound) || between(bound, weight),
            "{name} finds {optimum}, against our weight {weight} and bound {bound}"
        );
        Ok(Some(optimum.to_f64()))
    }

    /// Whether our total and a peer's are floats, and the peer's is clearly the greater.
    pub(crate) fn costs_less_than_floats(&self, peer: Outcome) -> bool {
        let is_float = matches!(self.weight, Number::Float(_));
        is_float && peer.value.is_some_and(|total| !at_most(total, self.weight))
    }

    /// Checks that a peer's weight is at least half of ours and within our bound, and returns it.
    pub(crate) fn admit_half_approximation(
        &self,
        peer: Peer,
        outcome: Option<Outcome>,
    ) -> Result<Option<f64>> {
        let Some(found) = outcome.and_then(|outcome| outcome.value) else { return Ok(None) };
        let (name, Run { weight, bound, .. }) = (peer.name, *self);
        ensure!(
            2.0 * found.to_f64() >= weight.to_f64() && at_most(found, bound),
            "{name} finds {found}, against our weight {weight} and bound {bound}"
        );
        Ok(Some(found.to_f64()))
    }
}

/// Exact if either is an integer, since some peers add up integer weights as floats.
fn at_most(low: Number, high: Number) -> bool {
    match (low, high) {
        (Number::Integer(low), Number::Integer(high)) => low <= high,
        (Number::Float(low), Number::Float(high)) => low <= high + high.abs() * FLOAT_TOLERANCE,
        _ => low.to_f64() <= high.to_f64(),
    }
}

pub(crate) fn graph(graph: &Graph<i64>, job: Job) -> Result<Run> {
    let (seconds, solution) = best_of(|| Ok(job.solver().solve(graph)?))?;
    job.check(graph, &solution, seconds)
}

pub(crate) fn cardinality(graph: &Graph<i64>) -> Result<Run> {
    let (seconds, solution) = best_of(|| Ok(maxweight::max_cardinality_matching(graph)?))?;
    let most_edges = Job::exact(Problem::maximize().with_cardinality(Max));
    most_edges.check(&graph.map_weights(|_| 1)?, &solution, seconds)
}

pub(crate) fn bipartite(graph: &BipartiteGraph<i64>, job: Job) -> Result<Run> {
    let (seconds, assignment) = best_of(|| Ok(job.solver().solve(graph)?))?;
    job.check(graph, &assignment, seconds)
}

/// Each matrix by a call of its own.
pub(crate) fn matrices<W: Weight>(stack: &Matrices<W>) -> Result<Run> {
    let solve = || stack.iter().map(|costs| Ok(maxweight::linear_sum_assignment(&costs)?));
    let (seconds, assignments) = best_of(|| solve().collect::<Result<Vec<_>>>())?;
    total(stack, &assignments, seconds)
}

/// All matrices by one [`Assigner`]. Like the peers, it keeps every result until the clock stops.
pub(crate) fn batch(stack: &Matrices<f64>) -> Result<Run> {
    let (seconds, assignments) = best_of(|| {
        let mut assigner = Assigner::new();
        let solve = |costs| Ok(assigner.solve(&costs, Job::FULL.problem)?.clone());
        stack.iter().map(solve).collect::<Result<Vec<_>>>()
    })?;
    total(stack, &assignments, seconds)
}

fn total<W: Weight>(
    stack: &Matrices<W>,
    assignments: &[maxweight::Assignment<W>],
    seconds: f64,
) -> Result<Run> {
    let mut weight = Number::Integer(0);
    for (costs, assignment) in stack.iter().zip(assignments) {
        weight = match (weight, Job::FULL.check(&costs, assignment, seconds)?.weight) {
            (Number::Integer(sum), Number::Integer(more)) => Number::Integer(sum + more),
            (sum, more) => Number::Float(sum.to_f64() + more.to_f64()),
        };
    }
    Ok(Run::optimal(seconds, weight))
}

#[cfg(test)]
mod tests {
    use maxweight::{Certificate, Matching, Method};

    use super::*;

    fn found(value: impl Into<Number>) -> Option<Outcome> {
        Some(Outcome { seconds: 1.0, value: Some(value.into()), reused: false })
    }

    #[test]
    fn a_peer_that_is_off_by_one_disagrees() {
        let best = 1_i128 << 60;
        let run = Run { seconds: 1.0, weight: (best - 5).into(), bound: best.into(), proven: 1.0 };
        let agrees = |value| run.agree_with(Peer::LEMON, found(value)).is_ok();
        assert_eq!([best - 6, best - 5, best, best + 1].map(agrees), [false, true, true, false]);
        let admits = |value| run.admit_half_approximation(Peer::SUITOR, found(value)).is_ok();
        assert_eq!([best / 3, best / 3 * 2, best + 1].map(admits), [false, true, false]);
    }

    #[test]
    fn only_a_greater_total_of_floats_is_put_down_to_rounding() {
        let run = |total: Number| Run { seconds: 1.0, weight: total, bound: total, proven: 1.0 };
        let is_rounding = |ours, peer: f64| run(ours).costs_less_than_floats(found(peer).unwrap());
        assert_eq!([0.9, 1.0, 1.1].map(|peer| is_rounding(1.0.into(), peer)), [false, false, true]);
        assert!(!is_rounding(Number::Integer(1), 2.0));
    }

    #[test]
    fn a_weak_or_false_proof_fails_the_job() {
        let path = Graph::from_edges([(0, 1, 8_i64), (1, 2, 9)]).unwrap();
        let passes = |job: Job, dual| {
            let matching = Matching::from_edge_ids(&path, [1]).unwrap();
            let proof = Certificate::new(Problem::maximize(), 0, vec![0, dual, 0]);
            job.check(&path, &Solution::new(&path, matching, proof, Method::Greedy), 1.0).is_ok()
        };
        assert_eq!([8, 9, 10].map(|dual| passes(Job::EXACT, dual)), [false, true, false]);
        assert_eq!([0.2, 0.05].map(|epsilon| passes(Job::within(epsilon), 10)), [true, false]);
    }
}
