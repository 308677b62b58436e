//! Two sets with capacities, minimums, masses or a total.
//!
//! The engine of `mw-transport` holds only a few pairs for each row, and asks for more as its prices
//! move. Here the index answers it. The points are numbered in the order of their trees, which keeps
//! near points near in memory, and lets the engine start from the centroids of short runs.

mod needles;
mod numbering;
mod pricer;
mod scale;

use std::borrow::Cow;

use mw_core::engine::{Gather, Ledger, Watch, zeros};
use mw_core::{Error, Outcome};
use mw_graph::{Cardinality, Certificate, Number, Pair};
use mw_transport::{Pattern, Plan, Shipment, Width};

use self::numbering::Numbering;
use self::pricer::PointPricer;
use self::scale::Scale;
use crate::cloud::Cloud;
use crate::sides::Costs;
use crate::task::Task;

/// The most scales that are tried. Each is the one that the answer before it asks for.
const PASSES: usize = 6;

struct Transport<'a> {
    task: Task<'a>,
    costs: Costs,
    numbering: &'a Numbering,
    clouds: &'a [Cloud; 2],
    /// The prices of the engine's columns in the last pass.
    prices: Option<Vec<f64>>,
    watch: Watch<'a>,
}

/// The best answer for two sets, neither of which is empty.
pub(crate) fn solve(task: Task<'_>) -> Result<Outcome, Error> {
    let (numbering, clouds) = &Numbering::new(task, &mut Watch::new(task.control, "indexing"))?;
    let costs = Costs { lattice: None, ..Costs::new(task.sets, task.cost_limit()) };
    let stage = if task.loads.masses.is_some() { "moving masses" } else { "filling capacities" };
    let watch = Watch::new(task.control, stage);
    let mut transport = Transport { task, costs, numbering, clouds, prices: None, watch };
    let (mut scale, mut best) = (Scale::first(task, clouds, &numbering.loads), None::<Outcome>);
    for _ in 0..PASSES {
        let found = match (transport.pass(scale), &best) {
            (Err(Error::Stopped(stop)), Some(_)) => {
                return Ok(best.expect("an answer").with_stop(Some(stop)));
            }
            (found, _) => found?,
        };
        let Some(found) = found else {
            scale = scale.widened(task);
            continue;
        };
        if found.is_optimal() || found.stopped().is_some() {
            return Ok(found);
        }
        let next = scale.after(task, &found);
        best = best.filter(|best| best.ratio() > found.ratio()).or(Some(found));
        if next == std::mem::replace(&mut scale, next) {
            break;
        }
    }
    best.ok_or(Error::Unsupported("the prices that these costs need do not fit in 128 bits"))
}

impl Transport<'_> {
    /// `None` if the scale is too narrow.
    fn pass(&mut self, scale: Scale) -> Result<Option<Outcome>, Error> {
        let Task { problem, limit, .. } = self.task;
        // A limit beyond the scale is worth any pair, unless the offset turns out to say otherwise.
        let is_far =
            limit.is_some() && self.task.loads.total.is_none() && !scale.holds(self.costs.limit);
        let cardinality = if is_far { Cardinality::Max } else { problem.cardinality() };
        let is_shifted = limit.is_some() && self.task.loads.total.is_none() && !is_far;
        let shift = if is_shifted { scale.units_above(self.costs.limit) } else { 0 };
        let pattern = if limit.is_some() { Pattern::Dense } else { Pattern::Complete };
        let plan = Plan::new(
            self.clouds.each_ref().map(Cloud::len),
            &self.numbering.loads,
            cardinality,
            pattern,
        );
        let narrow = if scale.is_narrow() { self.ship::<i64>(&plan, scale, shift)? } else { None };
        let shipment =
            if narrow.is_some() { narrow } else { self.ship::<i128>(&plan, scale, shift)? };
        let Some(shipment) = shipment else { return Ok(None) };
        if is_far && -shipment.offset >= scale.units_above(self.costs.limit) {
            return Ok(None);
        }
        Ok(Some(self.outcome(self.numbering.restored(shipment), scale.exponent, shift)))
    }

    /// The engine's costs are `shift` units less than the true ones.
    fn ship<I: Width>(
        &mut self,
        plan: &Plan,
        scale: Scale,
        shift: i128,
    ) -> Result<Option<Shipment>, Error> {
        let [rows, columns] =
            [plan.is_turned(), !plan.is_turned()].map(|side| &self.clouds[usize::from(side)]);
        let mut pricer =
            PointPricer::new([rows, columns].map(Cow::Borrowed), &self.costs, (scale, shift));
        pricer.guess = self.prices.take();
        let shipment =
            plan.solve::<I>(&mut pricer, &mut self.watch).map_err(|error| match error {
                Error::Infeasible(obstacle) => Error::Infeasible(self.numbering.obstacle(obstacle)),
                error => error,
            })?;
        let first = if plan.is_turned() { 0 } else { rows.len() };
        let prices = |found: &Shipment| {
            found.duals[first..][..columns.len()].iter().map(|&dual| scale.cost(dual)).gather()
        };
        self.prices = shipment.as_ref().filter(|_| scale.is_narrow()).map(prices);
        Ok(shipment)
    }

    fn outcome(&self, mut shipment: Shipment, exponent: i32, shift: i128) -> Outcome {
        let Task { sets, problem, limit, loads, .. } = self.task;
        let rows = sets.first().len();
        let cost = |u, v| sets.cost(u, v).unwrap_or(0.0);
        let is_free = |&[row, column]: &[u32; 2]| cost(row as usize, rows + column as usize) == 0.0;
        shipment.offset -= shift;
        // Pairs that cost nothing need no duals, unless a limit makes more of them worth while.
        if shift == 0 && shipment.pairs.iter().all(is_free) {
            (shipment.duals, shipment.offset) = (zeros(sets.vertex_count()), 0);
        }
        let proof = shipment.take_certificate(problem, exponent);
        let proof = limit.into_iter().map(|limit| limit.value).fold(proof, Certificate::with_limit);
        let weight_of = &|Pair { u, v, .. }| Number::Float(cost(u, v));
        let ledger = Ledger { rows, loads, weight_of, has_integer_weights: false };
        let pairs = shipment.pairs.iter().map(|&[row, column]| [row, column, row]).gather();
        Outcome::new(&ledger, pairs, shipment.amounts, proof, shipment.method)
            .with_stop(shipment.stopped)
    }
}
