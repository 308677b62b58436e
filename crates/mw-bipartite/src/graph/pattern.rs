//! Which rows and columns are joined, without the weights.

use std::ops::Range;

use mw_core::engine::{CountingSort, copied, filled};

/// A two-sided graph in compressed sparse rows. An *arc* is an edge's place in that order.
#[derive(Debug)]
pub(crate) struct Pattern {
    columns: usize,
    starts: Vec<u32>,
    heads: Vec<u32>,
    edges: Vec<u32>,
}

impl Pattern {
    pub(crate) fn copy(&self) -> Self {
        let [starts, heads, edges] =
            [&self.starts, &self.heads, &self.edges].map(|ids| copied(ids));
        Pattern { columns: self.columns, starts, heads, edges }
    }

    /// Groups `[row, column, edge id]` triples by row, and keeps their order within a row.
    #[inline]
    pub(crate) fn new(
        rows: usize,
        columns: usize,
        entries: impl Iterator<Item = [u32; 3]> + Clone,
    ) -> Self {
        let mut sort = CountingSort::new(rows, entries.clone().map(|[row, ..]| [row]));
        // Unlike an `Adjacency`'s arcs, heads and ids lie apart: most scans read only the heads.
        let (mut heads, mut edges) = (filled(sort.total(), 0), filled(sort.total(), 0));
        entries.for_each(|[row, column, edge]| {
            let place = sort.place(row);
            (heads[place], edges[place]) = (column, edge);
        });
        Pattern { columns, starts: sort.into_starts(), heads, edges }
    }

    #[inline]
    pub(crate) fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn columns(&self) -> usize {
        self.columns
    }

    /// Where each row's arcs begin, followed by the number of arcs.
    #[inline]
    pub(crate) fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// The arcs of `row`.
    #[inline]
    pub(crate) fn range(&self, row: u32) -> Range<usize> {
        self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize
    }

    /// The column of each arc.
    #[inline]
    pub(crate) fn heads(&self) -> &[u32] {
        &self.heads
    }

    /// The columns that `row` is joined to.
    #[inline]
    pub(crate) fn heads_of(&self, row: u32) -> &[u32] {
        &self.heads[self.range(row)]
    }

    /// The edge id of each arc.
    #[inline]
    pub(crate) fn edges(&self) -> &[u32] {
        &self.edges
    }

    /// `[row, column, edge id]` of every arc.
    pub(crate) fn entries(&self) -> impl Iterator<Item = [u32; 3]> + Clone + '_ {
        (0..self.rows() as u32).flat_map(move |row| {
            self.range(row).map(move |arc| [row, self.heads[arc], self.edges[arc]])
        })
    }
}
