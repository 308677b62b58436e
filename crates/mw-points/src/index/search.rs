//! Answering queries: by the tree, or by a scan of all leaves.

use mw_core::Stop;
use mw_core::engine::{NONE, Watch, vectorized};

use super::lanes::{LANES, below, lanes, norms, rounded};
use super::{BLOCKS, Best, Index, LEAF, Price};

/// The queries that share one scan, so that each leaf is fetched once for all.
const BATCH: usize = 32;
/// A stale node looks at its prices again after this many visits for each of its leaves, so that
/// looking costs less than the visits did.
const VISITS: usize = 4;
/// The queries that decide whether the tree is of use.
const PROBES: usize = 16;
/// A visit to a leaf by the tree takes as long as so many in a scan.
const TREE_COST: usize = 3;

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
    pub(crate) fn new(point: &'a [f64], radius: Price, near: u32, best: Best) -> Self {
        Query { point, radius, own: NONE, near, best }
    }
}

impl Index {
    /// How many queries [`Index::search`] should get at once.
    pub(crate) fn batch(&self) -> usize {
        if self.is_flat { BATCH } else { 1 }
    }

    /// Chooses between the tree and the scan, by trying a few of `count` queries.
    pub(crate) fn choose<'a>(
        &mut self,
        count: usize,
        query: &dyn Fn(u32) -> Query<'a>,
        radii: Option<&dyn Radii>,
    ) {
        self.is_flat = false;
        let probes = (0..PROBES).map(|probe| (count * (2 * probe + 1) / (2 * PROBES)) as u32);
        let steps: usize = probes.map(|probe| self.search(&mut [query(probe)], radii)).sum();
        self.is_flat = steps * TREE_COST > PROBES * self.len.max(BATCH * LEAF);
    }

    /// Fills in each query's best points, and returns how many points and nodes it looked at.
    pub(crate) fn search(&mut self, queries: &mut [Query<'_>], radii: Option<&dyn Radii>) -> usize {
        vectorized(
            #[inline(always)]
            || {
                if self.is_flat {
                    self.scan(queries, radii);
                    return queries.len() * self.len;
                }
                let mut steps = 0;
                for query in queries {
                    steps += self.descend(query, radii);
                }
                steps
            },
        )
    }

    /// Answers `count` queries, by the tree or the scan, and hands over each answer in turn.
    pub(crate) fn search_all<'a>(
        &mut self,
        count: usize,
        (query, radii): (&dyn Fn(u32) -> Query<'a>, Option<&dyn Radii>),
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(u32, &Query<'a>),
    ) -> Result<(), Stop> {
        self.search_raising(count, (query, radii), watch, &mut |id, query| {
            answer(id, query);
            None
        })
    }

    /// As [`Index::search_all`]. An answer may return a point, and a rise of its price.
    pub(crate) fn search_raising<'a>(
        &mut self,
        count: usize,
        (query, radii): (&dyn Fn(u32) -> Query<'a>, Option<&dyn Radii>),
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(u32, &Query<'a>) -> Option<Rise>,
    ) -> Result<(), Stop> {
        self.choose(count, query, radii);
        let (mut queries, batch) = (Vec::new(), self.batch());
        for first in (0..count).step_by(batch) {
            queries.clear();
            queries.extend((first as u32..count.min(first + batch) as u32).map(query));
            let steps = self.search(&mut queries, radii);
            for (id, query) in (first as u32..).zip(&queries) {
                if let Some((point, rise)) = answer(id, query) {
                    self.raise(point, rise);
                }
            }
            watch.step(steps, || first as f64 / count as f64)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn scan(&self, queries: &mut [Query<'_>], radii: Option<&dyn Radii>) {
        let leaves = self.low.len() / BLOCKS;
        let first = queries.first().map_or(0, |query| query.near as usize / LEAF);
        for leaf in (first..leaves).chain(0..first) {
            for query in queries.iter_mut() {
                self.visit_leaf(leaf, query, query.radius, radii);
            }
        }
    }

    /// Searches depth first, the child with the least bound first.
    #[inline(always)]
    fn descend(&mut self, query: &mut Query<'_>, radii: Option<&dyn Radii>) -> usize {
        let first = query.near / LEAF as u32;
        let root = Pending { bound: f64::NEG_INFINITY, height: self.levels.len() as u32, node: 0 };
        self.pending.push(root);
        self.pending.push(Pending { height: 0, node: first, ..root });
        let mut steps = 0;
        while let Some(Pending { bound, height, node }) = self.pending.pop() {
            if bound >= query.best.limit() {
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
            let radius =
                radii.map_or(query.radius, |radii| radii.towards_node(query.own, height, node));
            let Some(height) = height.checked_sub(1) else {
                self.visit_leaf(node, query, radius, radii);
                steps += LEAF;
                continue;
            };
            let bounds = self.bounds(height, node, query.point, radius);
            let (mut mask, bottom) = (below(&bounds, query.best.limit()), self.pending.len());
            if height == 0 && node == first as usize / LANES {
                mask &= !(1 << (first as usize % LANES));
            }
            while mask != 0 {
                let lane = mask.trailing_zeros() as usize;
                mask &= mask - 1;
                let node = (node * LANES + lane) as u32;
                let child = Pending { bound: bounds[lane], height: height as u32, node };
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
        steps
    }

    #[inline(always)]
    fn visit_leaf(
        &self,
        leaf: usize,
        query: &mut Query<'_>,
        radius: Price,
        radii: Option<&dyn Radii>,
    ) {
        let (dimension, from) = (self.dimension, &query.point[..self.dimension]);
        for block in leaf * BLOCKS..(leaf + 1) * BLOCKS {
            let axes = &self.points[block * dimension..][..dimension];
            let distances = norms(
                self.metric,
                dimension,
                #[inline(always)]
                |axis| lanes(|lane| axes[axis][lane] - from[axis]),
            );
            let costs = rounded(self.metric, distances);
            let costs = lanes(|lane| costs[lane] * self.scale);
            let (high, low) = (&self.high[block], &self.low[block]);
            let price = |lane: usize| Price { high: high[lane], low: low[lane] };
            let slacks = lanes(|lane| price(lane).slack(costs[lane], radius));
            let mut mask = below(&slacks, query.best.cutoff());
            while mask != 0 {
                let lane = mask.trailing_zeros() as usize % LANES;
                mask &= mask - 1;
                let point = (block * LANES + lane) as u32;
                if point != query.own {
                    let slack = radii.map_or(slacks[lane], |radii| {
                        price(lane).slack(costs[lane], radii.towards(query.own, point))
                    });
                    query.best.offer(point, slack);
                }
            }
        }
    }
}
