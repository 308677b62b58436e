//! Rows that lie across the matrix's memory are kept once they are read again, if there is room.

use mw_core::engine::{Int, NONE};

use crate::dense::lines::{Lines, TILE};
use crate::dense::{grow, refill, try_make_room};

#[derive(Clone, Debug, Default)]
pub(super) struct Cache<I> {
    /// Which batch of `kept` each batch of lines is.
    places: Vec<u32>,
    kept: Vec<I>,
    /// Whether the system refused the memory to keep the lines of this matrix.
    is_refused: bool,
    /// For a line that is read where it lies.
    line: Vec<I>,
}

impl<I: Int> Cache<I> {
    pub(super) fn reset(&mut self, lines: &Lines) {
        refill(&mut self.places, lines.count, NONE);
        grow(&mut self.line, lines.length);
        self.kept.clear();
        self.is_refused = false;
    }

    /// Memory costs nothing until it is written.
    pub(super) fn reserve(&mut self, lines: &Lines) {
        self.is_refused = !try_make_room(&mut self.kept, (lines.count + TILE) * lines.length);
    }

    /// The keys of one line.
    #[inline]
    pub(super) fn get(&mut self, lines: &Lines, line: usize) -> &[I] {
        if lines.lie_across() && self.kept.is_empty() && !self.is_refused {
            self.reserve(lines);
        }
        if !lines.lie_across() || self.is_refused {
            return lines.read(line, &mut self.line[..lines.length]);
        }
        let (batch, within) = (line / lines.batch(), line % lines.batch());
        let len = lines.batch() * lines.length;
        if self.places[batch] == NONE {
            let start = self.kept.len();
            self.places[batch] = (start / len) as u32;
            self.kept.resize(start + len, I::ZERO);
            lines.read(line - within, &mut self.kept[start..]);
        }
        &self.kept[self.places[batch] as usize * len + within * lines.length..][..lines.length]
    }
}
