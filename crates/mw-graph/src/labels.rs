//! Graphs whose vertices have names, or numbers with large holes.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Deref;

use crate::{BipartiteGraph, Graph, GraphError, Weight};

/// The label of each vertex, in the order in which a builder first met them.
///
/// It dereferences to a slice, so `labels[vertex]` is a vertex's label.
#[derive(Clone, Debug)]
pub struct Labels<L> {
    labels: Vec<L>,
    ids: HashMap<L, usize>,
}

impl<L: Clone + Eq + Hash> Labels<L> {
    fn new() -> Self {
        Labels { labels: Vec::new(), ids: HashMap::new() }
    }

    /// The vertex, row or column that has this label.
    pub fn id<Q: Eq + Hash + ?Sized>(&self, label: &Q) -> Option<usize>
    where
        L: Borrow<Q>,
    {
        self.ids.get(label).copied()
    }

    fn insert(&mut self, label: L) -> usize {
        *self.ids.entry(label).or_insert_with_key(|label| {
            self.labels.push(label.clone());
            self.labels.len() - 1
        })
    }
}

impl<L> Deref for Labels<L> {
    type Target = [L];

    fn deref(&self) -> &[L] {
        &self.labels
    }
}

/// Builds a [`Graph`] from edges between labels of any hashable type.
///
/// ```
/// use mw_graph::{GraphBuilder, Instance};
///
/// let mut builder = GraphBuilder::new();
/// builder.add_edge("Paris", "Lyon", 8);
/// builder.extend([("Lyon", "Turin", 9), ("Turin", "Paris", 10)]);
/// let (graph, cities) = builder.build()?;
/// assert_eq!((graph.vertex_count(), cities[2], cities.id("Lyon")), (3, "Turin", Some(1)));
/// # Ok::<(), mw_graph::GraphError>(())
/// ```
#[derive(Clone, Debug)]
pub struct GraphBuilder<L, W> {
    labels: Labels<L>,
    edges: Vec<(usize, usize, W)>,
}

impl<L: Clone + Eq + Hash, W: Weight> GraphBuilder<L, W> {
    /// A builder without vertices.
    pub fn new() -> Self {
        GraphBuilder { labels: Labels::new(), edges: Vec::new() }
    }

    /// Adds a vertex unless its label is known, and returns its number. Only an isolated vertex
    /// needs this.
    pub fn add_vertex(&mut self, label: L) -> usize {
        self.labels.insert(label)
    }

    /// Adds an edge, and those of its ends that are new. Returns the edge's id.
    pub fn add_edge(&mut self, u: L, v: L, weight: W) -> usize {
        self.edges.push((self.labels.insert(u), self.labels.insert(v), weight));
        self.edges.len() - 1
    }

    /// The graph, and the label of each vertex.
    ///
    /// # Errors
    ///
    /// If a weight is NaN or the graph is past the size limits.
    pub fn build(self) -> Result<(Graph<W>, Labels<L>), GraphError> {
        Ok((Graph::new(self.labels.len(), self.edges)?, self.labels))
    }
}

impl<L: Clone + Eq + Hash, W: Weight> Default for GraphBuilder<L, W> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Clone + Eq + Hash, W: Weight> Extend<(L, L, W)> for GraphBuilder<L, W> {
    fn extend<I: IntoIterator<Item = (L, L, W)>>(&mut self, edges: I) {
        for (u, v, weight) in edges {
            self.add_edge(u, v, weight);
        }
    }
}

/// Builds a [`BipartiteGraph`] from edges between labelled rows and labelled columns.
///
/// Each side has its own labels, so a row and a column may share one.
///
/// ```
/// use mw_graph::BipartiteBuilder;
///
/// let mut builder = BipartiteBuilder::new();
/// builder.extend([("algebra", 101, 4.0), ("algebra", 230, 2.5), ("drawing", 101, 3.0)]);
/// let (graph, courses, rooms) = builder.build()?;
/// assert_eq!((graph.rows(), courses[1], rooms[1]), (2, "drawing", 230));
/// # Ok::<(), mw_graph::GraphError>(())
/// ```
#[derive(Clone, Debug)]
pub struct BipartiteBuilder<R, C, W> {
    rows: Labels<R>,
    columns: Labels<C>,
    edges: Vec<(usize, usize, W)>,
}

impl<R: Clone + Eq + Hash, C: Clone + Eq + Hash, W: Weight> BipartiteBuilder<R, C, W> {
    /// A builder without rows or columns.
    pub fn new() -> Self {
        BipartiteBuilder { rows: Labels::new(), columns: Labels::new(), edges: Vec::new() }
    }

    /// Adds a row unless its label is known, and returns its number.
    pub fn add_row(&mut self, label: R) -> usize {
        self.rows.insert(label)
    }

    /// Adds a column unless its label is known, and returns its number.
    pub fn add_column(&mut self, label: C) -> usize {
        self.columns.insert(label)
    }

    /// Adds an edge, and those of its ends that are new. Returns the edge's id.
    pub fn add_edge(&mut self, row: R, column: C, weight: W) -> usize {
        self.edges.push((self.rows.insert(row), self.columns.insert(column), weight));
        self.edges.len() - 1
    }

    /// The graph, the label of each row, and the label of each column.
    ///
    /// # Errors
    ///
    /// If a weight is NaN or the graph is past the size limits.
    #[allow(clippy::type_complexity, reason = "three values that callers take apart at once")]
    pub fn build(self) -> Result<(BipartiteGraph<W>, Labels<R>, Labels<C>), GraphError> {
        let graph = BipartiteGraph::new(self.rows.len(), self.columns.len(), self.edges)?;
        Ok((graph, self.rows, self.columns))
    }
}

impl<R: Clone + Eq + Hash, C: Clone + Eq + Hash, W: Weight> Default for BipartiteBuilder<R, C, W> {
    fn default() -> Self {
        Self::new()
    }
}

impl<R: Clone + Eq + Hash, C: Clone + Eq + Hash, W: Weight> Extend<(R, C, W)>
    for BipartiteBuilder<R, C, W>
{
    fn extend<I: IntoIterator<Item = (R, C, W)>>(&mut self, edges: I) {
        for (row, column, weight) in edges {
            self.add_edge(row, column, weight);
        }
    }
}
