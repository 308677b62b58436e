//! The integers that the solvers compute with.

mod bulk;
mod grid;
mod int;

pub use bulk::are_useful;
pub use grid::{GainRange, Grid, beats, integer_bits, magnitude, times_power_of_two, widen};
pub use int::Int;
