//! What refinement needs of an answer, with or without capacities.

use mw_graph::{Certificate, Number, Status};

use crate::Stop;
use crate::allocation::pair_value;
use crate::engine::{AnyAllocation, AnySolution};
use crate::totals::{Totals, dual_objective};

/// Pairs and their proof.
pub trait Refinable {
    /// The ids of the pairs' edges.
    fn edges(&self) -> impl Iterator<Item = usize> + Clone;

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

impl Refinable for AnyAllocation {
    fn edges(&self) -> impl Iterator<Item = usize> + Clone {
        self.pairs.iter().map(|pair| pair[2] as usize)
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
        let weight_of = &|edge| Number::Float(weight_of(edge));
        // Only a pair in use may be uncovered, so the rows of those that go make up for them.
        let mut duals = self.certificate.vertex_duals().to_vec();
        let value_of = pair_value(&self.certificate, self.rows, weight_of);
        for &pair in self.pairs.iter().filter(|pair| other.pairs.binary_search(pair).is_err()) {
            let raised = self.certificate.vertex_duals()[pair[0] as usize] + value_of(pair);
            duals[pair[0] as usize] = duals[pair[0] as usize].max(raised);
        }
        drop(value_of);
        let certificate = self.certificate.clone().with_vertex_duals(duals);
        let sides = (self.rows, self.capacities.clone());
        let new = AnyAllocation::new(sides, other.pairs.clone(), certificate, weight_of, false);
        let holds = new.is_optimal() || !self.is_optimal();
        if holds {
            *self = new;
        }
        holds
    }
}
