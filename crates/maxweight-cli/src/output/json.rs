//! The result as one JSON object.

use std::io::{self, Write};

use maxweight::Number;
use maxweight::io::Name;

use super::{Out, Report, write_number};
use crate::loads::Loads;
use crate::named::Named;

pub(super) fn write(out: &mut Out<'_>, source: &impl Named, report: &Report) -> io::Result<()> {
    let &Report { solved, edges, loads, seconds, .. } = report;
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
            write_name(out, source.name(end))?;
            out.write_all(b",")?;
        }
        write_number(out, edge.weight)?;
        out.write_all(b"]")?;
    }
    out.write_all(b"]")?;
    if let Some(loads) = loads {
        write_sides(out, source, loads, &solved.prices)?;
    }
    writeln!(out, "}}")
}

/// Each row and column with its pairs, capacity and price, and the last price, that of a pair.
fn write_sides(
    out: &mut Out<'_>,
    source: &impl Named,
    loads: &Loads,
    prices: &[Number],
) -> io::Result<()> {
    let (rows, count) = (source.rows().unwrap_or(0), source.vertex_count());
    for (key, side) in [("rows", 0..rows), ("columns", rows..count)] {
        write!(out, r#","{key}":["#)?;
        for vertex in side.clone() {
            out.write_all(if vertex == side.start { b"[" } else { b",[" })?;
            write_name(out, source.name(vertex))?;
            let [pairs, capacity] = loads.by_vertex[vertex];
            write!(out, ",{pairs},{capacity},")?;
            write_number(out, prices[vertex])?;
            out.write_all(b"]")?;
        }
        out.write_all(b"]")?;
    }
    write!(out, r#","pair_price":"#)?;
    write_number(out, prices[count])
}

fn write_name(out: &mut Out<'_>, name: Name) -> io::Result<()> {
    match name {
        Name::Number(number) => Ok(serde_json::to_writer(out, &number)?),
        Name::Label(label) => write_label(out, label),
    }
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
