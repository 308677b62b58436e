//! Lower bounds on costs from coordinates of 15 bits, for many dimensions.
//!
//! There the boxes dismiss nothing and every pair is scanned. A SIMD register holds four times as
//! many of these coordinates as floats, and few pairs are near enough to need more bits.
//!
//! A point is replaced by its cell in a grid. Along each axis two points then lie at most one cell
//! nearer than their cells do. By the triangle inequality, their distance is at least that of the
//! cells less a cell's diagonal.

use std::array;
use std::ops::RangeInclusive;

use super::lanes::{Convex, LANES, Lanes, greater, lesser};
use super::tree::{Group, Tree};
use mw_graph::memory::Gather;

/// In fewer dimensions the boxes do better. In more, a cost's own rounding could pass [`SHRINK`].
const DIMENSIONS: RangeInclusive<usize> = 8..=1 << 24;
/// What underflows in a cost is far less than a cell with this side.
const LEAST_SIDE: f64 = 1e-100;
/// Outweighs a few roundings of an `f32`, and those of a cost.
const SHRINK: f64 = 1.0 - 1e-6;
/// The share of a squared distance that is given up to make its bound linear.
const SHARE: f64 = 1e-3;
/// The points that are held against a leaf together, and so share its loads.
const ROWS: usize = 4;

type Cells = [i16; LANES];

/// A cost is at least `(measure − loss) · unit`, where the measure is the total of the cells'
/// differences, or its root for the Euclidean distance.
pub(super) struct Sketch {
    convex: Convex,
    /// The cells of the first set and of the second, laid out as a tree's coordinates are.
    cells: [Vec<Cells>; 2],
    loss: f64,
    unit: f64,
}

impl Sketch {
    /// `None` if a sketch would not help, or the coordinates are out of range.
    pub(super) fn new(convex: Convex, first: &Tree, second: Option<&Tree>) -> Option<Self> {
        let (a, b) = (first.group(0).spans, second.unwrap_or(first).group(0).spans);
        let lows: Vec<f64> = a.iter().zip(b).map(|(a, b)| lesser(a[0], b[0])).gather();
        let widths = a.iter().zip(b).zip(&lows).map(|((a, b), low)| greater(a[1], b[1]) - low);
        // A cell's diagonal in sides, and a little more for the rounding of a point's cell.
        let diagonal = 1.001
            * match convex {
                Convex::Euclidean | Convex::Squared | Convex::HalfSquared => {
                    (a.len() as f64).sqrt()
                }
                Convex::Arc => return None,
                Convex::Cityblock => a.len() as f64,
                Convex::Chebyshev => 1.0,
            };
        // A total stops at a distance of 2^16 sides, which is to be half of the box's diagonal.
        let side = widths.fold(0.0, greater) / lesser(131_072.0 / diagonal, i16::MAX.into());
        let (loss, unit) = match convex {
            Convex::Euclidean | Convex::Arc => (diagonal / 256.0, 256.0 * side),
            // For any share s, (d − δ)² ≥ (1 − s)·(d² − δ²/s), which is negative if d < δ.
            Convex::Squared | Convex::HalfSquared => {
                let unit = (1.0 - SHARE) * convex.cost([256.0 * side].into_iter());
                ((diagonal / 256.0).powi(2) / SHARE, unit)
            }
            Convex::Cityblock | Convex::Chebyshev => (diagonal, side),
        };
        if !(DIMENSIONS.contains(&a.len()) && side >= LEAST_SIDE && unit.is_finite()) {
            return None;
        }
        let cells = [Some(first), second].map(|tree| {
            let axes = tree.iter().flat_map(|tree| tree.group(0).leaves()).flat_map(|it| it.axes);
            let cells = |(axis, low): (&Lanes, &f64)| axis.map(|at| ((at - low) / side) as i16);
            axes.zip(lows.iter().cycle()).map(cells).gather()
        });
        Some(Sketch { convex, cells, loss, unit })
    }

    /// For each point of the leaf `a`, which is of the first set, at most the least sum of its
    /// convex cost to a point of the leaf `b` and that point's excess. None is negative.
    pub(super) fn least_sums(&self, a: Group, b: Group) -> Lanes {
        let [first, second] = &self.cells;
        let of = |leaf: Group| {
            let start = leaf.node.leaves.start * leaf.spans.len();
            start..start + leaf.spans.len()
        };
        let (a_cells, b_cells) =
            (&first[of(a)], &if second.is_empty() { first } else { second }[of(b)]);
        // Dropping a square's low 16 bits and stopping a sum at its limit both leave a lower bound.
        let totals = match self.convex {
            Convex::Euclidean | Convex::Squared | Convex::HalfSquared | Convex::Arc => {
                totals(a_cells, b_cells, |sum, each| {
                    sum.saturating_add(((i32::from(each) * i32::from(each)) >> 16) as u16)
                })
            }
            Convex::Cityblock => {
                totals(a_cells, b_cells, |sum, each| sum.saturating_add(each.unsigned_abs()))
            }
            Convex::Chebyshev => {
                totals(a_cells, b_cells, |most, each| most.max(each.unsigned_abs()))
            }
        };
        let mut least = [f32::INFINITY; LANES];
        for (totals, excess) in totals.iter().zip(b.first_leaf().duals.excess) {
            let excess = lesser(excess / self.unit, 1e30) as f32;
            let mut measures: [f32; LANES] = array::from_fn(|lane| totals[lane].into());
            if self.convex == Convex::Euclidean {
                measures = array::from_fn(|lane| measures[lane].sqrt());
            }
            least = array::from_fn(|lane| lesser(least[lane], measures[lane] + excess));
        }
        array::from_fn(|lane| greater(f64::from(least[lane]) * SHRINK - self.loss, 0.0) * self.unit)
    }
}

/// For each point of `b`, folds its differences from the points of `a` along the axes. No cell is
/// negative, so no difference overflows.
#[inline(never)]
fn totals(a: &[Cells], b: &[Cells], step: impl Fn(u16, i16) -> u16) -> [[u16; LANES]; LANES] {
    let mut all = [[0; LANES]; LANES];
    for (block, out) in all.as_chunks_mut::<ROWS>().0.iter_mut().enumerate() {
        let mut totals = [[0; LANES]; ROWS];
        for (a, b) in a.iter().zip(b) {
            for (totals, b) in totals.iter_mut().zip(b.as_chunks::<ROWS>().0[block]) {
                *totals = array::from_fn(|lane| step(totals[lane], a[lane] - b));
            }
        }
        *out = totals;
    }
    all
}
