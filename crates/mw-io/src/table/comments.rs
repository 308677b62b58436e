//! What the comments above a table state: KONECT's line, and the names of the columns.

use super::columns::{is_key, named_ends, named_weights};
use super::numbers::is_number;
use super::row::Row;
use crate::Delimiter;
use crate::ErrorKind;
use crate::error::Result;
use crate::text::{Text, is_spelled_as_number};

/// The first line of a file of the KONECT collection, such as `% bip unweighted`, above numbers.
#[derive(Clone, Copy)]
pub(crate) struct Konect {
    pub(super) line: u64,
    pub(super) is_bipartite: bool,
    kind: &'static str,
    /// The number of rows that the next line declares, as `% 78 34 34` does.
    rows: Option<u64>,
}

const KINDS: [&str; 10] = [
    "",
    "unweighted",
    "positive",
    "posweighted",
    "signed",
    "multisigned",
    "weighted",
    "multiweighted",
    "multiposweighted",
    "dynamic",
];

impl Konect {
    pub(crate) fn find(text: &Text<'_>) -> Option<Self> {
        let mut first = text.lines_ahead().find(|line| !{ *line }.at_line_end())?;
        let [mark, sides, kind, rest] = std::array::from_fn(|_| first.word());
        let kind = KINDS.into_iter().find(|known| known.as_bytes() == kind)?;
        let data = text.lines_ahead().find(|line| !matches!({ *line }.peek(), b'%' | b'#' | b'\n'));
        let has_numbers = || data.is_some_and(|line| line.words().all(is_spelled_as_number));
        let second = text.lines_ahead().find(|line| line.line() == first.line() + 1);
        let count = |word: &[u8]| str::from_utf8(word).ok()?.parse::<u64>().ok();
        let rows = second.and_then(|line| match line.words().take(5).collect::<Vec<_>>()[..] {
            [b"%", rows, left, right] => count(left).and(count(right)).and(count(rows)),
            _ => None,
        });
        (mark == b"%"
            && matches!(sides, b"sym" | b"asym" | b"bip")
            && rest.is_empty()
            && has_numbers())
        .then_some(Konect { line: first.line(), is_bipartite: sides == b"bip", kind, rows })
    }

    /// Refuses a file with fewer rows than it declares.
    pub(super) fn check_rows(self, found: u64) -> Result<()> {
        let Some(rows) = self.rows.filter(|&rows| rows > found) else { return Ok(()) };
        let message = format!(
            "the file is cut off: it declares {rows} edges, and has {found}; if that is meant, \
             delete this line"
        );
        Err(ErrorKind::CutOff.at(self.line + 1, message))
    }

    /// The columns are the two ends, then perhaps the weight, then perhaps the time.
    pub(super) fn weight_column(self, width: usize) -> Result<Option<usize>> {
        if self.kind == "dynamic" {
            let message = "the rows add and remove edges; pass --columns 1,2 to take all of them";
            return Err(ErrorKind::Ambiguous.at(self.line, message));
        }
        Ok((width > 2 && self.kind != "unweighted").then_some(2))
    }
}

/// The comment just above `first`, if it names that row's columns, as SNAP's and NumPy's do.
pub(super) fn commented_header(text: &Text<'_>, first: &Row, delimiter: Delimiter) -> Option<Row> {
    // Prose is as long by chance, but seldom has these words in these places.
    commented_names(text, first, delimiter, |row| {
        named_ends(row).is_some()
            || named_weights(row).first().is_some_and(|&column| column >= 2)
            || is_key(row.cell(2))
    })
}

/// The comment just above `first`, if it has a word for each of that row's cells, and they
/// `are_names`.
pub(super) fn commented_names(
    text: &Text<'_>,
    first: &Row,
    delimiter: Delimiter,
    are_names: impl Fn(&Row) -> bool,
) -> Option<Row> {
    let above = text.lines_ahead().take_while(|line| line.line() < first.line);
    let comment = above.filter(|line| !{ *line }.at_line_end()).last()?;
    let line = str::from_utf8(comment.rest()).ok()?.trim().strip_prefix(['#', '%'])?;
    [delimiter, Delimiter::Space].into_iter().find_map(|delimiter| {
        let mut row = Row::default();
        row.line = comment.line();
        let is_open =
            row.split(line.trim_start_matches(['#', '%']).trim(), delimiter, false).ok()?;
        let fits = !is_open && row.filled() == first.filled();
        (fits && !row.cells().any(is_number) && are_names(&row)).then_some(row)
    })
}
