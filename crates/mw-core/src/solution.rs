use std::fmt::{self, Display};
use std::marker::PhantomData;

use mw_graph::{Certificate, Instance, Matching, Number, Pair, Status, Total, Weight};

use crate::Stop;
use crate::totals::{Totals, dual_objective};

/// The method that produced a [`Solution`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
pub enum Method {
    /// One of Duan, Pettie and Su's scaling algorithms.
    Scaling,
    /// An auction.
    Auction,
    /// Edmonds' primal–dual method.
    Blossom,
    /// Shortest augmenting paths.
    ShortestPath,
    /// A greedy pass: what is left when a solver is stopped early.
    Greedy,
    /// The network simplex method, for capacities, minimums and masses.
    NetworkSimplex,
}

impl Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Method::Scaling => "scaling",
            Method::Auction => "auction",
            Method::Blossom => "blossom",
            Method::ShortestPath => "shortest-path",
            Method::Greedy => "greedy",
            Method::NetworkSimplex => "network-simplex",
        })
    }
}

/// A matching, with the proof of how good it is.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution<W: Weight> {
    matching: Matching,
    certificate: Certificate,
    totals: Totals,
    method: Method,
    stopped: Option<Stop>,
    weight: PhantomData<W>,
}

impl<W: Weight> Solution<W> {
    /// Adds up a matching of `instance` and its certificate. It checks neither: `mw-verify` does.
    #[doc(hidden)]
    pub fn new(
        instance: &impl Instance<Weight = W>,
        matching: Matching,
        certificate: Certificate,
        method: Method,
    ) -> Self {
        let totals = Totals::new(instance, &matching, &certificate);
        Self::with_totals(matching, certificate, totals, method)
    }

    pub(crate) fn with_totals(
        matching: Matching,
        certificate: Certificate,
        totals: Totals,
        method: Method,
    ) -> Self {
        Solution { matching, certificate, totals, method, stopped: None, weight: PhantomData }
    }

    /// Marks the solution as the best that a stopped solver had.
    #[must_use]
    #[doc(hidden)]
    pub fn with_stop(self, stop: Stop) -> Self {
        Solution { stopped: Some(stop), ..self }
    }

    /// Names another method.
    #[must_use]
    #[doc(hidden)]
    pub fn with_method(self, method: Method) -> Self {
        Solution { method, ..self }
    }

    /// The matching.
    pub fn matching(&self) -> &Matching {
        &self.matching
    }

    /// The proof of [`Solution::bound`].
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The sum of the matched edges' weights.
    pub fn weight(&self) -> W::Total {
        Total::from_number(self.totals.weight)
    }

    /// No matching is better than this: an upper bound when maximizing, a lower one when
    /// minimizing.
    pub fn bound(&self) -> W::Total {
        Total::from_number(self.totals.bound)
    }

    /// The proven share of the optimum, from 0 to 1: the lesser of the weight's and the bound's
    /// magnitudes over the greater. It is 0 if their signs differ.
    ///
    /// With a cost limit, both are first reduced by the limit for each matched edge.
    pub fn ratio(&self) -> f64 {
        self.totals.ratio
    }

    /// Whether the bound shows that the matching is optimal.
    pub fn status(&self) -> Status {
        self.totals.status
    }

    /// Whether [`Solution::status`] is [`Status::Optimal`].
    pub fn is_optimal(&self) -> bool {
        self.status() == Status::Optimal
    }

    /// The method that produced the matching.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Why the solver ended early, if it did. The bound holds all the same.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    /// Takes the solution apart.
    pub fn into_parts(self) -> (Matching, Certificate) {
        (self.matching, self.certificate)
    }
}

/// A [`Solution`] without its type of weights.
#[derive(Debug)]
pub struct AnySolution {
    pub(crate) matching: Matching,
    pub(crate) certificate: Certificate,
    pub(crate) totals: Totals,
    pub(crate) method: Method,
    pub(crate) stopped: Option<Stop>,
}

impl AnySolution {
    /// Adds up a matching, whose pairs weigh `weight_of`, and its certificate.
    #[inline]
    pub fn new(
        (matching, certificate): (Matching, Certificate),
        (weight_of, are_integers): (impl Fn(Pair) -> Number, bool),
        method: Method,
        stopped: Option<Stop>,
    ) -> Self {
        let weights = matching.pairs().map(weight_of);
        let dual = dual_objective(&certificate, matching.len());
        let totals = Totals::of(weights, are_integers, matching.len(), &certificate, dual);
        AnySolution { matching, certificate, totals, method, stopped }
    }

    /// The matching.
    pub fn matching(&self) -> &Matching {
        &self.matching
    }

    /// Whether the bound shows that the matching is optimal.
    pub fn is_optimal(&self) -> bool {
        self.totals.status == Status::Optimal
    }

    /// Why the solver ended early, if it did.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    /// Names another method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        AnySolution { method, ..self }
    }

    /// Takes the solution apart.
    pub fn into_parts(self) -> (Matching, Certificate) {
        (self.matching, self.certificate)
    }

    /// The solution for the type of weights that the graph had.
    pub fn typed<W: Weight>(self) -> Solution<W> {
        let AnySolution { matching, certificate, totals, method, stopped } = self;
        Solution { matching, certificate, totals, method, stopped, weight: PhantomData }
    }
}

impl<W: Weight> From<Solution<W>> for AnySolution {
    fn from(solution: Solution<W>) -> Self {
        let Solution { matching, certificate, totals, method, stopped, .. } = solution;
        AnySolution { matching, certificate, totals, method, stopped }
    }
}
