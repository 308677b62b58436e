//! Who an answer leaves out, and which choices it grants.

use std::collections::BTreeMap;
use std::ops::Range;

use maxweight::io::Format;
use maxweight::{Edge, Number, Total};

use crate::explain;
use crate::source::Source;

/// The vertices of each side, and what one of them is called.
pub(crate) fn sides(source: &Source) -> Vec<(Range<usize>, &'static str)> {
    let count = source.vertex_count();
    match source.rows() {
        Some(rows) => vec![(0..rows, "row"), (rows..count, "column")],
        None => vec![(0..count, if source.graph().is_some() { "vertex" } else { "point" })],
    }
}

/// Names the first few of those that are in no pair.
pub(crate) fn left_out(source: &Source, is_paired: &[bool]) -> Option<String> {
    let group = |(side, noun): (Range<usize>, &str)| {
        let marks: Vec<_> = (0..side.end).map(|it| it >= side.start && !is_paired[it]).collect();
        marks.contains(&true).then(|| explain::group(source, &marks, noun))
    };
    let mut groups: Vec<_> = sides(source).into_iter().filter_map(group).collect();
    let unnumbered = source.declared_vertex_count() - source.vertex_count();
    groups.extend((unnumbered > 0).then(|| format!("{unnumbered} more without any edge")));
    (!groups.is_empty()).then(|| format!("left out: {}", groups.join(" and ")))
}

/// How many pairs have each rank, if the input is a table of choices.
pub(crate) fn ranks(source: &Source, pairs: &[Edge<Number>]) -> Option<String> {
    source.graph().filter(|input| input.format() == Format::Choices && !pairs.is_empty())?;
    let mut counts = BTreeMap::new();
    for pair in pairs {
        *counts.entry(i128::from_number(pair.weight)).or_insert(0) += 1;
    }
    let parts: Vec<_> =
        counts.into_iter().map(|(rank, count)| format!("{count} {}", ordinal(rank))).collect();
    Some(format!("choices granted: {}", parts.join(", ")))
}

fn ordinal(rank: i128) -> String {
    const SPELLED: [&str; 9] =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];
    SPELLED.get(rank as usize - 1).map_or_else(|| format!("of rank {rank}"), |&word| word.into())
}
