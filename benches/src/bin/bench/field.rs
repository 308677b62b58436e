//! Several exact peers on one instance of a minimum-cost problem.

use anyhow::Result;

use crate::ours::Run;
use crate::peers::{Outcome, Peer};
use crate::report::{blank, peer_time};

#[derive(Clone, Copy)]
enum Entry {
    /// The peer does not take such input.
    Unfit,
    Missing,
    Ran {
        outcome: Outcome,
        is_optimal: bool,
    },
}

#[derive(Default)]
pub(crate) struct Field(Vec<Entry>);

impl Field {
    pub(crate) fn skip(&mut self) {
        self.0.push(Entry::Unfit);
    }

    /// Checks a peer's total against ours, which is proven. Its rounding of floats may cost it the
    /// optimum. That is marked, and its time still counts.
    pub(crate) fn add(&mut self, peer: Peer, outcome: Option<Outcome>, ours: &Run) -> Result<()> {
        let is_optimal = !outcome.is_some_and(|outcome| ours.costs_less_than_floats(outcome));
        if is_optimal {
            ours.agree_with(peer, outcome)?;
        }
        self.0.push(outcome.map_or(Entry::Missing, |outcome| Entry::Ran { outcome, is_optimal }));
        Ok(())
    }

    pub(crate) fn outcome(&self, place: usize) -> Option<Outcome> {
        match self.0[place] {
            Entry::Ran { outcome, .. } => Some(outcome),
            _ => None,
        }
    }

    /// While a peer is missing, nobody knows which is the fastest.
    pub(crate) fn fastest(&self) -> Option<Outcome> {
        let is_complete = !self.0.iter().any(|entry| matches!(entry, Entry::Missing));
        let outcomes = (0..self.0.len()).filter_map(|place| self.outcome(place));
        outcomes.min_by(|a, b| a.seconds.total_cmp(&b.seconds)).filter(|_| is_complete)
    }

    /// A cell for each peer, with the outcome as `shown` returns it.
    pub(crate) fn cells(&self, shown: impl Fn(Outcome) -> Outcome) -> Vec<String> {
        let cell = |entry: &Entry| match *entry {
            Entry::Ran { outcome, is_optimal } => {
                peer_time(Some(shown(outcome))) + if is_optimal { "" } else { " ‡" }
            }
            _ => blank(),
        };
        self.0.iter().map(cell).collect()
    }
}
