//! Standard error: messages and, on a terminal, the progress bar.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, IsTerminal, Read, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that is quicker than this shows no bar.
const QUIET_TIME: Duration = Duration::from_millis(400);
const REDRAW_TIME: Duration = Duration::from_millis(100);
const STEPS: u64 = 1000;

/// The work only notes where it is. A thread of its own draws that, so the clock keeps running.
struct Progress {
    is_wanted: bool,
    stage: &'static str,
    fraction: f64,
    bar: Option<ProgressBar>,
}

static PROGRESS: Mutex<Progress> =
    Mutex::new(Progress { is_wanted: false, stage: "reading", fraction: 0.0, bar: None });

fn progress() -> MutexGuard<'static, Progress> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn start_progress() {
    if !io::stderr().is_terminal() {
        return;
    }
    progress().is_wanted = true;
    let start = Instant::now();
    // If the system refuses the thread, there is no bar.
    let _ = thread::Builder::new().spawn(move || {
        thread::sleep(QUIET_TIME);
        while draw(start) {
            thread::sleep(REDRAW_TIME);
        }
    });
}

/// Says whether to go on drawing.
fn draw(start: Instant) -> bool {
    let Progress { is_wanted, stage, fraction, bar } = &mut *progress();
    if *is_wanted {
        let bar = bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{elapsed:>4} [{bar:30}] {percent:>3}% {msg}");
            let style = style.expect("the template is valid").progress_chars("=> ");
            ProgressBar::new(STEPS).with_style(style).with_elapsed(start.elapsed())
        });
        bar.set_message(*stage);
        bar.set_position((*fraction * STEPS as f64) as u64);
    }
    *is_wanted
}

pub(crate) fn shows_progress() -> bool {
    progress().is_wanted
}

pub(crate) fn report(stage: &'static str, fraction: f64) {
    let mut progress = progress();
    (progress.stage, progress.fraction) = (stage, fraction);
}

/// Erases the bar for good.
pub(crate) fn end_progress() {
    let mut progress = progress();
    progress.is_wanted = false;
    if let Some(bar) = progress.bar.take() {
        bar.finish_and_clear();
    }
}

/// "1 edge", "2 edges".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match (number, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "vertex") => format!("{number} vertices"),
        _ => format!("{number} {noun}s"),
    }
}

/// The text with its control characters, which may come from a file, spelled out.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let mut spelled = String::new();
    for letter in text.chars() {
        if letter.is_control() {
            spelled.extend(letter.escape_debug())
        } else {
            spelled.push(letter)
        }
    }
    spelled.into()
}

/// Prints a line above the bar.
pub(crate) fn say(message: impl Display) {
    let line = format!("{}\n", printable(&message.to_string()));
    // If standard error is closed, there is nobody to tell.
    let print = || drop(io::stderr().write_all(line.as_bytes()));
    let bar = progress().bar.clone();
    bar.map_or_else(print, |bar| bar.suspend(print));
}

/// A reader that reports how far it has come.
pub(crate) struct Metered<R> {
    source: R,
    read: u64,
    /// 0 if it is not known.
    size: u64,
}

impl<R> Metered<R> {
    pub(crate) fn new(source: R, size: u64) -> Self {
        Metered { source, read: 0, size }
    }
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.source.read(buffer)?;
        self.read += len as u64;
        report("reading", if self.size > 0 { self.read as f64 / self.size as f64 } else { 0.0 });
        Ok(len)
    }
}
