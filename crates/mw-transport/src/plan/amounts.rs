//! Float masses as integers, on a grid that is fine beside the mass that can move.

use mw_core::engine::{magnitude, times_power_of_two, widen};
use mw_graph::Number;

use super::Plan;

/// The most and the fewest bits of that mass in 64, and its bits in 128. The rest is room for sums.
const BITS: [i32; 3] = [58, 50, 90];

/// A shortage this many bits below that mass is put down to rounding. Half as much again is still
/// within [`Loads::FLOAT_TOLERANCE`](mw_graph::Loads::FLOAT_TOLERANCE).
const TOLERANCE_BITS: i32 = 41;

/// The unit of the amounts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    /// `None` for whole amounts.
    pub(super) exponent: Option<i32>,
    /// More units than can move.
    cap: f64,
    pub(super) tolerance: i128,
    /// No sum of masses is off by more units than this.
    blur: i128,
}

/// What a shortage on the grid says of the user's masses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Rounding,
    /// Only a finer grid can tell.
    Unclear,
    True,
}

impl Scale {
    /// `None` if integers of this width are too narrow.
    pub(super) fn new(plan: &Plan, width: u32) -> Option<Self> {
        if !plan.loads.have_float_amounts() {
            return Some(Scale { exponent: None, cap: 0.0, tolerance: 0, blur: 0 });
        }
        let masses =
            |side: usize| (0..plan.sides[side]).map(move |at| plan.loads.high(side, at).to_f64());
        let total = plan.loads.total.map(|total| size_of_sum([total.to_f64()].into_iter()));
        let sums = [0, 1].map(|side| size_of_sum(masses(side))).into_iter().chain(total);
        let (top, fraction) =
            sums.flatten().reduce(|a, b| if a < b { a } else { b }).unwrap_or((0, 0.0));
        let all = masses(0).chain(masses(1)).map(|mass| times_power_of_two(mass, -top).min(2.0));
        let [most, fewest, wide] = BITS;
        let bits = if width > 64 {
            wide
        } else {
            most.min(60 - magnitude(all.sum::<f64>().into()).unwrap_or(0))
        };
        let tolerance = times_power_of_two(fraction, bits - TOLERANCE_BITS) as i128;
        let blur = (plan.sides[0] + plan.sides[1]) as i128 + tolerance / 2;
        let cap = times_power_of_two(2.0, bits);
        (bits >= fewest).then_some(Scale { exponent: Some(top - bits), cap, tolerance, blur })
    }

    /// A mass in units. Only 0 becomes 0.
    #[inline]
    pub(super) fn units(&self, mass: Number) -> i128 {
        match (self.exponent, mass) {
            (None, Number::Integer(mass)) => mass,
            (None, Number::Float(mass)) => mass as i128,
            (Some(exponent), _) => {
                let units = times_power_of_two(mass.to_f64(), -exponent).min(self.cap);
                widen(units).max((mass.to_f64() > 0.0).into())
            }
        }
    }

    pub(super) fn judge(&self, shortage: i128) -> Verdict {
        match self.exponent {
            Some(_) if shortage <= self.tolerance => Verdict::Rounding,
            Some(_) if shortage <= self.blur => Verdict::Unclear,
            _ => Verdict::True,
        }
    }
}

/// The sum as a power of two and a fraction from 1/2 to 1, which cannot overflow. `None` for 0.
fn size_of_sum(masses: impl Iterator<Item = f64> + Clone) -> Option<(i32, f64)> {
    let largest = magnitude(masses.clone().fold(0.0, f64::max).into())?;
    let sum: f64 = masses.map(|mass| times_power_of_two(mass, -largest)).sum();
    let more = magnitude(sum.into())?;
    Some((largest + more, times_power_of_two(sum, -more)))
}

/// Takes `excess` off the upper bounds, whose sum is `sum`, in proportion. Each keeps at least 1.
pub(super) fn trim(bounds: &mut [[i128; 2]], mut excess: i128, sum: i128) {
    let share = excess as f64 / sum as f64;
    for [_, high] in bounds.iter_mut().filter(|bounds| bounds[1] > 1) {
        let part = (widen(*high as f64 * share) + 1).min(*high - 1).min(excess);
        (*high, excess) = (*high - part, excess - part);
    }
}
