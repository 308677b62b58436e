//! What was asked, against which a proof is held.

use mw_graph::{
    Capacities, Cardinality, Certificate, Instance, Number, Objective, Obstacle, Pair, Problem,
    Weight,
};

use crate::capacities::{Seats, by_vertex};
use crate::dyadic::Dyadic;
use crate::gain::Gain;
use crate::{Verdict, Violation, verify_obstacle, verify_pairs};

/// What an answer must prove: a [`Problem`], perhaps with a cost limit and capacities, and how near
/// the optimum.
///
/// A certificate states its own problem and proves whatever bound it can. A question is the other
/// half, which must come from the one who asks.
///
/// ```
/// use mw_verify::{Certificate, Graph, Matching, Problem, Question};
///
/// // 0 --8-- 1 --9-- 2
/// let graph = Graph::from_edges([(0, 1, 8), (1, 2, 9)])?;
/// let second_best = Matching::from_edge_ids(&graph, [0])?;
/// let proof = Certificate::new(Problem::maximize(), 0, vec![0, 9, 0]);
///
/// let exact = Question::new(Problem::maximize());
/// assert!(exact.check(&graph, second_best.pairs(), &proof).is_err());
/// assert!(exact.with_epsilon(0.2).check(&graph, second_best.pairs(), &proof).is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    problem: Problem,
    limit: Option<Number>,
    epsilon: Option<f64>,
    capacities: Option<Capacities>,
}

impl Question {
    /// Asks for an optimum of `problem`.
    pub fn new(problem: Problem) -> Self {
        Question { problem, limit: None, epsilon: None, capacities: None }
    }

    /// Asks for the matching with the best sum of `weight − limit`.
    ///
    /// The infinity that the objective avoids asks for the best of those with the most edges.
    pub fn limited(objective: Objective, limit: impl Weight) -> Self {
        let limit = limit.to_number();
        if Gain::is_forbidden(limit, objective) {
            return Self::new(Problem::new(objective, Cardinality::Max));
        }
        Question { limit: Some(limit), ..Self::new(Problem::new(objective, Cardinality::Any)) }
    }

    /// Settles for a proven [ratio](Verdict::ratio) of `1 − epsilon`, where `epsilon` is from 0
    /// to 1. With 1 any valid bound will do, as that of a solver that was stopped.
    #[must_use]
    pub fn with_epsilon(self, epsilon: f64) -> Self {
        Question { epsilon: Some(epsilon), ..self }
    }

    /// Lets rows and columns be in as many pairs as their capacities. The certificate then has no
    /// odd sets, need not cover the pairs in use, and counts each dual as often as its vertex's
    /// capacity. The only obstacles are [shortages](crate::Shortage).
    #[must_use]
    pub fn with_capacities(self, capacities: Capacities) -> Self {
        Question { capacities: Some(capacities), ..self }
    }

    /// The capacities, if any were given.
    pub fn capacities(&self) -> Option<&Capacities> {
        self.capacities.as_ref()
    }

    /// The objective and the cardinality.
    pub fn problem(&self) -> Problem {
        self.problem
    }

    /// The weight at which a pair is as good as none, if one was given.
    pub fn limit(&self) -> Option<Number> {
        self.limit
    }

    /// How far below 1 the ratio may be, unless an optimum is asked for.
    pub fn epsilon(&self) -> Option<f64> {
        self.epsilon
    }

    /// Checks that `pairs` are a matching of `instance`, and that `certificate` proves it to be an
    /// answer to this question.
    ///
    /// # Errors
    ///
    /// The first constraint that fails. Beside those of [`verify`](crate::verify), these are
    /// [`Violation::OtherProblem`], [`Violation::OtherLimit`] and [`Violation::WeakBound`].
    pub fn check<G: Instance>(
        &self,
        instance: &G,
        pairs: impl IntoIterator<Item = Pair>,
        certificate: &Certificate,
    ) -> Result<Verdict<G::Weight>, Violation> {
        let seats = self.seats(instance)?;
        let most = if seats.is_some() { instance.edge_count() } else { instance.vertex_count() };
        let pairs: Vec<Pair> = pairs.into_iter().take(most + 1).collect();
        let far_limit = self.check_statement(certificate)?;
        let verdict = match seats {
            Some(seats) => seats.verify(instance, &pairs, certificate)?,
            None => verify_pairs(instance, pairs.iter().copied(), certificate)?,
        };
        if let Some(limit) = far_limit
            && !(verdict.is_optimal() && self.outweighs(limit, instance, &pairs)?)
        {
            return Err(Violation::OtherLimit { asked: self.limit, proven: None });
        }
        self.check_bound(verdict)
    }

    /// As [`Question::check`], for a pairing of points. The question's problem must be
    /// [theirs](crate::PointSets::problem).
    ///
    /// # Errors
    ///
    /// As [`verify_points`](crate::verify_points) and [`Question::check`], and if the question has
    /// a limit or capacities.
    #[cfg(feature = "points")]
    pub fn check_points(
        &self,
        sets: crate::PointSets<'_>,
        pairs: impl IntoIterator<Item = Pair>,
        certificate: &Certificate,
    ) -> Result<Verdict<f64>, Violation> {
        if self.limit.is_some() {
            return Err(Violation::NotForPoints { what: "a limit" });
        }
        if self.capacities.is_some() {
            return Err(Violation::NotForPoints { what: "capacities" });
        }
        self.check_statement(certificate)?;
        self.check_bound(crate::verify_points(sets, pairs, certificate)?)
    }

    /// Checks that `obstacle` proves that this question has no answer on `instance`.
    ///
    /// # Errors
    ///
    /// If it does not.
    pub fn check_obstacle(
        &self,
        instance: &impl Instance,
        obstacle: &Obstacle,
    ) -> Result<(), Violation> {
        match self.seats(instance)? {
            Some(seats) => seats.verify_obstacle(instance, self.problem, obstacle),
            None => verify_obstacle(instance, self.problem, obstacle),
        }
    }

    /// Checks that `stated` gives each of these rows and columns the capacity that was asked for.
    #[doc(hidden)]
    pub fn check_capacities(
        &self,
        stated: &Capacities,
        rows: usize,
        columns: usize,
    ) -> Result<(), Violation> {
        let ones = Capacities::new();
        let asked = by_vertex(self.capacities().unwrap_or(&ones), rows, columns)?;
        let mut both = asked.zip(by_vertex(stated, rows, columns)?).enumerate();
        match both.find(|(_, (asked, proven))| asked != proven) {
            Some((vertex, (asked, proven))) => {
                Err(Violation::OtherCapacity { vertex, asked, proven })
            }
            None => Ok(()),
        }
    }

    /// Passes a verdict that proves as much as was asked.
    fn check_bound<W: Weight>(&self, verdict: Verdict<W>) -> Result<Verdict<W>, Violation> {
        let (ratio, epsilon) = (verdict.ratio(), self.epsilon);
        if verdict.is_optimal() || epsilon.is_some_and(|epsilon| ratio >= 1.0 - epsilon) {
            return Ok(verdict);
        }
        Err(Violation::WeakBound { ratio, epsilon })
    }

    fn seats(&self, instance: &impl Instance) -> Result<Option<Seats>, Violation> {
        self.capacities().map(|capacities| Seats::new(instance, capacities)).transpose()
    }

    /// Compares what the certificate speaks of with what was asked. If it speaks of the most edges
    /// in place of a limit, this returns the limit's gain, which must then be [far](Self::outweighs).
    fn check_statement(&self, certificate: &Certificate) -> Result<Option<Gain>, Violation> {
        if let Some(epsilon) = self.epsilon.filter(|epsilon| !(0.0..=1.0).contains(epsilon)) {
            return Err(Violation::InvalidEpsilon { epsilon });
        }
        let (asked, proven) = (self.problem, certificate.problem());
        let gain = |limit: Option<Number>| {
            let limit = limit.unwrap_or(Number::Integer(0));
            Gain::of(limit, asked.objective())
                .ok_or(Violation::InvalidLimit { limit, reason: "is out of range" })
        };
        let limit = gain(self.limit)?;
        if self.limit.is_some() && proven == asked.with_cardinality(Cardinality::Max) {
            return Ok(Some(limit));
        }
        if proven != asked {
            return Err(Violation::OtherProblem { asked, proven });
        }
        if !limit.equals(gain(certificate.limit())?) {
            return Err(Violation::OtherLimit { asked: self.limit, proven: certificate.limit() });
        }
        Ok(None)
    }

    /// Whether losing a pair costs more than any matching with fewer edges than `pairs` can gain
    /// over them. The best of the matchings with the most edges is then the best under the limit.
    fn outweighs<G: Instance>(
        &self,
        limit: Gain,
        instance: &G,
        pairs: &[Pair],
    ) -> Result<bool, Violation> {
        let Some(fewer) = pairs.len().checked_sub(1) else { return Ok(true) };
        let objective = self.problem.objective();
        let mut greatest = Gain { mantissa: 0, exponent: 0 };
        for edge in instance.edges_as_stored().filter(|edge| edge.u != edge.v) {
            let gain = Gain::of_edge(edge, objective)?;
            let greater =
                gain.filter(|gain| !gain.is_at_most(greatest.mantissa, greatest.exponent));
            greatest = greater.unwrap_or(greatest);
        }
        let (mut matched, mut rival) = (Dyadic::ZERO, Dyadic::ZERO);
        for edge in pairs.iter().filter_map(|pair| instance.edge(pair.edge)) {
            let gain = Gain::of_edge(edge, objective)?;
            gain.inspect(|gain| matched.add(1, gain.mantissa, gain.exponent));
        }
        rival.add(fewer, greatest.mantissa, greatest.exponent);
        rival.add(1, limit.mantissa, limit.exponent);
        Ok(limit.mantissa <= 0 && !matched.minus(&rival).is_negative())
    }
}

impl From<Problem> for Question {
    fn from(problem: Problem) -> Self {
        Self::new(problem)
    }
}

impl From<&Question> for Question {
    fn from(question: &Question) -> Self {
        question.clone()
    }
}
