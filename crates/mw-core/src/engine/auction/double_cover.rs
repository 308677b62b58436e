//! Bertsekas's auction on the bipartite double cover of a graph.
//!
//! Every vertex is both a bidder and an object, and may bid for its neighbours. An assignment there
//! is a fractional matching of the graph, and the mean of a vertex's price and profit is its dual.
//! A solver brings its own rule for a bid, and decides how many rounds to hold.

use crate::Stop;
use crate::engine::{Arc, Arcs, Int, NONE, Watch, filled, prefetch, prefetch_once};

/// How many bidders ahead each stage of prefetching runs.
const LOOKAHEAD: usize = 4;
/// The most neighbours of a bidder whose prices are prefetched.
const MOST_PREFETCHED: usize = 32;
/// About as many bytes of prices as stay in the cache.
const CACHED_BYTES: usize = 4 << 20;

/// What a bidder does.
#[derive(Clone, Copy, Debug)]
pub struct Bid<P, K> {
    /// The object that it takes, or [`NONE`] if it leaves the auction.
    pub object: u32,
    /// The object's new price.
    pub price: P,
    /// The bidder's new profit.
    pub profit: P,
    /// What to keep beside the object's owner: the edge's gain, or `()`.
    pub kept: K,
}

/// An auction with gains `G` and prices `P`.
pub struct DoubleCover<'a, G, P, K> {
    /// The graph.
    pub arcs: &'a Arcs<G>,
    /// The price of each object.
    pub prices: Vec<P>,
    /// The profit of each bidder at its last bid.
    pub profits: Vec<P>,
    /// For each object, the arc to the bidder that owns it. Its head is [`NONE`] if there is none.
    pub owners: Vec<Arc<K>>,
    /// The bidders of the next round.
    pub bidders: Vec<u32>,
    /// The bids of this round, in order: each object and the arc to its bidder.
    bids: Vec<(u32, Arc<K>)>,
}

impl<'a, G: Copy, P: Int, K: Copy + Default> DoubleCover<'a, G, P, K> {
    /// No object has an owner, and no vertex is a bidder yet.
    pub fn new(arcs: &'a Arcs<G>, prices: Vec<P>, profit: P) -> Self {
        let (count, nobody) = (prices.len(), Arc { head: NONE, gain: K::default() });
        let (profits, owners) = (filled(count, profit), filled(count, nobody));
        let bids = filled(count, (NONE, nobody));
        DoubleCover { arcs, prices, profits, owners, bidders: Vec::new(), bids }
    }

    /// Lets each bidder bid once, as `bid` says from its number, its arcs and the prices. Those
    /// that are outbid become the bidders. `replaced` hears what is kept of each bid, and of the
    /// one that it beat.
    ///
    /// # Errors
    ///
    /// If `watch` says to stop.
    #[inline]
    pub fn round(
        &mut self,
        bid: impl Fn(u32, &[Arc<G>], &[P]) -> Bid<P, K>,
        mut replaced: impl FnMut(K, K),
        watch: &mut Watch,
    ) -> Result<(), Stop> {
        let count = self.collect_bids(bid, watch)?;
        // Apart from the bids, the cache misses on the owners overlap.
        let (bids, mut outbid) = (&self.bids[..count], 0);
        for (turn, &(object, bid)) in bids.iter().enumerate() {
            prefetch(&self.owners, bids.get(turn + 4 * LOOKAHEAD).map_or(0, |bid| bid.0 as usize));
            let loser = std::mem::replace(&mut self.owners[object as usize], bid);
            replaced(bid.gain, loser.gain);
            self.bidders[outbid] = loser.head;
            outbid += usize::from(loser.head != NONE);
        }
        self.bidders.truncate(outbid);
        Ok(())
    }

    /// Lets every bidder raise a price, and returns the number of bids.
    #[inline]
    fn collect_bids(
        &mut self,
        bid: impl Fn(u32, &[Arc<G>], &[P]) -> Bid<P, K>,
        watch: &mut Watch,
    ) -> Result<usize, Stop> {
        let (arcs, bidders) = (self.arcs, &self.bidders[..]);
        let (prices, profits, bids) =
            (&mut self.prices[..], &mut self.profits[..], &mut self.bids[..]);
        let fraction = 1.0 - bidders.len() as f64 / prices.len().max(1) as f64;
        // The mean degree serves for all while the prices are cached, since a loop of the right
        // length is mispredicted. Beyond that, a price that was not prefetched costs far more.
        let is_cached = size_of_val(prices) <= CACHED_BYTES;
        let mean_degree = (arcs.arcs().len() / prices.len().max(1)).min(MOST_PREFETCHED / 2);
        let mut count = 0;
        for (turn, &bidder) in bidders.iter().enumerate() {
            if let Some(&far) = bidders.get(turn + 6 * LOOKAHEAD) {
                prefetch(arcs.starts(), far as usize);
                let range = arcs.range(bidders[turn + 3 * LOOKAHEAD]);
                prefetch_once(arcs.arcs(), range.start);
                prefetch_once(arcs.arcs(), (range.start + range.end) / 2);
                prefetch_once(arcs.arcs(), range.end.wrapping_sub(1));
                let next = arcs.range(bidders[turn + LOOKAHEAD]);
                let len = if is_cached { mean_degree } else { next.len().min(MOST_PREFETCHED) };
                let next = arcs.arcs()[next.start..].iter().take(len);
                next.for_each(|arc| prefetch(prices, arc.head as usize));
            }
            let own = arcs.of(bidder);
            let Bid { object, price, profit, kept } = bid(bidder, own, prices);
            profits[bidder as usize] = profit;
            if let Some(old) = prices.get_mut(object as usize) {
                *old = price;
                bids[count] = (object, Arc { head: bidder, gain: kept });
                count += 1;
            }
            watch.step(own.len().max(1), || fraction)?;
        }
        Ok(count)
    }
}
