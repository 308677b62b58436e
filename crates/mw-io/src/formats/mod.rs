//! One reader for each format, and the choice among them.

mod detect;
mod dimacs;
mod entries;
mod matrix_market;
mod metis;
#[cfg(feature = "rayon")]
mod parallel;
mod plain;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::text::Text;
use crate::{Error, ErrorKind, Format, Input, Options, table};

impl Options {
    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, or as [`Options::read`].
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Input, Error> {
        let file = File::open(&path).map_err(|error| Error::from_io(&error))?;
        self.read_named(file, path)
    }

    /// Reads a stream to its end. It needs no buffering.
    ///
    /// # Errors
    ///
    /// If the text is malformed, cut off, ambiguous or too large; see [`ErrorKind`].
    pub fn read(&self, source: impl Read) -> Result<Input, Error> {
        self.read_named(source, "")
    }

    /// Reads a stream, with the name of its file as a hint at the format.
    ///
    /// # Errors
    ///
    /// As [`Options::read`].
    pub fn read_named(&self, source: impl Read, name: impl AsRef<Path>) -> Result<Input, Error> {
        let text = Text::open(source, self.encoding.as_deref(), self.skip_lines)?;
        read(text, name.as_ref(), self)
    }
}

fn read(mut text: Text<'_>, path: &Path, options: &Options) -> Result<Input, Error> {
    if text.is_all_ahead() && text.ahead().trim_ascii().is_empty() {
        let after = if options.skip_lines > 0 { " after --skip-lines" } else { "" };
        return Err(ErrorKind::CutOff.because(format!("the file is empty{after}")));
    }
    let format = options.format.map_or_else(|| detect::detect(&text, path, options), Ok)?;
    options.check(format)?;
    let parsed = match format {
        Format::Dimacs => dimacs::read(&mut text, options),
        Format::MatrixMarket => matrix_market::read(&mut text, options),
        Format::Metis => metis::read(&mut text, options.weights).map_err(|error| {
            let guessed = options.format.is_none() && error.kind() != ErrorKind::Io;
            if guessed { error.hint("if the file is not METIS, pass --format") } else { error }
        }),
        Format::Edges => table::read_edges(text, options),
        Format::Matrix => table::read_matrix(text, options),
    };
    parsed?.into_input(format, options.clone().with_format(format).with_parallel(false))
}
