//! The laminar forest of blossoms (section 2.1 of Duan, Pettie and Su).
//!
//! A *blossom* is an odd cycle of vertices and smaller blossoms, whose edges are matched in turn
//! but for the two at its *base*. Solvers work on the contracted graph, in which each outermost
//! blossom is one *node*.
//!
//! - A node is named by one of its vertices, its *leader*. A new blossom takes the leader of its
//!   largest child, so shrinking and dissolving rename only the vertices of the other children. A
//!   solver keeps each vertex's leader wherever its scans find it quickest, and the [`Forest`]
//!   tells it what to rename.
//! - The forest stores no bases and no matching. A node's base is the end of its matched edge, and
//!   it decides the matching inside. An augmentation therefore rebases a blossom, however deep, in
//!   constant time, and the edges inside are lifted only by [`Forest::dissolve`] and
//!   [`Layout::lift`].
//!
//! Nothing here recurses.
//!
//! ```
//! use mw_blossom::{Child, Forest, Link};
//!
//! //   1
//! //  / \
//! // 0---2---3
//! let link = |from, to, edge| Link { from, to, edge };
//! let triangle = [link(0, 1, 0), link(1, 2, 1), link(2, 0, 2)];
//! let mut leaders = [0, 1, 2, 3];
//! let mut forest = Forest::new(4);
//! let cycle = triangle.map(|link| Child { leader: link.from, link });
//! let blossom = forest.shrink(&cycle, (), |vertex, leader| leaders[vertex as usize] = leader);
//! assert_eq!(leaders, [blossom, blossom, blossom, 3]);
//!
//! // If 2 is matched to 3, it is the base, and 0 is matched to 1.
//! let mut inside = Vec::new();
//! forest.layout().lift(|_| 2, |link| inside.push(link.edge));
//! assert_eq!(inside, [0]);
//! ```

#![forbid(unsafe_code)]

mod cycle;
mod forest;
mod layout;

pub use cycle::{Child, Cycle, Link};
pub use forest::{BadCycle, Forest, Vertices};
pub use layout::Layout;
pub use mw_graph::OddSet;

/// No vertex, or no blossom.
const NONE: u32 = u32::MAX;
