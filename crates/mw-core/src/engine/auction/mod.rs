//! What the auctions share.
//!
//! The general solvers bid on one [`DoubleCover`]. The two-sided ones keep loops of their own, since
//! each finds a bid in another structure: arcs on both sides, a matrix's shortlists, or heaps of seats.

mod best_two;
mod double_cover;

pub use best_two::BestTwo;
pub use double_cover::{Bid, DoubleCover};
