//! Answering queries by a scan of all leaves, where the tree is of no use.

use mw_core::engine::{Floats, zeros};

use super::lanes::LANES;
use super::vector::Vector;
use super::{BLOCKS, Index, LEAF, Query, Radii};

/// The queries that share one scan, so that each leaf is fetched once for all.
const BATCH: usize = 32;
/// The queries and the leaves of one matrix product, whose result should stay in the cache.
const TILE: [usize; 2] = [128, 32];

impl Index {
    /// How many queries [`Index::scan`] should get at once.
    pub(super) fn scan_batch(&self) -> usize {
        if self.rounded.is_some() { TILE[0] } else { BATCH }
    }

    /// Returns how many pairs it looked at.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        simd: impl Floats,
        queries: &mut [Query<'_>],
        radii: Option<&dyn Radii>,
    ) -> usize {
        let leaves = self.low.len() / BLOCKS;
        let near = queries.first().map_or(0, |query| query.near as usize / LEAF);
        let first = queries.iter().fold(near, |all, query| all.min(query.first as usize / LEAF));
        let steps = queries.len() * (leaves - first) * LEAF;
        let Some((lattice, points)) = &self.rounded else {
            for leaf in (near..leaves).chain(first..near) {
                for query in queries.iter_mut() {
                    let radius = query.radius_towards(radii, 0, leaf);
                    self.visit_leaf(simd, leaf, query, radius, radii);
                }
            }
            return steps;
        };
        // A leaf's true costs are computed only if the product leaves one of them in doubt.
        let from = lattice.round(queries.iter().map(|query| query.point));
        let mut squares = zeros(queries.len() * TILE[1] * LEAF + LEAF);
        let tiles = |start, end: usize| {
            (start..end).step_by(TILE[1]).map(move |leaf| leaf..end.min(leaf + TILE[1]))
        };
        for tile in tiles(near, leaves).chain(tiles(first, near)) {
            let columns = tile.start * LEAF..self.len.min(tile.end * LEAF);
            from.bound_squares(0..queries.len(), (points, columns.clone()), &mut squares);
            for (row, query) in queries.iter_mut().enumerate() {
                // The last leaf may read on into the next row. Those lanes have infinite prices.
                let blocks = squares[row * columns.len()..].as_chunks::<LANES>().0;
                for (leaf, squares) in tile.clone().zip(blocks.as_chunks::<BLOCKS>().0) {
                    let (radius, mut mask) = (query.radius_towards(radii, 0, leaf), 0);
                    for (block, &squares) in (leaf * BLOCKS..).zip(squares) {
                        let lengths = Vector(simd, squares).of_totals(self.formula);
                        let costs = lengths.costs(self.formula) * self.scale;
                        let slacks = costs.slack([&self.high[block], &self.low[block]], radius);
                        mask |= slacks.below(query.best.cutoff());
                    }
                    if mask != 0 {
                        self.visit_leaf(simd, leaf, query, radius, radii);
                    }
                }
            }
        }
        steps
    }
}
