//! Reading the rows, and the warm start from samples of them.
//!
//! Where columns have many seats, a random quarter of the rows competing for a quarter of the
//! seats ends with nearly the same prices. Each sample starts from the prices of the next smaller
//! one, so only the rows near the border between two columns ever move.

use mw_core::engine::{Int, Watch};

use super::arcs::Arc;
use super::{Failure, Network, Task, make_room};

/// Each sample has one row in two to this power of the next larger one.
const THINNING: u32 = 2;

/// The fewest rows for each column in a sample. With fewer, its prices are mostly noise.
const LEAST_ROWS_PER_COLUMN: usize = 64;

/// Whether a row is in the sample that keeps one in `2^thinning`. Smaller samples lie in larger
/// ones, and no order of the rows biases them.
fn is_sampled(row: usize, thinning: u32) -> bool {
    let mixed = (row as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ (mixed >> 32)).wrapping_mul(0xbf58_476d_1ce4_e5b9).leading_zeros() >= thinning
}

impl<I: Int> Network<I> {
    /// Leaves the columns' first prices in `prices`.
    pub(super) fn warm_start(
        &mut self,
        task: &mut Task<I>,
        watch: &mut Watch,
    ) -> Result<(), Failure> {
        let (rows, columns) = (task.supplies.len(), task.capacities.len());
        self.prices.clear();
        let samples =
            (rows / columns.max(1) / LEAST_ROWS_PER_COLUMN).checked_ilog2().unwrap_or(0) / THINNING;
        let mut is_warm = false;
        for thinning in (1..=samples).rev().map(|sample| sample * THINNING) {
            match self.solve_sample(task, thinning, watch) {
                Ok(was_hard) if was_hard || is_warm => is_warm = true,
                // A price that starts too high is slow to undo, which an easy problem need not risk.
                Ok(_) => break,
                Err(Failure::Stopped(stop)) => return Err(stop.into()),
                Err(_) => {
                    is_warm = false;
                    self.prices.clear();
                }
            }
        }
        if !is_warm {
            self.prices.clear();
        }
        Ok(())
    }

    /// Reads the rows of a sample, each of which takes its best edges at once. The columns keep the
    /// prices that they have.
    pub(super) fn load(
        &mut self,
        task: &mut Task<I>,
        thinning: u32,
        watch: &mut Watch,
    ) -> Result<(), Failure> {
        let columns = task.capacities.len();
        let supplies = task.supplies.iter().map(|&supply| i64::from(supply));
        let rows = supplies.clone().enumerate().filter(|&(row, _)| is_sampled(row, thinning));
        self.excess.clear();
        make_room(&mut self.excess, columns + task.supplies.len() + 1);
        self.excess.resize(columns, 0);
        self.excess.extend(rows.clone().map(|(_, supply)| supply).chain([0]));
        let [part, whole] =
            [self.excess.iter().sum(), supplies.sum::<i64>()].map(|sum| sum.max(1) as u128);
        let share = |&capacity: &u32| (u128::from(capacity) * part).div_ceil(whole) as u32;
        self.capacities.clear();
        self.capacities.extend(task.capacities.iter().map(share));
        for (excess, &capacity) in self.excess.iter_mut().zip(&self.capacities) {
            *excess = -i64::from(capacity);
        }

        let nodes = self.excess.len();
        self.columns = columns as u32;
        self.prices.truncate(columns);
        make_room(&mut self.prices, nodes);
        self.prices.resize(nodes, I::ZERO);
        self.links.clear();
        self.links.reserve(columns + if task.first_unlimited == 0 { task.edges } else { nodes });
        self.moved.clear();
        self.moved.reserve(nodes);
        self.active.clear();
        self.active.reserve(nodes);
        self.search.reset(nodes);
        self.levels.reset(nodes);
        (self.epsilon, self.spread, self.steps) = (I::ZERO, I::ONE, 0);
        self.arcs.reset(nodes, task.edges, &self.capacities, task.supplies.len());

        self.is_loading = true;
        for (node, (row, supply)) in (self.columns..).zip(rows).filter(|(_, row)| row.1 > 0) {
            self.offers.clear();
            (task.offers)(row, &mut self.offers);
            let mut largest = I::ZERO;
            let arcs = self.offers.iter().map(|offer| {
                largest = largest.max(offer.gain).max(-offer.gain);
                let is_unlimited = supply > 1 && offer.column >= task.first_unlimited;
                let limit = if is_unlimited { self.capacities[offer.column as usize] } else { 1 };
                let arc = Self::arc(&mut self.links, offer, limit.min(supply as u32));
                Arc { key: arc.cost + self.prices[offer.column as usize], ..arc }
            });
            self.arcs.fill(node, arcs);
            self.spread = self.spread.max(largest + largest);
            // No slack may start below 0.
            self.prices[node as usize] = -largest;
            self.bid(node)?;
            self.steps += self.offers.len();
            self.report(0.0, watch)?;
        }
        self.is_loading = false;
        (0..self.columns).for_each(|column| self.arcs.close_as_keyed(column));
        Ok(self.report(0.0, watch)?)
    }
}
