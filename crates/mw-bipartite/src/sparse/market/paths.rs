//! Successive shortest augmenting paths, by Dijkstra's algorithm on the slacks. They are exact, and
//! quick while a free vertex is near.

use mw_core::engine::{Grow, Int, NONE, prefetch};

use super::arcs::Choice;
use super::meter::Pace;
use super::tree::{End, Tree};
use super::{Halt, Meter, Turn};

/// The steps that the first searches may take. Each round allows this factor more.
const FIRST_REACH: usize = 1 << 9;
const REACH_GROWTH: usize = 4;

impl<I: Int> Turn<'_, I> {
    /// Searches from the queue until only `spare` are left in it, unless that looks like taking
    /// more than `budget` steps. Returns whether the first happened.
    ///
    /// Long searches are put off. Their roots keep the others' trees apart in the meantime, as
    /// separators do in nested dissection, so a path with rising weights is not quadratic.
    pub(super) fn augment(
        &mut self,
        (spare, budget): (usize, usize),
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let pace = Pace::new(self.own.queue.len() - spare, budget, meter);
        let mut reach = FIRST_REACH;
        loop {
            for _ in 0..self.own.queue.len() {
                let left = self.own.queue.len() - spare;
                if left == 0 || pace.is_behind(left, meter) {
                    return Ok(left == 0);
                }
                let Some(root) = self.next() else { break };
                let choice = self.arcs.choose(root, &self.other.duals, self.own.floor);
                if !self.search(root, choice, reach, meter)? {
                    self.own.queue.put(root);
                }
            }
            if self.own.queue.is_empty() {
                return Ok(true);
            }
            reach = reach.saturating_mul(REACH_GROWTH);
        }
    }

    /// Covers the arcs of the queued vertices, unless that looks like taking more than `budget`
    /// steps. Returns whether it did. It may leave vertices of the other side waiting.
    ///
    /// One vertex is freed at a time. Its mate is then no farther away than the violation is
    /// large, so the search stays small.
    pub(super) fn repair(&mut self, budget: usize, meter: &mut Meter) -> Result<bool, Halt> {
        let pace = Pace::new(self.own.queue.len(), budget, meter);
        while let Some(root) = self.next() {
            let dual = self.own.duals[root as usize];
            let choice = self.arcs.choose(root, &self.other.duals, dual);
            if choice.best == dual {
                self.own.loose[root as usize] = false;
                meter.step(choice.steps)?;
                continue;
            }
            self.unmatch(root);
            if !self.search(root, choice, budget, meter)?
                || pace.is_behind(self.own.queue.len(), meter)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Settles the free vertex `root`, unless that takes more than `reach` steps. A violated arc
    /// counts as tight, and its violation does not grow.
    fn search(
        &mut self,
        root: u32,
        choice: Choice<I>,
        reach: usize,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        meter.step(choice.steps)?;
        (self.own.duals[root as usize], self.own.loose[root as usize]) = (choice.best, false);
        if choice.best == self.own.floor {
            return Ok(true);
        }
        if self.other.mates[choice.head as usize] == NONE {
            self.other.mates[choice.head as usize] = root;
            self.own.mates[root as usize] = choice.head;
            return Ok(true);
        }
        let found = self.grow(root, reach, meter);
        if found == Ok(true) {
            self.adjust_duals(root);
            self.flip_path();
        }
        self.tree.clear();
        found
    }

    /// Grows the tree until its best path is a shortest one, or `reach` steps are taken.
    fn grow(&mut self, root: u32, reach: usize, meter: &mut Meter) -> Result<bool, Halt> {
        let limit = meter.steps().saturating_add(reach);
        (self.tree.radius, self.tree.bound) = (I::ZERO, I::MAX);
        let mut steps = self.scan(root);
        let mut scanned = 0;
        while self.tree.radius < self.tree.bound {
            meter.step(std::mem::take(&mut steps))?;
            if meter.steps() > limit {
                return Ok(false);
            }
            if let Some(&head) = self.tree.settled.get(scanned) {
                scanned += 1;
                self.expect_after(scanned);
                steps += self.scan(self.other.mates[head as usize]);
                continue;
            }
            match self.tree.heap.pop() {
                Some((distance, head)) if distance < self.tree.bound => {
                    if self.tree.labels[head as usize].0 == distance {
                        self.tree.radius = distance;
                        self.tree.settled.put(head);
                    }
                }
                _ => break,
            }
        }
        meter.step(steps).map(|()| true)
    }

    /// Fetches the arcs that are likely to be scanned once `scanned` heads are.
    #[inline(always)]
    pub(super) fn expect_after(&self, scanned: usize) {
        let Tree { settled, heap, .. } = &*self.tree;
        let ahead = |far: usize| {
            let head = settled.get(scanned + far).copied().or_else(|| heap.near(far / 4))?;
            self.other.mates.get(head as usize).copied()
        };
        if let Some(soon) = ahead(2) {
            prefetch(&self.own.duals, soon as usize);
            self.arcs.expect(soon, ahead(6).unwrap_or(soon));
        }
    }

    /// Takes in a tail at the current radius.
    #[inline(always)]
    fn scan(&mut self, tail: u32) -> usize {
        let tree = &mut *self.tree;
        let base = tree.radius + self.own.duals[tail as usize];
        if base - self.own.floor < tree.bound {
            (tree.bound, tree.end) = (base - self.own.floor, End::Tail(tail));
        }
        let (arcs, duals, mates) =
            (self.arcs.of(tail), &self.other.duals[..], &self.other.mates[..]);
        let steps = arcs.len() + 1;
        for (head, gain) in arcs {
            tree.relax(tail, head, base - (gain - duals[head as usize]), mates);
        }
        steps
    }

    /// Makes the path tight, and keeps every arc covered.
    fn adjust_duals(&mut self, root: u32) {
        self.own.duals[root as usize] -= self.tree.bound;
        for &head in &self.tree.settled {
            let change = self.tree.bound - self.tree.labels[head as usize].0;
            self.other.duals[head as usize] += change;
            self.own.duals[self.other.mates[head as usize] as usize] -= change;
        }
    }

    fn flip_path(&mut self) {
        let mut head = match self.tree.end {
            End::Head(head) => head,
            End::Tail(tail) => std::mem::replace(&mut self.own.mates[tail as usize], NONE),
        };
        while head != NONE {
            let tail = self.tree.labels[head as usize].1;
            self.other.mates[head as usize] = tail;
            head = std::mem::replace(&mut self.own.mates[tail as usize], head);
        }
    }
}
