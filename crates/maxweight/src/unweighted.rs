//! Maximum cardinality, for each kind of graph.

use mw_core::{Assignment, Control, Error, Solution};
use mw_graph::{AsGraph, BipartiteGraph, Weight};

/// A matching with as many edges as possible.
///
/// | input | output |
/// | --- | --- |
/// | [`Graph`](crate::Graph) | [`Solution<u8>`] |
/// | [`BipartiteGraph`] | [`Assignment<u8>`] |
/// | petgraph's `Graph` or `StableGraph` with any edges, or a `petgraph::Converted` | `petgraph::Matched` |
///
/// The weights are not read, so an edge counts even if its weight is infinite. The answer and its
/// certificate are those of the same graph with a weight of 1 on every edge. For a matrix, or with
/// a [`Solver`](crate::Solver), ask for the heaviest matching under such weights.
///
/// ```
/// use maxweight::{Cardinality, Graph, Problem};
///
/// // 0 --- 1 --- 2 --- 3
/// let path = Graph::from_edge_list([(0, 1), (1, 2), (2, 3)])?;
/// let most = maxweight::max_cardinality_matching(&path)?;
/// assert_eq!(most.matching().len(), 2);
/// maxweight::check(&path, Problem::maximize().with_cardinality(Cardinality::Max), &most)?;
/// # Ok::<(), maxweight::Error>(())
/// ```
///
/// # Errors
///
/// If the graph is past the size limits, or its vertices do not fit in memory.
pub fn max_cardinality_matching<K: Kind>(
    graph: &(impl Unweighted<K> + ?Sized),
) -> Result<K::Output, Error> {
    graph.largest_matching()
}

/// A graph of the kind `K`, whose weights do not matter.
///
/// The kind of a `Graph<W>` is `W`, so that a caller may name `W` as the function's one parameter,
/// and may pass anything that dereferences to the graph.
#[diagnostic::on_unimplemented(
    message = "`max_cardinality_matching` does not take `{Self}`",
    note = "it takes a `Graph`, a `BipartiteGraph` or, with the feature `petgraph`, a petgraph graph"
)]
#[allow(unreachable_pub, reason = "a bound of a public function that users cannot name")]
pub trait Unweighted<K: Kind> {
    fn largest_matching(&self) -> Result<K::Output, Error>;
}

/// Decides the type of the answer.
#[allow(unreachable_pub, reason = "a bound of a public function that users cannot name")]
pub trait Kind {
    type Output;
}

impl<W: Weight> Kind for W {
    type Output = Solution<u8>;
}

#[diagnostic::do_not_recommend]
impl<W: Weight, G: AsGraph<W> + ?Sized> Unweighted<W> for G {
    fn largest_matching(&self) -> Result<Solution<u8>, Error> {
        mw_exact::max_cardinality(self.graph(), &Control::new())
    }
}

#[allow(unreachable_pub, reason = "a kind that is only ever inferred")]
pub enum RowsAndColumns {}

impl Kind for RowsAndColumns {
    type Output = Assignment<u8>;
}

impl<W: Weight> Unweighted<RowsAndColumns> for BipartiteGraph<W> {
    fn largest_matching(&self) -> Result<Assignment<u8>, Error> {
        let solution = mw_exact::max_cardinality(self.as_graph(), &Control::new())?;
        Ok(Assignment::new(solution, self.rows()))
    }
}
