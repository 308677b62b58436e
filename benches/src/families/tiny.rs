//! Matrices so small that the call costs as much as the solve.

use crate::{Family, Matrices};

const SIDE: usize = 5;

/// 10,000 matrices of 5 × 5 floats. The scale changes their number only.
pub const TINY: Family<Matrices<f64>> = Family {
    name: "batch-5",
    make: |scale, rng| {
        let entries = (0..scale.linear(10_000) * SIDE * SIDE).map(|_| rng.unit());
        Matrices::new(SIDE, SIDE, entries.collect())
    },
};
