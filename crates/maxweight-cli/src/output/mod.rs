//! What `solve` writes, and where.

pub(crate) mod csv;
mod destination;
pub(crate) mod dot;
mod draft;
pub(crate) mod json;
mod place;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use maxweight::Number;

use self::destination::Destination;
use self::draft::Draft;
use crate::arguments::Solve;
use crate::failure::{Failure, Result};
use crate::{interrupt, terminal};

pub(crate) type Out<'a> = BufWriter<&'a mut dyn Write>;

#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct Seconds {
    pub(crate) read: f64,
    pub(crate) solve: f64,
}

/// A run's outputs. No file changes until all have been written in full.
pub(crate) struct Outputs {
    pairs: Option<Destination>,
    certificate: Option<Destination>,
    drawing: Option<Destination>,
    drafts: Vec<Draft>,
    is_pipe_closed: bool,
}

impl Outputs {
    /// Checks every destination before the work begins, so that a slip in a path costs nothing.
    pub(crate) fn new(arguments: &Solve) -> Result<Self> {
        let asked = [
            ("--output", Some(arguments.output.as_deref().unwrap_or(Path::new("-")))),
            ("--certificate", arguments.certificate.as_deref()),
            ("--dot", arguments.dot.as_deref()),
        ];
        let mut found: [Option<Destination>; 3] = Default::default();
        for (index, (flag, path)) in asked.into_iter().enumerate() {
            let Some(path) = path else { continue };
            let refuse = |cause| Failure::Bad(format!("{flag} {}: {cause}", path.display()));
            let tables = arguments.problem.given_capacities().into_iter().flatten();
            for table in tables.filter_map(|given| given.table()) {
                Destination::new(path, table).map_err(|error| refuse(error.to_string()))?;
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
        Ok(Outputs { pairs, certificate, drawing, drafts: Vec::new(), is_pipe_closed: false })
    }

    pub(crate) fn wants_certificate(&self) -> bool {
        self.certificate.is_some()
    }

    /// Whether the pairs go to a terminal.
    pub(crate) fn shows_pairs(&self) -> bool {
        self.pairs.as_ref().is_some_and(Destination::is_terminal)
    }

    pub(crate) fn write_pairs(&mut self, write: impl Content) -> Result<()> {
        self.pairs.take().map_or(Ok(()), |destination| self.write(destination, write))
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
            Ok(draft) => self.drafts.extend(draft),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.is_pipe_closed = true,
            Err(error) => return Err(Failure::Bad(format!("cannot write {destination}: {error}"))),
        }
        Ok(())
    }

    /// Puts the files in place, even if a pipe has closed.
    pub(crate) fn commit(&mut self) -> Result<()> {
        let _uninterrupted = interrupt::drafts();
        self.drafts.drain(..).try_for_each(Draft::commit)?;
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
