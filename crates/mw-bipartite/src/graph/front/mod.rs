//! What all sparse solvers share: the way from a user's problem to integer tasks, and back.
//!
//! An engine sees no weight type, objective or forbidden edge, and only two cardinalities.

mod plan;
mod task;

use mw_core::engine::{
    AnySolution, GainRange, Gather, Grid, Watch, are_useful, complete_any, resize, solve_exactly,
};
use mw_core::{Control, Error, Method};
use mw_graph::{AnyGraph, Cardinality, Certificate, Matching, Obstacle, Problem};

use crate::graph::pattern::Pattern;
use plan::Plan;
pub(crate) use task::{GainOptimum, GainProblem, Goal, Unsolved};

/// Solves a [`GainProblem`] exactly.
pub(crate) type Engine<'a> =
    dyn FnMut(&GainProblem, &mut Watch) -> Result<GainOptimum, Unsolved> + 'a;

/// What the front must know of an engine.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) method: Method,
    /// The bits of the first grid for floats.
    pub(crate) float_bits: u32,
    /// The most bits of gain with which it can cover so many rows, if it has such a limit.
    pub(crate) covering_bits: Option<fn(usize) -> u32>,
}

/// Solves `problem` with `engine`.
pub(crate) fn solve(
    graph: AnyGraph,
    problem: Problem,
    control: &Control,
    Settings { method, float_bits, covering_bits }: Settings,
    engine: &mut Engine,
) -> Result<AnySolution, Error> {
    let rows = graph.rows.expect("a two-sided graph");
    let columns = graph.vertex_count - rows;
    let range = GainRange::of_graph(&graph, problem.objective())?;
    if let Some(bits) = covering_bits.filter(|_| problem.cardinality() != Cardinality::Any) {
        range.check_graph(&graph, bits(rows.min(columns)))?;
    }
    // The smaller side becomes the rows.
    let turned = rows > columns;
    let violator = |of_columns, members| {
        let side = if of_columns { Obstacle::HallColumns } else { Obstacle::HallRows };
        Error::Infeasible(side(members))
    };
    if problem.cardinality() == Cardinality::Perfect && rows != columns {
        return Err(violator(!turned, (0..rows.max(columns) as u32).gather()));
    }
    let pattern = useful_edges(&graph, problem, turned);
    let mut watch = Watch::new(control, "matching rows to columns");
    let plan = match problem.cardinality() {
        Cardinality::Any => Plan::Whole(Goal::Any),
        Cardinality::Perfect | Cardinality::Full => Plan::Whole(Goal::CoverRows),
        Cardinality::Max => Plan::split(&pattern, &mut watch)?,
        _ => return Err(Error::Unsupported("the bipartite solvers do not know this cardinality")),
    };

    let matching = |edges: Vec<u32>| {
        Matching::from_edge_ids(&graph.view::<f64>(), edges.into_iter().map(|edge| edge as usize))
    };
    // Turning the sides back is a rotation of the vertex numbers.
    let turn = if turned { rows } else { 0 };
    let turned_back = |mut duals: Vec<i128>| {
        resize(&mut duals, graph.vertex_count, 0);
        duals.rotate_right(turn);
        duals
    };
    solve_exactly(&graph, problem, range, float_bits, &mut |grid: &Grid| match plan.solve(
        &pattern,
        (graph.weights, grid),
        engine,
        &mut watch,
    ) {
        Ok(optimum) => {
            let mut certificate =
                Certificate::new(problem, grid.exponent(), turned_back(optimum.duals))
                    .with_offset(optimum.offset);
            if let Some(mut cover) = optimum.cover {
                let count = graph.vertex_count as u32;
                cover.iter_mut().for_each(|vertex| *vertex = (*vertex + turn as u32) % count);
                certificate = certificate.with_barrier(cover);
            }
            Ok(AnySolution::of(&graph, matching(optimum.edges)?, certificate, method))
        }
        Err(Unsolved::Infeasible(rows)) => Err(violator(turned, rows)),
        Err(Unsolved::Stopped(stop, _)) if problem.cardinality() != Cardinality::Any => {
            Err(stop.into())
        }
        Err(Unsolved::Stopped(stop, so_far)) => {
            let edges = so_far.entries(&pattern).map(|[.., edge]| edge).gather();
            let hint = turned_back(so_far.duals);
            complete_any(graph, problem, stop, &matching(edges)?, (&hint, grid.exponent()))
        }
    })
}

/// The edges that are not forbidden and, if the cardinality is free, have a positive gain.
fn useful_edges(graph: &AnyGraph, problem: Problem, turned: bool) -> Pattern {
    let needs_gain = problem.cardinality() == Cardinality::Any;
    let useful = are_useful(graph.weights, needs_gain.then_some(problem.objective()));
    let rows = graph.rows.unwrap_or(0);
    let edges = graph.ends.iter().enumerate();
    let entries = edges.filter(|&(id, &[u, v])| useful[id] && u != v).map(|(id, &[u, v])| {
        let (row, column, id) = (u, v - rows as u32, id as u32);
        if turned { [column, row, id] } else { [row, column, id] }
    });
    let columns = graph.vertex_count - rows;
    Pattern::new(rows.min(columns), rows.max(columns), entries)
}
