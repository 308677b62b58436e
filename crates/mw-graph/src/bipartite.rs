use crate::error::check_size;
use crate::graph::split_edges;
use crate::sealed::Sealed;
use crate::{Edge, Graph, GraphError, Instance, Weight};

/// A sparse two-sided graph: each edge joins a row and a column, which both count from 0.
///
/// As an [`Instance`], row `r` is vertex `r` and column `c` is vertex `rows + c`.
///
/// ```
/// use mw_graph::BipartiteGraph;
///
/// // Two workers, three jobs.
/// let skills = BipartiteGraph::from_edges([(0, 0, 4), (0, 2, 6), (1, 2, 5)])?;
/// assert_eq!((skills.rows(), skills.columns()), (2, 3));
/// # Ok::<(), mw_graph::GraphError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BipartiteGraph<W> {
    rows: usize,
    graph: Graph<W>,
}

impl<W: Weight> BipartiteGraph<W> {
    /// Builds a graph from `(row, column, weight)` triples, with the sides that they need.
    ///
    /// [`BipartiteGraph::from_edge_list`] takes other integers than `usize`, a borrowed list, or no
    /// weights.
    ///
    /// # Errors
    ///
    /// If a weight is NaN or the graph is past the size limits.
    pub fn from_edges(
        edges: impl IntoIterator<Item = (usize, usize, W)>,
    ) -> Result<Self, GraphError> {
        Self::from_entries(Graph::from_edges(edges)?)
    }

    /// Reads the ends of each edge as a row and a column.
    pub(crate) fn from_entries(graph: Graph<W>) -> Result<Self, GraphError> {
        let (_, ends, weights) = graph.into_parts();
        let size = |side: usize| ends.iter().map(|end| end[side] as usize + 1).max().unwrap_or(0);
        Self::from_parts(size(0), size(1), ends, weights)
    }

    /// Builds a graph with the given sides from `(row, column, weight)` triples.
    ///
    /// # Errors
    ///
    /// If an edge is out of range, a weight is NaN or the graph is past the size limits.
    pub fn new(
        rows: usize,
        columns: usize,
        edges: impl IntoIterator<Item = (usize, usize, W)>,
    ) -> Result<Self, GraphError> {
        check_size(rows.saturating_add(columns), 0)?;
        let (ends, weights) =
            split_edges(edges, |edge, ends| checked_ends(edge, ends, [rows, columns]))?;
        Ok(BipartiteGraph { rows, graph: Graph::from_checked_ends(rows + columns, ends, weights)? })
    }

    /// Builds a graph from the `[row, column]` and the weight of each edge, without copying them.
    ///
    /// # Errors
    ///
    /// As [`BipartiteGraph::new`], and if the two lists differ in length.
    pub fn from_parts(
        rows: usize,
        columns: usize,
        mut ends: Vec<[u32; 2]>,
        weights: Vec<W>,
    ) -> Result<Self, GraphError> {
        check_size(rows.saturating_add(columns), ends.len())?;
        for (edge, end) in ends.iter_mut().enumerate() {
            *end = checked_ends(edge, end.map(|index| index as usize), [rows, columns])?;
        }
        Ok(BipartiteGraph { rows, graph: Graph::from_checked_ends(rows + columns, ends, weights)? })
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.graph.vertex_count() - self.rows
    }

    /// The same edges as a general graph, each from its row to the vertex `rows + column`.
    #[inline]
    pub fn as_graph(&self) -> &Graph<W> {
        &self.graph
    }
}

/// The two vertices of a row and a column.
#[inline]
fn checked_ends(
    edge: usize,
    [row, column]: [usize; 2],
    [rows, columns]: [usize; 2],
) -> Result<[u32; 2], GraphError> {
    if row >= rows || column >= columns {
        return Err(GraphError::EntryOutOfRange { edge, row, column, rows, columns });
    }
    Ok([row as u32, (rows + column) as u32])
}

impl<W> Sealed for BipartiteGraph<W> {}

impl<W: Weight> Instance for BipartiteGraph<W> {
    type Weight = W;

    #[inline]
    fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    fn sides(&self) -> Option<(usize, usize)> {
        Some((self.rows, self.columns()))
    }

    #[inline]
    fn weights(&self) -> &[W] {
        self.graph.weights()
    }

    #[inline]
    fn edge(&self, id: usize) -> Option<Edge<W>> {
        self.graph.edge(id)
    }

    #[inline]
    fn edges(&self) -> impl Iterator<Item = Edge<W>> + Clone {
        self.graph.edges()
    }
}
