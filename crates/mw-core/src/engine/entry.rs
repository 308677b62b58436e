//! The way into a solver that is compiled once: an [`AnyGraph`] in, an [`AnySolution`] out.

use mw_graph::{AnyGraph, Certificate, GraphError, Matching, Obstacle, Pair};

use super::{Gather, Grow, copied, guarded, sort_ids};
pub use crate::ledger::Ledger;
pub use crate::solution::AnySolution;
use crate::{Error, Method};

/// Vertices beyond four for each edge and this many are left out. Fewer cost little as they are.
const SPARE_VERTICES: usize = 1 << 16;

/// Calls `solve` on `graph`, or, if nearly all its vertices are isolated, on the others and a few
/// of those. A solver's memory then follows the number of edges, and only the answer's follows the
/// greatest vertex number. The call is [`guarded`].
///
/// # Errors
///
/// Those of `solve`, and [`Error::Graph`] if the system refuses memory.
pub fn without_isolated(
    graph: AnyGraph,
    solve: &dyn Fn(AnyGraph) -> Result<AnySolution, Error>,
) -> Result<AnySolution, Error> {
    guarded(|| solve_compacted(graph, solve))
}

fn solve_compacted(
    graph: AnyGraph,
    solve: &dyn Fn(AnyGraph) -> Result<AnySolution, Error>,
) -> Result<AnySolution, Error> {
    let count = graph.vertex_count;
    if count.saturating_sub(SPARE_VERTICES) / 4 <= graph.ends.len() {
        return solve(graph);
    }
    let kept = kept_vertices(&graph);
    let place = |vertex: u32| kept.partition_point(|&other| other < vertex);
    let ends = graph.ends.iter().map(|ends| ends.map(|end| place(end) as u32)).gather();
    let rows = graph.rows.map(|rows| place(rows as u32));
    let error = match solve(AnyGraph { vertex_count: kept.len(), rows, ends: &ends, ..graph }) {
        Ok(solution) => return Ok(solution.renumbered(&kept, count)?),
        Err(error) => error,
    };
    let row = |row: u32| kept[row as usize];
    let column =
        |column: u32| kept[rows.unwrap_or(0) + column as usize] - graph.rows.unwrap_or(0) as u32;
    Err(match error {
        Error::Infeasible(Obstacle::HallRows(ids)) => {
            Error::Infeasible(Obstacle::HallRows(ids.into_iter().map(row).gather()))
        }
        Error::Infeasible(Obstacle::HallColumns(ids)) => {
            Error::Infeasible(Obstacle::HallColumns(ids.into_iter().map(column).gather()))
        }
        Error::Infeasible(Obstacle::TutteSet(ids)) => {
            Error::Infeasible(Obstacle::TutteSet(ids.into_iter().map(row).gather()))
        }
        error => error,
    })
}

/// The ends of all edges, in order, and enough other vertices for every problem to keep its answer:
/// a side that loses any keeps an isolated one, and the smaller side stays the smaller.
fn kept_vertices(graph: &AnyGraph) -> Vec<u32> {
    let mut touched = copied(graph.ends.as_flattened());
    sort_ids(&mut touched);
    touched.dedup();
    let (count, rows) = (graph.vertex_count, graph.rows.unwrap_or(0));
    let mut kept = copied(&touched);
    for side in [0..rows, rows..count] {
        let size = touched.len() + 1 + usize::from(2 * side.len() > count);
        let within = touched.iter().filter(|&&vertex| side.contains(&(vertex as usize))).count();
        let vertices = side.map(|vertex| vertex as u32);
        let isolated = vertices.filter(|vertex| touched.binary_search(vertex).is_err());
        kept.put_all(isolated.take(size - within));
    }
    sort_ids(&mut kept);
    kept
}

impl AnySolution {
    /// Adds up a matching of `graph` and its certificate.
    pub fn of(
        graph: &AnyGraph,
        matching: Matching,
        certificate: Certificate,
        method: Method,
    ) -> Self {
        let weights = (|pair: Pair| graph.weights.at(pair.edge), graph.weights.are_integers());
        Self::new((matching, certificate), weights, method, None)
    }

    /// The same solution on `vertex_count` vertices, where vertex `v` is called `names[v]`. Those
    /// that no name stands for are free, with a dual of 0.
    ///
    /// # Errors
    ///
    /// [`GraphError::OutOfMemory`] if it does not fit.
    pub fn renumbered(self, names: &[u32], vertex_count: usize) -> Result<Self, GraphError> {
        let mut matching = Matching::new(vertex_count)?;
        for Pair { u, v, edge } in self.matching.pairs() {
            matching.insert(Pair { u: names[u] as usize, v: names[v] as usize, edge })?;
        }
        let certificate = self.certificate.renumbered(names, vertex_count)?;
        Ok(AnySolution { matching, certificate, ..self })
    }
}
