//! The count of the market's work.

use mw_core::Stop;
use mw_core::engine::Watch;

/// Why the market has no optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sparse) enum Halt {
    Stopped(Stop),
    OverBudget,
    /// Not all rows can be matched.
    Infeasible,
    /// The duals need wider integers.
    TooNarrow,
}

/// Counts steps against a budget.
pub(in crate::sparse) struct Meter<'a, 'b> {
    pub(in crate::sparse) watch: &'a mut Watch<'b>,
    limit: usize,
    /// The steps that it takes for every row to bid once.
    pub(super) pass: usize,
    /// The share of the work that is done.
    pub(super) fraction: f64,
}

impl<'a, 'b> Meter<'a, 'b> {
    /// The steps that a hot loop may gather before it reports them.
    pub(super) const STRIDE: usize = 1 << 12;

    pub(in crate::sparse) fn new(watch: &'a mut Watch<'b>, budget: usize, pass: usize) -> Self {
        Meter { limit: watch.steps().saturating_add(budget), watch, pass, fraction: 0.0 }
    }

    #[inline]
    pub(super) fn step(&mut self, steps: usize) -> Result<(), Halt> {
        self.watch.step(steps, || self.fraction).map_err(Halt::Stopped)?;
        if self.steps() > self.limit { Err(Halt::OverBudget) } else { Ok(()) }
    }

    #[inline]
    pub(super) fn steps(&self) -> usize {
        self.watch.steps()
    }
}

/// Foresees from the first of some jobs whether a budget will do for all.
pub(super) struct Pace {
    jobs: usize,
    budget: usize,
    start: usize,
}

impl Pace {
    /// The part of the budget that may be spent ahead of the jobs.
    const ADVANCE: f64 = 1.0 / 16.0;

    pub(super) fn new(jobs: usize, budget: usize, meter: &Meter) -> Self {
        Pace { jobs, budget, start: meter.steps() }
    }

    /// Whether too many steps are taken, given that `left` jobs are left.
    #[inline]
    pub(super) fn is_behind(&self, left: usize, meter: &Meter) -> bool {
        let done = (self.jobs - left + 1) as f64 / self.jobs as f64;
        (meter.steps() - self.start) as f64 > self.budget as f64 * (done + Self::ADVANCE)
    }
}
