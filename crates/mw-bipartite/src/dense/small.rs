//! Shortest augmenting paths on a matrix that fits in the cache, after Jonker and Volgenant: each
//! step reads one row by SIMD.
//!
//! Gains and duals leave their low bits empty. A distance carries there the step that found it, and
//! a rank carries its column, so one `min` does the work of a comparison and two moves.

use mw_core::engine::NONE;
use mw_core::{Method, Stop};
use pulp::bytemuck::{cast, cast_slice};
use pulp::{Arch, Simd, WithSimd};

use super::attempt::{Engine, Pairing, Run, Setback};
use super::keys::{Extent, fold};
use super::lines::Lines;
use super::terms::{Terms, Width, with_gain};
use super::{grow, vectorized};

/// Rows are padded with forbidden entries to a multiple of this, the most lanes of any processor.
const PAD: usize = 8;

/// The memory for small matrices.
#[derive(Clone, Debug, Default)]
pub(super) struct Small {
    pairing: Pairing<i64>,
    keys: Vec<i64>,
    /// The columns' prices, distances and tags, and then the gains.
    lanes: Vec<i64>,
    /// The row that each step of a search scans.
    steps: Vec<u32>,
    pub(super) simd: Arch,
}

impl Small {
    /// Whether reading whole rows beats keeping shortlists.
    pub(super) fn suits(lines: &Lines) -> bool {
        lines.count <= 128 && lines.length <= 160
    }
}

impl Engine for Small {
    type Int = i64;

    /// The low bits hold a column, and whether it is matched.
    fn width(lines: &Lines) -> Width {
        Width { bits: 64, tag_bits: Some(lines.length.next_power_of_two().max(PAD).ilog2() + 1) }
    }

    fn survey(&mut self, lines: &Lines, cut: i64, run: &mut Run) -> Result<(), Stop> {
        let (rows, columns) = (lines.count, lines.length);
        run.step(rows * columns)?;
        self.pairing.reset(lines);
        // The last row's padding lies past the end.
        grow(&mut self.keys, rows * columns + PAD);
        grow(&mut self.lanes, (rows + 3) * columns.next_multiple_of(PAD) + PAD);
        grow(&mut self.steps, rows);
        let keys = &mut self.keys[..rows * columns];
        if lines.lie_across() && rows < PAD {
            let stored = lines.transposed().read(0, &mut self.lanes[..rows * columns]);
            for (row, keys) in keys.chunks_mut(columns).enumerate() {
                let entries = stored[row..].iter().step_by(rows);
                keys.iter_mut().zip(entries).for_each(|(to, &key)| *to = key);
            }
        } else {
            lines.read(0, keys);
        }
        vectorized(
            #[inline(always)]
            || {
                for (extent, keys) in self.pairing.extents.iter_mut().zip(keys.chunks(columns)) {
                    let bounds = [fold(keys, i64::MAX, i64::min), fold(keys, i64::MIN, i64::max)];
                    *extent = Extent::new(keys, bounds, cut);
                }
            },
        );
        Ok(())
    }

    fn constant_columns(&mut self, lines: &Lines) -> usize {
        let (keys, length) = (&self.keys, lines.length);
        let chunk = |start: usize| keys[start..].first_chunk::<PAD>().expect("keys are padded");
        vectorized(
            #[inline(always)]
            || {
                let mut count = 0;
                for first in (0..length).step_by(PAD) {
                    let (top, mut changes) = (*chunk(first), [0; PAD]);
                    for row in 1..lines.count {
                        let keys = chunk(row * length + first);
                        (0..PAD).for_each(|lane| changes[lane] |= top[lane] ^ keys[lane]);
                        std::hint::black_box(());
                    }
                    let is_constant = |lane| changes[lane] == 0 && first + lane < length;
                    count += (0..PAD).map(|lane| usize::from(is_constant(lane))).sum::<usize>();
                }
                count
            },
        )
    }

    fn solve(&mut self, lines: &Lines, terms: &Terms<i64>, _: &mut Run) -> Result<Method, Setback> {
        let width = lines.length.next_multiple_of(PAD);
        let aligned = self.lanes.as_ptr().align_offset(64).min(PAD);
        let (prices, rest) = self.lanes[aligned..].split_at_mut(width);
        let (distances, rest) = rest.split_at_mut(width);
        let (tags, gains) = rest.split_at_mut(width);
        let solver = Solver {
            keys: &self.keys,
            gains: &mut gains[..lines.count * width],
            pairing: &mut self.pairing,
            prices,
            distances,
            tags,
            steps: &mut self.steps,
            terms,
            unit: 1 << terms.fraction,
        };
        if self.simd.dispatch(solver) { Ok(Method::ShortestPath) } else { Err(Setback::Short) }
    }

    fn pairing(&mut self) -> &mut Pairing<i64> {
        &mut self.pairing
    }

    fn room(&mut self) -> &mut [i64] {
        &mut self.keys
    }
}

struct Solver<'a> {
    keys: &'a [i64],
    gains: &'a mut [i64],
    pairing: &'a mut Pairing<i64>,
    prices: &'a mut [i64],
    /// The sign bit is set once a column is settled, which makes it the last in unsigned order.
    distances: &'a mut [i64],
    /// A column's number. If it is matched, the bit above that and the noise are added, so that free
    /// columns win ties.
    tags: &'a mut [i64],
    steps: &'a mut [u32],
    terms: &'a Terms<i64>,
    unit: i64,
}

impl WithSimd for Solver<'_> {
    /// Whether every row that must be matched is.
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> bool {
        let (rows, columns) = (self.pairing.column_of.len(), self.pairing.row_of.len());
        self.round_keys();
        for (column, (tag, price)) in self.tags.iter_mut().zip(&mut *self.prices).enumerate() {
            (*tag, *price) = (column as i64, 0);
        }
        if self.terms.must_match && rows == columns && self.pairing.constant_rows() == 0 {
            self.reduce_columns(simd);
        }
        for root in 0..rows {
            if self.pairing.column_of[root] == NONE
                && !self.pairing.is_padding(root, self.terms)
                && !self.augment(simd, root)
                && self.terms.must_match
            {
                return false;
            }
        }
        self.pairing.prices.copy_from_slice(&self.prices[..columns]);
        true
    }
}

impl Solver<'_> {
    #[inline(always)]
    fn round_keys(&mut self) {
        let (columns, width) = (self.pairing.row_of.len(), self.prices.len());
        let mask: [i64; PAD] = std::array::from_fn(|lane| {
            if width - PAD + lane < columns { i64::MAX } else { self.terms.forbidden() }
        });
        for (row, gains) in self.gains.chunks_mut(width).enumerate() {
            let keys = self.keys[row * columns..][..width].as_chunks::<PAD>().0;
            let gains = gains.as_chunks_mut::<PAD>().0;
            let best = self.pairing.extents[row].best;
            with_gain!(self.terms, best, |gain| {
                self.pairing.profits[row] = gain(best).max(self.terms.floor);
                for (gains, &keys) in gains.iter_mut().zip(keys) {
                    let mut chunk = keys;
                    for key in &mut chunk {
                        *key = gain(*key);
                    }
                    *gains = chunk;
                    std::hint::black_box(());
                }
            });
            let last = gains.last_mut().expect("a row has entries");
            (0..PAD).for_each(|lane| last[lane] = last[lane].min(mask[lane]));
        }
    }

    #[inline(always)]
    fn take(&mut self, row: usize, column: usize) -> u32 {
        self.tags[column] = column as i64 + (self.unit >> 1) + self.terms.noise;
        self.pairing.row_of[column] = row as u32;
        std::mem::replace(&mut self.pairing.column_of[row], column as u32)
    }

    /// Column reduction: gives each column the price that makes its best entry tight, and that
    /// entry if its row is free.
    #[inline(always)]
    fn reduce_columns<S: Simd>(&mut self, simd: S) {
        let (cap, unit, terms) = (self.terms.cap, self.unit, self.terms);
        let Pairing { extents, profits, .. } = &mut *self.pairing;
        // The rows are compared as they were before their own reduction.
        let best = extents.iter().fold(i64::MIN, |best, extent| best.max(extent.best));
        self.prices.fill(-4 * cap);
        for (row, gains) in self.gains.chunks(self.prices.len()).enumerate() {
            let own = extents[row].best;
            profits[row] = terms.gain(own, own).max(-cap) - terms.gain(own, best).max(-cap);
            let shift = simd.splat_i64s(row as i64 - profits[row]);
            let gains = S::as_simd_i64s(gains).0;
            for (best, &gain) in S::as_mut_simd_i64s(self.prices).0.iter_mut().zip(gains) {
                *best = simd.max_i64s(*best, simd.add_i64s(gain, shift));
            }
        }
        let columns = self.pairing.row_of.len();
        let least = fold(&self.prices[..columns], cap, i64::min).max(-2 * cap) & -unit;
        self.prices[columns..].fill(0);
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
    fn augment<S: Simd>(&mut self, simd: S, root: usize) -> bool {
        let (Terms { floor, noise, .. }, unit) = (*self.terms, self.unit);
        S::as_mut_simd_i64s(self.distances).0.fill(simd.splat_i64s(i64::MAX));
        let (mut row, mut radius, mut last_tag) = (root, 0, -1);
        let (mut exit, mut leaver) = (i64::MAX, root);
        let mut step = 0;
        let (mut column, grows) = loop {
            self.steps[step] = row as u32;
            let base = radius + self.pairing.profits[row];
            // The profit now holds `base`, and becomes right when the final radius is taken off.
            self.pairing.profits[row] = base;
            if base - floor < exit {
                (exit, leaver) = (base - floor, row);
            }
            let rank = self.scan(simd, row, base | step as i64, last_tag);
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
            row = self.pairing.row_of[(tag - (unit >> 1)) as usize] as usize;
        };

        let (whole, end, zero) = (-unit & i64::MAX, simd.splat_i64s(radius), simd.splat_i64s(0));
        let distances = S::as_simd_i64s(self.distances).0;
        for (price, &distance) in S::as_mut_simd_i64s(self.prices).0.iter_mut().zip(distances) {
            let rise = simd.sub_i64s(end, simd.and_i64s(distance, simd.splat_i64s(whole)));
            *price = simd.add_i64s(*price, simd.max_i64s(rise, zero));
        }
        self.steps[..step].iter().for_each(|&row| self.pairing.profits[row as usize] -= radius);
        while column != NONE {
            let step = self.distances[column as usize] & (unit - 1);
            column = self.take(self.steps[step as usize] as usize, column as usize);
        }
        grows
    }

    /// Settles the column with `last_tag`, relaxes `row`, and returns the least unsettled rank.
    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, row: usize, base: i64, last_tag: i64) -> u64 {
        let width = self.prices.len();
        let gains = S::as_simd_i64s(&self.gains[row * width..][..width]).0;
        let [base, last_tag, whole, sign] =
            [base, last_tag, -self.unit, i64::MIN].map(|value| simd.splat_i64s(value));
        let columns = S::as_simd_i64s(self.prices).0.iter().zip(S::as_simd_i64s(self.tags).0);
        let distances = S::as_mut_simd_i64s(self.distances).0.iter_mut();
        let mut least = simd.splat_u64s(u64::MAX);
        for ((distance, &gain), (&price, &tag)) in distances.zip(gains).zip(columns) {
            let is_last = simd.equal_i64s(tag, last_tag);
            let before = simd.select_i64s(is_last, simd.or_i64s(*distance, sign), *distance);
            *distance = simd.min_i64s(before, simd.add_i64s(simd.sub_i64s(price, gain), base));
            least = simd.min_u64s(least, cast(simd.add_i64s(simd.and_i64s(*distance, whole), tag)));
        }
        cast_slice(&[least]).iter().fold(u64::MAX, |least, &rank| least.min(rank))
    }
}
