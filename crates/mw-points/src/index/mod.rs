//! Finding the points with the least slack: `cost + price − radius`.
//!
//! Each indexed point has a *price*, and a query brings a point and its *radius*. With prices of 0
//! that is a search for near neighbours; with the duals it finds the pairs that they do not cover.
//! The k-d trees of other crates cannot answer it, since they keep no prices in their nodes.
//!
//! The tree is the [`Cloud`]'s order: a leaf is a run of 16 points, and a node has 8 children,
//! whose bounds are computed together. Where the bounds fail, as in high dimensions, queries go
//! over all leaves in batches instead.

mod best;
mod bounds;
mod frames;
mod lanes;
mod passes;
mod price;
mod scan;
mod search;
mod slopes;
#[cfg(test)]
mod tests;
mod vector;

use mw_core::engine::{Gather, Grow, InstructionSet, filled, reserved, zeros};
use mw_graph::Formula;

use crate::cloud::Cloud;
use crate::product::{Lattice, Rounded};
pub(crate) use best::{Best, Wish};
pub(crate) use bounds::{TINY, fits_needles};
use lanes::{LANES, Lanes, greater, lanes, least, lesser};
pub(crate) use price::Price;
pub(crate) use search::{Query, Radii};

/// The blocks of [`LANES`] points in a leaf.
const BLOCKS: usize = 2;
const LEAF: usize = BLOCKS * LANES;

pub(crate) struct Index {
    simd: InstructionSet,
    formula: Formula,
    dimension: usize,
    len: usize,
    /// The power of two that takes a cost to the units of the prices.
    scale: f64,
    /// No point is found whose cost, in those units, is this much.
    limit: f64,
    /// By block, then axis. The last leaf is filled up with copies of the last point.
    points: Vec<Lanes>,
    /// The two parts of the points' prices, by block. A copy's is infinite.
    high: Vec<Lanes>,
    low: Vec<Lanes>,
    /// The points again, for a scan by matrix products.
    rounded: Option<(Lattice, Rounded)>,
    /// The leaves first. The last level has one group.
    levels: Vec<Level>,
    has_slopes: bool,
    /// Whether prices may have risen since the nodes last looked at them.
    is_stale: bool,
    /// Whether the tree is of no use.
    is_flat: bool,
    /// How many single queries there have been at these prices, and their steps.
    trial: (usize, usize),
    /// The nodes that a search has yet to visit.
    pending: Vec<search::Pending>,
    /// The point of an earlier query, and what no cost and price from it is below.
    last: (Vec<f64>, Price),
}

/// The nodes of one height, in groups of siblings.
struct Level {
    /// The points under each node but the last.
    span: usize,
    /// The least and the greatest coordinates, by group, then axis.
    boxes: Vec<[Lanes; 2]>,
    /// The [`frames`], by group, then edge. They are empty until slopes are needed.
    edges: Vec<frames::Edges>,
    /// By group, then edge, then axis.
    directions: Vec<Lanes>,
    floors: Vec<Floors>,
    /// By node, since it last looked at its prices.
    visits: Vec<u32>,
}

/// What no price in a node is below.
#[derive(Clone, Copy)]
struct Floors {
    /// The least price.
    high: Lanes,
    low: Lanes,
    /// How far above that the plane of the slopes passes the frame's middle.
    intercepts: Lanes,
}

impl Index {
    /// An index of at least one point, with prices of 0.
    pub(crate) fn new(cloud: &Cloud, formula: Formula, lattice: Option<&Lattice>) -> Self {
        let (dimension, len) = (cloud.dimension(), cloud.len());
        let blocks = len.div_ceil(LEAF) * BLOCKS;
        let mut points = reserved(blocks * dimension);
        for first in (0..blocks * LANES).step_by(LANES) {
            let point = |lane: usize| cloud.point((first + lane).min(len - 1) as u32);
            points.extend((0..dimension).map(|axis| lanes(|lane| point(lane)[axis])));
        }
        let mut levels = vec![Level::new(LEAF, len, dimension, |leaf, axis| {
            let blocks =
                (0..BLOCKS).map(|block| points[(leaf * BLOCKS + block) * dimension + axis]);
            let widen = |[low, high]: [f64; 2], each| [lesser(low, each), greater(high, each)];
            blocks.flatten().fold([f64::INFINITY, f64::NEG_INFINITY], widen)
        })];
        while let Some(level) = levels.last().filter(|level| level.floors.len() > 1) {
            levels.put(Level::new(level.span * LANES, len, dimension, |node, axis| {
                let [low, high] = level.boxes[node * dimension + axis];
                [least(low), -least(lanes(|lane| -high[lane]))]
            }));
        }
        let (high, mut low) = (filled(blocks, [0.0; LANES]), filled(blocks, [0.0; LANES]));
        low.as_flattened_mut()[len..].fill(f64::INFINITY);
        let mut index = Index {
            simd: InstructionSet::default(),
            formula,
            dimension,
            len,
            scale: 1.0,
            limit: f64::INFINITY,
            points,
            high,
            low,
            rounded: lattice.map(|lattice| (lattice.clone(), lattice.round(cloud.points()))),
            levels,
            has_slopes: false,
            is_stale: false,
            is_flat: false,
            trial: (0, 0),
            pending: Vec::new(),
            last: Default::default(),
        };
        index.refit(false);
        index
    }

    /// Leaves out the pairs that cost at least `limit`, in the units of the prices.
    pub(crate) fn with_limit(self, limit: f64) -> Self {
        Index { limit, ..self }
    }

    /// Sets all prices, in units of a cost times `scale`. Slopes pay where the prices have a trend.
    pub(crate) fn set_prices(&mut self, scale: f64, slopes: bool, price: impl Fn(u32) -> Price) {
        let parts = self.high.as_flattened_mut().iter_mut().zip(self.low.as_flattened_mut());
        for (point, (high, low)) in (0..self.len as u32).zip(parts) {
            Price { high: *high, low: *low } = price(point);
        }
        (self.scale, self.trial) = (scale, (0, 0));
        self.last.0.clear();
        self.refit(slopes);
    }

    #[inline]
    pub(crate) fn price(&self, point: u32) -> Price {
        Price {
            high: self.high.as_flattened()[point as usize],
            low: self.low.as_flattened()[point as usize],
        }
    }

    /// Raises a price. The nodes' floors stay valid, and catch up as searches visit them.
    #[inline]
    fn raise(&mut self, point: u32, rise: f64) {
        self.low.as_flattened_mut()[point as usize] += rise;
        self.is_stale = true;
    }

    /// The number of points under each node but the last, from the leaves up.
    pub(crate) fn spans(&self) -> impl Iterator<Item = usize> {
        self.levels.iter().map(|level| level.span)
    }
}

impl Level {
    /// `sides` gives a node's least and greatest coordinate on an axis.
    fn new(
        span: usize,
        len: usize,
        dimension: usize,
        sides: impl Fn(usize, usize) -> [f64; 2],
    ) -> Self {
        let nodes = len.div_ceil(span);
        let groups = nodes.div_ceil(LANES);
        let group = |group: usize, axis| {
            let all: [_; LANES] =
                std::array::from_fn(|lane| sides((group * LANES + lane).min(nodes - 1), axis));
            [lanes(|lane| all[lane][0]), lanes(|lane| all[lane][1])]
        };
        let empty =
            Floors { high: [0.0; LANES], low: [f64::INFINITY; LANES], intercepts: [0.0; LANES] };
        Level {
            span,
            boxes: (0..groups * dimension).map(|at| group(at / dimension, at % dimension)).gather(),
            edges: Vec::new(),
            directions: Vec::new(),
            floors: filled(groups, empty),
            visits: zeros(nodes),
        }
    }
}
