//! Proofs for rows and columns with capacities, minimums, masses or a total.
//!
//! Each vertex has a load between a *low* and a *high*, and each pair carries an amount `x`. With
//! masses that is unbounded. Otherwise it is at most 1, and the dual has a value `z ≥ 0` for each
//! pair beside the `y` of each vertex:
//!
//! ```text
//! y(row) + y(column) + offset + z(row, column)  ≥  gain      for every edge
//! bound  =  Σ high·y over y > 0  +  Σ low·y over y < 0  +  offset·Σ x  +  Σ z
//! ```
//!
//! A certificate holds no `z`. It is 0 on a pair that is not in use, and on one that is, the least
//! that covers the pair's edges. An edge at a vertex whose high is 0 needs no cover, since that
//! vertex's `y` could be raised for nothing.
//!
//! With float amounts, a vertex whose load is within the tolerance of its mass counts as having just
//! that load for its mass. The proof is exact for those masses.

mod cuts;
mod ranges;

use mw_graph::memory::{Grow, zeros};
use mw_graph::{Amounts, Certificate, Number, Pair};

pub(crate) use self::ranges::{Ranges, misfit};
use crate::cover::Shortfalls;
use crate::dyadic::Dyadic;
use crate::gain::Gain;
use crate::odd_sets::OddSets;
use crate::primal::{Amount, Primal};
use crate::source::{Source, Usable};
use crate::verdict::AnyVerdict;
use crate::{Violation, dual};

impl Ranges<'_> {
    /// Checks the loads that `pairs` make, and how good `certificate` proves them to be.
    pub(crate) fn verify(
        &self,
        source: &dyn Source,
        (pairs, amounts): (&[Pair], &Amounts),
        certificate: &Certificate,
    ) -> Result<AnyVerdict, Violation> {
        let (shape, has_total) = (source.shape(), self.loads.total.is_some());
        dual::check_form(
            certificate,
            self.count,
            &|vertex| self.is_bounded_below(vertex),
            has_total,
        )?;
        let (limit, each) = dual::check_limit(certificate, shape.has_integers, has_total)?;
        let usable = Usable { objective: certificate.problem().objective(), limit };
        if !certificate.odd_sets().is_empty() || !certificate.set_members().is_empty() {
            return Err(Violation::UnexpectedOddSets);
        }

        let must_beat =
            has_total || self.loads.minimums.is_some() || certificate.barrier().is_some();
        let (mut primal, mut used) = (Primal::new(usable), Vec::new());
        primal.has_float_amounts = self.loads.have_float_amounts();
        let (mut loads, mut carried) = (zeros::<i128>(self.count), Vec::new());
        for (place, &pair) in pairs.iter().enumerate() {
            let amount = self.checked_amount(pair, amounts.at(place))?;
            primal.add(source, pair, amount, must_beat)?;
            for vertex in [pair.u, pair.v] {
                loads[vertex] = loads[vertex].saturating_add(self.units(amounts.at(place)));
            }
            used.put([pair.u.min(pair.v), pair.u.max(pair.v)]);
            carried.put(amount);
        }
        used.sort_unstable();
        if let Some(&[[u, v], _]) = used.array_windows().find(|[first, second]| first == second) {
            return Err(Violation::RepeatedPair { u, v });
        }
        self.check_loads(&loads)?;

        let exempt = if self.loads.masses.is_none() { &used[..] } else { &[] };
        let shortfalls =
            Shortfalls { used: exempt, usable, is_open: &|vertex| self.is_open(vertex) };
        let mut bound = shortfalls.sum(source, certificate, &OddSets::new(certificate)?)?;
        self.check_barrier(source, certificate, usable, (&used, &loads))?;

        let (duals, exponent) = (certificate.vertex_duals(), certificate.exponent());
        let dual = |vertex: usize| Gain { mantissa: duals[vertex], exponent };
        let end = |vertex| if duals[vertex] < 0 { self.low(vertex) } else { self.high(vertex) };
        let is_at_end = |vertex| self.are_equal(loads[vertex], self.units(end(vertex)));
        for (pair, amount) in pairs.iter().zip(carried) {
            amount.add_to(&mut bound, each);
            for vertex in [pair.u, pair.v].into_iter().filter(|&vertex| is_at_end(vertex)) {
                amount.add_to(&mut bound, dual(vertex));
            }
        }
        for vertex in (0..self.count).filter(|&vertex| duals[vertex] != 0 && !is_at_end(vertex)) {
            add_checked(&mut bound, end(vertex), dual(vertex));
        }
        Ok(AnyVerdict::new(certificate, &primal, &bound, shape.has_integers))
    }

    fn checked_amount(&self, Pair { u, v, .. }: Pair, amount: Number) -> Result<Amount, Violation> {
        let is_allowed = match amount {
            _ if self.loads.masses.is_none() => amount == Number::Integer(1),
            Number::Integer(whole) => whole > 0,
            Number::Float(float) => float > 0.0 && self.loads.have_float_amounts(),
        };
        // A tiny amount is within the tolerance of a mass of 0, whose edges need no cover.
        let is_closed = |vertex| vertex < self.count && !self.is_open(vertex);
        let is_shut_out = self.loads.have_float_amounts() && (is_closed(u) || is_closed(v));
        (Amount::of(amount).filter(|_| is_allowed && !is_shut_out))
            .ok_or(Violation::InvalidAmount { u, v, amount })
    }

    fn check_loads(&self, loads: &[i128]) -> Result<(), Violation> {
        for (vertex, &load) in loads.iter().enumerate() {
            let [low, high] = [self.low(vertex), self.high(vertex)].map(|end| self.units(end));
            if (low..=high).contains(&load) || self.are_equal(load, high) {
                continue;
            }
            let (pairs, capacity) = (load as u64, high as u64);
            return Err(if self.loads.masses.is_some() {
                Violation::OtherMass { vertex, load: self.number(load), mass: self.high(vertex) }
            } else if load > high {
                Violation::OverCapacity { vertex, pairs, capacity }
            } else if self.is_required(vertex) {
                Violation::UnderCapacity { vertex, pairs, capacity }
            } else {
                Violation::UnderMinimum { vertex, pairs, minimum: low as u64 }
            });
        }
        let moved = loads[..self.rows].iter().fold(0, |sum: i128, &load| sum.saturating_add(load));
        match self.loads.total {
            Some(asked) if !self.are_equal(moved, self.units(asked)) => {
                Err(Violation::OtherTotal { asked, found: self.number(moved) })
            }
            _ => Ok(()),
        }
    }
}

/// Adds `count · each` to `sum`, for a count that the question has been checked to allow.
fn add_checked(sum: &mut Dyadic, count: Number, each: Gain) {
    Amount::of(count).expect("a valid mass, capacity or minimum").add_to(sum, each);
}
