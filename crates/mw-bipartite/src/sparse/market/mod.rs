//! The engine of the sparse and the large dense solver: an auction between shortest paths.
//!
//! Both sides have a *floor*, the least dual that a vertex may have and the one at which it may
//! stay free. The columns' floor is 0 as a rule. The rows' is 0 for maximum weight, the limit's
//! gain for a cost limit, and very low if rows must be matched. A matched arc never has slack, and
//! an arc that the duals do not cover has a *loose* end. A free vertex above its floor is
//! *waiting*. The matching is optimal once no vertex is waiting or loose.
//!
//! The sides take turns with the same code. A turn lowers only its own side's duals and frees no
//! vertex of the other side, so after one turn each, nobody waits.

mod auction;
mod meter;
mod offers;
mod paths;
mod refine;
mod schedule;
mod tree;

use std::collections::VecDeque;

use mw_core::Method;
use mw_core::engine::{Int, NONE, advise_huge_pages, prefetch};

pub(crate) use meter::{Budget, Halt, Meter, budget};
pub(crate) use offers::{ENTRIES_PER_STEP, Offers};
use tree::Tree;

/// The numbers that frame one problem.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Terms<I> {
    /// No gain is greater, and no allowed arc's gain is less than its negative.
    pub(crate) cap: I,
    /// The rows' floor.
    pub(crate) floor: I,
    /// A power of two that divides every gain and the floor, and will divide the duals.
    pub(crate) unit: I,
}

/// The bits of an integer type that gains must leave unused.
pub(crate) const SPARE_BITS: u32 = 6;

/// The bits below the gains' unit, where there is room. They let the auction break ties.
pub(crate) const FRACTION_BITS: u32 = 6;

/// The floor for `rows` rows that must be matched, with gains of `bits` bits in an integer type of
/// `width` bits.
///
/// No augmenting path loses as much, if the type has room for that. If not, the floor is as low as
/// it can be, and the caller must check that enough rows are matched.
pub(crate) fn deep_floor(bits: u32, rows: usize, width: u32) -> i128 {
    -(1 << (bits + rows.max(1).ilog2() + 3).min(width - SPARE_BITS + 2))
}

/// The rows or the columns.
#[derive(Clone, Debug, Default)]
pub(crate) struct Side<I> {
    pub(crate) duals: Vec<I>,
    pub(crate) mates: Vec<u32>,
    floor: I,
    /// Whether one of a vertex's arcs may be violated.
    loose: Vec<bool>,
    /// The vertices that are next in turn.
    queue: VecDeque<u32>,
    /// Whether a dual may have fallen since the other side's last turn.
    fell: bool,
}

impl<I: Int> Side<I> {
    pub(crate) fn reset(&mut self, len: usize, dual: I, floor: I) {
        refill(&mut self.duals, len, dual);
        refill(&mut self.mates, len, NONE);
        refill(&mut self.loose, len, false);
        self.queue.clear();
        self.queue.reserve(len);
        (self.floor, self.fell) = (floor, false);
    }

    /// Queues the waiting vertices, and returns their number.
    fn queue_waiting(&mut self) -> usize {
        let states = (0..).zip(self.mates.iter().zip(&self.duals));
        let waiting = states.filter(|&(_, (&mate, &dual))| mate == NONE && dual > self.floor);
        self.queue.clear();
        self.queue.extend(waiting.map(|(vertex, _)| vertex));
        self.queue.len()
    }

    /// Queues the loose vertices, and returns their number.
    fn queue_loose(&mut self) -> usize {
        self.queue.clear();
        self.queue.extend((0..).zip(&self.loose).filter(|(_, loose)| **loose).map(|(v, _)| v));
        self.queue.len()
    }

    /// Drops from the queue those that the other side has taken, and returns how many are left.
    fn still_waiting(&mut self) -> usize {
        self.queue.retain(|&vertex| self.mates[vertex as usize] == NONE);
        self.queue.len()
    }
}

/// Makes `vector` hold `len` copies of `value`, in the memory that it has.
pub(crate) fn refill<T: Clone>(vector: &mut Vec<T>, len: usize, value: T) {
    make_room(vector, len);
    vector.resize(len, value);
}

/// Empties `vector`, and lets it grow to `len` without allocating.
pub(crate) fn make_room<T>(vector: &mut Vec<T>, len: usize) {
    vector.clear();
    if vector.capacity() < len {
        vector.reserve(len);
        advise_huge_pages(vector.spare_capacity_mut());
    }
}

/// One side at work.
struct Turn<'a, I, O> {
    own: &'a mut Side<I>,
    other: &'a mut Side<I>,
    offers: &'a mut O,
    tree: &'a mut Tree<I>,
    /// Keeps the bid of a vertex that has no second choice near the size of the gains.
    greatest_raise: I,
}

impl<I: Int, O: Offers<I>> Turn<'_, I, O> {
    /// Takes a vertex from the queue, and fetches the arcs of those behind it.
    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        /// How many vertices ahead arcs are fetched.
        const LOOKAHEAD: usize = 8;
        /// Duals of more bytes do not stay in the cache, and are fetched too.
        const CACHED: usize = 1 << 19;
        let queue = &mut self.own.queue;
        let vertex = queue.pop_front()?;
        if let Some(last) = queue.len().checked_sub(1) {
            self.offers.expect(queue[last.min(LOOKAHEAD)], queue[last.min(2 * LOOKAHEAD)]);
            if O::IS_SYMMETRIC && last > LOOKAHEAD && size_of_val(&*self.other.duals) > CACHED {
                let heads = self.offers.listed(queue[LOOKAHEAD / 4]);
                heads.for_each(|(head, _)| prefetch(&self.other.duals, head as usize));
            }
        }
        Some(vertex)
    }

    /// Frees `vertex` and its mate, if it has one.
    fn unmatch(&mut self, vertex: u32) {
        let mate = std::mem::replace(&mut self.own.mates[vertex as usize], NONE);
        if let Some(back) = self.other.mates.get_mut(mate as usize) {
            *back = NONE;
        }
    }
}

/// A matching and its duals, with all the memory needed to improve them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Market<I> {
    /// The rows, then the columns.
    pub(crate) sides: [Side<I>; 2],
    tree: Tree<I>,
    cap: I,
    unit: I,
    /// Whether the auction had a part in the result.
    held_auction: bool,
    /// The least rise of a contested dual.
    epsilon: I,
    /// The steps that it takes for every row to bid once.
    pass: usize,
}

impl<I: Int> Market<I> {
    /// Starts from the empty matching. There must be no more rows than columns.
    pub(crate) fn reset(&mut self, rows: usize, columns: usize, terms: Terms<I>) {
        self.sides[0].reset(rows, terms.cap, terms.floor);
        self.sides[1].reset(columns, I::ZERO, I::ZERO);
        self.tree.reset(columns);
        (self.cap, self.unit, self.held_auction) = (terms.cap, terms.unit, false);
    }

    /// The method that did most of the work.
    pub(crate) fn method(&self) -> Method {
        if self.held_auction { Method::Auction } else { Method::ShortestPath }
    }

    /// Starts anew with the chosen columns too dear for any row, so that they do the bidding.
    pub(crate) fn price_out(&mut self, is_chosen: impl Fn(usize) -> bool) {
        let [rows, columns] = &mut self.sides;
        rows.reset(rows.mates.len(), self.cap, rows.floor);
        columns.reset(columns.mates.len(), I::ZERO, I::ZERO);
        columns.fell = true;
        let chosen = columns.duals.iter_mut().enumerate().filter(|&(column, _)| is_chosen(column));
        chosen.for_each(|(_, dual)| *dual = self.cap - rows.floor);
    }

    /// Whether a row has come to rest at the floor without a mate.
    pub(crate) fn has_idle_row(&self) -> bool {
        let rows = &self.sides[0];
        rows.mates.iter().zip(&rows.duals).any(|(&mate, &dual)| mate == NONE && dual == rows.floor)
    }

    /// Matches a pair for good, with its column too dear for any other row.
    pub(crate) fn withdraw(&mut self, row: u32, column: u32) {
        let [rows, columns] = &mut self.sides;
        (rows.mates[row as usize], columns.mates[column as usize]) = (column, row);
        columns.duals[column as usize] = self.cap - rows.floor;
    }

    /// Lets the columns' duals fall as low as the rows'. All of both must be matched in the end.
    pub(crate) fn deepen_columns(&mut self) {
        self.sides[1].floor = self.sides[0].floor;
    }

    fn turn<'a, O: Offers<I>>(&'a mut self, side: usize, offers: &'a mut [O; 2]) -> Turn<'a, I, O> {
        let [rows, columns] = &mut self.sides;
        let (own, other) = if side == 0 { (rows, columns) } else { (columns, rows) };
        let offers = &mut offers[side];
        offers.open(std::mem::take(&mut other.fell));
        own.fell = true;
        Turn { own, other, offers, tree: &mut self.tree, greatest_raise: self.cap }
    }
}
