//! What refinement needs of an answer, with or without capacities.

use mw_graph::{Certificate, Number, Pair, Status};

use crate::engine::{AnySolution, Grid, Ledger, copied};
use crate::outcome::{Pairs, listed_pair};
use crate::totals::{Totals, dual_objective};
use crate::{Outcome, Stop};

/// Pairs and their proof.
pub trait Refinable {
    /// The ids of the pairs' edges.
    fn edges(&self) -> impl Iterator<Item = usize> + Clone;

    /// What the pair at `place` among those carries.
    fn amount(&self, _place: usize) -> f64 {
        1.0
    }

    /// The proof.
    fn certificate(&self) -> &Certificate;

    /// Whether the proof shows that the pairs are optimal for the user's own weights.
    fn is_optimal(&self) -> bool;

    /// Why the solver ended early, if it did.
    fn stopped(&mut self) -> &mut Option<Stop>;

    /// Takes the pairs of `other` and says so, unless its own proof would then no longer show
    /// optimality. The weights are floats.
    fn take_pairs(&mut self, other: &mut Self, weight_of: &dyn Fn(usize) -> f64) -> bool;
}

impl Refinable for AnySolution {
    fn edges(&self) -> impl Iterator<Item = usize> + Clone {
        self.matching.pairs().map(|pair| pair.edge)
    }

    fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    fn is_optimal(&self) -> bool {
        self.totals.status == Status::Optimal
    }

    fn stopped(&mut self) -> &mut Option<Stop> {
        &mut self.stopped
    }

    fn take_pairs(&mut self, other: &mut Self, weight_of: &dyn Fn(usize) -> f64) -> bool {
        let (weights, pairs) =
            (other.edges().map(weight_of).map(Number::Float), other.matching.len());
        let dual = dual_objective(&self.certificate, pairs);
        let totals = Totals::of(weights, false, pairs, &self.certificate, dual);
        let holds = totals.status == Status::Optimal || !self.is_optimal();
        if holds {
            std::mem::swap(&mut self.matching, &mut other.matching);
            self.totals = totals;
        }
        holds
    }
}

/// An [`Outcome`], with what it takes to add it up again.
pub struct Booked<'a>(pub Outcome, pub &'a Ledger<'a>);

impl Refinable for Booked<'_> {
    fn edges(&self) -> impl Iterator<Item = usize> + Clone {
        self.0.edges().map(|pair| pair.edge)
    }

    fn amount(&self, place: usize) -> f64 {
        self.0.amounts.at(place).to_f64()
    }

    fn certificate(&self) -> &Certificate {
        &self.0.certificate
    }

    fn is_optimal(&self) -> bool {
        self.0.is_optimal()
    }

    fn stopped(&mut self) -> &mut Option<Stop> {
        &mut self.0.stopped
    }

    fn take_pairs(&mut self, other: &mut Self, _: &dyn Fn(usize) -> f64) -> bool {
        let Booked(own, ledger) = self;
        let mut duals = copied(own.certificate.vertex_duals());
        // Only a pair in use may be uncovered, so the rows of those that go make up for them.
        if let (Pairs::Listed(old), Pairs::Listed(new)) = (&own.pairs, &other.0.pairs) {
            for &pair in old.iter().filter(|pair| new.binary_search(pair).is_err()) {
                let pair = listed_pair(pair, ledger.rows);
                let least = covering_dual(&own.certificate, pair, (ledger.weight_of)(pair));
                duals[pair.u] = duals[pair.u].max(least);
            }
        }
        let kept = own.certificate.swap_vertex_duals(duals);
        let totals = ledger.totals(&other.0.pairs, &other.0.amounts, &own.certificate);
        let holds = totals.status == Status::Optimal || !own.is_optimal();
        if holds {
            std::mem::swap(&mut own.pairs, &mut other.0.pairs);
            std::mem::swap(&mut own.amounts, &mut other.0.amounts);
            own.totals = totals;
        } else {
            own.certificate.swap_vertex_duals(kept);
        }
        holds
    }
}

/// The least dual of a pair's row that covers the pair.
fn covering_dual(certificate: &Certificate, pair: Pair, weight: Number) -> i128 {
    const BITS: u32 = 124;
    let top = certificate.exponent() + BITS as i32;
    let grid = Grid::new(certificate.problem().objective(), top, BITS);
    let gain: i128 = grid.gain(weight.to_f64()).unwrap_or(0);
    gain - certificate.vertex_duals()[pair.v] - certificate.offset()
}
