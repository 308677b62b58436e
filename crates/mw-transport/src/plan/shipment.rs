//! From the engine's flow and prices to pairs and the parts of a certificate.

use mw_core::engine::{CountingSort, Gather, copied, times_power_of_two};
use mw_core::{Method, Stop};
use mw_graph::{Amounts, Certificate, Problem};

use super::bounds::Bounds;
use super::obstacles::Witness;
use crate::engine::{Ask, Optimum, Share, Width};

/// An answer with its dual, for the question's own rows and columns.
#[derive(Clone, Debug)]
pub struct Shipment {
    /// `[row, column]`, in order.
    pub pairs: Vec<[u32; 2]>,
    /// What each carries.
    pub amounts: Amounts,
    /// Of the rows and then the columns, in gains.
    pub duals: Vec<i128>,
    /// The dual of the sum of the amounts.
    pub offset: i128,
    /// For the cardinality `Max`, a least cut.
    pub barrier: Option<Vec<u32>>,
    /// The method that finished the flow.
    pub method: Method,
    /// Why the flow is not optimal, if it is not.
    pub stopped: Option<Stop>,
}

impl Shipment {
    /// Takes out the dual, whose unit is `2^exponent`.
    pub fn take_certificate(&mut self, problem: Problem, exponent: i32) -> Certificate {
        let duals = std::mem::take(&mut self.duals);
        let certificate = Certificate::new(problem, exponent, duals).with_offset(self.offset);
        self.barrier.take().into_iter().fold(certificate, Certificate::with_barrier)
    }
}

impl<I: Width> Witness<'_, '_, I> {
    pub(super) fn shipment(
        &mut self,
        optimum: Optimum<I>,
        bounds: &Bounds,
        barrier: Option<[Vec<bool>; 2]>,
    ) -> Shipment {
        let Optimum { shares, mut prices, values, used_scaling, .. } = optimum;
        let mut offset = -prices.pop().unwrap_or(I::ZERO);
        let rows = values.iter().map(|&value| -offset - value).gather();
        let mut duals = self.plan.in_order([rows, prices]);
        if bounds.is_required.contains(&true) {
            // The side that is filled takes the offset. If both are, the heavier keeps its sign.
            let (lighter, heavier) = (bounds.lighter, 1 - bounds.lighter);
            let open = duals[heavier].iter().zip(&bounds.sides[heavier]).filter(|it| it.1[1] > 0);
            let least = open.map(|it| *it.0).min().filter(|_| bounds.is_required[heavier]);
            let least = least.unwrap_or(I::ZERO);
            duals[heavier].iter_mut().for_each(|dual| *dual -= least);
            duals[lighter].iter_mut().for_each(|dual| *dual += least + offset);
            offset = I::ZERO;
        }
        let mut duals = self.plan.in_order(duals);
        self.price_closed(&mut duals, offset, bounds);
        let barrier = barrier.map(|members| {
            (0..)
                .zip(members.iter().flatten())
                .filter(|vertex| *vertex.1)
                .map(|vertex| vertex.0)
                .gather()
        });
        let method = if used_scaling { Method::Auction } else { Method::NetworkSimplex };
        Shipment { offset: offset.wide(), barrier, method, ..self.packed(shares, duals, bounds) }
    }

    /// Puts the engine's shares and duals in the user's order and units.
    pub(super) fn packed(
        &self,
        mut shares: Vec<Share<I>>,
        duals: [Vec<I>; 2],
        bounds: &Bounds,
    ) -> Shipment {
        let plan = self.plan;
        let pair = |share: &Share<I>| plan.in_order([share.row, share.column]);
        let mut sorted = copied(&shares);
        for side in [1, 0] {
            let mut places =
                CountingSort::new(plan.sides[side], shares.iter().map(|share| [pair(share)[side]]));
            shares.iter().for_each(|share| sorted[places.place(pair(share)[side])] = *share);
            std::mem::swap(&mut shares, &mut sorted);
        }
        let units = shares.iter().map(|share| share.amount.wide());
        let amounts = match bounds.scale.exponent {
            _ if plan.loads.masses.is_none() => Amounts::Ones,
            None => Amounts::Integers(units.map(|units| units as u64).gather()),
            Some(exponent) => {
                let float = |units| times_power_of_two(units as f64, exponent).max(0_f64.next_up());
                Amounts::Floats(units.map(float).gather())
            }
        };
        let [rows, columns] = plan.in_order(duals);
        Shipment {
            pairs: shares.iter().map(pair).gather(),
            amounts,
            duals: rows.iter().chain(&columns).map(|dual| dual.wide()).gather(),
            offset: 0,
            barrier: None,
            method: Method::Greedy,
            stopped: None,
        }
    }

    /// Gives each closed vertex the least dual that covers its edges. The proof does not need that,
    /// but such a price tells what a first seat would be worth.
    fn price_closed(&mut self, [rows, columns]: &mut [Vec<I>; 2], offset: I, bounds: &Bounds) {
        let [row_bounds, column_bounds] = self.plan.in_order(bounds.sides.each_ref());
        let is_closed = |bounds: &[i128; 2]| bounds[1] == 0;
        let quotes = |columns: &[I], of_closed: bool| {
            let columns = columns.iter().zip(column_bounds);
            columns
                .map(|(&dual, bounds)| if is_closed(bounds) == of_closed { dual } else { I::FAR })
                .gather()
        };
        let mut offers = Vec::new();
        if row_bounds.iter().any(is_closed) {
            let prices = quotes(columns, false);
            self.pricer.set_prices(&prices);
            for row in (0..rows.len()).filter(|&row| is_closed(&row_bounds[row])) {
                self.pricer.offer(
                    Ask { row, bar: (-offset).min(I::NO_BAR), count: 1 },
                    &prices,
                    &mut offers,
                );
                rows[row] = offers.pop().map_or(I::ZERO, |best| -offset - best.value(&prices));
            }
        }
        if !column_bounds.iter().any(is_closed) {
            return;
        }
        columns
            .iter_mut()
            .zip(column_bounds)
            .filter(|it| is_closed(it.1))
            .for_each(|it| *it.0 = I::ZERO);
        let mut prices = Vec::new();
        for (row, &dual) in rows.iter().enumerate() {
            // The higher the prices that the pricer knows, the fewer edges it offers.
            if (row + 1).is_power_of_two() {
                prices = quotes(columns, true);
                self.pricer.set_prices(&prices);
            }
            let ask = Ask { row, bar: (-dual - offset).min(I::NO_BAR), count: prices.len() };
            self.pricer.offer(ask, &prices, &mut offers);
            for offer in offers.drain(..) {
                let price = &mut columns[offer.column as usize];
                *price = (-dual - offset - offer.cost).max(*price);
            }
        }
    }
}
