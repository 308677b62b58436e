//! Limits the lines that hold no data. They take no memory, so nothing else would end a small gzip
//! file of gigabytes of them, or an endless stream.

use crate::ErrorKind;
use crate::error::Result;

/// Bytes without data that any file may have. Even as blank lines they take about a second.
const BASE_BYTES: u64 = 1 << 26;

/// Further bytes for each entry before them, so that every entry may have a comment.
const ENTRY_BYTES: u64 = 256;

/// The bytes of the comments, blank lines and empty rows that have been passed over.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Idle(u64);

impl Idle {
    /// Counts the `bytes` of a line that follows so many `entries`.
    #[inline]
    pub(crate) fn add(&mut self, bytes: usize, entries: u64, line: u64) -> Result<()> {
        self.0 += bytes as u64;
        if self.fits(entries) {
            return Ok(());
        }
        let message = format!(
            "the comments and empty lines up to here are more than the limit of {BASE_BYTES} \
             bytes, plus {ENTRY_BYTES} for each entry"
        );
        Err(ErrorKind::TooLarge.at(line, message))
    }

    #[inline]
    fn fits(self, entries: u64) -> bool {
        self.0 <= BASE_BYTES + ENTRY_BYTES * entries
    }

    /// The count with a later part of the file, if none of its lines can pass the limit.
    #[cfg(feature = "rayon")]
    pub(crate) fn joined(self, later: Idle, entries: u64) -> Option<Idle> {
        Some(Idle(self.0 + later.0)).filter(|idle| idle.fits(entries))
    }
}
