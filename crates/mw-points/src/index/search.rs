//! Answering queries: by the tree, or by a scan of all leaves.

use mw_core::Stop;
use mw_core::engine::{Floats, Grow, Kernel, NONE, Simd, Watch};
use mw_graph::Formula;

use super::lanes::LANES;
use super::vector::{Vector, norms};
use super::{BLOCKS, Best, Index, LEAF, Price, Wish};

/// A stale node looks at its prices again after this many visits for each of its leaves, so that
/// looking costs less than the visits did.
const VISITS: usize = 4;
/// The queries that decide whether the tree is of use.
const PROBES: usize = 16;
/// A visit to a leaf by the tree takes as long as so many in a scan without a product.
const TREE_COST: usize = 3;
/// So few points are searched by the tree in any case.
const FEW: usize = 512;

/// Radii that depend on the other point, as they do within odd sets.
pub(crate) trait Radii {
    /// The greatest radius of `own` towards any point of a node.
    fn towards_node(&self, own: u32, height: usize, node: usize) -> Price;

    /// The radius of `own` towards another point.
    fn towards(&self, own: u32, other: u32) -> Price;
}

/// A point, and what to add to its price.
type Rise = (u32, f64);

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

struct Search<'a, 'b> {
    index: &'a mut Index,
    queries: &'a mut [Query<'b>],
    radii: Option<&'a dyn Radii>,
}

impl Kernel for Search<'_, '_> {
    type Output = usize;

    #[inline(always)]
    fn run<const N: usize>(self, simd: impl Simd<N>) -> usize {
        let Search { index, queries, radii } = self;
        if index.is_flat {
            return index.scan(simd, queries, radii);
        }
        let mut steps = 0;
        for query in queries {
            steps += index.descend(simd, query, radii);
        }
        steps
    }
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
    /// Whether the last pass scanned all leaves.
    pub(crate) fn is_flat(&self) -> bool {
        self.is_flat
    }

    /// How many queries [`Index::search`] should get at once.
    fn batch(&self) -> usize {
        if self.is_flat { self.scan_batch() } else { 1 }
    }

    /// Chooses between the tree and the scan, by trying a few of `count` queries.
    fn choose<'a>(
        &mut self,
        count: usize,
        query: &dyn Fn(u32) -> Query<'a>,
        radii: Option<&dyn Radii>,
    ) {
        self.is_flat = false;
        let probes = (0..PROBES).map(|probe| (count * (2 * probe + 1) / (2 * PROBES)) as u32);
        let whole = |probe| Query { first: 0, ..query(probe) };
        let steps: usize = probes.map(|probe| self.search(&mut [whole(probe)], radii)).sum();
        self.is_flat = self.is_scan_quicker(steps);
    }

    /// Fills in each query's best points, and returns how many points and nodes it looked at.
    pub(super) fn search(&mut self, queries: &mut [Query<'_>], radii: Option<&dyn Radii>) -> usize {
        let steps = self.simd.run(Search { index: self, queries: &mut *queries, radii });
        queries.iter_mut().for_each(|query| query.best.finish());
        steps
    }

    /// Answers one query. The first few at the same prices choose between the tree and the scan.
    pub(crate) fn search_one(&mut self, query: &mut Query<'_>) -> usize {
        let (asked, spent) = self.trial;
        if asked <= PROBES {
            self.is_flat = asked == PROBES && self.is_scan_quicker(spent);
        }
        let steps = self.search(std::slice::from_mut(query), None);
        self.trial = (asked + 1, spent + steps);
        steps
    }

    /// Whether it is, if [`PROBES`] queries of the tree take so many steps.
    fn is_scan_quicker(&self, steps: usize) -> bool {
        let speed = if self.rounded.is_some() { self.dimension.min(32) } else { 8 };
        steps * TREE_COST * speed / 8 > PROBES * self.len.max(FEW)
    }

    /// Answers `count` queries, by the tree or the scan, and hands over each answer in turn.
    pub(crate) fn search_all<'a>(
        &mut self,
        count: usize,
        query: &dyn Fn(u32) -> Query<'a>,
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(u32, &Query<'a>),
    ) -> Result<(), Stop> {
        self.search_raising(count, (query, None), watch, &mut |id, query| {
            answer(id, query);
            None
        })
    }

    /// As [`Index::search_all`], while `answer` says to go on. Returns whether it always did.
    pub(crate) fn search_while<'a>(
        &mut self,
        count: usize,
        query: &dyn Fn(u32) -> Query<'a>,
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(u32, &Best) -> bool,
    ) -> Result<bool, Stop> {
        self.each_answer(count, (query, None), watch, &mut |_, id, query| answer(id, &query.best))
    }

    /// As [`Index::search_all`], with any radii. An answer may return a point, and a rise of its price.
    pub(crate) fn search_raising<'a>(
        &mut self,
        count: usize,
        (query, radii): (&dyn Fn(u32) -> Query<'a>, Option<&dyn Radii>),
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(u32, &Query<'a>) -> Option<Rise>,
    ) -> Result<(), Stop> {
        let raise = &mut |index: &mut Self, id, query: &Query<'a>| {
            answer(id, query).inspect(|&(point, rise)| index.raise(point, rise));
            true
        };
        self.each_answer(count, (query, radii), watch, raise).map(drop)
    }

    fn each_answer<'a>(
        &mut self,
        count: usize,
        (query, radii): (&dyn Fn(u32) -> Query<'a>, Option<&dyn Radii>),
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(&mut Self, u32, &Query<'a>) -> bool,
    ) -> Result<bool, Stop> {
        self.choose(count, query, radii);
        let (mut queries, batch) = (Vec::new(), self.batch());
        for first in (0..count).step_by(batch) {
            queries.clear();
            queries.put_all((first as u32..count.min(first + batch) as u32).map(query));
            let steps = self.search(&mut queries, radii);
            for (id, query) in (first as u32..).zip(&queries) {
                if !answer(self, id, query) {
                    return Ok(false);
                }
            }
            watch.step(steps, || first as f64 / count as f64)?;
        }
        Ok(true)
    }

    /// Searches depth first, the child with the least bound first.
    #[inline(always)]
    fn descend(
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
