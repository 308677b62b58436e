//! Bertsekas' auction, with bids answered by the index.
//!
//! A bidder keeps a *shortlist* of its cheapest objects, and a threshold that no other object was
//! below. Prices only rise, so the list serves until its best object passes the threshold.

use std::collections::VecDeque;

use mw_core::Stop;
use mw_core::engine::{NONE, Watch};
use mw_graph::Metric;

use crate::cloud::Cloud;
use crate::index::{Best, Index, Price, Query, greater, lesser};

/// Longer lists make bids slower, and queries fewer.
const LISTED: usize = 12;

/// Values count from a radius of the bidder's own, so that they are small.
#[derive(Clone, Copy)]
struct Shortlist {
    objects: [u32; LISTED],
    /// Each object's cost and price, without its rise.
    values: [f64; LISTED],
    threshold: f64,
}

impl Shortlist {
    const EMPTY: Self = Shortlist {
        objects: [0; LISTED],
        values: [f64::INFINITY; LISTED],
        threshold: f64::NEG_INFINITY,
    };
}

/// One cloud, and the other's index.
pub(super) struct Market<'a> {
    pub(super) bidders: &'a Cloud,
    pub(super) objects: &'a Cloud,
    pub(super) index: &'a mut Index,
    pub(super) metric: Metric,
    pub(super) scale: f64,
}

pub(super) struct Auction {
    /// Each object's bidder, or `NONE`.
    pub(super) owners: Vec<u32>,
    /// For each bidder, an object that is or was among its best.
    pub(super) hints: Vec<u32>,
    pub(super) free: VecDeque<u32>,
    lists: Vec<Shortlist>,
    /// For each bidder that holds an object, the most by which another is better.
    lags: Vec<f64>,
    pub(super) queries: usize,
    pub(super) bids: usize,
}

impl Market<'_> {
    #[inline]
    pub(super) fn cost(&self, bidder: u32, object: u32) -> f64 {
        self.metric.cost(self.bidders.point(bidder), self.objects.point(object)) * self.scale
    }

    /// An object's cost and price.
    #[inline]
    pub(super) fn value(&self, bidder: u32, object: u32) -> Price {
        self.index.price(object).plus(self.cost(bidder, object))
    }

    /// The prices above the least.
    pub(super) fn prices(&self) -> Vec<Price> {
        let objects = 0..self.objects.len() as u32;
        let prices: Vec<_> = objects.map(|object| self.index.price(object).plus(0.0)).collect();
        let least = prices.iter().fold(prices[0], |a, &b| if b.minus(a) < 0.0 { b } else { a });
        prices.iter().map(|price| price.plus(-least.high).plus(-least.low)).collect()
    }

    pub(super) fn set_prices(&mut self, prices: &[Price]) {
        self.index.set_prices(self.scale, true, |object| prices[object as usize]);
    }
}

impl<'a> Market<'a> {
    /// A query whose slacks count from the value of `hint`.
    pub(super) fn query(&self, bidder: u32, hint: u32, best: Best) -> Query<'a> {
        Query::new(self.bidders.point(bidder), self.value(bidder, hint), hint, best)
    }

    /// The answers to all bidders' queries. Each hint becomes the best object.
    pub(super) fn ask_all(
        &mut self,
        hints: &mut [u32],
        best: Best,
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(u32, &Query<'_>),
    ) -> Result<(), Stop> {
        let each = (0..).zip(&*hints).map(|(bidder, &hint)| (self.value(bidder, hint), hint));
        let (starts, bidders): (Vec<_>, _) = (each.collect(), self.bidders);
        let query = |bidder: u32| {
            let (radius, hint) = starts[bidder as usize];
            Query::new(bidders.point(bidder), radius, hint, best)
        };
        self.index.search_all(hints.len(), (&query, None), watch, &mut |bidder, query| {
            hints[bidder as usize] = query.best.points()[0];
            answer(bidder, query);
        })
    }
}

impl Auction {
    /// Each bidder holds its hint.
    pub(super) fn new(objects: usize, hints: Vec<u32>) -> Self {
        let (mut owners, lists) = (vec![NONE; objects], vec![Shortlist::EMPTY; hints.len()]);
        (0..).zip(&hints).for_each(|(bidder, &object)| owners[object as usize] = bidder);
        let lags = vec![f64::INFINITY; hints.len()];
        Auction { owners, hints, free: VecDeque::new(), lists, lags, queries: 0, bids: 0 }
    }

    /// Frees the bidders that may lag by more than `epsilon`.
    pub(super) fn release(&mut self, epsilon: f64) {
        for owner in &mut self.owners {
            if self.lags.get(*owner as usize).is_some_and(|&lag| lag > epsilon) {
                self.free.push_back(std::mem::replace(owner, NONE));
            }
        }
    }

    /// Must follow any change of prices but a rise.
    pub(super) fn forget_lists(&mut self) {
        self.lists.fill(Shortlist::EMPTY);
    }

    /// Makes all lists, and returns how far each reaches beyond its best object.
    pub(super) fn list_all(
        &mut self,
        market: &mut Market<'_>,
        tolerance: f64,
        watch: &mut Watch<'_>,
    ) -> Result<Vec<f64>, Stop> {
        let (mut depths, rises) = (Vec::new(), market.index.rises().to_vec());
        let best = Best::new(LISTED, f64::INFINITY, tolerance);
        market.ask_all(&mut self.hints, best, watch, &mut |bidder, query| {
            self.lists[bidder as usize] = Shortlist::of(query, &rises);
            let slacks = query.best.slacks();
            self.lags[bidder as usize] = -slacks[0];
            depths.push(slacks[slacks.len() - 1] - slacks[0]);
        })?;
        Ok(depths)
    }

    /// Takes bids until only `left` bidders are free, or `budget` bids are spent.
    pub(super) fn run(
        &mut self,
        market: &mut Market<'_>,
        epsilon: f64,
        [left, mut budget]: [usize; 2],
        watch: &mut Watch<'_>,
    ) -> Result<(), Stop> {
        let (mut waiting, mut queries) = (Vec::new(), Vec::new());
        let best = Best::new(LISTED, f64::INFINITY, epsilon * 0.25);
        while self.free.len() + waiting.len() > left && budget > 0 {
            if let Some(bidder) = self.free.pop_front() {
                budget -= 1;
                self.bids += 1;
                if !self.bid(market.index, bidder, epsilon) {
                    waiting.push(bidder);
                }
            }
            let mut steps = LISTED;
            if waiting.len() >= market.index.batch().min(self.free.len() + 1) {
                let query = |&bidder: &u32| market.query(bidder, self.hints[bidder as usize], best);
                queries.clear();
                queries.extend(waiting.iter().map(query));
                steps += market.index.search(&mut queries, None);
                self.queries += queries.len();
                for (bidder, query) in waiting.drain(..).zip(&queries) {
                    let list = Shortlist::of(query, market.index.rises());
                    self.lists[bidder as usize] = list;
                    self.hints[bidder as usize] = list.objects[0];
                    self.free.push_front(bidder);
                }
            }
            watch.step(steps, || 1.0 - self.free.len() as f64 / self.hints.len() as f64)?;
        }
        self.free.extend(waiting);
        Ok(())
    }

    /// Returns `false` if the bidder needs a new list.
    #[inline]
    fn bid(&mut self, index: &mut Index, bidder: u32, epsilon: f64) -> bool {
        let (list, rises) = (&self.lists[bidder as usize], index.rises());
        let (mut best, mut second, mut object) = (f64::INFINITY, f64::INFINITY, 0);
        for (&each, &value) in list.objects.iter().zip(&list.values) {
            let value = value + rises[each as usize];
            object = std::hint::select_unpredictable(value < best, each, object);
            second = lesser(second, greater(best, value));
            best = lesser(best, value);
        }
        if best > list.threshold + epsilon / 2.0 {
            return false;
        }
        let rival = second.min(list.threshold);
        index.raise(object, if rival.is_finite() { rival - best + epsilon } else { epsilon });
        (self.hints[bidder as usize], self.lags[bidder as usize]) = (object, epsilon);
        let former = std::mem::replace(&mut self.owners[object as usize], bidder);
        if former != NONE {
            self.free.push_back(former);
        }
        true
    }
}

impl Shortlist {
    fn of(query: &Query<'_>, rises: &[f64]) -> Self {
        let mut list = Shortlist { threshold: query.best.limit(), ..Shortlist::EMPTY };
        for (place, (&object, slack)) in
            query.best.points().iter().zip(query.best.slacks()).enumerate()
        {
            (list.objects[place], list.values[place]) = (object, slack - rises[object as usize]);
        }
        list
    }
}
