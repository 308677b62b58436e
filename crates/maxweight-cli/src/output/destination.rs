//! A place to write to. A file is replaced in one step, and is never the input.

use std::fmt::{self, Display};
use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::place::{self, Place};
use super::temporary::TemporaryFile;
use crate::stream::is_standard_stream;

pub(super) enum Destination {
    StandardOutput,
    /// A device, a named pipe or our own standard error, none of which may be replaced.
    Stream(PathBuf),
    /// An open descriptor, and the path that named it. What its file holds stays.
    Descriptor(File, PathBuf),
    /// A regular file, or none yet, with all links resolved.
    File(PathBuf),
}

impl Destination {
    pub(super) fn new(path: &Path, input: &Path) -> io::Result<Self> {
        if is_standard_stream(path) {
            refuse_input(file(Handle::stdout()), input)?;
            return Ok(Destination::StandardOutput);
        }
        let found = match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            found => found.ok(),
        };
        let place = Place::new(path)?;
        if found.is_none() && matches!(place, Place::Descriptor(_)) {
            return Err(io::Error::other("no such descriptor is open"));
        }
        refuse_input(file_at(path), input)?;
        let is_at = |stream| file_at(path).is_some_and(|existing| Some(existing) == file(stream));
        if is_at(Handle::stdout()) || place::is_same_pipe([path, Path::new("/dev/stdout")]) {
            return Ok(Destination::StandardOutput);
        }
        let target = match place {
            Place::Descriptor(1) => return Ok(Destination::StandardOutput),
            Place::Descriptor(number) => {
                return Ok(Destination::Descriptor(place::duplicate(number, path)?, path.into()));
            }
            Place::Path(target) => target,
        };
        if let Some(found) = found {
            if !found.is_file() || is_at(Handle::stderr()) {
                return Ok(Destination::Stream(path.into()));
            }
            if found.permissions().readonly() {
                return Err(io::Error::other("the file is read-only"));
            }
            // Renaming would ask only for the right to change the folder.
            File::options().write(true).open(&target)?;
        }
        TemporaryFile::new(&target)?;
        Ok(Destination::File(target))
    }

    pub(super) fn is_file(&self) -> bool {
        matches!(self, Destination::File(_))
    }

    pub(super) fn is_terminal(&self) -> bool {
        match self {
            Destination::StandardOutput => io::stdout().is_terminal(),
            Destination::Descriptor(file, _) => file.is_terminal(),
            // Opening a named pipe would wait for its reader, and closing it end that.
            Destination::Stream(path) if place::is_pipe(path) => false,
            Destination::Stream(path) => append_to(path).is_ok_and(|file| file.is_terminal()),
            Destination::File(_) => false,
        }
    }

    fn path(&self) -> Option<&Path> {
        match self {
            Destination::StandardOutput => None,
            Destination::Stream(path)
            | Destination::Descriptor(_, path)
            | Destination::File(path) => Some(path),
        }
    }

    /// Whether writing to both would lose or garble one of the two.
    pub(super) fn clashes(&self, other: &Destination) -> bool {
        match (self.path(), other.path()) {
            (Some(one), Some(another)) if self.is_file() && other.is_file() => one == another,
            (Some(one), Some(other)) => {
                let is_same_file = file_at(one).is_some_and(|file| Some(file) == file_at(other));
                is_same_file || place::is_same_pipe([one, other])
            }
            (one, other) => one == other,
        }
    }

    /// Writes to a stream at once, and for a file to a temporary one.
    pub(super) fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Option<TemporaryFile>> {
        match self {
            Destination::StandardOutput => write(&mut io::stdout().lock()).map(|()| None),
            Destination::Stream(path) => write(&mut append_to(path)?).map(|()| None),
            Destination::Descriptor(file, _) => {
                let mut file = file;
                if file.metadata()?.is_file() {
                    file.seek(SeekFrom::End(0))?;
                }
                write(&mut file).map(|()| None)
            }
            Destination::File(target) => TemporaryFile::new(target)?.fill(write).map(Some),
        }
    }
}

impl Display for Destination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path() {
            None => f.write_str("to standard output"),
            Some(path) => path.display().fmt(f),
        }
    }
}

fn append_to(path: &Path) -> io::Result<File> {
    File::options().append(true).open(path)
}

fn refuse_input(output: Option<Handle>, input: &Path) -> io::Result<()> {
    let input = if is_standard_stream(input) { file(Handle::stdin()) } else { file_at(input) };
    if output.is_some() && output == input {
        return Err(io::Error::other("that is the input, which is never overwritten"));
    }
    Ok(())
}

/// The identity of a regular file.
fn file(handle: io::Result<Handle>) -> Option<Handle> {
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|found| found.is_file()))
}

/// As [`file`]. It looks before it opens, because opening a named pipe would wait for a writer.
fn file_at(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}
