//! What a certificate file holds.

use std::io::{self, Write};

use mw_graph::{Capacities, Certificate, Number, Obstacle, Pair, Problem, Status};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use super::Reading;
use crate::error::clip;

/// All that a check needs besides the graph. None of it is true until it has been checked.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a certificate")]
pub struct CertificateFile {
    /// It comes first, so that a later version is refused by name.
    pub(super) version: Version,
    /// How the graph's file was read.
    pub input: Reading,
    /// What was asked.
    pub problem: Problem,
    /// The weight at which a pair is as good as none, if one was given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    limit: Option<Number>,
    /// The capacities, if any were given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    capacities: Option<Capacities>,
    /// What was found.
    pub answer: Answer,
}

/// A matching, or the reason why there is none.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Answer {
    /// A matching and its dual.
    Matching(Box<ProvenMatching>),
    /// The problem has no solution.
    Infeasible(Obstacle),
}

/// A matching, its dual, and what they are said to prove.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProvenMatching {
    /// The checker's status.
    pub status: Status,
    /// The ε that was asked for, if it was reached.
    pub epsilon: Option<f64>,
    /// The checker's total, as a `Number` displays it. No JSON reader rounds text.
    pub weight: String,
    /// The checker's bound, likewise.
    pub bound: String,
    /// The two ends and the id of each matched edge, as the dual numbers them.
    pub pairs: Vec<[u32; 3]>,
    /// The proof of the bound.
    pub dual: Certificate,
}

/// How good a matching is, by a solver's account or by the checker's.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each is a method of a solution and of a verdict")]
pub struct Quality {
    pub status: Status,
    pub weight: Number,
    pub bound: Number,
    pub ratio: f64,
}

impl Quality {
    /// Whether it is optimal, or within `epsilon` if there is one.
    pub fn meets(&self, epsilon: Option<f64>) -> bool {
        self.status == Status::Optimal || epsilon.is_some_and(|epsilon| self.ratio >= 1.0 - epsilon)
    }
}

impl ProvenMatching {
    /// `found` must be the checker's own, so that a later check can demand it to the last bit.
    pub fn new(
        pairs: impl IntoIterator<Item = Pair>,
        dual: Certificate,
        found: &Quality,
        epsilon: Option<f64>,
    ) -> Self {
        let ids = |Pair { u, v, edge }| [u, v, edge].map(|id| id as u32);
        ProvenMatching {
            status: found.status,
            epsilon: epsilon.filter(|_| found.meets(epsilon)),
            weight: found.weight.to_string(),
            bound: found.bound.to_string(),
            pairs: pairs.into_iter().map(ids).collect(),
            dual,
        }
    }

    /// The pairs as the checker takes them.
    pub fn pairs(&self) -> impl Iterator<Item = Pair> + Clone {
        self.pairs.iter().map(|pair| {
            let [u, v, edge] = pair.map(|id| id as usize);
            Pair { u, v, edge }
        })
    }

    /// Compares the claims with what the checker has found.
    ///
    /// # Errors
    ///
    /// The first claim that is false, in words.
    pub fn check_claims(&self, found: &Quality) -> Result<(), String> {
        let states = |text: &str, number| match number {
            Number::Integer(integer) => text.parse() == Ok(integer),
            Number::Float(float) => text.parse() == Ok(float),
        };
        let Quality { status, weight, bound, ratio } = *found;
        Err(match self.epsilon {
            Some(epsilon) if !(epsilon > 0.0 && epsilon < 1.0) => {
                format!("the stated epsilon is {epsilon:?}, which is not between 0 and 1")
            }
            _ if !states(&self.weight, weight) => {
                format!("the stated weight is {}, but the pairs weigh {weight}", clip(&self.weight))
            }
            _ if !states(&self.bound, bound) => {
                format!("the stated bound is {}, but the dual proves {bound}", clip(&self.bound))
            }
            _ if self.status != status => {
                format!("the stated status is {}, but the proven is {status}", self.status)
            }
            Some(epsilon) if !found.meets(self.epsilon) => {
                format!("the stated epsilon is {epsilon:?}, but the proven ratio is {ratio}")
            }
            _ => return Ok(()),
        })
    }
}

/// A format version that this release knows.
#[derive(Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub(super) struct Version(pub(super) u32);

impl<'de> Deserialize<'de> for Version {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            version @ (1..=3) => Ok(Version(version)),
            found => Err(D::Error::custom(format_args!(
                "it has format version {found}, and this release knows only versions 1 to 3"
            ))),
        }
    }
}

impl CertificateFile {
    /// A certificate to save.
    pub fn new(input: Reading, problem: Problem, answer: Answer) -> Self {
        let version = Version(1);
        CertificateFile { version, input, problem, limit: None, capacities: None, answer }
            .with_terms(None, None)
    }

    /// Adds the rest of the question.
    #[must_use]
    pub fn with_terms(self, limit: Option<Number>, capacities: Option<Capacities>) -> Self {
        let file = CertificateFile { limit, capacities, ..self };
        CertificateFile { version: file.needed_version(), ..file }
    }

    /// The weight at which a pair is as good as none, if one was given.
    pub fn limit(&self) -> Option<Number> {
        self.limit
    }

    /// The capacities, if any were given.
    pub fn capacities(&self) -> Option<&Capacities> {
        self.capacities.as_ref()
    }

    pub(super) fn needed_version(&self) -> Version {
        match self.limit.is_some() || self.capacities.is_some() {
            true => Version(2),
            false if self.input.metric.is_some() => Version(3),
            false => Version(1),
        }
    }

    /// Writes one line of JSON.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }
}
