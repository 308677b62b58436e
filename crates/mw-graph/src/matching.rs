use crate::error::check_size;
use crate::memory::{resize, zeroed};
use crate::{GraphError, Instance, MAX_EDGES};

/// The link of a free vertex. It is 0 so that fresh memory is an empty matching.
const FREE: [u32; 2] = [0; 2];

/// One matched edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    /// The lesser end: the row, if the instance is two-sided.
    pub u: usize,
    /// The greater end: `rows + column`, if the instance is two-sided.
    pub v: usize,
    /// The edge's id, which tells parallel edges apart.
    pub edge: usize,
}

/// A set of edges of which no two share a vertex.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Matching {
    /// For each vertex, one more than its mate, and its edge.
    links: Vec<[u32; 2]>,
    len: usize,
}

impl Matching {
    /// The empty matching on `vertex_count` vertices.
    ///
    /// # Errors
    ///
    /// If the count is past the size limit, or the system refuses the memory.
    pub fn new(vertex_count: usize) -> Result<Self, GraphError> {
        check_size(vertex_count, 0)?;
        Ok(Matching { links: zeroed(vertex_count)?, len: 0 })
    }

    /// The matching made of these edges of `instance`.
    ///
    /// # Errors
    ///
    /// If an id is out of range or a vertex is used twice.
    pub fn from_edge_ids(
        instance: &impl Instance,
        ids: impl IntoIterator<Item = usize>,
    ) -> Result<Self, GraphError> {
        let mut matching = Self::new(instance.vertex_count())?;
        for edge in ids {
            let Some(found) = instance.edge(edge) else {
                return Err(GraphError::EdgeOutOfRange { edge, count: instance.edge_count() });
            };
            matching.insert(Pair { u: found.u, v: found.v, edge })?;
        }
        Ok(matching)
    }

    /// Makes this the empty matching on `vertex_count` vertices, keeping its memory.
    ///
    /// # Errors
    ///
    /// If the count is past the size limit.
    #[doc(hidden)]
    pub fn reset(&mut self, vertex_count: usize) -> Result<(), GraphError> {
        check_size(vertex_count, 0)?;
        self.links.clear();
        resize(&mut self.links, vertex_count, FREE);
        self.len = 0;
        Ok(())
    }

    /// Adds a pair, whose ends may come in either order.
    ///
    /// # Errors
    ///
    /// If an end is out of range or already matched. The matching is then unchanged.
    #[inline]
    pub fn insert(&mut self, pair: Pair) -> Result<(), GraphError> {
        let Pair { u, v, edge } = pair;
        if edge >= MAX_EDGES {
            return Err(GraphError::EdgeOutOfRange { edge, count: MAX_EDGES });
        }
        for vertex in [u, v] {
            if vertex >= self.links.len() {
                return Err(GraphError::VertexOutOfRange { edge, vertex, count: self.links.len() });
            }
            if u == v || self.contains_vertex(vertex) {
                return Err(GraphError::SharedVertex { vertex });
            }
        }
        self.links[u] = [v as u32 + 1, edge as u32];
        self.links[v] = [u as u32 + 1, edge as u32];
        self.len += 1;
        Ok(())
    }

    /// The vertex that `vertex` is matched to.
    ///
    /// **This is a vertex, not a column.** A two-sided instance numbers its columns after its rows,
    /// so in a 3 × 3 assignment `mate(0) == Some(4)` means column 1. An `Assignment`'s `column_of`
    /// and `pairs` count columns from 0.
    #[inline]
    pub fn mate(&self, vertex: usize) -> Option<usize> {
        self.link(vertex).map(|[mate, _]| mate as usize)
    }

    /// The id of the matched edge at `vertex`.
    #[inline]
    pub fn edge_at(&self, vertex: usize) -> Option<usize> {
        self.link(vertex).map(|[_, edge]| edge as usize)
    }

    #[inline]
    pub(crate) fn link(&self, vertex: usize) -> Option<[u32; 2]> {
        let &[next, edge] = self.links.get(vertex)?;
        Some([next.checked_sub(1)?, edge])
    }

    /// The matched edges with their ids, in the order of their lesser ends.
    #[inline]
    pub fn pairs(&self) -> impl Iterator<Item = Pair> + Clone + '_ {
        let links = self.links.iter().enumerate();
        links.filter(|&(u, &[next, _])| u < next as usize).map(|(u, &[next, edge])| Pair {
            u,
            v: next as usize - 1,
            edge: edge as usize,
        })
    }

    /// The ends of the matched edges, in the order of [`Matching::pairs`].
    ///
    /// In a two-sided instance they are `row` and `rows + column`.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        self.pairs().map(|pair| (pair.u, pair.v))
    }

    /// Whether `u` and `v` are matched to each other.
    pub fn contains_edge(&self, u: usize, v: usize) -> bool {
        self.mate(u) == Some(v)
    }

    /// Whether `vertex` is matched.
    #[inline]
    pub fn contains_vertex(&self, vertex: usize) -> bool {
        self.link(vertex).is_some()
    }

    /// The number of matched edges.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether no edge is matched.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether every vertex is matched.
    pub fn is_perfect(&self) -> bool {
        2 * self.len == self.links.len()
    }

    /// The number of vertices, matched or not.
    pub fn vertex_count(&self) -> usize {
        self.links.len()
    }
}
