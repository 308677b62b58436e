//! What was asked, against which a proof is held.

use mw_graph::{
    Cardinality, Certificate, Instance, Number, Objective, Obstacle, Pair, Problem, Weight,
};

use crate::dyadic::Dyadic;
use crate::gain::Gain;
use crate::{Verdict, Violation, verify_obstacle, verify_pairs};

/// What an answer must prove: a [`Problem`], perhaps with a cost limit, and how near the optimum.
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
}

impl Question {
    /// Asks for an optimum of `problem`.
    pub fn new(problem: Problem) -> Self {
        Question { problem, limit: None, epsilon: None }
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
        let pairs: Vec<Pair> = pairs.into_iter().take(instance.vertex_count() + 1).collect();
        let far_limit = self.check_statement(certificate)?;
        let verdict = verify_pairs(instance, pairs.iter().copied(), certificate)?;
        if let Some(limit) = far_limit
            && !(verdict.is_optimal() && self.outweighs(limit, instance, &pairs)?)
        {
            return Err(Violation::OtherLimit { asked: self.limit, proven: None });
        }
        let (ratio, epsilon) = (verdict.ratio(), self.epsilon);
        if verdict.is_optimal() || epsilon.is_some_and(|epsilon| ratio >= 1.0 - epsilon) {
            return Ok(verdict);
        }
        Err(Violation::WeakBound { ratio, epsilon })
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
        verify_obstacle(instance, self.problem, obstacle)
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
