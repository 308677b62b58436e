//! The pairs as CSV.

use std::io::{self, Write};

use maxweight::io::Name;
use maxweight::{Edge, Number};
use mw_graph::Amounts;

use super::{Out, write_number};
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
    (edges, amounts): (&[Edge<Number>], &Amounts),
    is_shown: bool,
) -> io::Result<Changed> {
    let ends = if source.rows().is_some() { "row,column" } else { "u,v" };
    writeln!(out, "{ends},weight{}", if amounts.are_ones() { "" } else { ",amount" })?;
    let mut changed = Changed::default();
    for (place, edge) in edges.iter().enumerate() {
        for end in [edge.u, edge.v] {
            match source.name(end) {
                Name::Number(number) => write_number(out, Number::Integer(number.into()))?,
                Name::Label(label) => {
                    let text = if is_shown { printable(label) } else { label.into() };
                    changed.spelled_out += usize::from(text.len() != label.len());
                    changed.guarded += usize::from(write_label(out, &text)?);
                }
            }
            out.write_all(b",")?;
        }
        write_number(out, edge.weight)?;
        if !amounts.are_ones() {
            out.write_all(b",")?;
            write_number(out, amounts.at(place))?;
        }
        out.write_all(b"\n")?;
    }
    Ok(changed)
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
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all("a\x1b[2J,\"b\u{9b}\nc\",1\n".as_bytes()).unwrap();
        let source = Source::Graph(Box::new(mw_io::Options::new().read_path(file.path()).unwrap()));
        let mut text = Vec::new();
        let changed = write(
            &mut Out::new(&mut text),
            &source,
            (&[source.edge(0).unwrap()], &Amounts::Ones),
            true,
        );
        assert_eq!(changed.unwrap().spelled_out, 2);
        assert_eq!(text, b"u,v,weight\na\\u{1b}[2J,b\\u{9b}\\nc,1\n");
    }
}
