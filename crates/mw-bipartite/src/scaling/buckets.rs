use mw_core::engine::{Grow, resize};

/// Dial's queue: a list of vertices for each key. None is pushed below the last one popped.
#[derive(Default)]
pub(super) struct BucketQueue {
    buckets: Vec<Vec<u32>>,
    /// All buckets outside this range are empty.
    used: std::ops::Range<usize>,
}

impl BucketQueue {
    #[inline]
    pub(super) fn push(&mut self, key: u32, vertex: u32) {
        self.used.end = self.used.end.max(key as usize + 1);
        if self.buckets.len() < self.used.end {
            resize(&mut self.buckets, self.used.end, Vec::new());
        }
        self.buckets[key as usize].put(vertex);
    }

    /// The least key in use, if that is below `bound`, and its bucket.
    #[inline]
    fn first_below(&mut self, bound: u32) -> Option<(u32, &mut Vec<u32>)> {
        let keys = self.used.start..self.used.end.min(bound as usize);
        self.used.start += self.buckets.get(keys)?.iter().position(|list| !list.is_empty())?;
        Some((self.used.start as u32, &mut self.buckets[self.used.start]))
    }

    /// Takes a vertex of the least key, if that is below `bound`.
    #[inline]
    pub(super) fn pop_below(&mut self, bound: u32) -> Option<(u32, u32)> {
        self.first_below(bound).and_then(|(key, bucket)| Some((bucket.pop()?, key)))
    }

    /// Moves all vertices of the least key to the end of `list`, and returns that key.
    #[inline]
    pub(super) fn pop_all(&mut self, list: &mut Vec<u32>) -> Option<u32> {
        let (key, bucket) = self.first_below(u32::MAX)?;
        list.make_room(bucket.len());
        list.append(bucket);
        Some(key)
    }

    pub(super) fn clear(&mut self) {
        self.buckets[std::mem::take(&mut self.used)].iter_mut().for_each(Vec::clear);
    }
}
