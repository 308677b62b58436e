//! Maximum cardinality: a greedy start, then augmenting paths until none is left.

mod forest;
mod greedy;
mod largest;

use mw_core::engine::{
    AnySolution, Order, Watch, filled, matching_of, plain_arcs_of, without_isolated, zeros,
};
use mw_core::{Control, Error, Method, Solution};
use mw_graph::{AnyGraph, Cardinality, Certificate, Graph, Problem, Weight, Weights};

pub(crate) use forest::Place;
pub(crate) use largest::{Largest, pair_count};

/// With fewer vertices, the few passes here do not repay renumbering them.
const ORDERED: usize = 1 << 16;

/// A matching of `graph` with as many edges as possible.
///
/// The weights are not read, so an edge counts even if its weight is infinite. The solution is one
/// of the graph with a weight of 1 on every edge, and its certificate must be checked against that
/// graph. The proof is its [barrier](Certificate::barrier).
///
/// ```
/// use mw_exact::{Control, Graph};
///
/// // 0 --1-- 1 --9-- 2 --1-- 3
/// let path = Graph::from_edges([(0, 1, 1), (1, 2, 9), (2, 3, 1)])?;
/// assert_eq!(mw_exact::max_cardinality(&path, &Control::new())?.matching().len(), 2);
/// # Ok::<(), mw_exact::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Stopped`] if `control` stops the solver.
pub fn max_cardinality<W: Weight>(
    graph: &Graph<W>,
    control: &Control,
) -> Result<Solution<u8>, Error> {
    max_cardinality_any(graph.into(), control).map(AnySolution::typed)
}

/// [`max_cardinality`], compiled once for all types of weights.
#[doc(hidden)]
pub fn max_cardinality_any(graph: AnyGraph, control: &Control) -> Result<AnySolution, Error> {
    without_isolated(graph, &|graph| solve(graph, control))
}

fn solve(graph: AnyGraph, control: &Control) -> Result<AnySolution, Error> {
    let count = graph.vertex_count;
    let mut arcs = plain_arcs_of(&graph, control)?;
    let order = match count {
        ..ORDERED => Order::default(),
        _ => Order::improve_any(&mut arcs, &mut Watch::new(control, "ordering"))?,
    };
    let largest = Largest::of_plain(&arcs, &mut Watch::new(control, "counting pairs"))?;
    drop(arcs);
    let barrier = order.renamed(largest.barrier());
    let mates = order.arranged(order.renamed(largest.mates));

    let ones = filled(graph.ends.len(), 1);
    let unit = AnyGraph { weights: Weights::U8(&ones), ..graph };
    let problem = Problem::maximize().with_cardinality(Cardinality::Max);
    let matching = matching_of(&unit, &mates, problem.objective())?;
    let certificate =
        Certificate::new(problem, 0, zeros(count)).with_offset(1).with_barrier(barrier);
    Ok(AnySolution::of(&unit, matching, certificate, Method::Blossom))
}
