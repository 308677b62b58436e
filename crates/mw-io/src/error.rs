use std::collections::TryReserveError;
use std::fmt::{self, Display};
use std::io;

use mw_graph::GraphError;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The kind of fault behind an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not deliver the bytes.
    Io,
    /// The text breaks the rules of its format.
    Malformed,
    /// A vertex, row or column lies outside what the header declares.
    OutOfRange,
    /// A weight is NaN, is no number, or cannot be held without loss.
    Weight,
    /// The file ends too early.
    CutOff,
    /// The file can be read in two ways. The message names the option that settles it.
    Ambiguous,
    /// The options do not fit the file.
    Options,
    /// The input is past a limit, or does not fit in memory.
    TooLarge,
    /// A coordinate is missing, is no finite number, or cannot be held without loss.
    Coordinate,
}

impl ErrorKind {
    #[cold]
    pub(crate) fn at(self, line: u64, message: impl Into<String>) -> Error {
        Error(Box::new(Details { kind: self, line: Some(line), message: message.into() }))
    }

    #[cold]
    pub(crate) fn because(self, message: impl Into<String>) -> Error {
        Error(Box::new(Details { kind: self, line: None, message: message.into() }))
    }
}

/// Why a file could not be read.
///
/// Messages name [`Options`](crate::Options) as the command line does: `--skip-lines` is
/// [`Options::with_skip_lines`](crate::Options::with_skip_lines).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    line: Option<u64>,
    message: String,
}

impl Error {
    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// Adds advice to the message.
    pub(crate) fn hint(mut self, advice: &str) -> Self {
        self.0.message = format!("{}; {advice}", self.0.message);
        self
    }

    pub(crate) fn from_io(error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => ErrorKind::CutOff.because("the gzip data is cut off"),
            io::ErrorKind::OutOfMemory => Self::out_of_memory(),
            _ => ErrorKind::Io.because(error.to_string()),
        }
    }

    pub(crate) fn from_graph(error: GraphError) -> Self {
        // The readers have checked ranges and weights, line by line; only the sizes are left.
        ErrorKind::TooLarge.because(error.to_string())
    }

    pub(crate) fn from_reserve(_: TryReserveError) -> Self {
        Self::out_of_memory()
    }

    pub(crate) fn out_of_memory() -> Self {
        ErrorKind::TooLarge.because("the input does not fit in memory")
    }
}

impl Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// A piece of the file as a message shows it: quoted, short, and harmless to a terminal.
pub(crate) fn quote(text: &[u8]) -> String {
    const SHOWN: usize = 60;
    let start = String::from_utf8_lossy(&text[..text.len().min(SHOWN)]);
    format!("{start:?}{}", if text.len() > SHOWN { "..." } else { "" })
}

/// A text from elsewhere, without its middle if it is longer than a line.
pub(crate) fn clip(text: &str) -> String {
    const SHOWN: usize = 120;
    if text.len() <= 2 * SHOWN {
        return text.into();
    }
    let [start, end] = [SHOWN, text.len() - SHOWN].map(|place| text.floor_char_boundary(place));
    format!("{} ... {}", &text[..start], &text[end..])
}

/// "1 line", "2 lines".
pub(crate) fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
