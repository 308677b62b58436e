//! Lower bounds on the slacks in a node.
//!
//! The *box bound* adds the cost to the nearest point of the box to the least price. Rounding is
//! monotone, so no cost in the box is lower, and ties are pruned exactly.
//!
//! Between clouds that lie apart, prices fall as fast as costs rise, and the box bound is off by the
//! width of the box. The *plane bound* is off by its square. Every metric is convex, so it lies above
//! its tangent plane at the box's centre, and the prices lie above the plane of the node's slopes.
//! The sum of two planes is least at a corner of the node's [frame](super::frames).
//!
//! A norm has a kink at the query's point. If that lies beside a long node, the tangent at the centre
//! may lean the wrong way. So a second tangent is laid at the end where the prices are least.

use std::ops::Range;

use mw_core::engine::{Floats, vectorized};
use mw_graph::Formula;

use super::frames::{Edges, MOST_AXES};
use super::lanes::{LANES, Lanes, lanes, least, lesser};
use super::vector::{STEEP_CHORD, Vector, norms};
use super::{Index, Price};

/// Below this distance, squares underflow and a cost may come out as 0.
pub(crate) const TINY: f64 = 1e-150;
/// A node is long if one edge is so many times another.
const LONG: f64 = 4.0;

/// The centres of some boxes along one axis.
#[inline(always)]
fn centres<S: Floats>(simd: S, sides: &[Lanes; 2]) -> Vector<S> {
    let (low, high) = (Vector(simd, sides[0]), Vector(simd, sides[1]));
    low + (high - low) * 0.5
}

/// A length that may have underflowed gives no direction.
#[inline(always)]
fn inverses<S: Floats>(lengths: Vector<S>) -> Vector<S> {
    lengths.if_below(lengths.all(TINY), lengths.all(0.0), lengths.all(1.0) / lengths)
}

/// Whether the cost is a norm, and so linear along each ray, and the nodes have frames.
#[inline(always)]
pub(crate) fn fits_needles(formula: Formula, dimension: usize) -> bool {
    match formula {
        Formula::Euclidean
        | Formula::Cityblock
        | Formula::Chebyshev
        | Formula::Rounded
        | Formula::Ceiled => dimension <= MOST_AXES,
        Formula::Squared | Formula::HalfSquared | Formula::Arc => false,
    }
}

impl Index {
    /// The bounds of a group of siblings, for a point and its radius. One that is `enough`, the last
    /// part of the query, may be less than the best.
    #[inline(always)]
    pub(super) fn bounds<S: Floats>(
        &self,
        simd: S,
        [height, group]: [usize; 2],
        query: (&[f64], Price, f64),
    ) -> Vector<S> {
        // With a constant dimension the loops unroll, and the vectors stay in registers.
        match self.dimension {
            2 => self.bounds_in(simd, 2, [height, group], query),
            3 => self.bounds_in(simd, 3, [height, group], query),
            dimension => self.bounds_in(simd, dimension, [height, group], query),
        }
    }

    #[inline(always)]
    fn bounds_in<S: Floats>(
        &self,
        simd: S,
        dimension: usize,
        [height, group]: [usize; 2],
        (from, radius, enough): (&[f64], Price, f64),
    ) -> Vector<S> {
        let level = &self.levels[height];
        let (boxes, from) = (&level.boxes[group * dimension..][..dimension], &from[..dimension]);
        let floors = &level.floors[group];
        let [gaps] = norms(
            simd,
            (self.formula, dimension),
            #[inline(always)]
            |axis| {
                let (low, high) = (Vector(simd, boxes[axis][0]), Vector(simd, boxes[axis][1]));
                let at = low.all(from[axis]);
                [at.all(0.0).max((low - at).max(at - high))]
            },
        );
        let mut costs = gaps.costs(self.formula) * self.scale;
        costs = costs.if_below(costs.all(self.limit), costs, costs.all(f64::INFINITY));
        if !self.has_slopes {
            return costs.slack([&floors.high, &floors.low], radius);
        }
        let edges = &level.edges[group * dimension..][..dimension];
        let frames =
            (edges, &level.directions[group * dimension * dimension..][..dimension * dimension]);
        let intercepts = Vector(simd, floors.intercepts);
        costs = costs.max(self.plane_bounds::<false, S>(simd, boxes, frames, from) + intercepts);
        let slacks = costs.slack([&floors.high, &floors.low], radius);
        if slacks.below(enough) & self.kinked(simd, edges) == 0 {
            return slacks;
        }
        costs = costs.max(self.plane_bounds::<true, S>(simd, boxes, frames, from) + intercepts);
        costs.slack([&floors.high, &floors.low], radius)
    }

    /// A bit for each node that a second tangent may bound better.
    #[inline(always)]
    fn kinked<S: Floats>(&self, simd: S, edges: &[Edges]) -> u32 {
        match (self.formula, edges) {
            (Formula::Squared | Formula::HalfSquared | Formula::Arc, _) => 0,
            (Formula::Euclidean | Formula::Rounded | Formula::Ceiled, [first, .., last]) => {
                (Vector(simd, last.reaches) * LONG - Vector(simd, first.reaches)).below(0.0)
            }
            (Formula::Euclidean | Formula::Rounded | Formula::Ceiled, _)
            | (Formula::Cityblock | Formula::Chebyshev, _) => u32::MAX,
        }
    }

    /// The least of the cost's tangent plane plus the slopes, over each frame. The tangent
    /// touches at the centre, or else `DOWNHILL`.
    #[inline(always)]
    fn plane_bounds<const DOWNHILL: bool, S: Floats>(
        &self,
        simd: S,
        boxes: &[[Lanes; 2]],
        (edges, directions): (&[Edges], &[Lanes]),
        from: &[f64],
    ) -> Vector<S> {
        let (formula, scale) = (self.formula, self.scale);
        let mut all = [Vector(simd, [0.0; LANES]); MOST_AXES];
        for ((offsets, sides), &from) in all.iter_mut().zip(boxes).zip(from) {
            *offsets = centres(simd, sides) - from;
        }
        if DOWNHILL {
            for (edges, directions) in edges.iter().zip(directions.chunks_exact(boxes.len())) {
                for (offsets, directions) in all.iter_mut().zip(directions) {
                    *offsets = *offsets + Vector(simd, edges.downhill) * Vector(simd, *directions);
                }
            }
        }
        let [lengths] = norms(
            simd,
            (formula, boxes.len()),
            #[inline(always)]
            |axis| [all[axis % MOST_AXES]],
        );
        let (zero, one) = (lengths.all(0.0), lengths.all(1.0));
        // The tangent's height at the centre, its gradient over the offset, and the most by which
        // underflow or a whole number can leave a cost below it.
        let (costs, factors, lost) = match formula {
            Formula::Squared => (lengths, one + one, TINY * TINY),
            Formula::HalfSquared => (lengths * 0.5, one, TINY * TINY),
            Formula::Cityblock | Formula::Chebyshev => (lengths, one, f64::MIN_POSITIVE),
            Formula::Euclidean | Formula::Ceiled => (lengths, inverses(lengths), 2.0 * TINY),
            Formula::Rounded => (lengths, inverses(lengths), 0.5),
            Formula::Arc => {
                let chords = Vector(simd, lanes(|lane| lesser(lengths.1[lane], STEEP_CHORD)));
                let arcs = Vector(simd, lanes(|lane| Formula::arc(chords.1[lane])));
                let steepness = Vector(simd, lanes(|lane| Formula::arc_slope(chords.1[lane])));
                let arcs = arcs + steepness * (lengths - chords);
                (arcs, steepness * inverses(lengths), 1e5 * TINY)
            }
        };
        // Chebyshev's gradient lies along the first of the longest axes.
        let mut longest = costs;
        let mut steepness = zero;
        for own in all.iter_mut().take(boxes.len()) {
            let offsets = *own;
            let gradients = match formula {
                Formula::Cityblock => offsets.if_below(zero, zero - one, one),
                Formula::Chebyshev => {
                    let signs = offsets.if_below(zero, zero - one, one);
                    let gradients = offsets.abs().if_below(longest, zero, signs);
                    longest = offsets.abs().if_below(longest, longest, zero + f64::INFINITY);
                    gradients
                }
                Formula::Euclidean
                | Formula::Squared
                | Formula::Rounded
                | Formula::Ceiled
                | Formula::HalfSquared
                | Formula::Arc => offsets * factors,
            };
            (*own, steepness) = (gradients, steepness + gradients.abs());
        }
        let (mut falls, mut extents) = (zero, zero);
        for (edges, directions) in edges.iter().zip(directions.chunks_exact(boxes.len())) {
            let mut rises = zero;
            for (&gradients, directions) in all.iter().zip(directions) {
                rises = rises + gradients * Vector(simd, *directions);
            }
            let (middles, reaches) = (Vector(simd, edges.middles), Vector(simd, edges.reaches));
            let slopes = rises * reaches * scale + Vector(simd, edges.slopes);
            let ways = if DOWNHILL { middles - Vector(simd, edges.downhill) } else { middles };
            falls = falls + (slopes.abs() - rises * ways * scale);
            extents = extents + (middles.abs() + reaches);
        }
        let sizes = (costs + steepness * extents) * scale;
        costs * scale - falls - (sizes * self.relative_error() + lost * scale)
    }

    /// More than the roundings of a cost and of a plane's value add up to.
    #[inline(always)]
    fn relative_error(&self) -> f64 {
        // An arc's slope is up to three times the arc over its chord, and is itself off by 5 ε.
        let arc = if self.formula == Formula::Arc { 64 } else { 0 };
        (3 * self.dimension + 6 + arc) as f64 * f64::EPSILON
    }

    /// Brings all nodes up to date with the prices.
    pub(super) fn refit(&mut self, slopes: bool) {
        self.has_slopes = slopes && self.dimension <= MOST_AXES;
        self.is_stale = false;
        if self.has_slopes && self.levels[0].edges.is_empty() {
            self.fit_frames();
        }
        for height in 0..self.levels.len() {
            for node in 0..self.levels[height].visits.len() {
                if self.has_slopes {
                    self.fit_slopes(height, node);
                }
                self.fit_floor(height, node);
            }
        }
    }

    /// The blocks of points under a node.
    #[inline(always)]
    pub(super) fn blocks(&self, height: usize, node: usize) -> Range<usize> {
        let blocks = self.levels[height].span / LANES;
        node * blocks..((node + 1) * blocks).min(self.low.len())
    }

    /// Finds a node's least price, and lifts the plane of its slopes until it touches a price.
    pub(super) fn fit_floor(&mut self, height: usize, node: usize) {
        let (floor, intercept) = vectorized(
            #[inline(always)]
            || {
                let floor = self.least_price(self.blocks(height, node));
                (floor, if self.has_slopes { self.intercept(height, node, floor) } else { 0.0 })
            },
        );
        let level = &mut self.levels[height];
        let (floors, lane) = (&mut level.floors[node / LANES], node % LANES);
        (floors.high[lane], floors.low[lane]) = (floor.high, floor.low);
        (floors.intercepts[lane], level.visits[node]) = (intercept, 0);
    }

    #[inline(always)]
    fn least_price(&self, blocks: Range<usize>) -> Price {
        let (highs, lows) = (&self.high[blocks.clone()], &self.low[blocks]);
        let mut all = [f64::INFINITY; LANES];
        for (high, low) in highs.iter().zip(lows) {
            let real = lanes(|lane| if low[lane] < f64::INFINITY { high[lane] } else { low[lane] });
            all = lanes(|lane| lesser(all[lane], real[lane]));
        }
        let base = least(all);
        all = [f64::INFINITY; LANES];
        for (high, low) in highs.iter().zip(lows) {
            all = lanes(|lane| lesser(all[lane], (high[lane] - base) + low[lane]));
        }
        Price { high: base, low: least(all) }
    }

    #[inline(always)]
    fn intercept(&self, height: usize, node: usize, floor: Price) -> f64 {
        let (frame, dimension) = (self.frame(height, node), self.dimension);
        let edges = &self.levels[height].edges[node / LANES * dimension..][..dimension];
        let (mut all, error) = ([f64::INFINITY; LANES], self.relative_error());
        let mut places = [[0.0; LANES]; MOST_AXES];
        for block in self.blocks(height, node) {
            let mut rests = self.heights(block, &frame, floor);
            rests = lanes(|lane| rests[lane] * (1.0 - error));
            self.locate(block, &frame, &mut places);
            for (edges, places) in edges.iter().zip(&places) {
                let slope = edges.slopes[node % LANES];
                rests = lanes(|lane| rests[lane] - slope * places[lane]);
            }
            all = lanes(|lane| lesser(all[lane], rests[lane]));
        }
        let size: f64 = edges.iter().map(|edges| edges.slopes[node % LANES].abs()).sum();
        Some(least(all) - size * error).filter(|all| all.is_finite()).unwrap_or(f64::NEG_INFINITY)
    }
}
