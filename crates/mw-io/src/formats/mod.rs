//! One reader for each format, and the choice among them.

mod blossom_v;
mod body;
mod detect;
mod dimacs;
mod entries;
mod matrix_market;
mod metis;
mod networkx;
mod or_library;
#[cfg(feature = "rayon")]
mod parallel;
mod plain;
mod tsplib;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::text::Text;
use crate::{AnyInput, Error, ErrorKind, Format, Input, Options, PointInput, table};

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
        let text = Text::open(source, self)?;
        read(text, name.as_ref(), self)
    }

    /// Reads the points in the file at `path`.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, or as [`Options::read_points`].
    pub fn read_points_path(&self, path: impl AsRef<Path>) -> Result<PointInput, Error> {
        let file = File::open(&path).map_err(|error| Error::from_io(&error))?;
        self.read_points_named(file, path)
    }

    /// Reads points from a stream: a TSPLIB file, or else a table with a point in each row.
    ///
    /// ```
    /// let input = mw_io::Options::new().read_points("id,x,y\n7,0.5,2\n9,3,4\n".as_bytes())?;
    /// assert_eq!(input.points().coordinates(), [0.5, 2.0, 3.0, 4.0]);
    /// assert_eq!(input.name(1).unwrap().to_string(), "9");
    /// # Ok::<(), mw_io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Options::read`], and if a coordinate is missing, NaN or infinite.
    pub fn read_points(&self, source: impl Read) -> Result<PointInput, Error> {
        self.read_points_named(source, "")
    }

    /// Reads points from a stream, with the name of its file as a hint at the delimiter.
    ///
    /// # Errors
    ///
    /// As [`Options::read_points`].
    pub fn read_points_named(
        &self,
        source: impl Read,
        name: impl AsRef<Path>,
    ) -> Result<PointInput, Error> {
        read_points(Text::open(source, self)?, name.as_ref(), self)
    }

    /// Reads points if the format says so or TSPLIB is detected, and otherwise a graph.
    ///
    /// # Errors
    ///
    /// As [`Options::read`].
    #[doc(hidden)]
    pub fn read_any(&self, source: impl Read, name: &Path) -> Result<AnyInput, Error> {
        let text = Text::open(source, self)?;
        Ok(match self.format.map_or_else(|| tsplib::has_signature(&text), Format::has_points) {
            true => AnyInput::Points(Box::new(read_points(text, name, self)?)),
            false => AnyInput::Graph(Box::new(read(text, name, self)?)),
        })
    }
}

fn read_points(mut text: Text<'_>, path: &Path, options: &Options) -> Result<PointInput, Error> {
    let options = &text.fit(options)?;
    let format = detect::point_format(&text, options);
    options.check(format)?;
    let options = &options.clone().with_format(format).with_objective(None);
    let mut input = match format {
        Format::Tsplib => tsplib::read(&mut text, options)?,
        Format::Points => table::read_points(&mut text, &detect::extension(path), options)
            .map_err(|error| text.locate(error))?,
        _ => return Err(ErrorKind::Options.because(format!("--format {format} holds no points"))),
    };
    text.accents.check()?;
    input.notes.extend(text.notes());
    input.resolved.encoding = Some(text.accents.encoding());
    Ok(input)
}

pub(crate) fn read(mut text: Text<'_>, path: &Path, options: &Options) -> Result<Input, Error> {
    if text.is_all_ahead() && text.ahead().trim_ascii().is_empty() {
        let after = if options.skip_lines > 0 { " after --skip-lines" } else { "" };
        return Err(ErrorKind::CutOff.because(format!("the file is empty{after}")));
    }
    let options = &text.fit(options)?;
    let format = detect::format(&text, path, options)?;
    options.check(format)?;
    let extension = detect::extension(path);
    let mut resolved = options.clone().with_format(format).with_parallel(false);
    let parsed = match format {
        Format::Dimacs => dimacs::read(&mut text, matches!(&*extension, "col" | "clq"), options),
        Format::MatrixMarket => matrix_market::read(&mut text, options),
        Format::Metis => metis::read(&mut text, options),
        Format::BlossomV => blossom_v::read(&mut text, options),
        Format::OrLibrary => or_library::read(&mut text, options),
        Format::NetworkX => networkx::read(&mut text, options),
        Format::Edges => table::read_edges(&mut text, &extension, options, &mut resolved),
        Format::Matrix => table::read_matrix(&mut text, &extension, options, &mut resolved),
        Format::Choices => table::read_choices(&mut text, &extension, options, &mut resolved),
        Format::Points | Format::Tsplib => {
            let message = format!("the format {format} holds points, not a graph or a matrix");
            return Err(ErrorKind::Options.because(message));
        }
    };
    // These have no signature.
    let is_guess = matches!(format, Format::Metis | Format::BlossomV | Format::OrLibrary)
        && options.format != Some(format);
    let mut parsed = parsed.map_err(|error| match is_guess && error.kind() != ErrorKind::Io {
        true => {
            error.hint(&format!("the file was taken for {format}; if it is not, pass --format"))
        }
        false => text.locate(error),
    })?;
    text.accents.check()?;
    parsed.notes.extend(text.notes());
    if text.has_marks() {
        parsed.late_choices.push("byte-order marks as parts of labels".into());
    }
    resolved.encoding = Some(text.accents.encoding());
    let added = std::mem::take(&mut resolved.added);
    let mut input = parsed.into_input(format, resolved)?;
    for (side, labels) in added.iter().enumerate() {
        input.add_vertices(side, labels)?;
    }
    Ok(input)
}

/// The format, and the layout of a table, that `options` lead to. It reads only the first rows.
#[cfg(feature = "certificate-file")]
pub(crate) fn survey(text: &Text<'_>, path: &Path, options: &Options) -> Result<Options, Error> {
    let options = &text.fit(options)?;
    let format = detect::format(text, path, options)?;
    options.check(format)?;
    let mut resolved = options.clone().with_format(format);
    let (text, extension) = (&mut text.preview(), &detect::extension(path));
    match format {
        Format::Edges => table::survey_edges(text, extension, options, &mut resolved).map(drop)?,
        Format::Matrix => {
            table::survey_matrix(text, extension, options, &mut resolved).map(drop)?
        }
        Format::Choices => {
            table::survey_choices(text, extension, options, &mut resolved).map(drop)?
        }
        _ => {}
    }
    Ok(resolved)
}
