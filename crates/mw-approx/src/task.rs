//! The user's problem, and the way back to it from a solver's integers.

use mw_core::engine::{
    AnySolution, Arcs, GainRange, Gather, Grid, Int, arcs_of, complete_any, matching_of,
};
use mw_core::{Control, Error, Method, Stop};
use mw_graph::{AnyGraph, Cardinality, Certificate, Matching, Objective, Problem};

use crate::primal_dual::PrimalDual;

/// Below this, an `f64` ratio cannot tell `1 − ε` from 1.
pub const LEAST_EPSILON: f64 = 1e-15;

/// The bits of an integer that are not for gains: the sign, three for a vertex's marks, and two
/// because a stored dual differs from the true one by the clock.
const SPARE_BITS: u32 = 6;

/// The most bits for gains, so that a sum over all vertices fits in 128.
const MOST_BITS: u32 = 92;

pub(crate) struct Approximation<'a> {
    pub(crate) graph: AnyGraph<'a>,
    pub(crate) epsilon: f64,
    pub(crate) control: &'a Control,
    objective: Objective,
    /// Every gain is below two to this power.
    top: i32,
}

/// The integer types that a solver can run in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Width {
    I32,
    I64,
    I128,
}

impl Width {
    /// The narrowest type that has `bits` bits for gains.
    pub(crate) fn holding(bits: u32) -> Self {
        match bits + SPARE_BITS {
            ..=32 => Width::I32,
            33..=64 => Width::I64,
            _ => Width::I128,
        }
    }
}

impl<'a> Approximation<'a> {
    pub(crate) fn new(
        graph: AnyGraph<'a>,
        objective: Objective,
        epsilon: f64,
        control: &'a Control,
    ) -> Result<Self, Error> {
        if !(epsilon > 0.0 && epsilon < 1.0) {
            return Err(Error::InvalidEpsilon(epsilon));
        }
        if epsilon < LEAST_EPSILON {
            return Err(Error::Unsupported(
                "the approximation takes no epsilon below 1e-15: solve exactly instead",
            ));
        }
        let top = GainRange::of_graph(&graph, objective)?.positive().unwrap_or(0);
        Ok(Approximation { graph, epsilon, control, objective, top })
    }

    /// The number of halvings that take 1 to `ε / divisor` or below.
    pub(crate) fn halvings(&self, divisor: f64) -> u32 {
        let reached = |&halvings: &u32| self.epsilon * (1_u64 << halvings) as f64 >= divisor;
        (0..u64::BITS).find(reached).unwrap_or(u64::BITS)
    }

    /// The width in which a few units for each vertex are a small share of `ε` times the heaviest
    /// edge. This is the rounding of section 2.
    pub(crate) fn safe_width(&self) -> Width {
        let vertices = self.graph.vertex_count.next_power_of_two().ilog2();
        Width::holding(vertices + self.halvings(256.0))
    }

    /// The finest grid for `I`.
    pub(crate) fn grid<I: Int>(&self) -> Grid {
        Grid::new(self.objective, self.top, MOST_BITS.min(I::BITS - SPARE_BITS))
    }

    /// The arcs of the edges whose gain on [`Approximation::grid`] is positive.
    pub(crate) fn arcs<I: Int>(&self) -> Result<Arcs<I>, Stop> {
        arcs_of(&self.graph, &self.grid::<I>(), I::ONE, self.control)
    }

    /// The answer that a matching and its repaired dual stand for.
    pub(crate) fn finish<I: Int>(
        &self,
        found: PrimalDual<I>,
        method: Method,
    ) -> Result<AnySolution, Error> {
        let matching = self.matching(&found.mates)?;
        let duals = found.duals.iter().map(|&dual| dual.wide()).gather();
        let certificate = Certificate::new(self.problem(), self.grid::<I>().exponent(), duals)
            .with_odd_sets(found.members, found.odd_sets);
        Ok(AnySolution::of(&self.graph, matching, certificate, method))
    }

    /// The best answer that can be made at once from any matching and duals.
    pub(crate) fn complete_greedily<I: Int>(
        &self,
        found: &PrimalDual<I>,
        stop: Stop,
    ) -> Result<AnySolution, Error> {
        let duals = found.duals.iter().map(|&dual| dual.wide()).gather();
        let hint = (duals.as_slice(), self.grid::<I>().exponent());
        complete_any(self.graph, self.problem(), stop, &self.matching(&found.mates)?, hint)
    }

    fn problem(&self) -> Problem {
        Problem::new(self.objective, Cardinality::Any)
    }

    fn matching(&self, mates: &[u32]) -> Result<Matching, Error> {
        if mates.is_empty() {
            return Ok(Matching::new(self.graph.vertex_count)?);
        }
        matching_of(&self.graph, mates, self.objective)
    }
}
