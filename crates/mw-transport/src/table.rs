//! The engine on a dense table of gains, for other solvers.

use mw_core::engine::Watch;

use crate::network::{Failure, Network, Offer, SPARE_BITS, Task, Width};

/// A transportation problem: send every row's supply for the greatest gain.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a, I> {
    /// Row after row, each at most `2^(I::BITS − 8)` in magnitude. `I::MIN` forbids a pair.
    pub gains: &'a [I],
    /// What each row must send.
    pub supplies: &'a [u32],
    /// What each column may take.
    pub capacities: &'a [u32],
    /// Whether a pair may carry any amount, rather than one unit.
    pub reuse_pairs: bool,
}

/// What a pair carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flow {
    /// The row that sends.
    pub row: usize,
    /// The column that takes.
    pub column: usize,
    /// At least 1.
    pub amount: u32,
}

/// A solver for [`Table`]s that keeps its memory from one to the next.
#[derive(Clone, Default)]
pub struct Transporter<I> {
    network: Network<I>,
    /// Of the rows, and of the columns.
    duals: [Vec<I>; 2],
}

impl<I: Width> Transporter<I> {
    /// Finds the best flow that fills every row.
    ///
    /// # Errors
    ///
    /// If there is none, if the duals need a wider `I`, or if `watch` says to stop.
    pub fn solve(&mut self, table: &Table<I>, watch: &mut Watch) -> Result<(), Failure> {
        let &Table { gains, supplies, capacities, reuse_pairs } = table;
        let columns = capacities.len();
        debug_assert_eq!(gains.len(), supplies.len() * columns);
        let cap = I::ONE << (I::BITS - SPARE_BITS);
        debug_assert!(gains.iter().all(|&gain| gain == I::MIN || (-cap..=cap).contains(&gain)));
        let row_of = |row: usize| (0..).zip(&gains[row * columns..][..columns]);
        let offers = &mut |row: usize, offers: &mut Vec<Offer<I>>| {
            let allowed = row_of(row)
                .filter(|&(column, &gain)| gain != I::MIN && capacities[column as usize] > 0);
            offers.extend(allowed.map(|(column, &gain)| Offer { gain, column, edge: 0 }));
        };
        let first_unlimited = if reuse_pairs { 0 } else { u32::MAX };
        let task = Task { supplies, capacities, first_unlimited, edges: gains.len(), offers };
        I::run(&mut self.network, task, watch)?;

        for (duals, found) in self.duals.iter_mut().zip(self.network.duals()) {
            duals.clear();
            duals.extend_from_slice(found);
        }
        let [row_duals, column_duals] = &mut self.duals;
        // An edge that is not tight is its column's only one, so that column can make up for it.
        for carried in self.network.carried().filter(|_| reuse_pairs) {
            column_duals[carried.column as usize] = carried.gain - row_duals[carried.row as usize];
        }
        // Without capacity, a dual may be as high as it takes.
        for row in (0..supplies.len()).filter(|&row| supplies[row] == 0) {
            let gains = row_of(row).filter(|entry| *entry.1 != I::MIN);
            let wanted = gains.map(|(column, &gain)| gain - column_duals[column as usize]);
            row_duals[row] = wanted.max().unwrap_or(I::ZERO);
        }
        for column in (0..columns).filter(|&column| capacities[column] == 0) {
            let gains = gains.iter().skip(column).step_by(columns).zip(&*row_duals);
            let wanted = gains.filter(|entry| *entry.0 != I::MIN).map(|(&gain, &dual)| gain - dual);
            column_duals[column] = wanted.fold(I::ZERO, I::max);
        }
        Ok(())
    }

    /// The pairs that carry something, by column.
    pub fn flows(&self) -> impl Iterator<Item = Flow> + Clone + '_ {
        self.network.carried().map(|carried| Flow {
            row: carried.row as usize,
            column: carried.column as usize,
            amount: carried.amount,
        })
    }

    /// With the column duals these cover every gain, and equal it where there is flow. Unless pairs
    /// may be reused, they can also fall short of the gain of a pair in use.
    pub fn row_duals(&self) -> &[I] {
        &self.duals[0]
    }

    /// None is negative, and that of a column with room is 0.
    pub fn column_duals(&self) -> &[I] {
        &self.duals[1]
    }

    /// After [`Failure::Infeasible`]: the rows that some maximum flow leaves short, in no order.
    /// They ask for more than their columns can give.
    pub fn hall_rows(&self) -> impl Iterator<Item = usize> + '_ {
        self.network.short_rows().map(|row| row as usize)
    }
}
