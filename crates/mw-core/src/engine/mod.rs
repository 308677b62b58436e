//! Parts for building a solver. Users of a solver need none of them.
//!
//! A solver never sees the user's weights. It maximizes integer *gains*, which a [`Grid`] makes by
//! negating costs and rounding **up**, so a dual that covers the gains also covers the weights.
//!
//! | Folder | Holds |
//! | --- | --- |
//! | `entry` | the way into a solver that is compiled once, whatever the type of weights |
//! | `graph` | a graph as adjacency arrays, its renumbering, and the way back to the user's edges |
//! | `gains` | the integer widths, and the grid that turns weights into gains |
//! | `floats` | the choice of grids on which floats are solved exactly |
//! | `limit` | the reduction of a limit to problems without one |
//! | `auction` | the scan of a bid, and the auction of the solvers for general graphs |
//! | `stopping` | counting steps, and the answer of a solver that is stopped |
//! | `memory` | allocation that may be refused, huge pages and prefetching |
//! | `simd` | loops that are compiled for several instruction sets |
//! | `sorting` | sorts and selections that are compiled once |

mod auction;
mod entry;
mod floats;
mod gains;
mod graph;
mod limit;
mod memory;
mod simd;
mod sorting;
mod stopping;

pub use auction::*;
pub use entry::*;
pub use floats::*;
pub use gains::*;
pub use graph::*;
pub use limit::*;
pub use memory::*;
pub use simd::*;
pub use sorting::*;
pub use stopping::*;
