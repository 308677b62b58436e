//! A copy of the gains in 32 bits, from which the auction makes its lists.
//!
//! A hard matrix is read dozens of times, and its time is that of memory. Gains are rounded up here
//! and prices down, so the bound of a list holds, and the few gains that are listed are looked up
//! exactly. Without the memory for the copy, a row is rounded each time, with the same result.

use mw_core::engine::{Int, NONE, resize, vectorized};

use super::shortlist::{LANES, evaluate, select};
use super::survey::Scratch;
use super::{Large, Solver, relist_steps};
use crate::dense::attempt::Setback;
use crate::dense::lines::Lines;
use crate::dense::terms::with_gain;
use crate::dense::{grow, refill, try_make_room, vectorized_on};

/// The bits of an allowed gain. Lower gains and higher prices are cut off at four times as much.
const BITS: u32 = 27;
const FAR: i32 = 1 << (BITS + 2);

/// The place of a row that has been read once, and not copied.
const SEEN: u32 = NONE - 1;

#[derive(Clone, Debug, Default)]
pub(super) struct Rough {
    /// The low bits that are dropped, once the auction has begun.
    shift: Option<u32>,
    /// Which row of `gains` each row is, and whether it lost nothing.
    places: Vec<(u32, bool)>,
    gains: Vec<i32>,
    /// Whether `gains` has room for all rows. Otherwise it holds the one that was read last.
    keeps_rows: bool,
    prices: Vec<i32>,
    values: Vec<i32>,
}

impl Rough {
    pub(super) fn forget(&mut self) {
        self.shift = None;
    }

    /// Memory costs nothing until it is written.
    pub(super) fn reserve(&mut self, lines: &Lines) {
        refill(&mut self.places, lines.count, (NONE, false));
        self.keeps_rows = try_make_room(&mut self.gains, lines.count * lines.length);
        refill(&mut self.prices, lines.length, 0);
        grow(&mut self.values, lines.length);
    }

    pub(super) fn begin<I: Int>(&mut self, lines: &Lines, cap: I) {
        self.reserve(lines);
        self.shift = Some(cap.bit_length().saturating_sub(BITS + 1));
    }

    /// Whether to make a list for `row` from here, if it may be wrong by `leeway`. A row that is read
    /// only once more is not worth a copy.
    #[inline(always)]
    pub(super) fn serves<I: Int>(&mut self, row: u32, leeway: I) -> bool {
        if !self.shift.is_some_and(|shift| shift == 0 || leeway >> shift > I::ONE) {
            return false;
        }
        let place = &mut self.places[row as usize].0;
        let is_first = *place == NONE;
        *place = SEEN.min(*place);
        !is_first
    }

    /// A price that is not noted stays too low here, which costs time only.
    #[inline(always)]
    pub(super) fn note_price<I: Int>(&mut self, column: usize, price: I) {
        if let Some(shift) = self.shift {
            self.prices[column] = narrowed(price >> shift);
        }
    }

    pub(super) fn note_prices<I: Int>(&mut self, prices: &[I]) {
        prices.iter().enumerate().for_each(|(column, &price)| self.note_price(column, price));
    }
}

#[inline(always)]
fn narrowed<I: Int>(number: I) -> i32 {
    number.max(I::from(-FAR)).min(I::from(FAR)).wide() as i32
}

#[inline(never)]
fn values_of(gains: &[i32], prices: &[i32], values: &mut [i32]) -> [i32; LANES] {
    vectorized(
        #[inline(always)]
        move || evaluate((gains, prices), values, |gain| gain),
    )
}

impl<I: Int> Solver<'_, '_, I> {
    /// Lists the entries of `row` that are about the best at today's prices.
    #[inline(never)]
    pub(super) fn relist_roughly(&mut self, row: u32) -> Result<(), Setback> {
        let (row, length) = (row as usize, self.lines.length);
        let shift = self.large.rough.shift.unwrap_or(0);
        if !self.large.rough.keeps_rows {
            self.large.rough.gains.clear();
            self.large.rough.places[row].0 = SEEN;
        }
        if self.large.rough.places[row].0 == SEEN {
            self.copy_row(row, shift);
        }
        let Large { rough, lists, scratch, pairing, .. } = &mut *self.large;
        let ((place, is_exact), values) = (rough.places[row], &mut rough.values[..length]);
        let (gains, list) = (&rough.gains[place as usize * length..][..length], &mut lists[row]);
        let maxima = values_of(gains, &rough.prices, values);
        let Scratch { picked, ranked, .. } = scratch;
        let bound = select((values, &maxima), super::LEADING, row, (picked, ranked));
        let bound = bound.max(I::from(-2 * FAR)) << shift;
        if is_exact {
            list.fill(picked, bound, |at| I::from(gains[at]) << shift);
        } else {
            list.fill_with_keys(picked, self.lines, row);
            list.round(&self.terms, pairing.extents[row].best);
            list.unlisted = bound;
        }
        self.step(relist_steps(length / 2))
    }

    fn copy_row(&mut self, row: usize, shift: u32) {
        let (Large { rough, cache, pairing, .. }, terms) = (&mut *self.large, &self.terms);
        let (start, keys) = (rough.gains.len(), cache.get(self.lines, row));
        resize(&mut rough.gains, start + keys.len(), 0);
        let lost = vectorized_on::<I, _>(
            #[inline(always)]
            || {
                let mut lost = I::ZERO;
                with_gain!(terms, pairing.extents[row].best, |gain| {
                    for (to, &key) in rough.gains[start..].iter_mut().zip(keys) {
                        *to = narrowed(-(-gain(key) >> shift));
                        lost = lost | ((I::from(*to) << shift) - gain(key));
                    }
                });
                lost
            },
        );
        rough.places[row] = ((start / keys.len()) as u32, lost == I::ZERO);
    }
}
