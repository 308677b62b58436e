//! Which solver gets which problem.

use mw_core::engine::{GainRange, complete_greedily};
use mw_core::{Assignment, Control, Error, Solution};
use mw_graph::{
    BipartiteGraph, Cardinality, CostMatrix, Graph, Instance, Matching, Problem, StridedMatrix,
    Weight,
};

use crate::Algorithm;
use crate::two_sided::TwoSided;

/// Below this ε the exact solvers are mostly quicker than the approximation, whose time grows as `1/ε`.
const LEAST_USEFUL_EPSILON: f64 = 0.002;

/// One solve, with options that are known to fit each other.
pub(crate) struct Job {
    pub(crate) problem: Problem,
    pub(crate) epsilon: Option<f64>,
    pub(crate) algorithm: Algorithm,
    pub(crate) control: Control,
}

impl Job {
    pub(crate) fn general<W: Weight>(&self, graph: &Graph<W>) -> Result<Solution<W>, Error> {
        if self.problem.cardinality() == Cardinality::Full {
            return Err(Error::Unsupported(
                "cardinality `full` needs two-sided input: use `max` or `perfect` on a general graph",
            ));
        }
        if let Some(near) = self.approximate(graph) {
            return near;
        }
        let sides = match TwoSided::detect(graph, &self.control) {
            Ok(sides) => sides,
            Err(stop) => {
                return complete_greedily(
                    graph,
                    self.problem,
                    stop,
                    &Matching::default(),
                    (&[], 0),
                );
            }
        };
        match (sides, self.algorithm) {
            (Some(sides), _) => sides.solve(|graph| self.two_sided(graph)),
            (None, Algorithm::Auto) => mw_exact::solve(graph, self.problem, &self.control),
            (None, Algorithm::Scaling) => Err(Error::Unsupported(
                "the graph is not bipartite, so the algorithm `scaling` needs an epsilon: give \
                 one, or use `auto` for the exact answer",
            )),
        }
    }

    pub(crate) fn two_sided<W: Weight>(
        &self,
        graph: &BipartiteGraph<W>,
    ) -> Result<Assignment<W>, Error> {
        if let Some(near) = self.approximate(graph.as_graph()) {
            return Ok(Assignment::new(near?, graph.rows()));
        }
        match self.algorithm {
            Algorithm::Auto => mw_bipartite::solve(graph, self.problem, &self.control),
            Algorithm::Scaling => mw_bipartite::scaling(graph, self.problem, &self.control),
        }
    }

    pub(crate) fn dense<W: Weight>(&self, matrix: &CostMatrix<W>) -> Result<Assignment<W>, Error> {
        match self.algorithm {
            // It reads the matrix in less time than it takes to build a graph, whatever ε is.
            Algorithm::Auto if size_of::<W>() <= 8 => {
                mw_bipartite::solve_dense(matrix, self.problem, &self.control)
            }
            _ => {
                // This names a NaN by its row and column.
                GainRange::of(matrix, self.problem.objective())?;
                let rows = matrix.rows();
                let entries = matrix.edges().map(|edge| (edge.u, edge.v - rows, edge.weight));
                self.two_sided(&BipartiteGraph::new(rows, matrix.columns(), entries)?)
            }
        }
    }

    pub(crate) fn strided<W: Weight>(
        &self,
        matrix: &StridedMatrix<W>,
    ) -> Result<Assignment<W>, Error> {
        match matrix.as_row_major() {
            Some(matrix) => self.dense(&matrix),
            None => self.dense(&CostMatrix::new(
                matrix.rows(),
                matrix.columns(),
                &matrix.to_row_major(),
            )?),
        }
    }

    pub(crate) fn batch<W: Weight>(
        &self,
        matrices: &[CostMatrix<W>],
    ) -> Vec<Result<Assignment<W>, Error>> {
        match self.algorithm {
            Algorithm::Auto => {
                mw_bipartite::solve_dense_batch(matrices, self.problem, &self.control)
            }
            Algorithm::Scaling => matrices.iter().map(|matrix| self.dense(matrix)).collect(),
        }
    }

    /// `None` if the job is one for an exact solver.
    fn approximate<W: Weight>(&self, graph: &Graph<W>) -> Option<Result<Solution<W>, Error>> {
        let (objective, epsilon) = (self.problem.objective(), self.epsilon?);
        match self.algorithm {
            Algorithm::Auto if epsilon < LEAST_USEFUL_EPSILON => None,
            Algorithm::Auto => Some(mw_approx::solve(graph, objective, epsilon, &self.control)),
            Algorithm::Scaling => {
                Some(mw_approx::scaling(graph, objective, epsilon, &self.control))
            }
        }
    }
}
