//! The search for the next pivot: block pivoting over the columns and the rows.

use mw_core::engine::Grow;

use super::Width;
use super::network::Network;
use super::queues::Queues;
use super::simplex::Level;
use super::tree::Tree;

/// The fewest arcs that are searched for one pivot. Otherwise it is the square root of the number
/// of columns. A longer search finds a better pivot.
const LEAST_BLOCK: usize = 16;

/// The queues are built once the search among rows has cost this many passes over all arcs. Many
/// rounds end before that, and would not repay the building.
const QUEUE_PASSES: usize = 16;

/// What the building counts as.
const BUILDING_PASSES: usize = 4;

/// A row with more arcs is searched in slices of this length. A search of the whole row would find
/// only one pivot, and a large row needs many.
const SLICE: usize = 128;

/// Where a pivot would gain.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    Column(usize),
    Row(usize),
    /// A row, and the first of the places in its list.
    Slice(usize, usize),
}

#[derive(Default)]
pub(super) struct PivotSearch<I> {
    queues: Queues<I>,
    /// The short rows that have a choice, and are in no queue.
    rows: Vec<u32>,
    /// The rows and places of [`Choice::Slice`].
    slices: Vec<[u32; 2]>,
    /// Counts through the columns, the queues, the slices and then the rows.
    cursor: usize,
    block: usize,
    /// The arcs of rows that may be searched before the queues are built anew.
    credit: usize,
    /// The steps since they were last taken from here.
    pub(super) steps: usize,
}

impl<I: Width> PivotSearch<I> {
    pub(super) fn new(network: &Network<I>, wants_queues: bool) -> Self {
        let rows =
            (0..).zip(&network.spans).filter(|(_, span)| span.all().len() > 1 && !span.is_forced());
        let block = network.root().isqrt().max(LEAST_BLOCK);
        let mut search = PivotSearch { block, cursor: network.root(), ..Self::default() };
        for (row, span) in rows {
            if span.all().len() > SLICE {
                search.slices.put_all(span.all().step_by(SLICE).map(|first| [row, first as u32]));
            } else {
                search.rows.put(row);
            }
        }
        let has_leaves = search.rows.len() > 2 * network.root();
        search.credit = match (has_leaves, wants_queues) {
            (false, _) => usize::MAX,
            (true, true) => network.arcs.len(),
            (true, false) => QUEUE_PASSES * network.arcs.len(),
        };
        search
    }

    /// Whether there are queues, and they shorten the search by much.
    pub(super) fn has_long_queues(&self) -> bool {
        self.queues.are_long()
    }

    /// The best choice in the first block that has any.
    #[inline(always)]
    pub(super) fn next(
        &mut self,
        network: &Network<I>,
        tree: &Tree<I>,
        levels: &[Level],
    ) -> Option<Choice> {
        if self.credit == 0 {
            *self = Self::new(network, false);
            self.queues = Queues::new(&mut self.rows, tree, network);
            self.steps += BUILDING_PASSES * network.arcs.len();
        }
        let first_slice = levels.len() + self.queues.list.len();
        let [first_queue, first_row] = [levels.len(), first_slice + self.slices.len()];
        let count = first_row + self.rows.len();
        let (mut best, mut seen, mut left) = ((I::ZERO, 0), 0, count);
        while left > 0 && (seen < self.block || best.0 == I::ZERO) {
            let at = if self.cursor == count { 0 } else { self.cursor };
            let wanted = self.block - seen % self.block;
            let upto = |end: usize| end.min(at + wanted.min(left));
            let (next, steps) = if at < first_queue {
                for (column, level) in (at..).zip(&levels[at..upto(first_queue)]) {
                    keep(&mut best, level.best_tier(network, column).0, column);
                }
                (upto(first_queue), upto(first_queue) - at)
            } else if at < first_slice {
                for queue in at - first_queue..upto(first_slice) - first_queue {
                    if self.queues.list[queue].gain(&network.prices) > best.0 {
                        self.queues.update(queue);
                        keep(
                            &mut best,
                            self.queues.list[queue].gain(&network.prices),
                            first_queue + queue,
                        );
                    }
                }
                (upto(first_slice), upto(first_slice) - at)
            } else if at < first_row {
                let [row, first] = self.slices[at - first_slice].map(|it| it as usize);
                keep(&mut best, best_arc(network, tree, row, first).0, at);
                (at + 1, SLICE)
            } else {
                let (mut next, mut arcs) = (at, 0);
                for &row in &self.rows[at - first_row..upto(count) - first_row] {
                    keep(&mut best, gain_of_row(network, tree, row), next);
                    (next, arcs) = (next + 1, arcs + network.spans[row as usize].all().len());
                    if arcs >= wanted {
                        break;
                    }
                }
                self.credit = self.credit.saturating_sub(arcs);
                (next, arcs)
            };
            (self.cursor, seen, left) = (next, seen + steps, left - (next - at));
        }
        self.steps += seen;
        let (gain, at) = best;
        (gain > I::ZERO).then(|| match at {
            _ if at < first_queue => Choice::Column(at),
            _ if at < first_slice => {
                let row = self.queues.pop(at - first_queue);
                self.rows.push(row);
                Choice::Row(row as usize)
            }
            _ if at < first_row => {
                let [row, first] = self.slices[at - first_slice];
                Choice::Slice(row as usize, first as usize)
            }
            _ => Choice::Row(self.rows[at - first_row] as usize),
        })
    }
}

#[inline(always)]
fn keep<I: Width>(best: &mut (I, usize), gain: I, at: usize) {
    *best = if gain > best.0 { (gain, at) } else { *best };
}

/// The gain and the place of a row's best arc, in the slice that begins at the place `first`.
#[inline(always)]
pub(super) fn best_arc<I: Width>(
    network: &Network<I>,
    tree: &Tree<I>,
    row: usize,
    first: usize,
) -> (I, usize) {
    let (span, mut best) = (network.spans[row], (I::ZERO, first));
    let value = tree.value(tree.root + 1 + row as u32, &network.prices);
    for (at, arc) in (first..).zip(&network.arcs[first..(first + SLICE).min(span.end as usize)]) {
        let gain = value - arc.value(&network.prices);
        keep(&mut best, if at < span.split as usize { -gain } else { gain }, at);
    }
    best
}

/// What a row would gain by moving a unit from its worst column to its best.
#[inline(always)]
fn gain_of_row<I: Width>(network: &Network<I>, tree: &Tree<I>, row: u32) -> I {
    let (prices, span) = (&network.prices[..], network.spans[row as usize]);
    let value = tree.value(tree.root + 1 + row, prices);
    let is_loose = tree.nodes[(tree.root + 1 + row) as usize].is_loose();
    let (mut least, mut most) = (value, if is_loose { -I::FAR } else { value });
    for arc in &network.arcs[span.open()] {
        least = least.min(arc.value(prices));
    }
    for arc in &network.arcs[span.saturated()] {
        most = most.max(arc.value(prices));
    }
    most - least
}
