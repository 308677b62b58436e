//! Graphs from lists of edges in the forms that programs have them.

use crate::sealed::Integer;
use crate::{BipartiteGraph, Graph, GraphError, Weight};

/// An item of a list of edges: `(u, v, weight)`, `(u, v)` or `[u, v]`, or a reference to one.
///
/// The ends are integers of any type. An edge without a weight weighs `1_u8`.
#[diagnostic::on_unimplemented(
    note = "an edge is `(u, v, weight)`, `(u, v)` or `[u, v]`, with integers as its ends",
    note = "for ends with names or other labels, use a `GraphBuilder` or a `BipartiteBuilder`"
)]
pub trait IntoEdge: Copy + Sealed {
    /// The type of the weight.
    type Weight: Weight;

    #[doc(hidden)]
    fn parts(self) -> ([i128; 2], Self::Weight);
}

#[allow(unreachable_pub, reason = "a bound of a public trait that users cannot name")]
pub trait Sealed {}

impl<U, V, W> Sealed for (U, V, W) {}

#[diagnostic::do_not_recommend]
impl<U: Integer, V: Integer, W: Weight> IntoEdge for (U, V, W) {
    type Weight = W;

    #[inline]
    fn parts(self) -> ([i128; 2], W) {
        ([self.0.widen(), self.1.widen()], self.2)
    }
}

impl<U, V> Sealed for (U, V) {}

#[diagnostic::do_not_recommend]
impl<U: Integer, V: Integer> IntoEdge for (U, V) {
    type Weight = u8;

    #[inline]
    fn parts(self) -> ([i128; 2], u8) {
        (self.0, self.1, 1).parts()
    }
}

impl<U> Sealed for [U; 2] {}

#[diagnostic::do_not_recommend]
impl<U: Integer> IntoEdge for [U; 2] {
    type Weight = u8;

    #[inline]
    fn parts(self) -> ([i128; 2], u8) {
        (self[0], self[1]).parts()
    }
}

impl<E> Sealed for &E {}

impl<E: IntoEdge> IntoEdge for &E {
    type Weight = E::Weight;

    #[inline]
    fn parts(self) -> ([i128; 2], E::Weight) {
        (*self).parts()
    }
}

impl<W: Weight> Graph<W> {
    /// As [`Graph::from_edges`], from a list that is borrowed or owned, with ends of any integer
    /// type, and with or without weights.
    ///
    /// ```
    /// use mw_graph::{Graph, Instance};
    ///
    /// let edges: Vec<(u32, u32, f32)> = vec![(0, 1, 0.5), (1, 2, 0.25)];
    /// assert_eq!(Graph::from_edge_list(&edges)?.weights(), [0.5, 0.25]);
    /// assert_eq!(Graph::from_edge_list([(0, 1), (1, 2)])?.weights(), [1, 1]);
    /// # Ok::<(), mw_graph::GraphError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an end is negative, a weight is NaN or the graph is past the size limits.
    pub fn from_edge_list(
        edges: impl IntoIterator<Item: IntoEdge<Weight = W>>,
    ) -> Result<Self, GraphError> {
        let mut negative = None;
        let triples = edges.into_iter().enumerate().map_while(|(edge, item)| {
            let (ends, weight) = item.parts();
            negative = ends.into_iter().find(|&end| end < 0).map(|vertex| (edge, vertex));
            let [u, v] = ends.map(|end| usize::try_from(end).unwrap_or(usize::MAX));
            negative.is_none().then_some((u, v, weight))
        });
        let graph = Self::from_edges(triples);
        negative.map_or(graph, |(edge, vertex)| Err(GraphError::NegativeVertex { edge, vertex }))
    }
}

impl<W: Weight> BipartiteGraph<W> {
    /// As [`BipartiteGraph::from_edges`], from any list that [`Graph::from_edge_list`] takes.
    ///
    /// # Errors
    ///
    /// If an end is negative, a weight is NaN or the graph is past the size limits.
    pub fn from_edge_list(
        edges: impl IntoIterator<Item: IntoEdge<Weight = W>>,
    ) -> Result<Self, GraphError> {
        Self::from_entries(Graph::from_edge_list(edges)?)
    }
}
