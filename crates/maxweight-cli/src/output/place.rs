//! What a path leads to: a file, or one of the program's open descriptors.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

pub(super) enum Place {
    /// With all links resolved. It need not exist.
    Path(PathBuf),
    /// As `/dev/fd/3` and `/dev/stdout` name one.
    Descriptor(i32),
}

impl Place {
    /// Follows links, also to a file that does not exist yet, so that a link stays a link.
    pub(super) fn new(path: &Path) -> io::Result<Self> {
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(ErrorKind::IsADirectory.into());
        }
        let descriptors = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
            .map(|it| fs::canonicalize(it).ok());
        let mut path = std::path::absolute(path)?;
        // The caller's look at the file has ruled out a cycle.
        loop {
            let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
                return Err(ErrorKind::IsADirectory.into());
            };
            let folder = fs::canonicalize(folder)?;
            if descriptors.iter().flatten().any(|known| *known == folder)
                && let Some(number) = name.to_str().and_then(|name| name.parse().ok())
            {
                return Ok(Place::Descriptor(number));
            }
            match fs::read_link(&path) {
                Ok(link) => path = folder.join(link),
                Err(_) => return Ok(Place::Path(folder.join(name))),
            }
        }
    }
}

/// A second handle on the descriptor that `path` names. Unlike the path opened anew, it shares the
/// position and the rights of the first.
#[cfg(unix)]
pub(super) fn duplicate(number: i32, path: &Path) -> io::Result<File> {
    fs::metadata(path)?;
    // SAFETY: the descriptor's path exists, so it is open, and no other thread closes any.
    let descriptor = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
    Ok(descriptor.try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
pub(super) fn duplicate(_: i32, path: &Path) -> io::Result<File> {
    File::options().append(true).open(path)
}

/// Whether `path` leads to a pipe or a socket.
pub(super) fn is_pipe(path: &Path) -> bool {
    is_same_pipe([path, path])
}

/// Whether two paths lead to one pipe or socket, which cannot be opened to find out.
#[cfg(unix)]
pub(super) fn is_same_pipe(paths: [&Path; 2]) -> bool {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};

    let [one, other] = paths.map(|path| {
        let found = fs::metadata(path).ok()?;
        let kind = found.file_type();
        (kind.is_fifo() || kind.is_socket()).then(|| (found.dev(), found.ino()))
    });
    one.is_some() && one == other
}

#[cfg(not(unix))]
pub(super) fn is_same_pipe(_: [&Path; 2]) -> bool {
    false
}
