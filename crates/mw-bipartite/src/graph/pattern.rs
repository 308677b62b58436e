//! Which rows and columns are joined, without the weights.

use std::ops::Range;

use mw_core::engine::filled;

/// A two-sided graph in compressed sparse rows. An *arc* is an edge's place in that order.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    columns: usize,
    starts: Vec<u32>,
    heads: Vec<u32>,
    edges: Vec<u32>,
}

impl Pattern {
    /// Groups `[row, column, edge id]` triples by row, and keeps their order within a row.
    #[inline]
    pub(crate) fn new(
        rows: usize,
        columns: usize,
        entries: impl Iterator<Item = [u32; 3]> + Clone,
    ) -> Self {
        // Counted two places up, `starts[r + 1]` is the cursor of `r` and ends as the next start.
        let mut starts = filled(rows + 2, 0_u32);
        entries.clone().for_each(|[row, ..]| starts[row as usize + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let (mut heads, mut edges) = (filled(total as usize, 0), filled(total as usize, 0));
        entries.for_each(|[row, column, edge]| {
            let cursor = &mut starts[row as usize + 1];
            heads[*cursor as usize] = column;
            edges[*cursor as usize] = edge;
            *cursor += 1;
        });
        starts.pop();
        Pattern { columns, starts, heads, edges }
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
