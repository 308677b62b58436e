//! Weights and graphs whose weight type is a value, so that a solver is compiled once, in its own
//! crate, and not again in each user's.

use std::ops::Deref;
use std::sync::OnceLock;

use crate::sealed::Sealed;
use crate::{BipartiteGraph, Edge, Graph, Instance, Number, Weight};

/// A slice of any [`Weight`] type. [`each_weight_type!`](crate::each_weight_type)
/// gets it back.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "one variant for each type")]
pub enum Weights<'a> {
    I8(&'a [i8]),
    I16(&'a [i16]),
    I32(&'a [i32]),
    I64(&'a [i64]),
    I128(&'a [i128]),
    Isize(&'a [isize]),
    U8(&'a [u8]),
    U16(&'a [u16]),
    U32(&'a [u32]),
    U64(&'a [u64]),
    Usize(&'a [usize]),
    F32(&'a [f32]),
    F64(&'a [f64]),
}

/// Evaluates an expression on the slice within some [`Weights`]. The expression is compiled for
/// each of the thirteen types, so it should be a small loop.
#[doc(hidden)]
#[macro_export]
macro_rules! each_weight_type {
    ($weights:expr, |$slice:ident| $body:expr) => {
        match $weights {
            $crate::Weights::I8($slice) => $body,
            $crate::Weights::I16($slice) => $body,
            $crate::Weights::I32($slice) => $body,
            $crate::Weights::I64($slice) => $body,
            $crate::Weights::I128($slice) => $body,
            $crate::Weights::Isize($slice) => $body,
            $crate::Weights::U8($slice) => $body,
            $crate::Weights::U16($slice) => $body,
            $crate::Weights::U32($slice) => $body,
            $crate::Weights::U64($slice) => $body,
            $crate::Weights::Usize($slice) => $body,
            $crate::Weights::F32($slice) => $body,
            $crate::Weights::F64($slice) => $body,
        }
    };
}

impl Weights<'_> {
    /// Whether the type is an integer type.
    #[inline]
    pub fn are_integers(self) -> bool {
        !matches!(self, Weights::F32(_) | Weights::F64(_))
    }

    /// The weight at `index`, which must be in range.
    pub fn at(&self, index: usize) -> Number {
        each_weight_type!(self, |weights| weights[index].to_number())
    }
}

/// A borrowed [`Graph`] or [`BipartiteGraph`] with any type of weights.
#[derive(Clone, Copy, Debug)]
pub struct AnyGraph<'a> {
    /// Every end is below this.
    pub vertex_count: usize,
    /// The number of rows, if the graph is two-sided. Each edge then leads from a row to a later
    /// vertex that is no row, or is a self-loop.
    pub rows: Option<usize>,
    /// The ends of each edge.
    pub ends: &'a [[u32; 2]],
    /// The weight of each edge.
    pub weights: Weights<'a>,
}

impl<'a> AnyGraph<'a> {
    /// The graph as an [`Instance`]. `W` must hold its weights, as `i128` or `f64` does.
    pub fn view<W>(self) -> GraphView<'a, W> {
        GraphView { graph: self, by_id: OnceLock::new() }
    }
}

impl<'a, W: Weight> From<&'a Graph<W>> for AnyGraph<'a> {
    #[inline]
    fn from(graph: &'a Graph<W>) -> Self {
        let weights = W::erase(graph.weights());
        AnyGraph { vertex_count: graph.vertex_count(), rows: None, ends: graph.ends(), weights }
    }
}

impl<'a, W: Weight> From<&'a BipartiteGraph<W>> for AnyGraph<'a> {
    #[inline]
    fn from(graph: &'a BipartiteGraph<W>) -> Self {
        AnyGraph { rows: Some(graph.rows()), ..graph.as_graph().into() }
    }
}

/// An [`AnyGraph`] whose weights are widened to `W` as they are read.
///
/// Each read looks at the true type, so a pass that must be quick takes the [`Weights`] instead.
#[derive(Debug)]
pub struct GraphView<'a, W> {
    graph: AnyGraph<'a>,
    /// The copy behind [`Instance::weights`], which no solver should ask for.
    by_id: OnceLock<Vec<W>>,
}

impl<'a, W> Deref for GraphView<'a, W> {
    type Target = AnyGraph<'a>;

    #[inline]
    fn deref(&self) -> &AnyGraph<'a> {
        &self.graph
    }
}

impl<W> Sealed for GraphView<'_, W> {}

impl<W: Weight> Instance for GraphView<'_, W> {
    type Weight = W;

    #[inline]
    fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    fn sides(&self) -> Option<(usize, usize)> {
        self.rows.map(|rows| (rows, self.vertex_count - rows))
    }

    fn weights(&self) -> &[W] {
        self.by_id.get_or_init(|| self.edges().map(|edge| edge.weight).collect())
    }

    #[inline]
    fn edge(&self, id: usize) -> Option<Edge<W>> {
        let &[u, v] = self.ends.get(id)?;
        Some(Edge { id, u: u as usize, v: v as usize, weight: self.weight_of(id) })
    }

    #[inline]
    fn edges(&self) -> impl Iterator<Item = Edge<W>> + Clone {
        (0..self.ends.len()).filter_map(|id| self.edge(id))
    }

    #[inline]
    fn edge_count(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    fn erased(&self) -> Option<AnyGraph<'_>> {
        Some(self.graph)
    }

    #[inline]
    fn weight_of(&self, id: usize) -> W {
        W::cast(self.weights.at(id))
    }
}
