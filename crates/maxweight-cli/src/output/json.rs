//! The result as one JSON object.

use std::io::{self, Write};

use maxweight::Outcome;
use maxweight::io::Name;

use super::{Out, Report, write_number};
use crate::loads::Filling;
use crate::source::Source;
use crate::tally;

pub(super) fn write(out: &mut Out<'_>, source: &Source, report: &Report) -> io::Result<()> {
    let &Report { outcome, quality, edges, filling, seconds, .. } = report;
    let amounts = outcome.amount_list();
    write!(out, r#"{{"status":"{}","weight":"#, quality.status)?;
    write_number(out, quality.weight)?;
    write!(out, r#","bound":"#)?;
    write_number(out, quality.bound)?;
    write!(out, r#","algorithm":"{}""#, outcome.method())?;
    if let Some(seconds) = seconds {
        write!(out, r#","seconds":"#)?;
        serde_json::to_writer(&mut *out, &seconds)?;
    }
    write!(out, r#","pairs":["#)?;
    for (place, edge) in edges.iter().enumerate() {
        out.write_all(if place == 0 { b"[" } else { b",[" })?;
        for end in [edge.u, edge.v] {
            write_name(out, source.name(end))?;
            out.write_all(b",")?;
        }
        write_number(out, edge.weight)?;
        if !amounts.are_ones() {
            out.write_all(b",")?;
            write_number(out, amounts.at(place))?;
        }
        out.write_all(b"]")?;
    }
    out.write_all(b"]")?;
    if report.lists_unmatched {
        write_unmatched(out, source, &report.paired(source.vertex_count()))?;
    }
    if let Some(filling) = filling {
        write_sides(out, source, filling, outcome)?;
    }
    writeln!(out, "}}")
}

fn write_unmatched(out: &mut Out<'_>, source: &Source, is_paired: &[bool]) -> io::Result<()> {
    for (side, noun) in tally::sides(source) {
        match source.rows() {
            Some(_) => write!(out, r#","unmatched_{noun}s":["#)?,
            None => write!(out, r#","unmatched":["#)?,
        }
        for (place, vertex) in side.filter(|&vertex| !is_paired[vertex]).enumerate() {
            out.write_all(if place == 0 { b"" } else { b"," })?;
            write_name(out, source.name(vertex))?;
        }
        out.write_all(b"]")?;
    }
    Ok(())
}

/// Each row and column with its load, its capacity or mass and its price, and then the price of a pair.
fn write_sides(
    out: &mut Out<'_>,
    source: &Source,
    filling: &Filling,
    outcome: &Outcome,
) -> io::Result<()> {
    let (rows, count) = (source.rows().unwrap_or(0), source.vertex_count());
    let prices: Vec<_> = outcome.row_prices().chain(outcome.column_prices()).collect();
    for (key, side) in [("rows", 0..rows), ("columns", rows..count)] {
        write!(out, r#","{key}":["#)?;
        for vertex in side.clone() {
            out.write_all(if vertex == side.start { b"[" } else { b",[" })?;
            write_name(out, source.name(vertex))?;
            for number in filling.by_vertex[vertex].into_iter().chain([prices[vertex]]) {
                out.write_all(b",")?;
                write_number(out, number)?;
            }
            out.write_all(b"]")?;
        }
        out.write_all(b"]")?;
    }
    write!(out, r#","pair_price":"#)?;
    write_number(out, outcome.pair_price())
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
