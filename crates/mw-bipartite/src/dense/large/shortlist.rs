//! The few best entries of a row, and a bound on the others.
//!
//! An entry's *value* is its gain less its column's price. Prices only rise, so the bound holds
//! until the list is made anew.

use std::cmp::Reverse;

use mw_core::engine::Int;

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

/// How a list is chosen.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    /// The lanes whose best value sets the bar. The list gets up to about 1.5 times as many entries.
    pub(super) leading: usize,
    /// Where the row starts to look for ties, so that equal rows list different entries.
    pub(super) turn: usize,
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

    /// Applies a map that keeps the order to the gains and the bound.
    #[inline(always)]
    pub(super) fn map(&mut self, map: impl Fn(I) -> I) {
        const STRIDE: usize = 8;
        self.unlisted = map(self.unlisted);
        for gains in &mut self.gains.as_chunks_mut::<STRIDE>().0[..self.len.div_ceil(STRIDE)] {
            gains.iter_mut().for_each(|gain| *gain = map(*gain));
            std::hint::black_box(());
        }
    }

    /// Lists the entries of greatest value. `maxima` has the greatest of each lane.
    #[inline(always)]
    pub(super) fn select(
        &mut self,
        (values, maxima): (&[I], [I; LANES]),
        Selection { leading, turn }: Selection,
        picked: &mut Vec<u32>,
        gain: impl Fn(usize) -> I,
    ) {
        picked.clear();
        let bar = bar(maxima, leading);
        self.unlisted = bar;
        pick(values, 0, usize::MAX, picked, |value| value > bar);
        if picked.len() > CAPACITY {
            let rank = |&at: &u32| (Reverse(values[at as usize]), at.wrapping_sub(turn as u32));
            picked.select_nth_unstable_by_key(CAPACITY, rank);
            self.unlisted = values[picked[CAPACITY] as usize];
        } else if picked.is_empty() {
            pick(&values[turn..], turn, leading, picked, |value| value == bar);
            pick(&values[..turn], 0, leading, picked, |value| value == bar);
        }
        self.len = picked.len().min(CAPACITY);
        for ((column, to), &chosen) in self.columns.iter_mut().zip(&mut self.gains).zip(&*picked) {
            (*column, *to) = (chosen, gain(chosen as usize));
        }
    }
}

/// Sets the values of a row's keys, and returns the greatest of each lane.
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
        let mut values = keys;
        for lane in 0..LANES {
            values[lane] = gain(values[lane]) - prices[lane];
            maxima[lane] = maxima[lane].max(values[lane]);
        }
        *chunk = values;
        // Without this, the compiler vectorizes across chunks, with gathers.
        std::hint::black_box(());
    }
    maxima
}

/// The least of the `leading` greatest maxima.
#[inline(always)]
fn bar<I: Int>(maxima: [I; LANES], leading: usize) -> I {
    let mut beaten_by = [I::ZERO; LANES];
    for rival in maxima {
        for lane in 0..LANES {
            beaten_by[lane] += I::from(i32::from(rival > maxima[lane]));
        }
        std::hint::black_box(());
    }
    let leading = I::from(leading as i32);
    (0..LANES).fold(I::MAX, |bar, lane| {
        bar.min(if beaten_by[lane] < leading { maxima[lane] } else { I::MAX })
    })
}

/// Adds the places, counted from `first`, of the values that pass, until there are `enough`.
#[inline(always)]
pub(super) fn pick<I: Int>(
    values: &[I],
    first: usize,
    enough: usize,
    picked: &mut Vec<u32>,
    passes: impl Fn(I) -> bool,
) {
    for (start, block) in (first as u32..).step_by(BLOCK).zip(values.chunks(BLOCK)) {
        let (chunks, rest) = block.as_chunks::<LANES>();
        let (mut words, mut bit) = ([0_u32; LANES], 1_u32);
        for chunk in chunks {
            for lane in 0..LANES {
                words[lane] |= if passes(chunk[lane]) { bit } else { 0 };
            }
            bit = bit.wrapping_add(bit);
            std::hint::black_box(());
        }
        for (word, &value) in words.iter_mut().zip(rest) {
            *word |= if passes(value) { bit } else { 0 };
        }
        // Where the few hits lie cannot be predicted, so this loop does not branch on it.
        let mut lanes =
            (0..LANES).fold(0, |lanes, lane| lanes | u32::from(words[lane] != 0) << lane);
        while lanes != 0 {
            if picked.len() >= enough {
                return;
            }
            let lane = lanes.trailing_zeros();
            let word = &mut words[lane as usize];
            picked.push(start + word.trailing_zeros() * LANES as u32 + lane);
            *word &= *word - 1;
            lanes ^= u32::from(*word == 0) << lane;
        }
    }
}
