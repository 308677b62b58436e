//! The primal network simplex method with block pivoting, on the arcs of one round.

use mw_core::engine::{Watch, filled};

use super::network::{Network, Share};
use super::search::{Choice, PivotSearch, best_arc};
use super::tree::{Entering, Node, Tree};
use super::{Halt, Offer, Width};

/// The state of a column's tiers. Those before `tier` are full, and those after it empty.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Level {
    pub(super) tier: u8,
    /// Whether `tier` is in the tree. If not, it is empty.
    pub(super) is_basic: bool,
}

impl Level {
    /// The gain of the tier that a column's price calls for, that tier, and whether it is to fill.
    #[inline(always)]
    pub(super) fn best_tier<I: Width>(self, network: &Network<I>, at: usize) -> (I, usize, bool) {
        let (column, price) = (&network.columns[at], network.prices[at]);
        let tier = usize::from(self.tier);
        let [below, above] =
            if column.low == column.high { [0, 2] } else { [tier.saturating_sub(1), tier] };
        if self.is_basic {
            (I::ZERO, tier, false)
        } else if price > column.tiers[above] || column.ends(tier)[0] == I::ZERO {
            (price - column.tiers[above], above, true)
        } else {
            (column.tiers[below] - price, below, false)
        }
    }
}

pub(super) struct Simplex<I> {
    pub(super) tree: Tree<I>,
    pub(super) levels: Vec<Level>,
    /// Whether queues have paid off in an earlier round.
    wants_queues: bool,
}

impl<I: Width> Simplex<I> {
    /// Starts from a network in which each row has at most one share.
    pub(super) fn new(network: &Network<I>) -> Self {
        let root = network.root();
        let alone = Node { parent: root as u32, size: 1, ..Node::default() };
        let mut nodes = filled(root + 1 + network.spans.len(), alone);
        let mut levels = filled(root, Level::default());
        for (at, (column, &load)) in network.columns.iter().zip(&network.loads).enumerate() {
            let tier = u8::from(load >= column.low) + u8::from(load >= column.high);
            let [start, end] = column.ends(tier.into());
            nodes[at] = Node { up: end - load, down: load - start, size: 2, ..alone };
            levels[at] = Level { tier, is_basic: true };
        }
        nodes[root].size = 2 * root as u32 + 2;
        for &Share { row, column, amount } in &network.shares {
            let (row, step) =
                (row as usize, network.values[row as usize] - network.prices[column as usize]);
            let up = network.capacity(row, column) - amount;
            nodes[root + 1 + row] = Node { up, down: amount, step, parent: column, size: 1 };
        }
        Simplex { tree: Tree::new(nodes, root as u32), levels, wants_queues: false }
    }

    /// Pivots until the round is solved, or until `watch` has counted to `deadline`. Returns which.
    pub(super) fn run(
        &mut self,
        network: &mut Network<I>,
        (deadline, progress): (usize, f64),
        watch: &mut Watch,
    ) -> Result<bool, Halt<I>> {
        for (at, level) in self.levels.iter().enumerate().filter(|level| level.1.is_basic) {
            self.tree.nodes[at].step = network.columns[at].tiers[usize::from(level.tier)];
        }
        self.tree.spread_prices(&mut network.prices);
        let mut search = PivotSearch::new(network, self.wants_queues);
        let outcome: Result<bool, Halt<I>> = loop {
            #[cfg(test)]
            super::invariants::check_basis(self, network);
            if self.tree.has_overflowed {
                return Err(Halt::Overflow);
            }
            let steps = std::mem::take(&mut self.tree.steps) + std::mem::take(&mut search.steps);
            if let Err(stop) = watch.step(steps, || progress) {
                break Err(stop.into());
            }
            if watch.steps() > deadline {
                break Ok(false);
            }
            match search.next(network, &self.tree, &self.levels) {
                Some(Choice::Row(row)) => {
                    self.rehang(network, row);
                    self.enter_arc(network, row, network.spans[row].start as usize);
                }
                Some(Choice::Slice(row, first)) => self.enter_arc(network, row, first),
                Some(Choice::Column(column)) => self.enter_tier(network, column),
                None => break Ok(true),
            }
        };
        self.wants_queues |= search.has_long_queues();
        self.write_back(network);
        let is_solved = outcome?;
        watch.step(search.steps + network.spans.len(), || progress)?;
        Ok(is_solved)
    }

    /// Hangs a loose row from its best column, which is a pivot that needs no look at the cycle.
    fn rehang(&mut self, network: &Network<I>, row: usize) {
        let (span, node) = (network.spans[row], self.tree.root + 1 + row as u32);
        if self.tree.nodes[node as usize].is_loose()
            && let Some(&Offer { cost, column }) =
                network.arcs[span.open()].iter().min_by_key(|arc| arc.value(&network.prices))
        {
            let up = network.capacity(row, column);
            self.tree.nodes[node as usize] =
                Node { up, down: I::ZERO, step: cost, parent: column, size: 1 };
        }
    }

    /// Pivots on a row's best arc in the slice from `first`.
    fn enter_arc(&mut self, network: &mut Network<I>, row: usize, first: usize) {
        let (span, node) = (network.spans[row], self.tree.root + 1 + row as u32);
        let (gain, at) = best_arc(network, &self.tree, row, first);
        let Offer { cost, column } = network.arcs[at];
        let room = network.capacity(row, column);
        let is_saturated = at < span.split as usize;
        let arc = if is_saturated {
            network.spans[row].split -= 1;
            network.arcs.swap(at, span.split as usize - 1);
            Entering { from: column, to: node, room, cost: -cost, gain }
        } else {
            Entering { from: node, to: column, room, cost, gain }
        };
        match self.tree.pivot(arc, &mut network.prices) {
            Some(left) => self.leave(network, left),
            None if is_saturated => {}
            None => saturate(network, row, column),
        }
    }

    fn enter_tier(&mut self, network: &mut Network<I>, at: usize) {
        let (gain, tier, fills) = self.levels[at].best_tier(network, at);
        let ([start, end], cost) =
            (network.columns[at].ends(tier), network.columns[at].tiers[tier]);
        let (column, root, room) = (at as u32, self.tree.root, end - start);
        let arc = match fills {
            true => Entering { from: column, to: root, room, cost, gain },
            false => Entering { from: root, to: column, room, cost: -cost, gain },
        };
        let left = self.tree.pivot(arc, &mut network.prices);
        left.into_iter().for_each(|left| self.leave(network, left));
        let tier = tier as u8 + u8::from(fills && left.is_none());
        self.levels[at] = Level { tier, is_basic: left.is_some() };
    }

    /// Notes whether the arc that has left the tree is full or empty.
    #[inline(always)]
    fn leave(&mut self, network: &mut Network<I>, (at, node): (u32, Node<I>)) {
        let root = self.tree.root;
        if node.parent == root {
            let level = &mut self.levels[at as usize];
            *level = Level { tier: level.tier + u8::from(node.up == I::ZERO), is_basic: false };
        } else if at > root && node.up == I::ZERO {
            saturate(network, (at - root - 1) as usize, node.parent);
        } else if at < root && node.down == I::ZERO {
            saturate(network, (node.parent - root - 1) as usize, at);
        }
    }

    pub(super) fn load(&self, network: &Network<I>, column: usize) -> I {
        let Level { tier, is_basic } = self.levels[column];
        let within = if is_basic { self.tree.nodes[column].down } else { I::ZERO };
        network.columns[column].ends(tier.into())[0] + within
    }

    /// Reads the flow and the rows' values off the tree.
    fn write_back(&self, network: &mut Network<I>) {
        let (root, nodes) = (network.root(), &self.tree.nodes);
        network.shares.clear();
        for (row, node) in nodes[root + 1..].iter().enumerate() {
            let (span, prices) = (network.spans[row], &network.prices);
            network.values[row] = if node.is_loose() {
                let values = network.arcs[span.saturated()].iter().map(|arc| arc.value(prices));
                values.max().unwrap_or(I::ZERO)
            } else {
                let amount = node.down;
                network.shares.push(Share { row: row as u32, column: node.parent, amount });
                prices[node.parent as usize] + node.step
            };
            if !span.is_forced() {
                network.anchors[row] = node.parent;
            }
        }
        for (column, node) in nodes[..root].iter().enumerate() {
            network.loads[column] = self.load(network, column);
            if let Some(row) = node.parent.checked_sub(root as u32 + 1) {
                network.shares.push(Share { row, column: column as u32, amount: node.up });
            }
        }
    }
}

fn saturate<I: Width>(network: &mut Network<I>, row: usize, column: u32) {
    let span = &mut network.spans[row];
    let open = &mut network.arcs[span.open()];
    if let Some(at) = open.iter().position(|arc| arc.column == column) {
        open.swap(0, at);
        span.split += 1;
    }
}
