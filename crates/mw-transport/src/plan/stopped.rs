//! The answer of a solve that was stopped: its flow so far, completed greedily, and a valid dual.

use mw_core::Stop;
use mw_core::engine::{Gather, Grow, NONE, filled, sort_keyed};

use super::Shipment;
use super::bounds::Bounds;
use super::obstacles::Witness;
use crate::engine::{Ask, Demands, Offer, Optimum, Share, Width};

/// A flow within the upper bounds. Arrays of two are for the engine's rows and columns.
struct Greedy<'a, I> {
    demands: &'a Demands<I>,
    rooms: [Vec<I>; 2],
    /// In the order of their rows.
    shares: Vec<Share<I>>,
    /// For each column, its latest share.
    latest: Vec<u32>,
}

impl<I: Width> Greedy<'_, I> {
    /// Sends up to `most`. The rows must come in order.
    fn send(&mut self, row: u32, column: u32, most: I) {
        let ends = [row as usize, column as usize];
        let amount = most.min(self.rooms[0][ends[0]]).min(self.rooms[1][ends[1]]);
        match self.shares.get_mut(self.latest[ends[1]] as usize).filter(|share| share.row == row) {
            Some(share) if !self.demands.are_pairs_single => share.amount += amount,
            None if amount > I::ZERO => {
                self.latest[ends[1]] = self.shares.len() as u32;
                self.shares.put(Share { row, column, amount });
            }
            _ => return,
        }
        (0..2).for_each(|side| self.rooms[side][ends[side]] -= amount);
    }
}

impl<I: Width> Witness<'_, '_, I> {
    pub(super) fn completed(
        &mut self,
        found: Option<Optimum<I>>,
        demands: &Demands<I>,
        bounds: &Bounds,
        stop: Stop,
    ) -> Shipment {
        let columns = &demands.columns[..demands.columns.len() - 1];
        let rooms = [&demands.rows[..], columns].map(|side| side.iter().map(|it| it[1]).gather());
        let mut greedy =
            Greedy { demands, rooms, shares: Vec::new(), latest: filled(columns.len(), NONE) };
        let (mut old, mut prices) =
            found.map_or_else(Default::default, |it| (it.shares, it.prices));
        old.sort_unstable_by_key(|share| (share.row, share.column));
        let mut old = old.into_iter().peekable();
        let (zeros, mut offers, mut wishes) =
            (filled(columns.len(), I::ZERO), Vec::new(), Vec::new());
        self.pricer.set_prices(&zeros);
        let most = if demands.are_pairs_single { I::ONE } else { I::UNLIMITED };
        for row in 0..demands.rows.len() {
            while let Some(share) = old.next_if(|share| share.row == row as u32) {
                greedy.send(share.row, share.column, share.amount);
            }
            if greedy.rooms[0][row] > I::ZERO {
                self.pricer.offer(
                    Ask { row, bar: I::ZERO, count: zeros.len() + 1 },
                    &zeros,
                    &mut offers,
                );
                let open =
                    offers.drain(..).filter(|it| greedy.rooms[1][it.column as usize] > I::ZERO);
                wishes.put_all(open.map(|Offer { cost, column }| (cost.wide(), column)));
                sort_keyed(&mut wishes);
                wishes.drain(..).for_each(|(_, column)| greedy.send(row as u32, column, most));
            }
        }
        let top = self.pricer.top();
        let price = |(at, &room): (usize, &I)| match prices.get(at) {
            Some(&price) if room == I::ZERO => price.clamp(I::ZERO, top),
            _ => I::ZERO,
        };
        prices = greedy.rooms[1].iter().enumerate().map(price).gather();
        let duals = self.cover(&mut greedy, prices);
        Shipment { stopped: Some(stop), ..self.packed(greedy.shares, duals, bounds) }
    }

    /// Raises duals until they cover the edges, each time at the end where that costs the least.
    fn cover(&mut self, greedy: &mut Greedy<I>, prices: Vec<I>) -> [Vec<I>; 2] {
        let Greedy { demands, rooms, shares, latest: users } = greedy;
        let mut duals = [filled(demands.rows.len(), I::ZERO), prices.iter().copied().gather()];
        let (mut shares, mut offers) = (shares.iter().peekable(), Vec::new());
        self.pricer.set_prices(&prices);
        users.fill(NONE);
        for row in 0..demands.rows.len() {
            // With capacities, the checker makes up for a pair in use.
            while let Some(share) = shares.next_if(|share| share.row == row as u32) {
                if demands.are_pairs_single && demands.rows[row][1] > I::ONE {
                    users[share.column as usize] = share.row;
                }
            }
            self.pricer.offer(
                Ask { row, bar: I::ZERO, count: prices.len() + 1 },
                &prices,
                &mut offers,
            );
            for offer in offers.drain(..).filter(|it| users[it.column as usize] != row as u32) {
                let ends = [row, offer.column as usize];
                let highs = [demands.rows[row][1], demands.columns[ends[1]][1]];
                let burden = |side: usize| (rooms[side][ends[side]] > I::ZERO, highs[side]);
                let (side, lack) = (
                    usize::from(burden(1) < burden(0)),
                    -offer.cost - duals[0][row] - duals[1][ends[1]],
                );
                duals[side][ends[side]] += lack.max(I::ZERO);
            }
        }
        duals
    }
}
