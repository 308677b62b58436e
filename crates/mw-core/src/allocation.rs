use std::marker::PhantomData;

use mw_graph::{Capacities, Certificate, Number, Pair, Status, Total, Weight};

use crate::assignment::price;
use crate::engine::{AnySolution, Grid};
use crate::totals::Totals;
use crate::{Method, Stop};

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
    pub(crate) any: AnyAllocation,
    weight: PhantomData<W>,
}

impl<W: Weight> Allocation<W> {
    /// The number of rows, paired or not.
    pub fn rows(&self) -> usize {
        self.any.rows
    }

    /// The number of columns, paired or not.
    pub fn columns(&self) -> usize {
        self.any.certificate.vertex_duals().len() - self.any.rows
    }

    /// The capacities that were asked for.
    pub fn capacities(&self) -> &Capacities {
        &self.any.capacities
    }

    /// The number of pairs.
    pub fn len(&self) -> usize {
        self.any.pairs.len()
    }

    /// Whether there is no pair.
    pub fn is_empty(&self) -> bool {
        self.any.pairs.is_empty()
    }

    /// The `(row, column)` pairs, by row and then by column.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone + '_ {
        self.any.pairs.iter().map(|&[row, column, _]| (row as usize, column as usize))
    }

    /// The same pairs as the checker takes them: with their edges' ids, and with column `c` as the
    /// vertex `rows + c`.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Pair> + Clone + '_ {
        self.any.pairs.iter().map(|&[row, column, edge]| Pair {
            u: row as usize,
            v: self.any.rows + column as usize,
            edge: edge as usize,
        })
    }

    /// The columns that `row` is paired with, in order.
    pub fn columns_of(&self, row: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        let first = self.any.pairs.partition_point(|pair| (pair[0] as usize) < row);
        let pairs = self.any.pairs[first..].iter().take_while(move |pair| pair[0] as usize == row);
        pairs.map(|pair| pair[1] as usize)
    }

    /// How many pairs each row is in.
    pub fn row_loads(&self) -> Vec<usize> {
        self.any.loads(0, self.rows())
    }

    /// How many pairs each column is in.
    pub fn column_loads(&self) -> Vec<usize> {
        self.any.loads(1, self.columns())
    }

    /// The price of each row.
    pub fn row_prices(&self) -> impl Iterator<Item = W::Total> + Clone + '_ {
        let duals = self.certificate().vertex_duals()[..self.rows()].iter();
        duals.map(|&dual| price::<W>(self.certificate(), dual))
    }

    /// The price of each column.
    pub fn column_prices(&self) -> impl Iterator<Item = W::Total> + Clone + '_ {
        let duals = self.certificate().vertex_duals()[self.rows()..].iter();
        duals.map(|&dual| price::<W>(self.certificate(), dual))
    }

    /// The price of making a pair at all. It is 0 but for the cardinality `Max` or a cost limit.
    pub fn pair_price(&self) -> W::Total {
        price::<W>(self.certificate(), self.certificate().offset())
    }

    /// The proof of [`Allocation::bound`], which holds for these capacities only.
    pub fn certificate(&self) -> &Certificate {
        &self.any.certificate
    }

    /// The sum of the pairs' weights.
    pub fn weight(&self) -> W::Total {
        Total::from_number(self.any.totals.weight)
    }

    /// No allocation is better than this: an upper bound when maximizing, a lower one when
    /// minimizing.
    pub fn bound(&self) -> W::Total {
        Total::from_number(self.any.totals.bound)
    }

    /// The proven share of the optimum, as in [`Solution::ratio`](crate::Solution::ratio).
    pub fn ratio(&self) -> f64 {
        self.any.totals.ratio
    }

    /// Whether the bound shows that the allocation is optimal.
    pub fn status(&self) -> Status {
        self.any.totals.status
    }

    /// Whether [`Allocation::status`] is [`Status::Optimal`].
    pub fn is_optimal(&self) -> bool {
        self.any.is_optimal()
    }

    /// The method that produced the pairs.
    pub fn method(&self) -> Method {
        self.any.method
    }

    /// Why the solver ended early, if it did. The bound holds all the same.
    pub fn stopped(&self) -> Option<Stop> {
        self.any.stopped
    }
}

/// An [`Allocation`] without its type of weights.
#[derive(Clone, Debug, PartialEq)]
pub struct AnyAllocation {
    pub(crate) rows: usize,
    pub(crate) capacities: Capacities,
    /// `[row, column, edge]`, in order.
    pub pairs: Vec<[u32; 3]>,
    /// The proof.
    pub certificate: Certificate,
    pub(crate) totals: Totals,
    /// The method that produced the pairs.
    pub method: Method,
    /// Why the solver ended early, if it did.
    pub stopped: Option<Stop>,
}

impl AnyAllocation {
    /// Adds up `pairs`, which are in order, and the certificate's bound. Each pair must use its best
    /// edge. Nothing is checked: `mw-verify` does that.
    pub fn new(
        (rows, capacities): (usize, Capacities),
        pairs: Vec<[u32; 3]>,
        certificate: Certificate,
        weight_of: &dyn Fn(usize) -> Number,
        are_integers: bool,
    ) -> Self {
        let seats = |vertex: usize| match vertex.checked_sub(rows) {
            None => capacities.rows().get(vertex),
            Some(column) => capacities.columns().get(column),
        };
        let duals = certificate.vertex_duals().iter().enumerate();
        let terms =
            duals.map(|(vertex, dual)| dual.wrapping_mul(seats(vertex).unwrap_or(0).into()));
        let terms =
            terms.chain(pairs.iter().copied().map(pair_value(&certificate, rows, weight_of)));
        let offset = if certificate.limit().is_some() { 0 } else { certificate.offset() };
        // Large terms cancel, and a wrapping sum is exact whenever its result fits.
        let dual = terms.fold(offset.wrapping_mul(pairs.len() as i128), i128::wrapping_add);
        let weights = pairs.iter().map(|pair| weight_of(pair[2] as usize));
        let totals = Totals::of(weights, are_integers, pairs.len(), &certificate, dual);
        let method = Method::Auction;
        AnyAllocation { rows, capacities, pairs, certificate, totals, method, stopped: None }
    }

    /// A matching of `rows` rows, as the answer for capacities that are all 1.
    pub fn of_solution(solution: AnySolution, rows: usize, capacities: &Capacities) -> Self {
        let AnySolution { matching, certificate, totals, method, stopped } = solution;
        let pairs = matching.pairs().map(|pair| [pair.u, pair.v - rows, pair.edge]);
        let pairs = pairs.map(|pair| pair.map(|id| id as u32)).collect();
        let capacities = capacities.clone();
        AnyAllocation { rows, capacities, pairs, certificate, totals, method, stopped }
    }

    /// The answer for capacities that are all 1, as a matching.
    ///
    /// # Errors
    ///
    /// If a row or column is in two pairs.
    pub fn into_solution(self) -> Result<AnySolution, mw_graph::GraphError> {
        let AnyAllocation { rows, pairs, certificate, totals, method, stopped, .. } = self;
        let mut matching = mw_graph::Matching::new(certificate.vertex_duals().len())?;
        for [u, column, edge] in pairs.into_iter().map(|pair| pair.map(|id| id as usize)) {
            matching.insert(Pair { u, v: rows + column, edge })?;
        }
        Ok(AnySolution { matching, certificate, totals, method, stopped })
    }

    /// Whether the bound shows that the pairs are optimal.
    pub fn is_optimal(&self) -> bool {
        self.totals.status == Status::Optimal
    }

    /// The allocation for the type of weights that the input had.
    pub fn typed<W: Weight>(self) -> Allocation<W> {
        Allocation { any: self, weight: PhantomData }
    }

    fn loads(&self, side: usize, count: usize) -> Vec<usize> {
        let mut loads = vec![0; count];
        self.pairs.iter().for_each(|pair| loads[pair[side] as usize] += 1);
        loads
    }
}

/// The dual value of a pair in use: by how much its gain, rounded up, exceeds its other duals.
pub(crate) fn pair_value<'a>(
    certificate: &'a Certificate,
    rows: usize,
    weight_of: &'a dyn Fn(usize) -> Number,
) -> impl Fn([u32; 3]) -> i128 + 'a {
    const BITS: u32 = 124;
    let top = certificate.exponent() + BITS as i32;
    let grid = Grid::new(certificate.problem().objective(), top, BITS);
    move |[row, column, edge]| {
        let gain = match weight_of(edge as usize) {
            Number::Integer(weight) => grid.gain::<i128, _>(weight),
            Number::Float(weight) => grid.gain(weight),
        };
        let duals = certificate.vertex_duals();
        let cover = duals[row as usize] + duals[rows + column as usize] + certificate.offset();
        gain.map_or(0, |gain| (gain - cover).max(0))
    }
}
