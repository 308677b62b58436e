//! Bertsekas's auction on the bipartite double cover, with increments in proportion to the gains.
//!
//! A bidder takes the neighbour whose gain most exceeds its price, and raises that price until its
//! second choice is better by a small share of the gain. Since each bid adds that share, a price
//! passes any gain after a bounded number of them.

use fixedbitset::FixedBitSet;
use mw_core::Stop;
use mw_core::engine::{
    Arc, Arcs, BestTwo, Bid, DoubleCover, Grow, Int, NONE, Watch, filled, make_sure_of,
};

/// If one vertex in so many bids, it pays to take them in the order in which their arcs lie.
const WORTH_SORTING: usize = 256;

pub(super) struct Auction<'a, I> {
    /// None of a bidder's gains exceeds the price by more than its profit.
    cover: DoubleCover<'a, I, I, I>,
    marks: FixedBitSet,
    /// A bid's increment is its gain over two to this power.
    increment_bits: u32,
}

/// The duals of a finished auction, and its holdings.
pub(super) struct Allocation<I> {
    /// The mean of each vertex's profit and price. These cover every edge.
    pub(super) duals: Vec<I>,
    pub(super) owners: Vec<Arc<I>>,
}

impl<'a, I: Int> Auction<'a, I> {
    pub(super) fn new(arcs: &'a Arcs<I>, increment_bits: u32) -> Self {
        let count = arcs.vertex_count();
        let mut cover = DoubleCover::new(arcs, filled(count, I::ZERO), I::ZERO);
        cover.bidders.put_all(0..count as u32);
        make_sure_of(count / 8);
        Auction { cover, marks: FixedBitSet::with_capacity(count), increment_bits }
    }

    /// Holds rounds until the waiting bidders' profits are at most `share` of the weight assigned,
    /// or the watch has counted to `limit`. Returns false in the second case.
    pub(super) fn run(
        &mut self,
        share: f64,
        limit: usize,
        watch: &mut Watch,
    ) -> Result<bool, Stop> {
        let (cover, bits, mut assigned) = (&mut self.cover, self.increment_bits, 0);
        loop {
            let replaced = |won: I, lost: I| assigned += (won - lost).wide();
            cover.round(|_, arcs, prices| bid(arcs, prices, bits), replaced, watch)?;
            let profits = cover.bidders.iter().map(|&bidder| cover.profits[bidder as usize].wide());
            let ended = profits.sum::<i128>() as f64 <= share * assigned as f64;
            if ended || watch.steps() > limit {
                return Ok(ended);
            }
            if cover.bidders.len() * WORTH_SORTING > self.marks.len() {
                cover.bidders.drain(..).for_each(|bidder| self.marks.insert(bidder as usize));
                cover.bidders.put_all(self.marks.ones().map(|bidder| bidder as u32));
                self.marks.clear();
            }
        }
    }

    pub(super) fn close(self) -> Allocation<I> {
        let DoubleCover { prices: mut duals, profits, owners, .. } = self.cover;
        for (dual, profit) in duals.iter_mut().zip(profits) {
            *dual = (*dual + profit + I::ONE) >> 1;
        }
        Allocation { duals, owners }
    }
}

/// A bidder that can make no profit leaves.
#[inline(always)]
fn bid<I: Int>(arcs: &[Arc<I>], prices: &[I], increment_bits: u32) -> Bid<I, I> {
    let values = arcs.iter().map(|arc| arc.gain - prices[arc.head as usize]);
    let BestTwo { choice, best, second } = BestTwo::default().scan(values.enumerate());
    if best == I::ZERO {
        return Bid { object: NONE, price: I::ZERO, profit: I::ZERO, kept: I::ZERO };
    }
    let Arc { head: object, gain } = arcs[choice];
    let price = gain - second + (gain >> increment_bits) + I::ONE;
    Bid { object, price, profit: second, kept: gain }
}
