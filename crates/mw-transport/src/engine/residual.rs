//! The residual graph of a network's flow, for the two push-relabel methods.

use std::ops::Range;

use mw_core::engine::{CountingSort, Grow, filled};

use super::network::{Network, Share};
use super::{Offer, Width};

/// One direction of an arc.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Link<I> {
    pub(super) cost: I,
    pub(super) room: I,
    pub(super) head: u32,
    /// The place of the other direction.
    pub(super) back: u32,
}

/// The nodes are those of the [`Network`].
pub(super) struct Residual<I> {
    starts: Vec<u32>,
    pub(super) links: Vec<Link<I>>,
    /// What each node gets, less what it passes on.
    pub(super) excesses: Vec<I>,
}

/// An arc from a column to the root.
pub(super) struct Outlet<I> {
    pub(super) column: u32,
    pub(super) cost: I,
    /// The loads at which it is empty and full.
    pub(super) ends: [I; 2],
}

impl<I: Width> Residual<I> {
    /// The graph of the shortlists and the `outlets`, in which no node has an excess yet.
    pub(super) fn new(network: &Network<I>, outlets: &[Outlet<I>]) -> Self {
        let (root, rows) = (network.root() as u32, network.spans.len());
        let nodes = network.root() + 1 + rows;
        let of_rows = (root + 1..).zip(&network.spans).flat_map(|(node, span)| {
            network.arcs[span.all()].iter().map(move |arc| [node, arc.column])
        });
        let ends = outlets.iter().map(|outlet| [outlet.column, root]).chain(of_rows);
        let mut places = CountingSort::new(nodes, ends);
        let mut links = filled(places.total(), Link::default());
        let mut join = |[from, to]: [u32; 2], cost: I, capacity: I, flow: I| {
            let [forth, back] = [from, to].map(|node| places.place(node));
            links[forth] = Link { cost, room: capacity - flow, head: to, back: back as u32 };
            links[back] = Link { cost: -cost, room: flow, head: from, back: forth as u32 };
        };
        for &Outlet { column, cost, ends: [start, end] } in outlets {
            let flow = network.loads[column as usize].clamp(start, end) - start;
            join([column, root], cost, end - start, flow);
        }
        let mut by_row = CountingSort::new(rows, network.shares.iter().map(|share| [share.row]));
        let mut order = filled(network.shares.len(), 0);
        (0_u32..).zip(&network.shares).for_each(|(at, share)| order[by_row.place(share.row)] = at);
        let mut shares = order.iter().map(|&at| network.shares[at as usize]).peekable();
        let mut flows = filled(network.root(), I::ZERO);
        for (row, span) in network.spans.iter().enumerate() {
            while let Some(share) = shares.next_if(|share| share.row == row as u32) {
                flows[share.column as usize] = share.amount;
            }
            for (at, &Offer { cost, column }) in span.all().zip(&network.arcs[span.all()]) {
                // That the link fills lets a bid raise the row's price further.
                let capacity =
                    if network.is_single(row) { I::ONE } else { network.capacity(row, column) };
                let flow = std::mem::take(&mut flows[column as usize]);
                let flow = if at < span.split as usize { capacity } else { flow };
                join([root + 1 + row as u32, column], cost, capacity, flow);
            }
        }
        Residual { starts: places.into_starts(), links, excesses: filled(nodes, I::ZERO) }
    }

    #[inline(always)]
    pub(super) fn range(&self, node: u32) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    /// Sends `amount` from `node` over the link `at`, and returns whether its head got an excess.
    #[inline(always)]
    pub(super) fn push(&mut self, node: u32, at: usize, amount: I) -> bool {
        let Link { head, back, .. } = self.links[at];
        self.links[at].room -= amount;
        self.links[back as usize].room += amount;
        self.excesses[node as usize] -= amount;
        let excess = &mut self.excesses[head as usize];
        *excess += amount;
        *excess > I::ZERO && *excess <= amount
    }

    /// Gives this flow to the network, which must have its prices already.
    pub(super) fn write_back(&self, network: &mut Network<I>) {
        let first_row = network.root() + 1;
        network.shares.clear();
        network.loads.fill(I::ZERO);
        for row in 0..network.spans.len() {
            let is_single = network.is_single(row);
            let span = &mut network.spans[row];
            let (list, mut split) = (&mut network.arcs[span.all()], 0);
            // The links of a row are in the order of its list.
            for (at, link) in self.links[self.range((first_row + row) as u32)].iter().enumerate() {
                let (column, amount) = (link.head, self.links[link.back as usize].room);
                network.loads[column as usize] += amount;
                if link.room == I::ZERO && !is_single {
                    list.swap(split, at);
                    split += 1;
                } else if amount > I::ZERO {
                    network.shares.put(Share { row: row as u32, column, amount });
                }
                if amount > I::ZERO {
                    network.anchors[row] = column;
                    if is_single {
                        network.values[row] = list[at].value(&network.prices);
                    }
                }
            }
            span.split = span.start + split as u32;
        }
    }
}
