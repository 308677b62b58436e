//! The result as one JSON object.

use std::io::{self, Write};

use maxweight::io::Name;
use maxweight::{Edge, Number};

use super::{Out, Seconds, write_number};
use crate::source::{Solved, Source};

pub(crate) fn write(
    out: &mut Out<'_>,
    source: &Source,
    solved: &Solved,
    edges: &[Edge<Number>],
    seconds: Option<Seconds>,
) -> io::Result<()> {
    write!(out, r#"{{"status":"{}","weight":"#, solved.quality.status)?;
    write_number(out, solved.quality.weight)?;
    write!(out, r#","bound":"#)?;
    write_number(out, solved.quality.bound)?;
    write!(out, r#","algorithm":"{}""#, solved.method)?;
    if let Some(seconds) = seconds {
        write!(out, r#","seconds":"#)?;
        serde_json::to_writer(&mut *out, &seconds)?;
    }
    write!(out, r#","pairs":["#)?;
    for (index, edge) in edges.iter().enumerate() {
        out.write_all(if index == 0 { b"[" } else { b",[" })?;
        for end in [edge.u, edge.v] {
            match source.name(end) {
                Name::Number(number) => serde_json::to_writer(&mut *out, &number)?,
                Name::Label(label) => write_label(out, label)?,
            }
            out.write_all(b",")?;
        }
        write_number(out, edge.weight)?;
        out.write_all(b"]")?;
    }
    writeln!(out, "]}}")
}

/// JSON lets the control characters above ASCII's stand, but terminals obey those too.
fn write_label(out: &mut Out<'_>, label: &str) -> io::Result<()> {
    if !label.contains(char::is_control) {
        return Ok(serde_json::to_writer(out, label)?);
    }
    serde_json::to_string(label)?.chars().try_for_each(|letter| match letter.is_control() {
        true => write!(out, "\\u{:04x}", u32::from(letter)),
        false => write!(out, "{letter}"),
    })
}
