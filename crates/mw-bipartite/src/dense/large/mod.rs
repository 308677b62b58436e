//! The engine for large matrices: an auction between shortest paths, on shortlists.
//!
//! The duals always cover every entry. A matched entry may have *slack*, and the matching is
//! optimal once no row waits and no slack exceeds the noise.
//!
//! Only rows bid, so prices only rise, and the matrix is only read along its rows. For that, the
//! problem is made square by a *sink* (Bertsekas' similar persons and objects). It holds the columns
//! that stay free, at its own price, the *level*; and the rows that stay free, at the floor less the
//! level. It can be outbid like a row, and then bids for the cheapest columns.
//!
//! ```text
//!   row ──gain── column            a column that nobody holds is *owed*: its price may be above
//!    │             │               the level, so somebody must take it before the end
//!  floor           0
//!    └─── sink ────┘
//! ```

mod auction;
mod cache;
mod labels;
mod paths;
mod repeats;
mod rough;
mod schedule;
mod shortlist;
mod start;
mod survey;
mod tree;

use std::collections::VecDeque;

use mw_core::engine::{BestTwo, Grow, Int, NONE, Watch};
use mw_core::{Method, Stop};
use mw_graph::Cardinality;

use super::attempt::{Engine, Run, Setback};
use super::job::Job;
use super::keys::greatest;
use super::lines::Lines;
use super::pairing::Pairing;
use super::precision::Width;
use super::terms::{Terms, with_gain};
use super::{ENTRIES_PER_STEP, grow, make_room, refill, vectorized_on};
use cache::Cache;
use repeats::Repeats;
use rough::Rough;
use shortlist::{CAPACITY, Shortlist, best_open, evaluate, select};
use survey::Scratch;
use tree::Tree;

/// The mate of a row or column that the sink holds.
const SINK: u32 = NONE - 1;

/// The lanes that set the bar of a list that is made anew.
const LEADING: usize = 20;

/// The steps that it takes to list a row of this length.
pub(crate) fn relist_steps(length: usize) -> usize {
    4 * CAPACITY + length / ENTRIES_PER_STEP
}

/// The memory for large matrices in one integer width.
#[derive(Clone, Default)]
pub(in crate::dense) struct Large<I> {
    pairing: Pairing<I>,
    /// By how much a matched row's profit exceeds the value of its own entry.
    slacks: Vec<I>,
    lists: Vec<Shortlist<I>>,
    /// The rows that are next in turn.
    queue: VecDeque<u32>,
    /// The values of the row that was read last.
    values: Vec<I>,
    scratch: Scratch<I>,
    cache: Cache<I>,
    rough: Rough,
    tree: Tree<I>,
    repeats: Repeats<I>,
}

impl<I: Int> Large<I> {
    /// For a thorough job, makes room for what only some matrices of this shape need.
    pub(in crate::dense) fn prepared(&mut self, Job { lines, is_thorough, .. }: &Job) -> &mut Self {
        if *is_thorough {
            self.cache.reserve(lines);
            self.rough.reserve(lines);
            self.repeats.reserve(lines);
            make_room(&mut self.scratch.ranked, lines.count + lines.length);
            make_room(&mut self.scratch.column_keys, lines.count);
            make_room(&mut self.scratch.column_rows, lines.count);
        }
        self
    }
}

impl<I: Int> Engine for Large<I> {
    type Int = I;

    fn width(&self, _: &Lines) -> Width {
        Width { bits: I::BITS, tag_bits: None }
    }

    fn survey(&mut self, lines: &Lines, cut: I, run: &mut Run) -> Result<(), Stop> {
        self.pairing.reset(lines);
        self.list_all(lines, cut, run)
    }

    fn constant_columns(&mut self, lines: &Lines) -> usize {
        self.count_constant_columns(lines)
    }

    fn solve(&mut self, lines: &Lines, terms: &Terms<I>, run: &mut Run) -> Result<Method, Setback> {
        refill(&mut self.slacks, lines.count, I::ZERO);
        grow(&mut self.values, lines.length);
        self.cache.reset(lines);
        self.rough.forget();
        self.tree.reset(lines);
        self.queue.clear();
        self.queue.make_room(lines.count);
        let Pairing { extents, profits, .. } = &mut self.pairing;
        for ((list, extent), profit) in self.lists.iter_mut().zip(&*extents).zip(profits) {
            *profit = list.round(terms, extent.best);
        }
        let budget = (run.job.budget)(
            lines.count + lines.length,
            lines.count * lines.length,
            (terms.cap >> terms.fraction).bit_length(),
        );
        let may_turn = terms.must_match && lines.count == lines.length && !lines.are_columns;
        let mut solver = Solver {
            last_step: run.watch.steps().saturating_add(budget),
            large: self,
            lines,
            terms: *terms,
            watch: run.watch,
            level: I::ZERO,
            excess: 0,
            fraction: 0.0,
        };
        let method = match run
            .stopped
            .map_or_else(|| solver.solve(run.cover, may_turn), |stop| Err(stop.into()))
        {
            Err(Setback::Stopped(stop)) if run.job.problem.cardinality() == Cardinality::Any => {
                run.stopped = Some(stop);
                solver.complete_greedily();
                Ok(Method::Greedy)
            }
            outcome => outcome,
        };
        solver.remove_sink();
        method
    }

    fn pairing(&mut self) -> &mut Pairing<I> {
        &mut self.pairing
    }

    fn room(&mut self) -> &mut [I] {
        &mut self.scratch.keys
    }
}

struct Solver<'a, 'b, I> {
    large: &'a mut Large<I>,
    lines: &'a Lines<'a>,
    terms: Terms<I>,
    watch: &'a mut Watch<'b>,
    /// The step after which the scaling algorithm takes over.
    last_step: usize,
    /// The sink's price.
    level: I,
    /// The owed columns less the waiting rows. Below 0 the sink gives way for nothing, and above it
    /// has to bid.
    excess: isize,
    /// The share of the work that is done.
    fraction: f64,
}

impl<I: Int> Solver<'_, '_, I> {
    /// Below every value, and safe to subtract from.
    fn lowest() -> I {
        I::MIN >> 1
    }

    /// What the sink offers a row.
    #[inline(always)]
    fn exit(&self) -> I {
        self.terms.floor - self.level
    }

    /// A column whose holder is at least this can be had without outbidding anybody.
    #[inline(always)]
    fn least_open(&self) -> u32 {
        if self.excess < 0 { SINK } else { NONE }
    }

    #[inline(always)]
    fn step(&mut self, steps: usize) -> Result<(), Setback> {
        self.watch.step(steps, || self.fraction)?;
        if self.watch.steps() > self.last_step { Err(Setback::OverBudget) } else { Ok(()) }
    }

    /// Finds the best listed entry of `row`, and a bound on all its others. That bound is at most
    /// `leeway` above the best or above `enough`.
    #[inline(always)]
    fn choose(&mut self, row: u32, enough: I, leeway: I) -> Result<BestTwo<u32, I>, Setback> {
        // The lists to try: the present one, a rough one, and an exact one.
        let mut tries = 0;
        loop {
            let (list, prices) = (&self.large.lists[row as usize], &self.large.pairing.prices[..]);
            let values = list.entries().map(|(to, gain)| (to, gain - prices[to as usize]));
            let none = BestTwo { choice: 0, best: Self::lowest(), second: list.unlisted };
            let found = none.scan(values);
            let (unlisted, steps) = (list.unlisted, list.entries().len() + 1);
            self.step(steps)?;
            if found.best.max(enough) + leeway >= unlisted || tries == 2 {
                return Ok(found);
            }
            tries += 1;
            if tries == 1 && self.large.rough.serves(row, leeway) {
                self.relist_roughly(row)?;
            } else {
                self.relist(row)?;
                tries = 2;
            }
        }
    }

    /// A bound on the values of `row`, which is at most `leeway` above the best or above `enough`.
    fn best_value(&mut self, row: u32, enough: I, leeway: I) -> Result<I, Setback> {
        self.choose(row, enough, leeway).map(|found| found.best.max(found.second))
    }

    /// Lists the entries of `row` that are best at today's prices, and leaves all its values behind.
    #[inline(never)]
    fn relist(&mut self, row: u32) -> Result<(), Setback> {
        let least_open = self.least_open();
        let Large { pairing, lists, values, scratch, cache, .. } = &mut *self.large;
        let (row, prices, terms) = (row as usize, &pairing.prices[..], &self.terms);
        let (keys, values) = (cache.get(self.lines, row), &mut values[..prices.len()]);
        let best = pairing.extents[row].best;
        let (maxima, top) = vectorized_on::<I, _>(
            #[inline(always)]
            || {
                let maxima = with_gain!(terms, best, |gain| evaluate((keys, prices), values, gain));
                (maxima, greatest(&maxima, |value| value))
            },
        );
        let Scratch { picked, ranked, .. } = scratch;
        let mut bound = select((values, &maxima), LEADING, row, (picked, ranked));
        // If more entries tie than are listed, one that outbids nobody must be among them.
        let bar = top - terms.noise - I::ONE;
        if bound > bar
            && let Some(open) = best_open((values, &pairing.row_of), least_open, bar, row as u32)
            && !picked.iter().take(CAPACITY).any(|&column| column == open)
        {
            picked.insert(0, open);
            bound = picked.get(CAPACITY).map_or(bound, |&last| bound.max(values[last as usize]));
        }
        let gain = |column: usize| values[column] + prices[column];
        lists[row].fill(picked, bound.max(Self::lowest()), gain);
        self.step(relist_steps(self.lines.length))
    }

    /// Leaves the gains of `row` in the values.
    fn read_gains(&mut self, row: usize) -> Result<(), Setback> {
        let (Large { pairing, values, cache, .. }, terms) = (&mut *self.large, &self.terms);
        let keys = cache.get(self.lines, row);
        vectorized_on::<I, _>(
            #[inline(always)]
            || {
                with_gain!(terms, pairing.extents[row].best, |gain| {
                    for (value, &key) in values.iter_mut().zip(keys) {
                        *value = gain(key);
                    }
                });
            },
        );
        self.step(self.lines.length / ENTRIES_PER_STEP)
    }

    /// Frees a row. Its column is then owed.
    fn unmatch(&mut self, row: u32) {
        let Pairing { column_of, row_of, .. } = &mut self.large.pairing;
        match std::mem::replace(&mut column_of[row as usize], NONE) {
            SINK => self.excess -= 1,
            column => row_of[column as usize] = NONE,
        }
    }

    /// Takes `amount` off all prices, which changes nobody's choice.
    fn lower_all_prices(&mut self, amount: I) {
        let Large { pairing, lists, .. } = &mut *self.large;
        pairing.prices.iter_mut().for_each(|price| *price -= amount);
        for (profit, list) in pairing.profits.iter_mut().zip(lists) {
            *profit += amount;
            list.unlisted += amount;
        }
        self.level -= amount;
        self.large.rough.note_prices(&self.large.pairing.prices);
    }

    /// Leaves the pairing as [`Pairing`] describes it.
    fn remove_sink(&mut self) {
        let Pairing { column_of, row_of, profits, prices, .. } = &mut self.large.pairing;
        prices.iter_mut().for_each(|price| *price -= self.level);
        profits.iter_mut().for_each(|profit| *profit = self.terms.floor.max(*profit + self.level));
        for mate in column_of.iter_mut().chain(row_of) {
            *mate = if *mate == SINK { NONE } else { *mate };
        }
    }
}
