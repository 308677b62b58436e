//! Two sets whose matrix is no larger than a few times their coordinates go to a solver of matrices.
//!
//! In many dimensions the matrix starts with lower bounds from a [`product`](crate::product). Duals
//! that cover the bounds cover the costs. So once every pair in use has its true cost, the answer is
//! proven, and few other entries ever need theirs.

use mw_core::engine::{Gather, Grow, Watch, filled, times_power_of_two, zeros};
use mw_core::{Error, Outcome, Stop};
use mw_graph::{AnyEdges, CostMatrix, Formula, PointSets, Points};

use crate::product::Lattice;
use crate::task::Task;

/// The entries that the matrix may have for each point, and for each coordinate. Up to here it is
/// quicker than the rounds, and takes about as much memory.
const ENTRIES: [usize; 2] = [128, 4];
/// The rows of one product. Fewer answer a request to stop sooner, and are slower.
const BAND: usize = 256;
/// The costs that are summed side by side, so that no addition waits for the one before.
const TOGETHER: usize = 4;

/// `None` unless there are two sets with few enough pairs.
pub(crate) fn solve(task: Task<'_>) -> Result<Option<Outcome>, Error> {
    let Task { sets, control, .. } = task;
    let each = ENTRIES[0] + ENTRIES[1] * sets.first().dimension();
    let most = each.saturating_mul(sets.vertex_count()).min(mw_graph::MAX_EDGES);
    let Some((rows, columns)) = sets.sides().filter(|&(a, b)| a.saturating_mul(b) <= most) else {
        return Ok(None);
    };
    let mut table = Table::new(sets, &mut Watch::new(control, "listing pairs"))?;
    let (mut width, watch) = (2.0, &mut Watch::new(control, "pricing"));
    loop {
        let matrix = CostMatrix::new(rows, columns, &table.costs)?;
        match task.solve_listed(AnyEdges::Matrix((&matrix).into())) {
            Ok(found) if table.settle(&found, width, watch)? => return Ok(Some(found)),
            Ok(_) => width *= width,
            // An obstacle counts the pairs that beat the limit, so none of them may be in doubt.
            Err(Error::Infeasible(_)) if task.limit.is_some() && !table.is_bound.is_empty() => {
                table.compute_below(&|_| task.cost_limit(), &zeros(columns), watch)?;
                table.is_bound.clear();
            }
            Err(error) => return Err(error),
        }
    }
}

struct Table<'a> {
    formula: Formula,
    rows: &'a Points,
    columns: &'a Points,
    costs: Vec<f64>,
    /// Whether each entry is only a lower bound. Empty if none is.
    is_bound: Vec<bool>,
}

impl<'a> Table<'a> {
    fn new(sets: PointSets<'a>, watch: &mut Watch<'_>) -> Result<Self, Stop> {
        let (formula, rows) = (sets.metric().formula(), sets.first());
        let columns = sets.second().expect("two sets");
        let (height, width) = (rows.len(), columns.len());
        let costs = filled(height * width, 0.0);
        let mut table = Table { formula, rows, columns, costs, is_bound: Vec::new() };
        let Some(lattice) = Lattice::new(sets) else {
            let all = (0..width as u32).gather();
            for row in 0..height {
                table.compute(row, &all);
                watch.step(width, || row as f64 / height as f64)?;
            }
            return Ok(table);
        };
        let [rows, columns] = [rows, columns].map(|points| lattice.round(points.iter()));
        for (first, costs) in (0..).step_by(BAND).zip(table.costs.chunks_mut(BAND * width)) {
            rows.bound_squares(first..height.min(first + BAND), (&columns, 0..width), costs);
            costs.iter_mut().for_each(|cost| *cost = formula.of_total(*cost));
            watch.step(costs.len(), || first as f64 / height as f64)?;
        }
        if !(rows.is_exact && columns.is_exact) {
            table.is_bound = filled(height * width, true);
        }
        Ok(table)
    }

    /// Whether the pairs in use have their true costs already. They get them, and so does each entry
    /// whose slack is below `width` times what that added in its row and column.
    fn settle(
        &mut self,
        outcome: &Outcome,
        width: f64,
        watch: &mut Watch<'_>,
    ) -> Result<bool, Stop> {
        let (rows, columns) = (self.rows.len(), self.columns.len());
        let mut rises = zeros::<f64>(rows + columns);
        for pair in outcome.edges() {
            let entry = pair.u * columns + pair.v - rows;
            if self.is_bound.get(entry) == Some(&true) {
                let bound = self.costs[entry];
                self.compute(pair.u, &[(pair.v - rows) as u32]);
                let rise = self.costs[entry] - bound;
                [pair.u, pair.v].into_iter().for_each(|end| rises[end] = rises[end].max(rise));
            }
        }
        if rises.iter().all(|&rise| rise == 0.0) {
            return Ok(true);
        }
        let proof = outcome.certificate();
        let value = |dual: i128| times_power_of_two(dual as f64, proof.exponent());
        let lowered = |(&dual, &rise): (&i128, &f64)| value(dual) - width.min(f64::MAX) * rise;
        let prices = proof.vertex_duals().iter().zip(&rises).map(lowered).gather();
        let radius = |row: usize| -prices[row] - value(proof.offset());
        self.compute_below(&radius, &prices[rows..], watch).map(|()| false)
    }

    /// Gives each entry its true cost if its bound plus its column's price is within its row's radius.
    fn compute_below(
        &mut self,
        radius: &dyn Fn(usize) -> f64,
        prices: &[f64],
        watch: &mut Watch<'_>,
    ) -> Result<(), Stop> {
        let (rows, columns, mut doubtful) = (self.rows.len(), self.columns.len(), Vec::new());
        for row in 0..rows {
            let (radius, start) = (radius(row), row * columns);
            let entries = (0..).zip(&self.costs[start..]).zip(prices);
            let near = entries.filter(|&((_, cost), price)| cost + price <= radius);
            let near = near.map(|((column, _), _): ((u32, _), _)| column);
            doubtful.clear();
            doubtful.put_all(near.filter(|&column| self.is_bound[start + column as usize]));
            self.compute(row, &doubtful);
            watch.step(columns, || row as f64 / rows as f64)?;
        }
        Ok(())
    }

    /// Gives some entries of a row their true costs, with the bits of [`Formula::cost`].
    fn compute(&mut self, row: usize, columns: &[u32]) {
        let (dimension, start) = (self.rows.dimension(), row * self.columns.len());
        let point =
            |points: &'a Points, at: usize| &points.coordinates()[at * dimension..][..dimension];
        let own = point(self.rows, row);
        for some in columns.chunks(TOGETHER) {
            let others = std::array::from_fn(|at| {
                point(self.columns, some[at.min(some.len() - 1)] as usize)
            });
            let totals = match self.formula {
                Formula::Cityblock => totals(own, others, |sum, each| sum + each.abs()),
                Formula::Chebyshev => {
                    totals(
                        own,
                        others,
                        |most, each| if each.abs() > most { each.abs() } else { most },
                    )
                }
                Formula::Euclidean
                | Formula::Squared
                | Formula::Rounded
                | Formula::Ceiled
                | Formula::HalfSquared
                | Formula::Arc => totals(own, others, |sum, each| sum + each * each),
            };
            for (&column, total) in some.iter().zip(totals) {
                self.costs[start + column as usize] = self.formula.of_total(total);
                if let Some(is_bound) = self.is_bound.get_mut(start + column as usize) {
                    *is_bound = false;
                }
            }
        }
    }
}

#[inline(always)]
fn totals(
    own: &[f64],
    others: [&[f64]; TOGETHER],
    step: impl Fn(f64, f64) -> f64,
) -> [f64; TOGETHER] {
    let mut totals = [0.0; TOGETHER];
    for (axis, own) in own.iter().enumerate() {
        for (total, other) in totals.iter_mut().zip(others) {
            *total = step(*total, own - other[axis]);
        }
    }
    totals
}
