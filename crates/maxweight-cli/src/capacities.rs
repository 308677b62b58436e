//! `--row-capacities` and `--column-capacities`: from a number or a table to the library's terms.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use maxweight::io::{Name, Options};
use maxweight::{Capacities, Capacity, Cardinality, Number, Problem};

use crate::explain;
use crate::failure::{Failure, Result};
use crate::named::Named;
use crate::source::Source;

/// The value of one of the two options.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Given {
    Number(u64),
    Table(PathBuf),
}

impl Given {
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let Some(number) = parse_number(text) else { return Ok(Given::Table(text.into())) };
        whole(number).map(Given::Number).map_err(|fault| format!("the capacity {fault}"))
    }

    pub(crate) fn table(&self) -> Option<&Path> {
        if let Given::Table(path) = self { Some(path) } else { None }
    }
}

/// An integer if the text is one, and otherwise a float.
pub(crate) fn parse_number(text: &str) -> Option<Number> {
    text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok()
}

/// The capacity that a number stands for, or what is wrong with it.
fn whole(number: Number) -> Result<u64, String> {
    let float = number.to_f64();
    let fault = match number {
        _ if float < 0.0 => "is negative",
        _ if !float.is_finite() => "is not finite; for no bound, give a large number such as 1e9",
        _ if float.fract() != 0.0 => "is not a whole number",
        Number::Integer(integer) if let Ok(capacity) = integer.try_into() => return Ok(capacity),
        Number::Float(_) if float < u64::MAX as f64 => return Ok(float as u64),
        _ => "does not fit in 64 bits",
    };
    Err(format!("{number} {fault}"))
}

/// The capacities that the rows' and the columns' options give, if either is set.
pub(crate) fn read(
    given: [Option<&Given>; 2],
    problem: Problem,
    source: &Source,
) -> Result<Option<Capacities>> {
    if given == [None; 2] {
        return Ok(None);
    }
    let Some(rows) = source.rows() else {
        return Err(Failure::Bad(format!(
            "capacities need rows and columns, since odd cycles make them another problem in a \
             general graph{}",
            explain::way_to_two_sides(source).map_or(String::new(), |way| format!("; {way}"))
        )));
    };
    if given.iter().flatten().any(|given| given.table().is_some()) {
        check_completeness(source, Cardinality::Full)?;
    }
    check_completeness(source, problem.cardinality())?;
    let side = |given: Option<&Given>, vertices, noun| match given {
        None => Ok(Capacity::default()),
        Some(&Given::Number(capacity)) => Ok(capacity.into()),
        Some(Given::Table(path)) => {
            read_table(path, source, vertices, noun).map_err(|cause| Failure::in_file(path, cause))
        }
    };
    let of_rows = side(given[0], 0..rows, "row")?;
    let of_columns = side(given[1], rows..source.vertex_count(), "column")?;
    Ok(Some(Capacities::new().with_rows(of_rows).with_columns(of_columns)))
}

/// The reader leaves out most of very many isolated vertices, which changes the sums of capacities.
pub(crate) fn check_completeness(source: &Source, cardinality: Cardinality) -> Result<()> {
    let left_out = source.input().vertex_count() - source.vertex_count();
    if left_out == 0 || matches!(cardinality, Cardinality::Any | Cardinality::Max) {
        return Ok(());
    }
    Err(Failure::Bad(format!(
        "the file declares over {left_out} rows or columns without any edge; with so many, \
         capacities must be numbers and the cardinality any or max"
    )))
}

fn read_table(
    path: &Path,
    source: &Source,
    vertices: Range<usize>,
    noun: &str,
) -> Result<Capacity, String> {
    let entries = Options::new().read_named_numbers(path).map_err(|error| error.to_string())?;
    let places: HashMap<Name, usize> = vertices.clone().map(|v| source.name(v)).zip(0..).collect();
    // The capacity of each vertex, and the line that gives it.
    let mut found: Vec<Option<(u64, u64)>> = vec![None; vertices.len()];
    for (name, number, line) in &entries {
        let numbered = || places.get(&Name::Number(name.parse().ok()?));
        let Some(&place) = places.get(&Name::Label(name)).or_else(numbered) else {
            return Err(format!("line {line}: the input has no {noun} {}", explain::label(name)));
        };
        let vertex = || explain::vertex(source, vertices.start + place);
        let capacity = whole(*number).map_err(|fault| {
            format!("line {line}: the capacity of {} cannot be used: {fault}", vertex())
        })?;
        if let Some((_, first)) = found[place].replace((capacity, *line)) {
            return Err(format!(
                "line {line}: {} has its capacity on line {first} already",
                vertex()
            ));
        }
    }
    if found.contains(&None) {
        let mut is_missing = vec![false; vertices.start];
        is_missing.extend(found.iter().map(Option::is_none));
        return Err(format!(
            "there is no capacity for {}",
            explain::group(source, &is_missing, noun)
        ));
    }
    Ok(Capacity::Each(found.into_iter().flatten().map(|(capacity, _)| capacity).collect()))
}
