//! What the names of columns say, and the choice of an edge list's ends and weights.

use std::collections::HashSet;

use super::numbers::{is_number, is_word, looks_numeric};
use super::row::Row;
use crate::ErrorKind;
use crate::error::{Result, quote};

/// Names of the two ends, as [`simplified`] gives them.
const END_NAMES: [[&str; 2]; 17] = [
    ["source", "target"],
    ["source", "destination"],
    ["sourceid", "targetid"],
    ["src", "dst"],
    ["src", "dest"],
    ["from", "to"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
    ["left", "right"],
    ["tail", "head"],
    ["row", "column"],
    ["row", "col"],
    ["u", "v"],
    ["i", "j"],
];

const WEIGHT_NAMES: [&str; 12] = [
    "weight",
    "weights",
    "w",
    "cost",
    "score",
    "value",
    "distance",
    "length",
    "similarity",
    "profit",
    "gain",
    "price",
];

pub(super) const ADVICE: &str = "choose the two ends and the weight with --columns U,V[,WEIGHT]";

const OTHER_FORMATS: &str =
    ", or pass --format matrix for a dense matrix or --format points for coordinates";

/// A name without its case, blanks and punctuation, or a unit in brackets.
pub(super) fn simplified(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name);
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The words and numbers of a name, in lower case: `stopLat`, `stop_lat` and `choice1` have two.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut words, mut before) = (Vec::<String>::new(), ' ');
    for letter in name.chars() {
        let goes_on = before.is_alphanumeric()
            && before.is_numeric() == letter.is_numeric()
            && !(before.is_lowercase() && letter.is_uppercase());
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if goes_on => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
        before = letter;
    }
    words
}

/// Whether a column of this name numbers, dates or classifies the rows, and so holds no weights.
pub(super) fn is_key(name: &str) -> bool {
    const KEYS: [&str; 14] = [
        "id",
        "key",
        "index",
        "no",
        "nr",
        "unnamed0",
        "label",
        "type",
        "date",
        "datetime",
        "timestamp",
        "ts",
        "unixts",
        "unixtime",
    ];
    // `edge_id` and `edgeId` are keys, but `bid` is none.
    let is_id = match name.trim().as_bytes() {
        [.., before, b'i' | b'I', b'd' | b'D'] if !before.is_ascii_alphabetic() => true,
        [.., before, b'I', b'd' | b'D'] => before.is_ascii_lowercase(),
        _ => false,
    };
    is_id || KEYS.contains(&&*simplified(name))
}

/// Whether a column of this name tells the points apart, or sorts them into kinds.
pub(super) fn is_identifier(name: &str) -> bool {
    const NAMES: [&str; 10] = [
        "name", "names", "row", "rowname", "rownames", "idx", "number", "point", "node", "subject",
    ];
    let plain = simplified(name);
    // The last two are what pandas and R's readr call a nameless column that they have read.
    is_key(name)
        || NAMES.contains(&&*plain)
        || name == "#"
        || plain.starts_with("unnamed")
        || name == "...1"
}

/// Whether these are usual names of the two ends, and no letters that a graph may as well use.
pub(super) fn are_end_names(names: [&str; 2]) -> bool {
    const FURTHER: [[&str; 2]; 3] =
        [["origin", "dest"], ["origin", "destination"], ["level0", "level1"]];
    let names = names.map(simplified);
    names[0].len() > 1 && END_NAMES.iter().chain(&FURTHER).any(|known| names == *known)
}

pub(super) fn named_ends(row: &Row) -> Option<[usize; 2]> {
    let names: Vec<_> = row.cells().map(simplified).collect();
    let find = |wanted| names.iter().position(|name| name == wanted);
    END_NAMES.iter().find_map(|&[u, v]| Some([find(u)?, find(v)?]))
}

/// The columns with the name of a weight. One that is called just that has no rivals.
pub(super) fn named_weights(row: &Row) -> Vec<usize> {
    let among = |names: &[&str]| -> Vec<usize> {
        (0..row.len()).filter(|&column| names.contains(&&*simplified(row.cell(column)))).collect()
    };
    Some(among(&WEIGHT_NAMES[..1]))
        .filter(|found| !found.is_empty())
        .unwrap_or(among(&WEIGHT_NAMES))
}

pub(super) fn columns_called(row: &Row, name: &str) -> Vec<usize> {
    let name = name.trim().to_lowercase();
    (0..row.len()).filter(|&column| row.cell(column).trim().to_lowercase() == name).collect()
}

/// The only column of numbers among columns of words, unless it seems to number the rows.
fn lone_numbers(header: &Row, body: &[Row], columns: &[usize]) -> Option<usize> {
    const COUNTERS: [&str; 5] = ["id", "no", "nr", "number", "index"];
    let cells = |column: usize| body.iter().map(move |row| row.cell(column));
    let mut others = columns.iter().copied().filter(|&column| !cells(column).any(is_word));
    let column = others.next().filter(|_| others.next().is_none())?;
    let name = simplified(header.cell(column));
    let integers: Option<Vec<i64>> = cells(column).map(|cell| cell.parse().ok()).collect();
    // Integers in front may well be keys or years, whatever they are called.
    let is_key = (column == columns[0] && integers.is_some())
        || COUNTERS.iter().any(|counter| name.ends_with(counter));
    (cells(column).all(is_number) && !is_key).then_some(column)
}

/// If `first` is a header, `body` is the sample of the rows below it.
pub(super) fn guess_columns(
    first: &Row,
    body: Option<&[Row]>,
) -> Result<([usize; 2], Option<usize>)> {
    let is_header = body.is_some();
    // Under a header, a nameless column is a row index in front, and elsewhere perhaps a spacer.
    let is_idle = |column: usize| {
        let is_spacer = |body: &[Row]| body.iter().all(|row| row.cell(column).is_empty());
        first.cell(column).is_empty() && body.is_some_and(|body| column == 0 || is_spacer(body))
    };
    let columns: Vec<_> = (0..first.filled()).filter(|&column| !is_idle(column)).collect();
    let (ends, mut weights) =
        if is_header { (named_ends(first), named_weights(first)) } else { (None, Vec::new()) };
    let has_usual_names = ends.is_some() || !weights.is_empty();
    let could_be_dense = !has_usual_names && body.unwrap_or_default().iter().all(looks_numeric);
    // Words below an empty corner name a matrix's rows more often than they index a list's.
    let has_row_names = first.cell(0).is_empty()
        && body.is_some_and(|body| body.iter().any(|row| is_word(row.cell(0))));
    if !has_usual_names && columns.len() > 2 {
        weights.extend(body.and_then(|body| lone_numbers(first, body, &columns)));
    }
    let besides = |taken: &[usize]| -> Vec<usize> {
        let taken: HashSet<_> = taken.iter().collect();
        columns.iter().copied().filter(|column| !taken.contains(column)).collect()
    };
    let guess = match (ends, &weights[..]) {
        (Some(ends), &[weight]) => Some((ends, Some(weight))),
        (Some(ends), []) => match besides(&ends)[..] {
            [] => Some((ends, None)),
            [last] if ends.iter().all(|&end| end < last) => Some((ends, Some(last))),
            _ => None,
        },
        (None, &[weight]) => match besides(&[weight])[..] {
            [u, v] => Some(([u, v], Some(weight))),
            [u, v, next, ..] if v < weight && weight < next => Some(([u, v], Some(weight))),
            _ => None,
        },
        (None, []) => match columns[..] {
            [u, v] => Some(([u, v], None)),
            [u, v, weight] => Some(([u, v], Some(weight))),
            _ => None,
        },
        _ => None,
    };
    guess.filter(|_| !(could_be_dense && has_row_names)).ok_or_else(|| {
        let cells = first.brief();
        if besides(&weights).len() < 2 && weights.len() < 2 {
            let message = format!(
                "an edge needs two ends, but the row is {cells}; see --delimiter, --skip-lines and \
                 --format"
            );
            return ErrorKind::Malformed.at(first.line, message);
        }
        let dense = if could_be_dense { OTHER_FORMATS } else { "" };
        ErrorKind::Ambiguous.at(first.line, format!("the columns are {cells}; {ADVICE}{dense}"))
    })
}

pub(super) fn choose_column(first: &Row, is_header: bool, name: &str) -> Result<usize> {
    let found = match name.trim().parse::<usize>() {
        Ok(number) => {
            (1..=first.filled()).contains(&number).then(|| number - 1).into_iter().collect()
        }
        Err(_) if is_header => columns_called(first, name),
        Err(_) => Vec::new(),
    };
    let how_many = match found[..] {
        [column] => return Ok(column),
        [] => "none",
        _ => "several",
    };
    let message = format!(
        "--columns asks for {}, which is {how_many} of {}",
        quote(name.as_bytes()),
        first.brief()
    );
    Err(ErrorKind::Options.at(first.line, message + "; numbers count from 1"))
}
