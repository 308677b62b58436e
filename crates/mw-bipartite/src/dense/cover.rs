//! How many pairs a matrix with forbidden entries allows, and the proof.

use bitvec::vec::BitVec;
use mw_core::Stop;
use mw_core::engine::{Int, NONE, Watch, reserved};

use super::keys::FAR;
use super::lines::Lines;
use super::{ENTRIES_PER_STEP, make_room, refill, vectorized_on};

/// The searches combine these sets a word at a time.
type Bits = BitVec<usize>;
const WORD: usize = usize::BITS as usize;

/// A matching with the most pairs, found on a matrix of bits, and its minimum vertex cover (König).
#[derive(Clone, Debug, Default)]
pub(super) struct Cover {
    /// Which side it was found for, and the cut.
    subject: Option<(bool, i128)>,
    /// Which entries are allowed, `words` words to a row.
    allowed: Bits,
    words: usize,
    column_of: Vec<u32>,
    row_of: Vec<u32>,
    free_columns: Bits,
    /// The columns that no failed search has reached. Nothing can be gained at the others.
    live: Bits,
    unseen: Bits,
    parents: Vec<u32>,
    /// The rows that the failed searches reached, one search after the other.
    reached: Vec<u32>,
    /// How many of them the first reached.
    first_failure: usize,
    failures: usize,
}

impl Cover {
    /// Makes room for a matrix of this shape.
    pub(super) fn reserve(&mut self, rows: usize, columns: usize) {
        let width = columns.next_multiple_of(WORD);
        if self.parents.capacity() >= columns && self.allowed.capacity() >= rows * width {
            return;
        }
        for list in [&mut self.column_of, &mut self.row_of, &mut self.parents, &mut self.reached] {
            make_room(list, columns);
        }
        let sets = [&mut self.free_columns, &mut self.live, &mut self.unseen].map(|set| (set, 1));
        for (set, count) in sets.into_iter().chain([(&mut self.allowed, rows)]) {
            if set.capacity() < count * width {
                *set = Bits::from_vec(reserved(count * width / WORD));
            }
        }
    }

    /// Says that the next matrix is another.
    pub(super) fn forget(&mut self) {
        self.subject = None;
    }

    /// Matches the lines along the keys above `cut`, unless that is done. `room` holds a batch.
    pub(super) fn find<I: Int>(
        &mut self,
        (lines, cut): (&Lines, I),
        room: &mut [I],
        watch: &mut Watch,
    ) -> Result<(), Stop> {
        // Narrow keys of integers saturate, so a cut below them all stands for no cut.
        let is_void =
            cut == I::MIN || I::BITS <= 64 && !lines.holds_floats() && cut.wide() < (-FAR).into();
        let subject = Some((lines.are_columns, if is_void { i128::MIN } else { cut.wide() }));
        if self.subject == subject {
            return Ok(());
        }
        self.forget();
        self.reserve(lines.count, lines.length);
        self.reached.clear();
        (self.words, self.failures) = (lines.length.div_ceil(WORD), 0);
        refill(&mut self.column_of, lines.count, NONE);
        refill(&mut self.row_of, lines.length, NONE);
        refill(&mut self.parents, lines.length, NONE);
        for set in [&mut self.free_columns, &mut self.live, &mut self.unseen] {
            set.clear();
            set.resize(self.words * WORD, true);
        }
        self.allowed.resize(lines.count * self.words * WORD, false);
        let mut words = self.allowed.as_raw_mut_slice().iter_mut();
        for first in (0..lines.count).step_by(lines.batch()) {
            let batch = lines.read(first, &mut room[..lines.batch() * lines.length]);
            watch.step(batch.len() / ENTRIES_PER_STEP, || 0.0)?;
            let chunks = batch.chunks(lines.length).flat_map(|line| line.chunks(WORD));
            vectorized_on::<I, _>(
                #[inline(always)]
                || {
                    for (chunk, word) in chunks.zip(&mut words) {
                        let bits = chunk.iter().enumerate();
                        let bits = bits.map(|(place, &key)| usize::from(key > cut) << place);
                        *word = bits.fold(0, |word, bit| word | bit);
                    }
                },
            );
        }
        for root in 0..lines.count as u32 {
            let rows_read = self.search(root);
            watch.step(rows_read * self.words, || 0.0)?;
        }
        self.subject = subject;
        Ok(())
    }

    /// Searches by breadth for a free column, and returns the number of rows that it read.
    fn search(&mut self, root: u32) -> usize {
        let start = self.reached.len();
        self.unseen.as_raw_mut_slice().copy_from_slice(self.live.as_raw_slice());
        self.reached.push(root);
        let mut next = start;
        while let Some(&row) = self.reached.get(next) {
            next += 1;
            let allowed = &self.allowed.as_raw_slice()[row as usize * self.words..][..self.words];
            let free = allowed.iter().zip(self.free_columns.as_raw_slice());
            let free = free.map(|(allowed, free)| allowed & free);
            if let Some((word, bits)) = free.enumerate().find(|&(_, bits)| bits != 0) {
                let column = WORD * word + bits.trailing_zeros() as usize;
                self.free_columns.set(column, false);
                self.augment(row, column as u32);
                self.reached.truncate(start);
                return next - start;
            }
            let unseen = self.unseen.as_raw_mut_slice();
            for (word, (allowed, unseen)) in allowed.iter().zip(unseen).enumerate() {
                let mut bits = allowed & *unseen;
                *unseen ^= bits;
                while bits != 0 {
                    let column = WORD * word + bits.trailing_zeros() as usize;
                    self.parents[column] = row;
                    self.reached.push(self.row_of[column]);
                    bits &= bits - 1;
                }
            }
        }
        self.live.copy_from_bitslice(&self.unseen);
        if self.failures == 0 {
            self.first_failure = next;
        }
        self.failures += 1;
        next - start
    }

    fn augment(&mut self, mut row: u32, mut column: u32) {
        loop {
            self.row_of[column as usize] = row;
            column = std::mem::replace(&mut self.column_of[row as usize], column);
            match self.parents.get(column as usize) {
                Some(&parent) => row = parent,
                None => return,
            }
        }
    }

    /// The most pairs that a matching can have.
    pub(super) fn size(&self) -> usize {
        self.column_of.len() - self.failures
    }

    /// Rows that have one column fewer than they need, unless every row can be matched.
    pub(super) fn hall_violator(&self) -> Option<&[u32]> {
        (self.failures > 0).then(|| &self.reached[..self.first_failure])
    }

    /// The columns in the minimum vertex cover.
    pub(super) fn columns(&self) -> impl Iterator<Item = usize> + Clone {
        self.live.iter_zeros()
    }

    /// Whether a row is in the minimum vertex cover.
    pub(super) fn has_row(&self, row: usize) -> bool {
        self.column_of[row] != NONE && self.live[self.column_of[row] as usize]
    }
}

#[cfg(test)]
mod tests {
    use mw_core::Control;
    use mw_graph::{CostMatrix, Objective};

    use super::*;

    #[test]
    fn a_cover_serves_another_width_only_if_its_cut_allows_the_same_entries() {
        let low = -FAR - 1;
        let matrix = CostMatrix::new(2, 2, &[0, -FAR - 1, 0, -FAR - 1]).unwrap();
        let lines = &Lines::of((&matrix).into(), Objective::Maximize);
        let (control, mut cover) = (Control::new(), Cover::default());
        let watch = &mut Watch::new(&control, "");

        cover.find((lines, low), &mut [0; 4], watch).unwrap();
        let steps = watch.steps();
        cover.find((lines, i128::MIN), &mut [0; 4], watch).unwrap();
        assert_eq!((cover.size(), watch.steps()), (2, steps));
        cover.find((lines, i128::from(low)), &mut [0; 4], watch).unwrap();
        assert_eq!(cover.size(), 1);
    }
}
