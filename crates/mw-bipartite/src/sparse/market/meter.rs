//! The count of the market's work.

use mw_core::Stop;
use mw_core::engine::Watch;

/// Why the market has no optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Stopped(Stop),
    OverBudget,
}

/// Counts steps against a budget.
pub(crate) struct Meter<'a, 'b> {
    pub(crate) watch: &'a mut Watch<'b>,
    limit: usize,
    /// The share of the work that is done.
    pub(super) fraction: f64,
}

impl<'a, 'b> Meter<'a, 'b> {
    /// The steps that a hot loop may gather before it reports them.
    pub(super) const STRIDE: usize = 1 << 12;

    pub(crate) fn new(watch: &'a mut Watch<'b>, budget: usize) -> Self {
        Meter { limit: watch.steps().saturating_add(budget), watch, fraction: 0.0 }
    }

    #[inline]
    pub(super) fn step(&mut self, steps: usize) -> Result<(), Halt> {
        self.watch.step(steps, || self.fraction).map_err(Halt::Stopped)?;
        if self.is_spent() { Err(Halt::OverBudget) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn is_spent(&self) -> bool {
        self.steps() > self.limit
    }

    #[inline]
    pub(super) fn steps(&self) -> usize {
        self.watch.steps()
    }
}

/// The steps allowed for so many vertices, arcs and bits of gain.
pub(crate) type Budget = fn(usize, usize, u32) -> usize;

/// The steps after which the market gives way to the scaling algorithm: within that algorithm's
/// own bound, and about what it takes in practice.
pub(crate) fn budget(vertices: usize, arcs: usize, bits: u32) -> usize {
    let per_scale = 16 + vertices.isqrt().min(128);
    (vertices + arcs).saturating_mul(per_scale * (bits as usize + 8))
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
