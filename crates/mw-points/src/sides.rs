//! The complete graph, as the solver numbers it.

use mw_graph::{Formula, PointSets};

use crate::cloud::Cloud;
use crate::index::Index;
use crate::product::Lattice;

/// One set of points. Its vertices are `first..`, in the cloud's order.
pub(crate) struct Side {
    pub(crate) cloud: Cloud,
    pub(crate) index: Index,
    pub(crate) first: u32,
}

/// What a pair costs, and what it may.
#[derive(Clone)]
pub(crate) struct Costs {
    pub(crate) formula: Formula,
    pub(crate) lattice: Option<Lattice>,
    /// No pair costs more.
    pub(crate) diameter: f64,
    /// A pair must cost less than this, which is positive and may be infinite.
    pub(crate) limit: f64,
}

impl Costs {
    pub(crate) fn new(sets: PointSets<'_>, limit: f64) -> Self {
        Costs {
            formula: sets.metric().formula(),
            lattice: Lattice::new(sets),
            diameter: sets.diameter(),
            limit,
        }
    }

    pub(crate) fn index(&self, cloud: &Cloud) -> Index {
        Index::new(cloud, self.formula, self.lattice.as_ref())
    }

    pub(crate) fn has_limit(&self) -> bool {
        self.limit.is_finite()
    }
}

/// One set of points, or the *rows* and the *columns*. There are no fewer columns than rows.
pub(crate) struct Sides {
    pub(crate) costs: Costs,
    pub(crate) rows: Side,
    pub(crate) columns: Option<Side>,
    /// The user's number of each vertex. Centroids have none.
    pub(crate) ids: Vec<u32>,
}

impl Sides {
    /// The graph on the points of one cloud, or between those of two.
    pub(crate) fn new(costs: Costs, rows: Cloud, columns: Option<Cloud>, ids: Vec<u32>) -> Self {
        let side = |cloud: Cloud, first| Side { index: costs.index(&cloud), cloud, first };
        let columns = columns.map(|cloud| side(cloud, rows.len() as u32));
        Sides { rows: side(rows, 0), columns, costs, ids }
    }

    /// The rows, or the points of one set, and the columns.
    pub(crate) fn counts(&self) -> [usize; 2] {
        [self.rows.cloud.len(), self.columns.as_ref().map_or(0, |columns| columns.cloud.len())]
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.counts().iter().sum()
    }

    /// The size of a pairing.
    pub(crate) fn pair_count(&self) -> usize {
        if self.columns.is_some() { self.rows.cloud.len() } else { self.ids.len() / 2 }
    }

    /// Whether some columns may stay free.
    pub(crate) fn has_spare_columns(&self) -> bool {
        let [rows, columns] = self.counts();
        columns > rows || self.costs.has_limit()
    }

    #[inline]
    pub(crate) fn point(&self, vertex: u32) -> &[f64] {
        match &self.columns {
            Some(side) if vertex >= side.first => side.cloud.point(vertex - side.first),
            _ => self.rows.cloud.point(vertex),
        }
    }

    #[inline]
    pub(crate) fn cost(&self, [u, v]: [u32; 2]) -> f64 {
        self.costs.formula.cost(self.point(u), self.point(v))
    }
}

/// Each pair of a matching once, the lesser vertex first.
pub(crate) fn pairs_of(mates: &[u32]) -> impl Iterator<Item = [u32; 2]> + Clone {
    let is_first = |&(u, &v): &(u32, &u32)| u < v && v != mw_core::engine::NONE;
    (0..).zip(mates).filter(is_first).map(|(u, &v)| [u, v])
}
