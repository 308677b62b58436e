//! One kind of input, and the count of its steps at one size.

use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use mw_exact::{Control, Error};
use mw_testkit::Rng;

/// Makes an instance of about the given number of edges or entries, solves it under the control
/// and checks the proof. Returns the true number, and [`Error::Stopped`] if it did not finish.
type Run = dyn Fn(usize, &mut Rng, &Control) -> (usize, Result<(), Error>);

pub(crate) struct Case {
    pub(crate) name: String,
    run: Box<Run>,
}

pub(crate) struct Count {
    pub(crate) edges: usize,
    pub(crate) steps: usize,
    pub(crate) is_capped: bool,
    /// Includes making the instance and checking the answer.
    pub(crate) time: Duration,
}

impl Case {
    pub(crate) fn new(
        name: String,
        run: impl Fn(usize, &mut Rng, &Control) -> (usize, Result<(), Error>) + 'static,
    ) -> Self {
        Case { name, run: Box::new(run) }
    }

    /// Gives up after `cap` steps for each edge.
    pub(crate) fn count(&self, size: usize, seed: u64, cap: usize) -> Result<Count> {
        let control = Control::new().with_step_budget(size.saturating_mul(cap));
        let start = Instant::now();
        let (edges, outcome) = (self.run)(size, &mut Rng::new(seed), &control);
        let is_capped = matches!(outcome, Err(Error::Stopped(_)));
        if !is_capped {
            outcome.with_context(|| format!("{} failed at size {size}", self.name))?;
        }
        Ok(Count { edges, steps: control.steps(), is_capped, time: start.elapsed() })
    }
}

impl Count {
    pub(crate) fn steps_per_edge(&self) -> f64 {
        self.steps.max(1) as f64 / self.edges.max(1) as f64
    }
}
