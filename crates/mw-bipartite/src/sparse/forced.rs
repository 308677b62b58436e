//! The pairs that every matching of all rows has, because a row has no other column left.
//!
//! Along a path or a triangular matrix their duals pile up, which an auction finds only slowly.

use mw_core::Stop;
use mw_core::engine::{Gather, Grow, Int, NONE, Watch};

use super::market::Market;
use crate::graph::pattern::Pattern;

/// `[row, column]` pairs. Each row's other columns are those of earlier pairs.
#[derive(Default)]
pub(super) struct Forced(Vec<[u32; 2]>);

impl Forced {
    /// Finds the pairs, and takes them off the market.
    pub(super) fn take<I: Int>(
        pattern: &Pattern,
        market: &mut Market<I>,
        watch: &mut Watch,
    ) -> Result<Self, Stop> {
        let rows = 0..pattern.rows() as u32;
        let mut ready: Vec<u32> =
            rows.clone().filter(|&row| pattern.range(row).len() == 1).gather();
        let mut pairs = Vec::new();
        if ready.is_empty() {
            return Ok(Forced(pairs));
        }
        let mut choices = rows.map(|row| pattern.range(row).len() as u32).gather();
        while let Some(row) = ready.pop() {
            let is_free = |&&column: &&u32| market.sides[1].mates[column as usize] == NONE;
            let Some(&column) = pattern.heads_of(row).iter().find(is_free) else { continue };
            market.withdraw(row, column);
            pairs.put([row, column]);
            let rivals = market.arcs(1).of(column);
            watch.step(rivals.len(), || 0.0)?;
            for (rival, _) in rivals {
                choices[rival as usize] -= 1;
                ready.put_all((choices[rival as usize] == 1).then_some(rival));
            }
        }
        Ok(Forced(pairs))
    }

    /// Takes the pairs off the market again, after a warm start has replaced their duals.
    pub(super) fn withdraw<I: Int>(&self, market: &mut Market<I>) {
        self.0.iter().for_each(|&[row, column]| market.withdraw(row, column));
    }

    /// Gives the pairs duals that cover their arcs, in gains without their `fraction` bits.
    pub(super) fn price<I: Int>(
        &self,
        market: &mut Market<I>,
        fraction: u32,
        (row_duals, column_duals): (&mut [i128], &mut [i128]),
    ) {
        for &[row, column] in self.0.iter().rev() {
            let (mut own, mut dual) = (0, 0);
            for (tail, gain) in market.arcs(1).of(column) {
                let gain = (gain >> fraction).wide();
                if tail == row {
                    own = gain;
                } else {
                    dual = dual.max(gain - row_duals[tail as usize]);
                }
            }
            (row_duals[row as usize], column_duals[column as usize]) = (own - dual, dual);
        }
    }
}
