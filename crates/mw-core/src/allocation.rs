use std::marker::PhantomData;

use mw_graph::{Capacities, Certificate, Pair, Status, Total, Weight};

use crate::engine::Gather;
use crate::outcome::{Pairs, listed_pair};
use crate::{Method, Outcome, Stop};

/// Pairs of rows and columns within their [`Capacities`], with the proof of how good they are.
///
/// # Prices
///
/// For every pair that could be used and is not, `row price + column price + pair price` is at
/// least its weight when maximizing, and at most its cost when minimizing. For a pair in use of an
/// optimal allocation it is the other way round: exactly with integers, and up to rounding with
/// floats. So, for as many pairs or under the cardinality `Any`, one more seat in a column that has
/// some improves the total by no more than that column's price.
#[derive(Clone, Debug, PartialEq)]
pub struct Allocation<W: Weight> {
    /// Two-sided, and with its pairs in a list.
    outcome: Outcome,
    capacities: Capacities,
    weight: PhantomData<W>,
}

impl<W: Weight> Allocation<W> {
    /// The answer to a question with these capacities, on weights of the type `W`.
    #[doc(hidden)]
    pub fn new(mut outcome: Outcome, capacities: Capacities) -> Self {
        if let Pairs::Matched(_) = outcome.pairs {
            outcome.pairs = Pairs::Listed(outcome.triples().gather());
        }
        Allocation { outcome, capacities, weight: PhantomData }
    }

    /// `[row, column, edge]`, in order.
    pub(crate) fn list(&self) -> &[[u32; 3]] {
        if let Pairs::Listed(list) = &self.outcome.pairs { list } else { &[] }
    }

    fn loads(&self, side: usize, count: usize) -> Vec<usize> {
        let mut loads = vec![0; count];
        self.list().iter().for_each(|pair| loads[pair[side] as usize] += 1);
        loads
    }

    /// The number of rows, paired or not.
    pub fn rows(&self) -> usize {
        self.outcome.rows.unwrap_or(0)
    }

    /// The number of columns, paired or not.
    pub fn columns(&self) -> usize {
        self.certificate().vertex_duals().len() - self.rows()
    }

    /// The capacities that were asked for.
    pub fn capacities(&self) -> &Capacities {
        &self.capacities
    }

    /// The number of pairs.
    pub fn len(&self) -> usize {
        self.list().len()
    }

    /// Whether there is no pair.
    pub fn is_empty(&self) -> bool {
        self.list().is_empty()
    }

    /// The `(row, column)` pairs, by row and then by column.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone + '_ {
        self.list().iter().map(|&[row, column, _]| (row as usize, column as usize))
    }

    /// The same pairs as the checker takes them: with their edges' ids, and with column `c` as the
    /// vertex `rows + c`.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Pair> + Clone + '_ {
        self.list().iter().map(|&pair| listed_pair(pair, self.rows()))
    }

    /// The columns that `row` is paired with, in order.
    pub fn columns_of(&self, row: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        let first = self.list().partition_point(|pair| (pair[0] as usize) < row);
        let pairs = self.list()[first..].iter().take_while(move |pair| pair[0] as usize == row);
        pairs.map(|pair| pair[1] as usize)
    }

    /// How many pairs each row is in.
    pub fn row_loads(&self) -> Vec<usize> {
        self.loads(0, self.rows())
    }

    /// How many pairs each column is in.
    pub fn column_loads(&self) -> Vec<usize> {
        self.loads(1, self.columns())
    }

    /// The price of each row.
    pub fn row_prices(&self) -> impl Iterator<Item = W::Total> + Clone + '_ {
        self.outcome.row_prices().map(Total::from_number)
    }

    /// The price of each column.
    pub fn column_prices(&self) -> impl Iterator<Item = W::Total> + Clone + '_ {
        self.outcome.column_prices().map(Total::from_number)
    }

    /// The price of making a pair at all. It is 0 but for the cardinality `Max` or a cost limit.
    pub fn pair_price(&self) -> W::Total {
        Total::from_number(self.outcome.pair_price())
    }

    /// The proof of [`Allocation::bound`], which holds for these capacities only.
    pub fn certificate(&self) -> &Certificate {
        &self.outcome.certificate
    }

    /// The sum of the pairs' weights.
    pub fn weight(&self) -> W::Total {
        Total::from_number(self.outcome.totals.weight)
    }

    /// No allocation is better than this: an upper bound when maximizing, a lower one when
    /// minimizing.
    pub fn bound(&self) -> W::Total {
        Total::from_number(self.outcome.totals.bound)
    }

    /// The proven share of the optimum, as in [`Solution::ratio`](crate::Solution::ratio).
    pub fn ratio(&self) -> f64 {
        self.outcome.totals.ratio
    }

    /// Whether the bound shows that the allocation is optimal.
    pub fn status(&self) -> Status {
        self.outcome.totals.status
    }

    /// Whether [`Allocation::status`] is [`Status::Optimal`].
    pub fn is_optimal(&self) -> bool {
        self.outcome.is_optimal()
    }

    /// The method that produced the pairs.
    pub fn method(&self) -> Method {
        self.outcome.method
    }

    /// Why the solver ended early, if it did. The bound holds all the same.
    pub fn stopped(&self) -> Option<Stop> {
        self.outcome.stopped
    }
}
