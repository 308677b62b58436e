//! The search for the next pivot: block pivoting over the columns, the queues and the rows.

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

/// Where a pivot would gain.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    Column(usize),
    Row(usize),
}

#[derive(Default)]
pub(super) struct PivotSearch<I> {
    queues: Queues<I>,
    /// The rows that have a choice, and are in no queue.
    rows: Vec<u32>,
    /// Counts through the columns, then the queues, then the rows.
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
        search.rows.put_all(rows.map(|row| row.0));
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
        let ends = [levels.len(), levels.len() + self.queues.list.len()];
        let count = ends[1] + self.rows.len();
        let (mut best, mut seen, mut left) = ((I::ZERO, 0), 0, count);
        while left > 0 && (seen < self.block || best.0 == I::ZERO) {
            let at = if self.cursor == count { 0 } else { self.cursor };
            let wanted = self.block - seen % self.block;
            let upto = |end: usize| end.min(at + wanted.min(left));
            self.cursor = if at < ends[0] {
                for (column, level) in (at..).zip(&levels[at..upto(ends[0])]) {
                    let gain = level.best_tier(network, column).0;
                    best = if gain > best.0 { (gain, column) } else { best };
                }
                seen += upto(ends[0]) - at;
                upto(ends[0])
            } else if at < ends[1] {
                for queue in at - ends[0]..upto(ends[1]) - ends[0] {
                    if self.queues.list[queue].gain(&network.prices) > best.0 {
                        self.queues.update(queue);
                        let gain = self.queues.list[queue].gain(&network.prices);
                        best = if gain > best.0 { (gain, ends[0] + queue) } else { best };
                    }
                }
                seen += upto(ends[1]) - at;
                upto(ends[1])
            } else {
                let (mut next, mut arcs) = (at, 0);
                for &row in &self.rows[at - ends[1]..upto(count) - ends[1]] {
                    let gain = gain_of_row(network, tree, row);
                    best = if gain > best.0 { (gain, next) } else { best };
                    (next, arcs) = (next + 1, arcs + network.spans[row as usize].all().len());
                    if arcs >= wanted {
                        break;
                    }
                }
                (seen, self.credit) = (seen + arcs, self.credit.saturating_sub(arcs));
                next
            };
            left -= self.cursor - at;
        }
        self.steps += seen;
        let (gain, at) = best;

        (gain > I::ZERO).then(|| match at {
            _ if at < ends[0] => Choice::Column(at),
            _ if at < ends[1] => {
                let row = self.queues.pop(at - ends[0]);
                self.rows.push(row);
                Choice::Row(row as usize)
            }
            _ => Choice::Row(self.rows[at - ends[1]] as usize),
        })
    }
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
