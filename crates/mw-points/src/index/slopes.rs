//! The plane that fits a node's prices, by least squares. Any slopes give a valid bound.

use mw_core::engine::vectorized;
use mw_graph::Formula;

use super::frames::{Frame, MOST_AXES};
use super::lanes::{LANES, Lanes, lanes, sum};
use super::{Index, Price};

/// An axis is left out if the others explain all but this share of its variance.
const DEPENDENT: f64 = 1e-9;

/// A slope of this share of the steepest leads downhill all the way to the end of its edge.
const STEEP: f64 = 0.25;

/// The constant, the axes and the height.
const TERMS: usize = MOST_AXES + 2;

impl Index {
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
            for (points, centre) in axes.iter().zip(frame.centre) {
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
        let edges = &mut self.levels[height].edges[node / LANES * dimension..][..dimension];
        let steepest = solution.iter().fold(f64::MIN_POSITIVE, |most, slope| slope.abs().max(most));
        for (all, &slope) in edges.iter_mut().zip(&solution[1..]) {
            let (lane, place) = (node % LANES, (slope / steepest / STEEP).clamp(-1.0, 1.0));
            (all.slopes[lane], all.downhill[lane]) =
                (slope, all.middles[lane] - place * all.reaches[lane]);
        }
    }

    /// The sums of the products of all terms, in the upper triangle.
    #[inline(always)]
    fn normal_equations(&self, height: usize, node: usize) -> [[f64; TERMS]; TERMS] {
        let (frame, last) = (self.frame(height, node), self.dimension + 1);
        let first = self.blocks(height, node).start * LANES;
        let mut prices =
            (first..self.len).take(self.levels[height].span).map(|point| self.price(point as u32));
        let floor = prices.find(|price| price.low.is_finite()).unwrap_or_default();
        let mut system = [[0.0; TERMS]; TERMS];
        let mut terms = [[0.0; LANES]; TERMS];
        for block in self.sample(height, node) {
            let heights = self.heights(block, &frame, floor);
            let is_real = |lane: usize| heights[lane] < f64::INFINITY;
            terms[0] = lanes(|lane| if is_real(lane) { 1.0 } else { 0.0 });
            terms[last] = lanes(|lane| if is_real(lane) { heights[lane] } else { 0.0 });
            self.locate(block, &frame, &mut terms[1..]);
            for edge in 1..last {
                terms[edge] = lanes(|lane| terms[edge][lane] * terms[0][lane]);
            }
            for (row, sums) in system.iter_mut().enumerate().take(last) {
                for term in row..=last {
                    sums[term] += sum(lanes(|lane| terms[row][lane] * terms[term][lane]));
                }
            }
        }
        system
    }
}
