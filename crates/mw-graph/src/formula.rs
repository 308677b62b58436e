//! A metric as a function of the differences between two points.
//!
//! `cosine` and `haversine` are no such functions of the coordinates as given. They are functions of
//! the chord between unit vectors, so their points are first *embedded* in a sphere.

/// The Earth's mean radius in kilometres.
const RADIUS: f64 = 6371.0088;

/// How a [`Metric`](crate::Metric) turns the differences of two embedded points into their cost.
///
/// This list is exhaustive, so a new formula is a compile error wherever a bound depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formula {
    /// `√Σd²`.
    Euclidean,
    /// `Σd²`.
    Squared,
    /// `Σ|d|`.
    Cityblock,
    /// `max |d|`.
    Chebyshev,
    /// `⌊√Σd² + ½⌋`.
    Rounded,
    /// `⌈√Σd²⌉`.
    Ceiled,
    /// `Σd² / 2`, which for unit vectors is 1 minus their cosine.
    HalfSquared,
    /// [`Formula::arc`] of `√Σd²`.
    Arc,
}

impl Formula {
    /// The cost of two embedded points.
    #[inline]
    pub fn cost(self, a: &[f64], b: &[f64]) -> f64 {
        self.of_differences(a.iter().zip(b).map(|(a, b)| a - b))
    }

    #[inline]
    pub(crate) fn of_differences(self, differences: impl Iterator<Item = f64>) -> f64 {
        self.of_total(match self {
            Formula::Cityblock => differences.fold(0.0, |sum, each| sum + each.abs()),
            Formula::Chebyshev => differences.fold(0.0, |most, each| each.abs().max(most)),
            Formula::Euclidean
            | Formula::Squared
            | Formula::Rounded
            | Formula::Ceiled
            | Formula::HalfSquared
            | Formula::Arc => differences.fold(0.0, |sum, each| sum + each * each),
        })
    }

    /// The cost that goes with `Σd²`, or with the `Σ|d|` or `max |d|` of the formulas that have those.
    #[inline]
    pub fn of_total(self, total: f64) -> f64 {
        match self {
            Formula::Squared | Formula::Cityblock | Formula::Chebyshev => total,
            Formula::Euclidean => total.sqrt(),
            Formula::Rounded => (total.sqrt() + 0.5).floor(),
            Formula::Ceiled => total.sqrt().ceil(),
            Formula::HalfSquared => 0.5 * total,
            Formula::Arc => Formula::arc(total.sqrt()),
        }
    }

    /// The kilometres between two places whose unit vectors lie `chord` apart.
    ///
    /// The true function is convex and rises. This one is within two units in the last place of it,
    /// and so need not be monotone.
    #[inline]
    pub fn arc(chord: f64) -> f64 {
        let half = 0.5 * chord;
        2.0 * RADIUS * libm::asin(if half > 1.0 { 1.0 } else { half })
    }

    /// The derivative of [`Formula::arc`].
    #[inline]
    pub fn arc_slope(chord: f64) -> f64 {
        RADIUS / (1.0 - 0.25 * chord * chord).sqrt()
    }
}

/// The unit vector in a point's direction. Exact multiples of a point get the same bits.
#[inline]
pub(crate) fn direction(point: &[f64]) -> impl Iterator<Item = f64> {
    // Eight totals at a time are quicker than one, and their order is still fixed.
    fn totals(point: &[f64], step: impl Fn(f64, f64) -> f64) -> [f64; 8] {
        let mut totals = [0.0; 8];
        for chunk in point.chunks(8) {
            totals.iter_mut().zip(chunk).for_each(|(total, &each)| *total = step(*total, each));
        }
        totals
    }
    // After a division by the largest coordinate, no square overflows and not all underflow.
    let largest = totals(point, |most, each| each.abs().max(most)).into_iter().fold(0.0, f64::max);
    let squares = totals(point, |sum, each| sum + (each / largest) * (each / largest));
    let factor = squares.into_iter().sum::<f64>().sqrt().recip();
    point.iter().map(move |each| each / largest * factor)
}

/// The unit vector at a latitude and a longitude in degrees.
pub(crate) fn place(point: &[f64]) -> [f64; 3] {
    let &[latitude, longitude] = point else { return [f64::NAN; 3] };
    let ((up, out), (sin, cos)) = (sin_cos(latitude), sin_cos(longitude));
    [out * cos, out * sin, up]
}

/// Whole right angles are taken off exactly. So a pole has one place at every longitude, and so has
/// the date line from both sides.
fn sin_cos(degrees: f64) -> (f64, f64) {
    let degrees = degrees % 360.0;
    let quarters = (degrees / 90.0 + 0.5).floor();
    let (sin, cos) = libm::sincos((degrees - 90.0 * quarters) * (std::f64::consts::PI / 180.0));
    match (quarters as i32).rem_euclid(4) {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}
