//! From the bytes of a file to its text: gzip, byte-order marks and encodings.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::encoding;
use super::gzip::Members;
use crate::error::Result;
use crate::{Error, ErrorKind};

pub(super) type Source<'a> = Box<dyn Read + 'a>;

const GZIP: &[u8] = b"\x1f\x8b";
const ZIP: &[u8] = b"PK\x03\x04";
pub(super) const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Files that people pass by mistake: where their signature lies, what it is, and what to do.
const FOREIGN: [(usize, &[u8], &str); 9] = [
    (0, ZIP, "a zip archive or a workbook: unpack it, or save the sheet as CSV"),
    (0, b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook: save the sheet as CSV"),
    (4, b"1AY&SY", "compressed with bzip2: pipe it through bzcat"),
    (0, b"\xfd7zXZ", "compressed with xz: pipe it through xzcat"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd: pipe it through zstdcat"),
    (0, GZIP, "compressed twice: pipe it through zcat"),
    (257, b"ustar\0", "a tar archive: unpack it"),
    (257, b"ustar  \0", "a tar archive: unpack it"),
    (0, b"\xff\xfe\0\0", "in UTF-32: save it as UTF-8"),
];

/// The sheet of a workbook that a text was made from.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "workbook"), allow(dead_code, reason = "only a workbook has one"))]
pub(super) struct Sheet {
    pub(super) note: Option<String>,
}

/// Unwraps `source` down to bytes that are UTF-8 or, if nothing names an encoding, Windows-1252.
pub(super) fn open<'a>(
    mut source: Source<'a>,
    label: Option<&str>,
) -> Result<(Source<'a>, Accents, Option<Sheet>)> {
    let named = label.map(encoding::named).transpose()?;
    let mut start = read_start(&mut source)?;
    if start.starts_with(GZIP) {
        source = Box::new(Members::new(io::Cursor::new(start).chain(source)));
        start = read_start(&mut source)?;
    }
    #[cfg(feature = "workbook")]
    if start.starts_with(ZIP) {
        let (text, note) = super::workbook::read(io::Cursor::new(start).chain(source))?;
        let accents = Accents { known: Some(UTF_8), ..Accents::default() };
        return Ok((Box::new(io::Cursor::new(text)), accents, Some(Sheet { note })));
    }
    for (offset, signature, advice) in FOREIGN {
        if start.get(offset..).is_some_and(|bytes| bytes.starts_with(signature)) {
            return Err(ErrorKind::Malformed.because(format!("the file is {advice}")));
        }
    }
    let encoding = match Encoding::for_bom(&start) {
        Some((encoding, _)) => Some(encoding),
        None => named.or_else(|| unmarked_utf_16(&start)),
    };
    if start.starts_with(UTF_8_MARK) {
        start.drain(..UTF_8_MARK.len());
    }
    let source = io::Cursor::new(start).chain(source);
    let source: Source<'a> = match encoding.filter(|&encoding| encoding != UTF_8) {
        None => Box::new(source),
        some => Box::new(DecodeReaderBytesBuilder::new().encoding(some).build(source)),
    };
    Ok((source, Accents { known: encoding, ..Accents::default() }, None))
}

fn read_start(source: &mut Source<'_>) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(512).read_to_end(&mut start).map_err(|error| Error::from_io(&error))?;
    Ok(start)
}

/// In UTF-16, digits and delimiters have a zero in every other byte.
fn unmarked_utf_16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |parity| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd > start.len() / 4 => Some(UTF_16LE),
        (even, 0) if even > start.len() / 4 => Some(UTF_16BE),
        _ => None,
    }
}

/// Whether a line that is not UTF-8 is likely to be Windows-1252. Western words have few accents
/// in a row, where other scripts have nothing else, and their accents seldom pair up as UTF-8.
fn seems_western(line: &[u8]) -> bool {
    const UNASSIGNED: [u8; 5] = [0x81, 0x8d, 0x8f, 0x90, 0x9d];
    const MOST_IN_A_ROW: usize = 3;
    let (mut valid, mut invalid) = (0, 0);
    for chunk in line.utf8_chunks() {
        valid += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    // Quotes, dashes and no-break spaces may stand beside accented letters in any number.
    let is_letter = |byte: &u8| *byte > 0xa0;
    valid < invalid
        && line.split(|byte| !is_letter(byte)).all(|run| run.len() <= MOST_IN_A_ROW)
        && !line.iter().any(|byte| UNASSIGNED.contains(byte))
}

/// What is known of the text beyond ASCII.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Accents {
    /// The encoding that the user or a byte-order mark has named.
    known: Option<&'static Encoding>,
    /// The first line in each of the two encodings that need no name.
    utf_8: Option<u64>,
    windows_1252: Option<u64>,
}

impl Accents {
    /// Returns `line` in UTF-8, using `buffer` if it is not already.
    pub(crate) fn decode<'a>(
        &mut self,
        number: u64,
        line: &'a [u8],
        buffer: &'a mut String,
    ) -> Result<&'a str> {
        let text = match (str::from_utf8(line), self.known) {
            (Ok(text), _) if text.is_ascii() => return Ok(text),
            // The decoder has put this character in the place of what it could not read.
            (Ok(text), Some(known)) if known == UTF_8 || !text.contains('\u{fffd}') => text,
            (_, Some(known)) => {
                let message = format!("the line is not valid {}", known.name());
                return Err(ErrorKind::Malformed.at(number, message));
            }
            (Ok(text), None) => {
                self.utf_8.get_or_insert(number);
                text
            }
            (Err(_), None) if !seems_western(line) => {
                let message = "the line is not UTF-8, and does not look like Windows-1252; name its \
                               encoding with --encoding, such as windows-1252, windows-1251, \
                               shift_jis, gbk or euc-kr";
                return Err(ErrorKind::Ambiguous.at(number, message));
            }
            (Err(_), None) => {
                self.windows_1252.get_or_insert(number);
                *buffer = WINDOWS_1252.decode_without_bom_handling(line).0.into_owned();
                buffer
            }
        };
        self.check()?;
        Ok(text)
    }

    /// Takes a byte-order mark in the middle of the file as a sign of UTF-8.
    pub(super) fn add_mark(&mut self, line: u64) {
        self.utf_8.get_or_insert(line);
    }

    /// Refuses a file that has shown both encodings.
    pub(crate) fn check(&self) -> Result<()> {
        if let (Some(valid), Some(invalid)) = (self.utf_8, self.windows_1252) {
            let message = format!(
                "this line is not UTF-8, though line {valid} is; save the file in one encoding, \
                 or name it with --encoding"
            );
            return Err(ErrorKind::Ambiguous.at(invalid, message));
        }
        Ok(())
    }

    /// The name of the encoding that reads the lines so far in the same way.
    pub(crate) fn encoding(&self) -> String {
        let guess = if self.windows_1252.is_some() { WINDOWS_1252 } else { UTF_8 };
        self.known.unwrap_or(guess).name().to_ascii_lowercase()
    }

    pub(crate) fn note(&self) -> Option<String> {
        self.windows_1252.map(|line| {
            format!("line {line} is not UTF-8: read as Windows-1252 (--encoding names another)")
        })
    }
}
