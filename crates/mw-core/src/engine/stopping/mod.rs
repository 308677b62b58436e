//! Stopping a solver early, and what it answers then.

mod greedy;
mod watch;

pub use greedy::{complete_any, complete_greedily};
pub use watch::Watch;
