//! What the auctions share.

mod best_two;
mod double_cover;

pub use best_two::BestTwo;
pub use double_cover::{Bid, DoubleCover};
