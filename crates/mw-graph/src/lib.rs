//! The data that maxweight's solvers and its checker exchange.
//!
//! | input | type |
//! | --- | --- |
//! | any graph | [`Graph`] |
//! | rows against columns, sparse | [`BipartiteGraph`] |
//! | rows against columns, dense | [`CostMatrix`] |
//! | the same, column-major or with any strides | [`StridedMatrix`] |
//! | one or two sets of [`Points`], with all their pairs | [`PointSets`] |
//!
//! A [`GraphBuilder`] or a [`BipartiteBuilder`] numbers vertices that have labels.
//!
//! Each input that lists its edges is an [`Instance`].
//! A [`Problem`] says what to look for, and the answer is a
//! [`Matching`] with a [`Certificate`], or an [`Obstacle`] that proves that there is none.
//!
//! ```
//! use mw_graph::{Graph, Instance, Matching};
//!
//! // 0 --8-- 1 --9-- 2 --7-- 3
//! let graph = Graph::from_edges([(0, 1, 8), (1, 2, 9), (2, 3, 7)])?;
//! assert_eq!(graph.vertex_count(), 4);
//!
//! let matching = Matching::from_edge_ids(&graph, [0, 2])?;
//! assert_eq!(matching.mate(3), Some(2));
//! assert!(matching.is_perfect());
//! # Ok::<(), mw_graph::GraphError>(())
//! ```
//!
//! Items that these pages do not show are internal to maxweight, and may change in any release.

#![forbid(unsafe_code)]

mod bipartite;
mod capacities;
mod certificate;
mod edge_list;
mod erased;
mod error;
mod formula;
mod graph;
mod instance;
mod labels;
mod loads;
mod masses;
mod matching;
mod matrix;
#[doc(hidden)]
pub mod memory;
mod metric;
mod obstacle;
mod points;
mod problem;
#[cfg(feature = "serde")]
mod stored;
mod strided;
mod violation;
mod weight;

pub use bipartite::BipartiteGraph;
pub use capacities::{Capacities, Capacity};
pub use certificate::{Certificate, OddSet};
pub use edge_list::IntoEdge;
#[doc(hidden)]
pub use erased::{AnyEdges, AnyGraph, AnyMatrix, GraphView, Weights};
pub use error::GraphError;
#[doc(hidden)]
pub use formula::Formula;
#[doc(hidden)]
pub use graph::AsGraph;
pub use graph::Graph;
pub use instance::{Edge, Instance};
pub use labels::{BipartiteBuilder, GraphBuilder, Labels};
#[doc(hidden)]
pub use loads::Loads;
#[doc(hidden)]
pub use masses::Amounts;
pub use masses::Masses;
pub use matching::{Matching, Pair};
pub use matrix::CostMatrix;
#[doc(hidden)]
pub use memory::zeroed;
pub use metric::Metric;
pub use obstacle::{Conflict, Obstacle, Shortage};
pub use points::{PointSets, Points};
pub use problem::{Cardinality, Objective, Problem, Status};
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use stored::{Exact, Version};
pub use strided::StridedMatrix;
pub use violation::Violation;
pub use weight::{Number, Total, Weight};

/// The most vertices in an instance: vertices and blossoms share one range of 32-bit ids.
pub const MAX_VERTICES: usize = 1 << 30;

/// The most edges or matrix entries in an instance: both directions of an edge get a 32-bit id.
pub const MAX_EDGES: usize = (1 << 31) - 1;

/// Solvers take `i128` weights whose magnitude is below two to this power.
///
/// Under a cardinality other than `Any` the duals grow with the number of vertices, so from 2²⁰
/// vertices on, each doubling of that number takes one bit off.
pub const MAX_WEIGHT_BITS: u32 = 96;

#[allow(unreachable_pub, reason = "bounds of public traits that users cannot name")]
mod sealed {
    use std::fmt::{Debug, Display};
    use std::str::FromStr;

    pub trait Sealed {}

    pub trait Integer:
        Copy + Default + Ord + Debug + Display + FromStr + Send + Sync + Sealed + 'static
    {
        fn widen(self) -> i128;
        fn truncate(value: i128) -> Self;
        fn erase_integers(weights: &[Self]) -> crate::Weights<'_>;
    }
}
