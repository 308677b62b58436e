//! A matching of at least `1 − ε` times the maximum weight, in any graph, in linear time.
//!
//! Each result comes with a solution of the dual linear program,
//!
//! ```text
//! minimize    Σ y(u) + Σ z(B)·(|B| − 1)/2
//! such that   y(u) + y(v) + Σ z(B) over the odd sets B that hold both  ≥  w(uv),   y, z ≥ 0
//! ```
//!
//! which bounds the weight of every matching. The solvers stop as soon as theirs is within `1 − ε`
//! of that bound, and take `O(m/ε · log(1/ε))` time at worst. For integer weights up to `N`, the
//! time is also `O(m/ε · log N)`.
//!
//! - [`scaling`] is section 3 of Duan, Pettie and Su, "Scaling Algorithms for Approximate and Exact
//!   Maximum Weight Matching".
//! - [`solve`] is quicker. It holds an auction, grows blossoms only where odd cycles leave a gap,
//!   and turns to [`scaling`] if a linear budget of work runs out.
//!
//! ```
//! use mw_approx::{Control, Graph, Objective};
//!
//! //      1
//! //   8 / \ 9
//! //    0---2---3
//! //     10   7
//! let graph = Graph::from_edges([(0, 1, 8), (1, 2, 9), (2, 0, 10), (2, 3, 7)])?;
//! let near = mw_approx::solve(&graph, Objective::Maximize, 0.01, &Control::new())?;
//! assert_eq!(near.weight(), 15);
//! assert!(near.ratio() >= 0.99);
//! # Ok::<(), mw_approx::Error>(())
//! ```

#![forbid(unsafe_code)]

mod arcs;
mod auto;
mod primal_dual;
mod scaling;
mod search;
mod task;

pub use mw_core::{Control, Error, Method, Progress, Solution, Stop};
pub use mw_graph::{
    Cardinality, Certificate, Edge, Graph, GraphError, Instance, Matching, Number, Objective,
    Obstacle, OddSet, Pair, Problem, Status, Total, Weight,
};

use mw_core::engine::{AnySolution, without_isolated};
use mw_graph::AnyGraph;
use task::Approximation;
#[doc(hidden)]
pub use task::LEAST_EPSILON;

/// A matching that is proven to be within `1 − epsilon` of the best, by the quickest means.
///
/// If `control` stops the work, the result is the best so far, with the bound proven so far.
///
/// # Errors
///
/// If `epsilon` is not between 0 and 1, or is below 10⁻¹⁵, where only an exact solver makes sense;
/// or if a weight is the infinity that the objective seeks.
pub fn solve<W: Weight>(
    graph: &Graph<W>,
    objective: Objective,
    epsilon: f64,
    control: &Control,
) -> Result<Solution<W>, Error> {
    solve_any(graph.into(), objective, epsilon, control, None).map(AnySolution::typed)
}

/// A solver that proves the ratio asked for, and is an exact one where that is quick.
#[doc(hidden)]
pub type Fallback<'a> = &'a dyn Fn(AnyGraph) -> Result<AnySolution, Error>;

/// [`solve`], compiled once for all types of weights. With a `fallback`, that gets the hard cases
/// in place of [`scaling`].
#[doc(hidden)]
pub fn solve_any(
    graph: AnyGraph,
    objective: Objective,
    epsilon: f64,
    control: &Control,
    fallback: Option<Fallback>,
) -> Result<AnySolution, Error> {
    without_isolated(graph, &|graph| {
        let task = Approximation::new(graph, objective, epsilon, control)?;
        auto::solve(&task, fallback.is_some()).unwrap_or_else(|| match fallback {
            Some(fallback) => fallback(graph),
            None => scaling::solve(&task),
        })
    })
}

/// As [`solve`], by the paper's scaling algorithm and no other.
///
/// # Errors
///
/// As [`solve`].
pub fn scaling<W: Weight>(
    graph: &Graph<W>,
    objective: Objective,
    epsilon: f64,
    control: &Control,
) -> Result<Solution<W>, Error> {
    scaling_any(graph.into(), objective, epsilon, control).map(AnySolution::typed)
}

/// [`scaling`], compiled once for all types of weights.
#[doc(hidden)]
pub fn scaling_any(
    graph: AnyGraph,
    objective: Objective,
    epsilon: f64,
    control: &Control,
) -> Result<AnySolution, Error> {
    without_isolated(graph, &|graph| {
        scaling::solve(&Approximation::new(graph, objective, epsilon, control)?)
    })
}
