use crate::error::check_size;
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
        match points.coordinates.iter().position(|coordinate| !coordinate.is_finite()) {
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
        let (mut coordinates, mut dimension) = (Vec::new(), None);
        for (point, row) in rows.into_iter().enumerate() {
            let found = row.as_ref().len();
            let expected = *dimension.get_or_insert(found.max(1));
            if found != expected {
                return Err(GraphError::PointLength { point, expected, found });
            }
            coordinates.extend(row.as_ref().iter().map(|&coordinate| coordinate.into()));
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
}

impl<'a> PointSets<'a> {
    /// One set, to be paired at least cost. An odd count leaves the best point out.
    ///
    /// # Errors
    ///
    /// If the cost across the box around the points overflows.
    pub fn one(points: &'a Points, metric: Metric) -> Result<Self, GraphError> {
        PointSets { first: points, second: None, metric }.checked()
    }

    /// Two sets, of which the smaller is to be assigned in full at least cost.
    ///
    /// # Errors
    ///
    /// If their dimensions differ, or the cost across the box around all points overflows.
    pub fn two(first: &'a Points, second: &'a Points, metric: Metric) -> Result<Self, GraphError> {
        if first.dimension != second.dimension && !first.is_empty() && !second.is_empty() {
            let (first, second) = (first.dimension, second.dimension);
            return Err(GraphError::UnequalDimensions { first, second });
        }
        check_size(first.len() + second.len(), 0)?;
        PointSets { first, second: Some(second), metric }.checked()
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
        is_pair.then_some(self.metric.cost(self.point(u)?, self.point(v)?))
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
            Metric::Euclidean if self.points().any(|point| point.len() > 1) => false,
            _ => self.points().flatten().all(|coordinate| coordinate.fract() == 0.0),
        }
    }

    /// The cost across the box around all points. No pair costs more.
    #[doc(hidden)]
    pub fn diameter(&self) -> f64 {
        let mut low = self.points().next().unwrap_or_default().to_vec();
        let mut high = low.clone();
        for point in self.points() {
            for ((low, high), &coordinate) in low.iter_mut().zip(&mut high).zip(point) {
                (*low, *high) = (low.min(coordinate), high.max(coordinate));
            }
        }
        self.metric.cost(&low, &high)
    }

    fn points(&self) -> impl Iterator<Item = &'a [f64]> {
        self.first.iter().chain(self.second.into_iter().flat_map(Points::iter))
    }

    /// Refuses costs that overflow, and blames the point with the largest coordinate.
    fn checked(self) -> Result<Self, GraphError> {
        if self.diameter().is_finite() {
            return Ok(self);
        }
        let (mut vertex, mut largest) = (0, 0.0);
        for (at, point) in self.points().enumerate() {
            let size = point.iter().fold(0.0, |size: f64, each| size.max(each.abs()));
            if size > largest {
                (vertex, largest) = (at, size);
            }
        }
        let of_second = vertex.checked_sub(self.first.len());
        let (point, in_second) = (of_second.unwrap_or(vertex), of_second.is_some());
        Err(GraphError::DistanceOverflow { point, in_second })
    }
}
