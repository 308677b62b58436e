//! An auction on the bipartite double cover: every vertex is both a bidder and an object.
//!
//! A bidder takes the neighbour whose gain most exceeds its price, and raises that price until its
//! second choice is better by a small share of the gain. Since each bid adds that share, a price
//! passes any gain after a bounded number of them.

use fixedbitset::FixedBitSet;
use mw_core::Stop;
use mw_core::engine::{Arc, Arcs, BestTwo, Int, NONE, Watch, filled, prefetch, prefetch_once};

/// How many bidders ahead each stage of prefetching runs.
const LOOKAHEAD: usize = 4;
/// The most neighbours of a bidder whose prices are prefetched.
const MOST_PREFETCHED: usize = 16;
/// If one vertex in so many bids, it pays to take them in the order in which their arcs lie.
const WORTH_SORTING: usize = 256;

pub(super) struct Auction<'a, I> {
    arcs: &'a Arcs<I>,
    prices: Vec<I>,
    /// For each bidder: none of its gains exceeds the price by more.
    profits: Vec<I>,
    /// For each object, the arc to the bidder that holds it. Its head is [`NONE`] if there is none.
    owners: Vec<Arc<I>>,
    /// The bidders that hold nothing and may still want something.
    waiting: Vec<u32>,
    /// The bids of this round, in order: each object and the arc to its bidder.
    bids: Vec<(u32, Arc<I>)>,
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
        let nobody = Arc { head: NONE, gain: I::ZERO };
        Auction {
            arcs,
            prices: filled(count, I::ZERO),
            profits: filled(count, I::ZERO),
            owners: filled(count, nobody),
            waiting: (0..count as u32).collect(),
            bids: filled(count, (NONE, nobody)),
            marks: FixedBitSet::with_capacity(count),
            increment_bits,
        }
    }

    /// Holds rounds until the waiting bidders' profits are at most `share` of the weight assigned,
    /// or the watch has counted to `limit`. Returns false in the second case.
    pub(super) fn run(
        &mut self,
        share: f64,
        limit: usize,
        watch: &mut Watch,
    ) -> Result<bool, Stop> {
        let mut assigned = 0;
        loop {
            let bids = self.collect_bids(watch)?;
            assigned += self.award(bids);
            let profits = self.waiting.iter().map(|&bidder| self.profits[bidder as usize].wide());
            let ended = profits.sum::<i128>() as f64 <= share * assigned as f64;
            if ended || watch.steps() > limit {
                return Ok(ended);
            }
        }
    }

    pub(super) fn close(self) -> Allocation<I> {
        let mut duals = self.prices;
        for (dual, profit) in duals.iter_mut().zip(self.profits) {
            *dual = (*dual + profit + I::ONE) >> 1;
        }
        Allocation { duals, owners: self.owners }
    }

    /// Lets every waiting bidder raise a price, and returns the number of bids.
    fn collect_bids(&mut self, watch: &mut Watch) -> Result<usize, Stop> {
        let (arcs, waiting) = (self.arcs, &self.waiting[..]);
        let (prices, profits, bids) =
            (&mut self.prices[..], &mut self.profits[..], &mut self.bids[..]);
        let fraction = 1.0 - waiting.len() as f64 / prices.len().max(1) as f64;
        // The same number for all, since a loop of the right length would be mispredicted.
        let prefetched = (arcs.arcs().len() / prices.len().max(1)).min(MOST_PREFETCHED);
        let mut count = 0;
        for (turn, &bidder) in waiting.iter().enumerate() {
            if let Some(&far) = waiting.get(turn + 6 * LOOKAHEAD) {
                prefetch(arcs.starts(), far as usize);
                let near = arcs.range(waiting[turn + 3 * LOOKAHEAD]);
                prefetch_once(arcs.arcs(), near.start);
                prefetch_once(arcs.arcs(), (near.start + near.end) / 2);
                prefetch_once(arcs.arcs(), near.end.wrapping_sub(1));
                let next =
                    &arcs.arcs()[arcs.starts()[waiting[turn + LOOKAHEAD] as usize] as usize..];
                next.iter().take(prefetched).for_each(|arc| prefetch(prices, arc.head as usize));
            }
            let own = arcs.of(bidder);
            let values = own.iter().map(|arc| arc.gain - prices[arc.head as usize]);
            let BestTwo { choice, best, second } = BestTwo::default().scan(values.enumerate());
            profits[bidder as usize] = second;
            if best > I::ZERO {
                let Arc { head: object, gain } = own[choice];
                prices[object as usize] += best - second + (gain >> self.increment_bits) + I::ONE;
                bids[count] = (object, Arc { head: bidder, gain });
                count += 1;
            }
            watch.step(1 + own.len(), || fraction)?;
        }
        Ok(count)
    }

    /// Gives each object to its last bidder, lets the others wait, and returns the weight gained.
    fn award(&mut self, count: usize) -> i128 {
        let bids = &self.bids[..count];
        let (mut outbid, mut gained) = (0, 0);
        for (turn, &(object, bid)) in bids.iter().enumerate() {
            prefetch(&self.owners, bids.get(turn + 4 * LOOKAHEAD).map_or(0, |bid| bid.0 as usize));
            let loser = std::mem::replace(&mut self.owners[object as usize], bid);
            gained += (bid.gain - loser.gain).wide();
            self.waiting[outbid] = loser.head;
            outbid += usize::from(loser.head != NONE);
        }
        self.waiting.truncate(outbid);
        if outbid * WORTH_SORTING > self.marks.len() {
            self.waiting.drain(..).for_each(|bidder| self.marks.insert(bidder as usize));
            self.waiting.extend(self.marks.ones().map(|bidder| bidder as u32));
            self.marks.clear();
        }
        gained
    }
}
