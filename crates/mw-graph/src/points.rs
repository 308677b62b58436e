use crate::error::check_size;
use crate::formula::{direction, place};
use crate::memory::{Grow, copied, guarded};
use crate::metric::Embedding;
use crate::{Cardinality, GraphError, Metric, Problem};

/// Points of one dimension, with finite coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Points {
    coordinates: Vec<f64>,
    dimension: usize,
}

impl Points {
    /// Points whose coordinates follow each other: `[x0, y0, x1, y1, …]` in the plane.
    ///
    /// # Errors
    ///
    /// If a coordinate is NaN or infinite, the last point is incomplete, or there are too many.
    pub fn new(dimension: usize, coordinates: Vec<f64>) -> Result<Self, GraphError> {
        let points = Points { coordinates, dimension };
        let found = points.coordinates.len() - points.len() * dimension;
        if found > 0 {
            return Err(GraphError::PointLength {
                point: points.len(),
                expected: dimension,
                found,
            });
        }
        check_size(points.len(), 0)?;
        let is_bad = |coordinate: &f64| !coordinate.is_finite();
        // A pass that cannot stop early vectorizes; the second runs on bad input only.
        let any = points.coordinates.iter().fold(false, |any, each| any | is_bad(each));
        match any.then(|| points.coordinates.iter().position(is_bad)).flatten() {
            Some(at) => {
                Err(GraphError::NonFiniteCoordinate { point: at / dimension, axis: at % dimension })
            }
            None => Ok(points),
        }
    }

    /// One point from each row, such as an array, a slice or a `Vec`.
    ///
    /// # Errors
    ///
    /// As [`Points::new`], and if the rows differ in length or are empty.
    pub fn from_rows<T: Copy + Into<f64>>(
        rows: impl IntoIterator<Item = impl AsRef<[T]>>,
    ) -> Result<Self, GraphError> {
        guarded(|| Self::gathered(rows))
    }

    fn gathered<T: Copy + Into<f64>>(
        rows: impl IntoIterator<Item = impl AsRef<[T]>>,
    ) -> Result<Self, GraphError> {
        let (mut coordinates, mut dimension) = (Vec::new(), None);
        for (point, row) in rows.into_iter().enumerate() {
            let found = row.as_ref().len();
            let expected = *dimension.get_or_insert(found.max(1));
            if found != expected {
                return Err(GraphError::PointLength { point, expected, found });
            }
            coordinates.put_all(row.as_ref().iter().map(|&coordinate| coordinate.into()));
        }
        Self::new(dimension.unwrap_or(0), coordinates)
    }

    /// The number of points.
    #[inline]
    pub fn len(&self) -> usize {
        self.coordinates.len().checked_div(self.dimension).unwrap_or(0)
    }

    /// Whether there is no point.
    pub fn is_empty(&self) -> bool {
        self.coordinates.is_empty()
    }

    /// The number of coordinates of each point.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// All coordinates, point after point.
    #[inline]
    pub fn coordinates(&self) -> &[f64] {
        &self.coordinates
    }

    /// The coordinates of one point.
    #[inline]
    pub fn get(&self, point: usize) -> Option<&[f64]> {
        let rest = self.coordinates.get(point.checked_mul(self.dimension)?..)?;
        rest.get(..self.dimension.max(1))
    }

    /// The points in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.coordinates.chunks_exact(self.dimension.max(1))
    }

    fn embedded(&self, embedding: Embedding) -> Self {
        let dimension = match embedding {
            Embedding::Direction => self.dimension,
            Embedding::Place => 3,
        };
        let mut coordinates = Vec::new();
        coordinates.make_room(self.len() * dimension);
        self.iter().for_each(|point| match embedding {
            Embedding::Direction => coordinates.extend(direction(point)),
            Embedding::Place => coordinates.extend(place(point)),
        });
        Points { coordinates, dimension }
    }
}

/// One set of points to pair within itself, or two to assign to each other, and their [`Metric`].
///
/// It stands for the complete graph on the points, or the complete bipartite one, with the costs as
/// weights. Two sets number their vertices as rows and columns do: the first set, then the second.
/// Pairs have no ids of their own, so a [`Pair`](crate::Pair)'s `edge` repeats its `u`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointSets<'a> {
    first: &'a Points,
    second: Option<&'a Points>,
    metric: Metric,
    /// Whether the points have been replaced by the metric's unit vectors.
    is_embedded: bool,
}

impl<'a> PointSets<'a> {
    /// One set, to be paired at least cost. An odd count leaves the best point out.
    ///
    /// # Errors
    ///
    /// If the metric has no cost for a point, or the cost across the box around the points overflows.
    pub fn one(points: &'a Points, metric: Metric) -> Result<Self, GraphError> {
        PointSets { first: points, second: None, metric, is_embedded: false }.checked()
    }

    /// Two sets, of which the smaller is to be assigned in full at least cost.
    ///
    /// # Errors
    ///
    /// As [`PointSets::one`], and if their dimensions differ.
    pub fn two(first: &'a Points, second: &'a Points, metric: Metric) -> Result<Self, GraphError> {
        if first.dimension != second.dimension && !first.is_empty() && !second.is_empty() {
            let (first, second) = (first.dimension, second.dimension);
            return Err(GraphError::UnequalDimensions { first, second });
        }
        check_size(first.len() + second.len(), 0)?;
        PointSets { first, second: Some(second), metric, is_embedded: false }.checked()
    }

    /// The only set, or the first of two.
    pub fn first(&self) -> &'a Points {
        self.first
    }

    /// The second set, if there are two.
    pub fn second(&self) -> Option<&'a Points> {
        self.second
    }

    /// The cost of a pair.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The number of points in all.
    pub fn vertex_count(&self) -> usize {
        self.first.len() + self.second.map_or(0, Points::len)
    }

    /// The sizes of the sets, if there are two.
    pub fn sides(&self) -> Option<(usize, usize)> {
        self.second.map(|second| (self.first.len(), second.len()))
    }

    /// The coordinates of a vertex.
    #[inline]
    pub fn point(&self, vertex: usize) -> Option<&'a [f64]> {
        self.first.get(vertex).or_else(|| self.second?.get(vertex - self.first.len()))
    }

    /// The cost of two vertices, if they can be paired.
    #[inline]
    pub fn cost(&self, u: usize, v: usize) -> Option<f64> {
        let rows = self.first.len();
        let is_pair = if self.second.is_some() { (u < rows) != (v < rows) } else { u != v };
        let (a, b) = (self.point(u).filter(|_| is_pair)?, self.point(v)?);
        Some(if self.is_embedded {
            self.metric.formula().cost(a, b)
        } else {
            self.metric.cost(a, b)
        })
    }

    /// What a certificate of these points speaks of: the least weight, with the cardinality `Full`
    /// for two sets, `Perfect` for one of an even count, and `Max` for one of an odd count.
    pub fn problem(&self) -> Problem {
        Problem::minimize().with_cardinality(match self.second {
            Some(_) => Cardinality::Full,
            None if self.first.len().is_multiple_of(2) => Cardinality::Perfect,
            None => Cardinality::Max,
        })
    }

    /// Whether the metric and the coordinates make every cost a whole number.
    #[doc(hidden)]
    pub fn has_whole_costs(&self) -> bool {
        match self.metric {
            Metric::RoundedEuclidean | Metric::CeiledEuclidean => true,
            Metric::Cosine | Metric::Haversine => false,
            Metric::Euclidean if self.points().any(|point| point.len() > 1) => false,
            Metric::Euclidean
            | Metric::SquaredEuclidean
            | Metric::Cityblock
            | Metric::Chebyshev => {
                self.points().flatten().all(|coordinate| coordinate.fract() == 0.0)
            }
        }
    }

    /// Calls `work` with points that have the same costs, each of which is the metric's
    /// [formula](Metric::formula) of their differences. A refusal of memory unwinds.
    #[doc(hidden)]
    pub fn embedded<R>(self, work: impl FnOnce(PointSets<'_>) -> R) -> R {
        let Some(embedding) = self.embedding() else { return work(self) };
        let first = &self.first.embedded(embedding);
        let second = self.second.map(|second| second.embedded(embedding));
        work(PointSets { first, second: second.as_ref(), metric: self.metric, is_embedded: true })
    }

    /// Two other sets with this metric, which are embedded if these are and lie within their box.
    #[doc(hidden)]
    pub fn with_points<'b>(&self, first: &'b Points, second: &'b Points) -> PointSets<'b> {
        PointSets {
            first,
            second: Some(second),
            metric: self.metric,
            is_embedded: self.is_embedded,
        }
    }

    /// The least and the greatest coordinate along each axis.
    #[doc(hidden)]
    pub fn corners(&self) -> [Vec<f64>; 2] {
        let [mut low, mut high] =
            [(); 2].map(|()| copied(self.points().next().unwrap_or_default()));
        self.points().for_each(|point| {
            for ((low, high), &each) in low.iter_mut().zip(&mut high).zip(point) {
                *low = if each < *low { each } else { *low };
                *high = if each > *high { each } else { *high };
            }
        });
        [low, high]
    }

    /// The cost across the box around all embedded points. No pair costs more.
    #[doc(hidden)]
    pub fn diameter(&self) -> f64 {
        self.embedded(|sets| {
            let [low, high] = sets.corners();
            sets.metric.formula().cost(&low, &high)
        })
    }

    fn embedding(&self) -> Option<Embedding> {
        self.metric.embedding().filter(|_| !self.is_embedded)
    }

    fn points(&self) -> impl Iterator<Item = &'a [f64]> {
        self.first.iter().chain(self.second.into_iter().flat_map(Points::iter))
    }

    /// A vertex's number within its set, and whether that is the second.
    fn locate(&self, vertex: usize) -> (usize, bool) {
        let of_second = vertex.checked_sub(self.first.len());
        (of_second.unwrap_or(vertex), of_second.is_some())
    }

    /// Refuses points that have no cost. For an overflow it blames the largest coordinate.
    fn checked(self) -> Result<Self, GraphError> {
        if let Some(embedding) = self.embedding() {
            let fault = |(vertex, point)| Some((self.locate(vertex), embedding.fault(point)?));
            return match self.points().enumerate().find_map(fault) {
                Some(((point, in_second), fault)) => {
                    Err(GraphError::OutsideMetric { point, in_second, fault })
                }
                None => Ok(self),
            };
        }
        if guarded(|| Ok::<_, GraphError>(self.diameter()))?.is_finite() {
            return Ok(self);
        }
        let (mut vertex, mut largest) = (0, 0.0);
        for (at, point) in self.points().enumerate() {
            let size = point.iter().fold(0.0, |size: f64, each| size.max(each.abs()));
            if size > largest {
                (vertex, largest) = (at, size);
            }
        }
        let (point, in_second) = self.locate(vertex);
        Err(GraphError::DistanceOverflow { point, in_second })
    }
}
