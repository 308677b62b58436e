//! A table as a stream of rows.

use super::row::Row;
use crate::error::{Result, count};
use crate::text::{Idle, Text};
use crate::{Delimiter, Error, ErrorKind, MAX_LINE_BYTES};

/// Lines that were passed over for one reason.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Skipped {
    pub(super) count: u64,
    pub(super) first: u64,
}

impl Skipped {
    pub(super) fn add(&mut self, line: u64) {
        if self.count == 0 {
            self.first = line;
        }
        self.count += 1;
    }

    pub(super) fn note(&self, noun: &str) -> Option<String> {
        let place = if self.count == 1 { "on" } else { "from" };
        (self.count > 0)
            .then(|| format!("skipped {} {place} line {}", count(self.count, noun), self.first))
    }
}

/// The rows of a table. Blank lines and comments are passed over.
pub(super) struct Rows<'a, 'b> {
    text: &'a mut Text<'b>,
    delimiter: Delimiter,
    decoded: String,
    comments: Skipped,
    idle: Idle,
    /// The rows so far that are not empty.
    count: u64,
}

impl<'a, 'b> Rows<'a, 'b> {
    pub(super) fn new(text: &'a mut Text<'b>, delimiter: Delimiter) -> Self {
        let (decoded, comments, idle) = Default::default();
        Rows { text, delimiter, decoded, comments, idle, count: 0 }
    }

    /// Reads the next row into `row`, and says whether there was one.
    pub(super) fn read(&mut self, row: &mut Row) -> Result<bool> {
        row.clear();
        let mut quoted = false;
        while let Some((cursor, accents)) = self.text.next_text_line()? {
            let bytes = &cursor.rest()[..cursor.rest().len() - 1];
            if !quoted {
                if bytes.is_empty() || is_comment(bytes, self.delimiter) {
                    if !bytes.is_empty() {
                        self.comments.add(cursor.line());
                    }
                    self.idle.add(bytes.len() + 1, self.count, cursor.line())?;
                    continue;
                }
                row.line = cursor.line();
            }
            if quoted || !row.split_plain(bytes, self.delimiter)? {
                let mut line = accents.decode(cursor.line(), bytes, &mut self.decoded)?;
                if self.delimiter == Delimiter::Space {
                    line = line.trim_end_matches([' ', '\t']);
                }
                quoted = row.split(line, self.delimiter, quoted)?;
            }
            if quoted {
                if bytes.is_empty() {
                    self.idle.add(1, self.count, cursor.line())?;
                }
                if row.size() > MAX_LINE_BYTES {
                    break;
                }
            } else if row.filled() > 0 {
                self.count += 1;
                return Ok(true);
            } else {
                self.idle.add(bytes.len() + 1, self.count, cursor.line())?;
                if row.len() > 1 {
                    return Ok(true);
                }
                row.clear();
            }
        }
        if quoted {
            return Err(ErrorKind::CutOff.at(row.line, "a quote opens here and never closes"));
        }
        Ok(false)
    }

    /// Why a table's sample has no row.
    pub(super) fn into_first_error(mut self) -> Error {
        let mut row = Row::default();
        loop {
            match self.read(&mut row) {
                Ok(true) if row.filled() == 0 => {}
                Ok(true) => {
                    let message = "the table begins too late to be detected; pass --skip-lines";
                    return ErrorKind::Ambiguous.at(row.line, message);
                }
                Ok(false) => return ErrorKind::CutOff.because("the table has no rows"),
                Err(error) => return error,
            }
        }
    }

    /// The rows so far that are not empty.
    pub(super) fn count(&self) -> u64 {
        self.count
    }

    pub(super) fn note(&self) -> Option<String> {
        self.comments.note("comment")
    }
}

/// Between commas a label may well begin with `#`, so there the mark must stand apart.
fn is_comment(line: &[u8], delimiter: Delimiter) -> bool {
    match line.trim_ascii_start() {
        [b'#' | b'%'] | [b'#' | b'%', b' ' | b'#' | b'%', ..] | [b'`', b'`', b'`', ..] => true,
        [b'#' | b'%', rest @ ..] => {
            delimiter == Delimiter::Space || !rest.contains(&delimiter.byte())
        }
        _ => false,
    }
}
