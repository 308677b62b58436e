//! The plane that fits a node's prices, by least squares. Any slopes give a valid bound.

use mw_core::engine::vectorized;
use mw_graph::Formula;

use super::bounds::{centre_and_reach, inverse};
use super::lanes::{LANES, Lanes, lanes};
use super::{Index, Price};

/// With more axes, a leaf has too few points for a plane.
pub(super) const MOST_AXES: usize = 8;
/// An axis is left out if the others explain all but this share of its variance.
const DEPENDENT: f64 = 1e-9;

/// For each axis of a box: its centre, and the [`inverse`] of its reach.
pub(super) type Frame = [(f64, f64); MOST_AXES];

/// The constant, the axes and the height.
const TERMS: usize = MOST_AXES + 2;

impl Index {
    #[inline(always)]
    pub(super) fn frame(&self, height: usize, node: usize) -> Frame {
        let boxes = &self.levels[height].boxes[node / LANES * self.dimension..][..self.dimension];
        let mut frame = Frame::default();
        for (axis, [low, high]) in frame.iter_mut().zip(boxes) {
            let (centre, reach) = centre_and_reach(low[node % LANES], high[node % LANES]);
            *axis = (centre, inverse(reach));
        }
        frame
    }

    /// Where a block's points lie on an axis of their box, from −1 to 1.
    #[inline(always)]
    pub(super) fn places(&self, block: usize, axis: usize, frame: &Frame) -> Lanes {
        let (points, (centre, inverse)) =
            (&self.points[block * self.dimension + axis], frame[axis]);
        lanes(|lane| (points[lane] - centre) * inverse)
    }

    /// How far a block's prices lie above `floor`. What the squared distance has above its tangent
    /// is the same for every query, so it counts here too.
    #[inline(always)]
    pub(super) fn heights(&self, block: usize, frame: &Frame, floor: Price) -> Lanes {
        let (high, low) = (&self.high[block], &self.low[block]);
        let mut heights = lanes(|lane| Price { high: high[lane], low: low[lane] }.minus(floor));
        let bend = match self.formula {
            Formula::Squared => self.scale,
            Formula::HalfSquared => 0.5 * self.scale,
            Formula::Euclidean
            | Formula::Cityblock
            | Formula::Chebyshev
            | Formula::Rounded
            | Formula::Ceiled
            | Formula::Arc => 0.0,
        };
        if bend > 0.0 {
            let axes = &self.points[block * self.dimension..][..self.dimension];
            for (points, (centre, _)) in axes.iter().zip(frame) {
                let offsets = lanes(|lane| points[lane] - centre);
                heights = lanes(|lane| heights[lane] + offsets[lane] * offsets[lane] * bend);
            }
        }
        heights
    }

    pub(super) fn fit_slopes(&mut self, height: usize, node: usize) {
        let mut system = vectorized(
            #[inline(always)]
            || self.normal_equations(height, node),
        );
        let (dimension, last) = (self.dimension, self.dimension + 1);
        // Gaussian elimination on the upper triangle.
        let least: [f64; TERMS] = std::array::from_fn(|term| system[term][term] * DEPENDENT);
        for pivot in 0..last {
            let own = system[pivot];
            if own[pivot] > least[pivot] {
                for (row, terms) in system.iter_mut().enumerate().take(last).skip(pivot + 1) {
                    let factor = own[row] / own[pivot];
                    (row..=last).for_each(|term| terms[term] -= factor * own[term]);
                }
            }
        }
        let mut solution = [0.0; TERMS];
        for row in (1..last).rev() {
            let known: f64 = (row + 1..last).map(|term| system[row][term] * solution[term]).sum();
            let slope = (system[row][last] - known) / system[row][row];
            if system[row][row] > least[row] && slope.is_finite() {
                solution[row] = slope;
            }
        }
        let slopes = &mut self.levels[height].slopes[node / LANES * dimension..][..dimension];
        slopes.iter_mut().zip(&solution[1..]).for_each(|(all, &own)| all[node % LANES] = own);
    }

    /// The sums of the products of all terms, in the upper triangle.
    #[inline(always)]
    fn normal_equations(&self, height: usize, node: usize) -> [[f64; TERMS]; TERMS] {
        let (frame, last) = (self.frame(height, node), self.dimension + 1);
        let blocks = self.blocks(height, node);
        let floor = self.price((blocks.start * LANES) as u32);
        let mut system = [[0.0; TERMS]; TERMS];
        // An even sample of a large node's blocks fits as well as all.
        for block in blocks.clone().step_by((blocks.len() / LANES) | 1) {
            let heights = self.heights(block, &frame, floor);
            let mut terms = [[0.0; LANES]; TERMS];
            let is_real = |lane: usize| heights[lane] < f64::INFINITY;
            terms[0] = lanes(|lane| if is_real(lane) { 1.0 } else { 0.0 });
            terms[last] = lanes(|lane| if is_real(lane) { heights[lane] } else { 0.0 });
            for axis in 0..self.dimension {
                let places = self.places(block, axis, &frame);
                terms[axis + 1] = lanes(|lane| places[lane] * terms[0][lane]);
            }
            for (row, sums) in system.iter_mut().enumerate().take(last) {
                for term in row..=last {
                    let [a, b, c, d, e, f, g, h] =
                        lanes(|lane| terms[row][lane] * terms[term][lane]);
                    sums[term] += ((a + e) + (c + g)) + ((b + f) + (d + h));
                }
            }
        }
        system
    }
}
