//! The library as its users call it.

#[cfg(feature = "ndarray")]
mod arrays;
mod capacities;
mod control;
mod errors;
mod floats;
mod holes;
mod instances;
mod limits;
mod lists;
mod lottery;
mod memory;
#[cfg(feature = "petgraph")]
mod petgraphs;
#[cfg(feature = "points")]
mod points;
mod problems;
mod questions;
mod released;
#[cfg(feature = "serde")]
mod stored;
mod strides;
mod transport;
#[cfg(feature = "points")]
mod walk;
mod wide;
