//! The limit: a pair is made only if it beats this weight, and the best sum of `weight − limit` wins.
//!
//! A solver need not know of it. [`Limit::solve`] lists the edges that beat the limit, and gives
//! them to an exact solver in one of two ways:
//!
//! | the solver gets | and seeks | the proof |
//! | --- | --- | --- |
//! | each gain less the limit's, as an integer | the greatest sum | takes the limit as its offset |
//! | the weights as they are | the most pairs, or the total | keeps its offset, which must not be below the limit's gain |
//!
//! The second way is for a total, and for floats whose limit is too far away to share their grid.

mod reduced;

use mw_graph::{AnyEdges, Cardinality, Loads, MAX_WEIGHT_BITS, Number, Objective, Problem};

use self::reduced::Reduced;
use crate::engine::{Grid, beats, magnitude};
use crate::{Error, Outcome};

/// Solves a problem without a limit, exactly and with the loads of the question.
pub type PlainSolver<'a> = dyn Fn(AnyEdges, Problem) -> Result<Outcome, Error> + 'a;

/// A finite limit, of the same kind of number as the weights.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// The weight at which a pair is as good as none.
    pub value: Number,
    /// Whether weights beat it from above or from below.
    pub objective: Objective,
}

impl Limit {
    /// The problem that a limit makes, and the limit itself. The infinity that the objective avoids
    /// is none, and asks for the most pairs.
    ///
    /// # Errors
    ///
    /// If the limit is NaN or the other infinity, or if the weights' kind cannot hold it.
    pub fn problem(
        limit: Number,
        objective: Objective,
        are_integers: bool,
    ) -> Result<(Problem, Option<Self>), Error> {
        let (float, with) = (limit.to_f64(), |cardinality| Problem::new(objective, cardinality));
        let valid = |value| Ok((with(Cardinality::Any), Some(Limit { value, objective })));
        Err(Error::Unsupported(match limit {
            _ if float.is_infinite() && beats(0.0, float, objective) => {
                return Ok((with(Cardinality::Max), None));
            }
            _ if !float.is_finite() => "the limit is NaN, or better than every weight can be",
            _ if are_integers && magnitude(limit) > Some(MAX_WEIGHT_BITS as i32) => {
                "the limit is too large for integer weights: its magnitude must be below 2^96, or infinite"
            }
            Number::Float(_) if are_integers && float.fract() != 0.0 => {
                "the limit has a fraction, but the weights are integers: give a whole limit, or the \
                 weights as floats"
            }
            Number::Float(_) if are_integers => return valid(Number::Integer(float as i128)),
            Number::Integer(_) if are_integers => return valid(limit),
            Number::Integer(whole) if float as i128 != whole => {
                "the limit is an integer that no float equals, but the weights are floats"
            }
            _ => return valid(Number::Float(float)),
        }))
    }

    /// Whether `weight` is strictly better.
    #[inline]
    pub fn is_beaten_by(&self, weight: Number) -> bool {
        match (weight, self.value) {
            (Number::Integer(weight), Number::Integer(limit)) => {
                beats(weight, limit, self.objective)
            }
            _ => beats(weight.to_f64(), self.value.to_f64(), self.objective),
        }
    }

    /// Finds the best pairs of `input` under this limit, by calls of `solver`.
    ///
    /// # Errors
    ///
    /// If a weight is NaN, infinitely good or too large, and those of `solver`.
    pub fn solve(
        self,
        input: AnyEdges,
        loads: &Loads,
        solver: &PlainSolver,
    ) -> Result<Outcome, Error> {
        Reduced::new(input, self, loads, solver)?.solve()
    }
}

/// The gain of a finite weight on `grid`, rounded up.
#[inline]
fn gain_above(weight: Number, grid: &Grid) -> i128 {
    match weight {
        Number::Integer(weight) => grid.gain(weight),
        Number::Float(weight) if grid.bits() < 62 => grid.gain::<i64, _>(weight).map(i128::from),
        Number::Float(weight) => grid.gain(weight),
    }
    .expect("a finite weight")
}

/// The same, rounded down.
fn gain_below(weight: Number, grid: &Grid) -> i128 {
    -match weight {
        Number::Integer(weight) => gain_above(Number::Integer(-weight), grid),
        Number::Float(weight) => gain_above(Number::Float(-weight), grid),
    }
}
