//! What maxweight's solvers share: the [`Outcome`] of any question, the narrower [`Solution`],
//! [`Assignment`] and [`Allocation`], [`Error`], and [`Control`]
//! for progress, cancellation and time limits.
//!
//! ```
//! use std::sync::Arc;
//! use std::sync::atomic::AtomicBool;
//! use std::time::{Duration, Instant};
//!
//! // Every solver crate takes a `&Control` as its last argument.
//! let cancel = Arc::new(AtomicBool::new(false));
//! let control = mw_core::Control::new()
//!     .with_progress(|now| eprintln!("{}: {:.0}%", now.stage(), 100.0 * now.fraction()))
//!     .with_cancel_flag(Arc::clone(&cancel))
//!     .with_deadline(Instant::now() + Duration::from_secs(60));
//! ```
//!
//! Items that these pages do not show serve the solver crates, which pin this crate's exact
//! version. They may change in any release.

mod allocation;
mod assignment;
mod control;
#[doc(hidden)]
pub mod engine;
mod error;
mod ledger;
mod outcome;
mod solution;
#[cfg(feature = "serde")]
mod stored;
mod totals;

pub use allocation::Allocation;
pub use assignment::Assignment;
pub use control::{Control, Progress, Stop};
#[doc(inline)]
pub use engine::set_huge_pages;
pub use error::Error;
pub use outcome::Outcome;
pub use solution::{Method, Solution};
