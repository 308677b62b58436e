//! Which method works when.
//!
//! The exact methods go first, the cheapest before the others. Where they are slow, the auction
//! goes on from a copy of their duals. Whenever that stalls, the Hungarian method gets as much time
//! as was lost, and the first to finish wins. So nothing has to be told from the input's shape.

use mw_core::engine::Int;

use super::side::Side;
use super::{Doubt, Halt, Market, Meter, Rounds};

/// Exact bids go on while a round settles one in this many. Later rounds are mostly price wars.
const USEFUL_ROUND: usize = 5;

/// Each round of the Hungarian method settles a vertex, so it runs to its end when few are waiting:
/// at most so many, plus one for each round of two passes that would have fitted into the time
/// already spent.
const FEW_WAITING: usize = 64;

/// While many are waiting, a round that settles fewer than one in this many forfeits the allowance,
/// and three quarters of all later ones.
const USEFUL_SHARE: usize = 16;

/// A step of the Hungarian method takes about as long as this many of the auction.
const STEP_COST: usize = 2;

impl<I: Int> Market<I> {
    /// Makes the matching optimal.
    pub(in crate::sparse) fn solve(
        &mut self,
        doubt: &mut Doubt,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        self.exact_bids(meter)?;
        self.turn(0).augment((0, meter.pass), meter)?;
        if self.hungarian(doubt, meter)? {
            return Ok(());
        }
        if doubt.lacks_columns() {
            doubt.resolve(meter)?;
        }
        self.exact = Some(self.sides.each_ref().map(Side::copy));
        self.hold_auction(doubt, meter)?;
        self.check_floor(doubt, meter)
    }

    /// Halts if a row that must be matched is idle for good. Above a floor that is deep enough, it
    /// is taken again if it can be.
    pub(super) fn check_floor(&self, doubt: &mut Doubt, meter: &mut Meter) -> Result<(), Halt> {
        if self.sides[0].floor == I::ZERO || !self.sides[0].has_idle() {
            return Ok(());
        }
        doubt.resolve(meter)?;
        if self.is_shallow { Err(Halt::TooNarrow) } else { Ok(()) }
    }

    fn exact_bids(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let mut waiting = self.sides[0].queue_waiting();
        loop {
            self.turn(0).exact_round(meter)?;
            let before = std::mem::replace(&mut waiting, self.sides[0].queue.len());
            if before - waiting <= before / USEFUL_ROUND {
                return Ok(());
            }
        }
    }

    /// Runs rounds of the Hungarian method, as far as its allowance goes or few are waiting. Says
    /// whether it has reached the optimum.
    fn hungarian(&mut self, doubt: &mut Doubt, meter: &mut Meter) -> Result<bool, Halt> {
        let paid_for = meter.steps() / meter.pass / (2 * STEP_COST);
        let few = FEW_WAITING + paid_for;
        let mut before = usize::MAX;
        loop {
            self.check_floor(doubt, meter)?;
            let waiting = self.sides.each_mut().map(|side| side.queue_waiting());
            let most = waiting[0].max(waiting[1]);
            if std::mem::replace(&mut before, most).saturating_sub(most) < most / USEFUL_SHARE {
                (self.allowance, self.discount) = (0, self.discount.saturating_mul(4));
            }
            if most == 0 || most > few && self.allowance < meter.pass * STEP_COST {
                return Ok(most == 0);
            }
            // Where both sides wait they take turns, which needs far fewer rounds.
            if waiting[1 - self.last_side] > 0 {
                self.last_side = 1 - self.last_side;
            }
            self.arcs(1);
            let rounds = self.rounds.get_or_insert_with(|| Rounds::new(self.sides[1].mates.len()));
            let (mut sides, mut arcs) = (self.sides.each_mut(), self.arcs.each_ref());
            sides.rotate_left(self.last_side);
            arcs.rotate_left(self.last_side);
            let start = meter.steps();
            rounds.run(sides, arcs, meter)?;
            self.allowance = self.allowance.saturating_sub((meter.steps() - start) * STEP_COST);
        }
    }

    /// After the auction has `lost` so many steps, lets the Hungarian method go on from where it
    /// stopped. Says whether it reaches the optimum. If not, the auction gets its own duals back.
    pub(super) fn overtake(
        &mut self,
        lost: usize,
        doubt: &mut Doubt,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        self.allowance = self.allowance.saturating_add(lost / self.discount);
        let exact = self.exact.take().expect("an auction is being held");
        let auctioned = std::mem::replace(&mut self.sides, exact);
        let is_optimal = self.hungarian(doubt, meter)?;
        if !is_optimal {
            self.exact = Some(std::mem::replace(&mut self.sides, auctioned));
        }
        Ok(is_optimal)
    }
}
