//! The least value in any range of a list, in constant time.

use std::ops::Range;

use mw_graph::memory::Gather;

/// Values that are scanned rather than looked up. More make the table smaller and queries slower.
const BLOCK: usize = 32;

/// A list with a sparse table over its blocks, which takes less memory than the list.
pub(crate) struct RangeMin {
    values: Vec<u32>,
    /// `levels[k][b]` is the least value in the `2^k` blocks from block `b` on.
    levels: Vec<Vec<u32>>,
}

impl RangeMin {
    pub(crate) fn new(values: Vec<u32>) -> Self {
        let mut levels = Vec::new();
        let mut level: Vec<u32> = values.chunks_exact(BLOCK).map(least).gather();
        while !level.is_empty() {
            let later = level.iter().skip(1 << levels.len());
            let next = level.iter().zip(later).map(|(&a, &b)| a.min(b)).gather();
            levels.push(std::mem::replace(&mut level, next));
        }
        RangeMin { values, levels }
    }

    pub(crate) fn min(&self, range: Range<usize>) -> u32 {
        if range.len() < 2 * BLOCK {
            return least(&self.values[range]);
        }
        let (first, end) = (range.start.div_ceil(BLOCK), range.end / BLOCK);
        let level = (end - first).ilog2() as usize;
        let head = least(&self.values[range.start..][..BLOCK]);
        let tail = least(&self.values[range.end - BLOCK..][..BLOCK]);
        head.min(tail).min(self.levels[level][first]).min(self.levels[level][end - (1 << level)])
    }
}

#[inline]
fn least(values: &[u32]) -> u32 {
    values.iter().fold(u32::MAX, |least, &value| least.min(value))
}
