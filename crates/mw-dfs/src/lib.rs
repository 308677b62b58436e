//! Depth-first searches that find a maximal set of augmentations in linear time.
//!
//! A search sees only the *eligible* edges of a solver's graph, through a view. None recurses.
//!
//! [`AugmentingPaths`] finds vertex-disjoint augmenting paths in a general graph, such that no
//! other is disjoint from them all. It is the search of Gabow and Tarjan (1991, section 8) that
//! the Augmentation step of Duan, Pettie and Su's section 3 calls for.
//!
//! ```
//! use mw_dfs::{AugmentingPaths, EligibleGraph, Link, Mate};
//!
//! /// 0 --- 1 === 2 --- 3
//! struct Path;
//!
//! impl EligibleGraph for Path {
//!     fn mate(&self, node: u32) -> Mate {
//!         if node == 1 || node == 2 { Mate::Eligible(3 - node) } else { Mate::Free }
//!     }
//!
//!     fn links(&self, node: u32) -> impl Iterator<Item = Link> {
//!         [Link { from: node, to: node ^ 1, edge: node / 2 }].into_iter()
//!     }
//! }
//!
//! let mut search = AugmentingPaths::new(4);
//! search.find(&Path, [0, 3]);
//! assert_eq!(search.paths().count(), 1);
//! assert_eq!(search.links().len(), 2); // matching these two edges is the augmentation
//! ```
//!
//! [`directed`] has the searches of their section 4, for bipartite graphs: Cycle-Search,
//! Path-Search and strongly connected components.

#![forbid(unsafe_code)]

mod augmenting;
pub mod directed;

pub use augmenting::{AugmentingPaths, BadNode, EligibleGraph, Mate};
pub use mw_blossom::Link;
