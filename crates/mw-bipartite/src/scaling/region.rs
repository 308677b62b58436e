//! The eligible arcs that a round needs, as a small directed graph.

use mw_core::engine::{Grow, NONE, copied, filled, resize, zeros};
use mw_dfs::directed::Digraph;

use super::subgraph::{Eligibility, Subgraph};
use crate::graph::frontier::Sieve;

/// Part of the directed eligibility graph, with each eligible matched edge contracted to a node.
///
/// ```text
///   column ══► row ──► column ══► row ──► free column       ══  matched
///   └── node 0 ──┘     └── node 1 ──┘     └─ node 2 ─┘      ──  tight
/// ```
#[derive(Default)]
pub(super) struct Region {
    /// The column of each node, or its row if that is free.
    entries: Vec<u32>,
    /// The row of each node, or [`NONE`] for a free column.
    rows: Vec<u32>,
    starts: Vec<u32>,
    heads: Vec<u32>,
    /// The node of each vertex in `entries`, and [`NONE`] for all others.
    node_of: Vec<u32>,
    sieve: Sieve,
    /// The edges scanned so far.
    pub(super) work: usize,
}

impl Digraph for Region {
    #[inline]
    fn vertex_count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    fn successors(&self, node: u32) -> &[u32] {
        &self.heads[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

impl Region {
    pub(super) fn new(vertices: usize) -> Self {
        Region { node_of: filled(vertices, NONE), ..Region::default() }
    }

    /// Starts again with all that `roots` reach. These are free rows or matched columns, and
    /// become the first nodes.
    pub(super) fn grow_from(
        &mut self,
        subgraph: &Subgraph,
        eligibility: Eligibility,
        roots: &[u32],
    ) {
        self.entries.drain(..).for_each(|vertex| self.node_of[vertex as usize] = NONE);
        self.rows.clear();
        self.heads.clear();
        self.starts.clear();
        self.starts.put(0);
        roots.iter().for_each(|&root| _ = self.node(subgraph, root));
        self.list_arcs(subgraph, |_, column| eligibility.admits(subgraph.slacks[column as usize]));
    }

    /// Adds all that reaches the first `roots` nodes, so that every path through them is here.
    pub(super) fn grow_towards(
        &mut self,
        subgraph: &Subgraph,
        eligibility: Eligibility,
        roots: usize,
    ) {
        let mut frontier = copied(&self.entries[..roots]);
        let mut seen = zeros::<bool>(self.entries.len());
        seen[..roots].fill(true);
        let mut sieve = std::mem::take(&mut self.sieve);
        while !frontier.is_empty() {
            for column in subgraph.visit(&frontier) {
                self.work += subgraph.edges(column).len();
                sieve.sift(subgraph.edges(column).map(|(row, slack)| {
                    (row, (slack == 0) & eligibility.admits(subgraph.slacks[row as usize]))
                }));
            }
            frontier.clear();
            for &row in sieve.take() {
                let mate = subgraph.mates[row as usize];
                let node = self.node(subgraph, if mate == NONE { row } else { mate }) as usize;
                resize(&mut seen, self.entries.len(), false);
                if !std::mem::replace(&mut seen[node], true) && mate != NONE {
                    frontier.put(mate);
                }
            }
        }
        self.sieve = sieve;
        self.list_arcs(subgraph, |node_of, column| {
            eligibility.admits(subgraph.slacks[column as usize])
                & (node_of[column as usize] != NONE)
        });
    }

    /// Lists the arcs of the nodes that have none yet, and of the nodes that these lead to. An arc
    /// is a tight edge to a column that `follows` accepts, given the node of each vertex.
    #[inline]
    fn list_arcs(&mut self, subgraph: &Subgraph, follows: impl Fn(&[u32], u32) -> bool) {
        let mut sieve = std::mem::take(&mut self.sieve);
        while self.starts.len() <= self.rows.len() {
            for row in subgraph.visit(&self.rows[self.starts.len() - 1..]) {
                if row != NONE {
                    self.work += subgraph.edges(row).len();
                    sieve.sift(subgraph.edges(row).map(|(column, slack)| {
                        (column, (slack == 0) & follows(&self.node_of, column))
                    }));
                }
                self.starts.put((self.heads.len() + sieve.len()) as u32);
            }
            for &column in sieve.take() {
                let head = self.node(subgraph, column);
                self.heads.put(head);
            }
        }
        self.sieve = sieve;
    }

    #[inline]
    fn node(&mut self, subgraph: &Subgraph, entry: u32) -> u32 {
        let node = &mut self.node_of[entry as usize];
        if *node == NONE {
            *node = self.entries.len() as u32;
            self.entries.put(entry);
            self.rows.put(if entry < subgraph.rows {
                entry
            } else {
                subgraph.mates[entry as usize]
            });
        }
        *node
    }

    /// The column of a node, or its row if that was free.
    #[inline]
    pub(super) fn entry(&self, node: u32) -> u32 {
        self.entries[node as usize]
    }

    /// The row of a node, or its column if that was free.
    #[inline]
    pub(super) fn exit(&self, node: u32) -> u32 {
        match self.rows[node as usize] {
            NONE => self.entry(node),
            row => row,
        }
    }

    /// Whether an augmenting path may start here: at a free row, or a matched column with `y = 0`.
    #[inline]
    pub(super) fn is_starting(&self, subgraph: &Subgraph, node: u32) -> bool {
        self.rows[node as usize] != NONE && subgraph.height(self.entry(node)) == 0
    }

    /// Whether an augmenting path may end here: at a free column, or a matched row with `y = 0`.
    #[inline]
    pub(super) fn is_ending(&self, subgraph: &Subgraph, node: u32) -> bool {
        self.entry(node) >= subgraph.rows && subgraph.height(self.exit(node)) == 0
    }

    /// Exchanges the matched and the unmatched edges of a cycle.
    pub(super) fn augment_cycle(&self, subgraph: &mut Subgraph, cycle: &[u32]) {
        for (&tail, &head) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            subgraph.rematch(&[self.exit(tail), self.entry(head)]);
        }
    }

    /// Exchanges the matched and the unmatched edges of a path, those of its end nodes included.
    pub(super) fn augment_path(&self, subgraph: &mut Subgraph, path: &[u32]) {
        let (Some(&first), Some(&last)) = (path.first(), path.last()) else { return };
        subgraph.rematch(&[self.entry(first)]);
        subgraph.rematch(&[self.exit(last)]);
        for arc in path.windows(2) {
            subgraph.rematch(&[self.exit(arc[0]), self.entry(arc[1])]);
        }
    }
}
