//! Lower bounds on many costs at once, from a matrix product: `|a − b|² = |a|² + |b|² − 2 a·b`.
//!
//! The order of a product's sums depends on the processor. So the points are first rounded to a
//! lattice that is just coarse enough for every sum to be a whole number below 2⁵³. The product is
//! then exact, and has the same bits everywhere.

use std::ops::Range;
use std::rc::Rc;

use mw_core::engine::{magnitude, reserved, times_power_of_two, vectorized};
use mw_graph::{Formula, Number, PointSets};

/// In fewer dimensions, the costs themselves are as quick.
const FEWEST_AXES: usize = 12;
/// In more, a cost's own rounding could pass [`SHARE`].
const MOST_AXES: usize = 1 << 24;
/// The diagonal of the box around the points is below two to this power, in the lattice's units.
const BITS: i32 = 26;
/// The share of a squared distance that is given up to make its bound linear.
const SHARE: f64 = 1.0 / 65536.0;

/// The whole multiples of a unit, around a centre.
#[derive(Clone)]
pub(crate) struct Lattice {
    centre: Rc<Vec<f64>>,
    unit: f64,
}

/// Points of a lattice, in its units.
pub(crate) struct Rounded {
    dimension: usize,
    unit: f64,
    coordinates: Vec<f64>,
    squares: Vec<f64>,
    /// Whether no point had to be moved.
    pub(crate) is_exact: bool,
}

impl Lattice {
    /// A lattice for the box around embedded points, if a product would help with their costs.
    pub(crate) fn new(sets: PointSets<'_>) -> Option<Self> {
        match sets.metric().formula() {
            Formula::Euclidean
            | Formula::Squared
            | Formula::Rounded
            | Formula::Ceiled
            | Formula::HalfSquared => {}
            Formula::Cityblock | Formula::Chebyshev | Formula::Arc => return None,
        }
        let is_wide = (FEWEST_AXES..=MOST_AXES).contains(&sets.first().dimension());
        let [low, high] = &is_wide.then(|| sets.corners())?;
        let exponent = magnitude(Number::Float(Formula::Euclidean.cost(low, high)))? - BITS;
        // Within this range, squares of the unit neither overflow nor underflow.
        if exponent.abs() > 400 {
            return None;
        }
        let unit = times_power_of_two(1.0, exponent);
        let middle = |(low, high): (&f64, &f64)| match low == high {
            true => *low,
            false => ((low + 0.5 * (high - low)) / unit).round() * unit,
        };
        let mut centre = reserved(low.len());
        centre.extend(low.iter().zip(high).map(middle));
        Some(Lattice { centre: Rc::new(centre), unit })
    }

    /// The nearest points of the lattice.
    pub(crate) fn round<'a>(&self, points: impl ExactSizeIterator<Item = &'a [f64]>) -> Rounded {
        /// Adding this to a small float rounds it to a whole number.
        const WHOLE: f64 = (3_u64 << 51) as f64;
        let (dimension, unit, per_unit) = (self.centre.len(), self.unit, self.unit.recip());
        let (mut coordinates, mut squares) =
            (reserved(points.len() * dimension), reserved(points.len()));
        let mut is_exact = true;
        for point in points {
            let (start, axes) = (coordinates.len(), point.iter().zip(&*self.centre));
            coordinates
                .extend(axes.clone().map(|(at, centre)| (at - centre) * per_unit + WHOLE - WHOLE));
            let rounded: &[f64] = &coordinates[start..];
            is_exact = is_exact
                && axes.zip(rounded).all(|((&at, centre), whole)| {
                    at - centre == whole * unit && at == whole * unit + centre
                });
            let mut sums = [0.0; 8];
            for chunk in rounded.chunks(8) {
                sums.iter_mut().zip(chunk).for_each(|(sum, each)| *sum += each * each);
            }
            squares.push(sums.iter().sum());
        }
        Rounded { dimension, unit, coordinates, squares, is_exact }
    }
}

impl Rounded {
    /// Fills `bounds`, row after row, with at most the `Σd²` that a [`Formula`] computes for each of
    /// these points and each of some `columns` of `other`. If both are exact, so is the bound.
    pub(crate) fn bound_squares(
        &self,
        rows: Range<usize>,
        (other, columns): (&Rounded, Range<usize>),
        bounds: &mut [f64],
    ) {
        let dimension = self.dimension;
        let a = &self.coordinates[rows.start * dimension..rows.end * dimension];
        let b = &other.coordinates[columns.start * dimension..columns.end * dimension];
        let bounds = &mut bounds[..rows.len() * columns.len()];
        let (m, n, stride) = (rows.len(), columns.len(), dimension as isize);
        // SAFETY: `a` has `m` rows and `b` has `n`, of `dimension` entries each, and `bounds` has `m`
        // rows of `n`. The strides describe just those, and `bounds` is borrowed mutably.
        unsafe {
            let (a, b, c) = (a.as_ptr(), b.as_ptr(), bounds.as_mut_ptr());
            matrixmultiply::dgemm(
                m, dimension, n, -2.0, a, stride, 1, b, 1, stride, 0.0, c, n as isize, 1,
            );
        }
        // Rounding moves two points by at most δ = √dimension together. For any share s,
        // (d − δ)² ≥ (1 − s)·(d² − δ²/s). A hundredth more outweighs the roundings of the floats.
        let (loss, kept) = match self.is_exact && other.is_exact {
            true => (0.0, 1.0),
            false => (1.01 * dimension as f64 / SHARE, 1.0 - 1.01 * SHARE),
        };
        let (factor, squares) = (kept * self.unit * self.unit, &other.squares[columns]);
        for (bounds, &own) in bounds.chunks_mut(n.max(1)).zip(&self.squares[rows]) {
            vectorized(
                #[inline(always)]
                || {
                    for (bound, square) in bounds.iter_mut().zip(squares) {
                        let total = (own + square + *bound - loss) * factor;
                        *bound = if total > 0.0 { total } else { 0.0 };
                    }
                },
            );
        }
    }
}
