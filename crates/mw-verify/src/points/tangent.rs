//! A bound for two groups that lie apart, where the duals change as quickly as the costs.
//!
//! A convex cost lies above its tangent. With the boxes' centres `c` and `d`, and a subgradient `p`
//! of the cost at `d − c`,
//!
//! ```text
//! cost(u, v)  ≥  cost(c, d) − p·(u − c) + p·(v − d)
//! ```
//!
//! The right side has a term for each end, and so has the cover. One pass over each group therefore
//! bounds the slack of all pairs. The bound is short by the curvature alone, so it is exact where
//! the cost is linear and all pairs tie, as on a line.

use std::array;

use mw_graph::Formula;
use mw_graph::memory::Grow;

use super::duals::Duals;
use super::lanes::{Convex, Lanes, fold, greater, least_sum, lesser};
use super::tree::{Group, Leaf, Span};

/// Between these costs nothing below overflows, and what underflows is far less than the margin.
const LEAST_COST: f64 = 1e-120;
const GREATEST_COST: f64 = 1e300;
/// The arc's slope has no bound at the antipode. Up to this chord it is at most 3.3 times that at 0.
const STEEP_CHORD: f64 = 1.9;
/// How many times the margin of a norm outweighs that factor and the rounding of the arc's slope.
const ARC_ROUNDING: f64 = 8.0;

pub(super) struct Tangent {
    convex: Convex,
    /// The subgradient `p`.
    slope: Vec<f64>,
    /// `cost(c, d)`.
    height: f64,
    /// The cost across the box around both groups, which the rounding errors are relative to.
    across: f64,
}

impl Tangent {
    pub(super) fn new(convex: Convex) -> Self {
        Tangent { convex, slope: Vec::new(), height: 0.0, across: 0.0 }
    }

    /// Lays the tangent between two groups. Returns `false` if they are nearer than they are wide,
    /// where the bound would be poor, or if their costs are out of range.
    pub(super) fn lay(&mut self, a: Group, b: Group) -> bool {
        let spans = || a.spans.iter().zip(b.spans);
        self.slope.clear();
        self.slope.put_all(spans().map(|(a, b)| centre(b) - centre(a)));
        self.height = self.convex.cost(self.slope.iter().copied());
        if self.height < a.node.extent.max(b.node.extent).max(LEAST_COST) {
            return false;
        }
        self.across =
            self.convex.cost(spans().map(|(a, b)| greater(a[1], b[1]) - lesser(a[0], b[0])));
        let (height, mut is_first) = (self.height, true);
        let mut per_chord = 0.0;
        if self.convex == Convex::Arc {
            let chord = Convex::Euclidean.cost(self.slope.iter().copied());
            if chord > STEEP_CHORD {
                return false;
            }
            per_chord = Formula::arc_slope(chord) / chord;
            self.across *= ARC_ROUNDING;
        }
        for each in &mut self.slope {
            *each = match self.convex {
                Convex::Euclidean => *each / height,
                Convex::Squared => 2.0 * *each,
                Convex::HalfSquared => *each,
                Convex::Arc => *each * per_chord,
                Convex::Cityblock => each.signum(),
                Convex::Chebyshev if each.abs() == height && std::mem::take(&mut is_first) => {
                    each.signum()
                }
                Convex::Chebyshev => 0.0,
            };
        }
        self.across <= GREATEST_COST
    }

    /// At most the convex cost plus the cover of any pair of the groups that the tangent was laid
    /// between, or NaN. `shared` is `Z` of their summaries' points.
    pub(super) fn least_slack(&self, a: Group, b: Group, duals: &Duals, shared: i128) -> f64 {
        // The group that lies deeper in the odd sets stands for itself by one point.
        let ([deep, other], sign) =
            if a.node.duals.common >= b.node.duals.common { ([a, b], 1.0) } else { ([b, a], -1.0) };
        let (pivot, common) = (&deep.node.duals, other.node.duals.common);
        let base = pivot.least + duals.offset();
        let first = self.least_term(deep, -sign, duals, -pivot.least);
        let second = if shared < common || common == pivot.common {
            self.least_term(other, sign, duals, base + shared.min(common))
        } else {
            // Sets that hold all of `deep` hold a part of `other`, so each point has its own `Z`.
            let of_leaf = |leaf: Leaf| {
                let mut covers = [f64::INFINITY; _];
                for (cover, &v) in covers.iter_mut().zip(leaf.vertices) {
                    let shared = duals.shared(pivot.point, v).min(pivot.common);
                    *cover = duals.floor(base + duals.of(v) + shared);
                }
                least_sum(&covers, &self.rises(leaf, other.spans, sign))
            };
            other.leaves().map(of_leaf).fold(f64::INFINITY, lesser)
        };
        // In k dimensions, with ε = 2^−53, a sum over the axes is off by less than (k + 4)·ε of its
        // terms' magnitudes. Those come to at most `across` in the pair's cost, in the length of
        // `p` and in each rise, and to twice that in the height: 6(k + 4)·ε·across in all. The rest
        // of the margin is for the few sums that follow.
        let scale = (self.slope.len() + 8) as f64 * self.across + first.abs() + second.abs();
        self.height + first + second - 4.0 * f64::EPSILON * scale
    }

    /// The least `y(v) + shift + sign · p·(v − centre)` in a group.
    fn least_term(&self, group: Group, sign: f64, duals: &Duals, shift: i128) -> f64 {
        let of_leaf = |leaf: Leaf| {
            let within = least_sum(&leaf.duals.excess, &self.rises(leaf, group.spans, sign));
            duals.floor(leaf.duals.least + shift) + within
        };
        group.leaves().map(of_leaf).fold(f64::INFINITY, lesser)
    }

    /// `sign · p·(v − centre)` for each point of a leaf.
    #[inline(always)]
    fn rises(&self, leaf: Leaf, spans: &[Span], sign: f64) -> Lanes {
        let terms = leaf.axes.iter().zip(spans).zip(&self.slope).map(|((axis, span), slope)| {
            let (centre, slope) = (centre(span), sign * slope);
            array::from_fn(|lane| slope * (axis[lane] - centre))
        });
        fold(terms, |sum, each| sum + each)
    }
}

#[inline(always)]
fn centre([low, high]: &Span) -> f64 {
    low + (high - low) * 0.5
}
