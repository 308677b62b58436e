//! The integers that the solvers compute with.

mod grid;
mod int;

pub use grid::{GainRange, Grid, beats, integer_bits, magnitude, times_power_of_two};
pub use int::Int;
