//! When the rows bid, when they search, and with which ε.

use mw_core::Method;
use mw_core::engine::{Int, NONE};

use super::survey::spread;
use super::{SINK, Solver};
use crate::dense::ENTRIES_PER_STEP;
use crate::dense::attempt::Setback;
use crate::dense::cover::Cover;
use crate::dense::terms::FRACTION_BITS;

/// The passes that shortest paths may take before the auction begins.
const FIRST_PATHS: usize = 2;

/// The first ε lies this many bits below a waiting row's typical gap. It grows if that is too small.
const FIRST_BITS: u32 = 5;

/// Each phase takes this many bits off ε. More makes fewer phases, and longer ones.
const PHASE_BITS: u32 = 3;

/// The passes that an auction may take to halve the queue before shortest paths get a try. They
/// get a quarter as many, since their steps cost more.
const PATIENCE: usize = 6;

/// The same while ε may grow and a crowd is waiting.
const CROWD_PATIENCE: usize = 2;

/// Repair is tried once at most one row in this many has slack. Before that, a phase is cheaper.
const FEW: usize = 128;

impl<I: mw_transport::Width> Solver<'_, '_, I> {
    pub(super) fn solve(&mut self, cover: &mut Cover) -> Result<Method, Setback> {
        self.start()?;
        if self.augment((0, self.pass() * FIRST_PATHS))? {
            return Ok(Method::ShortestPath);
        }
        self.expect_shortage(cover)?;
        if self.solve_repeats()? {
            return Ok(Method::ShortestPath);
        }
        self.scale().map(|()| Method::Auction)
    }
}

impl<I: Int> Solver<'_, '_, I> {
    /// The steps that it takes to make and read every list.
    fn pass(&self) -> usize {
        self.lines.count * (super::shortlist::CAPACITY * 2 + self.lines.length / ENTRIES_PER_STEP)
    }

    /// Finds an optimum by auctions with a falling ε.
    fn scale(&mut self) -> Result<(), Setback> {
        let lattice = self.lattice();
        let finest = (lattice >> FRACTION_BITS).max(self.terms.noise).max(I::ONE);
        let first = (I::ONE << self.typical_gap()?.bit_length()) >> FIRST_BITS;
        let mut epsilon = self.phase(first.max(finest), true)?;
        let (first, few) = (epsilon.bit_length(), 1 + self.lines.count / FEW);
        let (mut before, mut last_phase, mut pause) = (usize::MAX, 0, (0, 1));
        while epsilon > finest {
            let loose = self.queue_slack_rows(self.terms.noise);
            if loose <= few {
                if self.repair(self.pass() / 2)? {
                    return Ok(());
                }
                self.phase(epsilon, false)?;
            }
            // Without ties, each phase leaves far fewer rows with slack than the last.
            let is_tied = loose > std::mem::replace(&mut before, loose) / 4 * 3;
            if is_tied && epsilon >> 6 > finest {
                if pause.0 > 0 {
                    pause.0 -= 1;
                } else if self.correct_prices(last_phase)? {
                    return Ok(());
                } else {
                    pause = (pause.1, pause.1 + 1);
                }
            }
            let start = self.watch.steps();
            epsilon = (epsilon >> PHASE_BITS).max(finest);
            self.lower_prices();
            self.release(epsilon)?;
            self.phase(epsilon, false)?;
            last_phase = self.watch.steps() - start;
            self.fraction = 1.0 - f64::from(epsilon.bit_length()) / f64::from(first);
        }
        if lattice > finest {
            self.round_prices(lattice);
            for row in 0..self.lines.count as u32 {
                if self.slack(row) > self.terms.noise {
                    self.tighten(row)?;
                }
            }
        }
        self.repair(usize::MAX)?;
        Ok(())
    }

    /// Settles all waiting rows, half of them at a time. Returns ε, which may have grown.
    fn phase(&mut self, mut epsilon: I, may_grow: bool) -> Result<I, Setback> {
        let crowd = 16 + self.lines.count / 256;
        let (mut by_paths, mut patience) = (false, self.pass().saturating_mul(PATIENCE));
        while self.waiting() > 0 {
            let may_grow = may_grow && epsilon <= self.terms.cap >> 2;
            let is_crowded = may_grow && self.waiting() > crowd;
            let (spare, budget) = (
                self.waiting() / 2,
                if is_crowded { self.pass() * CROWD_PATIENCE } else { patience },
            );
            let has_halved = match by_paths {
                true => self.augment((spare, budget / 4))?,
                false => self.auction(epsilon, (spare, budget))?,
            };
            if has_halved {
                continue;
            }
            if by_paths && may_grow {
                epsilon = (epsilon << if is_crowded { 2 } else { 4 }).min(self.terms.cap);
            } else if by_paths {
                patience = patience.saturating_mul(2);
            }
            by_paths = !by_paths;
        }
        Ok(epsilon)
    }

    /// How much less than its best a waiting row would typically get without outbidding anybody.
    fn typical_gap(&mut self) -> Result<I, Setback> {
        const SAMPLES: usize = 15;
        let mut gaps = [I::ZERO; SAMPLES];
        for (sample, gap) in gaps.iter_mut().enumerate() {
            let Some(&row) = self.large.queue.get(spread(sample, self.large.queue.len())) else {
                break;
            };
            self.relist(row)?;
            let (mut best, mut open) = (self.exit(), self.exit());
            for (&value, &holder) in self.large.values.iter().zip(&self.large.pairing.row_of) {
                best = best.max(value);
                open = if matches!(holder, NONE | SINK) { open.max(value) } else { open };
            }
            *gap = best - open;
        }
        Ok((*gaps.select_nth_unstable(SAMPLES / 2).1).min(self.terms.cap))
    }

    /// The greatest power of two that divides the floor and all listed gains.
    fn lattice(&self) -> I {
        let gains = self.large.lists[..self.lines.count].iter().flat_map(|list| list.entries());
        let bits = gains.fold(self.terms.floor | self.terms.cap, |bits, (_, gain)| bits | gain);
        bits & -bits
    }

    /// Undoes the drift of all prices together.
    fn lower_prices(&mut self) {
        let pairing = &self.large.pairing;
        if !pairing.row_of.contains(&SINK) && !pairing.column_of.contains(&SINK) {
            self.level = pairing.prices.iter().copied().fold(I::MAX, I::min);
        }
        self.lower_all_prices(self.level);
    }

    /// Raises the prices so that they differ by multiples of `lattice`.
    ///
    /// Prices that ought to be equal lie close together. Cutting where the fewest lie keeps them so.
    fn round_prices(&mut self, lattice: I) {
        const PLACES: usize = 1 << FRACTION_BITS;
        const NEAR: usize = PLACES / 8;
        let shift = (lattice.bit_length() - 1).saturating_sub(FRACTION_BITS);
        let places = (lattice >> shift).wide() as usize;
        let mut counts = [0_u64; PLACES];
        for &price in &self.large.pairing.prices {
            counts[((price & (lattice - I::ONE)) >> shift).wide() as usize] += 1;
        }
        let crowd = |cut: usize| -> u64 {
            let at = |far| counts[(cut + 1 + far) % places] + counts[(cut + PLACES - far) % places];
            (0..NEAR).map(|far| at(far) << (NEAR - far)).sum()
        };
        let cut = (0..places).min_by_key(|&cut| crowd(cut)).unwrap_or(0);
        let cut = I::from(cut as i32) << shift;
        let rounded = |price: I| cut - ((cut - price) & -lattice);
        self.raise_prices(rounded);
        self.raise_level(rounded(self.level));
    }
}
