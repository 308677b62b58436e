//! Goldberg and Tarjan's cost scaling, with global price updates, on the arcs of one round.
//!
//! A link's *slack* is `cost + price(head) − price(tail)`. A flow is ε-optimal if no link with room
//! has a slack below −ε. Each phase divides ε by a constant, in O(n³) steps whatever the amounts.
//!
//! Only an ε below 1/n proves optimality, but n times a cost may not fit. So the costs are
//! multiplied only once ε is small, when every slack above n·ε can be cut down to that.

mod paths;

use std::collections::VecDeque;
use std::hint::select_unpredictable;

use mw_core::engine::{BestTwo, Gather, Grow, Watch, copied, filled, prefetch};

use super::network::Network;
use super::residual::{Link, Outlet, Residual};
use super::{Halt, Width};

/// The bits by which ε shrinks in a phase. More make fewer phases, each longer.
const PHASE_BITS: u32 = 5;

/// The work between two global price updates, in passes over the links.
const UPDATE_PERIOD: usize = 2;

/// A node with at most this many links looks at all of them for each push.
const FEW_LINKS: usize = 32;

/// A bid raises a price by at most ε times two to this power, beyond what it must.
const BID_BITS: u32 = 6;

/// How many nodes ahead the links are fetched.
const LOOKAHEAD: usize = 4;

pub(super) struct Scaling<'a, 'w, I> {
    pub(super) graph: Residual<I>,
    pub(super) prices: Vec<I>,
    pub(super) epsilon: I,
    /// For each node, the first link that may have a negative slack.
    cursors: Vec<u32>,
    /// The nodes with an excess.
    queue: VecDeque<u32>,
    root: usize,
    progress: f64,
    watch: &'a mut Watch<'w>,
}

/// Solves the round, from the network's flow and prices. If it fails, those stay as they are.
pub(super) fn run<I: Width>(
    network: &mut Network<I>,
    progress: f64,
    watch: &mut Watch,
) -> Result<(), Halt<I>> {
    let tiers = (0..).zip(&network.columns).flat_map(|(at, column)| {
        (0..3).map(move |tier| Outlet {
            column: at,
            cost: column.tiers[tier],
            ends: column.ends(tier),
        })
    });
    let graph = Residual::new(network, &tiers.filter(|tier| tier.ends[0] < tier.ends[1]).gather());
    let prices = network.prices.iter().chain(&network.values).copied().gather();
    let (cursors, queue, root) = (filled(prices.len(), 0), VecDeque::new(), network.root());
    let mut scaling =
        Scaling { graph, prices, epsilon: I::ZERO, cursors, queue, root, progress, watch };
    scaling.solve()?;
    network.values.copy_from_slice(&scaling.prices[root + 1..]);
    network.prices.copy_from_slice(&scaling.prices[..=root]);
    // An empty column's price may have sunk below its box.
    for (price, column) in network.prices.iter_mut().zip(&network.columns) {
        *price = column.tiers[0].max(*price);
    }
    scaling.graph.write_back(network);
    Ok(())
}

impl<I: Width> Scaling<'_, '_, I> {
    fn solve(&mut self) -> Result<(), Halt<I>> {
        let scale = I::narrow(self.prices.len() as i128 + 1);
        let fitting = (I::PRICE_LIMIT >> PHASE_BITS) / scale / scale;
        if fitting == I::ZERO {
            return Err(Halt::Overflow);
        }
        self.shrink_epsilon(fitting)?;
        let (coarse, most) = (copied(&self.prices), self.epsilon.max(I::ONE) * scale);
        for node in 0..self.nodes() {
            for at in self.graph.range(node) {
                let slack = self.slack(node, &self.graph.links[at]);
                self.graph.links[at].cost = slack.clamp(-most, most) * scale;
            }
        }
        self.prices.fill(I::ZERO);
        self.shrink_epsilon(I::ONE)?;
        self.find_distances()?;
        for (price, coarse) in self.prices.iter_mut().zip(coarse) {
            // A path has fewer than `scale` links, so their extra 1 is rounded off.
            *price = coarse + (scale - I::ONE - *price) / scale;
        }
        self.anchor_prices()
    }

    fn nodes(&self) -> u32 {
        self.prices.len() as u32
    }

    #[inline(always)]
    pub(super) fn slack(&self, tail: u32, link: &Link<I>) -> I {
        link.cost + self.prices[link.head as usize] - self.prices[tail as usize]
    }

    /// The least ε for which the flow is ε-optimal.
    pub(super) fn violation(&self) -> I {
        let mut least = I::ZERO;
        for node in 0..self.nodes() {
            let open =
                self.graph.links[self.graph.range(node)].iter().filter(|link| link.room > I::ZERO);
            least = open.fold(least, |least, link| least.min(self.slack(node, link)));
        }
        -least
    }

    /// Makes the flow `goal`-optimal.
    fn shrink_epsilon(&mut self, goal: I) -> Result<(), Halt<I>> {
        self.epsilon = self.violation();
        while self.epsilon > goal {
            self.epsilon = (self.epsilon >> PHASE_BITS).max(I::ONE);
            self.saturate();
            while !self.queue.is_empty() {
                self.update_prices()?;
                let deadline = self.watch.steps() + UPDATE_PERIOD * self.graph.links.len();
                while self.watch.steps() <= deadline
                    && let Some(node) = self.queue.pop_front()
                {
                    self.look_ahead();
                    self.discharge(node)?;
                    #[cfg(test)]
                    super::invariants::check_preflow(self);
                }
            }
            self.anchor_prices()?;
            self.epsilon = self.violation();
            self.watch.step(3 * self.graph.links.len(), || self.progress)?;
        }
        Ok(())
    }

    /// Moves all prices so that the root's is 0.
    fn anchor_prices(&mut self) -> Result<(), Halt<I>> {
        let shift = self.prices[self.root];
        self.prices.iter_mut().for_each(|price| *price -= shift);
        let fits = self.prices.iter().all(|&price| price.max(-price) < I::PRICE_LIMIT);
        if fits { Ok(()) } else { Err(Halt::Overflow) }
    }

    /// Fills the links that break the new ε. One without a capacity lowers its tail's price instead.
    fn saturate(&mut self) {
        // Such links lead from columns to the root and from rows to columns, so one pass will do.
        for node in 0..self.nodes() {
            let links = self.graph.links[self.graph.range(node)].iter();
            let unlimited = links.filter(|link| link.room > I::UNLIMITED >> 1);
            let least = unlimited.fold(I::ZERO, |least, link| least.min(self.slack(node, link)));
            self.prices[node as usize] += least;
        }
        for node in 0..self.nodes() {
            for at in self.graph.range(node) {
                let link = self.graph.links[at];
                if link.room > I::ZERO && self.slack(node, &link) < -self.epsilon {
                    self.graph.push(node, at, link.room);
                }
            }
        }
        let excesses = (0..).zip(&self.graph.excesses);
        self.queue.put_all(excesses.filter(|node| *node.1 > I::ZERO).map(|node| node.0));
    }

    /// Starts loading the links of the nodes that come next.
    #[inline(always)]
    fn look_ahead(&self) {
        if let Some(&node) = self.queue.get(LOOKAHEAD) {
            // A cache line holds about two links.
            let places = self.graph.range(node).take(FEW_LINKS / 2).step_by(2);
            places.for_each(|at| prefetch(&self.graph.links, at));
        }
    }

    /// Pushes a node's excess over links with a negative slack, and raises its price to make some.
    #[inline(always)]
    fn discharge(&mut self, node: u32) -> Result<(), Halt<I>> {
        let (range, mut steps) = (self.graph.range(node), 1);
        if range.len() <= FEW_LINKS {
            return self.bid(node);
        }
        let mut at = self.cursors[node as usize] as usize;
        while self.graph.excesses[node as usize] > I::ZERO {
            if at == range.end {
                let mut least = I::MAX;
                for link in &self.graph.links[range.clone()] {
                    let slack = self.slack(node, link);
                    least = least.min(if link.room > I::ZERO { slack } else { I::MAX });
                }
                self.raise(node, least.min(I::FAR) + self.epsilon)?;
                (at, steps) = (range.start, steps + range.len());
            }
            let link = self.graph.links[at];
            if link.room > I::ZERO && self.slack(node, &link) < I::ZERO {
                let amount = link.room.min(self.graph.excesses[node as usize]);
                if self.graph.push(node, at, amount) {
                    self.queue.put(link.head);
                }
            }
            at += usize::from(self.graph.excesses[node as usize] > I::ZERO);
            steps += 1;
        }
        self.cursors[node as usize] = at as u32;
        Ok(self.watch.step(steps, || self.progress)?)
    }

    /// Discharges a node with few links as a bidder in an auction: over its best link each time, and
    /// with a price that rises as far as the second best allows.
    #[inline(always)]
    fn bid(&mut self, node: u32) -> Result<(), Halt<I>> {
        let (range, mut steps) = (self.graph.range(node), 1);
        while self.graph.excesses[node as usize] > I::ZERO {
            let slack = |link: &Link<I>| {
                select_unpredictable(link.room > I::ZERO, self.slack(node, link), I::FAR)
            };
            let links = range.clone().zip(&self.graph.links[range.clone()]);
            let none = BestTwo { choice: range.start, best: -I::FAR, second: -I::FAR };
            let BestTwo { choice, best, second } =
                none.scan(links.map(|(at, link)| (at, -slack(link))));
            let link = self.graph.links[choice];
            let amount = link.room.min(self.graph.excesses[node as usize]);
            let next = if amount == link.room {
                (-second).min((self.epsilon.min(I::PRICE_LIMIT >> BID_BITS) << BID_BITS) - best)
            } else {
                -best
            };
            if best <= I::ZERO || next > I::ZERO {
                self.raise(node, next + self.epsilon)?;
            }
            if self.graph.push(node, choice, amount) {
                self.queue.put(link.head);
            }
            steps += range.len();
        }
        Ok(self.watch.step(steps, || self.progress)?)
    }

    #[inline(always)]
    fn raise(&mut self, node: u32, by: I) -> Result<(), Halt<I>> {
        self.prices[node as usize] += by;
        if self.prices[node as usize] < I::FAR { Ok(()) } else { Err(Halt::Overflow) }
    }
}
