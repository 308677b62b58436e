//! Capacities, minimums and masses: from a number or a table to the library's terms.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use maxweight::io::{Name, Options};
use maxweight::{Capacities, Capacity, Cardinality, Masses, Number, Total};
use mw_graph::Loads;
use mw_io::{NamedNumbers, Quantity};

use crate::failure::{Failure, Result};
use crate::source::Source;
use crate::{explain, stream, terminal};

const NOUNS: [&str; 2] = ["row", "column"];

/// What an option gives each row or column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Capacity,
    Minimum,
    Mass,
}

/// The value of such an option.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Given {
    Number(Number),
    Table(PathBuf),
}

impl Given {
    pub(crate) fn table(&self) -> Option<&Path> {
        if let Given::Table(path) = self { Some(path) } else { None }
    }
}

impl Kind {
    pub(crate) const ALL: [Kind; 3] = [Kind::Capacity, Kind::Minimum, Kind::Mass];

    fn quantity(self) -> Quantity {
        [Quantity::Capacity, Quantity::Minimum, Quantity::Mass][self as usize]
    }

    fn noun(self) -> &'static str {
        self.quantity().noun()
    }

    pub(crate) fn plural(self) -> &'static str {
        ["capacities", "minimums", "masses"][self as usize]
    }

    pub(crate) fn parser(self) -> impl Fn(&str) -> Result<Given, String> + Clone {
        move |text| {
            let Some(number) = parse_number(text) else { return Ok(Given::Table(text.into())) };
            self.checked(number)
                .map(Given::Number)
                .map_err(|it| format!("the {} {it}", self.noun()))
        }
    }

    /// An integer of 64 bits, or for a mass also a float; or else what is wrong with the number.
    fn checked(self, number: Number) -> Result<Number, String> {
        let float = number.to_f64();
        let fault = match number {
            _ if float < 0.0 => "is negative",
            _ if float.is_nan() => "is not a number",
            _ if float.is_infinite() => {
                "is not finite; for no bound, give a large number such as 1e9"
            }
            Number::Float(_) if self == Kind::Mass => return Ok(number),
            _ if float.fract() != 0.0 => "is not a whole number",
            Number::Integer(integer) if u64::try_from(integer).is_ok() => return Ok(number),
            Number::Float(_) if float < u64::MAX as f64 => {
                return Ok(Number::Integer(float as i128));
            }
            _ => "does not fit in 64 bits",
        };
        Err(format!("{number} {fault}"))
    }
}

/// An integer if the text is one, and otherwise a float.
pub(crate) fn parse_number(text: &str) -> Option<Number> {
    text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok()
}

/// One number for a whole side, or one for each of its vertices.
enum Side {
    All(Number),
    Each(Vec<Number>),
}

impl Side {
    fn counts(&self) -> Capacity {
        let whole = |number: &Number| i128::from_number(*number) as u64;
        match self {
            Side::All(number) => whole(number).into(),
            Side::Each(numbers) => Capacity::Each(numbers.iter().map(whole).collect()),
        }
    }

    fn masses(&self) -> Masses {
        match self {
            Side::All(Number::Float(mass)) => (*mass).into(),
            Side::Each(masses) if masses.iter().any(|mass| matches!(mass, Number::Float(_))) => {
                masses.iter().map(|mass| mass.to_f64()).collect::<Vec<_>>().into()
            }
            whole => whole.counts().into(),
        }
    }
}

/// The capacities, minimums and masses of a two-sided source, which was read with `options`. The
/// source gains the rows and columns that only a table names.
pub(crate) fn read_loads(
    given: [Option<[Option<&Given>; 2]>; 3],
    source: &mut Source,
    options: &Options,
) -> Result<Loads> {
    let [rows, columns] = [0, 1].map(|side| given.map(|given| given.and_then(|it| it[side])));
    let rows = read_side(rows, 0, source, options)?;
    let columns = read_side(columns, 1, source, options)?;
    let sides =
        |kind: Kind| given[kind as usize].map(|_| [&rows, &columns].map(|it| &it[kind as usize]));
    let counts = |[rows, columns]: [&Side; 2]| {
        Capacities::new().with_rows(rows.counts()).with_columns(columns.counts())
    };
    Ok(Loads {
        capacities: sides(Kind::Capacity).map(counts),
        minimums: sides(Kind::Minimum).map(counts),
        masses: sides(Kind::Mass).map(|sides| sides.map(Side::masses)),
        total: None,
    })
}

/// The numbers of each [`Kind`] for the rows (`side` 0) or the columns (1).
fn read_side(
    given: [Option<&Given>; 3],
    side: usize,
    source: &mut Source,
    options: &Options,
) -> Result<[Side; 3]> {
    let mut sides = Kind::ALL.map(|kind| match given[kind as usize] {
        Some(&Given::Number(number)) => Side::All(number),
        _ => Side::All(Number::Integer((kind != Kind::Minimum).into())),
    });
    if given.iter().flatten().all(|given| given.table().is_none()) {
        return Ok(sides);
    }
    refuse_left_out(source)?;
    let (places, mut tables) = (Places::new(source, side), Vec::new());
    for kind in Kind::ALL {
        let Some(path) = given[kind as usize].and_then(Given::table) else { continue };
        let table =
            options.read_named_numbers(path, kind.quantity(), &|it| places.get(it).is_some());
        let table = table.map_err(|error| Failure::in_file(path, error))?;
        table.notes.iter().for_each(|text| note(path, text));
        tables.push((kind, path, table));
    }
    let mut seen = HashSet::new();
    let sure = tables.iter().flat_map(|(.., it)| &it.entries[it.may_begin_with_header.into()..]);
    let unknown =
        sure.map(|(name, ..)| name).filter(|it| places.get(it).is_none() && seen.insert(*it));
    let unknown: Vec<_> = unknown.cloned().collect();
    add_vertices(source, side, &unknown)?;

    let places = Places::new(source, side);
    for (kind, path, NamedNumbers { entries, may_begin_with_header, .. }) in &tables {
        let header =
            entries.first().filter(|it| *may_begin_with_header && places.get(&it.0).is_none());
        if let Some((name, _, line)) = header {
            let name = explain::label(name);
            note(path, &format!("line {line} is the header, since the input has no {name}"));
        }
        let numbers = places.assign(&entries[header.iter().len()..], *kind);
        sides[*kind as usize] = Side::Each(numbers.map_err(|cause| Failure::in_file(path, cause))?);
    }
    Ok(sides)
}

fn note(path: &Path, text: &str) {
    terminal::say(format_args!("note: {}: {text}", stream::title(path)));
}

/// A list of edges cannot name a course that nobody chose. Other inputs name all that they have.
fn add_vertices(source: &mut Source, side: usize, labels: &[String]) -> Result<()> {
    let Source::Graph(input) = source else { return Ok(()) };
    if labels.is_empty() || !input.may_lack_vertices() {
        return Ok(());
    }
    input.add_vertices(side, labels).map_err(|error| Failure::Bad(error.to_string()))?;
    let end = vertices(source, side).end;
    let is_added: Vec<_> = (0..end).map(|vertex| vertex + labels.len() >= end).collect();
    let added = explain::group(source, &is_added, NOUNS[side]);
    terminal::say(format_args!(
        "note: only a table names {added}, so no pair is possible there; check the spelling"
    ));
    Ok(())
}

fn vertices(source: &Source, side: usize) -> Range<usize> {
    let rows = source.rows().unwrap_or(0);
    if side == 0 { 0..rows } else { rows..source.vertex_count() }
}

/// The reader leaves out most of very many isolated vertices, which changes the sums of a side.
pub(crate) fn check_completeness(
    source: &Source,
    loads: &Loads,
    cardinality: Cardinality,
) -> Result<()> {
    let fills = !loads.is_empty() && !matches!(cardinality, Cardinality::Any | Cardinality::Max);
    if fills || loads.minimums.is_some() { refuse_left_out(source) } else { Ok(()) }
}

fn refuse_left_out(source: &Source) -> Result<()> {
    match source.declared_vertex_count() - source.vertex_count() {
        0 => Ok(()),
        left_out => Err(Failure::Bad(format!(
            "the file declares over {left_out} rows or columns without any edge; with so many, \
             capacities must be numbers and the cardinality any or max, and so must masses; \
             minimums cannot be given"
        ))),
    }
}

/// The places of the rows, or of the columns, by their names.
struct Places<'a> {
    source: &'a Source,
    side: usize,
    by_name: HashMap<Name<'a>, usize>,
}

impl<'a> Places<'a> {
    fn new(source: &'a Source, side: usize) -> Self {
        let by_name = vertices(source, side).map(|vertex| source.name(vertex)).zip(0..).collect();
        Places { source, side, by_name }
    }

    fn get(&self, name: &str) -> Option<usize> {
        let numbered = || self.by_name.get(&Name::Number(name.parse().ok()?));
        self.by_name.get(&Name::Label(name)).or_else(numbered).copied()
    }

    /// The number of each place, if the entries name each just once.
    fn assign(&self, entries: &[(String, Number, u64)], kind: Kind) -> Result<Vec<Number>, String> {
        let (source, vertices, noun) =
            (self.source, vertices(self.source, self.side), NOUNS[self.side]);
        // The number of each vertex, and the line that gives it.
        let (mut found, what) = (vec![None::<(Number, u64)>; vertices.len()], kind.noun());
        for (name, number, line) in entries {
            let Some(place) = self.get(name) else {
                return Err(format!(
                    "line {line}: the input has no {noun} {}",
                    explain::label(name)
                ));
            };
            let vertex = || explain::vertex(source, vertices.start + place);
            let number = kind.checked(*number).map_err(|fault| {
                format!("line {line}: the {what} of {} cannot be used: {fault}", vertex())
            })?;
            if let Some((_, first)) = found[place].replace((number, *line)) {
                return Err(format!(
                    "line {line}: {} has its {what} on line {first} already",
                    vertex()
                ));
            }
        }
        if found.contains(&None) {
            let mut is_missing = vec![false; vertices.start];
            is_missing.extend(found.iter().map(Option::is_none));
            return Err(format!(
                "there is no {what} for {}",
                explain::group(source, &is_missing, noun)
            ));
        }
        Ok(found.into_iter().flatten().map(|(number, _)| number).collect())
    }
}
