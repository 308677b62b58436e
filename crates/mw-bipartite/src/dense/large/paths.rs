//! Shortest augmenting paths, by Dijkstra's algorithm: exact, and quick while an end is near.
//!
//! A path ends at an owed column, or at the sink while that gives way. Among equals it takes an end,
//! so ties cost nothing.

use std::cmp::Reverse;

use mw_core::engine::{Grow, Int, NONE, prefetch};

use super::shortlist::{best_open, pick};
use super::{Large, SINK, Solver};
use crate::dense::attempt::Setback;
use crate::dense::pairing::Pairing;
use crate::dense::{ENTRIES_PER_STEP, vectorized_on};

/// In the heap, this plus a row stands for the entries outside the row's list.
const UNLISTED: u32 = 1 << 31;

/// The steps that the first searches may take. Each round allows this factor more.
const FIRST_REACH: usize = 1 << 10;
const REACH_GROWTH: usize = 4;

/// The part of a budget that may be spent ahead of the searches that are done.
const ADVANCE: f64 = 1.0 / 4.0;

impl<I: Int> Solver<'_, '_, I> {
    /// Searches from the queue until only `spare` wait, unless that looks like taking more than
    /// `budget` steps. Returns whether the first happened.
    ///
    /// Long searches are put off. Their roots keep the others' trees apart in the meantime, as
    /// separators do in nested dissection. But a search among ties may take `plateau` steps, since
    /// every other root would have to cross the same ties.
    pub(super) fn augment(
        &mut self,
        (spare, budget): (usize, usize),
        plateau: &mut usize,
    ) -> Result<bool, Setback> {
        if self.excess > 0 {
            self.bid_for_sink(I::ZERO)?;
        }
        let (mut start, jobs) = (self.watch.steps(), self.waiting().saturating_sub(spare));
        let mut reach = FIRST_REACH + self.lines.length;
        loop {
            for _ in 0..self.large.queue.len() {
                let left = self.waiting().saturating_sub(spare);
                let allowed =
                    share(budget, (left, jobs)).saturating_sub(self.watch.steps() - start);
                if left == 0 || allowed == 0 {
                    return Ok(left == 0);
                }
                let (root, before) =
                    (self.next().expect("the queue has not shrunk by more"), *plateau);
                if !self.search(root, reach.min(allowed), plateau)? {
                    self.large.queue.put(root);
                }
                start += before - *plateau;
            }
            if self.large.queue.is_empty() {
                return Ok(true);
            }
            reach = reach.saturating_mul(REACH_GROWTH);
        }
    }

    /// Frees each row that has slack, alone, and matches it again by a shortest path. Its column
    /// is then no farther away than its slack was large, so the search stays small.
    pub(super) fn repair(&mut self) -> Result<(), Setback> {
        let noise = self.terms.noise;
        self.queue_slack_rows(noise);
        while let Some(root) = self.next() {
            if self.slack(root) > noise && self.tighten(root, I::ZERO)? > noise {
                self.unmatch(root);
                self.search(root, usize::MAX, &mut 0)?;
            }
        }
        Ok(())
    }

    /// Settles the waiting row `root`, unless that takes more than `reach` steps. Those among ties
    /// are taken off `plateau` instead, while that lasts.
    fn search(&mut self, root: u32, reach: usize, plateau: &mut usize) -> Result<bool, Setback> {
        let found = self.grow(root, reach, plateau);
        let outcome = match found {
            Ok(true) => {
                self.adjust_duals(root);
                self.flip_path()
            }
            _ => Ok(()),
        };
        self.large.tree.clear();
        outcome.and(found)
    }

    /// Grows the tree until its best path is a shortest one, or `reach` steps are taken.
    fn grow(&mut self, root: u32, reach: usize, plateau: &mut usize) -> Result<bool, Setback> {
        let (mut counted, noise) = (self.watch.steps(), self.terms.noise);
        let mut limit = counted.saturating_add(reach);
        let best = self.best_value(root, self.exit(), I::ZERO)?.max(self.exit());
        self.large.pairing.profits[root as usize] = best;
        let tree = &mut self.large.tree;
        (tree.radius, tree.bound, tree.sink.0) = (I::ZERO, -Self::lowest(), I::MAX);
        (tree.is_sink_settled, tree.is_sink_open) = (false, self.excess < 0);
        self.scan(root)?;
        let mut scanned = 0;
        loop {
            let Large { tree, pairing, lists, .. } = &mut *self.large;
            if tree.radius <= noise {
                let steps = (self.watch.steps() - counted).min(*plateau);
                (counted, limit) = (self.watch.steps(), limit.saturating_add(steps));
                *plateau -= steps;
            }
            if tree.bound - tree.radius <= noise {
                return Ok(true);
            }
            if self.watch.steps() > limit {
                return Ok(false);
            }
            if let Some(&column) = tree.settled.get(scanned) {
                scanned += 1;
                let nearest = || tree.heap.peek().map(|&Reverse((_, entry))| entry);
                let soon = tree.settled.get(scanned).copied().or_else(nearest);
                if let Some(&row) = soon.and_then(|soon| pairing.row_of.get(soon as usize)) {
                    prefetch(lists, row as usize);
                }
                let row = pairing.row_of[column as usize];
                self.scan(row)?;
                continue;
            }
            match tree.heap.pop() {
                Some(Reverse((distance, entry))) if distance < tree.bound => {
                    tree.radius = distance;
                    if entry == SINK {
                        self.scan_sink()?;
                    } else if entry >= UNLISTED {
                        self.scan_unlisted(entry - UNLISTED)?;
                    } else if tree.distances[entry as usize] == distance {
                        tree.settled.put(entry);
                    }
                }
                _ => tree.radius = tree.bound,
            }
        }
    }

    /// The distance of a row in the tree, plus its dual.
    #[inline(always)]
    fn base(&self, row: u32) -> I {
        let Large { pairing, tree, .. } = &*self.large;
        let profit = pairing.profits[row as usize];
        match pairing.column_of[row as usize] {
            NONE => profit,
            SINK => tree.sink.0 + profit.max(self.exit()),
            column => tree.distances[column as usize] + profit,
        }
    }

    /// Takes in a row at the current radius.
    #[inline(always)]
    fn scan(&mut self, row: u32) -> Result<(), Setback> {
        let (base, exit) = (self.base(row), self.exit());
        let radius = self.large.tree.radius;
        self.large.tree.relax_sink(row, SINK, radius.max(base - exit));
        // A row with more ties than its list holds may well have an end among them.
        if self.relax_listed(row, base)? { self.scan_unlisted(row) } else { Ok(()) }
    }

    /// Relaxes the listed entries of a row, and notes when the others may matter. Returns whether
    /// they do now.
    #[inline(never)]
    fn relax_listed(&mut self, row: u32, base: I) -> Result<bool, Setback> {
        let Large { pairing, lists, tree, .. } = &mut *self.large;
        let (list, prices, row_of) =
            (&lists[row as usize], &pairing.prices[..], &pairing.row_of[..]);
        for (column, gain) in list.entries() {
            tree.relax(row, column, base - (gain - prices[column as usize]), row_of);
        }
        let nearest = (base - list.unlisted).max(tree.radius);
        let is_open = nearest < tree.bound && tree.bound - tree.radius > self.terms.noise;
        let is_due = nearest - tree.radius <= self.terms.noise;
        if is_open && !is_due {
            tree.push(nearest, UNLISTED + row);
        }
        let steps = 2 * list.entries().len() + 1;
        self.step(steps).map(|()| is_open && is_due)
    }

    /// Goes on with a row whose list has run out: with a new list if that reaches farther, or else
    /// with all its entries.
    #[inline(never)]
    fn scan_unlisted(&mut self, row: u32) -> Result<(), Setback> {
        let (base, least_open) = (self.base(row), self.least_open());
        self.relist(row)?;
        if !self.relax_listed(row, base)? {
            return Ok(());
        }
        let Large { pairing, tree, values, scratch, .. } = &mut *self.large;
        let (row_of, noise) = (&pairing.row_of[..], self.terms.noise);
        let values = &mut values[..row_of.len()];
        if let Some(column) = best_open((values, row_of), least_open, base - tree.bound, row) {
            tree.relax(row, column, base - values[column as usize], row_of);
        }
        if tree.bound - tree.radius > noise {
            let (bound, distances, open) = (tree.bound, &tree.distances[..], &mut *values);
            vectorized_on::<I, _>(
                #[inline(always)]
                move || {
                    for (value, &known) in open.iter_mut().zip(distances) {
                        *value = if base - *value < known.min(bound) { *value } else { I::MIN };
                    }
                },
            );
            scratch.picked.clear();
            pick(values, I::MIN + I::ONE, 0, usize::MAX, &mut scratch.picked);
            for &column in &scratch.picked {
                tree.relax(row, column, base - values[column as usize], row_of);
            }
        }
        let steps = values.len() / ENTRIES_PER_STEP / 2 + scratch.picked.len();
        self.step(steps)
    }

    /// Takes in the sink at the current radius: it may take any column, or send back any row.
    fn scan_sink(&mut self) -> Result<(), Setback> {
        let Large { pairing, tree, .. } = &mut *self.large;
        if std::mem::replace(&mut tree.is_sink_settled, true) {
            return Ok(());
        }
        let base = tree.radius - self.level;
        let columns = (0..).zip(pairing.prices.iter().zip(&pairing.row_of));
        for (column, (&price, _)) in columns.clone().filter(|&(_, (_, &row))| row == NONE) {
            tree.relax(SINK, column, base + price, &pairing.row_of);
        }
        for (column, (&price, _)) in columns.filter(|&(_, (_, &row))| row < SINK) {
            tree.relax(SINK, column, base + price, &pairing.row_of);
        }
        for row in 0..self.lines.count as u32 {
            let Large { pairing, tree, .. } = &*self.large;
            if pairing.column_of[row as usize] == SINK
                && self.base(row) - pairing.profits[row as usize] < tree.bound
            {
                self.scan(row)?;
            }
        }
        self.step((self.lines.count + self.lines.length) / 2)
    }

    /// Makes the path tight, and keeps every entry covered.
    fn adjust_duals(&mut self, root: u32) {
        let exit = self.exit();
        let Large { pairing, tree, .. } = &mut *self.large;
        let Pairing { column_of, row_of, profits, prices, .. } = pairing;
        profits[root as usize] -= tree.radius;
        for &column in &tree.settled {
            let change = tree.radius - tree.distances[column as usize];
            prices[column as usize] += change;
            profits[row_of[column as usize] as usize] -= change;
        }
        if tree.is_sink_settled {
            let change = tree.radius - tree.sink.0;
            let held = profits.iter_mut().zip(&*column_of).filter(|&(_, &column)| column == SINK);
            held.for_each(|(profit, _)| *profit = (exit.max(*profit) - change).min(*profit));
            let held = prices.iter_mut().zip(&*row_of).filter(|&(_, &row)| row == SINK);
            held.for_each(|(price, _)| *price += change);
            self.level += change;
        }
    }

    fn flip_path(&mut self) -> Result<(), Setback> {
        let exit = self.exit();
        let Large { pairing, tree, slacks, .. } = &mut *self.large;
        let Pairing { column_of, row_of, profits, prices, .. } = pairing;
        let (mut head, mut slack) = (tree.end, tree.bound - tree.radius);
        self.excess += isize::from(head == SINK);
        while head != NONE {
            let (tail, column) = match head {
                SINK => (tree.sink.1, tree.sink.2),
                _ => (tree.parents[head as usize], head),
            };
            match row_of.get_mut(column as usize) {
                Some(row) => *row = tail,
                None if self.terms.must_match => return Err(Setback::Short),
                None => {}
            }
            if tail == SINK {
                prices[column as usize] = prices[column as usize].max(self.level);
                (head, slack) = (SINK, I::ZERO);
                continue;
            }
            head = std::mem::replace(&mut column_of[tail as usize], column);
            if head == SINK {
                profits[tail as usize] = profits[tail as usize].max(exit);
            }
            slacks[tail as usize] = std::mem::take(&mut slack);
        }
        Ok(())
    }
}

/// The part of a budget that the jobs so far may have taken.
fn share(budget: usize, (left, jobs): (usize, usize)) -> usize {
    (budget as f64 * ((jobs - left + 1) as f64 / jobs as f64 + ADVANCE)) as usize
}
