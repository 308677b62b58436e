use std::fmt::{self, Display};

use crate::formula::{Formula, direction, place};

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
    /// `cosine`: 1 minus the cosine of the angle between two vectors, neither of which may be zero.
    Cosine,
    /// `haversine`: the great-circle distance in kilometres, on a sphere of radius 6371.0088. A
    /// point is a latitude from −90 to 90 and then a longitude, both in degrees.
    Haversine,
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
        Metric::Cosine,
        Metric::Haversine,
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
            Metric::Cosine => "cosine",
            Metric::Haversine => "haversine",
        }
    }

    /// The metric with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|metric| metric.name() == name)
    }

    /// The cost of two points of one dimension.
    ///
    /// It is NaN for a zero vector under `cosine`, and under `haversine` if the dimension is not 2.
    #[inline]
    pub fn cost(self, a: &[f64], b: &[f64]) -> f64 {
        match self.embedding() {
            None => self.formula().cost(a, b),
            Some(Embedding::Direction) => {
                self.formula().of_differences(direction(a).zip(direction(b)).map(|(a, b)| a - b))
            }
            Some(Embedding::Place) => self.formula().cost(&place(a), &place(b)),
        }
    }

    /// The cost as a function of the differences between [embedded](crate::PointSets::embedded)
    /// points.
    #[doc(hidden)]
    #[inline]
    pub const fn formula(self) -> Formula {
        match self {
            Metric::Euclidean => Formula::Euclidean,
            Metric::SquaredEuclidean => Formula::Squared,
            Metric::Cityblock => Formula::Cityblock,
            Metric::Chebyshev => Formula::Chebyshev,
            Metric::RoundedEuclidean => Formula::Rounded,
            Metric::CeiledEuclidean => Formula::Ceiled,
            Metric::Cosine => Formula::HalfSquared,
            Metric::Haversine => Formula::Arc,
        }
    }

    #[inline]
    pub(crate) const fn embedding(self) -> Option<Embedding> {
        match self {
            Metric::Euclidean
            | Metric::SquaredEuclidean
            | Metric::Cityblock
            | Metric::Chebyshev
            | Metric::RoundedEuclidean
            | Metric::CeiledEuclidean => None,
            Metric::Cosine => Some(Embedding::Direction),
            Metric::Haversine => Some(Embedding::Place),
        }
    }
}

/// How a point becomes a unit vector.
#[derive(Clone, Copy)]
pub(crate) enum Embedding {
    Direction,
    Place,
}

impl Embedding {
    /// Why a point has no unit vector, as the rest of a sentence about it.
    pub(crate) fn fault(self, point: &[f64]) -> Option<&'static str> {
        match (self, point) {
            (Embedding::Direction, _) => (point.iter().all(|&each| each == 0.0))
                .then_some("is the zero vector, which has no direction for the metric `cosine`"),
            (Embedding::Place, [latitude, _]) => (latitude.abs() > 90.0).then_some(
                "has a latitude beyond 90 degrees: the metric `haversine` takes the latitude first, \
                 and then the longitude",
            ),
            (Embedding::Place, _) => Some(
                "must have two coordinates for the metric `haversine`: a latitude and a longitude",
            ),
        }
    }
}

impl Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
