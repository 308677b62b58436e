//! Petgraph's graphs as input, with their own node and edge ids in the answer.
//!
//! A `Graph` or `StableGraph` whose edges hold numbers is an [`Input`] as it is. Any other graph
//! goes through [`Converted`], though `max_cardinality_matching` takes those two with any edges.
//! The direction of an edge is ignored.
//!
//! ```
//! use petgraph::graph::UnGraph;
//!
//! let mut graph = UnGraph::new_undirected();
//! let [a, b, c] = ["a", "b", "c"].map(|name| graph.add_node(name));
//! graph.add_edge(a, b, 2.5);
//! let heavy = graph.add_edge(b, c, 4.0);
//!
//! let best = maxweight::max_weight_matching(&graph)?;
//! assert_eq!(best.pairs().collect::<Vec<_>>(), [(b, c, heavy)]);
//! assert_eq!((best.mate(a), best.weight()), (None, 4.0));
//! # Ok::<(), maxweight::Error>(())
//! ```

use std::borrow::Cow;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use mw_core::engine::{Gather, Grow, filled, guarded};
use mw_core::{Error, Solution};
use mw_graph::{Graph, GraphError, Obstacle, Violation, Weight};
use mw_verify::{Question, Source};
use petgraph::EdgeType;
use petgraph::graph::{EdgeIndex, IndexType, NodeIndex};
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use crate::confirm::Checked;
use crate::input::{Sealed, Solved};
use crate::route::AnyInput;
use crate::unweighted::{Kind, Unweighted};
use crate::{Answer, Input, Solver};

/// Any of petgraph's graphs as a [`Graph`], which remembers the node ids `N` and the edge ids `E`.
///
/// Vertices are numbered in the order of the node ids, without holes, and edges in the order in
/// which the graph lists them. Certificates and errors use these numbers.
///
/// ```
/// use maxweight::petgraph::Converted;
/// use petgraph::graph::UnGraph;
///
/// struct Road { miles: f64 }
///
/// let mut map = UnGraph::new_undirected();
/// let [a, b] = [(); 2].map(|()| map.add_node(()));
/// map.add_edge(a, b, Road { miles: 7.5 });
/// let short = map.add_edge(a, b, Road { miles: 6.0 });
///
/// let roads = Converted::new(&map, |edge| edge.weight().miles)?;
/// let best = maxweight::min_weight_perfect_matching(&roads)?;
/// assert_eq!(best.edge_at(a), Some(short));
/// # Ok::<(), maxweight::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Converted<N, E, W> {
    graph: Graph<W>,
    ids: Arc<Ids<N, E>>,
}

#[derive(Debug, PartialEq)]
struct Ids<N, E> {
    /// Sorted.
    nodes: Vec<N>,
    edges: Vec<E>,
}

impl<N: Copy + Ord, E: Copy, W: Weight> Converted<N, E, W> {
    /// Copies `graph`, with the weights that `weight` gives to its edges.
    ///
    /// # Errors
    ///
    /// If a weight is NaN or the graph is past the size limits.
    pub fn new<G>(graph: G, mut weight: impl FnMut(G::EdgeRef) -> W) -> Result<Self, GraphError>
    where
        G: IntoNodeIdentifiers<NodeId = N, EdgeId = E> + IntoEdgeReferences + NodeIndexable,
    {
        guarded(|| {
            let mut nodes = graph.node_identifiers().gather();
            nodes.sort_unstable();
            let mut vertices = filled(graph.node_bound(), usize::MAX);
            for (vertex, &node) in nodes.iter().enumerate() {
                vertices[graph.to_index(node)] = vertex;
            }
            let mut edges = Vec::new();
            let triples = graph.edge_references().map(|edge| {
                edges.put(edge.id());
                let [u, v] =
                    [edge.source(), edge.target()].map(|end| vertices[graph.to_index(end)]);
                (u, v, weight(edge))
            });
            let graph = Graph::new(nodes.len(), triples)?;
            Ok(Converted { graph, ids: Arc::new(Ids { nodes, edges }) })
        })
    }

    /// The graph that is solved, and against which a certificate is checked.
    pub fn graph(&self) -> &Graph<W> {
        &self.graph
    }

    /// The node id of each vertex.
    pub fn node_ids(&self) -> &[N] {
        &self.ids.nodes
    }

    /// The id that each edge has in petgraph's graph.
    pub fn edge_ids(&self) -> &[E] {
        &self.ids.edges
    }
}

impl<N, E, W> Sealed for Converted<N, E, W> {}

impl<N, E, W: Weight> Input for Converted<N, E, W> {
    type Output = Matched<N, E, W>;

    fn lend_to_solver(&self, solver: &dyn Fn(AnyInput) -> Solved) -> Solved {
        self.graph.lend_to_solver(solver)
    }

    fn lend_to_checker(&self, checker: &dyn Fn(&dyn Source) -> Checked) -> Checked {
        checker(&&self.graph)
    }

    fn output(&self, solver: &Solver, question: &Question) -> Result<Self::Output, Error> {
        Ok(Matched { solution: self.graph.output(solver, question)?, ids: Arc::clone(&self.ids) })
    }
}

/// A [`Solution`] in terms of petgraph's node ids `N` and edge ids `E`.
///
/// It dereferences to the solution, which has the weight, the bound and the certificate, and
/// numbers the vertices as [`Converted`] does.
#[derive(Clone, Debug, PartialEq)]
pub struct Matched<N, E, W: Weight> {
    solution: Solution<W>,
    ids: Arc<Ids<N, E>>,
}

impl<N: Copy + Ord, E: Copy, W: Weight> Matched<N, E, W> {
    /// The lesser end, the greater end and the id of each matched edge, by the lesser end.
    pub fn pairs(&self) -> impl Iterator<Item = (N, N, E)> + Clone + '_ {
        let Ids { nodes, edges } = &*self.ids;
        self.matching().pairs().map(|pair| (nodes[pair.u], nodes[pair.v], edges[pair.edge]))
    }

    /// The node that `node` is matched to.
    pub fn mate(&self, node: N) -> Option<N> {
        Some(self.ids.nodes[self.matching().mate(self.vertex(node)?)?])
    }

    /// The matched edge at `node`.
    pub fn edge_at(&self, node: N) -> Option<E> {
        Some(self.ids.edges[self.matching().edge_at(self.vertex(node)?)?])
    }

    /// The solution, without petgraph's ids.
    pub fn into_solution(self) -> Solution<W> {
        self.solution
    }

    fn vertex(&self, node: N) -> Option<usize> {
        self.ids.nodes.binary_search(&node).ok()
    }
}

impl<N, E, W: Weight> Deref for Matched<N, E, W> {
    type Target = Solution<W>;

    fn deref(&self) -> &Solution<W> {
        &self.solution
    }
}

impl<N, E, W: Weight> Sealed for Matched<N, E, W> {}

impl<N, E, W: Weight> Answer for Matched<N, E, W> {
    type Weight = W;

    fn parts(&self) -> (&Solution<W>, Option<usize>) {
        self.solution.parts()
    }
}

type Indexed<Ix, W> = Matched<NodeIndex<Ix>, EdgeIndex<Ix>, W>;

/// Solves a graph of numbers, and puts its own indices into an error.
fn solve_indexed<G, Ix: IndexType, T>(
    graph: G,
    solve: impl FnOnce(&Converted<NodeIndex<Ix>, EdgeIndex<Ix>, G::EdgeWeight>) -> Result<T, Error>,
) -> Result<T, Error>
where
    G: IntoNodeIdentifiers<NodeId = NodeIndex<Ix>, EdgeId = EdgeIndex<Ix>> + NodeIndexable,
    G: IntoEdgeReferences<EdgeWeight: Weight>,
{
    let edge_index = |edge| graph.edge_references().nth(edge).map_or(edge, |own| own.id().index());
    let converted = Converted::new(graph, |edge| *edge.weight()).map_err(|error| match error {
        GraphError::NanWeight { edge } => GraphError::NanWeight { edge: edge_index(edge) },
        error => error,
    })?;
    solve(&converted).map_err(|error| match error {
        Error::InfiniteWeight { edge } => Error::InfiniteWeight { edge: edge_index(edge) },
        Error::WeightTooLarge { edge, bits } => {
            Error::WeightTooLarge { edge: edge_index(edge), bits }
        }
        Error::Infeasible(Obstacle::TutteSet(set)) => {
            let index = |vertex| converted.node_ids()[vertex as usize].index() as u32;
            Error::Infeasible(Obstacle::TutteSet(set.into_iter().map(index).collect()))
        }
        error => error,
    })
}

/// An obstacle that names a graph's own indices, with the places of those among its `nodes`.
fn without_holes<Ix: IndexType>(
    nodes: impl Iterator<Item = NodeIndex<Ix>>,
    obstacle: &Obstacle,
) -> Result<Cow<'_, Obstacle>, Error> {
    let Obstacle::TutteSet(set) = obstacle else { return Ok(Cow::Borrowed(obstacle)) };
    let nodes: Vec<_> = nodes.map(NodeIndex::index).collect();
    let vertex = |&id: &u32| {
        let (id, count) = (id as usize, nodes.len());
        let unknown = Violation::IdOutOfRange { list: "Tutte vertices", id, count };
        nodes.binary_search(&id).map(|vertex| vertex as u32).or(Err(unknown))
    };
    Ok(Cow::Owned(Obstacle::TutteSet(set.iter().map(vertex).collect::<Result<_, _>>()?)))
}

macro_rules! indexed_inputs {
    ($($(#[$doc:meta])* $graph:ty;)*) => {$(
        impl<N, W, Ty, Ix> Sealed for $graph {}

        $(#[$doc])*
        #[diagnostic::do_not_recommend]
        impl<N, W: Weight, Ty: EdgeType, Ix: IndexType> Input for $graph {
            type Output = Indexed<Ix, W>;

            fn lend_to_solver(&self, solver: &dyn Fn(AnyInput) -> Solved) -> Solved {
                solve_indexed(self, |graph| graph.lend_to_solver(solver))
            }

            fn lend_to_checker(&self, checker: &dyn Fn(&dyn Source) -> Checked) -> Checked {
                Converted::new(self, |edge| *edge.weight())?.lend_to_checker(checker)
            }

            fn output(&self, solver: &Solver, question: &Question) -> Result<Self::Output, Error> {
                solve_indexed(self, |graph| graph.output(solver, question))
            }

            fn renumbered<'a>(&self, obstacle: &'a Obstacle) -> Result<Cow<'a, Obstacle>, Error> {
                without_holes(self.node_indices(), obstacle)
            }
        }
    )*};
}

indexed_inputs! {
    petgraph::Graph<N, W, Ty, Ix>;
    /// A hole is no vertex, so a perfect matching need not cover it. An error names nodes and edges
    /// by their own indices, and an [`Outcome`](crate::Outcome) numbers them as [`Converted`] does.
    StableGraph<N, W, Ty, Ix>;
}

mod kind {
    /// The [`Kind`](super::Kind) of a graph with the node ids `N` and the edge ids `E`.
    #[allow(unreachable_pub, reason = "a kind that is only ever inferred")]
    pub struct WithIds<N, E>(super::PhantomData<(N, E)>);
}

impl<N, E> Kind for kind::WithIds<N, E> {
    type Output = Matched<N, E, u8>;
}

impl<N, E, W: Weight> Unweighted<kind::WithIds<N, E>> for Converted<N, E, W> {
    fn largest_matching(&self) -> Result<Matched<N, E, u8>, Error> {
        Ok(Matched { solution: self.graph.largest_matching()?, ids: Arc::clone(&self.ids) })
    }
}

type WithIndices<Ix> = kind::WithIds<NodeIndex<Ix>, EdgeIndex<Ix>>;

impl<N, E, Ty: EdgeType, Ix: IndexType> Unweighted<WithIndices<Ix>>
    for petgraph::Graph<N, E, Ty, Ix>
{
    fn largest_matching(&self) -> Result<Indexed<Ix, u8>, Error> {
        Converted::new(self, |_| 1_u8)?.largest_matching()
    }
}

impl<N, E, Ty: EdgeType, Ix: IndexType> Unweighted<WithIndices<Ix>> for StableGraph<N, E, Ty, Ix> {
    fn largest_matching(&self) -> Result<Indexed<Ix, u8>, Error> {
        Converted::new(self, |_| 1_u8)?.largest_matching()
    }
}
