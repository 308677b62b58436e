//! Bertsekas's auction with ε-scaling, which brings the duals close to those of the best
//! fractional matching. Its ε is the bidding *increment*.
//!
//! It runs on the bipartite double cover: each vertex is both a bidder and an object. A bidder
//! takes the neighbour whose gain exceeds its price the most, or itself at twice the floor, and
//! raises that price until the second best is an increment better. Half the sum of a vertex's price
//! and profit is its dual.

use mw_core::Stop;
use mw_core::engine::{
    Arc, Arcs, BestTwo, Bid, DoubleCover, Gather, Grow, Int, NONE, Watch, filled,
};

use super::Effort;
use super::levels::Level;
use super::rounding::round;
use super::sample::Sample;

/// Prices have this many bits below a half gain, so that rounding can bring ties back.
const FINE_BITS: u32 = 3;
/// Each phase's increment lies this many bits below the last one's, and the first as far below the
/// usual gap between a vertex's best arcs.
const SCALING_BITS: u32 = 2;
/// Fewer phases leave the engine more work than they save.
const LEAST_PHASES: usize = 3;
/// A phase ends when one bidder in so many is left: the last ones take the longest. A
/// thorough auction leaves the square of that share.
const LEFT_OVER: usize = 64;
/// After so many passes over the arcs, the first increment counts as too small.
const PATIENCE: u64 = 3;
/// The most passes over the arcs in a phase, which keeps the auction linear.
const MOST_PASSES: u64 = 20;

/// Bits that prices keep free above the gains: the fine ones, and room for sums.
const HEADROOM: u32 = FINE_BITS + 5;

/// Duals, in half gains, that are nearly feasible.
pub(super) struct Estimate<I> {
    pub(super) duals: Vec<I>,
    /// Whether they were rounded to bring ties back.
    pub(super) is_tied: bool,
}

/// Holds the auction in the narrowest integers that suffice. `best` is each vertex's best gain,
/// and `range` the least and the greatest of all.
pub(super) fn estimate<G: Int, I: Int>(
    arcs: &Arcs<G>,
    floor: I,
    (best, range): (&[G], [G; 2]),
    levels: &[Level],
    effort: Effort,
    watch: &mut Watch<'_>,
) -> Result<Estimate<I>, Stop> {
    let fits = |gain: G| gain.wide().abs() <= 1 << (i32::BITS - HEADROOM - 2);
    if G::BITS == i32::BITS && range.into_iter().all(fits) {
        Auction::<G, i32>::new(arcs, floor.wide(), best, range, levels)
            .estimate(floor, levels, effort, watch)
    } else {
        Auction::<G, I>::new(arcs, floor.wide(), best, range, levels)
            .estimate(floor, levels, effort, watch)
    }
}

struct Auction<'a, G, P> {
    cover: DoubleCover<'a, G, P, ()>,
    /// The engine's floor, or as deep as prices can go.
    floor: P,
    /// No edge needs a higher dual.
    ceiling: P,
    /// The most that two gains differ by.
    spread: P,
    /// The vertices that have arcs.
    linked: Vec<u32>,
}

/// A gain in the units of prices.
#[inline]
fn worth<G: Int, P: Int>(gain: G) -> P {
    P::narrow(gain.wide()) << (FINE_BITS + 1)
}

impl<'a, G: Int, P: Int> Auction<'a, G, P> {
    fn new(arcs: &'a Arcs<G>, floor: i128, best: &[G], range: [G; 2], levels: &[Level]) -> Self {
        let floor = P::narrow(floor.max(-1 << (P::BITS - HEADROOM + 1))) << FINE_BITS;
        let [least, greatest] = range.map(worth::<G, P>);
        let mut prices = filled(best.len(), floor);
        for (vertex, (price, &best)) in prices.iter_mut().zip(best).enumerate() {
            *price = match levels.get(vertex) {
                _ if best < range[0] => floor,
                Some(Level::Sunk) => floor,
                Some(Level::Raised) => worth::<G, P>(best) - floor,
                _ => worth::<G, P>(best) >> 1,
            };
        }
        Auction {
            cover: DoubleCover::new(arcs, prices, floor),
            floor,
            ceiling: greatest - floor,
            spread: greatest - least,
            linked: (0..best.len() as u32).filter(|&v| !arcs.of(v).is_empty()).gather(),
        }
    }

    /// Runs, and moves the duals from the auction's floor to the engine's.
    fn estimate<I: Int>(
        mut self,
        floor: I,
        levels: &[Level],
        effort: Effort,
        watch: &mut Watch<'_>,
    ) -> Result<Estimate<I>, Stop> {
        let finest = self.run(effort, watch)?;
        for (price, level) in self.cover.prices.iter_mut().zip(levels) {
            *price -= level.origin(self.floor);
        }
        if let Some(finest) = finest {
            round(&mut self.cover.prices, finest, 2 << FINE_BITS);
        }
        let mut duals = filled(self.cover.prices.len(), floor);
        for (vertex, (dual, &price)) in duals.iter_mut().zip(&self.cover.prices).enumerate() {
            let origin = levels.get(vertex).map_or(I::ZERO, |level| level.origin(floor));
            *dual = origin + I::narrow((price >> FINE_BITS).wide());
        }
        Ok(Estimate { duals, is_tied: finest.is_some() })
    }

    /// Bids with ever finer increments, and returns the finest possible one if it got down to ties.
    fn run(&mut self, effort: Effort, watch: &mut Watch<'_>) -> Result<Option<P>, Stop> {
        let sample = Sample::of(self.cover.arcs, &self.linked);
        let gaps =
            |prices: &[P]| sample.gaps(|head, gain| worth::<G, P>(gain) - prices[head as usize]);
        let finest = sample.unit::<P>();
        // Half the gains' unit, in the units of prices.
        let grain = finest << FINE_BITS;
        let usual = gaps(&self.cover.prices).median(self.spread << 1);
        let mut increment = (usual >> SCALING_BITS).max(grain >> 1).min(self.spread);
        for phase in 1.. {
            increment = self.phase(increment, phase == 1, effort, watch)?;
            let may_end = effort == Effort::Quick && phase >= LEAST_PHASES;
            if increment <= finest || (may_end && !gaps(&self.cover.prices).is_crowded(increment)) {
                break;
            }
            increment = (increment >> SCALING_BITS).max(finest);
        }
        Ok((increment < grain).then_some(finest))
    }

    /// Lets all bid afresh until few are left, and then makes each price its vertex's dual.
    /// Returns the increment, which grows if it may and the bidding drags on.
    fn phase(
        &mut self,
        mut increment: P,
        may_grow: bool,
        effort: Effort,
        watch: &mut Watch<'_>,
    ) -> Result<P, Stop> {
        self.cover.owners.fill(Arc { head: NONE, gain: () });
        self.cover.bidders.clear();
        self.cover.bidders.put_all(self.linked.iter().copied());
        let enough = self.linked.len()
            / match effort {
                Effort::Quick => LEFT_OVER,
                Effort::Thorough => LEFT_OVER * LEFT_OVER,
            };
        let (mut scanned, mut patience, mut growth) = (0, PATIENCE, SCALING_BITS);
        while !self.cover.bidders.is_empty() {
            let passes = scanned / self.cover.arcs.arcs().len() as u64;
            if passes >= MOST_PASSES || self.cover.bidders.len() <= enough {
                break;
            } else if may_grow && passes >= patience {
                // Ever faster: where most gains are tiny, the increment may be dozens of bits
                // short.
                increment =
                    (increment.min((self.spread >> growth) + P::ONE) << growth).min(self.spread);
                growth += SCALING_BITS;
                patience = passes + 2;
            }
            scanned += self.round(increment, watch)? as u64;
        }
        for (price, &profit) in self.cover.prices.iter_mut().zip(&self.cover.profits) {
            *price = ((*price + profit + increment) >> 1).min(self.ceiling).max(self.floor);
        }
        Ok(increment)
    }

    /// Lets each bidder bid once, and returns the number of arcs scanned.
    fn round(&mut self, increment: P, watch: &mut Watch<'_>) -> Result<usize, Stop> {
        let Auction { floor, spread, .. } = *self;
        // Only a guard: an object that could not get dearer would be fought over for ever.
        let overflow = P::ONE << (P::BITS - 2);
        let bid = |bidder: u32, arcs: &[Arc<G>], prices: &[P]| {
            let best = (floor << 1) - prices[bidder as usize];
            let value = |arc: &Arc<G>| worth::<G, P>(arc.gain) - prices[arc.head as usize];
            let BestTwo { choice, best, second } = BestTwo { choice: bidder, best, second: P::MIN }
                .scan(arcs.iter().map(|arc| (arc.head, value(arc))));
            let raise = best - second.max(best - spread) + increment;
            let price = (prices[choice as usize] + raise).min(overflow);
            Bid { object: choice, price, profit: best - raise, kept: () }
        };
        let before = watch.steps();
        self.cover.round(bid, |(), ()| {}, watch)?;
        Ok(watch.steps() - before)
    }
}
