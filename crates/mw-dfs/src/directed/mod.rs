//! Searches in the directed eligibility graph of a bipartite matching.
//!
//! Direct the unmatched edges from left to right and the matched ones back. Alternating paths and
//! cycles are then directed ones, and a search need not know the matching. These are the searches
//! of section 4 of Duan, Pettie and Su. Each takes linear time and none recurses.
//!
//! ```
//! use mw_dfs::directed::{cycle_search, path_search};
//!
//! // 0 → 1 → 2 → 3 ⇄ 4
//! let graph = [&[1][..], &[2], &[3], &[4], &[3]];
//! let (cycles, order) = cycle_search(&graph[..]);
//! assert!(cycles.iter().eq([&[4, 3]]));
//! assert_eq!(order, [0, 1, 2]);
//!
//! // A path could end at 1, but goes on for as long as it can.
//! let paths = path_search(&graph[..], &order, |v| v == 0, |v| v >= 1);
//! assert!(paths.iter().eq([&[0, 1, 2]]));
//! ```

mod components;
mod cycles;
mod paths;
use mw_graph::memory::Grow;

#[cfg(test)]
mod tests;

pub use components::strong_components;
pub use cycles::cycle_search;
pub use paths::{path_search, shortest_path};

/// A view of the eligible arcs between the vertices `0..vertex_count`.
///
/// The searches panic if a view, or a list passed with it, names a vertex out of that range.
pub trait Digraph {
    /// The number of vertices, which is below 2³¹.
    fn vertex_count(&self) -> usize;

    /// The heads of the eligible arcs that leave `vertex`.
    fn successors(&self, vertex: u32) -> &[u32];
}

impl<Heads: AsRef<[u32]>> Digraph for [Heads] {
    fn vertex_count(&self) -> usize {
        self.len()
    }

    fn successors(&self, vertex: u32) -> &[u32] {
        self[vertex as usize].as_ref()
    }
}

/// Disjoint lists of vertices: cycles, paths or components.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct VertexLists {
    members: Vec<u32>,
    ends: Vec<u32>,
}

impl VertexLists {
    /// The number of lists.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no list.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The lists, in the order in which they were found.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> + Clone {
        self.ends.iter().enumerate().map(|(list, &end)| {
            let start = list.checked_sub(1).map_or(0, |previous| self.ends[previous]);
            &self.members[start as usize..end as usize]
        })
    }

    fn push(&mut self, members: impl Iterator<Item = u32>) {
        self.members.put_all(members);
        self.ends.put(self.members.len() as u32);
    }
}
