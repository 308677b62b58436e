//! Exact bipartite matching and assignment, with a dual that proves the answer.
//!
//! | input | call |
//! | --- | --- |
//! | a cost matrix, every row or every column assigned | [`linear_sum_assignment`] |
//! | a matrix, any [`Problem`] | [`solve_dense`] |
//! | many matrices, one after the other, or with a cost limit | [`Assigner`] |
//! | many matrices at once | [`solve_dense_batch`] |
//! | a sparse graph | [`solve`] |
//! | the same, by Duan, Pettie and Su's algorithm alone | [`scaling()`] |
//!
//! ```
//! use mw_bipartite::{BipartiteGraph, Control, Problem};
//!
//! // Two workers and three jobs, with the worth of each pair that is possible.
//! let skills = BipartiteGraph::from_edges([(0, 0, 4), (0, 2, 6), (1, 2, 5)])?;
//! let best = mw_bipartite::solve(&skills, Problem::maximize(), &Control::new())?;
//! assert_eq!(best.pairs().collect::<Vec<_>>(), [(0, 0), (1, 2)]);
//!
//! // The prices cover every edge and add up to the weight, so no matching is worth more.
//! let prices: i128 = best.row_prices().chain(best.column_prices()).sum();
//! assert_eq!((best.weight(), prices), (9, 9));
//! # Ok::<(), mw_bipartite::Error>(())
//! ```
//!
//! # The problem and its dual
//!
//! Maximize `Σ w(e)·x(e)` over `x ≥ 0` with a sum of at most 1 at each vertex. The dual minimizes
//! `Σ y(v)` over `y ≥ 0` with `y(u) + y(v) ≥ w(uv)` on every edge. A vertex that must be matched
//! has a sum of exactly 1, and a dual of either sign. Every solver here ends with a matching whose
//! edges are tight and whose free vertices have a dual of 0, so the two objectives are equal.
//!
//! Integer weights are exact over their whole range. Floats are rounded to a grid that is refined
//! until the answer is [`Status::Optimal`] for the weights as given.
//!
//! # Time
//!
//! Duan, Pettie and Su's scaling algorithm (section 4 of their paper) takes `O(m·√n·log N)` time
//! for a maximum weight matching with `m` edges, `n` vertices and integer weights up to `N`. The
//! other solvers use shortest augmenting paths and an ε-scaling auction, which are far quicker in
//! practice, and hand over to it when they have spent as much as that bound.
//!
//! # Features
//!
//! `rayon` lets [`solve_dense`] and [`solve_dense_batch`] use threads under
//! [`Control::with_parallel`]. The result is the same with any threads and on every processor.

// Three solvers: for matrices, for sparse graphs, and the paper's.
mod dense;
mod scaling;
mod sparse;

mod graph;
mod largest;

#[doc(hidden)]
pub use dense::solve_matrix;
pub use dense::{Assigner, linear_sum_assignment, solve_dense, solve_dense_batch};
#[doc(hidden)]
pub use largest::hopcroft_karp;
pub use mw_core::{Assignment, Control, Error, Method, Progress, Solution, Stop};
pub use mw_graph::{
    BipartiteGraph, Cardinality, Certificate, CostMatrix, Edge, Graph, GraphError, Instance,
    Matching, Number, Objective, Obstacle, OddSet, Pair, Problem, Status, Total, Weight,
};
pub use scaling::{scaling, scaling_any};
pub use sparse::{solve, solve_any};
