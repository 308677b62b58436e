//! Solving floats exactly, by passes on ever finer grids.

mod huge;
mod refine;
mod sizes;

pub use refine::{GridSolver, Refinement, solve_exactly};
