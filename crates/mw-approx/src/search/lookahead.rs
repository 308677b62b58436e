//! Loading what the next visits will read. Each stage reads only what the one before has loaded.

use mw_core::engine::{Arc, Int, NONE, prefetch, prefetch_once};

use super::BlossomSearch;
use super::queue::Alarm;

/// How many due vertices lie between two stages.
const STAGE: usize = 4;
/// Most scans of sorted arcs end within this many.
const FIRST_ARCS: usize = 6;

impl<I: Int> BlossomSearch<'_, I> {
    /// Prefetches for the due vertices after the one at `place`.
    #[inline]
    pub(super) fn prefetch_after(&self, place: usize) {
        let ahead = |stage: usize| self.queue.due.get(place + stage * STAGE).copied();
        // Where nothing is to be loaded, index 0 stands in: it costs less than a branch.
        let index = |wanted: bool, index: u32| if wanted && index != NONE { index } else { 0 };
        let rings = |vertex: u32| self.records[vertex as usize].alarm == self.duals.clock;
        let first_arc =
            |vertex: u32| index(rings(vertex), self.records[vertex as usize].start) as usize;

        if let Some(Alarm { vertex, target }) = ahead(3) {
            prefetch(&self.records, vertex as usize);
            prefetch(&self.records, target as usize);
        }
        if let Some(Alarm { vertex, target }) = ahead(2) {
            prefetch_once(self.arcs, first_arc(vertex));
            prefetch_once(self.arcs, first_arc(vertex) + 64 / size_of::<Arc<I>>());
            self.duals.prefetch(index(rings(vertex), vertex));
            let reaches = rings(vertex) & (target != vertex);
            let mate = index(reaches, self.records[target as usize].mate.to);
            prefetch(&self.records, mate as usize);
            self.duals.prefetch(mate);
            for end in [vertex, target] {
                prefetch(&self.records, index(reaches, self.records[end as usize].root) as usize);
            }
        }
        if let Some(Alarm { vertex, target }) = ahead(1) {
            let first = self.arcs[first_arc(vertex)..].first_chunk::<FIRST_ARCS>();
            first.into_iter().flatten().for_each(|arc| self.duals.prefetch(arc.head));
            // If the target is in a tree, both trees will probably end.
            let roots = [vertex, target].map(|end| self.records[end as usize].root);
            if target != vertex && rings(vertex) && !roots.contains(&NONE) {
                roots
                    .into_iter()
                    .for_each(|root| self.tree_lists.prefetch(self.records[root as usize].list));
            }
        }
    }
}
