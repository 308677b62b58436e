//! What the two solvers for sparse graphs share: the way from a user's problem to integer tasks,
//! the graph's layout, and maximum cardinality matching.

pub(crate) mod front;
pub(crate) mod frontier;
pub(crate) mod hopcroft_karp;
pub(crate) mod pattern;
