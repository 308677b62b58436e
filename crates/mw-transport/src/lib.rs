//! Exact two-sided matching with capacities: the transportation problem.

#![forbid(unsafe_code)]

mod network;
mod table;

#[doc(hidden)]
pub use network::{Failure, Width};
#[doc(hidden)]
pub use table::{Flow, Table, Transporter};
