//! The first rows of a table.

use std::collections::BTreeMap;

use super::row::Row;
use super::rows::Rows;
use crate::text::Text;
use crate::{Delimiter, Error, ErrorKind};

/// Rows that detection looks at.
const SAMPLE_ROWS: usize = 256;

/// A sample of very wide rows ends with so many cells, once it has a row below its first.
const SAMPLE_CELLS: usize = 1 << 23;

pub(crate) struct Sample {
    pub(super) delimiter: Delimiter,
    /// The first rows that are not empty.
    pub(super) rows: Vec<Row>,
    /// What is wrong with the row after them.
    pub(super) fault: Option<Error>,
}

impl Sample {
    pub(super) fn new(text: &Text<'_>, delimiter: Delimiter) -> Self {
        let mut preview = text.preview();
        let mut source = Rows::new(&mut preview, delimiter);
        let (mut rows, mut row, mut cells, mut fault) = (Vec::new(), Row::default(), 0, None);
        while rows.len() < SAMPLE_ROWS && (cells < SAMPLE_CELLS || rows.len() < 2) {
            match source.read(&mut row) {
                Ok(true) if row.filled() == 0 => {}
                Ok(true) => {
                    cells += row.len();
                    rows.push(std::mem::take(&mut row));
                }
                end => {
                    // A quote may close past the lines that are in memory.
                    fault = end.err().filter(|error| error.kind() != ErrorKind::CutOff);
                    break;
                }
            }
        }
        Sample { delimiter, rows, fault }
    }

    /// The most common `size` of a row; of several, the greatest.
    pub(super) fn usual(&self, size: fn(&Row) -> usize) -> usize {
        let mut counts = BTreeMap::new();
        for row in &self.rows {
            *counts.entry(size(row)).or_insert(0) += 1;
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(size, _)| size)
    }

    /// Whether more than half of the rows pass `test`.
    pub(super) fn mostly(&self, test: impl Fn(&Row) -> bool) -> bool {
        2 * self.rows.iter().filter(|row| test(row)).count() > self.rows.len()
    }
}
