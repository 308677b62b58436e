//! Holds pairs and their proof, or an obstacle, against a question. Every check comes through here.

use mw_graph::memory::{Gather, guarded};
use mw_graph::{Amounts, Cardinality, Certificate, GraphError, Number, Obstacle, Pair, Problem};

use crate::dyadic::Dyadic;
use crate::gain::Gain;
use crate::loads::Ranges;
use crate::source::{Shape, Source, Usable};
use crate::verdict::AnyVerdict;
use crate::{Question, Violation, matching, obstacle};

#[doc(hidden)]
impl Question {
    /// Checks that the pairs, with their amounts, are proven to answer this question.
    ///
    /// # Errors
    ///
    /// The first constraint that fails.
    pub fn examine(
        &self,
        source: &dyn Source,
        (pairs, amounts): (&[Pair], &Amounts),
        certificate: &Certificate,
    ) -> Result<AnyVerdict, Violation> {
        within_memory(source, || {
            let ranges = self.ranges(source.shape(), certificate.problem())?;
            let far_limit = self.check_statement(source.shape(), certificate)?;
            let has_amounts = self.loads().masses.is_some();
            if amounts.listed().is_some_and(|len| len != pairs.len() || !has_amounts) {
                return Err(Violation::Misstated { what: "list of amounts" });
            }
            let verdict = match ranges {
                Some(ranges) => ranges.verify(source, (pairs, amounts), certificate)?,
                None => matching::verify(source, pairs, certificate)?,
            };
            if let Some(limit) = far_limit
                && !(verdict.is_optimal() && self.outweighs(limit, source, pairs)?)
            {
                return Err(Violation::OtherLimit { asked: self.limit(), proven: None });
            }
            let (ratio, epsilon) = (verdict.ratio, self.epsilon());
            if verdict.is_optimal() || epsilon.is_some_and(|epsilon| ratio >= 1.0 - epsilon) {
                return Ok(verdict);
            }
            Err(Violation::WeakBound { ratio, epsilon })
        })
    }

    /// Checks that `obstacle` proves that this question has no answer.
    ///
    /// # Errors
    ///
    /// If it does not.
    pub fn examine_obstacle(
        &self,
        source: &dyn Source,
        obstacle: &Obstacle,
    ) -> Result<(), Violation> {
        within_memory(source, || {
            let problem = self.problem();
            let limit = self.limit().map(|limit| self.gain(limit)).transpose()?;
            let usable = Usable { objective: problem.objective(), limit };
            match self.ranges(source.shape(), problem)? {
                Some(ranges) => ranges.verify_obstacle(source, usable, obstacle),
                None => obstacle::verify(source, problem, obstacle),
            }
        })
    }

    fn ranges(&self, shape: Shape, problem: Problem) -> Result<Option<Ranges<'_>>, Violation> {
        let loads = Some(self.loads()).filter(|loads| !loads.is_empty());
        loads.map(|loads| Ranges::new(shape, loads, problem.cardinality())).transpose()
    }

    fn gain(&self, limit: Number) -> Result<Gain, Violation> {
        Gain::of(limit, self.problem().objective())
            .ok_or(Violation::InvalidLimit { limit, reason: "is out of range" })
    }

    /// Compares what the certificate speaks of with what was asked. If it speaks of the most edges
    /// in place of a limit, this returns the limit's gain, which must then be [far](Self::outweighs).
    fn check_statement(
        &self,
        shape: Shape,
        certificate: &Certificate,
    ) -> Result<Option<Gain>, Violation> {
        if let Some(epsilon) = self.epsilon().filter(|epsilon| !(0.0..=1.0).contains(epsilon)) {
            return Err(Violation::InvalidEpsilon { epsilon });
        }
        let (asked, proven) = (self.problem(), certificate.problem());
        let gain = |limit: Option<Number>| self.gain(limit.unwrap_or(Number::Integer(0)));
        let (limit, most) = (gain(self.limit())?, asked.with_cardinality(Cardinality::Max));
        let is_simple = self.loads().are_only_capacities();
        if self.limit().is_some() && proven == most && is_simple && shape.of_points.is_none() {
            return Ok(Some(limit));
        }
        if proven != asked && !(shape.of_points == Some(proven) && self.asks_most_pairs(shape)) {
            return Err(Violation::OtherProblem { asked, proven });
        }
        // A limit of 0 is as good as none, unless a minimum or a total forces pairs.
        let is_forced = self.loads().minimums.is_some() || self.loads().total.is_some();
        if !limit.equals(gain(certificate.limit())?)
            || is_forced && self.limit().is_some() != certificate.limit().is_some()
        {
            return Err(Violation::OtherLimit { asked: self.limit(), proven: certificate.limit() });
        }
        Ok(None)
    }

    /// Whether this asks, in whichever words, for the cheapest of the largest matchings of points.
    fn asks_most_pairs(&self, shape: Shape) -> bool {
        let is_with =
            |cardinality| self.problem() == Problem::minimize().with_cardinality(cardinality);
        let are_even = shape.sides.is_some_and(|(rows, columns)| rows == columns);
        self.loads().are_plain()
            && (is_with(Cardinality::Max) || are_even && is_with(Cardinality::Perfect))
    }

    /// Whether losing a pair costs more than any matching with fewer edges than `pairs` can gain
    /// over them. The best of the matchings with the most edges is then the best under the limit.
    fn outweighs(
        &self,
        limit: Gain,
        source: &dyn Source,
        pairs: &[Pair],
    ) -> Result<bool, Violation> {
        let Some(fewer) = pairs.len().checked_sub(1) else { return Ok(true) };
        let usable = Usable { objective: self.problem().objective(), limit: None };
        let mut greatest = Gain { mantissa: 0, exponent: 0 };
        source.for_each_edge(
            usable,
            &std::iter::repeat_n(true, source.shape().vertex_count).gather(),
            &mut |_, _, gain| {
                if !gain.is_at_most(greatest.mantissa, greatest.exponent) {
                    greatest = gain;
                }
            },
        )?;
        let (mut matched, mut rival) = (Dyadic::ZERO, Dyadic::ZERO);
        for &pair in pairs {
            let gain = source.gain_of(pair, usable.objective)?;
            matched.add(1, gain.mantissa, gain.exponent);
        }
        rival.add(fewer, greatest.mantissa, greatest.exponent);
        rival.add(1, limit.mantissa, limit.exponent);
        Ok(limit.mantissa <= 0 && !matched.minus(&rival).is_negative())
    }
}

/// Turns a refusal of memory within `check` into a violation.
pub(crate) fn within_memory<T>(
    source: &dyn Source,
    check: impl FnOnce() -> Result<T, Violation>,
) -> Result<T, Violation> {
    let checked = guarded(|| Ok::<_, GraphError>(check()));
    checked.unwrap_or(Err(Violation::OutOfMemory { vertices: source.shape().vertex_count }))
}

/// `pairs` as a list. An endless iterator is cut where there must be a repeated pair among them.
pub(crate) fn listed(
    source: &dyn Source,
    pairs: &mut dyn Iterator<Item = Pair>,
    most: usize,
) -> Result<Vec<Pair>, Violation> {
    within_memory(source, || Ok(pairs.take(most.saturating_add(1)).gather()))
}
