//! What is found out about the keys of a small matrix before a grid is chosen.

use mw_core::engine::{Kernel, Simd, vectorized};

use super::PAD;
use crate::dense::keys::{Extent, greatest, least};
use crate::dense::lines::Lines;

/// Finds the extents of some rows.
pub(super) struct Survey<'a> {
    pub(super) keys: &'a [i64],
    pub(super) extents: &'a mut [Extent<i64>],
    pub(super) cut: i64,
}

impl Kernel for Survey<'_> {
    type Output = ();

    #[inline(always)]
    fn run<const N: usize>(self, simd: impl Simd<N>) {
        let rows = self.keys.chunks_exact(self.keys.len() / self.extents.len());
        for (extent, keys) in self.extents.iter_mut().zip(rows) {
            let Some(start) = keys.len().checked_sub(N) else {
                *extent = Extent::new(keys, [least(keys), greatest(keys, |key| key)], self.cut);
                continue;
            };
            let last = keys[start..].as_chunks::<N>().0[0];
            let (mut low, mut high) = (last, last);
            for &keys in keys.as_chunks::<N>().0 {
                (low, high) = (simd.min(low, keys), simd.max(high, keys));
            }
            let low = low.iter().fold(i64::MAX, |all, &key| all.min(key));
            let high = high.iter().fold(i64::MIN, |all, &key| all.max(key));
            *extent = Extent::new(keys, [low, high], self.cut);
        }
    }
}

/// Counts the constant columns of a matrix of `keys`. `room` holds a padded row.
pub(super) fn constant_columns(keys: &[i64], lines: &Lines, room: &mut [i64]) -> usize {
    let length = lines.length;
    let (top, changes) = (keys, &mut room[..length.next_multiple_of(PAD)]);
    changes.fill(0);
    vectorized(
        #[inline(always)]
        || {
            let mut count = length;
            for row in 1..lines.count {
                let keys = top[row * length..].as_chunks::<PAD>().0;
                let chunks = changes.as_chunks_mut::<PAD>().0.iter_mut().zip(keys);
                for ((changes, &keys), &top) in chunks.zip(top.as_chunks::<PAD>().0) {
                    let mut changed = *changes;
                    (0..PAD).for_each(|lane| changed[lane] |= top[lane] ^ keys[lane]);
                    *changes = changed;
                    std::hint::black_box(());
                }
                if row.is_power_of_two() || row + 1 == lines.count {
                    count = changes[..length].iter().filter(|&&change| change == 0).count();
                    if count == 0 {
                        break;
                    }
                }
            }
            count
        },
    )
}
