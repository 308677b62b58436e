//! How full an answer leaves the rows and the columns.

use maxweight::{Number, Outcome};
use mw_graph::Loads;

use crate::source::Source;
use crate::terminal::count;

/// What each vertex carries, and what it may.
pub(crate) struct Filling {
    rows: usize,
    has_masses: bool,
    pub(crate) by_vertex: Vec<[Number; 2]>,
}

impl Filling {
    /// `None` for a plain matching.
    pub(crate) fn new(loads: &Loads, outcome: &Outcome) -> Option<Self> {
        let (rows, columns) = outcome.sides().filter(|_| !loads.is_empty())?;
        let places = (0..rows).map(|row| (0, row)).chain((0..columns).map(|column| (1, column)));
        let mut by_vertex: Vec<_> =
            places.map(|(side, at)| [0.into(), loads.high(side, at)]).collect();
        for (pair, amount) in outcome.edges().zip(outcome.amounts()) {
            for vertex in [pair.u, pair.v] {
                by_vertex[vertex][0] = add(by_vertex[vertex][0], amount, 1);
            }
        }
        Some(Filling { rows, has_masses: loads.masses.is_some(), by_vertex })
    }

    /// How full the rows are, and the columns.
    pub(crate) fn summaries(&self, source: &Source) -> [String; 2] {
        let (rows, columns) = self.by_vertex.split_at(self.rows);
        let taken = rows.iter().fold(0.into(), |sum, [load, _]| add(sum, *load, 1));
        let is_full = |load: Number, high: Number| match (load, high) {
            (Number::Integer(load), Number::Integer(high)) => load == high,
            _ => high.to_f64() - load.to_f64() <= Loads::FLOAT_TOLERANCE * taken.to_f64(),
        };
        let declared = source.declared_sides().unwrap_or_default();
        [(rows, declared.0, "row"), (columns, declared.1, "column")].map(|(side, declared, noun)| {
            // Those that the reader left out have no pair, and the capacity of all others.
            let left_out = side.first().map(|&[_, high]| ([0.into(), high], declared - side.len()));
            let (mut full, mut empty, mut offered) = (0, 0, 0.into());
            for ([load, high], times) in side.iter().map(|&load| (load, 1)).chain(left_out) {
                full += times * usize::from(is_full(load, high));
                empty += times * usize::from(load == 0.into() && !is_full(load, high));
                offered = add(offered, high, times);
            }
            let (partly, [taken, offered]) = (declared - full - empty, [taken, offered].map(rounded));
            let what = if self.has_masses { "in mass moved" } else { "places taken" };
            format!(
                "{}: {full} full, {partly} partly filled, {empty} empty; {taken} of {offered} {what}",
                count(declared, noun)
            )
        })
    }
}

/// `sum + more · times`.
fn add(sum: Number, more: Number, times: usize) -> Number {
    match (sum, more) {
        (Number::Integer(sum), Number::Integer(more)) => (sum + more * times as i128).into(),
        _ => (sum.to_f64() + more.to_f64() * times as f64).into(),
    }
}

/// A sum of floats to ten digits, which hides its rounding.
fn rounded(sum: Number) -> Number {
    let Number::Float(float) = sum else { return sum };
    Number::Float(format!("{float:.9e}").parse().unwrap_or(float))
}
