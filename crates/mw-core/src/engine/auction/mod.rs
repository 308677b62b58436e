//! What the auctions share.

mod best_two;

pub use best_two::BestTwo;
