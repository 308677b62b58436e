//! The cheapest pairing of points, proven over all pairs.

use mw_core::engine::AnySolution;
pub use mw_core::{Control, Error, Method, Progress, Solution, Stop};
use mw_graph::{BipartiteGraph, Graph, Number};
pub use mw_graph::{Certificate, GraphError, Matching, Metric, Pair, PointSets, Points, Status};

/// The cheapest pairing of one set, or the cheapest assignment of two.
///
/// # Errors
///
/// [`Error::Stopped`] if `control` stops the solver before it has a pairing and a bound.
pub fn solve(sets: PointSets<'_>, control: &Control) -> Result<Solution<f64>, Error> {
    let count = sets.vertex_count();
    let pairs = (0..count).flat_map(|u| (u + 1..count).map(move |v| (u, v)));
    let edges = pairs.filter_map(|(u, v)| Some((u, v, sets.cost(u, v)?)));
    let solution = match sets.sides() {
        Some((rows, columns)) => {
            let edges = edges.map(|(u, v, cost)| (u, v - rows, cost));
            let graph = BipartiteGraph::new(rows, columns, edges)?;
            mw_bipartite::solve(&graph, sets.problem(), control)?.into_solution()
        }
        None => mw_exact::solve(&Graph::new(count, edges)?, sets.problem(), control)?,
    };
    let mut matching = Matching::new(count)?;
    for pair in solution.matching().pairs() {
        matching.insert(Pair { edge: pair.u, ..pair })?;
    }
    let cost = |pair: Pair| Number::Float(sets.cost(pair.u, pair.v).unwrap_or(0.0));
    let parts = (matching, solution.certificate().clone());
    Ok(AnySolution::new(parts, (cost, false), solution.method(), solution.stopped()).typed())
}
