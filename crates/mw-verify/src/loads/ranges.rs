//! The range of each vertex's load, and the integers in which loads are compared with it.

use mw_graph::{Cardinality, GraphError, Loads, Number, Objective, zeroed};

use super::add_checked;
use crate::Violation;
use crate::dyadic::{Dyadic, Rounding, power_of_two};
use crate::gain::Gain;
use crate::source::Shape;

/// With float amounts, all that can be moved comes to about two to this many units.
const FLOAT_BITS: i32 = 90;

/// A mass of more units counts as this many, which no valid load comes near.
const MOST_UNITS: i128 = 1 << 110;

/// Loads that are known to fit an input.
pub(crate) struct Ranges<'a> {
    pub(super) loads: &'a Loads,
    pub(super) rows: usize,
    /// The number of vertices.
    pub(super) count: usize,
    pub(super) cardinality: Cardinality,
    /// Whether the rows, and the columns, must be full.
    required: [bool; 2],
    /// Float amounts count in units of two to this power. Whole ones are their own units.
    exponent: Option<i32>,
    /// The units by which a load may miss a mass.
    tolerance: i128,
}

impl<'a> Ranges<'a> {
    pub(crate) fn new(
        shape: Shape,
        loads: &'a Loads,
        cardinality: Cardinality,
    ) -> Result<Self, Violation> {
        let ((rows, columns), count) =
            (shape.sides.ok_or(Violation::NotTwoSided)?, shape.vertex_count);
        loads.check(rows, columns).map_err(misfit)?;
        // A tiny proof may speak of a vast number of vertices.
        zeroed::<[u64; 3]>(count).or(Err(Violation::OutOfMemory { vertices: count }))?;
        let (required, exponent) = ([false; 2], None);
        let mut ranges =
            Ranges { loads, rows, count, cardinality, required, exponent, tolerance: 0 };

        let sums = [0..rows, rows..count].map(|side| ranges.sum(side.map(|at| ranges.high(at))));
        let mut allowance = Dyadic::ZERO;
        if loads.have_float_amounts() {
            let bounds = sums.iter().cloned().chain(loads.total.map(exactly));
            let least = bounds.reduce(|a, b| if a.minus(&b).is_negative() { a } else { b });
            let least = least.unwrap_or(Dyadic::ZERO);
            let exponent = least.magnitude().unwrap_or(-1074) - FLOAT_BITS;
            let tolerance = least.to_f64(exponent, Rounding::Nearest) * Loads::FLOAT_TOLERANCE;
            (ranges.exponent, ranges.tolerance) = (Some(exponent), tolerance as i128);
            allowance.add(1, ranges.tolerance, exponent);
        }
        ranges.required = match cardinality {
            Cardinality::Any | Cardinality::Max => [false; 2],
            Cardinality::Perfect => [true; 2],
            Cardinality::Full => {
                [0, 1].map(|side| !sums[1 - side].plus(&allowance).minus(&sums[side]).is_negative())
            }
            _ => return Err(Violation::UnknownKind),
        };
        Ok(ranges)
    }

    /// The side of a vertex, and its place there.
    fn place(&self, vertex: usize) -> (usize, usize) {
        vertex.checked_sub(self.rows).map_or((0, vertex), |column| (1, column))
    }

    pub(super) fn is_required(&self, vertex: usize) -> bool {
        self.required[self.place(vertex).0]
    }

    /// Whether a side must be full, or may have minimums.
    pub(super) fn has_demands(&self, side: usize) -> bool {
        self.required[side] || self.loads.minimums.is_some()
    }

    pub(super) fn high(&self, vertex: usize) -> Number {
        let (side, index) = self.place(vertex);
        self.loads.high(side, index)
    }

    pub(super) fn low(&self, vertex: usize) -> Number {
        let (side, index) = self.place(vertex);
        match self.required[side] {
            true => self.loads.high(side, index),
            false => Number::Integer(self.loads.low(side, index).into()),
        }
    }

    /// Whether the vertex may have a negative dual.
    pub(super) fn is_bounded_below(&self, vertex: usize) -> bool {
        self.is_required(vertex) || self.low(vertex) != Number::Integer(0)
    }

    /// Whether the vertex may carry anything.
    pub(super) fn is_open(&self, vertex: usize) -> bool {
        self.high(vertex).to_f64() > 0.0
    }

    /// An amount that is not negative, in units, rounded down.
    pub(super) fn units(&self, amount: Number) -> i128 {
        let units = match (self.exponent, amount) {
            (None, Number::Integer(whole)) => whole,
            (exponent, _) => {
                let [first, second] = power_of_two(-exponent.unwrap_or(0));
                (amount.to_f64() * first * second) as i128
            }
        };
        units.min(MOST_UNITS)
    }

    /// Some units as an amount, for a message.
    pub(super) fn number(&self, units: i128) -> Number {
        self.exponent.map(power_of_two).map_or(Number::Integer(units), |[first, second]| {
            Number::Float(units as f64 * first * second)
        })
    }

    pub(super) fn are_equal(&self, units: i128, other: i128) -> bool {
        units.abs_diff(other) <= self.tolerance as u128
    }

    /// The exact sum of some lows or highs.
    pub(super) fn sum(&self, ends: impl Iterator<Item = Number>) -> Dyadic {
        let mut sum = Dyadic::ZERO;
        ends.for_each(|end| add_checked(&mut sum, end, Gain { mantissa: 1, exponent: 0 }));
        sum
    }
}

/// A finite number.
pub(super) fn exactly(number: Number) -> Dyadic {
    let mut exact = Dyadic::ZERO;
    Gain::of(number, Objective::Maximize).inspect(|it| exact.add(1, it.mantissa, it.exponent));
    exact
}

/// Why some loads do not fit an input.
pub(crate) fn misfit(error: GraphError) -> Violation {
    match error {
        GraphError::CapacityCount { side, expected, found } => {
            Violation::CapacityCount { side, expected, found }
        }
        error => Violation::InvalidLoads(error),
    }
}
