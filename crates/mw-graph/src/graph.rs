use std::ops::Deref;

use crate::error::{check_size, find_nan};
use crate::memory::{Gather, Grow, copied, guarded};
use crate::sealed::Sealed;
use crate::{Edge, GraphError, Instance, MAX_VERTICES, Weight};

/// An undirected graph with a weight on each edge.
///
/// Vertices count from 0, and an edge's id is its place in the input. Parallel edges are allowed.
/// Self-loops keep their ids and are never matched. An infinite weight on the side that the
/// objective avoids means "no edge".
///
/// ```
/// use mw_graph::{Graph, Instance};
///
/// let triangle = Graph::from_edges([(0, 1, 0.5), (1, 2, 0.25), (2, 0, 1.0)])?;
/// assert_eq!((triangle.vertex_count(), triangle.edge_count()), (3, 3));
/// # Ok::<(), mw_graph::GraphError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph<W> {
    vertex_count: usize,
    ends: Vec<[u32; 2]>,
    weights: Vec<W>,
}

impl<W: Weight> Graph<W> {
    /// Builds a graph from `(u, v, weight)` triples, with as many vertices as they need.
    ///
    /// [`Graph::from_edge_list`] takes other integers than `usize`, a borrowed list, or no weights.
    ///
    /// # Errors
    ///
    /// If a weight is NaN or the graph is past the size limits.
    pub fn from_edges(
        edges: impl IntoIterator<Item = (usize, usize, W)>,
    ) -> Result<Self, GraphError> {
        let mut graph = Self::new(MAX_VERTICES, edges).map_err(|error| match error {
            GraphError::VertexOutOfRange { vertex, .. } => {
                GraphError::TooManyVertices { count: vertex.saturating_add(1) }
            }
            error => error,
        })?;
        graph.vertex_count = graph.ends.as_flattened().iter().max().map_or(0, |&v| v as usize + 1);
        Ok(graph)
    }

    /// Builds a graph on the vertices `0..vertex_count` from `(u, v, weight)` triples.
    ///
    /// # Errors
    ///
    /// If a vertex is out of range, a weight is NaN or the graph is past the size limits.
    pub fn new(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (usize, usize, W)>,
    ) -> Result<Self, GraphError> {
        check_size(vertex_count, 0)?;
        let (ends, weights) = split_edges(edges, |edge, [u, v]| {
            check_vertex(edge, u.max(v), vertex_count).map(|()| [u as u32, v as u32])
        })?;
        Self::from_checked_ends(vertex_count, ends, weights)
    }

    /// Builds a graph from the ends and the weight of each edge, without copying them.
    ///
    /// # Errors
    ///
    /// As [`Graph::new`], and if the two lists differ in length.
    pub fn from_parts(
        vertex_count: usize,
        ends: Vec<[u32; 2]>,
        weights: Vec<W>,
    ) -> Result<Self, GraphError> {
        for (edge, &[u, v]) in ends.iter().enumerate() {
            check_vertex(edge, u.max(v) as usize, vertex_count)?;
        }
        Self::from_checked_ends(vertex_count, ends, weights)
    }

    pub(crate) fn from_checked_ends(
        vertex_count: usize,
        ends: Vec<[u32; 2]>,
        weights: Vec<W>,
    ) -> Result<Self, GraphError> {
        check_size(vertex_count, ends.len())?;
        if ends.len() != weights.len() {
            return Err(GraphError::WeightCount { expected: ends.len(), found: weights.len() });
        }
        match find_nan(&weights) {
            Some(edge) => Err(GraphError::NanWeight { edge }),
            None => Ok(Graph { vertex_count, ends, weights }),
        }
    }

    /// The two ends of each edge, by edge id.
    #[inline]
    pub fn ends(&self) -> &[[u32; 2]] {
        &self.ends
    }

    /// The same edges with other weights.
    ///
    /// # Errors
    ///
    /// If a new weight is NaN.
    pub fn map_weights<V: Weight>(&self, map: impl FnMut(W) -> V) -> Result<Graph<V>, GraphError> {
        guarded(|| {
            let weights = self.weights.iter().copied().map(map).gather();
            Graph::from_checked_ends(self.vertex_count, copied(&self.ends), weights)
        })
    }

    /// Gives back what [`Graph::from_parts`] takes.
    pub fn into_parts(self) -> (usize, Vec<[u32; 2]>, Vec<W>) {
        (self.vertex_count, self.ends, self.weights)
    }
}

/// The edges' ends, as `check` makes them from an edge's id and the given ones, and their weights.
pub(crate) fn split_edges<W>(
    edges: impl IntoIterator<Item = (usize, usize, W)>,
    check: impl Fn(usize, [usize; 2]) -> Result<[u32; 2], GraphError>,
) -> Result<(Vec<[u32; 2]>, Vec<W>), GraphError> {
    guarded(|| {
        let (mut ends, mut weights) = (Vec::new(), Vec::new());
        for (edge, (u, v, weight)) in edges.into_iter().enumerate() {
            ends.put(check(edge, [u, v])?);
            weights.put(weight);
        }
        Ok((ends, weights))
    })
}

#[inline]
fn check_vertex(edge: usize, vertex: usize, count: usize) -> Result<(), GraphError> {
    if vertex < count { Ok(()) } else { Err(GraphError::VertexOutOfRange { edge, vertex, count }) }
}

impl<W> Sealed for Graph<W> {}

impl<W: Weight> Instance for Graph<W> {
    type Weight = W;

    #[inline]
    fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    fn sides(&self) -> Option<(usize, usize)> {
        None
    }

    #[inline]
    fn weights(&self) -> &[W] {
        &self.weights
    }

    #[inline]
    fn edge(&self, id: usize) -> Option<Edge<W>> {
        let &[u, v] = self.ends.get(id)?;
        Some(Edge { id, u: u as usize, v: v as usize, weight: self.weights[id] })
    }

    #[inline]
    fn edges(&self) -> impl Iterator<Item = Edge<W>> + Clone {
        let edges = self.ends.iter().zip(&self.weights).enumerate();
        edges.map(|(id, (&[u, v], &weight))| Edge { id, u: u as usize, v: v as usize, weight })
    }
}

/// A [`Graph`], or what dereferences to one: deref coercion, as a bound.
pub trait AsGraph<W> {
    /// The graph.
    fn graph(&self) -> &Graph<W>;
}

impl<W> AsGraph<W> for Graph<W> {
    fn graph(&self) -> &Graph<W> {
        self
    }
}

impl<W, P: Deref<Target: AsGraph<W>> + ?Sized> AsGraph<W> for P {
    fn graph(&self) -> &Graph<W> {
        (**self).graph()
    }
}
