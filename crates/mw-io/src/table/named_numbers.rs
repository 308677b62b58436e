//! Tables with a name and a number in each row, such as the capacities of a graph's vertices.

use std::fs::File;
use std::path::Path;

use mw_graph::Number;
use unicode_normalization::UnicodeNormalization;

use super::delimiter;
use super::numbers::{Numbers, is_number, is_word};
use super::row::Row;
use super::rows::Rows;
use crate::error::{Result, quote};
use crate::grow::push;
use crate::text::Text;
use crate::{Error, ErrorKind, Options};

impl Options {
    /// Reads each row's name, spelled as a graph's labels are, with its number and its line. The
    /// table may have a header, and a nameless index in front.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or a row is not a name and a number.
    #[doc(hidden)]
    pub fn read_named_numbers(&self, path: impl AsRef<Path>) -> Result<Vec<(String, Number, u64)>> {
        let file = File::open(&path).map_err(|error| Error::from_io(&error))?;
        let mut text = Text::open(file, self)?;
        let looks_right = |row: &Row| row.filled() == 2 && is_number(row.cell(1));
        let (sample, _) = delimiter::sample(&mut text, "", self, looks_right)?;
        let first = &sample.rows[0];
        let name = usize::from(first.cell(0).is_empty() && first.filled() == 3);
        let has_header = self.header.unwrap_or(first.cell(0).is_empty() || is_word(first.cell(1)));
        let cells = sample.rows.iter().map(|row| row.cell(name + 1));
        let mut numbers = Numbers::new(self.decimal, sample.delimiter, cells);

        let mut rows = Rows::new(&mut text, sample.delimiter);
        let (mut row, mut entries) = (Row::default(), Vec::new());
        while rows.read(&mut row)? {
            if row.filled() == 0 || (has_header && row.line == first.line) {
                continue;
            }
            if row.filled() != name + 2 || row.cell(name).is_empty() {
                let message =
                    format!("expected a name and a number, but the row is {}", row.brief());
                return Err(ErrorKind::Malformed.at(row.line, message));
            }
            let number = numbers.read(&row, name + 1).map_err(|error| match error.kind() {
                ErrorKind::Weight => {
                    let cell = quote(row.cell(name + 1).as_bytes());
                    ErrorKind::Malformed
                        .at(row.line, format!("expected a number, but found {cell}"))
                }
                _ => error,
            })?;
            push(&mut entries, (row.cell(name).nfc().collect(), number, row.line))?;
        }
        Ok(entries)
    }
}
