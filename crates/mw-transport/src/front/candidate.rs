//! From the engine's flow and prices to pairs and a certificate.

use bitvec::vec::BitVec;
use mw_core::engine::{Int, Ledger, sort_keyed};
use mw_core::{Method, Stop};
use mw_graph::{Amounts, Cardinality, Certificate};

use super::input::in_order;
use super::plan::Plan;
use crate::network::Network;

/// Pairs, and duals that may still leave some edges uncovered. Arrays of two hold the bidders'
/// values, then the sellers'.
pub(super) struct Candidate<'a> {
    plan: &'a Plan<'a>,
    is_used: BitVec,
    /// The seats that are left.
    room: [Vec<u32>; 2],
    /// None is negative.
    duals: [Vec<i128>; 2],
    offset: i128,
}

impl<'a> Candidate<'a> {
    fn new(plan: &'a Plan<'a>, offset: i128) -> Self {
        let is_used = BitVec::repeat(false, plan.request.input.edge_count());
        let duals = [plan.lists.bidders, plan.lists.sellers].map(|count| vec![0; count]);
        Candidate { plan, is_used, room: plan.seats.clone(), duals, offset }
    }

    /// What the engine ended with. Unless the `offset` is given, it is the greatest that leaves no
    /// bidder a negative dual.
    pub(super) fn optimal<I: Int>(
        plan: &'a Plan<'a>,
        network: &Network<I>,
        offset: Option<I>,
    ) -> Self {
        let [bidders, sellers] = network.duals();
        let bidders =
            bidders.iter().zip(&plan.seats[0]).map(|(&dual, &seats)| (seats > 0).then_some(dual));
        let offset = offset.or_else(|| bidders.clone().flatten().min()).map_or(0, I::wide);
        let mut candidate = Self::new(plan, offset);
        candidate.take_flow(network);
        candidate.duals = [
            bidders.map(|dual| dual.map_or(0, |dual| dual.wide() - offset)).collect(),
            sellers[..plan.lists.sellers].iter().map(|dual| dual.wide()).collect(),
        ];
        candidate
    }

    /// What a stopped engine had, and then the best edges of each bidder that fit. The limit's gain
    /// lies between `below` and `above`.
    pub(super) fn completed_greedily<I: Int>(
        plan: &'a Plan<'a>,
        network: &Network<I>,
        gains: &[I],
        [below, above]: [I; 2],
    ) -> Self {
        let mut candidate = Self::new(plan, below.wide());
        candidate.take_flow(network);
        let mut wishes = Vec::new();
        for bidder in 0..plan.lists.bidders {
            if candidate.room[0][bidder] > 0 {
                plan.lists.for_each(bidder, |seller, edge| {
                    if gains[edge as usize] > above && candidate.room[1][seller as usize] > 0 {
                        wishes.push((-gains[edge as usize].wide(), edge));
                    }
                });
            }
            sort_keyed(&mut wishes);
            for (_, edge) in wishes.drain(..) {
                let seller = in_order(plan.request.input.ends(edge), plan.lists.turned)[1];
                candidate.take(bidder as u32, seller, edge);
            }
        }
        let prices = network.duals()[1];
        let floor = prices[plan.sink() as usize].wide();
        let greatest = gains.iter().max().map_or(0, |gain| gain.wide() - below.wide()).max(0);
        let sellers = candidate.duals[1].iter_mut().zip(prices).zip(&candidate.room[1]);
        for ((dual, price), _) in sellers.filter(|seller| *seller.1 == 0) {
            *dual = (price.wide() - floor).clamp(0, greatest);
        }
        candidate
    }

    fn take_flow<I: Int>(&mut self, network: &Network<I>) {
        for carried in network.carried().filter(|carried| carried.column != self.plan.sink()) {
            // While the engine works on a sample, its rows have other numbers.
            let ends = self.plan.request.input.ends(carried.edge);
            self.take(ends[usize::from(self.plan.lists.turned)], carried.column, carried.edge);
        }
    }

    /// Uses an edge, if both its ends have room.
    fn take(&mut self, bidder: u32, seller: u32, edge: u32) {
        let [bidders, sellers] = &mut self.room;
        let (bidder, seller) = (&mut bidders[bidder as usize], &mut sellers[seller as usize]);
        if *bidder > 0 && *seller > 0 && !self.is_used.replace(edge as usize, true) {
            (*bidder, *seller) = (*bidder - 1, *seller - 1);
        }
    }

    /// Raises duals until they cover every edge that is not in use, where that costs the least.
    pub(super) fn cover<I: Int>(&mut self, gains: &[I]) {
        let Candidate { plan, is_used, room, duals, offset } = self;
        // The proof of a plain matching covers the pairs in use too.
        let is_plain = plan.request.loads.are_plain();
        for bidder in 0..plan.lists.bidders {
            plan.lists.for_each(bidder, |seller, edge| {
                let (ends, gain) = ([bidder, seller as usize], gains[edge as usize]);
                let cover = duals[0][ends[0]] + duals[1][ends[1]] + *offset;
                if gain != I::MIN && gain.wide() > cover && (is_plain || !is_used[edge as usize]) {
                    let cost = |side: usize| {
                        (room[side][ends[side]] > 0, plan.capacities[side][ends[side]])
                    };
                    let side = usize::from(cost(1) < cost(0));
                    duals[side][ends[side]] += gain.wide() - cover;
                }
            });
        }
    }

    pub(super) fn finish(mut self, exponent: i32, stop: Option<Stop>) -> mw_core::Outcome {
        let Plan { request, lists, required, .. } = self.plan;
        if let &Some(side) = required {
            let offset = std::mem::take(&mut self.offset);
            self.duals[side].iter_mut().for_each(|dual| *dual += offset);
        }
        let duals = in_order(self.duals, lists.turned).concat();
        let mut certificate =
            Certificate::new(request.problem, exponent, duals).with_offset(self.offset);
        if request.problem.cardinality() == Cardinality::Max {
            let is_in_barrier = self.plan.barrier();
            let sides = in_order([(0, lists.bidders), (1, lists.sellers)], lists.turned);
            let vertices = sides
                .into_iter()
                .flat_map(|(side, count)| (0..count).map(move |index| (side, index)));
            let members =
                (0..).zip(vertices).filter(|&(_, (side, index))| is_in_barrier(side, index));
            certificate = certificate.with_barrier(members.map(|(vertex, _)| vertex).collect());
        }

        let pair = |edge: u32| {
            let [row, column] = request.input.ends(edge);
            [row, column, edge]
        };
        let mut pairs: Vec<_> = self.is_used.iter_ones().map(|edge| pair(edge as u32)).collect();
        if !pairs.is_sorted() {
            let keyed = |&[row, column, edge]: &[u32; 3]| {
                (i128::from(row) << 32 | i128::from(column), edge)
            };
            let mut order: Vec<_> = pairs.iter().map(keyed).collect();
            sort_keyed(&mut order);
            for (pair, (key, edge)) in pairs.iter_mut().zip(order) {
                *pair = [(key >> 32) as u32, key as u32, edge];
            }
        }
        let ledger = Ledger {
            rows: request.input.rows,
            loads: request.loads,
            weight_of: &|pair| request.input.weights.at(pair.edge),
            has_integer_weights: request.input.weights.are_integers(),
        };
        let method = if stop.is_some() { Method::Greedy } else { Method::Auction };
        mw_core::Outcome::new(&ledger, pairs, Amounts::Ones, certificate, method).with_stop(stop)
    }
}
