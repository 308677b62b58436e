//! A graph as the solvers read it, and the way back to the user's numbers.

mod adjacency;
mod ancestor;
mod arcs;
mod counting;
mod order;
mod pairs;

pub use adjacency::Adjacency;
pub use ancestor::common_ancestor;
pub(super) use arcs::arcs_with_gains;
pub use arcs::{Arc, Arcs, NONE, arcs_of, plain_arcs_of, prefetch_heads};
pub use counting::CountingSort;
pub use order::Order;
pub use pairs::matching_of;
