//! The answer: flows, duals, and the rows that cannot be filled.

use mw_core::engine::Int;

use super::{LINKED, Network};

/// What an edge carries.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Carried<I> {
    pub(crate) row: u32,
    pub(crate) column: u32,
    pub(crate) edge: u32,
    pub(crate) gain: I,
    pub(crate) amount: u32,
}

impl<I: Int> Network<I> {
    /// Turns the prices into duals. A column with room gets 0, and a row the least that any of its
    /// edges with flow leaves it.
    pub(super) fn finish_duals(&mut self, has_spare_row: bool) {
        let (columns, spare) = (self.columns as usize, self.spare_row());
        let has_room = |&column: &u32| self.arcs.all(column).iter().any(|arc| arc.head == spare);
        let price = |column: u32| self.prices[column as usize];
        let floor = if has_spare_row {
            (0..self.columns).filter(has_room).map(price).max()
        } else {
            let is_open = |&column: &u32| {
                !self.arcs.all(column).is_empty() || self.excess[column as usize] < 0
            };
            (0..self.columns).filter(is_open).map(price).min()
        };
        let (column_duals, row_duals) = self.prices.split_at_mut(columns);
        row_duals.fill(I::MAX);
        for (column, dual) in (0..).zip(column_duals) {
            *dual = (*dual - floor.unwrap_or(I::ZERO)).max(I::ZERO);
            for arc in self.arcs.all(column) {
                let row_dual = &mut row_duals[arc.head as usize - columns];
                *row_dual = (arc.cost - *dual).min(*row_dual);
            }
        }
        row_duals.iter_mut().filter(|dual| **dual == I::MAX).for_each(|dual| *dual = I::ZERO);
    }

    /// The edges with flow, by column. After a stop, a column may hold too much.
    pub(crate) fn carried(&self) -> impl Iterator<Item = Carried<I>> + Clone + '_ {
        (0..self.columns).flat_map(move |column| {
            let arcs = self.arcs.all(column).iter().filter(|arc| arc.head != self.spare_row());
            arcs.map(move |arc| {
                let link = (arc.id & LINKED != 0).then(|| self.links[(arc.id ^ LINKED) as usize]);
                let (edge, amount) = link.map_or((arc.id, 1), |link| (link.edge, link.flow));
                Carried { row: arc.head - self.columns, column, edge, gain: arc.cost, amount }
            })
        })
    }

    /// The duals of the rows and of the columns. They cover every edge that has room, and add up
    /// to at most the gain on one with flow. Those of rows and columns without capacity are 0.
    pub(crate) fn duals(&self) -> [&[I]; 2] {
        let (columns, rows) =
            self.prices[..self.spare_row() as usize].split_at(self.columns as usize);
        [rows, columns]
    }

    /// After [`Failure::Infeasible`](super::Failure): the rows that some maximum flow leaves
    /// short.
    pub(crate) fn short_rows(&self) -> impl Iterator<Item = u32> + '_ {
        self.levels.reached.iter().filter_map(|node| node.checked_sub(self.columns))
    }

    /// The full columns that the [short rows](Self::short_rows) have room to. With all other rows
    /// they are a minimum cut.
    pub(crate) fn contested_columns(&self) -> impl Iterator<Item = u32> + '_ {
        self.levels.reached.iter().copied().filter(|&node| node < self.columns)
    }
}
