//! What `solve` writes, and where.

mod csv;
mod destination;
pub(crate) mod dot;
mod json;
mod place;
pub(crate) mod svg;
mod table;
mod temporary;
#[cfg(feature = "workbook")]
mod xlsx;

use std::fmt::{self, Display};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use maxweight::{Edge, Number, Outcome};
use mw_io::certificate_file::Quality;

use self::destination::Destination;
use self::temporary::TemporaryFile;
use crate::arguments::Solve;
use crate::failure::{Failure, Result};
use crate::loads::Filling;
use crate::source::Source;
use crate::{explain, interrupt, terminal};

pub(crate) type Out<'a> = BufWriter<&'a mut dyn Write>;

#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct Seconds {
    pub(crate) read: f64,
    pub(crate) solve: f64,
}

impl Display for Seconds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "seconds: read {:.6}, solve {:.6}", self.read, self.solve)
    }
}

/// A matching, and how it is to be printed.
pub(crate) struct Report<'a> {
    pub(crate) outcome: &'a Outcome,
    /// The outcome's figures as they are shown.
    pub(crate) quality: Quality,
    pub(crate) edges: &'a [Edge<Number>],
    pub(crate) filling: Option<&'a Filling>,
    /// If they were asked for.
    pub(crate) seconds: Option<Seconds>,
    pub(crate) is_json: bool,
    pub(crate) lists_unmatched: bool,
    /// Whether the CSV is headed as the input is.
    pub(crate) has_input_names: bool,
    /// The ε that was asked for.
    pub(crate) epsilon: Option<f64>,
}

impl Report<'_> {
    /// Whether each vertex is in a pair.
    pub(crate) fn paired(&self, vertices: usize) -> Vec<bool> {
        explain::paired(self.edges.iter().map(|edge| [edge.u, edge.v]), vertices)
    }

    fn is_cut_short(&self) -> bool {
        self.outcome.stopped().is_some() && !self.quality.meets(self.epsilon)
    }

    /// Ends the run, with a failure if time ran out first.
    pub(crate) fn conclude(&self) -> Result<()> {
        self.seconds.iter().for_each(terminal::say);
        if self.is_cut_short() {
            return Err(Failure::OutOfTime(
                "this is the best matching so far, and its bound holds",
            ));
        }
        Ok(())
    }
}

/// A run's outputs. No file changes until all have been written in full.
pub(crate) struct Outputs {
    pairs: Option<Destination>,
    certificate: Option<Destination>,
    drawing: Option<Destination>,
    files: Vec<TemporaryFile>,
    is_pipe_closed: bool,
    /// Whether the pairs go to a file named `.xlsx`.
    is_workbook: bool,
}

impl Outputs {
    /// Checks every destination before the work begins, so that a slip in a path costs nothing.
    pub(crate) fn new(arguments: &Solve) -> Result<Self> {
        let asked = [
            ("--output", Some(arguments.output.as_deref().unwrap_or(Path::new("-")))),
            ("--certificate", arguments.certificate.as_deref()),
            match &arguments.svg {
                Some(path) => ("--svg", Some(&**path)),
                None => ("--dot", arguments.dot.as_deref()),
            },
        ];
        let mut found: [Option<Destination>; 3] = Default::default();
        for (index, (flag, path)) in asked.into_iter().enumerate() {
            let Some(path) = path else { continue };
            let refuse = |cause| Failure::Bad(format!("{flag} {}: {cause}", path.display()));
            let tables = arguments.problem.all_given().filter_map(|given| given.table());
            for input in tables.chain(arguments.points.against.as_deref()) {
                Destination::new(path, input).map_err(|error| refuse(error.to_string()))?;
            }
            let destination = Destination::new(path, &arguments.file)
                .map_err(|error| refuse(error.to_string()))?;
            let is_rival =
                |other: &Option<_>| other.as_ref().is_some_and(|o| destination.clashes(o));
            if let Some(rival) = found.iter().position(is_rival) {
                return Err(refuse(match (rival, &arguments.output) {
                    (0, None) => "the pairs go there too; move them with --output".into(),
                    _ => format!("{} goes there too", asked[rival].0),
                }));
            }
            found[index] = Some(destination);
        }
        let [pairs, certificate, drawing] = found;
        let extension = arguments.output.as_deref().and_then(Path::extension);
        let is_workbook = extension.is_some_and(|it| it.eq_ignore_ascii_case("xlsx"));
        let (files, is_pipe_closed) = (Vec::new(), false);
        Ok(Outputs { pairs, certificate, drawing, files, is_pipe_closed, is_workbook })
    }

    pub(crate) fn wants_certificate(&self) -> bool {
        self.certificate.is_some()
    }

    /// Writes the pairs, which come last, and puts all files in place.
    pub(crate) fn deliver(&mut self, source: &Source, report: &Report) -> Result<()> {
        let mut changed = csv::Changed::default();
        if let Some(destination) = self.pairs.take() {
            let (is_shown, is_workbook) = (destination.is_terminal(), self.is_workbook);
            self.write(destination, |out: &mut Out<'_>| match report.is_json {
                true => json::write(out, source, report),
                #[cfg(feature = "workbook")]
                false if is_workbook => xlsx::write(out, source, report),
                #[cfg(not(feature = "workbook"))]
                false if is_workbook => Err(io::Error::other("this build writes no workbooks")),
                false => csv::write(out, source, report, is_shown).map(|it| changed = it),
            })?;
        }
        match self.commit() {
            Err(Failure::ClosedPipe) if report.is_cut_short() => {}
            other => other?,
        }
        changed.notes().for_each(|note| terminal::say(format_args!("note: {note}")));
        if report.outcome.stopped().is_none() && !report.quality.meets(report.epsilon) {
            terminal::say("note: the weights span too wide a range to close the rest of the gap");
        }
        Ok(())
    }

    pub(crate) fn write_certificate(&mut self, write: impl Content) -> Result<()> {
        self.certificate.take().map_or(Ok(()), |destination| self.write(destination, write))
    }

    pub(crate) fn write_drawing(&mut self, write: impl Content) -> Result<()> {
        self.drawing.take().map_or(Ok(()), |destination| self.write(destination, write))
    }

    fn write(&mut self, destination: Destination, write: impl Content) -> Result<()> {
        let buffered = |sink: &mut dyn Write| {
            let mut out = Out::with_capacity(1 << 16, sink);
            write(&mut out).and_then(|()| out.flush())
        };
        if !destination.is_file() {
            terminal::end_progress();
        }
        match destination.write(buffered) {
            Ok(file) => self.files.extend(file),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.is_pipe_closed = true,
            Err(error) => return Err(Failure::Bad(format!("cannot write {destination}: {error}"))),
        }
        Ok(())
    }

    /// Puts the files in place, even if a pipe has closed.
    pub(crate) fn commit(&mut self) -> Result<()> {
        let _uninterrupted = interrupt::temporary_files();
        self.files.drain(..).try_for_each(TemporaryFile::commit)?;
        if self.is_pipe_closed { Err(Failure::ClosedPipe) } else { Ok(()) }
    }
}

/// What writes one output.
pub(crate) trait Content: FnOnce(&mut Out<'_>) -> io::Result<()> {}

impl<F: FnOnce(&mut Out<'_>) -> io::Result<()>> Content for F {}

/// Writes every digit of an integer, and the shortest text that identifies a float. A total past
/// the range of floats becomes `null`.
fn write_number(out: &mut Out<'_>, number: Number) -> io::Result<()> {
    match number {
        Number::Integer(integer) => match i64::try_from(integer) {
            Ok(short) => out.write_all(itoa::Buffer::new().format(short).as_bytes()),
            Err(_) => write!(out, "{integer}"),
        },
        Number::Float(float) => Ok(serde_json::to_writer(out, &float)?),
    }
}
