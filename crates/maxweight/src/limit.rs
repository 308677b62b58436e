//! The cost limit, without capacities.
//!
//! The dense solver knows limits. The sparse one gets the weights less the limit, and its proof
//! gets the limit back as an offset. What neither can hold goes to the solver for capacities.

use mw_bipartite::solve_strided_with_limit;
use mw_core::engine::{AnySolution, magnitude, times_power_of_two};
use mw_core::{Assignment, Error, Solution};
use mw_graph::{
    AnyGraph, Capacities, Cardinality, Certificate, Instance, Number, Objective, Problem,
    StridedMatrix, Total, Weight, Weights, each_weight_type,
};
use mw_transport::TwoSided;

use crate::route::Job;

/// The most bits of a dual that the checker takes, less room for their sums.
const DUAL_BITS: i32 = 120;

impl Job {
    pub(crate) fn limited_graph(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        let input = TwoSided::of_graph(graph).or(Err(Error::Unsupported(
            "a limit needs two-sided input: on a general graph, subtract it from every weight",
        )))?;
        let ones = Capacities::new();
        let request = self.request(input, &ones)?;
        let plain = self.without_limit(request.problem);
        let Some(limit) = request.limit else { return plain.graph(graph) };
        match plain.shifted(graph, limit) {
            Some(solution) => Ok(solution),
            None => Ok(mw_transport::solve_any(&request, &self.control)?.into_solution()?),
        }
    }

    pub(crate) fn limited_matrix<W: Weight>(
        &self,
        matrix: &StridedMatrix<W>,
        limit: Number,
    ) -> Result<Assignment<W>, Error> {
        let (objective, rows) = (self.problem.objective(), matrix.rows());
        match mw_transport::checked_limit(limit, objective, W::IS_INTEGER)? {
            None => {
                self.without_limit(self.problem.with_cardinality(Cardinality::Max)).strided(matrix)
            }
            // A matrix without entries may still have a vast side.
            Some(_) if matrix.edge_count() == 0 => {
                let solution = self.complete(rows, matrix.columns(), W::erase(&[]))?;
                Ok(Assignment::new(solution.typed(), rows))
            }
            Some(Number::Integer(limit)) => {
                solve_strided_with_limit(matrix, objective, limit, &self.control)
            }
            Some(Number::Float(limit)) => {
                solve_strided_with_limit(matrix, objective, limit, &self.control)
            }
        }
    }

    fn without_limit(&self, problem: Problem) -> Job {
        Job { problem, limit: None, epsilon: None, control: self.control.clone(), ..*self }
    }

    /// `None` if the weights less the limit are out of range, or too blurred to prove the optimum.
    fn shifted(&self, graph: AnyGraph, limit: Number) -> Option<AnySolution> {
        let objective = self.problem.objective();
        let solve = |weights| self.graph(AnyGraph { weights, ..graph }).ok();
        match limit {
            Number::Integer(limit) => {
                let less = |weight: Number| i128::from_number(weight).saturating_sub(limit);
                let weights: Vec<_> = each_weight_type!(graph.weights, |weights| {
                    weights.iter().map(|weight| less(weight.to_number())).collect()
                });
                with_limit(&graph.view::<i128>(), solve(Weights::I128(&weights))?, limit.into())
            }
            Number::Float(limit) => {
                let less = |weight: Number| difference(weight.to_f64(), limit, objective);
                let weights: Vec<_> = each_weight_type!(graph.weights, |weights| {
                    weights.iter().map(|weight| less(weight.to_number())).collect()
                });
                with_limit(&graph.view::<f64>(), solve(Weights::F64(&weights))?, limit.into())
            }
        }
    }
}

/// `weight − limit`, rounded so that the gain is not understated.
fn difference(weight: f64, limit: f64, objective: Objective) -> f64 {
    let near = weight - limit;
    // Knuth's two-sum. It is NaN if `near` is infinite, which then stays.
    let taken = weight - near;
    let lost = (weight - (near + taken)) + (taken - limit);
    match objective {
        Objective::Maximize if lost > 0.0 => near.next_up(),
        Objective::Minimize if lost < 0.0 => near.next_down(),
        _ => near,
    }
}

/// Turns a solution for the weights less `limit` into one for `graph`, in units that hold the limit.
fn with_limit<G: Instance>(graph: &G, found: AnySolution, limit: Number) -> Option<AnySolution> {
    let found = found.typed::<G::Weight>();
    let (method, stopped) = (found.method(), found.stopped());
    let (matching, proof) = found.into_parts();
    let top = magnitude(limit).unwrap_or(proof.exponent());
    let (units, unit) = match limit {
        Number::Integer(limit) => (limit, 0),
        Number::Float(limit) => (times_power_of_two(limit, 53 - top) as i128, top - 53),
    };
    let exponent = proof.exponent().min(unit);
    let rescaled = |value: i128, from: i32| {
        let bits = magnitude(value.into()).unwrap_or(0) + from - exponent;
        (bits <= DUAL_BITS).then(|| value << (from - exponent))
    };
    let sign = if proof.problem().objective() == Objective::Maximize { 1 } else { -1 };
    let duals = proof.vertex_duals().iter().map(|&dual| rescaled(dual, proof.exponent()));
    let duals: Vec<i128> = duals.collect::<Option<_>>()?;
    let offset = rescaled(sign * units, unit)?;
    // The totals must fit too.
    let at_limit = offset.checked_abs()?.checked_mul(matching.len() as i128)?;
    duals.iter().try_fold(at_limit, |sum, &dual| sum.checked_add(dual))?;

    let certificate = Certificate::new(proof.problem(), exponent, duals).with_offset(offset);
    let solution = Solution::new(graph, matching, certificate.with_limit(limit), method);
    let counts = solution.is_optimal() || stopped.is_some();
    counts.then(|| stopped.into_iter().fold(solution, Solution::with_stop).into())
}
