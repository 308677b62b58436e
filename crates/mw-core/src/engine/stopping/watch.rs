use crate::{Control, Stop};

/// Steps between two looks at the clock: few enough to stop within about a millisecond, enough
/// for the look to cost nothing.
const STEPS_PER_CHECK: usize = 1 << 16;

/// Counts a solver's steps, and consults its [`Control`] now and then.
#[derive(Debug)]
pub struct Watch<'a> {
    control: &'a Control,
    stage: &'static str,
    steps: usize,
    next_check: usize,
    /// How many of the steps the control knows of.
    reported: usize,
}

impl<'a> Watch<'a> {
    /// Starts a stage. The first step is checked at once.
    pub fn new(control: &'a Control, stage: &'static str) -> Self {
        Watch { control, stage, steps: 0, next_check: 0, reported: 0 }
    }

    /// Counts `steps` steps, each about one edge scan. `fraction` is called only for a report.
    ///
    /// # Errors
    ///
    /// If the solver is to stop.
    #[inline]
    pub fn step(&mut self, steps: usize, fraction: impl FnOnce() -> f64) -> Result<(), Stop> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps < self.next_check {
            return Ok(());
        }
        self.report();
        self.control.check(self.stage, fraction())?;
        self.next_check = self.steps.saturating_add(STEPS_PER_CHECK);
        Ok(())
    }

    /// The steps counted so far, for a work budget.
    #[inline]
    pub fn steps(&self) -> usize {
        self.steps
    }

    #[inline]
    fn report(&mut self) {
        self.control.spend(self.steps - self.reported);
        self.reported = self.steps;
    }
}

impl Drop for Watch<'_> {
    fn drop(&mut self) {
        self.report();
    }
}
