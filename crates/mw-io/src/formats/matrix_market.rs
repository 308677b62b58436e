//! The Matrix Market exchange format of Boisvert, Pozo and Remington.

use mw_graph::{MAX_EDGES, Number};

use super::body::{Grammar, Line, cut_off, no_header, open_end_note, surplus};
use super::entries;
use super::plain::{Plain, Value};
use crate::collect::{EdgeList, Layout, Parsed, WeightList, WeightRule};
use crate::error::Result;
use crate::names::Names;
use crate::text::{Cursor, Idle, Text};
use crate::{Duplicates, ErrorKind, MAX_VERTEX_NUMBER, Options, Weights};

const BANNER: &str = "%%MatrixMarket matrix FORMAT FIELD SYMMETRY";

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Real,
    Integer,
    Complex,
    Pattern,
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

struct Header {
    field: Field,
    symmetry: Symmetry,
    rows: u32,
    columns: u32,
    /// Whether the matrix is read as a general graph.
    one_sided: bool,
}

/// Some writers begin the banner with one percent sign only.
pub(super) fn is_banner(first_word: &[u8]) -> bool {
    let rest = first_word.strip_prefix(b"%%").or(first_word.strip_prefix(b"%"));
    rest.is_some_and(|rest| rest.eq_ignore_ascii_case(b"MatrixMarket"))
}

pub(super) fn is_comment_or_blank(first_word: &[u8]) -> bool {
    matches!(first_word.first(), None | Some(b'%'))
}

pub(super) fn read(text: &mut Text<'_>, options: &Options) -> Result<Parsed> {
    text.skip_while(|word| is_comment_or_blank(word) && !is_banner(word))?;
    let Some(banner) = text.next_line()? else { return Err(no_header(text, "banner")) };
    let (is_array, field, symmetry) = read_banner(banner, options)?;

    text.skip_while(is_comment_or_blank)?;
    let Some(mut sizes) = text.next_line()? else { return Err(no_header(text, "line of sizes")) };
    let line = sizes.line();
    let rows = sizes.count("rows", MAX_VERTEX_NUMBER.into())? as u32;
    let columns = sizes.count("columns", MAX_VERTEX_NUMBER.into())? as u32;
    if symmetry != Symmetry::General && rows != columns {
        let message = format!("a matrix with a symmetry is square, but this is {rows} × {columns}");
        return Err(ErrorKind::Malformed.at(line, message));
    }
    let one_sided = symmetry == Symmetry::Symmetric && !options.bipartite;
    let header = Header { field, symmetry, rows, columns, one_sided };

    let mut parsed = if is_array {
        sizes.end_line("ROWS COLUMNS")?;
        header.read_array(text, line, options)?
    } else {
        let entries = sizes.count("entries", MAX_EDGES as u64)?;
        sizes.end_line("ROWS COLUMNS ENTRIES")?;
        let mut parsed = header.finish(entries::read(text, &header, entries, options)?.edges)?;
        if options.duplicates.is_none()
            && let Some([line, first]) = parsed.first_repeat()?
        {
            parsed.notes.push(format!(
                "line {line} repeats the place of line {first}; such entries stay parallel edges, \
                 and --duplicates sum adds them up"
            ));
        }
        parsed
    };
    if one_sided {
        let note = "the symmetric matrix is read as a general graph, whose diagonal is self-loops; \
                    --bipartite reads rows against columns";
        parsed.notes.push(note.into());
    }
    parsed.notes.extend(open_end_note(text));
    Ok(parsed)
}

/// Gives whether the file is an array, its field and its symmetry.
fn read_banner(mut banner: Cursor<'_>, options: &Options) -> Result<(bool, Field, Symmetry)> {
    use {Field::*, Symmetry::*};

    let (line, first) = (banner.line(), banner.word());
    if !is_banner(first) {
        return Err(banner.expected(&format!("{BANNER:?}"), first));
    }
    keyword(&mut banner, &[("matrix", ())])?;
    let is_array = keyword(&mut banner, &[("coordinate", false), ("array", true)])?;
    let fields = [
        ("real", Real),
        ("double", Real),
        ("integer", Integer),
        ("unsigned-integer", Integer),
        ("complex", Complex),
        ("pattern", Pattern),
    ];
    let field = keyword(&mut banner, &fields)?;
    let symmetries = [
        ("general", General),
        ("symmetric", Symmetric),
        ("skew-symmetric", Skew),
        ("hermitian", Hermitian),
    ];
    let symmetry = keyword(&mut banner, &symmetries)?;
    banner.end_line(BANNER)?;
    if field == Pattern && (is_array || symmetry == Skew) {
        let message = "a pattern has no values, so it cannot be an array or skew-symmetric";
        return Err(ErrorKind::Malformed.at(line, message));
    }
    if field == Complex && options.weights == Weights::Given {
        let message = "complex entries have no order; pass --weights abs or --weights log-abs";
        return Err(ErrorKind::Options.at(line, message));
    }
    if field == Complex && options.duplicates == Some(Duplicates::Sum) {
        let message = "--duplicates sum does not apply to complex entries";
        return Err(ErrorKind::Options.at(line, message));
    }
    Ok((is_array, field, symmetry))
}

fn keyword<T: Copy>(banner: &mut Cursor<'_>, choices: &[(&str, T)]) -> Result<T> {
    let word = banner.word();
    let found = choices.iter().find(|(name, _)| word.eq_ignore_ascii_case(name.as_bytes()));
    found.map(|&(_, meaning)| meaning).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        banner.expected(&names.join(" or "), word)
    })
}

impl Header {
    /// Reads an entry's value. A complex one gives its magnitude.
    #[inline(always)]
    fn value(&self, cursor: &mut Cursor<'_>) -> Result<Number> {
        match self.field {
            Field::Real => cursor.real().map(Number::Float),
            Field::Integer => cursor.number(),
            Field::Pattern => Ok(Number::Integer(1)),
            Field::Complex => {
                let magnitude = libm::hypot(cursor.real()?, cursor.real()?);
                if magnitude.is_infinite() {
                    let message = "the entry's magnitude is too large for a 64-bit float";
                    return Err(ErrorKind::Weight.at(cursor.line(), message));
                }
                Ok(Number::Float(magnitude))
            }
        }
    }

    /// Adds an entry, and the one across the diagonal that it stands for.
    #[inline(always)]
    fn add(&self, edges: &mut EdgeList, place: [u32; 2], value: Number, line: u64) -> Result<()> {
        edges.push(place, value, line)?;
        if self.is_mirrored() { self.mirror(edges, place, value, line) } else { Ok(()) }
    }

    #[inline(always)]
    fn is_mirrored(&self) -> bool {
        !self.one_sided && self.symmetry != Symmetry::General
    }

    fn mirror(
        &self,
        edges: &mut EdgeList,
        place: [u32; 2],
        value: Number,
        line: u64,
    ) -> Result<()> {
        let [row, column] = place;
        let mirrored = match (self.symmetry, value) {
            (Symmetry::Skew, _) if row == column && value.to_f64() != 0.0 => {
                let message = "a skew-symmetric matrix has only zeros on its diagonal";
                return Err(ErrorKind::Malformed.at(line, message));
            }
            _ if row == column => return Ok(()),
            (Symmetry::Skew, Number::Integer(integer)) => Number::Integer(-integer),
            (Symmetry::Skew, Number::Float(real)) => Number::Float(0.0 - real),
            _ => value,
        };
        edges.push([column, row], mirrored, line)
    }

    fn finish(&self, edges: EdgeList) -> Result<Parsed> {
        if self.one_sided {
            edges.into_numbered_graph(self.rows)
        } else {
            edges.into_numbered_bipartite([self.rows, self.columns])
        }
    }

    /// Reads values that run down the columns: all of each, or its part in the lower triangle.
    fn read_array(
        &self,
        text: &mut Text<'_>,
        sizes_line: u64,
        options: &Options,
    ) -> Result<Parsed> {
        let (rows, columns) = (u64::from(self.rows), u64::from(self.columns));
        if rows * columns > MAX_EDGES as u64 {
            let message =
                format!("{rows} × {columns} entries are more than the limit of {MAX_EDGES}");
            return Err(ErrorKind::TooLarge.at(sizes_line, message));
        }
        let (declared, below) = match self.symmetry {
            Symmetry::General => (rows * columns, None),
            Symmetry::Skew => (rows * rows.saturating_sub(1) / 2, Some(1)),
            _ => (rows * (rows + 1) / 2, Some(0)),
        };
        // Logarithms leave holes, and an empty side would let the other cost what it declares.
        if below.is_none() && options.weights != Weights::LogAbs && declared > 0 {
            let mut list = WeightList::new(WeightRule::new(options));
            self.each_value(text, declared, |value, line| list.push(value, line).map(drop))?;
            let names = [self.rows, self.columns].map(Names::Counted);
            return Ok(Parsed::new(Layout::ColumnByColumn, list, names));
        }
        let mut edges = EdgeList::new(WeightRule::new(options));
        let first_row = |column: u32| below.map_or(0, |below| column + below);
        let (mut row, mut column) = (first_row(0), 0);
        self.each_value(text, declared, |value, line| {
            self.add(&mut edges, [row, column], value, line)?;
            row += 1;
            if row == self.rows {
                column += 1;
                row = first_row(column);
            }
            Ok(())
        })?;
        if self.symmetry == Symmetry::Skew {
            for row in 0..self.rows {
                edges.push([row, row], Number::Integer(0), text.last_line())?;
            }
        }
        self.finish(edges)
    }

    fn each_value(
        &self,
        text: &mut Text<'_>,
        declared: u64,
        mut add: impl FnMut(Number, u64) -> Result<()>,
    ) -> Result<()> {
        let (mut found, mut idle) = (0, Idle::default());
        while let Some(mut cursor) = text.next_block()? {
            while !cursor.rest().is_empty() {
                let before = cursor.rest().len();
                if matches!(cursor.peek(), b'%' | b'\n') {
                    cursor.skip_line();
                    idle.add(before - cursor.rest().len(), found, cursor.line() - 1)?;
                    continue;
                }
                if found == declared {
                    return Err(surplus(cursor.line(), declared, Self::ENTRIES));
                }
                found += 1;
                add(self.value(&mut cursor)?, cursor.line())?;
                cursor.end_line("VALUE")?;
            }
        }
        if found < declared { Err(cut_off(text, found, declared, Self::ENTRIES)) } else { Ok(()) }
    }
}

impl Grammar for Header {
    const ENTRIES: &str = "entries";

    fn plain(&self) -> Option<Plain> {
        let value = match self.field {
            Field::Real => Value::Real,
            Field::Integer => Value::Number,
            Field::Pattern => Value::Nothing,
            Field::Complex => return None,
        };
        let ends = [self.rows, self.columns].map(|count| 1..u64::from(count) + 1);
        (!self.is_mirrored()).then_some(Plain { letter: None, ends, value })
    }

    #[inline(always)]
    fn read_line(&self, cursor: &mut Cursor<'_>, edges: &mut EdgeList) -> Result<Line> {
        if matches!(cursor.peek(), b'%' | b'\n') {
            cursor.skip_line();
            return Ok(Line::Nothing);
        }
        let place = [cursor.index("row", self.rows)?, cursor.index("column", self.columns)?];
        self.add(edges, place, self.value(cursor)?, cursor.line())?;
        let form = if self.field == Field::Pattern { "ROW COLUMN" } else { "ROW COLUMN VALUE" };
        cursor.end_line(form)?;
        Ok(Line::Entry)
    }
}
