//! Which solver gets which problem.

use mw_core::engine::{AnySolution, complete_any, without_isolated};
use mw_core::{Assignment, Control, Error};
use mw_graph::{
    AnyGraph, Cardinality, CostMatrix, Instance, Matching, Number, Problem, StridedMatrix, Weight,
    Weights,
};

use crate::Algorithm;
use crate::turns::take_turns;
use crate::two_sided::TwoSided;

/// Below this ε the exact solvers are mostly quicker than the approximation, whose time grows as `1/ε`.
const LEAST_USEFUL_EPSILON: f64 = 0.002;

/// One solve, with options that are known to fit each other.
pub(crate) struct Job {
    pub(crate) problem: Problem,
    pub(crate) limit: Option<Number>,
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
        match self.epsilon {
            _ if self.limit.is_some() => self.limited_graph(graph),
            Some(epsilon) => self.approximate(graph, epsilon),
            None => self.exact(graph),
        }
    }

    fn exact(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        match graph.rows {
            Some(_) => self.two_sided(graph),
            None => without_isolated(graph, &|graph| self.general(graph)),
        }
    }

    fn general(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        match (TwoSided::detect(graph, &self.control), self.algorithm) {
            (Err(stop), _) => {
                complete_any(graph, self.problem, stop, &Matching::default(), (&[], 0))
            }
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
        self.strided(&(*matrix).into())
    }

    pub(crate) fn strided<W: Weight>(
        &self,
        matrix: &StridedMatrix<W>,
    ) -> Result<Assignment<W>, Error> {
        if let Some(limit) = self.limit {
            return self.limited_matrix(matrix, limit);
        }
        // It reads the matrix in less time than it takes to build a graph, whatever ε is. A matrix
        // without entries may still have a vast side.
        if self.algorithm == Algorithm::Auto && matrix.edge_count() > 0 {
            return mw_bipartite::solve_strided(matrix, self.problem, &self.control);
        }
        let solution =
            self.complete(matrix.rows(), matrix.columns(), W::erase(matrix.weights()))?;
        Ok(Assignment::new(solution.typed(), matrix.rows()))
    }

    /// Solves a row-major matrix as a complete two-sided graph.
    pub(crate) fn complete(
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

    pub(crate) fn batch<W: Weight>(
        &self,
        matrices: &[CostMatrix<W>],
    ) -> Vec<Result<Assignment<W>, Error>> {
        match self.algorithm {
            Algorithm::Auto if self.limit.is_none() => {
                mw_bipartite::solve_dense_batch(matrices, self.problem, &self.control)
            }
            _ => matrices.iter().map(|matrix| self.dense(matrix)).collect(),
        }
    }

    /// Whatever it tries first, this keeps the time bound of the paper's approximation.
    fn approximate(&self, graph: AnyGraph, epsilon: f64) -> Result<AnySolution, Error> {
        let (objective, control) = (self.problem.objective(), &self.control);
        let exact_or_scaling = |graph: AnyGraph| {
            let exact = |control| Job { control, ..*self }.exact(graph);
            let scaling = |control| mw_approx::scaling_any(graph, objective, epsilon, &control);
            take_turns([&exact, &scaling], graph.ends.len(), control)
        };
        match self.algorithm {
            Algorithm::Scaling => mw_approx::scaling_any(graph, objective, epsilon, control),
            Algorithm::Auto if epsilon < mw_approx::LEAST_EPSILON => self.exact(graph),
            Algorithm::Auto if epsilon < LEAST_USEFUL_EPSILON => exact_or_scaling(graph),
            Algorithm::Auto => {
                mw_approx::solve_any(graph, objective, epsilon, control, Some(&exact_or_scaling))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use mw_graph::{Graph, Objective};
    use mw_testkit::{Rng, assert_approximate};

    use super::*;

    /// The steps for each edge that `auto` takes, and whether its answer is optimal.
    fn auto(graph: &Graph<i64>, epsilon: f64) -> (usize, bool) {
        let control = Control::new().with_step_budget(usize::MAX);
        let (problem, algorithm) = (Problem::maximize(), Algorithm::Auto);
        let job = Job { problem, limit: None, epsilon: Some(epsilon), algorithm, control };
        let result = job.graph(graph.into()).map(AnySolution::typed);
        assert_approximate(graph, Objective::Maximize, epsilon, &result);
        (job.control.steps() / graph.edge_count(), result.unwrap().is_optimal())
    }

    /// Heavy triangles, with `links` random edges at each vertex.
    fn triangles(count: usize, links: usize) -> Graph<i64> {
        let (rng, mut edges) = (&mut Rng::new(1), Vec::new());
        for u in 0..3 * count {
            edges.push((u, u - u % 3 + (u + 1) % 3, rng.range(900_000..=1_000_000)));
            edges.extend((0..links).map(|_| (u, rng.below(3 * count), rng.range(1..=500_000))));
        }
        Graph::from_edges(edges).unwrap()
    }

    #[test]
    fn the_exact_solver_gets_tiny_epsilons_and_linked_clusters() {
        assert!(auto(&triangles(1000, 2), 0.01).1);
        assert!(!auto(&triangles(1000, 0), 0.01).1);
        assert!(auto(&triangles(1000, 0), 0.001).1);
    }

    /// An even cycle of equal edges, which many heavy triangles reach one after the other.
    #[test]
    fn a_tiny_epsilon_takes_linear_time_on_a_tent() {
        for count in [1000, 4000] {
            let cycle = 4 * count;
            let mut edges: Vec<_> = (0..cycle).map(|u| (u, (u + 1) % cycle, 1_000_000)).collect();
            for (index, first) in (0..count).zip((cycle..).step_by(3)) {
                let height = (2 * index).min(2 * (count - index) - 1) * 300_000 / count;
                edges.extend((0..3).map(|k| (first + k, first + (k + 1) % 3, 2_000_000)));
                edges.push((0, first, 600_000 + height as i64));
            }
            let (steps, _) = auto(&Graph::from_edges(edges).unwrap(), 0.001);
            assert!(steps < 200, "{steps} steps an edge");
        }
    }
}
