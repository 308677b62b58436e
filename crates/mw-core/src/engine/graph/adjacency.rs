use std::ops::Range;

use crate::engine::{CountingSort, filled, prefetch};

/// The cache holds the ends of this many groups at once.
const FEW_GROUPS: usize = 1 << 14;
/// Or it holds this many bytes of arcs whole.
const FEW_BYTES: usize = 4 << 20;
/// More vertices are split into two to this power bands, or up to twice as many.
const BAND_BITS: u32 = 8;

/// The arcs that leave each vertex, in compressed sparse rows. A solver chooses what an arc holds.
#[derive(Clone, Debug, Default)]
pub struct Adjacency<A> {
    starts: Vec<u32>,
    arcs: Vec<A>,
}

impl<A: Copy + Default> Adjacency<A> {
    /// Groups `(tail, arc)` pairs by their tails, and keeps their order within a group.
    ///
    /// # Panics
    ///
    /// If a tail is not below `vertex_count`.
    #[inline]
    pub fn new(vertex_count: usize, arcs: impl Iterator<Item = (u32, A)> + Clone) -> Self {
        Self::of_edges(vertex_count, arcs.map(|arc| [arc]))
    }

    /// As [`Adjacency::new`] for arcs that come `N` at a time, and quicker than flattening them.
    ///
    /// # Panics
    ///
    /// If a tail is not below `vertex_count`.
    pub fn of_edges<const N: usize>(
        vertex_count: usize,
        edges: impl Iterator<Item = [(u32, A); N]> + Clone,
    ) -> Self {
        let groups = |shift| edges.clone().map(move |arcs| arcs.map(|(tail, _)| tail >> shift));
        let most_bytes = edges.size_hint().1.map(|edges| edges.saturating_mul(N * size_of::<A>()));
        if vertex_count <= FEW_GROUPS || most_bytes.is_some_and(|bytes| bytes <= FEW_BYTES) {
            let mut sort = CountingSort::new(vertex_count, groups(0_u32));
            let mut grouped = filled(sort.total(), A::default());
            for arcs in edges {
                for (tail, arc) in arcs {
                    grouped[sort.place(tail)] = arc;
                }
            }
            return Adjacency { starts: sort.into_starts(), arcs: grouped };
        }
        // Sending each arc straight to its place would miss the cache every time. So it first goes
        // to a band of consecutive tails, and each band is then sorted within the cache.
        let shift = (vertex_count.ilog2() - BAND_BITS).min(u16::BITS);
        let bands = vertex_count.div_ceil(1 << shift);
        let mut sort = CountingSort::new(bands, groups(shift));
        let total = sort.total();
        let (mut grouped, mut offsets) = (filled(total, A::default()), filled(total, 0_u16));
        for arcs in edges {
            for (tail, arc) in arcs {
                let place = sort.place(tail >> shift);
                (grouped[place], offsets[place]) = (arc, (tail & ((1 << shift) - 1)) as u16);
                prefetch(&grouped, place + 64 / size_of::<A>().clamp(1, 64));
                prefetch(&offsets, place + 32);
            }
        }
        let mut starts = filled(vertex_count + 1, total as u32);
        let (ends, mut unsorted) = (sort.into_starts(), Vec::new());
        for (starts, ends) in starts[..vertex_count].chunks_mut(1 << shift).zip(ends.windows(2)) {
            let range = ends[0] as usize..ends[1] as usize;
            let (band, offsets) = (&mut grouped[range.clone()], &offsets[range]);
            let mut sort = CountingSort::new(starts.len(), offsets.iter().map(|&at| [at.into()]));
            band.clone_into(&mut unsorted);
            for (&arc, &offset) in unsorted.iter().zip(offsets) {
                band[sort.place(offset.into())] = arc;
            }
            starts.iter_mut().zip(sort.into_starts()).for_each(|(start, at)| *start = ends[0] + at);
        }
        Adjacency { starts, arcs: grouped }
    }
}

impl<A> Adjacency<A> {
    /// Takes arcs that are already grouped, with what [`Adjacency::starts`] returns.
    pub fn from_groups(starts: Vec<u32>, arcs: Vec<A>) -> Self {
        debug_assert!(starts.is_sorted() && starts.last() == Some(&(arcs.len() as u32)));
        Adjacency { starts, arcs }
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// Where the arcs of `vertex` lie in [`Adjacency::arcs`].
    #[inline]
    pub fn range(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    /// The arcs that leave `vertex`.
    #[inline]
    pub fn of(&self, vertex: u32) -> &[A] {
        &self.arcs[self.range(vertex)]
    }

    /// Where each vertex's arcs begin, followed by the number of arcs.
    #[inline]
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// All arcs.
    #[inline]
    pub fn arcs(&self) -> &[A] {
        &self.arcs
    }

    /// All arcs, to change in place.
    #[inline]
    pub fn arcs_mut(&mut self) -> &mut [A] {
        &mut self.arcs
    }
}
