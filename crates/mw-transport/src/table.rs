//! The engine on a dense table of gains, for other solvers.

use mw_core::Stop;
use mw_core::engine::{Gather, Int, Watch};

use crate::engine::{Demands, Engine, Halt, Optimum, Role, SPARE_BITS, Strategy, Width};
use crate::pricers::MatrixPricer;

/// A transportation problem: send every row's supply for the greatest gain.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a, G> {
    /// Row after row, each at most `2^(G::BITS − SPARE_BITS)` in magnitude. `G::MIN` forbids a pair.
    pub gains: &'a [G],
    /// What each row must send.
    pub supplies: &'a [u32],
    /// What each column may take.
    pub capacities: &'a [u32],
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

/// The best flow of a [`Table`].
#[derive(Clone, Debug)]
pub struct Transported<G> {
    /// The pairs that carry something.
    pub flows: Vec<Flow>,
    /// Of the rows, and of the columns. They cover every gain, and equal it where there is flow. No
    /// column's is negative, and that of a column with room is 0.
    pub duals: [Vec<G>; 2],
}

impl<G: Int> Table<'_, G> {
    /// Finds the best flow that fills every row. `None` if there is none, or if its duals need more
    /// than `G::BITS − 4` bits.
    ///
    /// # Errors
    ///
    /// If `watch` says to stop.
    pub fn solve(&self, watch: &mut Watch) -> Result<Option<Transported<G>>, Stop> {
        if G::BITS > 64 { self.solve_in::<i128>(watch) } else { self.solve_in::<i64>(watch) }
    }

    fn solve_in<I: Width>(&self, watch: &mut Watch) -> Result<Option<Transported<G>>, Stop> {
        let &Table { gains, supplies, capacities } = self;
        let allowed = gains.iter().filter(|&&gain| gain != G::MIN);
        let top = allowed.fold(G::ZERO, |top, &gain| top.max(gain).max(-gain));
        debug_assert!(top <= G::ONE << (G::BITS - SPARE_BITS));
        let costs =
            gains.iter().map(|&gain| if gain == G::MIN { I::FAR } else { I::narrow(-gain.wide()) });
        let pricer =
            &mut MatrixPricer::of_costs(capacities.len(), I::narrow(top.wide()), costs.gather());
        let demands = &Demands {
            rows: supplies.iter().map(|&supply| [I::narrow(supply.into()); 2]).gather(),
            columns: capacities
                .iter()
                .chain(&[0])
                .map(|&most| [I::ZERO, I::narrow(most.into())])
                .gather(),
            are_pairs_single: false,
        };
        let Optimum { shares, prices, values, .. } = match I::solve(Engine {
            demands,
            pricer,
            watch,
            strategy: Strategy::Quickest,
            role: Role::Whole,
        }) {
            Ok(optimum) => optimum,
            Err(Halt::Stopped(stop, _)) => return Err(stop),
            Err(Halt::Infeasible(_) | Halt::Overflow) => return Ok(None),
        };
        let prices = &prices[..capacities.len()];
        if values.iter().chain(prices).any(|dual| dual.wide().abs() >> (G::BITS - 4) > 0) {
            return Ok(None);
        }
        let mut duals = [
            values.iter().map(|value| G::narrow(-value.wide())).gather(),
            prices.iter().map(|price| G::narrow(price.wide())).gather(),
        ];
        self.cover_closed(&mut duals);
        let flows = shares.iter().map(|share| Flow {
            row: share.row as usize,
            column: share.column as usize,
            amount: share.amount.wide() as u32,
        });
        Ok(Some(Transported { flows: flows.gather(), duals }))
    }

    /// Without capacity, a dual may be as high as it takes.
    fn cover_closed(&self, [row_duals, column_duals]: &mut [Vec<G>; 2]) {
        let &Table { gains, supplies, capacities } = self;
        let columns = capacities.len();
        let lacks = |(&gain, &dual): (&G, &G)| (gain != G::MIN).then(|| gain - dual);
        for row in (0..supplies.len()).filter(|&row| supplies[row] == 0) {
            let gains = gains[row * columns..][..columns].iter().zip(&*column_duals);
            row_duals[row] = gains.filter_map(lacks).max().unwrap_or(G::ZERO);
        }
        for column in (0..columns).filter(|&column| capacities[column] == 0) {
            let gains = gains.iter().skip(column).step_by(columns).zip(&*row_duals);
            column_duals[column] = gains.filter_map(lacks).fold(G::ZERO, G::max);
        }
    }
}
