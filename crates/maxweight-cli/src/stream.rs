//! Inputs by their paths, of which `-` is standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use crate::terminal;

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether standard input would have to be read twice.
pub(crate) fn share_standard_input<const N: usize>(paths: [Option<&Path>; N]) -> bool {
    paths.into_iter().flatten().filter(|path| is_standard_stream(path)).count() > 1
}

/// What messages call an input.
pub(crate) fn title(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

/// Opens an input, whose reading then moves the progress bar.
pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    if is_standard_stream(path) {
        if io::stdin().is_terminal() {
            terminal::end_progress();
        }
        return Ok(Box::new(terminal::Metered::new(io::stdin().lock(), 0)));
    }
    let file = File::open(path)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    Ok(Box::new(terminal::Metered::new(file, size)))
}
