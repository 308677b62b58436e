//! Solving floats exactly, by passes on ever finer grids.

mod huge;
mod refine;
mod sizes;

pub use huge::{adopt, clamping_top};
pub use refine::solve_exactly;
