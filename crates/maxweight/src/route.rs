//! Which solver gets which input and question. [`refusals`] has those that none takes.
//!
//! | input | question | solver |
//! | --- | --- | --- |
//! | points | any | `mw-points` |
//! | a matrix | a matching, perhaps under a limit | the dense solver |
//! | any other | a limit | [`Limit::solve`], which comes back here without one |
//! | two-sided | capacities, minimums, masses or a total | `mw-transport` |
//! | a graph | an ε | `mw-approx`, taking turns with an exact solver where that may be quicker |
//! | a graph with no odd cycle | a matching | `mw-bipartite` |
//! | any other graph | a matching | `mw-exact` |

use mw_core::engine::{AnySolution, Gather, Limit, complete_any, without_isolated};
use mw_core::{Control, Error, Outcome};
use mw_graph::{AnyEdges, AnyGraph, AnyMatrix, Loads, Matching, Problem};
use mw_transport::Request;
use mw_verify::Question;

use crate::turns::take_turns;
use crate::two_sided::TwoSided;
use crate::{Algorithm, lottery, refusals};

/// Below this ε the exact solvers are mostly quicker than the approximation, whose time grows as `1/ε`.
const LEAST_USEFUL_EPSILON: f64 = 0.002;

/// Any input, with its type of weights as a value, so that the solvers are compiled only once.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "one variant for each kind")]
pub enum AnyInput<'a> {
    Edges(AnyEdges<'a>),
    #[cfg(feature = "points")]
    Points(mw_graph::PointSets<'a>),
}

impl AnyInput<'_> {
    pub(crate) fn are_points(&self) -> bool {
        !matches!(self, AnyInput::Edges(_))
    }

    pub(crate) fn vertex_count(&self) -> usize {
        match self {
            AnyInput::Edges(edges) => edges.vertex_count(),
            #[cfg(feature = "points")]
            AnyInput::Points(sets) => sets.vertex_count(),
        }
    }

    pub(crate) fn sides(&self) -> Option<(usize, usize)> {
        match self {
            AnyInput::Edges(edges) => edges.rows().map(|rows| (rows, edges.vertex_count() - rows)),
            #[cfg(feature = "points")]
            AnyInput::Points(sets) => sets.sides(),
        }
    }
}

/// Answers a question, or refuses it. Every solve comes through here.
pub(crate) fn answer(
    input: AnyInput,
    question: &Question,
    algorithm: Algorithm,
    control: &Control,
) -> Result<Outcome, Error> {
    refusals::check(&input, question, algorithm)?;
    let (problem, loads, (_, given)) = (question.problem(), question.loads(), question.stated());
    let has_integers = matches!(input, AnyInput::Edges(edges) if edges.has_integers());
    let limit = match given {
        Some(limit) => Limit::problem(limit, problem.objective(), has_integers)?.1,
        None => None,
    };
    // With a limit or loads, the answer is exact whatever the ε.
    let epsilon = question.epsilon().filter(|_| given.is_none() && loads.is_empty());
    let solve = |input: AnyInput, loads: &Loads| match input {
        AnyInput::Edges(edges) => {
            Job { problem, loads, epsilon, algorithm, control }.edges(edges, limit)
        }
        #[cfg(feature = "points")]
        AnyInput::Points(sets) if limit.is_none() && loads.are_plain() => {
            let rows = sets.sides().map(|(rows, _)| rows);
            Ok(Outcome::of_solution(mw_points::solve(sets, control)?.into(), rows))
        }
        #[cfg(feature = "points")]
        AnyInput::Points(sets) => mw_points::solve_any(sets, problem, limit, loads, control),
    };
    match question.seed() {
        Some(seed) => lottery::draw(seed, input, loads, &solve),
        None => solve(input, loads),
    }
}

/// One solve, with options that are known to fit each other.
#[derive(Clone, Copy)]
struct Job<'a> {
    problem: Problem,
    loads: &'a Loads,
    epsilon: Option<f64>,
    algorithm: Algorithm,
    control: &'a Control,
}

impl Job<'_> {
    fn edges(&self, input: AnyEdges, limit: Option<Limit>) -> Result<Outcome, Error> {
        let is_plain = self.loads.are_plain();
        let matching = match (input, limit) {
            // It reads the matrix in less time than it takes to build a graph, whatever ε is. A
            // matrix without entries may still have a vast side.
            (AnyEdges::Matrix(matrix @ AnyMatrix { rows: 1.., columns: 1.., .. }), _)
                if is_plain && self.algorithm == Algorithm::Auto =>
            {
                mw_bipartite::solve_matrix(matrix, self.problem, limit, self.control)
            }
            (_, Some(limit)) => {
                let plain = |input: AnyEdges, problem| Job { problem, ..*self }.edges(input, None);
                return limit.solve(input, self.loads, &plain);
            }
            _ if !is_plain => return self.transport(input),
            (AnyEdges::Matrix(matrix), None) => self.complete_graph(matrix),
            (AnyEdges::Graph(graph), None) => self.graph(graph),
        };
        match matching {
            // Capacities call for another kind of obstacle, even if all are 1.
            Err(Error::Infeasible(_)) if !self.loads.is_empty() => self.transport(input),
            matching => Ok(Outcome::of_solution(matching?, input.rows())),
        }
    }

    fn transport(&self, input: AnyEdges) -> Result<Outcome, Error> {
        let Job { loads, problem, control, .. } = *self;
        let solve = |input| mw_transport::solve_any(&Request { input, loads, problem }, control);
        match input {
            AnyEdges::Graph(graph) => solve(mw_transport::TwoSided::of_graph(graph)?),
            AnyEdges::Matrix(matrix) => matrix.with_row_major(&mut |weights| {
                let input = mw_transport::TwoSided::of_matrix(matrix.rows, matrix.columns, weights);
                mw_transport::solve_any(&Request { input, loads, problem }, control)
            }),
        }
    }

    fn complete_graph(&self, matrix: AnyMatrix) -> Result<AnySolution, Error> {
        let AnyMatrix { rows, columns, .. } = matrix;
        let ends = |id: usize| [id / columns, rows + id % columns].map(|vertex| vertex as u32);
        let (ends, vertex_count) = (&(0..rows * columns).map(ends).gather(), rows + columns);
        matrix.with_row_major(&mut |weights| {
            self.graph(AnyGraph { vertex_count, rows: Some(rows), ends, weights })
        })
    }

    fn graph(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        self.epsilon.map_or_else(|| self.exact(graph), |epsilon| self.approximate(graph, epsilon))
    }

    fn exact(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        match graph.rows {
            Some(_) => self.two_sided(graph),
            None => without_isolated(graph, &|graph| self.general(graph)),
        }
    }

    fn general(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        match (TwoSided::detect(graph, self.control), self.algorithm) {
            (Err(stop), _) => {
                complete_any(graph, self.problem, stop, &Matching::default(), (&[], 0))
            }
            (Ok(Some(sides)), _) => sides.solve(|graph| self.two_sided(graph)),
            (Ok(None), Algorithm::Auto) => mw_exact::solve_any(graph, self.problem, self.control),
            (Ok(None), Algorithm::Scaling) => Err(Error::Unsupported(
                "the graph is not bipartite, so the algorithm `scaling` needs an epsilon: give \
                 one, or use `auto` for the exact answer",
            )),
        }
    }

    fn two_sided(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        match self.algorithm {
            Algorithm::Auto => mw_bipartite::solve_any(graph, self.problem, self.control),
            Algorithm::Scaling => mw_bipartite::scaling_any(graph, self.problem, self.control),
        }
    }

    /// Whatever it tries first, this keeps the time bound of the paper's approximation.
    fn approximate(&self, graph: AnyGraph, epsilon: f64) -> Result<AnySolution, Error> {
        let (objective, control) = (self.problem.objective(), self.control);
        let exact_or_scaling = |graph: AnyGraph| {
            let exact = |control| Job { control: &control, ..*self }.exact(graph);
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
    use mw_graph::{Graph, Instance, Objective};
    use mw_testkit::{Rng, assert_approximate};

    use super::*;

    /// The steps for each edge that `auto` takes, and whether its answer is optimal.
    fn auto(graph: &Graph<i64>, epsilon: f64) -> (usize, bool) {
        let control = Control::new().with_step_budget(usize::MAX);
        let (problem, algorithm) = (Problem::maximize(), Algorithm::Auto);
        let (loads, control) = (&Loads::default(), &control);
        let job = Job { problem, loads, epsilon: Some(epsilon), algorithm, control };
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
