//! The DIMACS challenge formats `p edge`, `p mat`, `p sp` and `p asn`.

use mw_graph::{MAX_EDGES, Number};

use super::body::{Grammar, Line, cut_off, no_header, open_end_note};
use super::entries;
use super::plain::{Plain, Value};
use crate::collect::{EdgeList, Parsed};
use crate::error::{Result, count, quote};
use crate::grow::push;
use crate::names::Names;
use crate::text::{Cursor, Text};
use crate::{Error, ErrorKind, MAX_VERTEX_NUMBER, Options};

pub(super) fn is_comment_or_blank(first_word: &[u8]) -> bool {
    matches!(first_word.first(), None | Some(b'c' | b'C' | b'#' | b'%'))
}

/// `is_named_col` says whether the file's name is that of a colouring or clique benchmark.
pub(super) fn read(text: &mut Text<'_>, is_named_col: bool, options: &Options) -> Result<Parsed> {
    const FORM: &str = "p edge VERTICES EDGES";
    text.skip_while(is_comment_or_blank)?;
    let Some(mut header) = text.next_line()? else {
        return Err(no_header(text, &format!("line \"{FORM}\"")));
    };
    let (line, letter, problem) = (header.line(), header.word(), header.word());
    if !letter.eq_ignore_ascii_case(b"p") {
        return Err(header.expected(&format!("\"{FORM}\" or \"p asn VERTICES ARCS\""), letter));
    }
    let problem = match &problem.to_ascii_lowercase()[..] {
        b"asn" => "asn",
        b"edge" | b"edges" => "edge",
        b"col" => "col",
        b"mat" => "mat",
        b"sp" => "sp",
        _ => {
            let problem = quote(problem);
            let message =
                format!("the DIMACS problem {problem} is neither edge nor asn, mat or sp");
            return Err(ErrorKind::Malformed.at(line, message));
        }
    };
    if options.bipartite && problem != "asn" {
        let message = format!("--bipartite does not apply to \"p {problem}\", which has no sides");
        return Err(ErrorKind::Options.at(line, message));
    }
    let vertices = header.count("vertices", MAX_VERTEX_NUMBER.into())? as u32;
    let edges = header.count("edges", MAX_EDGES as u64)?;
    header.end_line(FORM)?;
    if problem == "asn" {
        return read_assignment(text, vertices, edges, options);
    }
    // Half the edges may as well be a file that is cut off, so something must vouch for it.
    let may_count_twice = is_named_col || problem == "col" || options.format.is_some();
    let has_arcs = matches!(problem, "mat" | "sp");
    let mut parsed =
        read_graph(text, Header { vertices, edges, has_arcs, may_count_twice }, options)?;
    if problem == "sp" {
        parsed.notes.push("each arc is read as an edge, whatever its direction".into());
    }
    Ok(parsed)
}

/// What the problem line of a general graph says.
#[derive(Clone, Copy)]
struct Header {
    vertices: u32,
    edges: u64,
    /// Whether an edge's line may begin with `a`.
    has_arcs: bool,
    may_count_twice: bool,
}

fn read_graph(text: &mut Text<'_>, header: Header, options: &Options) -> Result<Parsed> {
    let Header { vertices, edges, has_arcs, may_count_twice } = header;
    let mut unused = 0;
    // The first edge says whether all have weights: were each free to choose, a line that is cut
    // short would pass for an edge of weight 1.
    let (mut letter, mut weighted) = (b'e', false);
    while let Some(mut line) = text.peek()? {
        let word = line.word();
        match other_line(word) {
            Some(kind) => unused += u64::from(matches!(kind, Line::Unused)),
            None => {
                if has_arcs && !word.eq_ignore_ascii_case(b"e") {
                    letter = b'a';
                }
                weighted = !std::array::from_fn::<_, 3, _>(|_| line.word())[2].is_empty();
                break;
            }
        }
        // Each vertex may have a line of its own.
        text.skip_line(unused.min(vertices.into()).min(1 << 20))?;
    }
    let body =
        entries::read_up_to(text, &EdgeLines { letter, vertices, weighted }, edges, options)?;
    let is_half = 2 * body.entries == edges && edges > 0 && letter == b'e' && !weighted;
    if body.entries < edges && !(is_half && may_count_twice) {
        let error = cut_off(text, body.entries, edges, EdgeLines::ENTRIES);
        let advice = "if the header counts each edge twice, pass --format dimacs";
        return Err(if is_half { error.hint(advice) } else { error });
    }
    unused += body.unused_lines;
    let mut parsed = body.edges.into_numbered_graph(vertices)?;
    if is_half {
        let note = "the header counts each edge twice, or else the file is cut off in its middle";
        parsed.notes.push(note.into());
    }
    if unused > 0 {
        let lines = count(unused, "line");
        parsed.notes.push(format!("ignored {lines} of vertex data or parameters (n, v, d, x)"));
    }
    parsed.notes.extend(open_end_note(text));
    Ok(parsed)
}

/// What a line of `p edge` is, if it is no edge and no mistake.
fn other_line(first_word: &[u8]) -> Option<Line> {
    match first_word {
        [letter] if b"nvdx".contains(&letter.to_ascii_lowercase()) => Some(Line::Unused),
        _ => is_comment_or_blank(first_word).then_some(Line::Nothing),
    }
}

struct EdgeLines {
    letter: u8,
    vertices: u32,
    weighted: bool,
}

impl Grammar for EdgeLines {
    const ENTRIES: &str = "edges";

    fn plain(&self) -> Option<Plain> {
        let vertices = 1..u64::from(self.vertices) + 1;
        let value = if self.weighted { Value::Number } else { Value::Nothing };
        Some(Plain { letter: Some(self.letter), ends: [vertices.clone(), vertices], value })
    }

    #[inline(always)]
    fn read_line(&self, cursor: &mut Cursor<'_>, edges: &mut EdgeList) -> Result<Line> {
        let form = match (self.letter, self.weighted) {
            (b'e', true) => "e U V WEIGHT",
            (b'e', false) => "e U V",
            (_, true) => "a U V WEIGHT",
            (_, false) => "a U V",
        };
        if !(cursor.peek().to_ascii_lowercase() == self.letter && cursor.accept(1)) {
            let word = cursor.word();
            let kind = other_line(word).ok_or_else(|| cursor.expected(&format!("{form:?}"), word));
            cursor.skip_line();
            return kind;
        }
        let ends = [cursor.index("vertex", self.vertices)?, cursor.index("vertex", self.vertices)?];
        let weight = if self.weighted { cursor.number()? } else { Number::Integer(1) };
        edges.push(ends, weight, cursor.line())?;
        cursor.end_line(form)?;
        Ok(Line::Entry)
    }
}

fn read_assignment(
    text: &mut Text<'_>,
    vertices: u32,
    arcs: u64,
    options: &Options,
) -> Result<Parsed> {
    let mut sources = Vec::new();
    loop {
        text.skip_while(is_comment_or_blank)?;
        let Some(mut line) = text.peek()? else { break };
        if !line.word().eq_ignore_ascii_case(b"n") {
            break;
        }
        push(&mut sources, line.index("vertex", vertices)?)?;
        line.end_line("n SOURCE")?;
        if sources.len() > vertices as usize {
            text.skip_line(0)?;
        } else {
            text.next_line()?;
        }
    }
    sources.sort_unstable();
    sources.dedup();
    let rows = sources.len() as u32;
    let sources_lead = sources.last().is_none_or(|&last| last + 1 == rows);
    let grammar = ArcLines { vertices, sources, sources_lead };
    let body = entries::read(text, &grammar, arcs, options)?;
    let mut parsed = body.edges.into_numbered_bipartite([rows, vertices - rows])?;
    parsed.names = grammar.name_sides(&parsed.names);
    parsed.notes.extend(open_end_note(text));
    Ok(parsed)
}

/// The arcs of `p asn`. The sources are the rows and all other vertices the columns, both in the
/// order of their numbers.
struct ArcLines {
    vertices: u32,
    sources: Vec<u32>,
    /// Whether the sources are the first vertices, as they nearly always are.
    sources_lead: bool,
}

impl ArcLines {
    /// The row of a source, or else the column of any other vertex.
    #[inline(always)]
    fn place(&self, vertex: u32) -> Result<u32, u32> {
        if self.sources_lead {
            return vertex.checked_sub(self.sources.len() as u32).map_or(Ok(vertex), Err);
        }
        let found = self.sources.binary_search(&vertex);
        found.map(|row| row as u32).map_err(|sources_below| vertex - sources_below as u32)
    }

    /// Turns the names of rows and columns back into the numbers of vertices.
    fn name_sides(&self, [rows, columns]: &[Names; 2]) -> [Names; 2] {
        let mut below = 0;
        let columns = columns.indices().map(|column| {
            while self.sources.get(below).is_some_and(|&source| source <= column + below as u32) {
                below += 1;
            }
            column + below as u32
        });
        let rows = rows.indices().map(|row| self.sources[row as usize]);
        [Names::Numbered(rows.collect()), Names::Numbered(columns.collect())]
    }
}

impl Grammar for ArcLines {
    const ENTRIES: &str = "arcs";

    fn plain(&self) -> Option<Plain> {
        let first_target = self.sources.len() as u64 + 1;
        let ends = [1..first_target, first_target..u64::from(self.vertices) + 1];
        self.sources_lead.then_some(Plain { letter: Some(b'a'), ends, value: Value::Number })
    }

    #[inline(always)]
    fn read_line(&self, cursor: &mut Cursor<'_>, edges: &mut EdgeList) -> Result<Line> {
        const FORM: &str = "a SOURCE TARGET COST";
        if !(matches!(cursor.peek(), b'a' | b'A') && cursor.accept(1)) {
            let word = cursor.word();
            if !is_comment_or_blank(word) {
                return Err(cursor.expected(&format!("{FORM:?}"), word));
            }
            cursor.skip_line();
            return Ok(Line::Nothing);
        }
        let line = cursor.line();
        let source = cursor.index("vertex", self.vertices)?;
        let target = cursor.index("vertex", self.vertices)?;
        let ends = match (self.place(source), self.place(target)) {
            (Ok(row), Err(column)) => [row, column],
            (Err(_), _) => return Err(wrong_side(line, "starts", source, "no")),
            (_, Ok(_)) => return Err(wrong_side(line, "ends", target, "an")),
        };
        edges.push(ends, cursor.number()?, line)?;
        cursor.end_line(FORM)?;
        Ok(Line::Entry)
    }
}

#[cold]
fn wrong_side(line: u64, verb: &str, vertex: u32, article: &str) -> Error {
    let message = format!(
        "the arc {verb} at vertex {}, which {article} \"n\" line names as a source",
        vertex + 1
    );
    ErrorKind::Malformed.at(line, message)
}
