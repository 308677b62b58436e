use memchr::memchr;
use mw_graph::Number;

use super::number::{leading_digits, leading_integer, parse_number, parse_real};
use crate::error::{Result, quote};
use crate::{Error, ErrorKind};

/// A place in a run of whole lines whose words are separated by blanks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor<'a> {
    rest: &'a [u8],
    line: u64,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(crate) fn new(lines: &'a [u8], first_line: u64) -> Self {
        Cursor { rest: lines, line: first_line }
    }

    /// The number of the current line.
    #[inline]
    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    /// All that has not been read.
    #[inline]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// Moves on by `lines` whole lines, which have `bytes` bytes in all.
    #[inline]
    pub(crate) fn advance(&mut self, bytes: usize, lines: usize) {
        *self = Cursor::new(&self.rest[bytes..], self.line + lines as u64);
    }

    /// Passes over blanks, and gives the byte after them.
    #[inline(always)]
    pub(crate) fn peek(&mut self) -> u8 {
        loop {
            match self.rest {
                [b' ' | b'\t', rest @ ..] => self.rest = rest,
                [byte, ..] => return *byte,
                [] => return b'\n',
            }
        }
    }

    /// Whether the current line has no more words.
    #[inline(always)]
    pub(crate) fn at_line_end(&mut self) -> bool {
        self.peek() == b'\n'
    }

    /// Moves to the next line, whatever is left of this one.
    pub(crate) fn skip_line(&mut self) {
        self.rest = memchr(b'\n', self.rest).map_or(&[], |end| &self.rest[end + 1..]);
        self.line += 1;
    }

    /// Moves to the next line. This one must have the form `form`, and so no more words.
    #[inline(always)]
    pub(crate) fn end_line(&mut self, form: &str) -> Result<()> {
        if !self.at_line_end() {
            return Err(self.surplus(form));
        }
        self.rest = self.rest.get(1..).unwrap_or_default();
        self.line += 1;
        Ok(())
    }

    /// The next word of the line, which is empty at its end.
    #[inline]
    pub(crate) fn word(&mut self) -> &'a [u8] {
        self.peek();
        let len = self.rest.iter().position(|&byte| ends_word(byte)).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(len);
        self.rest = rest;
        word
    }

    /// The words that are left on the line.
    pub(crate) fn words(mut self) -> impl Iterator<Item = &'a [u8]> + Clone {
        std::iter::from_fn(move || Some(self.word()).filter(|word| !word.is_empty()))
    }

    /// Passes over the next `len` bytes if a word ends there.
    #[inline(always)]
    pub(crate) fn accept(&mut self, len: usize) -> bool {
        let ends = self.rest.get(len).is_some_and(|&byte| ends_word(byte));
        if ends {
            self.rest = &self.rest[len..];
        }
        ends
    }

    /// Reads a header's count of `what`, which must be at most `limit`.
    pub(crate) fn count(&mut self, what: &str, limit: u64) -> Result<u64> {
        let word = self.word();
        if word.is_empty() || !word.iter().all(u8::is_ascii_digit) {
            return Err(self.expected(&format!("the number of {what}"), word));
        }
        let digits = String::from_utf8_lossy(word);
        digits.parse().ok().filter(|&count| count <= limit).ok_or_else(|| {
            let message = format!("{} {what} are more than the limit of {limit}", quote(word));
            ErrorKind::TooLarge.at(self.line, message)
        })
    }

    /// Reads the number of a `what` from 1 to `count`, and gives it counted from 0.
    #[inline(always)]
    pub(crate) fn index(&mut self, what: &str, count: u32) -> Result<u32> {
        self.index_from(1, what, count)
    }

    /// As [`Cursor::index`], for numbers from `first` to `last`.
    #[inline(always)]
    pub(crate) fn index_from(&mut self, first: u32, what: &str, last: u32) -> Result<u32> {
        self.peek();
        let (value, len) = leading_digits(self.rest);
        let range = u64::from(first)..=last.into();
        if range.contains(&value) && (1..20).contains(&len) && self.accept(len) {
            return Ok(value as u32 - first);
        }
        Err(self.bad_index(first, what, last))
    }

    /// Reads a weight, as an integer if it is written as one.
    #[inline(always)]
    pub(crate) fn number(&mut self) -> Result<Number> {
        self.peek();
        if let Some((value, len)) = leading_integer(self.rest) {
            if self.accept(len) {
                return Ok(Number::Integer(value.into()));
            }
            if self.rest.get(len) == Some(&b'.') {
                return self.real().map(Number::Float);
            }
        }
        parse_number(self.word(), self.line)
    }

    /// Reads a weight as the nearest `f64`.
    #[inline(always)]
    pub(crate) fn real(&mut self) -> Result<f64> {
        self.peek();
        match fast_float2::parse_partial::<f64, _>(self.rest) {
            Ok((value, len)) if value.is_finite() && self.accept(len) => Ok(value),
            _ => parse_real(self.word(), self.line),
        }
    }

    /// The error for finding the word `found` in the place of `what`.
    #[cold]
    pub(crate) fn expected(self, what: &str, found: &[u8]) -> Error {
        let found = if found.is_empty() { "the end of the line".into() } else { quote(found) };
        ErrorKind::Malformed.at(self.line, format!("expected {what}, but found {found}"))
    }

    #[cold]
    fn surplus(mut self, form: &str) -> Error {
        let word = self.word();
        self.expected(&format!("nothing after \"{form}\""), word)
    }

    #[cold]
    fn bad_index(mut self, first: u32, what: &str, last: u32) -> Error {
        let word = self.word();
        match String::from_utf8_lossy(word).parse::<i128>() {
            Ok(value) if !(first.into()..=last.into()).contains(&value) => ErrorKind::OutOfRange
                .at(
                    self.line,
                    format!("{what} {value} is out of range: the header allows {first} to {last}"),
                ),
            _ => self.expected(&format!("a {what} number"), word),
        }
    }
}

#[inline(always)]
fn ends_word(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n')
}
