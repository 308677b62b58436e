//! When the rows bid, when they search, and with which ε.

use mw_core::Method;
use mw_core::engine::{Int, NONE, select_keyed};

use super::survey::spread;
use super::{SINK, Solver, relist_steps};
use crate::dense::attempt::Setback;
use crate::dense::cover::Cover;
use crate::dense::pairing::Pairing;
use crate::dense::terms::{FRACTION_BITS, Terms};

/// Shortest paths get a pass over this before the auction begins, which settles most rows for less.
const FIRST_PATHS: usize = 8;

/// The first ε lies this many bits below the gaps between a row's best entries, or this many below
/// what it would lose by outbidding nobody. One that is too large costs phases.
const NEAR_BITS: u32 = 2;
const FAR_BITS: u32 = 7;

/// The bits by which the first ε grows when the bidding stalls.
const GROWTH_BITS: u32 = 3;

/// Each phase takes this many bits off ε. More makes fewer phases, and longer ones.
const PHASE_BITS: u32 = 2;

/// The passes that an auction may take to halve the queue before shortest paths get a try, or one
/// while ε may grow and a crowd is waiting. Paths get a quarter as many.
const PATIENCE: usize = 3;

/// A phase that changes each gain by this many bits less than ε has met only ties.
const TIED_BITS: u32 = 12;

impl<I: Int> Solver<'_, '_, I> {
    pub(super) fn solve(&mut self, cover: &mut Cover, may_turn: bool) -> Result<Method, Setback> {
        self.start()?;
        // Among ties, a row has to read all its entries to find a free column.
        let mut plateau = self.pass() + self.waiting() * relist_steps(self.lines.length);
        if self.augment((0, self.pass() / FIRST_PATHS), &mut plateau)? {
            return Ok(Method::ShortestPath);
        }
        self.expect_shortage(cover)?;
        if self.solve_repeats()? {
            return Ok(Method::ShortestPath);
        }
        // Ties that every search must cross seldom lie in the way of the other side's too.
        if plateau == 0 && may_turn {
            return Err(Setback::WrongSide);
        }
        self.scale().map(|()| Method::Auction)
    }
}

impl<I: Int> Solver<'_, '_, I> {
    /// The steps that it takes to make every list.
    fn pass(&self) -> usize {
        self.lines.count * relist_steps(self.lines.length)
    }

    /// Finds an optimum by auctions with a falling ε.
    fn scale(&mut self) -> Result<(), Setback> {
        let lattice = self.lattice();
        // Whole numbers have no noise, and must not be left with fractions of slack.
        if lattice > self.terms.noise {
            self.terms.noise = I::ZERO;
        }
        let noise = self.terms.noise;
        let finest = (lattice >> FRACTION_BITS).max(noise).max(I::ONE);
        let first = self.first_epsilon()?.max(finest);
        self.large.rough.begin(self.lines, self.terms.cap);
        let mut epsilon = self.phase(first, true)?;
        let first = epsilon.bit_length();
        let (mut before, mut last_phase) = (None, 0);
        while epsilon > finest {
            // Finer phases will not get rid of a raised entry.
            let Terms { precision, cap, .. } = self.terms;
            if precision.is_guess
                && epsilon <= cap >> 4
                && self.terms.may_be_raised(self.large.pairing.least_pair(cap) - epsilon)
            {
                return Err(Setback::TooFine);
            }
            if self.queue_slack_rows(noise) == 0 {
                return Ok(());
            }
            // A phase that changes the matching and hardly its gain has only shuffled ties.
            let gain = self.matched_gain();
            let change =
                before.replace(gain).map(|before| gain.wrapping_sub(before).unsigned_abs());
            let allowed = change.and_then(|change| self.noise_in(change, epsilon));
            if let Some(allowed) = allowed.filter(|_| epsilon >> PHASE_BITS > finest) {
                if self.correct_prices(allowed, last_phase)? {
                    if allowed == noise {
                        return Ok(());
                    }
                    epsilon = allowed << PHASE_BITS;
                }
                before = None;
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
                    self.tighten(row, I::ZERO)?;
                }
            }
        }
        self.repair()
    }

    /// Settles all waiting rows, half of them at a time. Returns ε, which may have grown.
    fn phase(&mut self, mut epsilon: I, may_grow: bool) -> Result<I, Setback> {
        let crowd = 16 + self.lines.count / 256;
        let (mut by_paths, mut patience) = (false, self.pass().saturating_mul(PATIENCE));
        while self.waiting() > 0 {
            let may_grow = may_grow && epsilon <= self.terms.cap >> 2;
            let is_crowded = may_grow && self.waiting() > crowd;
            let (spare, budget) =
                (self.waiting() / 2, if is_crowded { self.pass() } else { patience });
            self.large.rough.note_prices(&self.large.pairing.prices);
            let has_halved = match by_paths {
                true => self.augment((spare, budget / 4), &mut 0)?,
                false => self.auction(epsilon, (spare, budget))?,
            };
            if has_halved {
                continue;
            }
            if by_paths && may_grow {
                epsilon = (epsilon << GROWTH_BITS).min(self.terms.cap);
            } else if by_paths {
                patience = patience.saturating_mul(2);
            }
            by_paths = !by_paths;
        }
        Ok(epsilon)
    }

    /// The gain of the matching, modulo the width of the sum.
    fn matched_gain(&self) -> i128 {
        let Pairing { column_of, profits, prices, .. } = &self.large.pairing;
        let gains = (0..).zip(column_of).map(|(row, &column)| match prices.get(column as usize) {
            Some(&price) => profits[row as usize] - self.slack(row) + price,
            None => self.terms.floor,
        });
        gains.fold(0, |sum, gain| sum.wrapping_add(gain.wide()))
    }

    /// The rounding noise in each gain that would explain a `change` in their sum, if it is so far
    /// below `epsilon` that phases can be skipped.
    fn noise_in(&self, change: u128, epsilon: I) -> Option<I> {
        let each = change / self.lines.count.isqrt() as u128;
        let noise = self.terms.noise;
        (each < (epsilon >> TIED_BITS).wide() as u128).then(|| match I::narrow(each as i128) {
            each if each <= noise => noise,
            each => I::ONE << (each.bit_length() + 4),
        })
    }

    /// A power of two near the differences that the waiting rows have to settle.
    ///
    /// Those are at least the gaps between a row's best entries. If many rows wait, they are also
    /// a part of what one would lose if it outbid nobody.
    fn first_epsilon(&mut self) -> Result<I, Setback> {
        const SAMPLES: usize = 15;
        let crowding = (self.lines.count / self.waiting().max(1)).max(1).ilog2();
        let mut gaps = [(I::ZERO, 0); SAMPLES];
        for (sample, (gap, _)) in gaps.iter_mut().enumerate() {
            let Some(&row) = self.large.queue.get(spread(sample, self.large.queue.len())) else {
                break;
            };
            self.relist(row)?;
            let (mut best, mut open) = ([self.exit(); 3], self.exit());
            for (&value, &holder) in self.large.values.iter().zip(&self.large.pairing.row_of) {
                open = if matches!(holder, NONE | SINK) { open.max(value) } else { open };
                if value > best[2] {
                    best = [best[0].max(value), value.clamp(best[1], best[0]), value.min(best[1])];
                }
            }
            let near = best.iter().rfind(|&&value| best[0] - value < self.terms.cap >> 2);
            let near = near.map_or(I::ZERO, |&value| best[0] - value);
            *gap = (near >> NEAR_BITS)
                .max((best[0] - open).min(self.terms.cap) >> (FAR_BITS + crowding));
        }
        Ok(I::ONE << select_keyed(&mut gaps, SAMPLES / 2).bit_length())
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
