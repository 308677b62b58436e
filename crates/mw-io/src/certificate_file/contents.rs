//! What a certificate file holds.

use std::io::{self, Write};

use mw_graph::{
    Amounts, Capacities, Certificate, Loads, Masses, Number, Obstacle, Pair, Problem, Status,
};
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
    /// The minimums, likewise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    minimums: Option<Capacities>,
    /// The masses of the rows and of the columns, likewise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    masses: Option<[Masses; 2]>,
    /// The total, likewise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    total: Option<Number>,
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
    /// What each pair carries, if there are masses.
    #[serde(default, skip_serializing_if = "Amounts::are_ones")]
    pub amounts: Amounts,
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
        (pairs, amounts): (&[Pair], &Amounts),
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
            pairs: pairs.iter().copied().map(ids).collect(),
            amounts: amounts.clone(),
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
            version @ (1..=4) => Ok(Version(version)),
            found => Err(D::Error::custom(format_args!(
                "it has format version {found}, and this release knows only versions 1 to 4"
            ))),
        }
    }
}

impl CertificateFile {
    /// A certificate to save.
    pub fn new(
        input: Reading,
        (problem, limit, loads): (Problem, Option<Number>, &Loads),
        answer: Answer,
    ) -> Self {
        let (version, Loads { capacities, minimums, masses, total }) = (Version(1), loads.clone());
        let file = CertificateFile {
            version,
            input,
            problem,
            limit,
            capacities,
            minimums,
            masses,
            total,
            answer,
        };
        CertificateFile { version: file.needed_version(), ..file }
    }

    /// The weight at which a pair is as good as none, if one was given.
    pub fn limit(&self) -> Option<Number> {
        self.limit
    }

    /// The capacities, minimums, masses and total.
    pub fn loads(&self) -> Loads {
        let (capacities, minimums) = (self.capacities.clone(), self.minimums.clone());
        Loads { capacities, minimums, masses: self.masses.clone(), total: self.total }
    }

    pub(super) fn needed_version(&self) -> Version {
        let has_loads = self.minimums.is_some() || self.masses.is_some() || self.total.is_some();
        let has_added = !(self.input.added_rows.is_empty() && self.input.added_columns.is_empty());
        Version(
            match (self.limit.is_some() || self.capacities.is_some(), self.input.metric.is_some()) {
                _ if has_loads || has_added => 4,
                (true, true) => 4,
                (false, true) => 3,
                (true, false) => 2,
                (false, false) => 1,
            },
        )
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
