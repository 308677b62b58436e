//! What all sparse solvers share: the way from a user's problem to integer tasks, and back.
//!
//! An engine sees no weight type, objective or forbidden edge, and only two cardinalities.

mod plan;
mod task;

use mw_core::engine::{GainRange, Watch, complete_greedily, solve_exactly};
use mw_core::{Control, Error, Method, Solution};
use mw_graph::{
    BipartiteGraph, Cardinality, Certificate, Instance, Matching, Number, Objective, Obstacle,
    Problem, Weight,
};

use crate::graph::pattern::Pattern;
use plan::Plan;
use task::OnGrid;
pub(crate) use task::{Answer, Goal, Task, Unsolved};

/// Solves a [`Task`] exactly.
pub(crate) type Engine<'a> = dyn FnMut(&Task, &mut Watch) -> Result<Answer, Unsolved> + 'a;

/// Solves `problem` with `engine`, which takes floats on a grid of `float_bits` bits at first.
pub(crate) fn solve<W: Weight>(
    graph: &BipartiteGraph<W>,
    problem: Problem,
    control: &Control,
    (method, float_bits): (Method, u32),
    engine: &mut Engine,
) -> Result<Solution<W>, Error> {
    let range = GainRange::of(graph, problem.objective())?;
    // The smaller side becomes the rows.
    let turned = graph.rows() > graph.columns();
    let violator = |of_columns, members| {
        let side = if of_columns { Obstacle::HallColumns } else { Obstacle::HallRows };
        Error::Infeasible(side(members))
    };
    if problem.cardinality() == Cardinality::Perfect && graph.rows() != graph.columns() {
        return Err(violator(!turned, (0..graph.rows().max(graph.columns()) as u32).collect()));
    }
    let pattern = useful_edges(graph, problem, turned);
    let mut watch = Watch::new(control, "matching rows to columns");
    let plan = match problem.cardinality() {
        Cardinality::Any => Plan::Whole(Goal::Any),
        Cardinality::Perfect | Cardinality::Full => Plan::Whole(Goal::CoverRows),
        Cardinality::Max => Plan::split(&pattern, &mut watch)?,
        _ => return Err(Error::Unsupported("the bipartite solvers do not know this cardinality")),
    };

    let matching = |edges: Vec<u32>| {
        Matching::from_edge_ids(graph, edges.into_iter().map(|edge| edge as usize))
    };
    // Turning the sides back is a rotation of the vertex numbers.
    let turn = if turned { graph.rows() } else { 0 };
    let turned_back = |mut duals: Vec<i128>| {
        duals.resize(graph.vertex_count(), 0);
        duals.rotate_right(turn);
        duals
    };
    solve_exactly(graph, problem, range, float_bits, |grid| {
        let gains = OnGrid { weights: graph.weights(), grid };
        match plan.solve(&pattern, (&gains, grid.bits()), engine, &mut watch) {
            Ok(optimum) => {
                let mut certificate =
                    Certificate::new(problem, grid.exponent(), turned_back(optimum.duals))
                        .with_offset(optimum.offset);
                if let Some(mut cover) = optimum.cover {
                    let count = graph.vertex_count() as u32;
                    cover.iter_mut().for_each(|vertex| *vertex = (*vertex + turn as u32) % count);
                    certificate = certificate.with_barrier(cover);
                }
                Ok(Solution::new(graph, matching(optimum.edges)?, certificate, method))
            }
            Err(Unsolved::Infeasible(rows)) => Err(violator(turned, rows)),
            Err(Unsolved::Stopped(stop, _)) if problem.cardinality() != Cardinality::Any => {
                Err(stop.into())
            }
            Err(Unsolved::Stopped(stop, so_far)) => {
                let edges = so_far.entries(&pattern).map(|[.., edge]| edge).collect();
                let hint = turned_back(so_far.duals);
                complete_greedily(graph, problem, stop, &matching(edges)?, (&hint, grid.exponent()))
            }
        }
    })
}

/// The edges that are not forbidden and, if the cardinality is free, have a positive gain.
fn useful_edges<W: Weight>(graph: &BipartiteGraph<W>, problem: Problem, turned: bool) -> Pattern {
    let needs_gain = problem.cardinality() == Cardinality::Any;
    let maximize = problem.objective() == Objective::Maximize;
    let is_useful = move |weight: W| {
        let gains = if maximize { weight > W::default() } else { weight < W::default() };
        let forbidden = matches!(weight.to_number(), Number::Float(value) if value.is_infinite());
        !forbidden && (gains || !needs_gain)
    };
    let first_column = graph.rows() as u32;
    let entries = graph.edges().filter(|edge| is_useful(edge.weight)).map(|edge| {
        let (row, column, id) = (edge.u as u32, edge.v as u32 - first_column, edge.id as u32);
        if turned { [column, row, id] } else { [row, column, id] }
    });
    let (rows, columns) = (graph.rows(), graph.columns());
    Pattern::new(rows.min(columns), rows.max(columns), entries)
}
