//! Reads a certificate in two steps: its head says how to read the graph, and the graph says how
//! large the rest may be.

use std::fmt;
use std::io::{BufReader, Read};

use mw_graph::Problem;
use serde::Deserializer as _;
use serde::de::{Error as _, IgnoredAny, MapAccess, Visitor};
use serde_json::error::Category;

use super::contents::Version;
use super::{CertificateFile, Reading};
use crate::error::{Result, clip};
use crate::{Error, ErrorKind};

/// The size that any certificate may have. As they are written, the head takes 300 bytes of it.
const BASE_BYTES: u64 = 1 << 20;

/// About twice what a vertex needs with 128-bit duals, if a JSON tool has indented the file.
const ITEM_BYTES: u64 = 512;

/// How far the head is sought if a JSON tool has sorted the keys, which puts the answer first.
const SEARCH_BYTES: u64 = 1 << 28;

/// What a certificate says about its question.
#[derive(Debug)]
pub struct Head {
    /// How the graph's file was read.
    pub input: Reading,
    /// What was asked.
    pub problem: Problem,
    /// Whether it may have capacities or masses, and so as many pairs as the graph has edges.
    pub may_have_capacities: bool,
}

/// A certificate of which the head has been read.
#[derive(Debug)]
pub struct Incoming<R> {
    head: Head,
    start: Vec<u8>,
    rest: R,
}

impl<R: Read> Incoming<R> {
    /// Reads as far as the head.
    ///
    /// # Errors
    ///
    /// If the bytes are no certificate, or are cut off.
    pub fn open(mut rest: R) -> Result<Self> {
        let mut start = Vec::new();
        for more in [BASE_BYTES, SEARCH_BYTES - BASE_BYTES] {
            let read = rest.by_ref().take(more).read_to_end(&mut start);
            let is_whole = (read.map_err(|error| Error::from_io(&error))? as u64) < more;
            if start.starts_with("\u{feff}".as_bytes()) {
                start.drain(..'\u{feff}'.len_utf8());
            }
            let mut seek = Seek::default();
            let search = serde_json::Deserializer::from_slice(&start).deserialize_map(&mut seek);
            match (seek.head, search) {
                (Some(head), _) => return Ok(Incoming { head, start, rest }),
                (None, Err(error)) if is_whole || !error.is_eof() => return Err(refusal(&error)),
                _ if seek.is_passing_over => {}
                _ => break,
            }
        }
        let message = format!("the first {} bytes hold no certificate's question", start.len());
        Err(ErrorKind::Malformed.because(message))
    }

    /// The reading and the problem.
    pub fn head(&self) -> &Head {
        &self.head
    }

    /// Reads the rest, which may speak of `items` vertices and pairs.
    ///
    /// # Errors
    ///
    /// As [`Incoming::open`], or [`ErrorKind::TooLarge`] for more bytes than that can need.
    pub fn finish(self, items: usize) -> Result<CertificateFile> {
        let limit = ITEM_BYTES.saturating_mul(items as u64).saturating_add(BASE_BYTES);
        let mut source = self.start.as_slice().chain(self.rest).take(limit);
        let file = serde_json::from_reader(BufReader::with_capacity(1 << 16, &mut source));
        if source.limit() == 0 {
            let message =
                format!("the certificate has over {limit} bytes, too many for this graph");
            return Err(ErrorKind::TooLarge.because(message));
        }
        let file: CertificateFile = file.map_err(|error| refusal(&error))?;
        file.input.metric()?;
        if file.version != file.needed_version() {
            let message = "format version 2 is for a limit or capacities, and version 1 has \
                           neither; version 3 is for points alone, and version 4 for all else";
            return Err(ErrorKind::Malformed.because(message.to_owned()));
        }
        Ok(file)
    }
}

impl CertificateFile {
    /// Reads a certificate of any size. [`Incoming`] holds it to the size of its graph.
    ///
    /// # Errors
    ///
    /// If the bytes are no certificate, or are cut off.
    pub fn read(source: impl Read) -> Result<Self> {
        Incoming::open(source)?.finish(usize::MAX)
    }
}

/// The parser quotes what it did not expect, at any length.
fn refusal(error: &serde_json::Error) -> Error {
    let cause = clip(&error.to_string());
    match error.classify() {
        Category::Io => ErrorKind::Io.because(cause),
        Category::Eof => ErrorKind::CutOff.because(format!("the certificate is cut off: {cause}")),
        _ => ErrorKind::Malformed
            .because(format!("this is no certificate that can be read: {cause}")),
    }
}

/// Stops at the end of the head, and leaves it here, since the parser then reports an error.
#[derive(Default)]
struct Seek {
    head: Option<Head>,
    /// Whether it has stopped inside another part, such as the answer, which may be long.
    is_passing_over: bool,
}

impl<'de> Visitor<'de> for &mut Seek {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a certificate")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (mut input, mut problem, mut may_have_capacities) = (None, None, false);
        while input.is_none() || problem.is_none() {
            match map.next_key::<String>()?.as_deref() {
                Some("version") => {
                    may_have_capacities |= matches!(map.next_value::<Version>()?.0, 2 | 4)
                }
                Some("input") => {
                    // The rows and columns that version 4 adds to a file may be many.
                    self.is_passing_over = may_have_capacities;
                    input = Some(map.next_value()?);
                    self.is_passing_over = false;
                }
                Some("problem") => problem = Some(map.next_value()?),
                Some(key) => {
                    // With sorted keys the version comes last.
                    may_have_capacities |= key == "capacities" || key == "masses";
                    self.is_passing_over = true;
                    map.next_value::<IgnoredAny>()?;
                    self.is_passing_over = false;
                }
                None if input.is_none() => return Err(A::Error::missing_field("input")),
                None => return Err(A::Error::missing_field("problem")),
            }
        }
        self.head =
            input.zip(problem).map(|(input, problem)| Head { input, problem, may_have_capacities });
        Ok(())
    }
}
