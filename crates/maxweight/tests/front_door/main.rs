//! The library as its users call it. One binary, so that each solver is compiled once.

#[cfg(feature = "ndarray")]
mod arrays;
mod control;
mod errors;
mod floats;
mod holes;
mod instances;
#[cfg(feature = "petgraph")]
mod petgraphs;
mod problems;
mod questions;
#[cfg(feature = "serde")]
mod stored;
mod strides;
mod wide;
