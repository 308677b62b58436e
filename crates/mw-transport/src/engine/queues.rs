//! A quicker search for pivots where many rows hang from each column.
//!
//! A leaf that moves from its column to another pays the difference of the two costs, and that of
//! the two prices. So of all leaves that could make the same move, only the one with the least
//! difference in cost matters, whatever the prices. Those leaves form a *queue*.

use mw_core::engine::{CountingSort, Grow, NONE, filled};

use super::network::Network;
use super::tree::Tree;
use super::{Offer, Width};

/// A leaf has entries for each column that it uses. These bound their number, and ask for enough
/// rows at each column to pay for them.
const MOST_USED: usize = 4;
const ROWS_PER_USE: usize = 8;

/// The mean length of queues that count as long.
const LONG: usize = 8;

/// The leaves that could move between two columns.
#[derive(Clone, Copy)]
pub(super) struct Queue<I> {
    /// That of the first leaf, which may have left since.
    extra_cost: I,
    from: u32,
    to: u32,
    start: u32,
    end: u32,
    /// Until the first leaf leaves, the others are in no order.
    is_sorted: bool,
}

impl<I: Width> Queue<I> {
    /// No leaf of the queue gains more by moving.
    #[inline(always)]
    pub(super) fn gain(&self, prices: &[I]) -> I {
        prices[self.from as usize] - prices[self.to as usize] - self.extra_cost
    }
}

#[derive(Default)]
pub(super) struct Queues<I> {
    pub(super) list: Vec<Queue<I>>,
    /// Each leaf with its extra cost, queue after queue.
    entries: Vec<(I, u32)>,
    /// For each row, whether its entries are valid. They lapse when it takes part in a pivot.
    is_queued: Vec<bool>,
}

impl<I: Width> Queues<I> {
    /// Queues those of the `rows` that are leaves, and keeps the others.
    pub(super) fn new(rows: &mut Vec<u32>, tree: &Tree<I>, network: &Network<I>) -> Self {
        let node = |row: u32| &tree.nodes[(tree.root + 1 + row) as usize];
        let used = |row: u32| {
            let parent = Offer { cost: node(row).step, column: node(row).parent };
            let saturated = &network.arcs[network.spans[row as usize].saturated()];
            saturated.iter().copied().chain((!node(row).is_loose()).then_some(parent))
        };
        let most_used = (rows.len() / network.root() / ROWS_PER_USE).clamp(1, MOST_USED);
        let mut is_queued = filled(network.spans.len(), false);
        for &row in rows.iter() {
            is_queued[row as usize] = node(row).size == 1 && used(row).count() <= most_used;
        }
        let leaves = rows.iter().copied().filter(|&row| is_queued[row as usize]);
        let uses = leaves.flat_map(|row| used(row).map(move |arc| (row, arc)));
        let mut places =
            CountingSort::new(network.root(), uses.clone().map(|(_, arc)| [arc.column]));
        let mut order = filled(places.total(), (0, I::ZERO));
        uses.for_each(|(row, arc)| order[places.place(arc.column)] = (row, arc.cost));
        rows.retain(|&row| !is_queued[row as usize]);

        let mut queues = Queues { list: Vec::new(), entries: Vec::new(), is_queued };
        let (mut moves, mut queue_of) = (Vec::new(), filled(network.root(), NONE));
        for (from, &[start, end]) in (0..).zip(places.into_starts().array_windows()) {
            moves.clear();
            for &(row, cost) in &order[start as usize..end as usize] {
                let arcs = &network.arcs[network.spans[row as usize].open()];
                let others = arcs.iter().filter(|arc| arc.column != from);
                moves.put_all(others.map(|arc| (arc.cost - cost, row, arc.column)));
            }
            queues.add(from, &moves, &mut queue_of);
        }
        queues
    }

    /// Adds the queues of one column. A move is an extra cost, a row and where it leads.
    fn add(&mut self, from: u32, moves: &[(I, u32, u32)], queue_of: &mut [u32]) {
        let Queues { list, entries, .. } = self;
        let first = list.len();
        for &(extra_cost, _, to) in moves {
            let at = &mut queue_of[to as usize];
            if !(first..list.len()).contains(&(*at as usize)) {
                *at = list.len() as u32;
                list.put(Queue { extra_cost, from, to, start: 0, end: 0, is_sorted: false });
            }
            let queue = &mut list[*at as usize];
            (queue.extra_cost, queue.end) = (queue.extra_cost.min(extra_cost), queue.end + 1);
        }
        let mut start = entries.len() as u32;
        for queue in &mut list[first..] {
            (queue.start, queue.end, start) = (start, start, start + queue.end);
        }
        entries.make_room(moves.len());
        entries.resize(start as usize, (I::ZERO, 0));
        for &(extra_cost, row, to) in moves {
            let queue = &mut list[queue_of[to as usize] as usize];
            let place = if extra_cost == queue.extra_cost { queue.start } else { queue.end };
            entries[queue.end as usize] = entries[place as usize];
            (entries[place as usize], queue.end) = ((extra_cost, row), queue.end + 1);
        }
    }

    /// Whether the queues are so long that they repay their building within a few passes.
    pub(super) fn are_long(&self) -> bool {
        self.entries.len() > LONG * self.list.len()
    }

    /// Passes over the leaves that have left a queue, so that its gain is that of a row.
    #[inline]
    pub(super) fn update(&mut self, at: usize) {
        let queue = &mut self.list[at];
        while queue.start < queue.end
            && !self.is_queued[self.entries[queue.start as usize].1 as usize]
        {
            queue.start += 1;
            let rest = &mut self.entries[queue.start as usize..queue.end as usize];
            if !std::mem::replace(&mut queue.is_sorted, true) {
                rest.sort_unstable();
            }
            queue.extra_cost = rest.first().map_or(I::FAR, |entry| entry.0);
        }
    }

    /// Takes the first leaf of an updated queue out of all queues.
    pub(super) fn pop(&mut self, at: usize) -> u32 {
        let row = self.entries[self.list[at].start as usize].1;
        self.is_queued[row as usize] = false;
        row
    }
}
