//! METIS graph files: a header, then one line of neighbours for each vertex.

use mw_graph::{MAX_EDGES, MAX_VERTICES, Number};

use super::body::{cut_off, no_header, surplus};
use super::matrix_market::is_comment_or_blank;
use crate::collect::{EdgeList, Parsed, WeightRule};
use crate::error::Result;
use crate::grow::push;
use crate::lines::LineMap;
use crate::text::{Cursor, Idle, Text, is_spelled_as_number};
use crate::{ErrorKind, Options};

const EMPTY_LINES: &str = "an empty line counts as a vertex without neighbours";

pub(super) struct Header {
    pub(super) line: u64,
    pub(super) vertices: u32,
    pub(super) edges: u64,
    /// How many numbers, the vertex's size and weights, come before its neighbours.
    pub(super) vertex_values: u64,
    pub(super) weighted: bool,
}

impl Header {
    pub(super) fn read(text: &mut Text<'_>) -> Result<Header> {
        const FORM: &str = "VERTICES EDGES [CODE [VERTEX-WEIGHTS]]";
        text.skip_while(is_comment_or_blank)?;
        let Some(mut cursor) = text.next_line()? else { return Err(no_header(text, "header")) };
        let line = cursor.line();
        let vertices = cursor.count("vertices", MAX_VERTICES as u64)? as u32;
        let edges = cursor.count("edges", MAX_EDGES as u64)?;
        let code = cursor.word();
        let has_long_code = code.iter().rev().skip(3).any(|&digit| digit != b'0');
        if has_long_code || !code.iter().all(|digit| b"01".contains(digit)) {
            return Err(cursor.expected("a format code of up to three digits 0 or 1", code));
        }
        let has = |place: usize| code.iter().rev().nth(place) == Some(&b'1');
        let vertex_weights = if cursor.at_line_end() {
            0
        } else {
            cursor.count("vertex weights", u32::MAX.into())?
        };
        if vertex_weights > 0 && !has(1) {
            let message = "the header counts vertex weights, but its format code has none";
            return Err(ErrorKind::Malformed.at(line, message));
        }
        cursor.end_line(FORM)?;
        let vertex_values = u64::from(has(2)) + vertex_weights.max(has(1).into());
        Ok(Header { line, vertices, edges, vertex_values, weighted: has(0) })
    }
}

/// The lines read so far.
///
/// Each edge is listed at both its ends, and kept from the lesser. To check that the two agree
/// without a second edge list, each listing leaves a fingerprint at the greater end: added by that
/// vertex's own line, subtracted by the other.
struct Lists {
    header: Header,
    edges: EdgeList,
    /// By vertex: the sum of the fingerprints of its lesser neighbours.
    balances: Vec<u32>,
    /// The greater end and the fingerprint of each edge.
    claims: Vec<[u32; 2]>,
    lines: LineMap,
    self_loops: u64,
}

pub(super) fn read(text: &mut Text<'_>, options: &Options) -> Result<Parsed> {
    let mut lists = Lists {
        header: Header::read(text)?,
        edges: EdgeList::new(WeightRule::new(options)),
        balances: Vec::new(),
        claims: Vec::new(),
        lines: LineMap::default(),
        self_loops: 0,
    };
    let Header { vertices, vertex_values, .. } = lists.header;
    let mut idle = Idle::default();
    while let Some(mut cursor) = text.next_block()? {
        while !cursor.rest().is_empty() {
            let (before, first) = (cursor.rest().len(), cursor.peek());
            match first {
                b'%' => {}
                b'\n' if vertex_values > 0 || lists.balances.len() == vertices as usize => {}
                _ => lists.read_vertex(&mut cursor)?,
            }
            cursor.skip_line();
            if matches!(first, b'%' | b'\n') {
                let entries = lists.claims.len() as u64;
                idle.add(before - cursor.rest().len(), entries, cursor.line() - 1)?;
            }
        }
    }
    let found = lists.balances.len() as u64;
    if found < vertices.into() {
        // An empty last line that lacks its line end leaves no trace in the file.
        let last_is_empty = found + 1 == u64::from(vertices) && vertex_values == 0 && {
            push(&mut lists.balances, 0)?;
            lists.check().is_ok()
        };
        if !last_is_empty {
            return Err(cut_off(text, found, vertices.into(), "vertices"));
        }
    } else {
        lists.check()?;
    }
    let mut parsed = lists.edges.into_numbered_graph(vertices)?;
    if vertex_values > 0 {
        parsed.notes.push("ignored the sizes and weights of the vertices".into());
    }
    Ok(parsed)
}

impl Lists {
    fn read_vertex(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        let (vertex, line) = (self.balances.len() as u32, cursor.line());
        if vertex == self.header.vertices {
            return Err(surplus(line, vertex.into(), "vertices").hint(EMPTY_LINES));
        }
        for _ in 0..self.header.vertex_values {
            let word = cursor.word();
            if !is_spelled_as_number(word) {
                return Err(cursor.expected("the vertex's size or weight", word));
            }
        }
        let mut balance = 0_u32;
        while !cursor.at_line_end() {
            let neighbour = cursor.index("vertex", self.header.vertices)?;
            let weight = if self.header.weighted { cursor.number()? } else { Number::Integer(1) };
            if neighbour < vertex {
                balance = balance.wrapping_add(fingerprint(neighbour, weight));
                continue;
            }
            self.edges.push([vertex, neighbour], weight, line)?;
            if neighbour == vertex {
                self.self_loops += 1;
            } else {
                push(&mut self.claims, [neighbour, fingerprint(vertex, weight)])?;
            }
        }
        self.lines.push(line)?;
        push(&mut self.balances, balance)
    }

    /// Checks that both ends list each edge, and that the header counts the edges.
    fn check(&mut self) -> Result<()> {
        for &[vertex, fingerprint] in &self.claims {
            let balance = &mut self.balances[vertex as usize];
            *balance = balance.wrapping_sub(fingerprint);
        }
        if let Some(vertex) = self.balances.iter().position(|&balance| balance != 0) {
            let message = format!(
                "vertex {} and the vertices before it disagree on the edges between them; both \
                 ends must list an edge, with the same weight, and {EMPTY_LINES}",
                vertex + 1
            );
            return Err(ErrorKind::Malformed.at(self.lines.get(vertex).unwrap_or(1), message));
        }
        // The format has no self-loops, so writers differ on whether they count.
        let (found, declared) = (self.claims.len() as u64, self.header.edges);
        if !(found..=found + self.self_loops).contains(&declared) {
            let message = format!("the header declares {declared} edges, but there are {found}");
            return Err(ErrorKind::Malformed.at(self.header.line, message));
        }
        Ok(())
    }
}

#[inline]
fn fingerprint(lesser_end: u32, weight: Number) -> u32 {
    let bits = match weight {
        Number::Integer(integer) => integer as u64,
        // So that 2.0 at one end agrees with 2 at the other.
        Number::Float(real) if real as i64 as f64 == real => real as i64 as u64,
        Number::Float(real) => real.to_bits(),
    };
    let mix = |value: u64| {
        let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    (mix(mix(bits) ^ u64::from(lesser_end)) >> 16) as u32
}
