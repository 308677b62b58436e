//! The first prices, and how far to trust them.

use mw_core::engine::{Gather, Grow, filled, select_keyed};

use super::network::quotes;
use super::sample::FEW_ROWS;
use super::shortlists::{WIDTH, arcs_needed};
use super::{Ask, Demands, Engine, Halt, Role, Width, sum_of_highs};

/// Without a sample, a row starts with this many arcs in a sparse graph or a small matrix.
/// That is mostly all of them, which saves the rounds.
const COLD_WIDTH: usize = 48;

/// The rows that are looked at to choose the radius and the sink's price.
const PROBES: usize = 256;

/// The first boxes span about this many times `√(rows · columns)` edges, which is the order of the
/// number of rows that a sample's prices misplace.
const NEAR_EDGES: usize = 4;

/// A slack this many bits below the largest cost counts as a tie.
const NOISE_BITS: u32 = 44;

pub(super) struct Start<I> {
    /// The last is the sink's.
    pub(super) prices: Vec<I>,
    pub(super) radius: I,
    /// The most spare arcs of a row.
    pub(super) width: usize,
    /// Whether the prices are more than zeros.
    pub(super) is_warm: bool,
}

impl<I: Width> Engine<'_, '_, I> {
    pub(super) fn start(&mut self) -> Result<Start<I>, Halt<I>> {
        let (rows, columns) = (self.demands.rows.len(), self.demands.columns.len() - 1);
        let top = self.pricer.top().max(I::ONE);
        let guess = match self.pricer.first_prices() {
            Some(prices) => Some((prices, I::ZERO)),
            None => self.prices_of_sample()?,
        };
        let is_warm = guess.is_some();
        let (mut prices, drift) = guess.unwrap_or_else(|| (filled(columns, I::ZERO), I::ZERO));
        let (values, mut slacks) = self.probe(&prices, if is_warm { WIDTH } else { 0 })?;
        if prices.len() == columns {
            prices.put(self.sink_price(values));
        }
        if !is_warm || slacks.is_empty() && drift == I::ZERO {
            let takes_all = columns <= COLD_WIDTH && rows <= FEW_ROWS && self.role != Role::Sample;
            let width =
                if takes_all || self.pricer.sparse_edges().is_some() { COLD_WIDTH } else { WIDTH };
            return Ok(Start { prices, radius: top, width, is_warm });
        }
        let near =
            NEAR_EDGES as f64 * (columns as f64 / rows as f64).sqrt() * rows.min(PROBES) as f64;
        slacks.put_all(slacks.is_empty().then_some((I::ZERO, 0)));
        let rank = (near as usize).min(slacks.len() - 1);
        let radius = (select_keyed(&mut slacks, rank) >> 1).max(drift >> 1).clamp(I::ONE, top);
        Ok(Start { prices, radius, width: WIDTH, is_warm })
    }

    /// The values of some rows, and the positive slacks of their next `width` edges.
    fn probe(&mut self, prices: &[I], width: usize) -> Result<(Keyed<I>, Keyed<I>), Halt<I>> {
        let Demands { rows, columns, are_pairs_single } = self.demands;
        let (mut values, mut slacks, mut offers) = (Vec::new(), Vec::new(), Vec::new());
        let [least_left, _] = columns[columns.len() - 1];
        let has_total = least_left > I::ZERO || columns[columns.len() - 1][1] == I::ZERO;
        if width == 0 && !(has_total && rows.iter().any(|row| row[0] < row[1])) {
            return Ok((values, slacks));
        }
        let (quotes, probes) = (quotes(self.demands, prices), rows.len().min(PROBES));
        self.pricer.set_prices(&quotes);
        for row in
            (0..probes).map(|probe| (probe as u64 * rows.len() as u64 / probes as u64) as usize)
        {
            let need = arcs_needed(rows[row][1], *are_pairs_single);
            offers.clear();
            let steps = self.pricer.offer(
                Ask { row, bar: I::NO_BAR, count: need + width },
                &quotes,
                &mut offers,
            );
            self.watch.step(steps, || 0.0)?;
            let mut own = offers.iter().map(|offer| (offer.value(&quotes), 0)).gather();
            if own.len() >= need {
                let value = select_keyed(&mut own, need - 1);
                values.put((value, 0));
                // Ties say nothing, and the rounding of floats breaks them.
                let noise = self.pricer.top() >> NOISE_BITS;
                slacks.put_all(
                    own.iter()
                        .filter(|edge| edge.0 - value > noise)
                        .map(|edge| (edge.0 - value, 0)),
                );
            }
        }
        Ok((values, slacks))
    }

    /// The price at which the sink gets about its due from rows with these values.
    fn sink_price(&self, mut values: Keyed<I>) -> I {
        let [low, high] = self.demands.columns[self.demands.columns.len() - 1];
        if values.is_empty() || low == I::ZERO && high > I::ZERO {
            return I::ZERO;
        }
        let share = low.wide() as f64 / sum_of_highs(&self.demands.rows).max(I::ONE).wide() as f64;
        let rank = (((1.0 - share) * values.len() as f64) as usize).min(values.len() - 1);
        let margin = if high == I::ZERO { self.pricer.top() } else { I::ZERO };
        select_keyed(&mut values, rank) + margin
    }
}

/// Numbers in the form that [`select_keyed`] takes.
type Keyed<I> = Vec<(I, u32)>;
