//! The few best entries of a row, and a bound on the others.
//!
//! An entry's *value* is its gain less its column's price. Prices only rise, so the bound holds
//! until the list is made anew.

use mw_core::engine::{Grow, Int, select_keyed};

use crate::dense::lines::Lines;
use crate::dense::terms::{Terms, with_gain};
use crate::dense::{lanes, vectorized_on};

/// The most entries in a list. Longer lists last longer, and take longer to read.
pub(super) const CAPACITY: usize = 32;

/// A row is dealt into this many lanes, and the best value of each is found with SIMD.
pub(super) const LANES: usize = 32;

/// The entries whose comparisons with the bar fill one word for each lane.
const BLOCK: usize = LANES * u32::BITS as usize;

#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(super) struct Shortlist<I> {
    /// No entry outside the list has a greater value.
    pub(super) unlisted: I,
    len: usize,
    columns: [u32; CAPACITY],
    gains: [I; CAPACITY],
}

impl<I: Int> Shortlist<I> {
    #[inline(always)]
    pub(super) fn entries(&self) -> impl ExactSizeIterator<Item = (u32, I)> + Clone {
        self.columns[..self.len].iter().copied().zip(self.gains[..self.len].iter().copied())
    }

    /// Lists nothing.
    pub(super) fn clear(&mut self, bound: I) {
        (self.len, self.unlisted) = (0, bound);
    }

    /// Turns the keys of a row whose best key is `best` into gains, and the bound too. Returns the
    /// best gain.
    #[inline(never)]
    pub(super) fn round(&mut self, terms: &Terms<I>, best: I) -> I {
        vectorized_on::<I, _>(
            #[inline(always)]
            move || {
                with_gain!(terms, best, |gain| {
                    self.map(gain);
                    gain(best)
                })
            },
        )
    }

    #[inline(always)]
    fn map(&mut self, map: impl Fn(I) -> I) {
        const STRIDE: usize = 8;
        self.unlisted = map(self.unlisted);
        for gains in &mut self.gains.as_chunks_mut::<STRIDE>().0[..self.len.div_ceil(STRIDE)] {
            for gain in &mut gains[..lanes::<I, STRIDE>()] {
                *gain = map(*gain);
            }
            std::hint::black_box(());
        }
    }

    /// Lists the first of some columns, with the bound that [`select`] gave for them.
    #[inline(always)]
    pub(super) fn fill(&mut self, picked: &[u32], bound: I, gain: impl Fn(usize) -> I) {
        (self.len, self.unlisted) = (picked.len().min(CAPACITY), bound);
        for ((column, to), &chosen) in self.columns.iter_mut().zip(&mut self.gains).zip(picked) {
            (*column, *to) = (chosen, gain(chosen as usize));
        }
    }

    /// Lists the first of some columns, with their keys in the place of gains.
    #[inline(always)]
    pub(super) fn fill_with_keys(&mut self, picked: &[u32], lines: &Lines, row: usize) {
        self.len = picked.len().min(CAPACITY);
        self.columns[..self.len].copy_from_slice(&picked[..self.len]);
        lines.gather(row, &self.columns[..self.len], &mut self.gains);
    }
}

/// Picks the places of greatest value, and returns a bound on those that a list has no room for.
///
/// `maxima` has the greatest of each lane, and the `leading` lanes set the bar, which about 1.5
/// times as many values pass. Ties are sought from `turn` on, so that equal rows list different ones.
#[inline(never)]
pub(super) fn select<V: Int, I: Int>(
    (values, maxima): (&[V], &[V; LANES]),
    leading: usize,
    turn: usize,
    (picked, ranked): (&mut Vec<u32>, &mut Vec<(I, u32)>),
) -> I {
    picked.clear();
    let bar = bar(maxima, leading);
    pick(values, bar + V::ONE, 0, usize::MAX, picked);
    if picked.is_empty() {
        pick(&values[turn..], bar, turn, leading, picked);
        pick(&values[..turn], bar, 0, leading, picked);
    }
    if picked.len() <= CAPACITY {
        return I::narrow(bar.wide());
    }
    // The best places move to the front, and the first that does not fit gives the bound.
    let rank = |&at: &u32| (!I::narrow(values[at as usize].wide()), at.wrapping_sub(turn as u32));
    ranked.clear();
    ranked.put_all(picked.iter().map(rank));
    let bound = !select_keyed(ranked, CAPACITY);
    picked.iter_mut().zip(ranked).for_each(|(at, rank)| *at = rank.1.wrapping_add(turn as u32));
    bound
}

/// Sets the values of a row's entries, and returns the greatest of each lane.
#[inline(always)]
pub(super) fn evaluate<I: Int>(
    (keys, prices): (&[I], &[I]),
    values: &mut [I],
    gain: impl Fn(I) -> I,
) -> [I; LANES] {
    let (keys, prices) = (keys.as_chunks::<LANES>(), prices.as_chunks::<LANES>());
    let (chunks, rest) = values.as_chunks_mut::<LANES>();
    let mut maxima = [I::MIN; LANES];
    for ((value, &key), &price) in rest.iter_mut().zip(keys.1).zip(prices.1) {
        *value = gain(key) - price;
    }
    maxima[..rest.len()].copy_from_slice(rest);
    for ((chunk, &keys), &prices) in chunks.iter_mut().zip(keys.0).zip(prices.0) {
        let mut values = prices;
        for lane in 0..lanes::<I, LANES>() {
            values[lane] = gain(keys[lane]) - prices[lane];
            maxima[lane] = maxima[lane].max(values[lane]);
        }
        *chunk = values;
        // Without this, the compiler vectorizes across chunks, with gathers.
        std::hint::black_box(());
    }
    maxima
}

/// The least of the `leading` greatest maxima.
#[inline(never)]
fn bar<I: Int>(maxima: &[I; LANES], leading: usize) -> I {
    vectorized_on::<I, _>(
        #[inline(always)]
        move || {
            let (maxima, mut beaten_by) = (*maxima, [I::ZERO; LANES]);
            for &rival in &maxima[..std::hint::black_box(LANES)] {
                for lane in 0..lanes::<I, LANES>() {
                    beaten_by[lane] += I::from(i32::from(rival > maxima[lane]));
                }
                std::hint::black_box(());
            }
            let leading = I::from(leading as i32);
            let mut bar = I::MAX;
            for lane in 0..lanes::<I, LANES>() {
                bar = bar.min(if beaten_by[lane] < leading { maxima[lane] } else { I::MAX });
            }
            bar
        },
    )
}

/// Adds the places, counted from `first`, of the values from `least` up, until there are `enough`.
#[inline(never)]
pub(super) fn pick<I: Int>(
    values: &[I],
    least: I,
    first: usize,
    enough: usize,
    picked: &mut Vec<u32>,
) {
    vectorized_on::<I, _>(
        #[inline(always)]
        move || {
            for (start, block) in (first as u32..).step_by(BLOCK).zip(values.chunks(BLOCK)) {
                let mut words = compare(block, least);
                // Where the few hits lie cannot be predicted, so this loop does not branch on it.
                let mut lanes = 0;
                for (lane, &word) in words.iter().enumerate() {
                    lanes |= u32::from(word != 0) << lane;
                }
                while lanes != 0 {
                    if picked.len() >= enough {
                        return;
                    }
                    let lane = lanes.trailing_zeros();
                    let word = &mut words[lane as usize];
                    picked.put(start + word.trailing_zeros() * LANES as u32 + lane);
                    *word &= *word - 1;
                    lanes ^= u32::from(*word == 0) << lane;
                }
            }
        },
    );
}

/// A word for each lane of a block, with a bit for each value from `least` up.
#[inline(always)]
fn compare<I: Int>(block: &[I], least: I) -> [u32; LANES] {
    let (chunks, rest) = block.as_chunks::<LANES>();
    let (mut words, mut bit) = ([0_u32; LANES], 1_u32);
    for chunk in chunks {
        for lane in 0..lanes::<I, LANES>() {
            words[lane] |= if chunk[lane] >= least { bit } else { 0 };
        }
        bit = bit.wrapping_add(bit);
        std::hint::black_box(());
    }
    for (word, &value) in words.iter_mut().zip(rest) {
        *word |= if value >= least { bit } else { 0 };
    }
    words
}

/// The column of greatest value among those whose holder is at least `least_open`, if that value is
/// above `bar`. Of equals it is the first from `turn` on.
#[inline(never)]
pub(super) fn best_open<I: Int>(
    (values, row_of): (&[I], &[u32]),
    least_open: u32,
    bar: I,
    turn: u32,
) -> Option<u32> {
    vectorized_on::<I, _>(
        #[inline(always)]
        move || {
            let mut best = I::MIN;
            for (&value, &holder) in values.iter().zip(row_of) {
                best = best.max(if holder >= least_open { value } else { I::MIN });
            }
            if best <= bar {
                return None;
            }
            for places in [turn as usize..values.len(), 0..turn as usize] {
                for first in places.clone().step_by(2 * LANES) {
                    let chunk = first..places.end.min(first + 2 * LANES);
                    let mut found = u32::MAX;
                    let columns = values[chunk.clone()].iter().zip(&row_of[chunk]);
                    for (at, (&value, &holder)) in (first as u32..).zip(columns) {
                        found = found.min(if value == best && holder >= least_open {
                            at
                        } else {
                            u32::MAX
                        });
                    }
                    if found != u32::MAX {
                        return Some(found);
                    }
                }
            }
            None
        },
    )
}
