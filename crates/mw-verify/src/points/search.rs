//! The walk over pairs of nodes that finds the pairs of points that may not be covered.
//!
//! Two groups are dismissed at once if their least cover is enough for the gap between their boxes,
//! or if a [`Tangent`] shows that it is. Otherwise the wider group is halved. Two leaves are
//! scanned in floats, and a pair that is left in doubt goes to the caller.

use std::array;

use mw_graph::memory::{Grow, guarded, zeros};
use mw_graph::{GraphError, PointSets};

use super::duals::Duals;
use super::lanes::{Convex, Lanes, greater, least_sum};
use super::sketch::Sketch;
use super::tangent::Tangent;
use super::tree::{Group, Leaf, Tree};
use crate::Violation;

/// Visits every pair that is not covered, and few others, each once and with its cost. Returns the
/// number of steps, each of which looks at two boxes or at the points of one leaf.
pub(super) fn for_each_doubtful(
    sets: PointSets,
    duals: &Duals,
    visit: &mut dyn FnMut(u32, u32, f64) -> Result<(), Violation>,
) -> Result<usize, Violation> {
    guarded(|| Ok::<_, GraphError>(sets.embedded(|sets| search(sets, duals, visit))))
        .unwrap_or(Err(Violation::OutOfMemory { vertices: sets.vertex_count() }))
}

fn search(
    sets: PointSets,
    duals: &Duals,
    visit: &mut dyn FnMut(u32, u32, f64) -> Result<(), Violation>,
) -> Result<usize, Violation> {
    let (convex, discount) = Convex::of(sets.metric());
    if sets.first().is_empty() || sets.second().is_some_and(|second| second.is_empty()) {
        return Ok(0);
    }
    let first = Tree::new(sets.first(), 0, convex, duals);
    let second = sets.second().map(|points| Tree::new(points, sets.first().len(), convex, duals));
    let mut search = Search {
        sets,
        convex,
        duals,
        enough: (discount - duals.grain).next_up(),
        gaps: zeros(sets.first().dimension()),
        origin: zeros(sets.first().dimension()),
        tangent: Tangent::new(convex),
        sketch: Sketch::new(convex, &first, second.as_ref()),
        steps: 0,
        visit,
    };
    search.walk(&first, second.as_ref())?;
    Ok(search.steps)
}

struct Search<'a> {
    sets: PointSets<'a>,
    convex: Convex,
    duals: &'a Duals<'a>,
    /// A pair is covered if its convex cost plus its cover is at least this.
    enough: f64,
    gaps: Vec<f64>,
    origin: Vec<f64>,
    tangent: Tangent,
    sketch: Option<Sketch>,
    steps: usize,
    visit: &'a mut dyn FnMut(u32, u32, f64) -> Result<(), Violation>,
}

impl Search<'_> {
    fn walk(&mut self, first: &Tree, second: Option<&Tree>) -> Result<(), Violation> {
        let mut open = vec![(0, 0)];
        while let Some((i, j)) = open.pop() {
            let (a, b) = (first.group(i), second.unwrap_or(first).group(j));
            self.steps += 1;
            if second.is_none() && i == j {
                match a.node.children {
                    Some(k) => open.put_all([(k + 1, k + 1), (k, k + 1), (k, k)]),
                    None => self.scan(a, a, a.node.duals.common, true)?,
                }
                continue;
            }
            let shared = self.duals.shared(a.node.duals.point, b.node.duals.point);
            if self.gap_is_enough(a, b, shared) || self.tangent_is_enough(a, b, shared) {
                continue;
            }
            match (a.node.children, b.node.children) {
                (Some(k), None) => open.put_all([(k + 1, j), (k, j)]),
                (Some(k), _) if a.node.extent >= b.node.extent => {
                    open.put_all([(k + 1, j), (k, j)])
                }
                (_, Some(k)) => open.put_all([(i, k + 1), (i, k)]),
                (None, None) => {
                    let common = shared.min(a.node.duals.common).min(b.node.duals.common);
                    self.scan(a, b, common, false)?;
                }
            }
        }
        Ok(())
    }

    /// Every operation in a cost but the arcsine is monotone, so no pair costs less than the boxes'
    /// gaps do. The comparison is exact and holds on equality, as among the copies of one point.
    fn gap_is_enough(&mut self, a: Group, b: Group, shared: i128) -> bool {
        for ((gap, a), b) in self.gaps.iter_mut().zip(a.spans).zip(b.spans) {
            *gap = greater(greater(a[0] - b[1], b[0] - a[1]), 0.0);
        }
        let cover = self.duals.least_cover(&a.node.duals, &b.node.duals, shared);
        let cost = match self.convex == Convex::Arc {
            true => self.convex.cost(self.gaps.iter().copied()),
            false => self.sets.metric().formula().cost(&self.gaps, &self.origin),
        };
        self.duals.covers(cover, cost)
    }

    fn tangent_is_enough(&mut self, a: Group, b: Group, shared: i128) -> bool {
        self.tangent.lay(a, b) && {
            self.steps += a.node.leaves.len() + b.node.leaves.len();
            self.tangent.least_slack(a, b, self.duals, shared) >= self.enough
        }
    }

    /// Compares each point of one leaf with those of another, or with the later ones of its own.
    /// The sets that hold all of them have the dual `common`.
    fn scan(&mut self, a: Group, b: Group, common: i128, is_one: bool) -> Result<(), Violation> {
        let (rows, columns) = (a.first_leaf(), b.first_leaf());
        let cover = rows.duals.least + columns.duals.least + self.duals.offset() + common;
        // The factor outweighs the rounding of this difference, and of the two sums that it meets.
        let need = (self.enough - self.duals.floor(cover)) * (1.0 + 4.0 * f64::EPSILON);
        let roughly = match &self.sketch {
            Some(sketch) => sketch.least_sums(a, b),
            None => self.to_box(rows, b),
        };
        self.steps += 1;
        for (row, &u) in rows.vertices.iter().enumerate() {
            let is_covered = |sum: f64| sum + rows.duals.excess[row] > need;
            if is_covered(roughly[row]) {
                continue;
            }
            self.steps += 1;
            let axes = rows.axes.iter().zip(columns.axes);
            let costs: Lanes =
                self.convex.costs(axes.map(|(own, axis)| array::from_fn(|at| own[row] - axis[at])));
            if is_covered(least_sum(&costs, &columns.duals.excess)) {
                continue;
            }
            let lanes = columns.vertices.iter().enumerate().skip(if is_one { row + 1 } else { 0 });
            for (column, &v) in lanes {
                if !is_covered(costs[column] + columns.duals.excess[column]) {
                    self.visit(u, v)?;
                }
            }
        }
        Ok(())
    }

    /// The convex cost from each point of a leaf to a group's box.
    #[inline]
    fn to_box(&self, leaf: Leaf, group: Group) -> Lanes {
        self.convex.costs(leaf.axes.iter().zip(group.spans).map(|(axis, &[low, high])| {
            array::from_fn(|lane| greater(greater(low - axis[lane], axis[lane] - high), 0.0))
        }))
    }

    #[inline(never)]
    fn visit(&mut self, u: u32, v: u32) -> Result<(), Violation> {
        let missing = || Violation::NoSuchPair { u: u as usize, v: v as usize };
        (self.visit)(u, v, self.sets.cost(u as usize, v as usize).ok_or_else(missing)?)
    }
}
