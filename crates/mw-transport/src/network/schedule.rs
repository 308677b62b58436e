//! When to bid, when to search, and how ε rises and falls.
//!
//! A solve starts with ε = 0, where ties cost nothing, and easy problems end there. When progress
//! stalls, ε rises, but only as far as the work so far would pay for undoing it. It then falls back
//! to 0 in phases.

use mw_core::Stop;
use mw_core::engine::{Int, Watch, select_keyed};

use super::{Failure, Network, Offer, Task};

/// Each phase divides ε by two to this power: fewer phases, against more bids in each.
const SCALING_BITS: u32 = 3;

/// The steps that one round of bids may spend on each unit of excess, at first.
const STEPS_PER_UNIT: usize = 8;

/// About how many steps the later phases spend on each arc that is within ε of tight.
const STEPS_PER_LOOSE_ARC: usize = 16;

/// The arcs that are looked at to choose ε.
const SAMPLE: usize = 256;

impl<I: Int> Network<I> {
    pub(super) fn solve(&mut self, mut task: Task<I>, watch: &mut Watch) -> Result<(), Failure> {
        self.warm_start(&mut task, watch)?;
        self.solve_sample(&mut task, 0, watch).map(drop)
    }

    /// Solves for one row in `2^thinning`, and says whether that was more work than reading them.
    pub(super) fn solve_sample(
        &mut self,
        task: &mut Task<I>,
        thinning: u32,
        watch: &mut Watch,
    ) -> Result<bool, Failure> {
        let start = watch.steps();
        self.load(task, thinning, watch)?;
        let loading = watch.steps() - start;
        match self.settle(Some(start), 0.0, watch) {
            Err(Failure::Infeasible | Failure::Overflow) => return Err(self.diagnose(watch)),
            outcome => outcome?,
        }
        let has_spare_row = self.add_spare_row();
        self.settle(Some(start), 0.0, watch)?;

        let bits = f64::from(self.epsilon.bit_length() + 1);
        while self.epsilon > I::ZERO {
            self.tighten();
            // The first phases are the long ones.
            let progress = 1.0 - (f64::from(self.epsilon.bit_length()) / bits).powi(4);
            self.settle(None, progress, watch)?;
        }
        self.finish_duals(has_spare_row);
        Ok(watch.steps() - start > 2 * loading)
    }

    /// Moves all excess, in rounds of bids and of searches that get equal allowances. Given the
    /// step at which the solve began, it may raise ε.
    fn settle(
        &mut self,
        solve_start: Option<usize>,
        progress: f64,
        watch: &mut Watch,
    ) -> Result<(), Failure> {
        let start = watch.steps();
        let steps_for = |excess: i64| (excess as usize).saturating_mul(STEPS_PER_UNIT);
        let mut before = self.total_excess();
        let mut allowance =
            steps_for(before.min(self.prices.len() as i64) + i64::from(self.columns / 2));
        while before > 0 {
            let (round_start, is_exact) = (watch.steps(), self.epsilon == I::ZERO);
            let is_last_phase = is_exact && solve_start.is_none();
            if !is_last_phase {
                // Exact bids can go round in circles.
                let limit = if is_exact { allowance.min(steps_for(before)) } else { allowance };
                self.auction(limit, progress, watch)?;
            }
            let (mut radius, fair_progress) = (None, before - (before + 7) / 8);
            if self.total_excess() > fair_progress {
                let limit = if is_last_phase { usize::MAX } else { allowance };
                radius = Some(self.search_and_augment(limit, progress, watch)?);
            }
            let (after, now) = (self.total_excess(), watch.steps());
            if after > before / 2 {
                allowance = allowance.max((now - start) / 4);
                if let Some(solve_start) = solve_start {
                    // At this pace, would the exact solve end for a few times what it has cost?
                    let rounds = u128::from(after.ilog2() + 1) * before as u128;
                    let is_in_sight = (now - round_start) as u128 * rounds
                        <= 4 * (now - solve_start) as u128 * (before - after) as u128;
                    // An ε would only loosen the ties that the flow is finding its way through.
                    let is_among_ties = radius == Some(I::ZERO) && after <= fair_progress;
                    if !(is_exact && (is_in_sight || is_among_ties)) {
                        let affordable = self.epsilon_for((now - start) / STEPS_PER_LOOSE_ARC);
                        self.epsilon = self.epsilon.max(affordable);
                    }
                }
            }
            before = after;
        }
        Ok(())
    }

    /// An ε such that about `count` of the arcs out of columns are within 2ε of tight. Past the
    /// upper quartile, which outliers leave alone, it doubles with each further such share: a
    /// larger ε then costs only more phases.
    fn epsilon_for(&self, count: usize) -> I {
        let held: usize = (0..self.columns).map(|column| self.arcs.all(column).len()).sum();
        let stride = held.div_ceil(SAMPLE).max(1);
        let (mut slacks, mut len, mut next) = ([(I::ZERO, 0); SAMPLE], 0, stride / 2);
        for (column, &price) in (0..self.columns).zip(&self.prices) {
            let arcs = self.arcs.all(column);
            while let Some(arc) = arcs.get(next) {
                let slack = arc.cost + self.prices[arc.head as usize] - price;
                slacks[len].0 = slack.max(-slack);
                (len, next) = (len + 1, next + stride);
            }
            next -= arcs.len();
        }
        let (wanted, quartile) = (count / stride, len * 3 / 4);
        let slack = select_keyed(&mut slacks[..len.max(1)], wanted.min(quartile));
        let factor = 1_i128 << (wanted / quartile.max(1)).saturating_sub(1).min(100);
        I::narrow((slack.wide() / 2).saturating_mul(factor).min(self.spread.wide()))
    }

    /// Lowers ε, and has each column let go of the rows that then break the invariant.
    fn tighten(&mut self) {
        let mut worst = I::ZERO;
        for column in 0..self.columns {
            if let Some(arc) = self.arcs.top(column, &self.prices) {
                worst = worst.max(self.prices[column as usize] - arc.key);
            }
        }
        self.epsilon = worst >> SCALING_BITS;
        self.steps += self.columns as usize;
        for column in 0..self.columns {
            while let Some(arc) = self.arcs.top(column, &self.prices)
                && arc.key + self.epsilon < self.prices[column as usize]
            {
                self.arcs.pop(column);
                self.push(column, &arc, self.room(column, &arc));
            }
        }
    }

    /// Hands the empty seats to the spare row, unless the flow is optimal as it is.
    fn add_spare_row(&mut self) -> bool {
        let columns = self.excess.iter().zip(&self.prices).take(self.columns as usize);
        let mut with_room = columns.filter(|&(&excess, _)| excess < 0);
        let empty_seats: i64 = with_room.clone().map(|(&excess, _)| -excess).sum();
        if !with_room.any(|(_, &price)| price > I::ZERO || self.epsilon > I::ZERO) {
            return false;
        }
        let spare = self.spare_row();
        self.excess[spare as usize] = empty_seats;
        self.arcs.fill(spare, std::iter::empty());
        for column in 0..self.columns {
            let capacity = self.capacities[column as usize];
            if capacity == 0 {
                continue;
            }
            let offer = Offer { gain: I::ZERO, column, edge: 0 };
            let arc = Self::arc(&mut self.links, &offer, capacity);
            let is_free = self.prices[column as usize] == I::ZERO;
            let amount = if is_free { -self.excess[column as usize] as u32 } else { 0 };
            if amount > 0 {
                self.push(spare, &arc, amount);
            }
            if amount < capacity {
                self.arcs.insert(spare, arc);
            }
        }
        if self.excess[spare as usize] > 0 {
            self.active.push_back(spare);
        }
        true
    }

    /// Tells an overflow from an infeasible problem, by a maximum flow that ignores the gains.
    fn diagnose(&mut self, watch: &mut Watch) -> Failure {
        (0..self.spare_row()).for_each(|node| self.arcs.open_all(node));
        match self.augment(0.0, watch) {
            Err(stop) => stop.into(),
            Ok(()) if self.active.is_empty() => Failure::Overflow,
            Ok(()) => Failure::Infeasible,
        }
    }

    pub(crate) fn total_excess(&self) -> i64 {
        self.active.iter().map(|&node| self.excess[node as usize]).sum()
    }

    #[inline]
    pub(super) fn report(&mut self, progress: f64, watch: &mut Watch) -> Result<(), Stop> {
        watch.step(std::mem::take(&mut self.steps) + self.arcs.take_steps(), || progress)
    }
}
