//! The first pass over a large matrix, which is the only one over an easy matrix.

use mw_core::Stop;
use mw_core::engine::{Grow, Int, NONE};
use mw_graph::Weights;

use super::shortlist::{LANES, Shortlist, select};
use super::{LEADING, Large};
use crate::dense::attempt::Run;
use crate::dense::keys::{Extent, greatest, key};
use crate::dense::lines::{Lines, TILE};
use crate::dense::{ENTRIES_PER_STEP, grow, lanes, make_room, refill, vectorized_on};

/// The entries that are read between two looks at the clock, and given to threads at once.
const BAND: usize = 1 << 21;

/// The lanes that set the bar of a first list, if most columns are left over.
const FEWEST: usize = 4;

/// The rows on which columns are tested for being constant.
const SAMPLES: usize = 24;

/// What one thread needs to survey rows.
#[derive(Clone, Debug, Default)]
pub(super) struct Scratch<I> {
    pub(super) keys: Vec<I>,
    pub(super) picked: Vec<u32>,
    /// Any numbers to select from.
    pub(super) ranked: Vec<(I, u32)>,
    /// The best key of each column of a square matrix, and the first row that has it.
    pub(super) column_keys: Vec<I>,
    pub(super) column_rows: Vec<u32>,
}

impl<I: Int> Scratch<I> {
    fn reset(&mut self, lines: &Lines) {
        grow(&mut self.keys, (TILE.min(lines.count) + 1) * lines.length + LANES);
        make_room(&mut self.picked, lines.length);
        let columns = if lines.count == lines.length { lines.length } else { 0 };
        refill(&mut self.column_keys, columns, I::MIN);
        refill(&mut self.column_rows, columns, NONE);
    }

    /// Lists the best keys of the rows from `first` on.
    fn survey(
        &mut self,
        (lines, first, cut): (&Lines, usize, I),
        lists: &mut [Shortlist<I>],
        extents: &mut [Extent<I>],
    ) {
        // The more columns are left over, the fewer of a row's best are ever taken from it.
        let leading = FEWEST + (LEADING - FEWEST) * lines.count.pow(2) / lines.length.pow(2);
        let Scratch { keys: room, picked, ranked, column_keys, column_rows } = self;
        let aligned = room.as_ptr().align_offset(64).min(LANES);
        let (keys, batch) = room[aligned..].split_at_mut(lines.length);
        let rows = (first..).zip(lists.iter_mut().zip(extents));
        for (row, (list, extent)) in rows {
            let columns = (row as u32, &mut column_keys[..], &mut column_rows[..]);
            let negate = lines.negates();
            // The usual types are compared while the processor waits for their memory.
            let (ends, maxima) = match if const { I::BITS <= 64 } { lines.line(row) } else { None }
            {
                Some(Weights::F64(line)) => scan(line, move |w| key(w, negate), keys, columns),
                Some(Weights::F32(line)) => scan(line, move |w| key(w, negate), keys, columns),
                Some(Weights::I64(line)) => scan(line, move |w| key(w, negate), keys, columns),
                _ => {
                    let within = (row - first) % lines.batch();
                    if within == 0 {
                        lines.read(row, &mut batch[..lines.batch() * lines.length]);
                    }
                    scan(&batch[within * lines.length..][..lines.length], |key| key, keys, columns)
                }
            };
            *extent = Extent::new(keys, ends, cut);
            if ends[0] == ends[1] || extent.is_empty() {
                list.clear(extent.best);
            } else {
                let bound = select((keys, &maxima), leading, row, (picked, ranked));
                list.fill(picked, bound, |at| keys[at]);
            }
        }
    }

    #[cfg(feature = "rayon")]
    fn survey_on_threads(
        &mut self,
        (lines, first, cut): (&Lines, usize, I),
        lists: &mut [Shortlist<I>],
        extents: &mut [Extent<I>],
    ) {
        use rayon::prelude::*;
        let share = lists.len().div_ceil(rayon::current_num_threads()).next_multiple_of(TILE);
        let parts = lists.par_chunks_mut(share).zip(extents.par_chunks_mut(share)).enumerate();
        let parts = parts.map(|(part, (lists, extents))| {
            let mut scratch = Scratch::default();
            scratch.reset(lines);
            scratch.survey((lines, first + part * share, cut), lists, extents);
            scratch.column_keys.into_iter().zip(scratch.column_rows)
        });
        for found in parts.collect::<Vec<_>>() {
            let columns = self.column_keys.iter_mut().zip(&mut self.column_rows);
            for ((key, row), found) in columns.zip(found).filter(|(own, new)| new.0 > *own.0) {
                (*key, *row) = found;
            }
        }
    }
}

/// Fills `keys` from a line, and returns the least and the greatest key, and the greatest of each
/// lane. If the best keys of the columns are kept, it notes the `row` where it beats them.
#[inline]
fn scan<I: Int, E: Copy>(
    line: &[E],
    key: impl Fn(E) -> I,
    keys: &mut [I],
    columns: (u32, &mut [I], &mut [u32]),
) -> ([I; 2], [I; LANES]) {
    vectorized_on::<I, _>(
        #[inline(always)]
        move || scan_lanes(line, key, keys, columns),
    )
}

#[inline(always)]
fn scan_lanes<I: Int, E: Copy>(
    line: &[E],
    key: impl Fn(E) -> I,
    keys: &mut [I],
    (row, column_keys, column_rows): (u32, &mut [I], &mut [u32]),
) -> ([I; 2], [I; LANES]) {
    let (mut minima, mut maxima) = ([I::MAX; LANES], [I::MIN; LANES]);
    let (entries, (chunks, rest)) = (line.as_chunks::<LANES>(), keys.as_chunks_mut::<LANES>());
    let (bests, rows) = (column_keys.as_chunks_mut(), column_rows.as_chunks_mut::<LANES>());
    for (index, (to, &entries)) in chunks.iter_mut().zip(entries.0).enumerate() {
        let mut keys = [I::ZERO; LANES];
        for lane in 0..lanes::<I, LANES>() {
            keys[lane] = key(entries[lane]);
            minima[lane] = minima[lane].min(keys[lane]);
            maxima[lane] = maxima[lane].max(keys[lane]);
        }
        *to = keys;
        if let Some(best) = bests.0.get_mut(index) {
            let (best, mut improves): (&mut [I; LANES], _) = (best, false);
            for lane in 0..lanes::<I, LANES>() {
                improves |= keys[lane] > best[lane];
            }
            // After the first rows, few keys are the best of their column.
            if improves {
                note(to, row, best, &mut rows.0[index]);
            }
        }
        // Without this, the compiler vectorizes across chunks, with gathers.
        std::hint::black_box(());
    }
    let (mut least, mut all) = (I::MAX, maxima);
    for &key in &minima[..lanes::<I, LANES>()] {
        least = least.min(key);
    }
    for ((to, &entry), greatest) in rest.iter_mut().zip(entries.1).zip(&mut all) {
        *to = key(entry);
        (least, *greatest) = (least.min(*to), (*to).max(*greatest));
    }
    note(rest, row, bests.1, rows.1);
    ([least, greatest(&all, |key| key)], all)
}

#[inline(always)]
fn note<I: Int>(keys: &[I], row: u32, best: &mut [I], rows: &mut [u32]) {
    for ((best, at), &key) in best.iter_mut().zip(rows).zip(keys) {
        *at = std::hint::select_unpredictable(key > *best, row, *at);
        *best = key.max(*best);
    }
}

impl<I: Int> Large<I> {
    /// Lists each row's best keys, and finds its extent.
    pub(super) fn list_all(&mut self, lines: &Lines, cut: I, run: &mut Run) -> Result<(), Stop> {
        self.scratch.reset(lines);
        grow(&mut self.lists, lines.count);
        let band = (BAND / lines.length).max(1).next_multiple_of(TILE);
        let bands = self.lists[..lines.count].chunks_mut(band);
        let bands = bands.zip(self.pairing.extents.chunks_mut(band));
        for (first, (lists, extents)) in (0..).step_by(band).zip(bands) {
            run.step(lists.len() * lines.length / ENTRIES_PER_STEP)?;
            if run.parallel && lines.count * lines.length >= BAND / 8 {
                #[cfg(feature = "rayon")]
                {
                    self.scratch.survey_on_threads((lines, first, cut), lists, extents);
                    continue;
                }
            }
            self.scratch.survey((lines, first, cut), lists, extents);
        }
        Ok(())
    }

    /// Counts the columns that have their best key in each of some rows.
    pub(super) fn count_constant_columns(&mut self, lines: &Lines) -> usize {
        let Scratch { keys, picked: columns, column_keys, .. } = &mut self.scratch;
        columns.clear();
        columns.put_all(0..lines.length as u32);
        for row in (0..SAMPLES).map(|sample| spread(sample, lines.count)) {
            if columns.is_empty() {
                break;
            }
            let keys = lines.read(row, &mut keys[..lines.length]);
            columns.retain(|&column| keys[column as usize] == column_keys[column as usize]);
        }
        columns.len()
    }
}

/// The `sample`th of some places below `count`. Multiples of the golden ratio spread evenly.
pub(super) fn spread(sample: usize, count: usize) -> usize {
    ((u64::from((sample as u32).wrapping_mul(0x9e37_79b9)) * count as u64) >> 32) as usize
}
