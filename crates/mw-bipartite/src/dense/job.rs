//! One problem on a matrix, with no trace of the weight type.

use mw_core::Error;
use mw_core::engine::{GainRange, Gather, Refinement, integer_bits, magnitude};
use mw_graph::{AnyMatrix, Cardinality, GraphError, Number, Objective, Problem, Total};

use super::lines::Lines;

/// The greatest sides for the small engine, whose copy of the matrix then about fills the cache.
const SMALL_SIDES: [usize; 2] = [384, 512];

/// The steps allowed for so many vertices, entries and bits of gain.
pub(super) type Budget = fn(usize, usize, u32) -> usize;

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    /// The smaller side.
    pub(super) lines: Lines<'a>,
    pub(super) problem: Problem,
    /// A finite weight at which a pair is as good as none. Only with the cardinality `Any`.
    pub(super) limit: Option<Number>,
    /// Whether reading whole rows beats keeping shortlists.
    pub(super) is_small: bool,
    /// When the scaling algorithm takes over.
    pub(super) budget: Budget,
    /// Whether to make room at once for all that a matrix of this shape may need.
    pub(super) is_thorough: bool,
}

impl<'a> Job<'a> {
    #[inline]
    pub(super) fn new(matrix: AnyMatrix<'a>, problem: Problem) -> Self {
        let lines = Lines::of(matrix, problem.objective());
        let is_small = lines.count <= SMALL_SIDES[0] && lines.length <= SMALL_SIDES[1];
        Job {
            lines,
            problem,
            limit: None,
            is_small,
            budget: crate::sparse::budget,
            is_thorough: false,
        }
    }

    /// The matrix's own rows.
    #[inline]
    pub(super) fn rows(&self) -> Lines<'a> {
        if self.lines.are_columns { self.lines.transposed() } else { self.lines }
    }

    /// The weight when maximizing, and its negative when minimizing.
    #[inline]
    pub(super) fn gain(&self, weight: Number) -> Number {
        match (weight, self.problem.objective()) {
            (weight, Objective::Maximize) => weight,
            (Number::Integer(value), Objective::Minimize) => value.saturating_neg().into(),
            (Number::Float(value), Objective::Minimize) => Number::Float(-value),
        }
    }

    /// The gain of leaving a row free, if that is a choice like any other.
    #[inline]
    pub(super) fn limit_gain(&self) -> Option<Number> {
        let zero = if self.lines.holds_floats() { Number::Float(0.0) } else { Number::Integer(0) };
        let is_free = self.problem.cardinality() == Cardinality::Any;
        is_free.then(|| self.gain(self.limit.unwrap_or(zero)))
    }

    /// Reads every entry, far more slowly than an engine does.
    ///
    /// # Errors
    ///
    /// At the first entry that is NaN, the infinity that the objective seeks, or too wide.
    pub(super) fn range(&self) -> Result<GainRange, Error> {
        let rows = self.rows();
        let bits = integer_bits(rows.count + rows.length, self.problem.cardinality());
        let (mut integers, mut floats) = ([0_i128; 2], [0.0_f64; 2]);
        for (row, column) in rows.places() {
            let edge = row * rows.length + column;
            match self.gain(rows.weight(row, column)) {
                gain @ Number::Integer(_) if magnitude(gain) > Some(bits as i32) => {
                    return Err(Error::WeightTooLarge { edge, bits });
                }
                Number::Integer(gain) => integers = [integers[0].min(gain), integers[1].max(gain)],
                Number::Float(gain) if gain.is_nan() => {
                    return Err(GraphError::NanEntry { row, column }.into());
                }
                Number::Float(f64::INFINITY) => return Err(Error::InfiniteWeight { edge }),
                Number::Float(f64::NEG_INFINITY) => {}
                Number::Float(gain) => floats = [floats[0].min(gain), floats[1].max(gain)],
            }
        }
        Ok(match rows.holds_floats() {
            true => GainRange::between(floats[0], floats[1], Objective::Maximize),
            false => GainRange::between(integers[0], integers[1], Objective::Maximize),
        })
    }

    /// [`Job::range`], unless it is `known`.
    pub(super) fn range_once(&self, known: &mut Option<GainRange>) -> Result<GainRange, Error> {
        Ok(*known.insert(known.map_or_else(|| self.range(), Ok)?))
    }

    /// What the passes on finer grids need to know.
    pub(super) fn refinement<'b>(
        &self,
        range: GainRange,
        weight_of: &'b dyn Fn(usize) -> f64,
        float_bits: u32,
    ) -> Refinement<'b> {
        let lowest = match self.limit_gain() {
            Some(limit) if limit.to_f64() < 0.0 => range.negative().min(magnitude(limit)),
            Some(_) => None,
            None => range.negative(),
        };
        // A limit among the weights decides which pairs are made, so no grid may clamp it.
        let among = self.limit.and_then(magnitude).filter(|&limit| Some(limit) == lowest);
        Refinement {
            weight_of,
            edge_count: self.lines.count * self.lines.length,
            vertex_count: self.lines.count + self.lines.length,
            objective: self.problem.objective(),
            positive: range.positive().max(among),
            top: range.positive().max(lowest).unwrap_or(0),
            float_bits,
        }
    }

    /// All weights, row after row.
    pub(super) fn weights<T: Total>(&self) -> Vec<T> {
        let rows = self.rows();
        rows.places().map(|(row, column)| T::from_number(rows.weight(row, column))).gather()
    }
}
