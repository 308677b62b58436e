//! A file as a stream of whole lines, of which only one block is in memory at a time.

mod cursor;
mod decode;
mod encoding;
mod gzip;
mod idle;
mod number;
#[cfg(feature = "workbook")]
mod open_document;
#[cfg(feature = "workbook")]
mod workbook;

use std::io::{self, Read};

pub(crate) use cursor::Cursor;
pub(crate) use decode::Accents;
pub(crate) use idle::Idle;
use memchr::{memchr, memchr_iter, memmem, memrchr2};
pub(crate) use number::{
    eight_digits, is_spelled_as_number, leading_integer, leading_short_real, parse_number,
};

use crate::error::Result;
use crate::options::Rules;
use crate::{Decimal, Delimiter, Error, ErrorKind, MAX_LINE_BYTES, Options};

/// Bytes read at a time: large enough to hide the system call, small enough to stay in cache.
const BLOCK_BYTES: usize = 1 << 18;

/// Lines that the first block holds at least, so that detection sees a few even of a wide matrix.
const FIRST_LINES: usize = 8;

/// The lines of a file. Each ends in `\n`, however the file ends it.
pub(crate) struct Text<'a> {
    source: decode::Source<'a>,
    /// What turns a line into UTF-8, for the formats that hold names.
    pub(crate) accents: Accents,
    /// Whole lines, of which those before `start` have been handed out.
    block: Vec<u8>,
    start: usize,
    /// What was read beyond the block's last line.
    tail: Vec<u8>,
    /// The number of the line at `start`.
    line: u64,
    exhausted: bool,
    ends_in_mid_line: bool,
    /// Of the lines in front of the data.
    idle: Idle,
    /// Whether byte-order marks past the first stay in the text, and whether one has.
    keeps_marks: bool,
    has_marks: bool,
    sheet: Option<decode::Sheet>,
}

impl<'a> Text<'a> {
    /// Opens a file, and passes over the lines that `options` skip.
    pub(crate) fn open(source: impl Read + 'a, options: &Options) -> Result<Self> {
        let (source, accents, sheet) = decode::open(Box::new(source), options.encoding.as_deref())?;
        let mut text = Text { sheet, ..Text::new(source, accents) };
        text.keeps_marks = options.rules() == Rules::First;
        while text.line <= options.skip_lines && text.fill()? {
            let is_all_skipped = (text.ahead().len() as u64) < options.skip_lines - text.line + 1;
            if is_all_skipped {
                text.next_block()?;
            } else {
                text.next_line()?;
            }
        }
        while !text.exhausted
            && text.ahead().len() < MAX_LINE_BYTES
            && (text.ahead().len() < BLOCK_BYTES / 2 || count_lines(text.ahead()) < FIRST_LINES)
        {
            text.read_more()?;
        }
        Ok(text)
    }

    fn new(source: decode::Source<'a>, accents: Accents) -> Self {
        Text {
            source,
            accents,
            block: Vec::new(),
            start: 0,
            tail: Vec::new(),
            line: 1,
            exhausted: false,
            ends_in_mid_line: false,
            idle: Idle::default(),
            keeps_marks: false,
            has_marks: false,
            sheet: None,
        }
    }

    /// A text of only the lines that are in memory, to try a reading on.
    pub(crate) fn preview(&self) -> Text<'static> {
        let block = self.ahead().to_vec();
        Text {
            block,
            line: self.line,
            exhausted: true,
            ..Text::new(Box::new(io::empty()), self.accents)
        }
    }

    /// The options for this text. Those of a sheet say how its cells were spelled.
    pub(crate) fn fit(&self, options: &Options) -> Result<Options> {
        match (&self.sheet, options.format) {
            (None, _) => Ok(options.clone()),
            (_, Some(format)) if !format.is_table() => Err(ErrorKind::Options
                .because(format!("a workbook holds tables, and no --format {format}"))),
            _ => Ok(options.clone().with_delimiter(Delimiter::Tab).with_decimal(Decimal::Point)),
        }
    }

    /// What the user should know of the encoding or the sheet.
    pub(crate) fn notes(&self) -> impl Iterator<Item = String> {
        self.accents.note().into_iter().chain(self.sheet.as_ref().and_then(|it| it.note.clone()))
    }

    /// Adds to an error which of several sheets was read, since the table may be on another.
    pub(crate) fn locate(&self, error: Error) -> Error {
        self.sheet.iter().flat_map(|sheet| &sheet.note).fold(error, |error, note| error.hint(note))
    }

    /// Whether a byte-order mark has stayed in the text.
    pub(crate) fn has_marks(&self) -> bool {
        self.has_marks
    }

    /// The lines that are in memory, one by one.
    pub(crate) fn lines_ahead(&self) -> impl Iterator<Item = Cursor<'_>> + Clone {
        let lines = self.ahead().split_inclusive(|&byte| byte == b'\n');
        lines.zip(self.line..).map(|(line, number)| Cursor::new(line, number))
    }

    /// The coming lines that are in memory.
    pub(crate) fn ahead(&self) -> &[u8] {
        &self.block[self.start..]
    }

    /// Whether [`Text::ahead`] is all that is left.
    pub(crate) fn is_all_ahead(&self) -> bool {
        self.exhausted
    }

    /// The number of the last line handed out, and 1 before the first.
    pub(crate) fn last_line(&self) -> u64 {
        (self.line - 1).max(1)
    }

    /// Whether the file's last line had no line end.
    pub(crate) fn ends_in_mid_line(&self) -> bool {
        self.ends_in_mid_line
    }

    /// A cursor at the next line, which stays the next.
    pub(crate) fn peek(&mut self) -> Result<Option<Cursor<'_>>> {
        Ok(self.fill()?.then(|| Cursor::new(self.ahead(), self.line)))
    }

    /// A cursor over the next line.
    #[inline]
    pub(crate) fn next_line(&mut self) -> Result<Option<Cursor<'_>>> {
        self.fill()?;
        Ok(memchr(b'\n', self.ahead()).map(|end| self.take(end + 1, 1)))
    }

    /// A cursor over as many lines as are at hand.
    pub(crate) fn next_block(&mut self) -> Result<Option<Cursor<'_>>> {
        Ok(self.fill()?.then(|| self.take(self.ahead().len(), count_lines(self.ahead()))))
    }

    /// Passes over the lines for whose first word `is_skipped` holds.
    pub(crate) fn skip_while(&mut self, is_skipped: impl Fn(&[u8]) -> bool) -> Result<()> {
        while self.peek()?.is_some_and(|mut line| is_skipped(line.word())) {
            self.skip_line(0)?;
        }
        Ok(())
    }

    /// Passes over a line without data, which follows so many `entries`.
    pub(crate) fn skip_line(&mut self, entries: u64) -> Result<()> {
        let bytes = self.next_line()?.map_or(0, |line| line.rest().len());
        self.idle.add(bytes, entries, self.line - 1)
    }

    /// A cursor over the next line, and what it takes to turn that into UTF-8.
    #[inline]
    pub(crate) fn next_text_line(&mut self) -> Result<Option<(Cursor<'_>, &mut Accents)>> {
        let line = self.next_line()?.map(|line| (line.rest().len(), line.line()));
        Ok(line.map(|(len, number)| {
            (Cursor::new(&self.block[self.start - len..self.start], number), &mut self.accents)
        }))
    }

    #[inline]
    fn take(&mut self, bytes: usize, lines: usize) -> Cursor<'_> {
        let cursor = Cursor::new(&self.block[self.start..][..bytes], self.line);
        self.start += bytes;
        self.line += lines as u64;
        cursor
    }

    /// Brings a line into memory, unless none is left.
    #[inline]
    fn fill(&mut self) -> Result<bool> {
        while self.ahead().is_empty() && !self.exhausted {
            self.read_more()?;
        }
        Ok(!self.ahead().is_empty())
    }

    /// Appends at least one whole line to the block, or reaches the end of the file.
    fn read_more(&mut self) -> Result<()> {
        self.block.drain(..self.start);
        self.start = 0;
        let old = self.block.len();
        self.block.append(&mut self.tail);
        let end = loop {
            let searched = self.block.len().saturating_sub(1).max(old);
            self.block.try_reserve(BLOCK_BYTES + 1).map_err(Error::from_reserve)?;
            let mut source = self.source.by_ref().take(BLOCK_BYTES as u64);
            let read = source.read_to_end(&mut self.block).map_err(|e| Error::from_io(&e))?;
            if read < BLOCK_BYTES {
                self.exhausted = true;
                if self.block[old..].last().is_some_and(|last| !b"\r\n".contains(last)) {
                    self.ends_in_mid_line = true;
                    self.block.push(b'\n');
                }
                break self.block.len();
            }
            // The last byte waits for the next read, in case it is the first half of a CR LF.
            let fresh = &self.block[searched..];
            let fresh = fresh.strip_suffix(b"\r").unwrap_or(fresh);
            if let Some(end) = memrchr2(b'\n', b'\r', fresh) {
                break searched + end + 1;
            }
            if self.block.len() - old > MAX_LINE_BYTES {
                let line = self.line + count_lines(&self.block[..old]) as u64;
                let message =
                    format!("the line is longer than the limit of {MAX_LINE_BYTES} bytes");
                return Err(ErrorKind::TooLarge.at(line, message));
            }
            self.refuse_binary(searched)?;
        };
        self.tail.extend_from_slice(&self.block[end..]);
        self.block.truncate(end);
        unify_line_ends(&mut self.block, old);
        if let Some(place) = memmem::find(&self.block[old..], decode::UTF_8_MARK) {
            self.has_marks = self.keeps_marks;
            if !self.keeps_marks {
                self.accents.add_mark(self.line + count_lines(&self.block[..old + place]) as u64);
                remove_marks(&mut self.block, old);
            }
        }
        self.refuse_binary(old)
    }

    fn refuse_binary(&self, from: usize) -> Result<()> {
        let Some(place) = memchr(0, &self.block[from..]) else { return Ok(()) };
        let line = self.line + count_lines(&self.block[..from + place]) as u64;
        Err(ErrorKind::Malformed.at(line, "a NUL byte: the file is damaged, or is not text"))
    }
}

fn count_lines(bytes: &[u8]) -> usize {
    memchr_iter(b'\n', bytes).count()
}

/// Removes the byte-order marks of `bytes[from..]`, which are left where files were joined.
fn remove_marks(bytes: &mut Vec<u8>, from: usize) {
    let (mut read, mut written) = (from, from);
    let finder = memmem::Finder::new(decode::UTF_8_MARK);
    while let Some(len) = finder.find(&bytes[read..]) {
        bytes.copy_within(read..read + len, written);
        read += len + decode::UTF_8_MARK.len();
        written += len;
    }
    bytes.drain(written..read);
}

/// Turns each CR LF and each lone CR of `bytes[from..]` into LF.
fn unify_line_ends(bytes: &mut Vec<u8>, from: usize) {
    let (mut read, mut written) = (from, from);
    while let Some(len) = memchr(b'\r', &bytes[read..]) {
        bytes.copy_within(read..read + len, written);
        read += len + 1 + usize::from(bytes.get(read + len + 1) == Some(&b'\n'));
        bytes[written + len] = b'\n';
        written += len + 1;
    }
    bytes.drain(written..read);
}
