//! A file's new content, which takes the place of the old only when it is complete.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::{Failure, Result};
use crate::interrupt;

/// The content under a temporary name. Dropping it removes it.
pub(super) struct TemporaryFile {
    file: NamedTempFile,
    target: PathBuf,
    /// Whether it could be given the target's owner, and so may be renamed.
    has_owner: bool,
}

impl TemporaryFile {
    pub(super) fn new(target: &Path) -> io::Result<Self> {
        let mut paths = interrupt::temporary_files();
        // Created as any other file is, so that the user's umask decides who may read it.
        let create = |path: &Path| File::create_new(path);
        let folder = target.parent().unwrap_or(target);
        let file = tempfile::Builder::new().prefix(".maxweight-").make_in(folder, create)?;
        paths.push(file.path().into());
        let mut has_owner = true;
        if let Ok(old) = fs::metadata(target) {
            has_owner = take_owner(file.as_file(), &old).is_ok();
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(TemporaryFile { file, target: target.into(), has_owner })
    }

    pub(super) fn fill(
        mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        write(self.file.as_file_mut())?;
        self.file.as_file().sync_data()?;
        Ok(self)
    }

    pub(super) fn commit(self) -> Result<()> {
        let TemporaryFile { mut file, target, has_owner } = self;
        let done = if has_owner {
            file.into_temp_path().persist(&target).map_err(|failure| failure.error)
        } else {
            copy(file.as_file_mut(), &target)
        };
        done.map_err(|error| Failure::in_file(&target, error))
    }
}

/// Writes into someone else's file, which then stays theirs.
fn copy(content: &mut File, target: &Path) -> io::Result<()> {
    content.rewind()?;
    let mut file = File::options().write(true).truncate(true).open(target)?;
    io::copy(content, &mut file)?;
    file.sync_data()
}

#[cfg(unix)]
fn take_owner(file: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let new = file.metadata()?;
    if (new.uid(), new.gid()) == (old.uid(), old.gid()) {
        return Ok(());
    }
    fchown(file, Some(old.uid()), Some(old.gid()))
}

#[cfg(not(unix))]
fn take_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}
