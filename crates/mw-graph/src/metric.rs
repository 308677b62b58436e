use std::fmt::{self, Display};

/// The cost of pairing two points.
///
/// A cost is computed in `f64`, coordinate by coordinate in order, and every operation is rounded
/// by itself. It therefore has the same bits on every CPU, and a checker can compute it again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// `euclidean`: the square root of the sum of the squared differences.
    #[default]
    Euclidean,
    /// `sqeuclidean`: the sum of the squared differences.
    SquaredEuclidean,
    /// `cityblock`: the sum of the differences' magnitudes.
    Cityblock,
    /// `chebyshev`: the greatest of the differences' magnitudes.
    Chebyshev,
    /// `euclidean-round`: the Euclidean distance plus a half, rounded down. TSPLIB's `EUC_2D`.
    RoundedEuclidean,
    /// `euclidean-ceil`: the Euclidean distance, rounded up. TSPLIB's `CEIL_2D`.
    CeiledEuclidean,
}

impl Metric {
    /// Every metric.
    pub const ALL: &[Metric] = &[
        Metric::Euclidean,
        Metric::SquaredEuclidean,
        Metric::Cityblock,
        Metric::Chebyshev,
        Metric::RoundedEuclidean,
        Metric::CeiledEuclidean,
    ];

    /// The name on the command line, in Python and in certificate files.
    pub const fn name(self) -> &'static str {
        match self {
            Metric::Euclidean => "euclidean",
            Metric::SquaredEuclidean => "sqeuclidean",
            Metric::Cityblock => "cityblock",
            Metric::Chebyshev => "chebyshev",
            Metric::RoundedEuclidean => "euclidean-round",
            Metric::CeiledEuclidean => "euclidean-ceil",
        }
    }

    /// The metric with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|metric| metric.name() == name)
    }

    /// The cost of two points of one dimension.
    #[inline]
    pub fn cost(self, a: &[f64], b: &[f64]) -> f64 {
        let differences = a.iter().zip(b).map(|(a, b)| (a - b).abs());
        let squares = || differences.clone().fold(0.0, |sum, each| sum + each * each);
        match self {
            Metric::Euclidean => squares().sqrt(),
            Metric::SquaredEuclidean => squares(),
            Metric::Cityblock => differences.fold(0.0, |sum, each| sum + each),
            Metric::Chebyshev => differences.fold(0.0, f64::max),
            Metric::RoundedEuclidean => (squares().sqrt() + 0.5).floor(),
            Metric::CeiledEuclidean => squares().sqrt().ceil(),
        }
    }
}

impl Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
