//! Splits a line into cells.
//!
//! A general CSV reader would not do: it cannot split at runs of blanks, takes a quote after a
//! space for text, and lets a quote that never closes swallow the rest of the file.

use crate::error::{Result, count, quote};
use crate::grow::push;
use crate::{Delimiter, Error, ErrorKind, MAX_ROW_CELLS};

/// Follows a row's text, so that eight bytes can be read at once from anywhere in it.
const PADDING: [u8; 16] = [0; 16];

/// The cells of one row, without their quotes and the blanks around them.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The line on which the row begins.
    pub(super) line: u64,
    /// UTF-8. A quote follows each cell that had quotes, and some other byte, no digit, the rest.
    text: Vec<u8>,
    /// Where each cell starts and ends.
    spans: Vec<[u32; 2]>,
    /// Where the cell starts that is being added.
    start: u32,
}

impl Row {
    /// The number of cells.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    /// The number of cells up to the last that is not empty.
    #[inline]
    pub(super) fn filled(&self) -> usize {
        self.spans.iter().rposition(|[start, end]| start < end).map_or(0, |last| last + 1)
    }

    /// A cell, which is empty past the end of the row.
    pub(super) fn cell(&self, column: usize) -> &str {
        let (bytes, len) = self.bytes_from(column);
        str::from_utf8(&bytes[..len]).expect("cells are cut from UTF-8 between characters")
    }

    /// A cell with all that follows it, at least eight bytes, and the length of the cell.
    #[inline(always)]
    pub(super) fn bytes_from(&self, column: usize) -> (&[u8], usize) {
        match self.spans.get(column) {
            Some(&[start, end]) => (&self.text[start as usize..], (end - start) as usize),
            None => (&PADDING, 0),
        }
    }

    pub(super) fn is_quoted(&self, column: usize) -> bool {
        let (bytes, len) = self.bytes_from(column);
        bytes[len] == b'"'
    }

    /// Whether the cell is R's mark of a missing value.
    #[inline(always)]
    pub(super) fn is_na(&self, column: usize) -> bool {
        let (bytes, len) = self.bytes_from(column);
        len == 2 && bytes.starts_with(b"NA") && bytes[2] != b'"'
    }

    /// The row with an empty cell in front.
    pub(super) fn with_corner(&self) -> Row {
        let mut row = self.clone();
        row.spans.insert(0, [(self.text.len() - PADDING.len()) as u32; 2]);
        row
    }

    /// The bytes that the row takes up.
    pub(super) fn size(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.spans.clear();
        self.start = 0;
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|column| self.cell(column))
    }

    /// The first few cells, for a message.
    pub(super) fn brief(&self) -> String {
        const SHOWN: usize = 12;
        let cells = self.cells().take(self.filled().min(SHOWN));
        let cells: Vec<_> = cells.map(|cell| quote(cell.as_bytes())).collect();
        cells.join(", ") + if self.filled() > SHOWN { ", ..." } else { "" }
    }

    /// Refuses a row with fewer than `width` cells, or with text past them.
    #[inline]
    pub(super) fn check_width(&self, width: usize, model_line: u64) -> Result<()> {
        if self.len() == width || (self.len() > width && self.filled() <= width) {
            return Ok(());
        }
        let cells = count(self.len() as u64, "cell");
        let message =
            format!("the row has {cells} ({}), but line {model_line} has {width}", self.brief());
        Err(ErrorKind::Malformed.at(self.line, message))
    }

    /// Makes `line` the row if it is ASCII without quotes, as most are, and says whether it was.
    #[inline]
    pub(super) fn split_plain(&mut self, line: &[u8], delimiter: Delimiter) -> Result<bool> {
        let Row { text, spans, .. } = self;
        text.try_reserve(line.len() + PADDING.len()).map_err(Error::from_reserve)?;
        text.extend_from_slice(line);
        text.extend_from_slice(&PADDING);
        let is_space = delimiter == Delimiter::Space;
        let (mut start, mut base, mut unusual, mut blanks) = (0, 0, 0, 0);
        // One mask for up to 64 bytes, so that the loop over its bits seldom ends.
        for words in text.as_chunks::<8>().0[..line.len().div_ceil(8)].chunks(8) {
            let mut places = 0;
            for (index, &word) in words.iter().enumerate() {
                let word = u64::from_le_bytes(word);
                let tabs = if is_space { equal(word, b'\t') } else { 0 };
                let found = equal(word, delimiter.byte()) | tabs;
                unusual |= (word & TOPS) | equal(word, b'"');
                blanks |= above(word, 0) & !above(word, b' ') & !found;
                // The product gathers the eight top bits in its last byte.
                places |= ((found >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * index);
            }
            if unusual != 0 {
                self.clear();
                return Ok(false);
            }
            while places != 0 {
                let end = base + places.trailing_zeros();
                if start < end || !is_space {
                    push(spans, [start, end])?;
                }
                (start, places) = (end + 1, places & (places - 1));
            }
            if spans.len() >= MAX_ROW_CELLS {
                return Err(too_wide(self.line));
            }
            base += 64;
        }
        if (start as usize) < line.len() || !is_space {
            push(spans, [start, line.len() as u32])?;
        }
        if blanks != 0 {
            spans.iter_mut().for_each(|span| trim(text, span));
        }
        Ok(true)
    }

    fn end_cell(&mut self, quoted: bool) -> Result<()> {
        if self.len() == MAX_ROW_CELLS {
            return Err(too_wide(self.line));
        }
        push(&mut self.spans, [self.start, self.text.len() as u32])?;
        self.text.push(if quoted { b'"' } else { 0 });
        self.start = self.text.len() as u32;
        Ok(())
    }

    /// Adds the cells of `line`, which begins inside quotes if `quoted`. Says whether it ends so.
    pub(super) fn split(
        &mut self,
        mut line: &str,
        delimiter: Delimiter,
        mut quoted: bool,
    ) -> Result<bool> {
        self.text.try_reserve(line.len() + 1 + PADDING.len()).map_err(Error::from_reserve)?;
        let separates = |byte: u8| match delimiter {
            Delimiter::Space => byte == b' ' || byte == b'\t',
            _ => byte == delimiter.byte(),
        };
        loop {
            if !quoted {
                let is_padding =
                    |byte| byte == b' ' || (byte == b'\t' && delimiter != Delimiter::Tab);
                line = &line[line.bytes().take_while(|&byte| is_padding(byte)).count()..];
                if let Some(inside) = line.strip_prefix('"') {
                    (line, quoted) = (inside, true);
                }
            }
            if quoted {
                let Some(after) = self.unquote(line) else { return Ok(true) };
                line = after;
            }
            let (cell, rest) =
                line.split_at(line.bytes().position(separates).unwrap_or(line.len()));
            let cell = cell.trim();
            if quoted && !cell.is_empty() {
                let message = format!(
                    "{} follows a closing quote; a quote inside a cell is written twice",
                    quote(cell.as_bytes())
                );
                return Err(ErrorKind::Malformed.at(self.line, message));
            }
            self.text.extend_from_slice(cell.as_bytes());
            self.end_cell(quoted)?;
            let Some(rest) = rest.get(1..) else {
                self.text.extend_from_slice(&PADDING);
                return Ok(false);
            };
            (line, quoted) = (rest, false);
        }
    }

    /// Adds quoted text, and gives what follows the closing quote, if that is on this line.
    fn unquote<'a>(&mut self, mut line: &'a str) -> Option<&'a str> {
        while let Some((inside, after)) = line.split_once('"') {
            self.text.extend_from_slice(inside.as_bytes());
            let Some(after_pair) = after.strip_prefix('"') else { return Some(after) };
            self.text.push(b'"');
            line = after_pair;
        }
        self.text.extend_from_slice(line.as_bytes());
        self.text.push(b'\n');
        None
    }
}

#[cold]
fn too_wide(line: u64) -> Error {
    ErrorKind::TooLarge
        .at(line, format!("the row has more cells than the limit of {MAX_ROW_CELLS}"))
}

const EACH: u64 = 0x0101_0101_0101_0101;
const TOPS: u64 = EACH * 0x80;

/// The top bits of the bytes that are greater than `byte`, in a word of ASCII.
#[inline(always)]
fn above(word: u64, byte: u8) -> u64 {
    word.wrapping_add(EACH * u64::from(0x7f - byte)) & TOPS
}

/// The top bits of the bytes that are `byte`, in a word of ASCII.
#[inline(always)]
fn equal(word: u64, byte: u8) -> u64 {
    above(word ^ (EACH * u64::from(byte)), 0) ^ TOPS
}

/// As [`str::trim`], for a span of ASCII.
#[inline]
fn trim(text: &[u8], [start, end]: &mut [u32; 2]) {
    let is_blank = |place: u32| char::from(text[place as usize]).is_whitespace();
    while start < end && is_blank(*start) {
        *start += 1;
    }
    while start < end && is_blank(*end - 1) {
        *end -= 1;
    }
}

impl Delimiter {
    #[inline]
    pub(super) fn byte(self) -> u8 {
        match self {
            Delimiter::Tab => b'\t',
            Delimiter::Semicolon => b';',
            Delimiter::Comma => b',',
            Delimiter::Pipe => b'|',
            Delimiter::Space => b' ',
        }
    }
}
