//! Answering one query by the tree.

use mw_core::engine::{Floats, Grow, NONE};
use mw_graph::Formula;

use super::lanes::LANES;
use super::vector::{Vector, norms};
use super::{BLOCKS, Best, Index, LEAF, Price, Wish};

/// A stale node looks at its prices again after this many visits for each of its leaves, so that
/// looking costs less than the visits did.
const VISITS: usize = 4;

/// Radii that depend on the other point, as they do within odd sets.
pub(crate) trait Radii {
    /// The greatest radius of `own` towards any point of a node.
    fn towards_node(&self, own: u32, height: usize, node: usize) -> Price;

    /// The radius of `own` towards another point.
    fn towards(&self, own: u32, other: u32) -> Price;
}

pub(crate) struct Query<'a> {
    pub(crate) point: &'a [f64],
    pub(crate) radius: Price,
    /// The point's place in the index, or `NONE`. It is no answer.
    pub(crate) own: u32,
    /// A point whose leaf is searched first. Ties go to that leaf, which spreads them out.
    pub(crate) near: u32,
    /// The leaves before this point's may be passed over.
    pub(crate) first: u32,
    pub(crate) best: Best,
}

#[derive(Clone, Copy)]
pub(super) struct Pending {
    bound: f64,
    height: u32,
    node: u32,
}

impl<'a> Query<'a> {
    /// A query from a point that is not in the index.
    pub(crate) fn new(point: &'a [f64], radius: Price, near: u32, wish: Wish) -> Self {
        Query { point, radius, own: NONE, near, first: 0, best: Best::new(wish) }
    }

    /// A query from the index's point `own`.
    pub(crate) fn within(point: &'a [f64], radius: Price, own: u32, wish: Wish) -> Self {
        Query { point, radius, own, near: own, first: 0, best: Best::new(wish) }
    }

    #[inline(always)]
    pub(super) fn radius_towards(
        &self,
        radii: Option<&dyn Radii>,
        height: usize,
        node: usize,
    ) -> Price {
        radii.map_or(self.radius, |radii| radii.towards_node(self.own, height, node))
    }
}

impl Index {
    /// Searches depth first, the child with the least bound first.
    #[inline(always)]
    pub(super) fn descend(
        &mut self,
        simd: impl Floats,
        query: &mut Query<'_>,
        radii: Option<&dyn Radii>,
    ) -> usize {
        let near = query.near / LEAF as u32;
        // Copies of a point may tie with many others, which no bound shows. One search is enough.
        let is_copy = query.own == NONE && self.last.0 == query.point;
        let known = match is_copy {
            true => self.last.1.slack(0.0, query.radius) + query.best.tolerance() / 2.0,
            false => f64::NEG_INFINITY,
        };
        let root = Pending { bound: f64::NEG_INFINITY, height: self.levels.len() as u32, node: 0 };
        self.pending.make_room(LANES * (self.levels.len() + 1));
        self.pending.push(root);
        self.pending.push(Pending { height: 0, node: near, ..root });
        let mut steps = 0;
        while let Some(Pending { bound, height, node }) = self.pending.pop() {
            if known >= query.best.limit() {
                self.pending.clear();
                return steps;
            } else if bound >= query.best.limit() {
                continue;
            }
            let (height, node) = (height as usize, node as usize);
            if self.is_stale
                && let Some(level) = self.levels.get_mut(height)
            {
                level.visits[node] += 1;
                if level.visits[node] as usize * LEAF >= VISITS * level.span {
                    self.fit_floor(height, node);
                }
            }
            let radius = query.radius_towards(radii, height, node);
            let Some(height) = height.checked_sub(1) else {
                self.visit_leaf(simd, node, query, radius, radii);
                steps += LEAF;
                continue;
            };
            let bounds =
                self.bounds(simd, [height, node], (query.point, radius, query.best.limit()));
            let (mut mask, bottom) = (bounds.below(query.best.limit()), self.pending.len());
            let passed = (query.first >> self.levels[height].span.ilog2()) as usize;
            mask &= u32::MAX << passed.saturating_sub(node * LANES).min(LANES);
            if height == 0 && node == near as usize / LANES {
                mask &= !(1 << (near as usize % LANES));
            }
            while mask != 0 {
                let lane = mask.trailing_zeros() as usize;
                mask &= mask - 1;
                let node = (node * LANES + lane) as u32;
                let child = Pending { bound: bounds.1[lane % LANES], height: height as u32, node };
                let mut place = self.pending.len();
                self.pending.push(child);
                while place > bottom && self.pending[place - 1].bound <= child.bound {
                    self.pending[place] = self.pending[place - 1];
                    place -= 1;
                }
                self.pending[place] = child;
            }
            steps += LANES;
        }
        if query.own == NONE {
            self.last.0.clear();
            self.last.0.put_all(query.point.iter().copied());
            self.last.1 = query.radius.plus(query.best.least());
        }
        steps
    }

    #[inline(always)]
    pub(super) fn visit_leaf(
        &self,
        simd: impl Floats,
        leaf: usize,
        query: &mut Query<'_>,
        radius: Price,
        radii: Option<&dyn Radii>,
    ) {
        let (dimension, from) = (self.dimension, &query.point[..self.dimension]);
        let (one, other) = self.points[leaf * BLOCKS * dimension..].split_at(dimension);
        let other = &other[..dimension];
        let distances: [_; BLOCKS] = norms(
            simd,
            (self.formula, dimension),
            #[inline(always)]
            |axis| [Vector(simd, one[axis]) - from[axis], Vector(simd, other[axis]) - from[axis]],
        );
        let (mut costs, mut mask) = ([[0.0; LANES]; BLOCKS], 0);
        let (high, low) =
            (&self.high[leaf * BLOCKS..][..BLOCKS], &self.low[leaf * BLOCKS..][..BLOCKS]);
        for block in 0..BLOCKS {
            let cost = distances[block].costs(self.formula) * self.scale;
            let slack = cost.slack([&high[block], &low[block]], radius);
            mask |= slack.below(query.best.cutoff()) << (block * LANES);
            costs[block] = cost.1;
        }
        while mask != 0 {
            let place = mask.trailing_zeros() as usize % LEAF;
            mask &= mask - 1;
            let point = (leaf * LEAF + place) as u32;
            if point != query.own {
                let cost = match self.formula == Formula::Arc {
                    true => Formula::arc(distances[place / LANES].1[place % LANES]) * self.scale,
                    false => costs.as_flattened()[place],
                };
                let radius = radii.map_or(radius, |radii| radii.towards(query.own, point));
                if cost < self.limit {
                    query.best.offer(point, self.price(point).slack(cost, radius));
                }
            }
        }
    }
}
