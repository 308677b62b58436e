//! ε-scaling: which increments the auction uses, and for how long.

use mw_core::Stop;
use mw_core::engine::Watch;

use super::bidding::{Auction, Market};

/// Rises keep this many bits of ε before they are added to the prices.
const PRECISE: f64 = (1_u64 << 36) as f64;

/// Bids with falling ε, and returns the last.
pub(super) fn settle(
    auction: &mut Auction,
    market: &mut Market<'_>,
    watch: &mut Watch<'_>,
) -> Result<f64, Stop> {
    let rows = market.bidders.len();
    let costs = (0..).zip(&auction.hints).map(|(row, &column)| market.cost(row, column));
    let noise = (quantile(costs.collect(), 0.0, 0.5).unwrap_or(0.0) * 1e-11).max(1e-200);
    let depths = auction.list_all(market, noise / 4.0, watch)?;
    let depth = quantile(depths, noise, 0.25).unwrap_or(noise);
    let (mut epsilon, last) = (depth * 0.25, depth * 0.02);
    let left = (rows as f64 * 0.004) as usize;
    let budget = 12 * rows;
    let (mut may_grow, mut greatest) = (true, epsilon);
    loop {
        auction.release(epsilon);
        loop {
            auction.run(market, epsilon, [left, budget], watch)?;
            if auction.free.len() <= (rows as f64 * 0.02) as usize || !may_grow || epsilon > 1.0 {
                break;
            }
            epsilon *= 8.0;
            greatest = epsilon;
        }
        may_grow = false;
        if epsilon <= last {
            return Ok(epsilon);
        }
        epsilon /= 4.0;
        if greatest > epsilon * PRECISE {
            market.set_prices(&market.prices());
            auction.forget_lists();
            greatest = epsilon;
        } else {
            market.index.refit(true);
        }
    }
}

/// Of the values above `least`.
fn quantile(mut values: Vec<f64>, least: f64, share: f64) -> Option<f64> {
    values.retain(|&value| value > least);
    let place = (values.len().checked_sub(1)? as f64 * share) as usize;
    Some(*values.select_nth_unstable_by(place, f64::total_cmp).1)
}
