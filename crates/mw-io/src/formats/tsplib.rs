//! The instances of Reinelt's TSPLIB that are points in the plane: lines of `KEYWORD : VALUE`, then
//! sections, of which `NODE_COORD_SECTION` has `NODE X Y` on each line.

use mw_graph::{MAX_VERTICES, Metric, Points};

use super::body::{cut_off, no_header, open_end_note, surplus};
use crate::error::{Result, quote};
use crate::grow::{filled, push};
use crate::lines::LineMap;
use crate::names::Names;
use crate::point_input::{bad_coordinate, coordinate};
use crate::text::{Cursor, Text, parse_number};
use crate::{Error, ErrorKind, Format, Name, Options, PointInput};

const COORDINATES: &str = "NODE_COORD_SECTION";

/// A line's keyword in upper case, and its value. Lines of numbers have none.
fn statement(mut line: Cursor<'_>) -> Option<(String, Cursor<'_>)> {
    line.peek().is_ascii_alphabetic().then_some(())?;
    let rest = line.rest();
    let len = rest.iter().take_while(|&&byte| byte.is_ascii_alphabetic() || byte == b'_').count();
    line.advance(len, 0);
    if line.peek() == b':' {
        line.advance(1, 0);
    }
    Some((String::from_utf8_lossy(&rest[..len]).to_ascii_uppercase(), line))
}

/// Whether the lines above the first numbers have keywords that only TSPLIB uses.
pub(super) fn has_signature(text: &Text<'_>) -> bool {
    let lines = text.lines_ahead().filter(|line| !{ *line }.at_line_end());
    let mut keywords = lines.map_while(statement).map(|(keyword, _)| keyword);
    keywords.any(|keyword| keyword == "EDGE_WEIGHT_TYPE" || keyword == COORDINATES)
}

#[derive(Default)]
struct Nodes {
    numbers: Vec<u32>,
    coordinates: Vec<f64>,
    lines: LineMap,
}

/// Where the reader stands.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Keywords,
    /// With the declared number of points.
    Coordinates(u32),
    OtherSection,
    End,
}

pub(super) fn read(text: &mut Text<'_>, options: &Options) -> Result<PointInput> {
    let (mut declared, mut metric, mut has_coordinates) = (None, None, false);
    let (mut part, mut nodes, mut notes) = (Part::Keywords, Nodes::default(), Vec::new());
    while let Some(mut line) = text.peek()? {
        let number = line.line();
        match (statement(line), part) {
            _ if line.at_line_end() => {}
            (_, Part::End) => {
                return Err(line.expected("nothing after EOF", { line }.word()));
            }
            (None, Part::Coordinates(count)) => {
                nodes.add(line, count)?;
                text.next_line()?;
                continue;
            }
            (None, Part::OtherSection) => {}
            (None, Part::Keywords) => {
                let error = line.expected("a keyword, such as NODE_COORD_SECTION", { line }.word());
                return Err(error.hint("for a table of coordinates, pass --format points"));
            }
            (Some((keyword, mut value)), _) => match &*keyword {
                "DIMENSION" | "EDGE_WEIGHT_TYPE" | COORDINATES if has_coordinates => {
                    let message = format!("{keyword} must come once, and before the coordinates");
                    return Err(ErrorKind::Malformed.at(number, message));
                }
                "DIMENSION" => {
                    declared = Some(value.count("points", MAX_VERTICES as u64)? as u32);
                    value.end_line("DIMENSION : POINTS")?;
                }
                "EDGE_WEIGHT_TYPE" => metric = Some(edge_weight_type(value)?),
                COORDINATES => {
                    let lacks = |keyword| {
                        ErrorKind::Malformed.at(number, format!("no {keyword} stands above this"))
                    };
                    metric.ok_or_else(|| lacks("EDGE_WEIGHT_TYPE"))?;
                    part = Part::Coordinates(declared.ok_or_else(|| lacks("DIMENSION"))?);
                    has_coordinates = true;
                }
                "EOF" => part = Part::End,
                section if section.ends_with("_SECTION") => {
                    let section = quote(section.as_bytes());
                    notes.push(format!("skipped the section {section} on line {number}"));
                    notes.truncate(MOST_NOTES);
                    part = Part::OtherSection;
                }
                _ if matches!(part, Part::Coordinates(_)) => {
                    return Err(line.expected("a node number", { line }.word()));
                }
                _ => {}
            },
        }
        text.skip_line(nodes.numbers.len() as u64)?;
    }

    let Some(declared) = declared.filter(|_| has_coordinates) else {
        return Err(no_header(text, COORDINATES));
    };
    if nodes.numbers.len() < declared as usize {
        return Err(cut_off(text, nodes.numbers.len() as u64, declared.into(), "points"));
    }
    nodes.refuse_repeats()?;
    notes.extend(open_end_note(text).filter(|_| matches!(part, Part::Coordinates(_))));
    let points = Points::new(2, nodes.coordinates).map_err(Error::from_graph)?;
    Ok(PointInput {
        metric,
        names: Names::Numbered(nodes.numbers),
        counts_from_zero: true,
        notes,
        ..PointInput::new(Format::Tsplib, points, nodes.lines, options)
    })
}

/// More than TSPLIB has kinds of section.
const MOST_NOTES: usize = 8;

fn edge_weight_type(mut value: Cursor<'_>) -> Result<Metric> {
    let word = value.word();
    match &*word.to_ascii_uppercase() {
        b"EUC_2D" => Ok(Metric::RoundedEuclidean),
        b"CEIL_2D" => Ok(Metric::CeiledEuclidean),
        _ => {
            let message = format!(
                "the EDGE_WEIGHT_TYPE {} is not supported: only EUC_2D and CEIL_2D are",
                quote(word)
            );
            Err(ErrorKind::Malformed.at(value.line(), message))
        }
    }
}

impl Nodes {
    /// TSPLIB counts from 1, and some programs that write its format from 0.
    fn add(&mut self, mut line: Cursor<'_>, declared: u32) -> Result<()> {
        if self.numbers.len() == declared as usize {
            return Err(surplus(line.line(), declared.into(), "points"));
        }
        let number = line.index_from(0, "node", declared)?;
        for axis in ["x", "y"] {
            let word = line.word();
            let value = coordinate(parse_number(word, line.line()))
                .ok_or_else(|| bad_coordinate(line.line(), Name::Number(number), axis, word))?;
            push(&mut self.coordinates, value)?;
        }
        push(&mut self.numbers, number)?;
        self.lines.push(line.line())?;
        line.end_line("NODE X Y")
    }

    /// All the declared points must have been read.
    fn refuse_repeats(&self) -> Result<()> {
        let mut is_seen = filled(false, self.numbers.len() + 1)?;
        for (&number, line) in self.numbers.iter().zip(self.lines.iter()) {
            if std::mem::replace(&mut is_seen[number as usize], true) {
                return Err(ErrorKind::Malformed.at(line, format!("node {number} is listed twice")));
            }
        }
        Ok(())
    }
}
