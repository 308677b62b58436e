//! Solving floats exactly, by passes on ever finer grids.

mod answer;
mod huge;
mod refine;
mod sizes;

pub use answer::{Booked, Refinable};
pub use huge::HUGE;
pub use refine::{GridSolver, Passes, Refinement, solve_exactly};
