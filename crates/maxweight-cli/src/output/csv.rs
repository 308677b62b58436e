//! The pairs as CSV.

use std::io::{self, Write};

use super::table::{Cell, each_row};
use super::{Out, Report, write_number};
use crate::source::Source;
use crate::terminal::{count, printable};

/// How many labels were not written as they are.
#[derive(Clone, Copy, Default)]
pub(crate) struct Changed {
    guarded: usize,
    spelled_out: usize,
}

impl Changed {
    pub(crate) fn notes(self) -> impl Iterator<Item = String> {
        let [guarded, spelled_out] = [self.guarded, self.spelled_out]
            .map(|labels| (labels > 0).then(|| count(labels, "label")));
        let guarded =
            guarded.map(|labels| format!("put ' before {labels} that a spreadsheet would run"));
        let spelled_out =
            spelled_out.map(|labels| format!("spelled out the control characters of {labels}"));
        guarded.into_iter().chain(spelled_out).map(|note| note + "; --json changes none")
    }
}

/// If the pairs are shown on a terminal, no label may command it.
pub(crate) fn write(
    out: &mut Out<'_>,
    source: &Source,
    report: &Report,
    is_shown: bool,
) -> io::Result<Changed> {
    let mut changed = Changed::default();
    each_row(source, report, |cells| {
        for (place, &cell) in cells.iter().enumerate() {
            out.write_all(if place == 0 { b"" } else { b"," })?;
            match cell {
                Cell::Empty => {}
                Cell::Number(number) => write_number(out, number)?,
                Cell::Text(label) => write_text(out, label, is_shown, &mut changed)?,
            }
        }
        out.write_all(b"\n")
    })?;
    Ok(changed)
}

fn write_text(
    out: &mut Out<'_>,
    label: &str,
    is_shown: bool,
    changed: &mut Changed,
) -> io::Result<()> {
    let text = if is_shown { printable(label) } else { label.into() };
    changed.spelled_out += usize::from(text.len() != label.len());
    changed.guarded += usize::from(write_label(out, &text)?);
    Ok(())
}

/// Says whether the label got an apostrophe.
fn write_label(out: &mut Out<'_>, label: &str) -> io::Result<bool> {
    let is_guarded = is_formula(label);
    // Beyond what CSV demands: other locales' delimiters, comment marks, and blanks at either end.
    let is_quoted = label.bytes().any(|byte| b",\"\n\r;\t|".contains(&byte))
        || label.starts_with(['#', '%'])
        || label.trim().len() < label.len();
    let guard = if is_guarded { "'" } else { "" };
    if is_quoted {
        write!(out, "\"{guard}{}\"", label.replace('"', "\"\""))?;
    } else {
        out.write_all(guard.as_bytes())?;
        out.write_all(label.as_bytes())?;
    }
    Ok(is_guarded)
}

/// Whether a spreadsheet would run the label, as it does not run a plain signed number. Apostrophes
/// in front are looked past, so that `=x` and `'=x` stay two labels.
fn is_formula(label: &str) -> bool {
    let bare = label.trim_start_matches('\'');
    let is_number =
        || bare.ends_with(|last: char| last.is_ascii_digit()) && bare.parse::<f64>().is_ok();
    (bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(['=', '+', '-', '@']))
        && !is_number()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_no_control_characters() {
        let (mut text, mut changed) = (Vec::new(), Changed::default());
        for label in ["a\x1b[2J", "b\u{9b}\nc"] {
            write_text(&mut Out::new(&mut text), label, true, &mut changed).unwrap();
        }
        assert_eq!(changed.spelled_out, 2);
        assert_eq!(text, b"a\\u{1b}[2Jb\\u{9b}\\nc");
    }
}
