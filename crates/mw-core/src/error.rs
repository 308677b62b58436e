use mw_graph::{GraphError, Obstacle, Violation};

use crate::Stop;

/// Why a solver gave no matching, or a check refused one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is not a valid graph or matrix.
    #[error(transparent)]
    Graph(#[from] GraphError),
    /// ε is not strictly between 0 and 1.
    #[error("epsilon must lie strictly between 0 and 1, but is {0}")]
    InvalidEpsilon(f64),
    /// A weight is the infinity that the objective seeks, so no matching is best.
    #[error(
        "the weight of edge {edge} is infinitely good: only -inf when maximizing and +inf when \
         minimizing are allowed, and mean \"no edge\""
    )]
    InfiniteWeight {
        /// The edge's id.
        edge: usize,
    },
    /// The options do not fit each other, the input or the chosen algorithm.
    #[error("{0}")]
    Unsupported(&'static str),
    /// No matching covers the vertices that the problem asks for.
    #[error("no such matching exists: {0}")]
    Infeasible(Obstacle),
    /// The solver was stopped, and the problem has no partial answer.
    #[error("{0}")]
    Stopped(Stop),
    /// An `i128` weight is too large for exact arithmetic: see [`mw_graph::MAX_WEIGHT_BITS`].
    #[error("the weight of edge {edge} is too large: its magnitude must be below 2^{bits}")]
    WeightTooLarge {
        /// The edge's id.
        edge: usize,
        /// The most bits that a weight may have in this problem.
        bits: u32,
    },
    /// The checker refused a proof.
    #[error(transparent)]
    Violation(#[from] Violation),
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Error::Stopped(stop)
    }
}
