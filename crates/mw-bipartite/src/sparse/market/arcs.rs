//! The arcs of both sides, with their gains.

use mw_core::engine::{Adjacency, Arc, BestTwo, Grow, Int, copied, filled, prefetch, reserved};

use crate::graph::pattern::Pattern;

/// The arcs of one side's vertices. An arc's *value* is its gain less the dual of its head.
#[derive(Default)]
pub(in crate::sparse) struct Arcs<I: Copy>(Adjacency<Arc<I>>);

impl<I: Int> Arcs<I> {
    /// The rows' arcs, in the order of `pattern`.
    pub(in crate::sparse) fn of_rows(pattern: &Pattern, gains: impl Iterator<Item = I>) -> Self {
        let mut arcs = reserved(pattern.heads().len());
        arcs.put_all(pattern.heads().iter().zip(gains).map(|(&head, gain)| Arc { head, gain }));
        Arcs(Adjacency::from_groups(copied(pattern.starts()), arcs))
    }

    /// The same arcs, from their `heads`.
    pub(super) fn reversed(&self, heads: usize) -> Self {
        let mut tails = filled(self.0.arcs().len(), 0);
        (0..self.vertex_count() as u32).for_each(|tail| tails[self.0.range(tail)].fill(tail));
        let arcs = self.0.arcs().iter().zip(&tails);
        let back = arcs.map(|(&Arc { head, gain }, &tail)| (head, Arc { head: tail, gain }));
        Arcs(Adjacency::new(heads, back))
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    /// The heads and the gains of the arcs of `vertex`.
    #[inline(always)]
    pub(in crate::sparse) fn of(
        &self,
        vertex: u32,
    ) -> impl ExactSizeIterator<Item = (u32, I)> + Clone + '_ {
        self.0.of(vertex).iter().map(|&Arc { head, gain }| (head, gain))
    }

    /// The best arc of `vertex` at the heads' `duals`. Both values are at least `floor`. If the
    /// best is not above it, the head means nothing.
    #[inline(always)]
    pub(super) fn choose(&self, vertex: u32, duals: &[I], floor: I) -> Choice<I> {
        let arcs = self.of(vertex);
        let steps = 1 + arcs.len();
        let values = arcs.map(|(head, gain)| (head, gain - duals[head as usize]));
        let BestTwo { choice, best, second } =
            BestTwo { choice: 0, best: floor, second: floor }.scan(values);
        Choice { head: choice, best, second, steps }
    }

    /// Says that `soon` will be read soon, and `later` a while after that.
    #[inline(always)]
    pub(super) fn expect(&self, soon: u32, later: u32) {
        prefetch(self.0.starts(), later as usize);
        let arcs = self.0.range(soon);
        for arc in [arcs.start, (arcs.start + arcs.end) / 2, arcs.end.wrapping_sub(1)] {
            prefetch(self.0.arcs(), arc);
        }
    }
}

/// A vertex's best arc, and the value of its next best choice.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Choice<I> {
    pub(super) head: u32,
    pub(super) best: I,
    pub(super) second: I,
    /// One more than the arcs that were read.
    pub(super) steps: usize,
}
