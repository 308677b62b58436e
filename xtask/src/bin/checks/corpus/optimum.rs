//! The last cell of a row.

use anyhow::{Context, Result, ensure};
use maxweight::{Number, Verdict, Weight};

/// The optima have 13 digits.
const TOLERANCE: f64 = 1e-12;

pub(super) struct Optimum(f64);

impl Optimum {
    pub(super) fn parse(cell: &str) -> Result<Self> {
        let number = cell.parse().ok().filter(|number: &f64| number.is_finite());
        number.map(Optimum).context("`optimum` must be a number")
    }

    /// Checks that it lies between the weight and the bound.
    pub(super) fn check<W: Weight>(&self, verdict: &Verdict<W>) -> Result<()> {
        let [weight, bound] =
            [verdict.weight(), verdict.bound()].map(|total| Number::to_f64(total.into()));
        let slack = self.0.abs() * TOLERANCE;
        let holds = weight.min(bound) - slack <= self.0 && self.0 <= weight.max(bound) + slack;
        ensure!(holds, "the weight is {weight} and the bound {bound}");
        Ok(())
    }
}
