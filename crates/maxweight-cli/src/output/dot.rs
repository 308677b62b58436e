//! The graph and its matching in Graphviz's language.

use std::collections::HashSet;
use std::io::{self, Write};

use super::{Out, Report};
use crate::source::Source;
use crate::terminal::printable;

pub(crate) fn write(out: &mut Out<'_>, source: &Source, report: &Report) -> io::Result<()> {
    let is_paired = report.paired(source.vertex_count());
    let matched: HashSet<usize> = report.edges.iter().map(|edge| edge.id).collect();
    let rows = source.rows();
    writeln!(out, "graph matching {{")?;
    if rows.is_some() {
        writeln!(out, "  rankdir=LR;")?;
    }
    writeln!(out, "  edge [color=gray60, fontcolor=gray40];")?;
    // A row and a column may have the same name, so the nodes go by their ids.
    for (vertex, is_paired) in is_paired.into_iter().enumerate() {
        let label = escape(&source.name(vertex).to_string());
        let shape = if rows.is_some_and(|rows| vertex >= rows) { ", shape=box" } else { "" };
        let style = if is_paired { "" } else { ", style=dashed" };
        writeln!(out, "  {vertex} [label=\"{label}\"{shape}{style}];")?;
    }
    for edge in source.edges() {
        let is_matched = matched.contains(&edge.id);
        let style = if is_matched { ", color=red, fontcolor=red, penwidth=3" } else { "" };
        writeln!(out, "  {} -- {} [label=\"{}\"{style}];", edge.u, edge.v, edge.weight)?;
    }
    writeln!(out, "}}")
}

/// Graphviz reads both backslash escapes and HTML entities in a label, and draws no control
/// characters.
fn escape(label: &str) -> String {
    let lines = label.split('\n').map(|line| printable(line).replace('\\', "\\\\"));
    lines.collect::<Vec<_>>().join("\\n").replace('"', "\\\"").replace('&', "&amp;")
}
