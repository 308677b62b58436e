//! Capacities, minimums and masses: from a number or a table to the library's terms.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use maxweight::io::{Name, Options};
use maxweight::{Capacities, Capacity, Cardinality, Masses, Number, Total};
use mw_graph::Loads;

use crate::explain;
use crate::failure::{Failure, Result};
use crate::source::Source;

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

    fn noun(self) -> &'static str {
        ["capacity", "minimum", "mass"][self as usize]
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

/// The capacities or the minimums of a two-sided source.
pub(crate) fn read_counts(
    given: [Option<&Given>; 2],
    kind: Kind,
    source: &Source,
) -> Result<Capacities> {
    let [rows, columns] = read(given, kind, source)?;
    Ok(Capacities::new().with_rows(rows.counts()).with_columns(columns.counts()))
}

/// The masses of a two-sided source.
pub(crate) fn read_masses(given: [Option<&Given>; 2], source: &Source) -> Result<[Masses; 2]> {
    Ok(read(given, Kind::Mass, source)?.map(|side| side.masses()))
}

fn read(given: [Option<&Given>; 2], kind: Kind, source: &Source) -> Result<[Side; 2]> {
    let rows = source.rows().unwrap_or(0);
    let side = |given: Option<&Given>, vertices, noun| match given {
        None => Ok(Side::All(Number::Integer((kind != Kind::Minimum).into()))),
        Some(&Given::Number(number)) => Ok(Side::All(number)),
        Some(Given::Table(path)) => {
            refuse_left_out(source)?;
            let table = read_table(path, kind, source, (vertices, noun));
            table.map(Side::Each).map_err(|cause| Failure::in_file(path, cause))
        }
    };
    Ok([side(given[0], 0..rows, "row")?, side(given[1], rows..source.vertex_count(), "column")?])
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

fn read_table(
    path: &Path,
    kind: Kind,
    source: &Source,
    (vertices, noun): (Range<usize>, &str),
) -> Result<Vec<Number>, String> {
    let entries = Options::new().read_named_numbers(path).map_err(|error| error.to_string())?;
    let places: HashMap<Name, usize> = vertices.clone().map(|v| source.name(v)).zip(0..).collect();
    // The number of each vertex, and the line that gives it.
    let (mut found, what) = (vec![None::<(Number, u64)>; vertices.len()], kind.noun());
    for (name, number, line) in &entries {
        let numbered = || places.get(&Name::Number(name.parse().ok()?));
        let Some(&place) = places.get(&Name::Label(name)).or_else(numbered) else {
            return Err(format!("line {line}: the input has no {noun} {}", explain::label(name)));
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
