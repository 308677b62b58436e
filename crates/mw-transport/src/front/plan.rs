//! What does not depend on the weights' precision: who bids, and how many pairs there are to be.

use mw_core::Error;
use mw_core::engine::{Watch, magnitude, sort_ids};
use mw_graph::{Cardinality, Obstacle, Shortage, zeroed};

use super::Request;
use super::input::{Lists, gain, in_order};
use crate::network::{Failure, Network, Offer, Task, Width};

/// Arrays of two hold the bidders' value, then the sellers'.
pub(super) struct Plan<'a> {
    pub(super) request: &'a Request<'a>,
    pub(super) lists: Lists,
    pub(super) capacities: [Vec<u64>; 2],
    /// The capacities for the engine: one that cannot be filled is cut to one more than the degree.
    /// The sellers' end with that of the sink.
    pub(super) seats: [Vec<u32>; 2],
    /// The side that must be filled: the bidders if both must.
    pub(super) required: Option<usize>,
    /// Which vertices are in a minimum cut, once the sink had to grow.
    cut: Option<[Vec<bool>; 2]>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(request: &'a Request) -> Result<Self, Error> {
        let mut plan = Self::oriented(request, request.input.columns > request.input.rows)?;
        let demands = plan.capacities.each_ref().map(|side| sum(side));
        let smaller = usize::from(demands[1] < demands[0]);
        let [supply, seats] = plan.seats.each_ref().map(|side| side.iter().sum::<u32>());
        plan.required = match request.problem.cardinality() {
            Cardinality::Any | Cardinality::Max => None,
            Cardinality::Perfect if demands[0] != demands[1] => {
                let larger = &plan.capacities[1 - smaller];
                let members = (0..).zip(larger).filter(|member| *member.1 > 0);
                return Err(plan.shortage(1 - smaller, members.map(|member| member.0).collect()));
            }
            Cardinality::Perfect | Cardinality::Full => Some(smaller),
            _ => return Err(Error::Unsupported("capacities do not go with this cardinality")),
        };
        plan.seats[1].push(match (request.problem.cardinality(), plan.required) {
            (Cardinality::Any, _) => supply + 1,
            (_, Some(0)) => 0,
            _ => supply.saturating_sub(seats),
        });
        Ok(plan)
    }

    /// A plan that still lacks its sink.
    fn oriented(request: &'a Request, turned: bool) -> Result<Self, Error> {
        let Request { input, loads, problem } = request;
        let capacities = loads.capacities.as_ref().expect("capacities");
        let all = capacities.by_vertex(input.rows, input.columns)?;
        // One edge can make the number of vertices huge. A solve needs about this much for each.
        zeroed::<[u128; 12]>(input.rows + input.columns)?;
        let capacities: [Vec<u64>; 2] = in_order(
            [all.clone().take(input.rows).collect(), all.skip(input.rows).collect()],
            turned,
        );
        let lists = Lists::new(input, problem.objective(), turned);
        let mut seats = lists.degrees();
        for (seats, &capacity) in seats.iter_mut().flatten().zip(capacities.iter().flatten()) {
            *seats = capacity.min(u64::from(*seats) + 1) as u32;
        }
        Ok(Plan { request, lists, capacities, seats, required: None, cut: None })
    }

    pub(super) fn sink(&self) -> u32 {
        self.lists.sellers as u32
    }

    /// Whether some vertex has no capacity.
    pub(super) fn has_closed_vertices(&self) -> bool {
        self.capacities.iter().any(|side| side.contains(&0))
    }

    /// The magnitude of the greatest positive gain between vertices that have capacity.
    pub(super) fn greatest_usable_gain(&self) -> Option<i32> {
        let (Request { input, problem, .. }, mut greatest) = (self.request, 0.0_f64);
        for bidder in (0..self.lists.bidders).filter(|&bidder| self.capacities[0][bidder] > 0) {
            self.lists.for_each(bidder, |seller, edge| {
                if self.capacities[1][seller as usize] > 0 {
                    let weight = input.weights.at(edge as usize).to_f64();
                    greatest = greatest.max(gain(weight, problem.objective()));
                }
            });
        }
        magnitude(greatest.into())
    }

    /// Whether the sellers must be filled, and have more seats than all bidders can take.
    pub(super) fn lacks_bidders(&self) -> bool {
        let [supply, seats] = self.seats.each_ref().map(|side| side.iter().sum::<u32>());
        self.required == Some(1) && supply < seats
    }

    /// Runs the engine. An edge is left out unless its gain is above `least`.
    pub(super) fn run<I: Width>(
        &self,
        network: &mut Network<I>,
        gain_of: impl Fn(u32) -> I,
        [least, sink_gain]: [I; 2],
        watch: &mut Watch,
    ) -> Result<(), Failure> {
        let ([supplies, capacities], sink) = (&self.seats, self.sink());
        let offers = &mut |bidder: usize, offers: &mut Vec<Offer<I>>| {
            self.lists.for_each(bidder, |column, edge| {
                let gain = gain_of(edge);
                if gain > least && capacities[column as usize] > 0 {
                    offers.push(Offer { gain, column, edge });
                }
            });
            if capacities[sink as usize] > 0 {
                offers.push(Offer { gain: sink_gain, column: sink, edge: 0 });
            }
        };
        let edges = self.request.input.edge_count() + supplies.len();
        I::run(network, Task { supplies, capacities, first_unlimited: sink, edges, offers }, watch)
    }

    /// After the engine left bidders short: gives the sink room for all that cannot be placed.
    ///
    /// # Errors
    ///
    /// If the problem does not allow that.
    pub(super) fn settle_for_less<I: Width>(
        &mut self,
        network: &Network<I>,
        watch: &mut Watch,
    ) -> Result<(), Error> {
        match self.required {
            Some(0) => return Err(self.shortage(0, network.short_rows().collect())),
            Some(_) => return Err(self.short_sellers(watch)),
            None => {}
        }
        let mut cut = [vec![true; self.lists.bidders], vec![false; self.lists.sellers + 1]];
        network.short_rows().for_each(|bidder| cut[0][bidder as usize] = false);
        network.contested_columns().for_each(|seller| cut[1][seller as usize] = true);
        self.cut = Some(cut);
        self.seats[1][self.lists.sellers] += network.total_excess() as u32;
        Ok(())
    }

    /// Finds the sellers at fault, by letting them bid for nothing.
    pub(super) fn short_sellers(&self, watch: &mut Watch) -> Error {
        let mut turned = match Self::oriented(self.request, !self.lists.turned) {
            Ok(turned) => turned,
            Err(error) => return error,
        };
        turned.seats[1].push(0);
        let mut network = Network::default();
        let gain_of = |edge: u32| if self.is_allowed(edge) { 0 } else { i64::MIN };
        match turned.run(&mut network, gain_of, [i64::MIN, 0], watch) {
            Err(Failure::Stopped(stop)) => stop.into(),
            _ => turned.shortage(0, network.short_rows().collect()),
        }
    }

    /// Whether a vertex is in a cut that lets no more pairs through than there are.
    pub(super) fn barrier(&self) -> impl Fn(usize, usize) -> bool {
        let full_side = usize::from(self.seats[1][self.lists.sellers] > 0);
        move |side, vertex| match &self.cut {
            Some(cut) => cut[side][vertex] || self.capacities[side][vertex] == 0,
            None => side == full_side,
        }
    }

    fn is_allowed(&self, edge: u32) -> bool {
        let weights = self.request.input.weights;
        weights.are_integers() || weights.at(edge as usize).to_f64().is_finite()
    }

    fn shortage(&self, side: usize, mut members: Vec<u32>) -> Error {
        sort_ids(&mut members);
        let mut is_member = vec![false; self.capacities[side].len()];
        members.iter().for_each(|&member| is_member[member as usize] = true);
        let mut available = vec![0; self.capacities[1 - side].len()];
        for bidder in 0..self.lists.bidders {
            self.lists.for_each(bidder, |seller, edge| {
                let [member, other] = in_order([bidder, seller as usize], side == 1);
                if is_member[member] && self.is_allowed(edge) {
                    available[other] = self.capacities[1 - side][other].min(available[other] + 1);
                }
            });
        }
        let demands = members.iter().map(|&member| self.capacities[side][member as usize]);
        let shortage =
            Shortage { demand: demands.map(u128::from).sum(), available: sum(&available), members };
        Error::Infeasible(if self.lists.turned == (side == 1) {
            Obstacle::RowShortage(shortage)
        } else {
            Obstacle::ColumnShortage(shortage)
        })
    }
}

fn sum(capacities: &[u64]) -> u128 {
    capacities.iter().copied().map(u128::from).sum()
}
