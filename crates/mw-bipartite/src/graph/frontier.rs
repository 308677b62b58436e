//! Scans of a whole frontier of a search, which wait neither for memory nor for branches.

use mw_core::engine::{prefetch, resize};

/// How many vertices ahead of a scan their arcs are fetched: enough to hide a cache miss.
const LOOKAHEAD: usize = 12;

/// Yields `vertices`, and fetches the arcs of those that come soon. A vertex may be out of range.
#[inline]
pub(crate) fn visit<'a, A>(
    vertices: &'a [u32],
    starts: &'a [u32],
    arcs: &'a [A],
) -> impl Iterator<Item = u32> + 'a {
    vertices.iter().enumerate().map(move |(place, &vertex)| {
        if let Some(&later) = vertices.get(place + 2 * LOOKAHEAD) {
            prefetch(starts, later as usize);
        }
        let soon = vertices.get(place + LOOKAHEAD).and_then(|&soon| starts.get(soon as usize));
        if let Some(&start) = soon {
            prefetch(arcs, start as usize);
            prefetch(arcs, start as usize + 8);
        }
        vertex
    })
}

/// A list that is filled without a branch on whether each vertex belongs in it.
///
/// Whether an edge is tight is as good as random, and a mispredicted branch costs more than the
/// rest of a scan. So a search sifts a whole frontier first, and then handles what is left.
#[derive(Default)]
pub(crate) struct Sieve {
    slots: Vec<u32>,
    len: usize,
}

impl Sieve {
    /// Adds the vertices that come with `true`.
    #[inline]
    pub(crate) fn sift(&mut self, vertices: impl ExactSizeIterator<Item = (u32, bool)>) {
        let mut len = self.len;
        if self.slots.len() < len + vertices.len() {
            resize(&mut self.slots, 2 * (len + vertices.len()), 0);
        }
        let slots = &mut self.slots[..];
        for (vertex, keep) in vertices {
            slots[len] = vertex;
            len += usize::from(keep);
        }
        self.len = len;
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn kept(&self) -> &[u32] {
        &self.slots[..self.len]
    }

    /// Empties the list, and returns what it held.
    #[inline]
    pub(crate) fn take(&mut self) -> &[u32] {
        &self.slots[..std::mem::take(&mut self.len)]
    }
}
