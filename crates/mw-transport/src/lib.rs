//! Exact matching of rows and columns with capacities: the transportation problem, with each pair
//! used at most once. It is also known as bipartite b-matching.
//!
//! ```text
//! maximize    Σ gain(e)·x(e)
//! subject to  Σ x(e) over the edges at v  ≤  capacity(v),     0 ≤ x(e) ≤ 1
//! ```
//!
//! The dual has a price for each row and column, and a value for each pair in use, which the
//! checker derives. Time and memory follow the edges: a capacity of 10⁹ costs nothing.
//!
//! ```
//! use mw_transport::{Capacities, Control, CostMatrix, Problem};
//!
//! // How three students rank two courses. The first has one seat, the second two.
//! let ranks = CostMatrix::from_rows(&[[1, 2], [1, 4], [1, 3]])?;
//! let seats = Capacities::new().with_columns([1, 2]);
//! let best = mw_transport::solve_dense(&ranks, &seats, Problem::minimize(), &Control::new())?;
//! assert_eq!(best.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0), (2, 1)]);
//! assert_eq!(best.weight(), 6);
//! # Ok::<(), mw_transport::Error>(())
//! ```
//!
//! The method is the network simplex method on short lists of edges, with cost scaling behind it.
//! The same engine solves minimums, masses and a total, which a `Question` of `maxweight` can state.

#![forbid(unsafe_code)]

mod engine;
mod front;
mod plan;
mod pricers;
mod table;

#[doc(hidden)]
pub use engine::{Ask, MERGED, Offer, Pricer, SPARE_BITS, Width};
#[doc(hidden)]
pub use front::{Request, TwoSided, solve_any};
pub use mw_core::{Allocation, Control, Error, Method, Progress, Stop};
use mw_graph::{AnyGraph, Instance, Loads};
pub use mw_graph::{
    BipartiteGraph, Capacities, Capacity, Cardinality, Certificate, CostMatrix, GraphError,
    Objective, Obstacle, Pair, Problem, Shortage, Status, Weight,
};
#[doc(hidden)]
pub use plan::{Pattern, Plan, Shipment};
#[doc(hidden)]
pub use table::{Flow, Table, Transported};

/// Finds the best pairs of a sparse graph within `capacities`, and the dual that proves it.
///
/// # Errors
///
/// [`Error::Infeasible`] with a [`Shortage`] if the capacities cannot be filled as the cardinality
/// asks, [`GraphError::CapacityCount`], [`Error::InfiniteWeight`], [`Error::WeightTooLarge`], and
/// [`Error::Stopped`] as [`Control`] describes.
pub fn solve<W: Weight>(
    graph: &BipartiteGraph<W>,
    capacities: &Capacities,
    problem: Problem,
    control: &Control,
) -> Result<Allocation<W>, Error> {
    let input = TwoSided::of_graph(AnyGraph::from(graph))?;
    allocate(input, capacities, problem, control)
}

/// As [`solve`], for a matrix.
///
/// # Errors
///
/// Those of [`solve`], and if an entry is NaN.
pub fn solve_dense<W: Weight>(
    matrix: &CostMatrix<W>,
    capacities: &Capacities,
    problem: Problem,
    control: &Control,
) -> Result<Allocation<W>, Error> {
    let input = TwoSided::of_matrix(matrix.rows(), matrix.columns(), W::erase(matrix.weights()));
    allocate(input, capacities, problem, control)
}

fn allocate<W: Weight>(
    input: TwoSided,
    capacities: &Capacities,
    problem: Problem,
    control: &Control,
) -> Result<Allocation<W>, Error> {
    let loads = &Loads { capacities: Some(capacities.clone()), ..Loads::default() };
    Ok(Allocation::new(solve_any(&Request { input, loads, problem }, control)?, capacities.clone()))
}
