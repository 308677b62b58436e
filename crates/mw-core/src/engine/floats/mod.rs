//! Solving floats exactly, by passes on ever finer grids.

mod huge;
mod refine;
mod sizes;

pub use huge::{adopt, clamping_top, is_worse};
pub use refine::{Refinable, solve_exactly};
