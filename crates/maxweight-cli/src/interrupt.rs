//! Ctrl-C ends the program at once, and leaves every output file as it was.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

static TEMPORARY_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files that an interruption removes. It waits while this lock is held.
pub(crate) fn temporary_files() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARY_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Has a thread wait for Ctrl-C. Without one, the signal ends the program with no tidying up.
#[cfg(unix)]
pub(crate) fn watch() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::{iterator::Signals, low_level};

    let _ = std::thread::Builder::new().spawn(|| {
        let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
        let Some(signal) = signals.forever().next() else { return };
        let paths = temporary_files();
        for path in paths.iter() {
            let _ = std::fs::remove_file(path);
        }
        crate::terminal::end_progress();
        // Dying of the signal, not by an exit code, also ends a shell's loop around us.
        let _ = low_level::emulate_default_handler(signal);
        low_level::exit(128 + signal);
    });
}

#[cfg(not(unix))]
pub(crate) fn watch() {}
