//! The pairs as rows of cells, which CSV and workbooks share.

use std::io;

use maxweight::Number;
use maxweight::io::{Format, Name};

use super::Report;
use crate::source::Source;

#[derive(Clone, Copy)]
pub(super) enum Cell<'a> {
    Empty,
    Number(Number),
    Text(&'a str),
}

/// Visits the header, each pair, and then the unmatched if they were asked for.
pub(super) fn each_row(
    source: &Source,
    report: &Report,
    mut visit: impl FnMut(&[Cell]) -> io::Result<()>,
) -> io::Result<()> {
    let (edges, amounts) = (report.edges, report.outcome.amount_list());
    let header = Vec::from_iter(titles(source, report).into_iter().map(Cell::Text));
    visit(&header)?;
    let name = |vertex| match source.name(vertex) {
        Name::Number(number) => Cell::Number(Number::Integer(number.into())),
        Name::Label(label) => Cell::Text(label),
    };
    let mut order = Vec::from_iter(0..edges.len());
    if source.graph().is_some_and(|input| input.format() == Format::Choices) {
        // Each course's people stand together, as a class list.
        order.sort_by_key(|&place| edges[place].v);
    }
    for (edge, amount) in order.into_iter().map(|place| (&edges[place], amounts.at(place))) {
        let row = [name(edge.u), name(edge.v), Cell::Number(edge.weight), Cell::Number(amount)];
        visit(&row[..header.len()])?;
    }
    if report.lists_unmatched {
        let is_paired = report.paired(source.vertex_count());
        let rows = source.rows().unwrap_or(is_paired.len());
        for vertex in (0..is_paired.len()).filter(|&vertex| !is_paired[vertex]) {
            let mut row = [Cell::Empty; 4];
            row[usize::from(vertex >= rows)] = name(vertex);
            visit(&row[..header.len()])?;
        }
    }
    Ok(())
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
