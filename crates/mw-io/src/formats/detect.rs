//! Tells a file's format from its first lines and its name.

use std::path::Path;

use super::{blossom_v, dimacs, matrix_market, metis, networkx, tsplib};
use crate::error::Result;
use crate::options::Rules;
use crate::table::Konect;
use crate::text::{Cursor, Text, is_spelled_as_number};
use crate::{ErrorKind, Format, Options};

pub(super) fn format(text: &Text<'_>, path: &Path, options: &Options) -> Result<Format> {
    if options.format.is_none() && tsplib::has_signature(text) {
        return Ok(Format::Tsplib);
    }
    let named = options.format.or_else(|| by_signature(text)).or_else(|| by_extension(path));
    let fits = |format| options.rules() == Rules::Current && options.check(format).is_ok();
    let is_networkx =
        || fits(Format::NetworkX) && options.columns.len() != 2 && has_dictionaries(text);
    match named {
        None | Some(Format::Edges) if is_networkx() => Ok(Format::NetworkX),
        Some(Format::Matrix) if fits(Format::OrLibrary) && widths_below_size(text).is_some() => {
            Ok(Format::OrLibrary)
        }
        Some(format) => Ok(format),
        None if Konect::find(text).is_some() => Ok(Format::Edges),
        // The formats that are all numbers have none of a table's options.
        None if options.check(Format::Metis).is_err() => Ok(Format::Edges),
        None => by_numbers(text),
    }
}

/// The format of a file that is known to hold points.
pub(super) fn point_format(text: &Text<'_>, options: &Options) -> Format {
    match options.format {
        None | Some(Format::Points) if tsplib::has_signature(text) => Format::Tsplib,
        named => named.unwrap_or(Format::Points),
    }
}

/// In lower case, and looking past `.gz`.
pub(super) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let parts = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.');
    parts.map_or("", |(_, extension)| extension).into()
}

fn is_count(word: &[u8]) -> bool {
    word.iter().all(u8::is_ascii_digit)
}

fn by_signature(text: &Text<'_>) -> Option<Format> {
    let mut only_comments = !text.is_all_ahead();
    for line in text.lines_ahead() {
        match line.words().take(5).collect::<Vec<_>>()[..] {
            [] => {}
            [first, ..] if matrix_market::is_banner(first) => return Some(Format::MatrixMarket),
            [b"p" | b"P", b"edge" | b"asn", ..] => return Some(Format::Dimacs),
            [b"p" | b"P", _, vertices, edges] if is_count(vertices) && is_count(edges) => {
                return Some(Format::Dimacs);
            }
            [first, ..] if dimacs::is_comment_or_blank(first) => only_comments &= first == b"c",
            _ => return None,
        }
    }
    only_comments.then_some(Format::Dimacs)
}

fn by_extension(path: &Path) -> Option<Format> {
    match &*extension(path) {
        "dimacs" | "asn" | "col" | "clq" => Some(Format::Dimacs),
        "mtx" | "mm" => Some(Format::MatrixMarket),
        "graph" | "mgraph" | "metis" => Some(Format::Metis),
        "csv" | "tsv" | "edges" | "edgelist" | "el" => Some(Format::Edges),
        _ => None,
    }
}

/// The lines in memory that are no comments and not blank.
fn data_lines<'a>(text: &'a Text<'_>) -> impl Iterator<Item = Cursor<'a>> + Clone {
    text.lines_ahead().filter(|line| !blossom_v::is_comment_or_blank({ *line }.word()))
}

fn has_dictionaries(text: &Text<'_>) -> bool {
    data_lines(text).next().is_some_and(|line| {
        let line = String::from_utf8_lossy(line.rest());
        networkx::split(&line).is_some_and(|(_, inside)| inside.is_empty() || inside.contains(':'))
    })
}

/// The least and the greatest width of lines of numbers, if a lone count stands above them.
fn widths_below_size(text: &Text<'_>) -> Option<[usize; 2]> {
    let mut lines = text.lines_ahead().filter(|line| line.words().next().is_some());
    let first = lines.next()?;
    // With a tab, the count would be a row with empty cells.
    (is_count(first.rest().trim_ascii()) && !first.rest().contains(&b'\t')).then_some(())?;
    let [mut least, mut most] = [usize::MAX, 0];
    for line in lines {
        let width =
            line.words().try_fold(0, |sum, it| is_spelled_as_number(it).then_some(sum + 1))?;
        [least, most] = [least.min(width), most.max(width)];
    }
    (most > 1).then_some([least, most])
}

/// Tells apart the formats that can be all numbers.
fn by_numbers(text: &Text<'_>) -> Result<Format> {
    match widths_below_size(text) {
        Some([least, most]) if least < most || most > 3 => Ok(Format::OrLibrary),
        Some(_) => {
            let line = data_lines(text).next().map_or(1, |line| line.line());
            let message = format!(
                "a count may begin an assignment problem or an edge list; pass --format orlib or \
                 --skip-lines {line}"
            );
            Err(ErrorKind::Ambiguous.at(line, message))
        }
        None if is_blossom_v(text) => Ok(Format::BlossomV),
        None => metis_or_edges(text),
    }
}

/// Two counts above lines of two ends and a weight, unless they are METIS's three neighbours.
fn is_blossom_v(text: &Text<'_>) -> bool {
    let mut lines = data_lines(text).map(|line| line.words().take(4).collect::<Vec<_>>());
    let is_metis = || match metis::read(&mut text.preview(), &Options::new()) {
        Err(error) => error.kind() == ErrorKind::CutOff && !text.is_all_ahead(),
        Ok(_) => true,
    };
    let is_edge = |words: Vec<&[u8]>| matches!(words[..], [u, v, weight] if is_count(u) && is_count(v) && is_spelled_as_number(weight));
    lines.next().is_some_and(|first| first.len() == 2 && first.into_iter().all(is_count))
        && lines.next().is_some_and(is_edge)
        && lines.all(is_edge)
        && !is_metis()
}

/// The lines of an edge list are equally long; those of METIS seldom are.
fn metis_or_edges(text: &Text<'_>) -> Result<Format> {
    let Ok(header) = metis::Header::read(&mut text.preview()) else { return Ok(Format::Edges) };
    let mut widths = Vec::new();
    for line in text.lines_ahead().filter(|line| !matches!({ *line }.peek(), b'%' | b'\n')) {
        if !line.words().all(|word| is_count(word.strip_prefix(b"-").unwrap_or(word))) {
            return Ok(Format::Edges);
        }
        widths.push(line.words().count() as u64);
    }
    if widths.iter().any(|&width| width != widths[0]) {
        return Ok(Format::Metis);
    }
    let could_be_metis = if text.is_all_ahead() {
        header.edges > 0 && metis::read(&mut text.preview(), &Options::new()).is_ok()
    } else {
        let degree = widths[0].saturating_sub(header.vertex_values) >> u8::from(header.weighted);
        widths.len() <= header.vertices as usize
            && degree * u64::from(header.vertices) == 2 * header.edges
    };
    if could_be_metis {
        let message = "the file reads both as METIS and as an edge list; pass --format metis or \
                       --format edges";
        return Err(ErrorKind::Ambiguous.at(header.line, message));
    }
    Ok(Format::Edges)
}
