//! The recipes, by kind of instance.

pub(crate) mod applied;
pub(crate) mod bipartite;
pub(crate) mod capacities;
pub(crate) mod dense;
pub(crate) mod general;
pub(crate) mod hard;
#[cfg(feature = "meshes")]
mod mesh;
pub(crate) mod point_questions;
pub(crate) mod points;
pub(crate) mod tiny;
pub(crate) mod transport;
#[cfg(feature = "meshes")]
mod tsplib;
