//! The warm start and the searches.
//!
//! Gains and duals leave their low bits empty. A distance carries there the step that found it, and
//! a rank carries its column, so one `min` does the work of a comparison and two moves.

use mw_core::engine::{Kernel, NONE, Simd};

use super::PAD;
use crate::dense::keys::least;
use crate::dense::pairing::Pairing;
use crate::dense::terms::{Terms, with_gain};

/// The tag of a place past the end of a row.
const PAST_END: i64 = 1 << 62;

pub(super) struct Solver<'a> {
    pub(super) gains: &'a mut [i64],
    pub(super) pairing: &'a mut Pairing<i64>,
    pub(super) prices: &'a mut [i64],
    /// The sign bit is set once a column is settled, which makes it the last in unsigned order.
    /// Those past the row's end always are.
    pub(super) distances: &'a mut [i64],
    /// A free column's number, or a matched one's row plus the bit above it and the noise, so that free
    /// columns win ties.
    pub(super) tags: &'a mut [i64],
    pub(super) steps: &'a mut [u32],
    pub(super) are_rounded: &'a mut [bool],
    pub(super) terms: &'a Terms<i64>,
    pub(super) unit: i64,
    pub(super) scans: usize,
}

impl Kernel for Solver<'_> {
    /// The number of scans, unless a row that must be matched is not.
    type Output = Option<usize>;

    #[inline(always)]
    fn run<const N: usize>(mut self, simd: impl Simd<N>) -> Option<usize> {
        let (rows, columns) = (self.pairing.column_of.len(), self.pairing.row_of.len());
        for (column, (tag, price)) in self.tags.iter_mut().zip(&mut *self.prices).enumerate() {
            (*tag, *price) = (if column < columns { column as i64 } else { PAST_END }, 0);
        }
        if self.terms.must_match && rows == columns && self.pairing.constant_rows == 0 {
            self.round_all();
            self.reduce_columns(simd);
        } else {
            self.match_greedily(simd);
        }
        for root in 0..rows {
            if self.pairing.column_of[root] == NONE
                && !self.pairing.is_padding(root, self.terms)
                && !self.augment(simd, root)
                && self.terms.must_match
            {
                return None;
            }
        }
        self.pairing.prices.copy_from_slice(&self.prices[..columns]);
        Some(self.scans)
    }
}

impl Solver<'_> {
    #[inline(always)]
    fn round_all(&mut self) {
        let side = self.are_rounded.len();
        if self.terms.precision.reduces {
            for row in 0..side {
                self.round_row(row);
            }
        } else {
            with_gain!(self.terms, 0, |gain| map_in_place(&mut self.gains[..side * side], gain));
            self.are_rounded.fill(true);
        }
    }

    #[inline(always)]
    fn round_row(&mut self, row: usize) {
        let (columns, best) = (self.pairing.row_of.len(), self.pairing.extents[row].best);
        let keys = &mut self.gains[row * columns..][..columns];
        with_gain!(self.terms, best, |gain| map_in_place(keys, gain));
        self.are_rounded[row] = true;
    }

    /// Gives each row the first free column that has its best key.
    #[inline(always)]
    fn match_greedily<const N: usize>(&mut self, simd: impl Simd<N>) {
        let (columns, width) = (self.pairing.row_of.len(), self.tags.len());
        for row in 0..self.are_rounded.len() {
            let best = self.pairing.extents[row].best;
            let gain = self.terms.gain(best, best);
            self.pairing.profits[row] = gain.max(self.terms.floor);
            if gain <= self.terms.floor || self.pairing.is_padding(row, self.terms) {
                continue;
            }
            let keys = self.gains[row * columns..][..width].as_chunks::<N>().0;
            let [best, none] = [best, PAST_END].map(|value| [value; N]);
            let mut least = none;
            for (&key, &tag) in keys.iter().zip(self.tags.as_chunks::<N>().0) {
                least = simd.min(least, simd.if_equal(key, best, tag, none));
            }
            let tag = least.iter().fold(PAST_END, |all, &tag| all.min(tag));
            if tag < self.unit >> 1 {
                self.take(row, tag as usize);
            }
        }
    }

    #[inline(always)]
    fn take(&mut self, row: usize, column: usize) -> u32 {
        self.tags[column] = row as i64 + (self.unit >> 1) + self.terms.noise;
        self.pairing.row_of[column] = row as u32;
        std::mem::replace(&mut self.pairing.column_of[row], column as u32)
    }

    /// Column reduction: gives each column the price that makes its best entry tight, and that
    /// entry if its row is free.
    #[inline(always)]
    fn reduce_columns<const N: usize>(&mut self, simd: impl Simd<N>) {
        let (cap, unit, terms) = (self.terms.cap, self.unit, self.terms);
        let Pairing { extents, profits, .. } = &mut *self.pairing;
        // The rows are compared as they were before their own reduction.
        let best = extents.iter().fold(i64::MIN, |best, extent| best.max(extent.best));
        self.prices.fill(-4 * cap);
        let (columns, width) = (extents.len(), self.prices.len());
        for row in 0..columns {
            let gains = &self.gains[row * columns..][..width];
            let lag = if terms.precision.reduces { terms.gain(extents[row].best, best) } else { 0 };
            profits[row] = -lag.max(-cap);
            let shift = [row as i64 - profits[row]; N];
            let gains = gains.as_chunks::<N>().0;
            for (best, &gain) in self.prices.as_chunks_mut::<N>().0.iter_mut().zip(gains) {
                *best = simd.max(*best, simd.add(gain, shift));
            }
        }
        let least = least(&self.prices[..columns]).max(-2 * cap) & -unit;
        self.pairing.profits.iter_mut().for_each(|profit| *profit += least);
        for column in 0..columns {
            let best = self.prices[column];
            let row = (best & (unit - 1)) as usize;
            self.prices[column] = (best & -unit).max(least) - least;
            if best >= least && self.pairing.column_of[row] == NONE {
                self.take(row, column);
            }
        }
    }

    /// Matches `root` along a shortest path and returns `true`, or frees a row whose profit reaches
    /// the floor.
    #[inline(always)]
    fn augment<const N: usize>(&mut self, simd: impl Simd<N>, root: usize) -> bool {
        let (Terms { floor, noise, .. }, unit) = (*self.terms, self.unit);
        let (mut row, mut radius, mut last_tag) = (root, 0, -1);
        let (mut exit, mut leaver) = (i64::MAX, root);
        let mut step = 0;
        let (mut column, grows) = loop {
            if !self.are_rounded[row] {
                self.round_row(row);
            }
            self.steps[step] = row as u32;
            let base = radius + self.pairing.profits[row];
            // The profit now holds `base`, and becomes right when the final radius is taken off.
            self.pairing.profits[row] = base;
            if base - floor < exit {
                (exit, leaver) = (base - floor, row);
            }
            let rank = match step {
                0 => self.scan::<N, true>(simd, row, base, last_tag),
                _ => self.scan::<N, false>(simd, row, base | step as i64, last_tag),
            };
            step += 1;
            let (distance, tag) = (rank as i64 & -unit, rank as i64 & (unit - 1));
            let is_free = tag < unit >> 1;
            if rank >= (exit + if is_free { 0 } else { noise }) as u64 {
                radius = exit;
                break (std::mem::replace(&mut self.pairing.column_of[leaver], NONE), false);
            }
            if is_free {
                radius = if distance - radius > noise { distance } else { radius };
                break (tag as u32, true);
            }
            (radius, last_tag) = (distance - noise, tag + noise);
            row = (tag - (unit >> 1)) as usize;
        };

        if radius > 0 {
            let (whole, end, zero) = (-unit & i64::MAX, [radius; N], [0; N]);
            let distances = self.distances.as_chunks::<N>().0;
            for (price, &distance) in self.prices.as_chunks_mut::<N>().0.iter_mut().zip(distances) {
                let rise = simd.sub(end, simd.and(distance, [whole; N]));
                *price = simd.add(*price, simd.max(rise, zero));
            }
            self.steps[..step].iter().for_each(|&row| self.pairing.profits[row as usize] -= radius);
        }
        self.scans += step;
        while column != NONE {
            let step = self.distances[column as usize] & (unit - 1);
            column = self.take(self.steps[step as usize] as usize, column as usize);
        }
        grows
    }

    /// Settles the column with `last_tag`, relaxes `row`, and returns the least unsettled rank.
    #[inline(always)]
    fn scan<const N: usize, const FIRST: bool>(
        &mut self,
        simd: impl Simd<N>,
        row: usize,
        base: i64,
        last_tag: i64,
    ) -> u64 {
        let width = self.prices.len();
        let gains = self.gains[row * self.pairing.row_of.len()..][..width].as_chunks::<N>().0;
        let [base, last_tag, whole, sign] =
            [base, last_tag, -self.unit, i64::MIN].map(|value| [value; N]);
        let [past_end, unseen] = [PAST_END, i64::MAX].map(|value| [value; N]);
        let columns = self.prices.as_chunks::<N>().0.iter().zip(self.tags.as_chunks::<N>().0);
        let distances = self.distances.as_chunks_mut::<N>().0.iter_mut();
        let mut least = [-1; N];
        for ((distance, &gain), (&price, &tag)) in distances.zip(gains).zip(columns) {
            let before = if FIRST {
                simd.if_equal(tag, past_end, sign, unseen)
            } else {
                simd.if_equal(tag, last_tag, simd.or(*distance, sign), *distance)
            };
            *distance = simd.min(before, simd.add(simd.sub(price, gain), base));
            least = simd.min_unsigned(least, simd.add(simd.and(*distance, whole), tag));
        }
        least.iter().fold(u64::MAX, |least, &rank| least.min(rank as u64))
    }
}

/// Maps by SIMD, with no scalar loop for the rest.
#[inline(always)]
fn map_in_place(keys: &mut [i64], map: impl Fn(i64) -> i64) {
    let Some(mut last) = keys.last_chunk::<PAD>().copied() else {
        return keys.iter_mut().for_each(|key| *key = map(*key));
    };
    let (within, start) = ((keys.len() - 1) / PAD, keys.len() - PAD);
    for chunk in keys.as_chunks_mut::<PAD>().0[..within].iter_mut().chain([&mut last]) {
        let mut mapped = *chunk;
        for key in &mut mapped {
            *key = map(*key);
        }
        *chunk = mapped;
        std::hint::black_box(());
    }
    keys[start..].copy_from_slice(&last);
}
