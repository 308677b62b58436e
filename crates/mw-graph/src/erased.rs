//! Weights and graphs whose weight type is a value, so that a solver is compiled once, in its own
//! crate, and not again in each user's.

use std::ops::Deref;
use std::sync::OnceLock;

use crate::memory::Gather;
use crate::sealed::Sealed;
use crate::{BipartiteGraph, CostMatrix, Edge, Graph, Instance, Number, StridedMatrix, Weight};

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
    /// Integers that come from a grid and not from a user. They may be as wide as any grid.
    Gains(&'a [i128]),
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
            $crate::Weights::I128($slice) | $crate::Weights::Gains($slice) => $body,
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
    #[inline]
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

/// A borrowed [`StridedMatrix`] with any type of weights.
#[derive(Clone, Copy, Debug)]
pub struct AnyMatrix<'a> {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// Every entry lies within these.
    pub weights: Weights<'a>,
    /// The place of the first entry.
    pub offset: usize,
    /// From row to row, and from column to column.
    pub strides: [isize; 2],
}

impl AnyMatrix<'_> {
    /// The entry in `row` and `column`.
    #[inline]
    pub fn at(&self, row: usize, column: usize) -> Number {
        let steps = row as isize * self.strides[0] + column as isize * self.strides[1];
        self.weights.at(self.offset.wrapping_add_signed(steps))
    }

    /// Calls `work` with the entries row after row, which are copied unless they lie so.
    pub fn with_row_major<T>(&self, work: &mut dyn FnMut(Weights) -> T) -> T {
        each_weight_type!(self.weights, |entries| {
            let matrix =
                StridedMatrix::new(self.rows, self.columns, entries, self.offset, self.strides);
            work(Weight::erase(matrix.expect("the layout of a matrix").weights()))
        })
    }
}

impl<'a, W: Weight> From<&StridedMatrix<'a, W>> for AnyMatrix<'a> {
    #[inline]
    fn from(matrix: &StridedMatrix<'a, W>) -> Self {
        let (entries, offset, strides) = matrix.layout();
        let (rows, columns) = (matrix.rows(), matrix.columns());
        AnyMatrix { rows, columns, weights: W::erase(entries), offset, strides }
    }
}

impl<'a, W: Weight> From<&CostMatrix<'a, W>> for AnyMatrix<'a> {
    #[inline]
    fn from(matrix: &CostMatrix<'a, W>) -> Self {
        (&StridedMatrix::from(*matrix)).into()
    }
}

/// An input that lists its edges.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "one variant for each type")]
pub enum AnyEdges<'a> {
    Graph(AnyGraph<'a>),
    Matrix(AnyMatrix<'a>),
}

impl AnyEdges<'_> {
    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        match self {
            AnyEdges::Graph(graph) => graph.vertex_count,
            AnyEdges::Matrix(matrix) => matrix.rows + matrix.columns,
        }
    }

    /// The number of rows, if there are two sides.
    #[inline]
    pub fn rows(&self) -> Option<usize> {
        match self {
            AnyEdges::Graph(graph) => graph.rows,
            AnyEdges::Matrix(matrix) => Some(matrix.rows),
        }
    }

    /// Whether the weights are integers.
    #[inline]
    pub fn has_integers(&self) -> bool {
        let (AnyEdges::Graph(AnyGraph { weights, .. })
        | AnyEdges::Matrix(AnyMatrix { weights, .. })) = self;
        weights.are_integers()
    }

    /// The weight of an edge that exists.
    #[inline]
    pub fn weight(&self, id: usize) -> Number {
        match self {
            AnyEdges::Graph(graph) => graph.weights.at(id),
            AnyEdges::Matrix(matrix) => matrix.at(id / matrix.columns, id % matrix.columns),
        }
    }

    /// Visits the id, the ends and the weight of each edge in order.
    ///
    /// # Errors
    ///
    /// The first of `visit`.
    #[inline]
    pub fn try_for_each<E>(
        &self,
        mut visit: impl FnMut(usize, [u32; 2], Number) -> Result<(), E>,
    ) -> Result<(), E> {
        match *self {
            AnyEdges::Graph(graph) => (graph.ends.iter().enumerate())
                .try_for_each(|(id, &ends)| visit(id, ends, graph.weights.at(id))),
            AnyEdges::Matrix(matrix @ AnyMatrix { rows, columns, .. }) => {
                (0..rows.min(rows * columns)).try_for_each(|row| {
                    (0..columns).try_for_each(|column| {
                        let ends = [row as u32, (rows + column) as u32];
                        visit(row * columns + column, ends, matrix.at(row, column))
                    })
                })
            }
        }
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
        self.by_id.get_or_init(|| self.edges().map(|edge| edge.weight).gather())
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
