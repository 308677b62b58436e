use crate::sealed::Sealed;
use crate::{AnyGraph, Weight};

/// One edge of an [`Instance`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge<W> {
    /// The edge's place in the input. A matrix entry has the id `row * columns + column`.
    pub id: usize,
    /// One end: the row, if the instance is two-sided.
    pub u: usize,
    /// The other end: `rows + column`, if the instance is two-sided.
    pub v: usize,
    /// The weight as it was given.
    pub weight: W,
}

/// An input to a solver or to the checker, seen as a list of edges.
///
/// A two-sided instance numbers its vertices in one range: the rows first, then the columns.
pub trait Instance: Sealed + Sync {
    /// The type of the weights.
    type Weight: Weight;

    /// The number of vertices, isolated ones included.
    fn vertex_count(&self) -> usize;

    /// The numbers of rows and columns, if the instance is two-sided.
    fn sides(&self) -> Option<(usize, usize)>;

    /// The weights, by edge id.
    fn weights(&self) -> &[Self::Weight];

    /// The edge with this id.
    fn edge(&self, id: usize) -> Option<Edge<Self::Weight>>;

    /// All edges in the order of their ids, self-loops and infinite weights included.
    fn edges(&self) -> impl Iterator<Item = Edge<Self::Weight>> + Clone;

    /// The number of edges, self-loops and infinite weights included.
    fn edge_count(&self) -> usize {
        self.weights().len()
    }

    /// All edges, in the order that is quickest to read.
    #[doc(hidden)]
    #[inline]
    fn edges_as_stored(&self) -> impl Iterator<Item = Edge<Self::Weight>> + Clone {
        self.edges()
    }

    /// The graph behind a view, for which there may be code that is compiled already.
    #[doc(hidden)]
    #[inline]
    fn erased(&self) -> Option<AnyGraph<'_>> {
        None
    }

    /// The weight of an edge that exists. Unlike [`Instance::weights`], this never copies.
    #[doc(hidden)]
    #[inline]
    fn weight_of(&self, id: usize) -> Self::Weight {
        self.weights()[id]
    }
}
