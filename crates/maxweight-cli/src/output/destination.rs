//! A place to write to. A file is replaced in one step, and is never the input.

use std::fmt::{self, Display};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::{NamedTempFile, TempPath};

use crate::failure::{Failure, Result};
use crate::interrupt;
use crate::stream::is_standard_stream;

pub(super) enum Destination {
    StandardOutput,
    /// A device, a named pipe or our own standard error, none of which may be replaced.
    Stream(PathBuf),
    /// A regular file, or none yet, with all links resolved.
    File(PathBuf),
}

impl Destination {
    pub(super) fn new(path: &Path, input: &Path) -> io::Result<Self> {
        let input = if is_standard_stream(input) { file(Handle::stdin()) } else { file_at(input) };
        let stdout = file(Handle::stdout());
        let existing =
            if is_standard_stream(path) { file(Handle::stdout()) } else { file_at(path) };
        if existing.is_some() && existing == input {
            return Err(io::Error::other("that is the input, which is never overwritten"));
        }
        if is_standard_stream(path) || (existing.is_some() && existing == stdout) {
            return Ok(Destination::StandardOutput);
        }
        let is_stderr = existing.is_some() && existing == file(Handle::stderr());
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() || is_stderr => {
                return Ok(Destination::Stream(path.into()));
            }
            Ok(found) if found.permissions().readonly() => {
                return Err(io::Error::other("the file is read-only"));
            }
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        let target = resolve(path)?;
        draft_beside(&target)?;
        Ok(Destination::File(target))
    }

    pub(super) fn is_file(&self) -> bool {
        matches!(self, Destination::File(_))
    }

    /// Whether writing to both would lose or garble one of the two.
    pub(super) fn clashes(&self, other: &Destination) -> bool {
        match (self, other) {
            (Destination::StandardOutput, Destination::StandardOutput) => true,
            (Destination::File(one), Destination::File(other)) => one == other,
            _ => false,
        }
    }

    /// Writes to a stream at once, and for a file to a draft.
    pub(super) fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Option<Draft>> {
        match self {
            Destination::StandardOutput => write(&mut io::stdout().lock()).map(|()| None),
            Destination::Stream(path) => {
                write(&mut File::options().append(true).open(path)?).map(|()| None)
            }
            Destination::File(target) => {
                let (mut file, path) = draft_beside(target)?.into_parts();
                if let Ok(old) = fs::metadata(target) {
                    file.set_permissions(old.permissions())?;
                }
                write(&mut file)?;
                file.sync_data()?;
                Ok(Some(Draft { path, target: target.clone() }))
            }
        }
    }
}

impl Display for Destination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Destination::StandardOutput => f.write_str("to standard output"),
            Destination::Stream(path) | Destination::File(path) => path.display().fmt(f),
        }
    }
}

/// A file's new content, under a temporary name. Dropping it removes it.
pub(super) struct Draft {
    path: TempPath,
    target: PathBuf,
}

impl Draft {
    pub(super) fn commit(self) -> Result<()> {
        let Draft { path, target } = self;
        path.persist(&target).map_err(|failure| Failure::in_file(&target, failure.error))
    }
}

/// The identity of a regular file.
fn file(handle: io::Result<Handle>) -> Option<Handle> {
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|found| found.is_file()))
}

/// As [`file`]. It looks before it opens, because opening a named pipe would wait for a writer.
fn file_at(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

/// Follows links, also to a file that does not exist yet, so that a link stays a link.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    if path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(ErrorKind::IsADirectory.into());
    }
    let mut path = std::path::absolute(path)?;
    // The caller's look at the file has ruled out a cycle.
    while let Ok(link) = fs::read_link(&path) {
        path.pop();
        path.push(link);
    }
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => Ok(fs::canonicalize(folder)?.join(name)),
        _ => Err(ErrorKind::IsADirectory.into()),
    }
}

fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    let mut drafts = interrupt::drafts();
    // Created as any other file is, so that the user's umask decides who may read it.
    let create = |path: &Path| File::create_new(path);
    let folder = target.parent().unwrap_or(target);
    let draft = tempfile::Builder::new().prefix(".maxweight-").make_in(folder, create)?;
    drafts.push(draft.path().into());
    Ok(draft)
}
