use std::fmt::{self, Debug, Display};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Instant;

/// Why a solver ended before it was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
pub enum Stop {
    /// The cancel flag was set.
    Cancelled,
    /// The time limit passed.
    OutOfTime,
}

impl Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Stop::Cancelled => "cancelled",
            Stop::OutOfTime => "out of time",
        })
    }
}

/// How far a solver has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    stage: &'static str,
    fraction: f64,
}

impl Progress {
    /// A few words on what the solver is doing, for display only.
    pub fn stage(&self) -> &'static str {
        self.stage
    }

    /// An estimate, from 0 to 1, of how much of this stage is done.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }
}

/// Progress reports, cancellation, a deadline and threads for one solve. The default has none.
///
/// A solver that is stopped returns its best matching so far with a proven bound if the
/// cardinality is `Any` (see [`Solution::stopped`](crate::Solution::stopped)), and
/// [`Error::Stopped`](crate::Error::Stopped) otherwise, unless it already has a matching of the
/// right size and was only refining its rounding of floats.
#[derive(Clone, Default)]
pub struct Control {
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    cancel: Option<Arc<AtomicBool>>,
    deadline: Option<Instant>,
    parallel: bool,
    budget: Option<Arc<Budget>>,
}

/// A count of steps, and its limit.
struct Budget {
    spent: AtomicUsize,
    limit: usize,
    /// The budget of the whole solve, if this is one for a part of it.
    outer: Option<Arc<Budget>>,
}

impl Control {
    /// No reports, no limits, one thread.
    pub fn new() -> Self {
        Self::default()
    }

    /// Calls `report` as the work goes on, up to a few thousand times a second.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Control { progress: Some(Arc::new(report)), ..self }
    }

    /// Stops soon after `flag` is set.
    #[must_use]
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Control { cancel: Some(flag), ..self }
    }

    /// Stops soon after `deadline`.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Control { deadline: Some(deadline), ..self }
    }

    /// Lets a solver built with its `rayon` feature use the current thread pool. The result is the
    /// same either way.
    #[must_use]
    pub fn with_parallel(self, parallel: bool) -> Self {
        Control { parallel, ..self }
    }

    /// Whether the solver may use the current thread pool.
    #[doc(hidden)]
    pub fn is_parallel(&self) -> bool {
        self.parallel
    }

    /// Counts the steps of every [`Watch`](crate::engine::Watch) on this control and its clones,
    /// from 0, and stops with [`Stop::OutOfTime`] soon after there are more than `limit`.
    /// `usize::MAX` only counts. An earlier budget still holds, and is charged too.
    #[doc(hidden)]
    #[must_use]
    pub fn with_step_budget(self, limit: usize) -> Self {
        let budget = Budget { spent: AtomicUsize::new(0), limit, outer: self.budget };
        Control { budget: Some(Arc::new(budget)), ..self }
    }

    /// The steps since the last [`Control::with_step_budget`], or 0 without one. The count is
    /// complete once the solver has returned.
    #[doc(hidden)]
    pub fn steps(&self) -> usize {
        self.budget.as_ref().map_or(0, |budget| budget.spent.load(Ordering::Relaxed))
    }

    /// Charges `steps` to every budget.
    #[inline]
    pub(crate) fn spend(&self, steps: usize) {
        for budget in self.budgets() {
            budget.spent.fetch_add(steps, Ordering::Relaxed);
        }
    }

    #[inline]
    fn budgets(&self) -> impl Iterator<Item = &Budget> {
        std::iter::successors(self.budget.as_deref(), |budget| budget.outer.as_deref())
    }

    /// Reports progress, and says whether to go on.
    ///
    /// # Errors
    ///
    /// If the cancel flag is set, the deadline has passed or a step budget is spent.
    #[doc(hidden)]
    pub fn check(&self, stage: &'static str, fraction: f64) -> Result<(), Stop> {
        if let Some(report) = &self.progress {
            let fraction = if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) };
            report(Progress { stage, fraction });
        }
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stop::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.budgets().any(|budget| budget.spent.load(Ordering::Relaxed) > budget.limit)
        {
            return Err(Stop::OutOfTime);
        }
        Ok(())
    }
}

impl Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("cancel", &self.cancel)
            .field("deadline", &self.deadline)
            .field("parallel", &self.parallel)
            .finish_non_exhaustive()
    }
}
