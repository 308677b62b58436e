//! A matrix of any weight type and layout, read line by line as [keys](super::keys).
//!
//! Only the loops here are compiled for each weight type.

use mw_core::engine::{Int, prefetch};
use mw_graph::{AnyMatrix, Number, Objective, Pair, Weight, Weights, each_weight_type};

use super::keys::key;
use super::vectorized;

/// Lines that lie across the matrix's memory are read this many at a time: two cache lines of `f64`.
pub(super) const TILE: usize = 16;

/// The entries of each such line that are read together.
const BLOCK: usize = 32;

/// The rows or the columns of a matrix. The engines call them rows either way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lines<'a> {
    weights: Weights<'a>,
    offset: usize,
    /// From line to line, and along a line.
    strides: [isize; 2],
    objective: Objective,
    pub(super) count: usize,
    /// The number of entries in a line.
    pub(super) length: usize,
    pub(super) are_columns: bool,
}

impl<'a> Lines<'a> {
    /// The smaller side of a matrix, or the rows of a square one.
    #[inline]
    pub(super) fn of(matrix: AnyMatrix<'a>, objective: Objective) -> Self {
        let AnyMatrix { rows: count, columns: length, weights, offset, strides } = matrix;
        let rows = Lines { weights, offset, strides, objective, count, length, are_columns: false };
        if count > length { rows.transposed() } else { rows }
    }

    /// The matrix whose rows these are.
    pub(super) fn matrix(&self) -> AnyMatrix<'a> {
        let Lines { count: rows, length: columns, weights, offset, strides, .. } = *self;
        AnyMatrix { rows, columns, weights, offset, strides }
    }

    /// The other side.
    #[inline]
    pub(super) fn transposed(&self) -> Self {
        Lines {
            strides: [self.strides[1], self.strides[0]],
            count: self.length,
            length: self.count,
            are_columns: !self.are_columns,
            ..*self
        }
    }

    pub(super) fn may_be_too_wide(&self) -> bool {
        matches!(self.weights, Weights::I128(_))
    }

    #[inline]
    pub(super) fn holds_floats(&self) -> bool {
        matches!(self.weights, Weights::F32(_) | Weights::F64(_))
    }

    /// Whether the other side is the one whose entries are adjacent.
    pub(super) fn lie_across(&self) -> bool {
        self.strides[0] == 1 && self.strides[1] != 1
    }

    /// The number of lines that are best read together.
    pub(super) fn batch(&self) -> usize {
        if self.lie_across() { TILE.min(self.count) } else { 1 }
    }

    /// Whether a gain is the negative of its weight.
    #[inline]
    pub(super) fn negates(&self) -> bool {
        self.objective == Objective::Minimize
    }

    /// The weights of a line, if they are adjacent.
    #[inline]
    pub(super) fn line(&self, line: usize) -> Option<Weights<'a>> {
        let start = self.place(line, 0);
        (self.strides[1] == 1).then(|| {
            each_weight_type!(self.weights, |weights| Weight::erase(
                &weights[start..][..self.length]
            ))
        })
    }

    /// Fills `keys` with those of some entries of a line.
    #[inline(never)]
    pub(super) fn gather<I: Int>(&self, line: usize, entries: &[u32], keys: &mut [I]) {
        let negate = self.negates();
        each_weight_type!(self.weights, |weights| {
            for (to, &entry) in keys.iter_mut().zip(entries) {
                *to = key(weights[self.place(line, entry as usize)], negate);
            }
        });
    }

    #[inline(always)]
    pub(super) fn weight(&self, line: usize, entry: usize) -> Number {
        each_weight_type!(self.weights, |weights| weights[self.place(line, entry)].to_number())
    }

    /// The weight of a pair, if these are the matrix's own rows.
    #[inline(always)]
    pub(super) fn weight_of(&self, pair: Pair) -> Number {
        self.weight(pair.u, pair.v - self.count)
    }

    /// The line and the place in it of each entry.
    pub(super) fn places(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let length = self.length;
        (0..self.count).flat_map(move |line| (0..length).map(move |entry| (line, entry)))
    }

    #[inline(always)]
    fn place(&self, line: usize, entry: usize) -> usize {
        let steps = line as isize * self.strides[0] + entry as isize * self.strides[1];
        self.offset.wrapping_add_signed(steps)
    }

    /// Fills `keys` with whole lines from `first` on, or with the fewer that are left.
    pub(super) fn read<'b, I: Int>(&self, first: usize, keys: &'b mut [I]) -> &'b mut [I] {
        let len = keys.len().min((self.count - first) * self.length);
        let keys = &mut keys[..len];
        each_weight_type!(self.weights, |weights| self.read_from(weights, first, keys));
        keys
    }

    #[inline(never)]
    fn read_from<I: Int, W: Weight>(&self, weights: &[W], first: usize, keys: &mut [I]) {
        let ([down, along], length) = (self.strides, self.length);
        let place = |line: usize, entry: usize| self.place(first + line, entry);
        let negate = self.negates();
        // Wide keys gain nothing from SIMD.
        if const { I::BITS > 64 || size_of::<W>() > 8 } || along != 1 && down != 1 {
            for (line, keys) in keys.chunks_mut(length).enumerate() {
                for (entry, to) in keys.iter_mut().enumerate() {
                    *to = key(weights[place(line, entry)], negate);
                }
            }
        } else if along == 1 {
            let run = if down == length as isize { keys.len() } else { length };
            for (line, keys) in keys.chunks_mut(run).enumerate() {
                convert(&weights[place(line, 0)..][..keys.len()], keys, negate);
            }
        } else {
            for (tile, keys) in keys.chunks_mut(TILE * length).enumerate() {
                convert_across(weights, (place(TILE * tile, 0), along), keys, length, negate);
            }
        }
    }
}

#[inline(never)]
fn convert<I: Int, W: Weight>(weights: &[W], keys: &mut [I], negate: bool) {
    vectorized(
        #[inline(always)]
        move || {
            for (to, &weight) in keys.iter_mut().zip(weights) {
                *to = key(weight, negate);
            }
        },
    );
}

/// Reads up to [`TILE`] lines whose first entries are adjacent from `start` on.
fn convert_across<I: Int, W: Weight>(
    weights: &[W],
    (start, stride): (usize, isize),
    keys: &mut [I],
    length: usize,
    negate: bool,
) {
    /// Entries to fetch ahead, since the processor does not follow so long a stride.
    const AHEAD: isize = 24;
    let mut block = [[I::ZERO; TILE]; BLOCK];
    for first in (0..length).step_by(BLOCK) {
        let block = &mut block[..BLOCK.min(length - first)];
        let (mut start, parts) = (start.wrapping_add_signed(first as isize * stride), &mut *block);
        vectorized(
            #[inline(always)]
            move || {
                for part in parts {
                    for offset in [0, TILE / 2, TILE - 1] {
                        prefetch(weights, (start + offset).wrapping_add_signed(AHEAD * stride));
                    }
                    match weights[start..].first_chunk::<TILE>() {
                        Some(&whole) => {
                            let mut keys = [I::ZERO; TILE];
                            for line in 0..TILE {
                                keys[line] = key(whole[line], negate);
                            }
                            *part = keys;
                            std::hint::black_box(());
                        }
                        None => convert(&weights[start..], part, negate),
                    }
                    start = start.wrapping_add_signed(stride);
                }
            },
        );
        transpose(block, keys, first, length);
    }
}

/// Writes the columns of `block` to the lines in `keys`, from their entry `first` on.
#[inline(never)]
fn transpose<I: Int>(block: &[[I; TILE]], keys: &mut [I], first: usize, length: usize) {
    /// The entries of a line that are written together.
    const RUN: usize = 8;
    let (runs, rest) = block.as_chunks::<RUN>();
    for (line, keys) in (0..TILE).zip(keys.chunks_mut(length)) {
        let (chunks, end) = keys[first..][..block.len()].as_chunks_mut::<RUN>();
        for (to, run) in chunks.iter_mut().zip(runs) {
            for entry in 0..RUN {
                to[entry] = run[entry][line];
            }
        }
        end.iter_mut().zip(rest).for_each(|(to, part)| *to = part[line]);
    }
}
