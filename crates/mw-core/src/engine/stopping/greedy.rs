//! The answer of a solver that was stopped.

use mw_graph::{AnyGraph, Cardinality, Certificate, Edge, Instance, Matching, Objective, Problem};

use crate::engine::{
    AnySolution, GainRange, Gather, Grid, Grow, beats, filled, times_power_of_two,
};
use crate::{Error, Method, Solution, Stop};

/// The precision of the repaired dual: far finer than its gap.
const BITS: u32 = 60;

/// Makes a proven answer from whatever a stopped solver has, in a few passes over the edges.
///
/// `matching` may be empty, and is completed greedily. `hint` holds vertex duals in units of two
/// to the power given with them. They need not be feasible, and missing ones count as 0.
///
/// # Errors
///
/// [`Error::Stopped`] unless the cardinality is `Any`, since no other has partial answers.
pub fn complete_greedily<G: Instance>(
    instance: &G,
    problem: Problem,
    stop: Stop,
    matching: &Matching,
    hint: (&[i128], i32),
) -> Result<Solution<G::Weight>, Error> {
    match instance.erased() {
        Some(graph) => complete_any(graph, problem, stop, matching, hint).map(AnySolution::typed),
        None => complete(instance, problem, stop, matching, hint),
    }
}

/// [`complete_greedily`], compiled once for all graphs.
///
/// # Errors
///
/// Those of [`complete_greedily`].
pub fn complete_any(
    graph: AnyGraph,
    problem: Problem,
    stop: Stop,
    matching: &Matching,
    hint: (&[i128], i32),
) -> Result<AnySolution, Error> {
    if graph.weights.are_integers() {
        complete(&graph.view::<i128>(), problem, stop, matching, hint).map(AnySolution::from)
    } else {
        complete(&graph.view::<f64>(), problem, stop, matching, hint).map(AnySolution::from)
    }
}

fn complete<G: Instance>(
    instance: &G,
    problem: Problem,
    stop: Stop,
    matching: &Matching,
    hint: (&[i128], i32),
) -> Result<Solution<G::Weight>, Error> {
    if problem.cardinality() != Cardinality::Any {
        return Err(Error::Stopped(stop));
    }
    let top = GainRange::of(instance, problem.objective())?.positive().unwrap_or(0);
    let grid = Grid::new(problem.objective(), top, BITS);
    let best = best_gains(instance, problem.objective(), &grid);
    let gain_of = |edge: &Edge<G::Weight>| {
        grid.gain::<i64, _>(edge.weight).filter(|&gain| gain > 0 && edge.u != edge.v)
    };

    let mut greedy = Greedy { free: filled(best.len(), true), edges: Vec::new() };
    let kept = matching.pairs().filter_map(|pair| instance.edge(pair.edge));
    kept.filter(|edge| gain_of(edge).is_some()).for_each(|edge| greedy.take(&edge));

    let (hinted, exponent) = hint;
    let shift = exponent.saturating_sub(grid.exponent());
    let rescaled = |dual: i128| times_power_of_two(dual as f64, shift) as i64;
    let mut duals: Vec<i64> = (best.iter().enumerate())
        .map(|(v, &best)| hinted.get(v).map_or(0, |&dual| rescaled(dual).clamp(0, best)))
        .gather();
    for edge in instance.edges() {
        let Some(gain) = gain_of(&edge) else { continue };
        let lack = gain - duals[edge.u] - duals[edge.v];
        if lack > 0 {
            duals[edge.u] += lack / 2;
            duals[edge.v] += lack - lack / 2;
        }
        // The edges that are nearly the best at both their ends come first.
        if greedy.fits(&edge) && gain + gain / 4 >= best[edge.u].max(best[edge.v]) {
            greedy.take(&edge);
        }
    }
    for edge in instance.edges() {
        if greedy.fits(&edge) && gain_of(&edge).is_some() {
            greedy.take(&edge);
        }
    }
    let completed = Matching::from_edge_ids(instance, greedy.edges)?;

    // Half of each vertex's best gain is always feasible, and beats a poor hint.
    let halves = best.iter().map(|&best| i128::from(best - best / 2));
    let repaired = duals.iter().map(|&dual| i128::from(dual));
    let duals = if halves.clone().sum::<i128>() < repaired.clone().sum() {
        halves.gather()
    } else {
        repaired.gather()
    };
    let certificate = Certificate::new(problem, grid.exponent(), duals);
    Ok(Solution::new(instance, completed, certificate, Method::Greedy).with_stop(stop))
}

/// The greatest gain at each vertex, or 0.
fn best_gains<G: Instance>(instance: &G, objective: Objective, grid: &Grid) -> Vec<i64> {
    let mut best = filled(instance.vertex_count(), G::Weight::default());
    for Edge { u, v, weight, .. } in instance.edges() {
        for vertex in [u, v] {
            if u != v && beats(weight, best[vertex], objective) {
                best[vertex] = weight;
            }
        }
    }
    best.into_iter().map(|weight| grid.gain(weight).unwrap_or(0)).gather()
}

/// A growing matching, with marks that are compact enough to stay in the cache.
struct Greedy {
    free: Vec<bool>,
    edges: Vec<usize>,
}

impl Greedy {
    #[inline]
    fn fits<W>(&self, edge: &Edge<W>) -> bool {
        self.free[edge.u] && self.free[edge.v]
    }

    fn take<W>(&mut self, edge: &Edge<W>) {
        (self.free[edge.u], self.free[edge.v]) = (false, false);
        self.edges.put(edge.id);
    }
}
