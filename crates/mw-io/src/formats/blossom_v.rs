//! Lists as Blossom V reads them: `VERTICES EDGES`, then `U V WEIGHT` on each line.

use mw_graph::{MAX_EDGES, Number};

use super::body::{Grammar, Line, no_header, open_end_note};
use super::entries;
use super::plain::{Plain, Value};
use crate::collect::{EdgeList, Parsed};
use crate::error::Result;
use crate::text::{Cursor, Text};
use crate::{ErrorKind, MAX_VERTEX_NUMBER, Options};

pub(super) fn is_comment_or_blank(first_word: &[u8]) -> bool {
    matches!(first_word.first(), None | Some(b'#' | b'%'))
}

/// The vertices count from 0, or from 1 if the file has the number `VERTICES`.
pub(super) fn read(text: &mut Text<'_>, options: &Options) -> Result<Parsed> {
    text.skip_while(is_comment_or_blank)?;
    let Some(mut header) = text.next_line()? else { return Err(no_header(text, "line of counts")) };
    let line = header.line();
    let vertices = header.count("vertices", MAX_VERTEX_NUMBER.into())? as u32;
    let declared = header.count("edges", MAX_EDGES as u64)?;
    header.end_line("VERTICES EDGES")?;
    text.skip_while(is_comment_or_blank)?;
    let weighted = text.peek()?.is_some_and(|first| first.words().nth(2).is_some());
    let mut edges = entries::read(text, &Lines { vertices, weighted }, declared, options)?.edges;

    let ends = edges.ends.as_flattened_mut();
    let counts_from_zero = !ends.contains(&vertices);
    if !counts_from_zero {
        if ends.contains(&0) {
            let message = format!(
                "the header declares {vertices} vertices, but there are both 0 and {vertices}"
            );
            return Err(ErrorKind::OutOfRange.at(line, message));
        }
        ends.iter_mut().for_each(|end| *end -= 1);
    }
    let mut parsed = edges.into_numbered_graph(vertices)?;
    parsed.counts_from_zero = counts_from_zero;
    parsed.notes.extend(open_end_note(text));
    Ok(parsed)
}

struct Lines {
    vertices: u32,
    weighted: bool,
}

impl Grammar for Lines {
    const ENTRIES: &str = "edges";

    fn plain(&self) -> Option<Plain> {
        let vertices = 0..u64::from(self.vertices) + 1;
        let value = if self.weighted { Value::Number } else { Value::Nothing };
        Some(Plain { letter: None, ends: [vertices.clone(), vertices], value })
    }

    fn read_line(&self, cursor: &mut Cursor<'_>, edges: &mut EdgeList) -> Result<Line> {
        if matches!(cursor.peek(), b'#' | b'%' | b'\n') {
            cursor.skip_line();
            return Ok(Line::Nothing);
        }
        let mut end = || cursor.index_from(0, "vertex", self.vertices);
        let ends = [end()?, end()?];
        let weight = if self.weighted { cursor.number()? } else { Number::Integer(1) };
        edges.push(ends, weight, cursor.line())?;
        cursor.end_line(if self.weighted { "U V WEIGHT" } else { "U V" })?;
        Ok(Line::Entry)
    }
}
