//! What NetworkX's `write_edgelist` saves: `a b {'weight': 5}`.

use mw_graph::Number;

use crate::collect::{EdgeList, Interner, Parsed, WeightRule};
use crate::error::{Result, count, quote};
use crate::text::{Idle, Text, parse_number};
use crate::{ErrorKind, Options};

/// The two ends of a line, and what stands between its braces.
pub(super) fn split(line: &str) -> Option<([&str; 2], &str)> {
    let (front, attributes) = line.trim().strip_suffix('}')?.split_once('{')?;
    let mut front = front.chars();
    let delimiter = front.next_back().filter(|letter| " \t,;|".contains(*letter))?;
    // A vertex may be a tuple, but a label's apostrophe opens nothing.
    let mut ends = parts(front.as_str(), delimiter, false).filter(|end| !end.is_empty());
    let ends = [ends.next()?, ends.next().filter(|_| ends.next().is_none())?];
    Some((ends, attributes))
}

/// Splits Python's text at the delimiters outside brackets and, if it `has_strings`, quotes.
fn parts(text: &str, delimiter: char, has_strings: bool) -> impl Iterator<Item = &str> {
    let (mut depth, mut open, mut is_escaped) = (0_usize, None, false);
    let is_cut = move |letter: char| {
        match (open, letter) {
            _ if is_escaped => is_escaped = false,
            (Some(_), '\\') => is_escaped = true,
            (Some(mark), _) => open = open.filter(|_| letter != mark),
            (None, '\'' | '"') if has_strings => open = Some(letter),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => return depth == 0 && letter == delimiter,
        }
        false
    };
    text.split(is_cut).map(str::trim)
}

/// The value of the attribute `name`, without NumPy's wrapping: `np.float64(0.5)`.
fn attribute<'a>(attributes: &'a str, name: &str) -> Option<&'a str> {
    let value = parts(attributes, ',', true).find_map(|entry| {
        let rest = entry.strip_prefix(['\'', '"'])?.strip_prefix(name)?;
        Some(rest.strip_prefix(['\'', '"'])?.trim_start().strip_prefix(':')?.trim())
    })?;
    let wrapped =
        value.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
    Some(wrapped.map_or(value, |(_, number)| number))
}

/// The attribute that `--columns 1,2,NAME` chooses, or none for `--columns 1,2`.
pub(super) fn weight_name(options: &Options) -> Result<Option<&str>> {
    match &options.columns[..] {
        [] => Ok(Some("weight")),
        [u, v, name @ ..] if u == "1" && v == "2" && name.len() < 2 => {
            Ok(name.first().map(String::as_str))
        }
        _ => Err(ErrorKind::Options.because("choose NetworkX's weight with --columns 1,2,NAME")),
    }
}

pub(super) fn read(text: &mut Text<'_>, options: &Options) -> Result<Parsed> {
    let name = weight_name(options)?;
    let mut edges = EdgeList::new(WeightRule::new(options));
    let mut sides = [Interner::default(), Interner::default()];
    let (mut decoded, mut idle) = (String::new(), Idle::default());
    let (mut lines, mut unweighted, mut has_attributes) = (0, 0, false);
    while let Some((mut cursor, accents)) = text.next_text_line()? {
        let (bytes, line) = (cursor.rest(), cursor.line());
        if cursor.at_line_end() || (cursor.peek() == b'#' && !bytes.trim_ascii().ends_with(b"}")) {
            idle.add(bytes.len(), lines, line)?;
            continue;
        }
        let Some((ends, attributes)) = split(accents.decode(line, bytes, &mut decoded)?) else {
            let advice = "labels that hold blanks need write_edgelist's delimiter=\"\\t\"";
            return Err(cursor.expected("U V {ATTRIBUTES}", bytes.trim_ascii()).hint(advice));
        };
        let value = name.and_then(|name| attribute(attributes, name));
        let weight =
            value.map_or(Ok(Number::Integer(1)), |it| parse_number(it.as_bytes(), line))?;
        lines += 1;
        unweighted += u64::from(value.is_none());
        has_attributes |= !attributes.is_empty();
        let labels = ends.map(|end| (end.as_bytes(), end.len()));
        edges.push_labelled(labels, Some(weight), line, &mut sides, options.bipartite)?;
    }
    let mut parsed = edges.into_labelled(sides, options.bipartite)?;
    if let Some(name) = name.map(|name| quote(name.as_bytes())) {
        if unweighted == lines && !options.columns.is_empty() {
            return Err(ErrorKind::Options.because(format!("no edge has the attribute {name}")));
        }
        if unweighted > 0 && has_attributes {
            parsed.notes.push(format!(
                "took the weight 1 for {} without {name}; --columns 1,2,NAME names another attribute",
                count(unweighted, "edge")
            ));
        }
    }
    Ok(parsed)
}
