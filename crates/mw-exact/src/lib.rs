//! Exact matching in general graphs, with a proof.
//!
//! [`solve`] finds the heaviest or the lightest matching: among all, among those with the most
//! edges, or among the perfect ones. [`max_cardinality`] ignores the weights.
//!
//! ```
//! use mw_exact::{Control, Graph, Problem};
//!
//! //     1
//! //  8 / \ 9
//! //   0---2---3
//! //    10   7
//! let graph = Graph::from_edges([(0, 1, 8), (1, 2, 9), (2, 0, 10), (2, 3, 7)])?;
//! let best = mw_exact::solve(&graph, Problem::maximize(), &Control::new())?;
//! assert_eq!((best.weight(), best.bound()), (15, 15));
//! assert_eq!(best.matching().mate(3), Some(2));
//! # Ok::<(), mw_exact::Error>(())
//! ```
//!
//! # Method
//!
//! The solver is Edmonds' primal–dual method. It keeps a value `y` on each vertex and `z ≥ 0` on
//! nested odd sets of vertices, the blossoms, such that for every edge `uv`
//!
//! ```text
//! y(u) + y(v) + Σ z(B) over the blossoms B that hold both  ≥  gain(uv)
//! ```
//!
//! with equality on the matched edges. No `y` is below a *floor*, and the matching is optimal once
//! every free vertex is on it. The floor is 0 for the best of all matchings, and so deep for the
//! other cardinalities that one more edge outweighs any gain. The dual is returned as the
//! [`Certificate`], which `mw-verify` checks.
//!
//! An auction supplies the first duals, so that most searches are short. The worst case is
//! `O(n²·m)` steps on a queue, and memory is linear. Nothing recurses.

#![forbid(unsafe_code)]

mod cardinality;
mod engine;
mod resumable;
mod start;
mod subgraph;
mod weighted;

pub use cardinality::{max_cardinality, max_cardinality_any};
#[doc(hidden)]
pub use engine::Outcome;
pub use mw_core::{Control, Error, Method, Progress, Solution, Stop};
pub use mw_graph::{
    Cardinality, Certificate, Edge, Graph, GraphError, Instance, Matching, Number, Objective,
    Obstacle, OddSet, Pair, Problem, Status, Total, Weight,
};
#[doc(hidden)]
pub use resumable::{Addition, Resumable};
pub use weighted::{solve, solve_any};
