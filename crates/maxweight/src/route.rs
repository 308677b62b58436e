//! Which solver gets which problem.

use mw_core::engine::{AnySolution, complete_greedily, without_isolated};
use mw_core::{Assignment, Control, Error, solve_view};
use mw_graph::{
    AnyGraph, Cardinality, CostMatrix, Instance, Matching, Problem, StridedMatrix, Weight, Weights,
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
    pub(crate) fn graph(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        if graph.rows.is_none() && self.problem.cardinality() == Cardinality::Full {
            return Err(Error::Unsupported(
                "cardinality `full` needs two-sided input: use `max` or `perfect` on a general graph",
            ));
        }
        match self.approximate(graph) {
            Some(near) => near,
            None if graph.rows.is_some() => self.two_sided(graph),
            None => without_isolated(graph, &|graph| self.general(graph)),
        }
    }

    fn general(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        match (TwoSided::detect(graph, &self.control), self.algorithm) {
            (Err(stop), _) => solve_view!(graph, |graph| {
                complete_greedily(graph, self.problem, stop, &Matching::default(), (&[], 0))
            }),
            (Ok(Some(sides)), _) => sides.solve(|graph| self.two_sided(graph)),
            (Ok(None), Algorithm::Auto) => mw_exact::solve_any(graph, self.problem, &self.control),
            (Ok(None), Algorithm::Scaling) => Err(Error::Unsupported(
                "the graph is not bipartite, so the algorithm `scaling` needs an epsilon: give \
                 one, or use `auto` for the exact answer",
            )),
        }
    }

    fn two_sided(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        match self.algorithm {
            Algorithm::Auto => mw_bipartite::solve_any(graph, self.problem, &self.control),
            Algorithm::Scaling => mw_bipartite::scaling_any(graph, self.problem, &self.control),
        }
    }

    pub(crate) fn dense<W: Weight>(&self, matrix: &CostMatrix<W>) -> Result<Assignment<W>, Error> {
        // It reads the matrix in less time than it takes to build a graph, whatever ε is. A matrix
        // without entries may still have a vast side.
        if self.algorithm == Algorithm::Auto && matrix.edge_count() > 0 && size_of::<W>() <= 8 {
            return mw_bipartite::solve_dense(matrix, self.problem, &self.control);
        }
        let solution =
            self.complete(matrix.rows(), matrix.columns(), W::erase(matrix.weights()))?;
        Ok(Assignment::new(solution.typed(), matrix.rows()))
    }

    /// Solves a row-major matrix as a complete two-sided graph.
    fn complete(
        &self,
        rows: usize,
        columns: usize,
        weights: Weights,
    ) -> Result<AnySolution, Error> {
        let ends = |id: usize| [id / columns, rows + id % columns].map(|vertex| vertex as u32);
        let ends: Vec<_> = (0..rows * columns).map(ends).collect();
        self.graph(AnyGraph {
            vertex_count: rows + columns,
            rows: Some(rows),
            ends: &ends,
            weights,
        })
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
    fn approximate(&self, graph: AnyGraph) -> Option<Result<AnySolution, Error>> {
        let (objective, epsilon) = (self.problem.objective(), self.epsilon?);
        match self.algorithm {
            Algorithm::Auto if epsilon < LEAST_USEFUL_EPSILON => None,
            Algorithm::Auto => Some(mw_approx::solve_any(graph, objective, epsilon, &self.control)),
            Algorithm::Scaling => {
                Some(mw_approx::scaling_any(graph, objective, epsilon, &self.control))
            }
        }
    }
}
