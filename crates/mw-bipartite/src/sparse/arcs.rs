//! A sparse graph as the market sees it.

use mw_core::engine::{Adjacency, Arc, Int, filled, prefetch, reserved};

use crate::graph::pattern::Pattern;
use crate::sparse::market::Offers;

/// The arcs of the rows or of the columns. They are laid out when first needed, which for the
/// columns of an easy problem is never.
pub(super) struct Arcs<'a, I: Copy> {
    pattern: &'a Pattern,
    gains: &'a [I],
    of_columns: bool,
    adjacency: Adjacency<Arc<I>>,
}

impl<'a, I: Int> Arcs<'a, I> {
    /// The rows' arcs, then the columns'. `gains` has one for each arc of `pattern`.
    pub(super) fn both(pattern: &'a Pattern, gains: &'a [I]) -> [Self; 2] {
        let side =
            |of_columns| Arcs { pattern, gains, of_columns, adjacency: Adjacency::default() };
        [false, true].map(side)
    }
}

impl<I: Int> Offers<I> for Arcs<'_, I> {
    const IS_SYMMETRIC: bool = true;

    fn open(&mut self, _: bool) {
        if self.adjacency.vertex_count() > 0 {
            return;
        }
        let Arcs { pattern, gains, .. } = *self;
        let arc = |(&head, &gain)| Arc { head, gain };
        self.adjacency = if self.of_columns {
            let mut rows = filled(gains.len(), 0);
            (0..pattern.rows() as u32).for_each(|row| rows[pattern.range(row)].fill(row));
            let arcs = pattern.heads().iter().copied().zip(rows.iter().zip(gains).map(arc));
            Adjacency::new(pattern.columns(), arcs)
        } else {
            let mut arcs = reserved(gains.len());
            arcs.extend(pattern.heads().iter().zip(gains).map(arc));
            Adjacency::from_groups(pattern.starts().to_vec(), arcs)
        };
    }

    #[inline(always)]
    fn listed(&self, vertex: u32) -> impl ExactSizeIterator<Item = (u32, I)> + Clone {
        self.adjacency.of(vertex).iter().map(|&Arc { head, gain }| (head, gain))
    }

    #[inline(always)]
    fn unlisted(&self, _: u32) -> I {
        I::MIN
    }

    fn relist(&mut self, _: u32, _: &[I]) {}

    fn values(&self) -> &[I] {
        &[]
    }

    #[inline(always)]
    fn expect(&self, soon: u32, later: u32) {
        prefetch(self.adjacency.starts(), later as usize);
        let arcs = self.adjacency.range(soon);
        for arc in [arcs.start, (arcs.start + arcs.end) / 2, arcs.end.wrapping_sub(1)] {
            prefetch(self.adjacency.arcs(), arc);
        }
    }
}
