//! Tables with a name and a number in each row, such as the capacities of a graph's vertices.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use mw_graph::Number;
use unicode_normalization::UnicodeNormalization;

use super::columns::{is_key, simplified};
use super::delimiter;
use super::matrix_layout::is_margin;
use super::numbers::{Numbers, count_up, is_number, is_word};
use super::row::Row;
use super::rows::{Rows, Skipped};
use super::top::Top;
use crate::error::{Result, quote};
use crate::grow::push;
use crate::text::Text;
use crate::{Error, ErrorKind, Options};

/// The most bytes of a table that may have to be read twice, and so is held in memory.
const MAX_BYTES: u64 = 1 << 30;

/// What a table gives each name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Quantity {
    Capacity,
    Minimum,
    Mass,
}

impl Quantity {
    /// What messages call it, which is also a name for its column.
    pub fn noun(self) -> &'static str {
        ["capacity", "minimum", "mass"][self as usize]
    }

    /// What a column of this name holds, such as `seats`, `Max. students` or `min_size`.
    fn of_column(name: &str) -> Option<Self> {
        const ROOM: [&str; 8] =
            ["capacity", "capacities", "seats", "places", "spots", "slots", "quota", "limit"];
        const COUNTED: [&str; 6] = ["", "s", "size", "students", "participants", "people"];
        const MASSES: [&str; 6] = ["mass", "masses", "supply", "demand", "amount", "quantity"];
        let name = simplified(name);
        let begins = |starts: [&str; 2]| {
            let mut rests = starts.into_iter().filter_map(|start| name.strip_prefix(start));
            rests.any(|rest| ROOM.contains(&rest) || COUNTED.contains(&rest))
        };
        if begins(["min", "minimum"]) {
            Some(Quantity::Minimum)
        } else if begins(["max", "maximum"]) || ROOM.contains(&&*name) {
            Some(Quantity::Capacity)
        } else {
            MASSES.contains(&&*name).then_some(Quantity::Mass)
        }
    }
}

/// A table of names and numbers that has been read.
#[derive(Debug)]
pub struct NamedNumbers {
    /// Each row's name, spelled as a graph's labels are, with its number and its line.
    pub entries: Vec<(String, Number, u64)>,
    /// Whether the first entry is a header if its name is nobody's: pandas heads counts with `0`.
    pub may_begin_with_header: bool,
    /// What the user should know.
    pub notes: Vec<String>,
}

impl Options {
    /// Reads a table that goes with a file which these options read. `is_known` says whether that
    /// file has a name. The encoding and the decimal mark apply if the table needs them.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, its columns are in doubt, or a row lacks a name or a number.
    #[doc(hidden)]
    pub fn read_named_numbers(
        &self,
        path: &Path,
        quantity: Quantity,
        is_known: &dyn Fn(&str) -> bool,
    ) -> Result<NamedNumbers> {
        let file = File::open(path).map_err(|error| Error::from_io(&error))?;
        self.read_named_numbers_from(file, quantity, is_known)
    }

    /// As [`Options::read_named_numbers`], from a stream.
    ///
    /// # Errors
    ///
    /// Likewise.
    #[doc(hidden)]
    pub fn read_named_numbers_from(
        &self,
        source: impl Read,
        quantity: Quantity,
        is_known: &dyn Fn(&str) -> bool,
    ) -> Result<NamedNumbers> {
        let is_known = |name: &str| is_known(&name.nfc().collect::<String>());
        let read = |source: &mut dyn Read, options: &Options| -> Result<_> {
            let mut text = Text::open(source, options)?;
            let options = text.fit(options)?;
            let table =
                read(&mut text, &options, quantity, &is_known).map_err(|it| text.locate(it))?;
            Ok((table, text.accents.note().is_some()))
        };
        let plain = Options::new();
        let stated = plain.clone().with_encoding(self.encoding.clone()).with_decimal(self.decimal);
        if stated == plain {
            return Ok(read(&mut { source }, &plain)?.0);
        }
        let mut bytes = Vec::new();
        source.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|it| Error::from_io(&it))?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(
                ErrorKind::TooLarge.because(format!("the table has over {MAX_BYTES} bytes"))
            );
        }
        match read(&mut &bytes[..], &plain) {
            Ok((table, is_guessed)) if !is_guessed || self.encoding.is_none() => Ok(table),
            _ => Ok(read(&mut &bytes[..], &stated)?.0),
        }
    }
}

fn read(
    text: &mut Text<'_>,
    options: &Options,
    quantity: Quantity,
    is_known: &dyn Fn(&str) -> bool,
) -> Result<NamedNumbers> {
    let looks_right = |row: &Row| row.cells().skip(1).any(is_number);
    let (sample, _) = delimiter::sample(text, "", options, looks_right)?;
    let top =
        Top::find(text, &sample, options, |first, later| Ok(is_header(first, later, is_known)))?;
    let [name, value] = find_columns(&top, quantity, is_known)?;
    let numbers = Numbers::new(options.decimal, sample.delimiter, top.cells(value));
    let mut numbers = numbers.called(quantity.noun());

    let mut rows = Rows::new(text, sample.delimiter);
    let (mut row, mut entries, mut titles) = (Row::default(), Vec::new(), Skipped::default());
    while rows.read(&mut row)? {
        if row.filled() == 0 || !top.has_in_body(&row, &mut titles) {
            continue;
        }
        let label = row.cell(name);
        if row.filled() > top.width || label.is_empty() || row.cell(value).is_empty() {
            return Err(no_entry(&row));
        }
        if is_margin(label) && !is_known(label) {
            let message =
                format!("{} seems to sum up the others; delete it", quote(label.as_bytes()));
            return Err(ErrorKind::Ambiguous.at(row.line, message));
        }
        let number = numbers.read(&row, value).map_err(|error| match error.kind() {
            ErrorKind::Weight => {
                let cell = quote(row.cell(value).as_bytes());
                ErrorKind::Malformed.at(row.line, format!("expected a number, but found {cell}"))
            }
            _ => error,
        })?;
        push(&mut entries, (label.nfc().collect(), number, row.line))?;
    }

    let layout = (top.used().count() > 2).then(|| {
        let [name, value] = [name, value].map(|column| top.title(column));
        format!("column {name} holds the names, and column {value} the {}", quantity.noun())
    });
    let notes = [layout, titles.note("title row")].into_iter().flatten();
    let notes = notes.chain(text.notes()).collect();
    let may_begin_with_header = !top.is_header && top.cells(value).next() == Some("0");
    Ok(NamedNumbers { entries, may_begin_with_header, notes })
}

fn no_entry(row: &Row) -> Error {
    let message = format!("expected a name and a number, but the row is {}", row.brief());
    ErrorKind::Malformed.at(row.line, message)
}

/// Whether `first`, which has a number, is a header all the same, as those of pandas may be.
fn is_header(first: &Row, later: &[Row], is_known: &dyn Fn(&str) -> bool) -> bool {
    let below = |column| later.iter().map(move |row| row.cell(column));
    let has_corner = first.cell(0).is_empty() && below(0).all(|cell| !cell.is_empty());
    let is_counted = first.cell(0) == "0" && count_up(first.cells(), 2) && below(0).all(is_word);
    let heads_numbers = |column| is_word(first.cell(column)) && below(column).all(is_number);
    !later.is_empty()
        && (has_corner
            || (!first.cells().any(is_known)
                && (is_counted || (1..first.len()).any(heads_numbers))))
}

/// The columns of the names and of the numbers.
fn find_columns(
    top: &Top<'_>,
    quantity: Quantity,
    is_known: &dyn Fn(&str) -> bool,
) -> Result<[usize; 2]> {
    let holds = |column: usize| top.name(column).and_then(Quantity::of_column);
    let mut used: Vec<_> = top.used().collect();
    let plain = used.iter().filter(|&&column| holds(column).is_none()).count();
    // A nameless first column holds the names only if no other can.
    if used.len() > 2 && plain > 1 && top.is_index(used[0]) && !top.has_words(used[0]) {
        used.remove(0);
    }
    let known =
        |column| top.cells(column).filter(|cell| is_known(cell)).collect::<HashSet<_>>().len();
    let name = match used[..] {
        [] | [_] => {
            return Err(no_entry(
                top.body.first().or(top.names.as_ref()).unwrap_or(&Row::default()),
            ));
        }
        [number, name] if top.has_words(name) && !top.has_words(number) && known(name) > 0 => {
            return Ok([name, number]);
        }
        [name, number]
            if holds(name).is_none() || holds(number).is_some() || top.has_words(name) =>
        {
            return Ok([name, number]);
        }
        _ => {
            let open = used.iter().copied().filter(|&it| holds(it).is_none() || top.has_words(it));
            let scores: Vec<_> = open.map(|column| (known(column), column)).collect();
            let most = scores.iter().map(|&(known, _)| known).max();
            let best = scores.iter().filter(|&&(known, _)| Some(known) == most);
            let best: Vec<_> = best.map(|&(_, column)| column).collect();
            match best[..] {
                [name, ref others @ ..]
                    if others.iter().all(|&it| top.cells(it).eq(top.cells(name))) =>
                {
                    name
                }
                _ => {
                    let message = "it is not clear which column names the input's rows or columns; \
                                   keep only the names and their numbers";
                    return Err(ErrorKind::Ambiguous.at(top.line, message));
                }
            }
        }
    };
    used.retain(|&column| column != name);
    let called: Vec<_> = used.iter().copied().filter(|&it| holds(it) == Some(quantity)).collect();
    // Beside other columns, the only numbers may as well be another quantity, or ids.
    let is_other = |column| holds(column).is_some() || top.name(column).is_some_and(is_key);
    used.retain(|&column| top.cells(column).any(is_number) && !top.has_words(column));
    match (&called[..], &used[..]) {
        (&[number], _) => Ok([name, number]),
        ([], &[number]) if !is_other(number) => Ok([name, number]),
        _ => {
            let noun = quantity.noun();
            let message = format!(
                "it is not clear which column holds the {noun}; call it \"{noun}\" in a header, and \
                 the others something else"
            );
            Err(ErrorKind::Ambiguous.at(top.line, message))
        }
    }
}
