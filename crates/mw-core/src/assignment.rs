use std::ops::Deref;

use mw_graph::{Certificate, Number, Total, Weight};

use crate::Solution;
use crate::engine::times_power_of_two;
use crate::totals::sign;

/// A [`Solution`] of a two-sided problem, in terms of rows and columns.
///
/// It dereferences to the solution, which has the weight, the bound and the certificate. Mind that
/// its [`matching`](Solution::matching) speaks of vertices, and calls a column `rows + column`. The
/// methods here count columns from 0.
///
/// # Prices
///
/// For every edge, `row price + column price + pair price` is at least the weight when maximizing,
/// and at most the cost when minimizing. On the matched edges of an optimal assignment the two are
/// equal: exactly with integers, and up to rounding with floats.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment<W: Weight> {
    solution: Solution<W>,
    rows: usize,
}

impl<W: Weight> Assignment<W> {
    /// Reads the first `rows` vertices of `solution` as rows, and the others as columns.
    #[doc(hidden)]
    pub fn new(solution: Solution<W>, rows: usize) -> Self {
        Assignment { solution, rows }
    }

    /// The number of rows, matched or not.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns, matched or not.
    pub fn columns(&self) -> usize {
        self.matching().vertex_count().saturating_sub(self.rows)
    }

    /// The matched `(row, column)` pairs, by row.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        (0..self.rows).filter_map(|row| Some((row, self.column_of(row)?)))
    }

    /// The column that `row` is matched to.
    pub fn column_of(&self, row: usize) -> Option<usize> {
        self.matching().mate(row).filter(|_| row < self.rows)?.checked_sub(self.rows)
    }

    /// The row that `column` is matched to.
    pub fn row_of(&self, column: usize) -> Option<usize> {
        self.matching().mate(self.rows.checked_add(column)?)
    }

    /// The column of each row, or `None` if the row is free.
    pub fn row_to_column(&self) -> Vec<Option<usize>> {
        (0..self.rows).map(|row| self.column_of(row)).collect()
    }

    /// The row of each column, or `None` if the column is free.
    pub fn column_to_row(&self) -> Vec<Option<usize>> {
        (0..self.columns()).map(|column| self.row_of(column)).collect()
    }

    /// The price of each row.
    pub fn row_prices(&self) -> impl Iterator<Item = W::Total> + Clone + '_ {
        self.certificate()
            .vertex_duals()
            .iter()
            .take(self.rows)
            .map(|&dual| price::<W>(self.certificate(), dual))
    }

    /// The price of each column.
    pub fn column_prices(&self) -> impl Iterator<Item = W::Total> + Clone + '_ {
        self.certificate()
            .vertex_duals()
            .iter()
            .skip(self.rows)
            .map(|&dual| price::<W>(self.certificate(), dual))
    }

    /// The price of making a pair at all. It is 0 but for the cardinality `Max` or a cost limit.
    pub fn pair_price(&self) -> W::Total {
        price::<W>(self.certificate(), self.certificate().offset())
    }

    /// The solution, with its vertices in one range.
    pub fn into_solution(self) -> Solution<W> {
        self.solution
    }
}

/// A dual value in the units of the weights.
pub(crate) fn price<W: Weight>(certificate: &Certificate, dual: i128) -> W::Total {
    let exponent = certificate.exponent();
    let sign = sign(certificate);
    Total::from_number(if W::IS_INTEGER {
        // Only an approximate dual has fractions, and rounding it up keeps it feasible.
        let unit = 1_i128 << exponent.unsigned_abs().min(126);
        let whole = if exponent < 0 {
            dual.saturating_add(unit - 1).div_euclid(unit)
        } else {
            dual.saturating_mul(unit)
        };
        Number::Integer(whole.saturating_mul(sign.into()))
    } else {
        Number::Float(times_power_of_two(dual as f64 * f64::from(sign), exponent) + 0.0)
    })
}

impl<W: Weight> From<Assignment<W>> for Solution<W> {
    fn from(assignment: Assignment<W>) -> Self {
        assignment.solution
    }
}

impl<W: Weight> Deref for Assignment<W> {
    type Target = Solution<W>;

    fn deref(&self) -> &Solution<W> {
        &self.solution
    }
}
