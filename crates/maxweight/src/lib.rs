//! Maximum weight matching and assignment, with a proof of every answer.
//!
//! ```
//! use maxweight::{Graph, Question};
//!
//! //     1
//! //  8 / \ 9
//! //   0---2---3
//! //    10   7
//! let graph = Graph::from_edges([(0, 1, 8), (1, 2, 9), (2, 0, 10), (2, 3, 7)])?;
//! let best = maxweight::max_weight_matching(&graph)?;
//! assert_eq!(best.matching().edges().collect::<Vec<_>>(), [(0, 1), (2, 3)]);
//! assert_eq!(best.weight(), 15);
//!
//! // Any other problem is a question, which `solve` answers and `confirm` checks.
//! let question = Question::maximize().with_limit(8);
//! let heavy = maxweight::solve(&graph, &question)?;
//! assert_eq!(heavy.pairs().collect::<Vec<_>>(), [(0, 2)]);
//!
//! // The checker shares no code with the solvers.
//! maxweight::confirm(&graph, &question, &heavy)?;
//! # Ok::<(), maxweight::Error>(())
//! ```
//!
//! | to find | call |
//! | --- | --- |
//! | the heaviest matching | [`max_weight_matching`] |
//! | one within `1 − ε` of it | [`approx_max_weight_matching`] |
//! | the lightest of those with the most edges | [`min_weight_matching`] |
//! | the best that covers every vertex | [`min_weight_perfect_matching`], [`max_weight_perfect_matching`] |
//! | the most edges | [`max_cardinality_matching`] |
//! | the cheapest assignment of rows to columns | [`linear_sum_assignment`] |
//! | the cheapest pairs of points, in one set or between two | `match_points`, `assign_points` |
//! | any of these, or pairs under a limit or with capacities, minimums, masses or a total | [`solve`] |
//! | the same with threads, progress or a time limit | [`Solver::answer`] |
//! | whether that answer is proven | [`confirm()`] |
//! | many small assignments, without allocating | [`Assigner`] |
//!
//! The [`Input`] is a [`Graph`], a [`BipartiteGraph`], a matrix or `PointSets`.
//! Weights are integers of up to
//! [96 bits](MAX_WEIGHT_BITS), which are solved exactly, or floats. They may be negative
//! or 0, and the infinity that the objective avoids means "no edge". The same input gives the same
//! matching on every run, with any number of threads.
//!
//! # Features
//!
//! None is on by default.
//!
//! | feature | adds |
//! | --- | --- |
//! | `io` | the module `io`, which reads DIMACS, Matrix Market, METIS, TSPLIB and tables |
//! | `ndarray` | two-dimensional arrays of any layout as input |
//! | `petgraph` | petgraph's graphs as input, with their own ids in the answer |
//! | `points` | `PointSets` as input, `match_points` and `assign_points`, which list no pairs |
//! | `rayon` | threads, for [`Solver::with_threads`] |
//! | `serde` | versioned stored forms of graphs, solutions and proofs |

#![forbid(unsafe_code)]

mod algorithm;
#[cfg(feature = "ndarray")]
mod array;
mod check;
mod confirm;
mod functions;
mod input;
mod lottery;
#[cfg(feature = "petgraph")]
pub mod petgraph;
#[cfg(feature = "points")]
mod points;
mod refusals;
mod route;
mod solver;
mod threads;
mod turns;
mod two_sided;
mod unweighted;

pub use algorithm::Algorithm;
pub use check::{Answer, check, check_allocation, check_infeasible};
#[doc(hidden)]
pub use confirm::Claim;
pub use confirm::confirm;
pub use functions::{
    approx_max_weight_matching, linear_sum_assignment, max_weight_matching,
    max_weight_perfect_matching, min_weight_matching, min_weight_perfect_matching, solve,
};
pub use input::Input;
pub use mw_bipartite::Assigner;
pub use mw_core::{
    Allocation, Assignment, Error, Method, Outcome, Progress, Solution, Stop, set_huge_pages,
};
pub use mw_graph::{
    BipartiteBuilder, BipartiteGraph, Capacities, Capacity, Cardinality, Certificate, Conflict,
    CostMatrix, Edge, Graph, GraphBuilder, GraphError, Instance, IntoEdge, Labels, MAX_EDGES,
    MAX_VERTICES, MAX_WEIGHT_BITS, Masses, Matching, Number, Objective, Obstacle, OddSet, Pair,
    Problem, Shortage, Status, StridedMatrix, Total, Weight,
};
#[cfg(feature = "points")]
pub use mw_graph::{Metric, PointSets, Points};
#[cfg(feature = "io")]
pub use mw_io as io;
#[cfg(feature = "points")]
pub use mw_verify::verify_points;
pub use mw_verify::{Question, Verdict, Violation, verify, verify_obstacle, verify_pairs};
#[cfg(feature = "points")]
pub use points::{assign_points, check_points, match_points};
#[doc(hidden)]
pub use route::AnyInput;
pub use solver::Solver;
pub use unweighted::max_cardinality_matching;

/// Runs the examples of the manual.
#[cfg(all(doctest, feature = "io", feature = "points", feature = "serde"))]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/library.md")]
#[doc = include_str!("../../../docs/certificates.md")]
#[doc = include_str!("../../../docs/capacities.md")]
#[doc = include_str!("../../../docs/transport.md")]
#[doc = include_str!("../../../docs/points.md")]
struct Manual;
