//! When the market bids, when it searches, and with which ε.

use mw_core::engine::Int;

use super::{FRACTION_BITS, Halt, Market, Meter, Offers};

/// Exact bids go on while a round settles one in this many. Later rounds are mostly price wars.
const USEFUL_ROUND: usize = 5;

/// The first ε lies this many bits below a typical row's gap. It grows if that is too small.
const FIRST_BITS: u32 = 2;

/// Each phase takes this many bits off ε. More makes fewer phases, and longer ones.
const PHASE_BITS: u32 = 3;

/// The passes that an auction may take to halve the queue before shortest paths get a try. They
/// get a quarter as many, since their steps cost more.
const PATIENCE: usize = 6;

/// The same while ε may grow and a crowd is waiting, which is one row in [`CROWD`] or so.
const CROWD_PATIENCE: usize = 2;
const CROWD: usize = 256;
const LEAST_CROWD: usize = 48;

/// Repair is tried once at most one row in this many is loose. Before that, a phase is cheaper.
const FEW_LOOSE: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The first, before it is known that all rows can be matched.
    Doubtful,
    First,
    Later,
}

impl<I: Int> Market<I> {
    /// Finds an optimum by exact bids and about `budget` steps of shortest paths, and says whether
    /// it did. A `pass` is the number of steps that it takes for every row to bid once.
    pub(crate) fn try_paths<O: Offers<I>>(
        &mut self,
        offers: &mut [O; 2],
        (pass, budget): (usize, usize),
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        offers[0].open(false);
        let gap = I::ONE << self.typical_gap(&offers[0]).bit_length();
        (self.pass, self.epsilon) = (pass, (gap >> FIRST_BITS).max(self.finest()));
        let mut waiting = self.sides[0].queue_waiting();
        let mut turn = self.turn(0, offers);
        loop {
            turn.exact_round(meter)?;
            let before = std::mem::replace(&mut waiting, turn.own.queue.len());
            if before - waiting <= before / USEFUL_ROUND {
                break;
            }
        }
        if !turn.augment((0, budget), meter)? {
            return Ok(false);
        }
        // Columns that began above their floor may be left waiting.
        self.repair(offers, usize::MAX, meter)
    }

    /// Goes on from [`Market::try_paths`] with the first auction, whose ε grows until nobody waits.
    ///
    /// If `is_doubtful`, it returns `false` on a stall that may mean that some rows cannot be
    /// matched. It can then be called again.
    pub(crate) fn open<O: Offers<I>>(
        &mut self,
        offers: &mut [O; 2],
        is_doubtful: bool,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        self.held_auction = true;
        self.phase(offers, if is_doubtful { Phase::Doubtful } else { Phase::First }, meter)
    }

    /// Goes on from [`Market::open`] to an optimum, by auctions with a falling ε.
    pub(crate) fn scale<O: Offers<I>>(
        &mut self,
        offers: &mut [O; 2],
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let (first, few) = (self.epsilon.bit_length(), 1 + self.sides[0].mates.len() / FEW_LOOSE);
        let mut before = usize::MAX;
        while self.epsilon > self.finest() {
            let loose: usize = self.sides.iter_mut().map(|side| side.queue_loose()).sum();
            if loose <= few && self.repair(offers, self.pass / 2, meter)? {
                break;
            }
            // Without ties, each phase leaves far fewer vertices loose than the last.
            let is_tied = loose > std::mem::replace(&mut before, loose) / 4 * 3 && loose > 4 * few;
            let tolerance = self.epsilon >> (2 * PHASE_BITS);
            if is_tied
                && tolerance > self.unit
                && let Some(violation) = self.turn(0, offers).refine(tolerance, meter)?
            {
                (self.epsilon, before) = (I::ONE << violation.bit_length(), usize::MAX);
            }
            let epsilon = (self.epsilon >> PHASE_BITS).max(self.finest());
            self.epsilon = epsilon;
            for side in 0..2 {
                if self.sides[side].queue_loose() > 0 {
                    self.turn(side, offers).release(epsilon, meter)?;
                }
            }
            self.phase(offers, Phase::Later, meter)?;
            meter.fraction = 1.0 - f64::from(epsilon.bit_length()) / f64::from(first);
        }
        // However large the last ε is, a smaller one before it may have left fractions.
        self.round_duals();
        self.repair(offers, usize::MAX, meter)?;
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
    fn typical_gap(&self, offers: &impl Offers<I>) -> I {
        const SAMPLES: usize = 31;
        let rows = self.sides[0].mates.len();
        let mut gaps: [I; SAMPLES] = std::array::from_fn(|sample| {
            let mut best = [I::MIN; 3];
            for (_, mut gain) in offers.listed((sample * rows / SAMPLES) as u32) {
                best.iter_mut().for_each(|kept| (*kept, gain) = (gain.max(*kept), gain.min(*kept)));
            }
            best.iter().rfind(|&&gain| gain > -self.cap).map_or(I::ZERO, |&gain| best[0] - gain)
        });
        (*gaps.select_nth_unstable(SAMPLES / 2).1).min(self.cap >> 1)
    }

    /// Settles all waiting vertices, half of them at a time, and says whether it did.
    ///
    /// Where it costs nothing extra, the sides alternate. Prices then move towards each other,
    /// which in a mesh is several times quicker than lifting a whole region.
    fn phase<O: Offers<I>>(
        &mut self,
        offers: &mut [O; 2],
        phase: Phase,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        for side in &mut self.sides {
            side.queue_waiting();
        }
        let crowd = LEAST_CROWD + self.sides[0].mates.len() / CROWD;
        let (mut side, mut by_paths, mut patience) = (0, false, self.pass.saturating_mul(PATIENCE));
        loop {
            if self.sides[side].still_waiting() == 0 {
                side = 1 - side;
            }
            let (waiting, epsilon) = (self.sides[side].still_waiting(), self.epsilon);
            if waiting == 0 {
                return Ok(true);
            }
            let may_grow = phase != Phase::Later && epsilon <= self.cap >> 2;
            let is_crowded = may_grow && waiting > crowd;
            let budget = if is_crowded { self.pass * CROWD_PATIENCE } else { patience };
            let mut turn = self.turn(side, offers);
            let has_halved = if by_paths {
                turn.augment((waiting / 2, budget / 4), meter)?
            } else {
                turn.auction(epsilon, (waiting / 2, budget), meter)?
            };
            if has_halved {
                side ^= usize::from(O::IS_SYMMETRIC);
                continue;
            }
            if phase == Phase::Doubtful && !is_crowded {
                return Ok(false);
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
    fn repair<O: Offers<I>>(
        &mut self,
        offers: &mut [O; 2],
        budget: usize,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        for side in 0..2 {
            if self.sides[side].queue_loose() > 0
                && !self.turn(side, offers).repair(budget, meter)?
            {
                return Ok(false);
            }
        }
        for side in 0..2 {
            if self.sides[side].queue_waiting() > 0
                && !self.turn(side, offers).augment((0, budget), meter)?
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
        (rows.fell, columns.fell) = (true, true);
    }
}
