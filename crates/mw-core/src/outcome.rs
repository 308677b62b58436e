use mw_graph::{Amounts, Certificate, GraphError, Matching, Number, Pair, Status};

use crate::assignment::price;
use crate::engine::{AnySolution, Gather, Ledger};
use crate::totals::Totals;
use crate::{Method, Stop};

/// The answer to any question about any input: the pairs, what they carry, and the proof.
///
/// On two-sided input a pair is a row and a column, each counted from 0. Within one set, as in a
/// general graph, it is two vertices, and there are no rows, columns or prices.
///
/// Figures are exact integers if the weights and the masses are, and floats otherwise. A total of
/// integers that does not fit 128 bits is a float too.
///
/// # Prices
///
/// The prices are the dual variables, in the units of the weights. Take any pair that could be
/// made, and add its row's price, its column's price and the [pair price](Self::pair_price). If the
/// pair is not in use, its weight is no better than that sum. If it is in use, its weight is at
/// least as good, and equal unless there are capacities, minimums or a total. With floats this
/// holds up to rounding.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The number of rows, if the input is two-sided.
    pub(crate) rows: Option<usize>,
    pub(crate) pairs: Pairs,
    pub(crate) amounts: Amounts,
    pub(crate) certificate: Certificate,
    pub(crate) has_integer_weights: bool,
    pub(crate) totals: Totals,
    pub(crate) method: Method,
    pub(crate) stopped: Option<Stop>,
}

/// The pairs as their solver gave them, since a conversion would slow the smallest solves down.
#[derive(Clone, Debug)]
pub(crate) enum Pairs {
    Matched(Matching),
    /// `[row, column, edge]`, or two vertices and the edge, in order.
    Listed(Vec<[u32; 3]>),
}

impl Outcome {
    /// The numbers of rows and columns, if the input is two-sided.
    pub fn sides(&self) -> Option<(usize, usize)> {
        self.rows.map(|rows| (rows, self.vertex_count() - rows))
    }

    /// The number of pairs.
    pub fn len(&self) -> usize {
        match &self.pairs {
            Pairs::Matched(matching) => matching.len(),
            Pairs::Listed(list) => list.len(),
        }
    }

    /// Whether there is no pair.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The pairs in order: `(row, column)`, or two vertices with the lesser first.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        self.edges().map(|pair| (pair.u, pair.v - self.rows.unwrap_or(0)))
    }

    /// The same pairs with their edges' ids, and with column `c` as the vertex `rows + c`.
    pub fn edges(&self) -> impl Iterator<Item = Pair> + Clone + '_ {
        let (matched, listed) = match &self.pairs {
            Pairs::Matched(matching) => (Some(matching.pairs()), &[][..]),
            Pairs::Listed(list) => (None, &list[..]),
        };
        let listed = listed.iter().map(|&pair| listed_pair(pair, self.rows.unwrap_or(0)));
        matched.into_iter().flatten().chain(listed)
    }

    /// How much each pair carries, in the order of the pairs. Without masses that is always 1.
    pub fn amounts(&self) -> impl ExactSizeIterator<Item = Number> + Clone + '_ {
        (0..self.len()).map(|pair| self.amounts.at(pair))
    }

    /// The vertices that are in no pair. On two-sided input, column `c` is the vertex `rows + c`.
    pub fn unmatched(&self) -> Vec<usize> {
        let mut is_free = vec![true; self.vertex_count()];
        self.edges().for_each(|Pair { u, v, .. }| (is_free[u], is_free[v]) = (false, false));
        (0..is_free.len()).filter(|&vertex| is_free[vertex]).collect()
    }

    /// The rows that are in no pair.
    pub fn unmatched_rows(&self) -> Vec<usize> {
        self.unmatched().into_iter().take_while(|&vertex| Some(vertex) < self.rows).collect()
    }

    /// The columns that are in no pair.
    pub fn unmatched_columns(&self) -> Vec<usize> {
        self.unmatched().into_iter().filter_map(|vertex| vertex.checked_sub(self.rows?)).collect()
    }

    /// The [price](Self#prices) of each row.
    pub fn row_prices(&self) -> impl ExactSizeIterator<Item = Number> + Clone + '_ {
        let duals = &self.certificate.vertex_duals()[..self.rows.unwrap_or(0)];
        duals.iter().map(|&dual| self.price(dual))
    }

    /// The [price](Self#prices) of each column.
    pub fn column_prices(&self) -> impl ExactSizeIterator<Item = Number> + Clone + '_ {
        let duals = &self.certificate.vertex_duals()[self.rows.unwrap_or(self.vertex_count())..];
        duals.iter().map(|&dual| self.price(dual))
    }

    /// The price of making a pair at all. It is 0 unless there is a limit, a total or the
    /// cardinality `Max`.
    pub fn pair_price(&self) -> Number {
        self.price(self.certificate.offset())
    }

    /// The proof of [`Outcome::bound`], which holds for the question that was asked.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The sum of the pairs' weights, each times its amount.
    pub fn weight(&self) -> Number {
        self.totals.weight
    }

    /// No answer is better than this: an upper bound when maximizing, a lower one when minimizing.
    pub fn bound(&self) -> Number {
        self.totals.bound
    }

    /// The proven share of the optimum, as in [`Solution::ratio`](crate::Solution::ratio).
    pub fn ratio(&self) -> f64 {
        self.totals.ratio
    }

    /// Whether the bound shows that the answer is optimal.
    pub fn status(&self) -> Status {
        self.totals.status
    }

    /// Whether [`Outcome::status`] is [`Status::Optimal`].
    pub fn is_optimal(&self) -> bool {
        self.status() == Status::Optimal
    }

    /// The method that produced the pairs.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Why the solver ended early, if it did. The bound holds all the same.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    fn vertex_count(&self) -> usize {
        self.certificate.vertex_duals().len()
    }

    fn price(&self, dual: i128) -> Number {
        match self.has_integer_weights {
            true => price::<i128>(&self.certificate, dual).into(),
            false => price::<f64>(&self.certificate, dual).into(),
        }
    }
}

#[doc(hidden)]
impl Outcome {
    /// Adds up `[row, column, edge]` pairs, which are distinct and in order, and the certificate's
    /// bound. Each pair must use its best edge, and the duals of integer weights must have the
    /// exponent 0. Nothing is checked: `mw-verify` does that.
    pub fn new(
        ledger: &Ledger,
        pairs: Vec<[u32; 3]>,
        amounts: Amounts,
        certificate: Certificate,
        method: Method,
    ) -> Self {
        let pairs = Pairs::Listed(pairs);
        Outcome {
            rows: Some(ledger.rows),
            totals: ledger.totals(&pairs, &amounts, &certificate),
            pairs,
            amounts,
            certificate,
            has_integer_weights: ledger.has_integer_weights,
            method,
            stopped: None,
        }
    }

    /// A matching, whose first `rows` vertices are rows if the input is two-sided.
    #[inline]
    pub fn of_solution(solution: AnySolution, rows: Option<usize>) -> Self {
        let AnySolution { matching, certificate, totals, method, stopped } = solution;
        let (pairs, amounts) = (Pairs::Matched(matching), Amounts::Ones);
        let has_integer_weights = matches!(totals.weight, Number::Integer(_));
        Outcome { rows, pairs, amounts, certificate, has_integer_weights, totals, method, stopped }
    }

    /// The same answer as a matching.
    ///
    /// # Errors
    ///
    /// If a vertex is in two pairs.
    #[inline]
    pub fn into_solution(self) -> Result<AnySolution, GraphError> {
        let matching = match self.pairs {
            Pairs::Matched(matching) => matching,
            Pairs::Listed(_) => self.to_matching()?,
        };
        let Outcome { certificate, totals, method, stopped, .. } = self;
        Ok(AnySolution { matching, certificate, totals, method, stopped })
    }

    fn to_matching(&self) -> Result<Matching, GraphError> {
        let mut matching = Matching::new(self.vertex_count())?;
        self.edges().try_for_each(|pair| matching.insert(pair)).map(|()| matching)
    }

    /// The same answer for points, whose pairs have no ids: each `edge` repeats its `u`.
    ///
    /// # Errors
    ///
    /// If there is no memory for the matching.
    pub fn for_points(mut self) -> Result<Self, GraphError> {
        match &mut self.pairs {
            Pairs::Listed(pairs) => pairs.iter_mut().for_each(|pair| pair[2] = pair[0]),
            Pairs::Matched(matching) => {
                let mut renamed = Matching::new(matching.vertex_count())?;
                matching
                    .pairs()
                    .try_for_each(|pair| renamed.insert(Pair { edge: pair.u, ..pair }))?;
                *matching = renamed;
            }
        }
        Ok(self)
    }

    /// The same answer, where vertex `v` is called `names[v]`. Rows must stay rows. `edge_of` gets
    /// each pair with its new ends and its old edge, and gives the new edge.
    ///
    /// # Errors
    ///
    /// If there is no memory for it.
    pub fn renumbered(
        self,
        names: &[u32],
        edge_of: &dyn Fn(Pair) -> usize,
    ) -> Result<Self, GraphError> {
        let renamed = self.edges().map(|Pair { u, v, edge }| {
            let [u, v] = [names[u], names[v]].map(|name| name as usize);
            let pair = Pair { u: u.min(v), v: u.max(v), edge };
            Pair { edge: edge_of(pair), ..pair }
        });
        let mut sorted = renamed.zip(0..).gather();
        sorted.sort_unstable_by_key(|(pair, _)| (pair.u, pair.v));
        let amounts = self.amounts.reordered(sorted.iter().map(|&(_, place)| place));
        let (rows, mut renamed) = (self.rows.unwrap_or(0), sorted.iter().map(|it| it.0));
        let pairs = match self.pairs {
            Pairs::Listed(_) => Pairs::Listed(renamed.map(|pair| triple(pair, rows)).gather()),
            Pairs::Matched(mut matching) => {
                matching.reset(names.len())?;
                renamed.try_for_each(|pair| matching.insert(pair))?;
                Pairs::Matched(matching)
            }
        };
        let certificate = self.certificate.renumbered(names, names.len())?;
        Ok(Outcome { pairs, amounts, certificate, ..self })
    }

    /// Marks the answer as the best that a stopped solver had.
    #[must_use]
    pub fn with_stop(self, stopped: Option<Stop>) -> Self {
        Outcome { stopped, ..self }
    }

    /// The amounts as they are held.
    pub fn amount_list(&self) -> &Amounts {
        &self.amounts
    }

    /// The proof alone.
    pub fn into_certificate(self) -> Certificate {
        self.certificate
    }

    /// The pairs as `[row, column, edge]`, or as two vertices and the edge.
    pub fn triples(&self) -> impl Iterator<Item = [u32; 3]> + Clone + '_ {
        let rows = self.rows.unwrap_or(0);
        self.edges().map(move |pair| triple(pair, rows))
    }
}

#[inline]
fn triple(Pair { u, v, edge }: Pair, rows: usize) -> [u32; 3] {
    [u, v - rows, edge].map(|id| id as u32)
}

#[inline]
pub(crate) fn listed_pair([u, v, edge]: [u32; 3], rows: usize) -> Pair {
    Pair { u: u as usize, v: rows + v as usize, edge: edge as usize }
}

impl PartialEq for Outcome {
    fn eq(&self, other: &Self) -> bool {
        let facts = |it: &Self| (it.rows, it.has_integer_weights, it.totals, it.method, it.stopped);
        facts(self) == facts(other)
            && self.edges().eq(other.edges())
            && (&self.amounts, &self.certificate) == (&other.amounts, &other.certificate)
    }
}
