//! The pairs as CSV.

use std::io::{self, Write};

use maxweight::Number;
use maxweight::io::{Format, Name};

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
    let (edges, amounts) = (report.edges, report.outcome.amount_list());
    let mut changed = Changed::default();
    for (title, place) in titles(source, report).into_iter().zip(0..) {
        out.write_all(if place == 0 { b"" } else { b"," })?;
        write_name(out, Name::Label(title), is_shown, &mut changed)?;
    }
    writeln!(out)?;
    let mut order = Vec::from_iter(0..edges.len());
    if source.graph().is_some_and(|input| input.format() == Format::Choices) {
        // Each course's people stand together, as a class list.
        order.sort_by_key(|&place| edges[place].v);
    }
    for place in order {
        for end in [edges[place].u, edges[place].v] {
            write_name(out, source.name(end), is_shown, &mut changed)?;
            out.write_all(b",")?;
        }
        write_number(out, edges[place].weight)?;
        if !amounts.are_ones() {
            out.write_all(b",")?;
            write_number(out, amounts.at(place))?;
        }
        out.write_all(b"\n")?;
    }
    if report.lists_unmatched {
        let is_paired = report.paired(source.vertex_count());
        let rows = source.rows().unwrap_or(is_paired.len());
        for vertex in (0..is_paired.len()).filter(|&vertex| !is_paired[vertex]) {
            let [before, after] = if vertex < rows { ["", ",,"] } else { [",", ","] };
            out.write_all(before.as_bytes())?;
            write_name(out, source.name(vertex), is_shown, &mut changed)?;
            writeln!(out, "{after}{}", if amounts.are_ones() { "" } else { "," })?;
        }
    }
    Ok(changed)
}

/// The header. The input's names are taken only if no two columns are then called the same.
fn titles<'a>(source: &'a Source, report: &Report) -> Vec<&'a str> {
    let mut usual = Vec::from(if source.rows().is_some() { ["row", "column"] } else { ["u", "v"] });
    usual.push("weight");
    usual.extend((!report.outcome.amount_list().are_ones()).then_some("amount"));
    let mut own = usual.clone();
    for (title, name) in own.iter_mut().zip(source.titles()).filter(|(_, name)| !name.is_empty()) {
        *title = name;
    }
    let are_distinct = (0..own.len()).all(|place| !own[..place].contains(&own[place]));
    if report.has_input_names && are_distinct { own } else { usual }
}

fn write_name(
    out: &mut Out<'_>,
    name: Name,
    is_shown: bool,
    changed: &mut Changed,
) -> io::Result<()> {
    let label = match name {
        Name::Number(number) => return write_number(out, Number::Integer(number.into())),
        Name::Label(label) => label,
    };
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
            write_name(&mut Out::new(&mut text), Name::Label(label), true, &mut changed).unwrap();
        }
        assert_eq!(changed.spelled_out, 2);
        assert_eq!(text, b"a\\u{1b}[2Jb\\u{9b}\\nc");
    }
}
