//! The body of a file that has one entry on each line, and a header that counts them.

use super::plain::Plain;
use crate::collect::EdgeList;
use crate::error::Result;
use crate::text::{Cursor, Idle, Text};
use crate::{Error, ErrorKind};

/// What a line turned out to be.
pub(super) enum Line {
    Entry,
    /// A comment or a blank line.
    Nothing,
    /// Data that a matching does not depend on.
    Unused,
}

/// The lines of one format.
pub(super) trait Grammar: Sync {
    /// What the header calls the entries.
    const ENTRIES: &str;

    /// The form of the lines that are each one edge and can be read in runs.
    fn plain(&self) -> Option<Plain>;

    /// Reads one line, and leaves the cursor at the next.
    fn read_line(&self, cursor: &mut Cursor<'_>, edges: &mut EdgeList) -> Result<Line>;
}

/// What has been read of a body.
pub(super) struct Body {
    pub(super) edges: EdgeList,
    pub(super) unused_lines: u64,
    pub(super) entries: u64,
    pub(super) idle: Idle,
}

impl Body {
    pub(super) fn new(edges: EdgeList) -> Self {
        Body { edges, unused_lines: 0, entries: 0, idle: Idle::default() }
    }

    pub(super) fn read_lines<G: Grammar>(
        &mut self,
        mut cursor: Cursor<'_>,
        grammar: &G,
        declared: u64,
    ) -> Result<()> {
        let plain = grammar.plain();
        while !cursor.rest().is_empty() {
            if let Some(plain) = &plain {
                self.entries +=
                    plain.read(&mut cursor, &mut self.edges, declared - self.entries)?;
                if cursor.rest().is_empty() {
                    break;
                }
            }
            let before = cursor.rest().len();
            match grammar.read_line(&mut cursor, &mut self.edges)? {
                Line::Entry if self.entries == declared => {
                    return Err(surplus(cursor.line() - 1, declared, G::ENTRIES));
                }
                Line::Entry => self.entries += 1,
                other => {
                    self.unused_lines += u64::from(matches!(other, Line::Unused));
                    self.idle.add(before - cursor.rest().len(), self.entries, cursor.line() - 1)?;
                }
            }
        }
        Ok(())
    }
}

/// The error for a file that ends after `found` of its `declared` items.
pub(super) fn cut_off(text: &Text<'_>, found: u64, declared: u64, what: &str) -> Error {
    let message = format!(
        "the file is cut off: it ends after {found} of the {declared} {what} that its header \
         declares"
    );
    ErrorKind::CutOff.at(text.last_line(), message)
}

/// The error for an item past the `declared` ones.
#[cold]
pub(super) fn surplus(line: u64, declared: u64, what: &str) -> Error {
    let message = format!("there are more {what} than the {declared} that the header declares");
    ErrorKind::Malformed.at(line, message)
}

/// The error for a file that ends before its header.
pub(super) fn no_header(text: &Text<'_>, header: &str) -> Error {
    ErrorKind::CutOff.at(text.last_line(), format!("the file ends before its {header}"))
}

/// A count cannot show that the last number lost digits; a missing line end is the only sign.
pub(super) fn open_end_note(text: &Text<'_>) -> Option<String> {
    text.ends_in_mid_line().then(|| {
        format!("line {} has no line end: check that its last number is whole", text.last_line())
    })
}
