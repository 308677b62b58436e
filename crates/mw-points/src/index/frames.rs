//! A slanted box around each node, for the plane bound.
//!
//! Points on a curve, on a sphere or in a long cell fill little of the box along the axes. A *frame*
//! shears that box until it fits them:
//!
//! ```text
//! point = centre + Σ t(j) · edge(j),    with each t(j) within reach(j) of middle(j)
//! ```
//!
//! The edges come from the LDLᵀ factors of the points' covariance. Edge `j` is 1 along its *pivot*
//! axis and 0 along the earlier pivots, so `t` follows by substitution. Any such edges are valid.

use mw_core::engine::{filled, vectorized};

use super::Index;
use super::lanes::{LANES, Lanes, greater, lanes, least, lesser, sum};

/// With more axes, a leaf has too few points for a plane.
pub(super) const MOST_AXES: usize = 8;
/// An edge leans towards an axis only if it explains this share of that axis's variance. Below it,
/// the slanted box is likely the larger.
const EXPLAINED: f64 = 0.5;

/// One edge of each node in a group.
#[derive(Clone, Copy, Default)]
pub(super) struct Edges {
    pivots: [u8; LANES],
    pub(super) middles: Lanes,
    pub(super) reaches: Lanes,
    /// How much the price rises from the edge's middle to its end.
    pub(super) slopes: Lanes,
    /// The `t` of the frame's side or corner at which the price is least.
    pub(super) downhill: Lanes,
}

/// The frame of one node.
#[derive(Default)]
pub(super) struct Frame {
    pub(super) centre: [f64; MOST_AXES],
    pivots: [usize; MOST_AXES],
    edges: [[f64; MOST_AXES]; MOST_AXES],
    middles: [f64; MOST_AXES],
    /// The inverses of the reaches, or 0 for an edge without length.
    inverses: [f64; MOST_AXES],
}

/// The centre of an interval, and a distance from it that no point of the interval exceeds by more
/// than a rounding.
#[inline(always)]
fn centre_and_reach(low: f64, high: f64) -> (f64, f64) {
    let centre = low + 0.5 * (high - low);
    (centre, greater(high - centre, centre - low))
}

#[inline(always)]
fn inverse(reach: f64) -> f64 {
    if reach > f64::MIN_POSITIVE { 1.0 / reach } else { 0.0 }
}

impl Index {
    /// Gives every node its frame.
    pub(super) fn fit_frames(&mut self) {
        let dimension = self.dimension;
        for height in 0..self.levels.len() {
            let count = self.levels[height].boxes.len();
            let mut edges = filled(count, Edges::default());
            let mut directions = filled(count * dimension, [0.0; LANES]);
            for node in 0..self.levels[height].visits.len() {
                let (frame, ranges) = vectorized(
                    #[inline(always)]
                    || self.fit_frame(height, node),
                );
                let (first, lane) = (node / LANES * dimension, node % LANES);
                for (edge, all) in edges[first..][..dimension].iter_mut().enumerate() {
                    all.pivots[lane] = frame.pivots[edge] as u8;
                    (all.middles[lane], all.reaches[lane]) = ranges[edge];
                    let all = &mut directions[(first + edge) * dimension..][..dimension];
                    all.iter_mut().zip(frame.edges[edge]).for_each(|(all, own)| all[lane] = own);
                }
            }
            (self.levels[height].edges, self.levels[height].directions) = (edges, directions);
        }
    }

    /// A node's centre and edges, and the middle and the reach of each edge.
    #[inline(always)]
    fn fit_frame(&self, height: usize, node: usize) -> (Frame, [(f64, f64); MOST_AXES]) {
        let (dimension, mut frame) = (self.dimension, Frame::default());
        let shrink = inverse(self.centre_into(&mut frame, height, node));
        let (mut moments, mut sums) = ([[0.0; MOST_AXES]; MOST_AXES], [0.0; MOST_AXES]);
        let (mut count, mut offsets) = (0.0, [[0.0; LANES]; MOST_AXES]);
        for block in self.sample(height, node) {
            for axis in 0..dimension {
                let points = &self.points[block * dimension + axis];
                offsets[axis] = lanes(|lane| (points[lane] - frame.centre[axis]) * shrink);
                sums[axis] += sum(offsets[axis]);
                for other in 0..=axis {
                    moments[axis][other] +=
                        sum(lanes(|lane| offsets[axis][lane] * offsets[other][lane]));
                }
            }
            count += LANES as f64;
        }
        for axis in 0..dimension {
            for other in 0..=axis {
                moments[axis][other] -= sums[axis] * sums[other] / count;
                moments[other][axis] = moments[axis][other];
            }
        }
        frame.factor(moments, dimension);

        let mut ranges = [[[f64::INFINITY; LANES]; 2]; MOST_AXES];
        for block in self.blocks(height, node) {
            self.substitute(block, &frame, &mut offsets);
            for ([low, high], along) in ranges.iter_mut().zip(&offsets[..dimension]) {
                *low = lanes(|lane| lesser(low[lane], along[lane]));
                *high = lanes(|lane| lesser(high[lane], -along[lane]));
            }
        }
        let mut extents = [(0.0, 0.0); MOST_AXES];
        for (extent, &[low, high]) in extents.iter_mut().zip(&ranges[..dimension]) {
            *extent = centre_and_reach(least(low), -least(high));
        }
        (frame, extents)
    }

    /// Sets the centre to that of a node's box, and returns the box's greatest reach.
    #[inline(always)]
    fn centre_into(&self, frame: &mut Frame, height: usize, node: usize) -> f64 {
        let boxes = &self.levels[height].boxes[node / LANES * self.dimension..][..self.dimension];
        let mut widest = 0.0;
        for (centre, [low, high]) in frame.centre.iter_mut().zip(boxes) {
            let (middle, reach) = centre_and_reach(low[node % LANES], high[node % LANES]);
            (*centre, widest) = (middle, greater(widest, reach));
        }
        widest
    }

    /// An even sample of a node's blocks, which fits as well as all.
    #[inline(always)]
    pub(super) fn sample(&self, height: usize, node: usize) -> impl Iterator<Item = usize> {
        let blocks = self.blocks(height, node);
        blocks.clone().step_by((blocks.len() / LANES) | 1)
    }

    #[inline(always)]
    pub(super) fn frame(&self, height: usize, node: usize) -> Frame {
        let (level, dimension, mut frame) =
            (&self.levels[height], self.dimension, Frame::default());
        self.centre_into(&mut frame, height, node);
        let (first, lane) = (node / LANES * dimension, node % LANES);
        for (edge, all) in level.edges[first..][..dimension].iter().enumerate() {
            (frame.pivots[edge], frame.middles[edge]) =
                (all.pivots[lane].into(), all.middles[lane]);
            frame.inverses[edge] = inverse(all.reaches[lane]);
            let all = &level.directions[(first + edge) * dimension..][..dimension];
            frame.edges[edge].iter_mut().zip(all).for_each(|(own, all)| *own = all[lane]);
        }
        frame
    }

    /// Finds `t` for a block's points.
    #[inline(always)]
    fn substitute(&self, block: usize, frame: &Frame, along: &mut [Lanes]) {
        for edge in 0..self.dimension {
            let pivot = frame.pivots[edge] % MOST_AXES;
            let points = &self.points[block * self.dimension + pivot];
            let mut rest = lanes(|lane| points[lane] - frame.centre[pivot]);
            for (earlier, direction) in along[..edge].iter().zip(&frame.edges) {
                rest = lanes(|lane| rest[lane] - earlier[lane] * direction[pivot]);
            }
            along[edge] = rest;
        }
    }

    /// Finds where a block's points lie along each edge, from −1 to 1.
    #[inline(always)]
    pub(super) fn locate(&self, block: usize, frame: &Frame, places: &mut [Lanes]) {
        self.substitute(block, frame, places);
        for (edge, places) in places[..self.dimension].iter_mut().enumerate() {
            *places = lanes(|lane| (places[lane] - frame.middles[edge]) * frame.inverses[edge]);
        }
    }
}

impl Frame {
    /// Chooses the pivots and the edges, the axis with the most variance left first.
    #[inline(always)]
    fn factor(&mut self, mut covariance: [[f64; MOST_AXES]; MOST_AXES], dimension: usize) {
        self.pivots = std::array::from_fn(|axis| axis);
        for edge in 0..dimension {
            let variance = |place: usize| covariance[self.pivots[place]][self.pivots[place]];
            let wider = |a, b| if variance(b) > variance(a) { b } else { a };
            let widest = (edge..dimension).fold(edge, wider);
            self.pivots.swap(edge, widest);
            let (pivot, later) = (self.pivots[edge], &self.pivots[edge + 1..dimension]);
            let own = covariance[pivot];
            self.edges[edge][pivot] = 1.0;
            for &axis in later {
                let lean = own[axis] / own[pivot];
                if lean.is_finite() && lean * own[axis] > EXPLAINED * covariance[axis][axis] {
                    self.edges[edge][axis] = lean.clamp(-1.0, 1.0);
                }
            }
            let leans = self.edges[edge];
            for &a in later {
                for &b in later {
                    covariance[a][b] +=
                        leans[a] * (leans[b] * own[pivot] - own[b]) - leans[b] * own[a];
                }
            }
        }
    }
}
