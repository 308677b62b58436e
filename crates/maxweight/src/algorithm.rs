use std::fmt::{self, Display};
use std::str::FromStr;

use mw_core::Error;

/// How a [`Solver`](crate::Solver) goes about its work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Whatever is quickest for the input. [`Solution::method`](crate::Solution::method) tells.
    #[default]
    Auto,
    /// Duan, Pettie and Su's scaling algorithms and no other: with an ε the approximation for any
    /// graph, and without one the exact algorithm for bipartite graphs.
    Scaling,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Algorithm] = &[Algorithm::Auto, Algorithm::Scaling];

    /// The name that `Display` writes and `FromStr` reads.
    pub const fn name(self) -> &'static str {
        match self {
            Algorithm::Auto => "auto",
            Algorithm::Scaling => "scaling",
        }
    }
}

impl Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().copied().find(|algorithm| algorithm.name() == name);
        known.ok_or(Error::Unsupported("the algorithm must be `auto` or `scaling`"))
    }
}
