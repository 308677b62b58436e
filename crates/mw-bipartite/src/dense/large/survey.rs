//! The first pass over a large matrix, which is the only one over an easy matrix.

use mw_core::Stop;
use mw_core::engine::{Int, NONE};

use super::shortlist::{LANES, Shortlist, select};
use super::{LEADING, Large};
use crate::dense::attempt::Run;
use crate::dense::keys::{Extent, greatest};
use crate::dense::lines::{Lines, TILE};
use crate::dense::{ENTRIES_PER_STEP, grow, make_room, refill, vectorized_on};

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
    /// The best key of each column of a square matrix, and the first row that has it.
    pub(super) column_keys: Vec<I>,
    pub(super) column_rows: Vec<u32>,
}

impl<I: Int> Scratch<I> {
    fn reset(&mut self, lines: &Lines) {
        grow(&mut self.keys, TILE.min(lines.count) * lines.length + LANES);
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
        let aligned = self.keys.as_ptr().align_offset(64).min(LANES);
        let batches = lists.chunks_mut(lines.batch()).zip(extents.chunks_mut(lines.batch()));
        for (first, (lists, extents)) in (first..).step_by(lines.batch()).zip(batches) {
            let batch = lines.read(first, &mut self.keys[aligned..][..lists.len() * lines.length]);
            let rows = batch.chunks(lines.length).zip(lists.iter_mut().zip(extents));
            vectorized_on::<I, _>(
                #[inline(always)]
                || {
                    for (row, (keys, (list, extent))) in (first..).zip(rows) {
                        let (least, maxima) = bounds(keys);
                        note_columns(keys, row, &mut self.column_keys, &mut self.column_rows);
                        *extent = Extent::new(keys, [least, greatest(&maxima, |key| key)], cut);
                        if least == extent.best || extent.is_empty() {
                            list.clear(extent.best);
                        } else {
                            let bound = select((keys, maxima), leading, row, &mut self.picked);
                            list.fill(&self.picked, bound, |at| keys[at]);
                        }
                    }
                },
            );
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

/// The least key, and the greatest of each lane.
#[inline(always)]
fn bounds<I: Int>(keys: &[I]) -> (I, [I; LANES]) {
    let mut least = I::MAX;
    for &key in keys {
        least = least.min(key);
    }
    let (chunks, rest) = keys.as_chunks::<LANES>();
    let mut greatest = [I::MIN; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            greatest[lane] = greatest[lane].max(chunk[lane]);
        }
        // Without this, the compiler vectorizes across chunks, with gathers.
        std::hint::black_box(());
    }
    let mut maxima = greatest;
    for (greatest, &key) in maxima.iter_mut().zip(rest) {
        *greatest = key.max(*greatest);
    }
    (least, maxima)
}

/// After the first rows, few keys are the best of their column, so most chunks are only read.
#[inline(always)]
fn note_columns<I: Int>(keys: &[I], row: usize, best: &mut [I], rows: &mut [u32]) {
    #[inline(always)]
    fn note<I: Int>(keys: &[I], row: usize, best: &mut [I], rows: &mut [u32]) {
        for ((best, at), &key) in best.iter_mut().zip(rows).zip(keys) {
            *at = std::hint::select_unpredictable(key > *best, row as u32, *at);
            *best = key.max(*best);
        }
    }
    let (best, rows) = (best.as_chunks_mut::<LANES>(), rows.as_chunks_mut::<LANES>());
    let keys = keys.as_chunks::<LANES>();
    for ((keys, best), rows) in keys.0.iter().zip(best.0).zip(rows.0) {
        let mut improves = false;
        for lane in 0..LANES {
            improves |= keys[lane] > best[lane];
        }
        if improves {
            note(keys, row, best, rows);
        }
    }
    note(keys.1, row, best.1, rows.1);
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
        columns.extend(0..lines.length as u32);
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
