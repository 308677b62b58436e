//! Bertsekas' ε-scaling: auctions with a falling ε, and the way from the last one to exact duals.

use mw_core::engine::{Int, select_keyed};

use super::{Doubt, FRACTION_BITS, Halt, Market, Meter};

/// The first ε lies this many bits below a typical row's gap. It grows if that is too small.
const FIRST_BITS: u32 = 2;

/// Each phase takes this many bits off ε. More makes fewer phases, and longer ones.
const PHASE_BITS: u32 = 3;

/// The passes that an auction may take to halve the queue before shortest paths get a try. They
/// get a quarter as many, since their steps cost more.
const PATIENCE: usize = 6;

/// The same while ε may grow and a crowd is waiting, which is one row in [`CROWD`].
const CROWD_PATIENCE: usize = 2;
const CROWD: usize = 256;

/// Repair is tried once at most one row in this many is loose. Before that, a phase is cheaper.
const FEW_LOOSE: usize = 128;

/// How a phase ends.
#[derive(PartialEq, Eq)]
enum Phase {
    /// Nobody waits, though vertices may be loose.
    Over,
    /// The Hungarian method has overtaken the auction, and the matching is optimal.
    Overtaken,
}

impl<I: Int> Market<I> {
    /// Makes the matching optimal, from duals that cover every arc.
    pub(super) fn hold_auction(
        &mut self,
        doubt: &mut Doubt,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let gap = I::ONE << self.typical_gap().bit_length();
        self.epsilon = (gap >> FIRST_BITS).max(self.finest());
        if self.phase(true, doubt, meter)? == Phase::Overtaken {
            return Ok(());
        }
        self.check_floor(doubt, meter)?;
        self.scale(doubt, meter)
    }

    /// Goes on from the first phase to an optimum.
    fn scale(&mut self, doubt: &mut Doubt, meter: &mut Meter) -> Result<(), Halt> {
        let (first, few) = (self.epsilon.bit_length(), 1 + self.sides[0].mates.len() / FEW_LOOSE);
        let (mut before, mut start) = (usize::MAX, meter.steps());
        while self.epsilon > self.finest() {
            let loose: usize = self.sides.iter_mut().map(|side| side.queue_loose()).sum();
            if loose <= few && self.repair(meter.pass / 2, meter)? {
                break;
            }
            // Without ties, each phase leaves far fewer vertices loose than the last.
            let is_tied = loose > std::mem::replace(&mut before, loose) / 4 * 3 && loose > 4 * few;
            // Then the last phase was as good as a stall, and the next is likely to be another.
            if is_tied && self.overtake(2 * (meter.steps() - start), doubt, meter)? {
                return Ok(());
            }
            start = meter.steps();
            let tolerance = self.epsilon >> (2 * PHASE_BITS);
            if is_tied
                && tolerance > self.unit
                && let Some(violation) = self.turn(0).refine(tolerance, meter)?
            {
                (self.epsilon, before) = (I::ONE << violation.bit_length(), usize::MAX);
            }
            let epsilon = (self.epsilon >> PHASE_BITS).max(self.finest());
            self.epsilon = epsilon;
            for side in 0..2 {
                if self.sides[side].queue_loose() > 0 {
                    self.turn(side).release(epsilon, meter)?;
                }
            }
            if self.phase(false, doubt, meter)? == Phase::Overtaken {
                return Ok(());
            }
            meter.fraction = 1.0 - f64::from(epsilon.bit_length()) / f64::from(first);
        }
        // However large the last ε is, a smaller one before it may have left fractions.
        self.round_duals();
        self.repair(usize::MAX, meter)?;
        debug_assert!(self.has_whole_duals());
        Ok(())
    }

    /// Whether the duals lose nothing when their fraction bits are dropped.
    fn has_whole_duals(&self) -> bool {
        self.sides.iter().flat_map(|side| &side.duals).all(|&dual| dual & -self.unit == dual)
    }

    fn finest(&self) -> I {
        (self.unit >> FRACTION_BITS).max(I::ONE)
    }

    /// How far a typical row's third best gain lies below its best. Unlike the range of the gains,
    /// this ignores huge costs that stand for "forbidden".
    fn typical_gap(&self) -> I {
        const SAMPLES: usize = 31;
        let rows = self.sides[0].mates.len();
        let mut gaps: [(I, u32); SAMPLES] = std::array::from_fn(|sample| {
            let mut best = [I::MIN; 3];
            for (_, mut gain) in self.arcs[0].of((sample * rows / SAMPLES) as u32) {
                best.iter_mut().for_each(|kept| (*kept, gain) = (gain.max(*kept), gain.min(*kept)));
            }
            let last = best.iter().rfind(|&&gain| gain > -self.cap);
            (last.map_or(I::ZERO, |&gain| best[0] - gain), 0)
        });
        select_keyed(&mut gaps, SAMPLES / 2).min(self.cap >> 1)
    }

    /// Settles all waiting vertices, half of them at a time. In the first phase, ε grows while
    /// that stalls.
    ///
    /// The sides alternate, as in Bertsekas, Castañón and Tsaknakis' forward and reverse auction.
    /// Prices then move towards each other, which in a mesh is several times quicker than lifting
    /// a whole region.
    fn phase(
        &mut self,
        is_first: bool,
        doubt: &mut Doubt,
        meter: &mut Meter,
    ) -> Result<Phase, Halt> {
        for side in &mut self.sides {
            side.queue_waiting();
        }
        let crowd = self.sides[0].mates.len() / CROWD;
        let (mut side, mut by_paths, mut patience) =
            (0, false, meter.pass.saturating_mul(PATIENCE));
        loop {
            if self.sides[side].still_waiting() == 0 {
                side = 1 - side;
            }
            let (waiting, epsilon) = (self.sides[side].still_waiting(), self.epsilon);
            if waiting == 0 {
                return Ok(Phase::Over);
            }
            let may_grow = is_first && epsilon <= self.cap >> 2;
            let is_crowded = may_grow && waiting > crowd;
            let budget = if is_crowded { meter.pass * CROWD_PATIENCE } else { patience };
            let mut turn = self.turn(side);
            let has_halved = if by_paths {
                turn.augment((waiting / 2, budget / 4), meter)?
            } else {
                turn.auction(epsilon, (waiting / 2, budget), meter)?
            };
            if has_halved {
                side = 1 - side;
                continue;
            }
            // The last few are cheap to settle by a search each, so their stall counts for less.
            let lost = budget.min((meter.pass / 4).saturating_mul(waiting));
            if !by_paths && self.overtake(lost, doubt, meter)? {
                return Ok(Phase::Overtaken);
            }
            if is_first && !is_crowded {
                doubt.resolve(meter)?;
            }
            if by_paths && may_grow {
                self.epsilon = (epsilon << if is_crowded { 2 } else { 4 }).min(self.cap);
            } else if by_paths {
                patience = patience.saturating_mul(2);
            }
            by_paths = !by_paths;
        }
    }

    /// Leaves no vertex loose or waiting, if about `budget` steps are enough.
    fn repair(&mut self, budget: usize, meter: &mut Meter) -> Result<bool, Halt> {
        for side in 0..2 {
            if self.sides[side].queue_loose() > 0 && !self.turn(side).repair(budget, meter)? {
                return Ok(false);
            }
        }
        for side in 0..2 {
            if self.sides[side].queue_waiting() > 0
                && !self.turn(side).augment((0, budget), meter)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Rounds the duals to whole units, the rows' against the columns', so that no covered arc
    /// gets violated and no matched one gets slack.
    ///
    /// Duals that ought to be equal lie close together. Cutting where the fewest lie keeps them so.
    fn round_duals(&mut self) {
        const PLACES: usize = 1 << FRACTION_BITS;
        const NEAR: usize = PLACES / 8;
        let [rows, columns] = &mut self.sides;
        let (unit, whole) = (self.unit.wide() as usize, -self.unit);
        let mut counts = [0_u64; PLACES];
        columns.duals.iter().for_each(|&dual| counts[(dual & !whole).wide() as usize] += 1);
        let crowd = |cut: usize| -> u64 {
            let at = |far| counts[(cut + far) % unit] + counts[(cut + PLACES - 1 - far) % unit];
            (0..NEAR).map(|far| at(far) << (NEAR - far)).sum()
        };
        let cut = (1..=unit).min_by_key(|&cut| crowd(cut)).unwrap_or(unit);
        let lift = I::from((unit - cut) as i32);
        columns.duals.iter_mut().for_each(|dual| *dual = (*dual + lift) & whole);
        rows.duals.iter_mut().for_each(|dual| *dual = -((lift - *dual) & whole));
    }
}
