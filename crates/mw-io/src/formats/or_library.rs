//! The assignment problems of Beasley's OR-Library: the number of items, and then either all costs
//! row by row, with line ends anywhere, or `ROW COLUMN COST` on each line.

use mw_graph::MAX_EDGES;

use super::body::{cut_off, no_header, open_end_note, surplus};
use crate::collect::{EdgeList, Layout, Parsed, WeightList, WeightRule};
use crate::error::Result;
use crate::names::Names;
use crate::text::{Cursor, Idle, Text};
use crate::{ErrorKind, MAX_VERTEX_NUMBER, Options};

pub(super) fn read(text: &mut Text<'_>, options: &Options) -> Result<Parsed> {
    text.skip_while(<[u8]>::is_empty)?;
    let Some(mut header) = text.next_line()? else { return Err(no_header(text, "size")) };
    let (line, size) = (header.line(), header.count("items", MAX_VERTEX_NUMBER.into())? as u32);
    header.end_line("ITEMS")?;
    text.skip_while(<[u8]>::is_empty)?;
    let rule = WeightRule::new(options);
    let mut parsed = if is_sparse(text, size) {
        let mut edges = EdgeList::new(rule);
        each_line(text, |cursor| {
            let ends = [cursor.index("row", size)?, cursor.index("column", size)?];
            edges.push(ends, cursor.number()?, cursor.line())
        })?;
        let mut parsed = edges.into_numbered_bipartite([size; 2])?;
        parsed.notes.push("each line is read as a row, a column and their cost".into());
        parsed
    } else {
        read_dense(text, size, line, rule)?
    };
    parsed.notes.extend(open_end_note(text));
    Ok(parsed)
}

/// Whether the first lines are all entries, and not the three rows of a whole matrix.
fn is_sparse(text: &Text<'_>, size: u32) -> bool {
    let mut lines = text.lines_ahead().filter(|line| line.words().next().is_some());
    let count = lines.clone().count();
    let is_entry = |mut line: Cursor<'_>| {
        (0..2).all(|_| line.index("item", size).is_ok()) && line.words().take(2).count() == 1
    };
    count > 0 && (size, count) != (3, 3) && lines.all(is_entry)
}

fn read_dense(text: &mut Text<'_>, size: u32, line: u64, rule: WeightRule) -> Result<Parsed> {
    let declared = u64::from(size).pow(2);
    if declared > MAX_EDGES as u64 {
        let message = format!("{size} × {size} costs are more than the limit of {MAX_EDGES}");
        return Err(ErrorKind::TooLarge.at(line, message));
    }
    let (mut weights, mut found) = (WeightList::new(rule), 0);
    // Only logarithms leave holes.
    let mut holes = Vec::new();
    each_line(text, |cursor| {
        while !cursor.at_line_end() {
            if found == declared {
                return Err(surplus(cursor.line(), declared, "costs"));
            }
            if !weights.push(cursor.number()?, cursor.line())? {
                crate::grow::push(&mut holes, found as u32)?;
            }
            found += 1;
        }
        Ok(())
    })?;
    if found < declared {
        return Err(cut_off(text, found, declared, "costs"));
    }
    let layout = if holes.is_empty() {
        Layout::RowByRow
    } else {
        let kept = (0..declared as u32).filter(|place| holes.binary_search(place).is_err());
        Layout::Bipartite(kept.map(|place| [place / size, place % size]).collect())
    };
    Ok(Parsed::new(layout, weights, [size; 2].map(Names::Counted)))
}

/// Has `read` take all words of each line that is not blank.
fn each_line(
    text: &mut Text<'_>,
    mut read: impl FnMut(&mut Cursor<'_>) -> Result<()>,
) -> Result<()> {
    let (mut lines, mut idle) = (0, Idle::default());
    while let Some(mut cursor) = text.next_line()? {
        let bytes = cursor.rest().len();
        if cursor.at_line_end() {
            idle.add(bytes, lines, cursor.line())?;
        } else {
            read(&mut cursor)?;
            cursor.end_line("ROW COLUMN COST")?;
            lines += 1;
        }
    }
    Ok(())
}
