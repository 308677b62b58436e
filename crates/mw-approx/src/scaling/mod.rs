//! Section 3 of the paper, run coarsely first and stopped as soon as the dual allows.
//!
//! The paper's `ε′ ≤ ε/7` provides for a worst case that is far off. A run starts at `ε′ ≈ 2ε`, and
//! after a scale its repaired dual may end it. If none does, `ε′` is halved at least. So the last
//! possible run is the paper's own, and all before it take less time together.

mod run;
mod scale;
#[cfg(test)]
mod tests;

use mw_core::engine::{AnySolution, Arcs, Int, Watch};
use mw_core::{Error, Method, Stop};

use crate::arcs;
use crate::primal_dual::PrimalDual;
use crate::task::{Approximation, Width};
use run::Run;
use scale::Scale;

/// The first `ε′` is at most `ε` over this.
const FIRST_DIVISOR: f64 = 0.5;
/// Theorem 2 wants `ε′` at most `ε` over this.
const PAPER_DIVISOR: f64 = 7.0;
/// The paper wants `ε′ ≤ 1/4`.
const LEAST_PRECISION: u32 = 2;
/// A coarse run takes a width with at least this many scales.
const FEWEST_SCALES: u32 = 12;
/// The dual is repaired only if the free vertices' duals are below this share of the allowed gap.
const WORTH_A_REPAIR: f64 = 0.75;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Plan {
    /// `ε′` is two to minus this power.
    precision: u32,
    width: Width,
}

impl Plan {
    /// The plan for which the paper proves the result.
    fn guaranteed(task: &Approximation) -> Self {
        Plan {
            precision: task.halvings(PAPER_DIVISOR).max(LEAST_PRECISION),
            width: task.safe_width(),
        }
    }
}

enum Outcome<I> {
    Proven(PrimalDual<I>),
    /// The gap stayed at this multiple of the allowed one.
    TooCoarse(f64),
}

pub(crate) fn solve(task: &Approximation) -> Result<AnySolution, Error> {
    let last = Plan::guaranteed(task);
    let precision = task.halvings(FIRST_DIVISOR).max(LEAST_PRECISION);
    let mut plan =
        Plan { precision, width: Width::holding(precision + FEWEST_SCALES).min(last.width) };
    loop {
        let result = match plan.width {
            Width::I32 => attempt::<i32>(task, &mut plan, last),
            Width::I64 => attempt::<i64>(task, &mut plan, last),
            Width::I128 => attempt::<i128>(task, &mut plan, last),
        };
        if let Some(result) = result {
            return result;
        }
    }
}

/// Carries out a plan. If that proves too little, makes it finer and returns `None`.
fn attempt<I: Int>(
    task: &Approximation,
    plan: &mut Plan,
    last: Plan,
) -> Option<Result<AnySolution, Error>> {
    let (arcs, histogram) = match arcs::sorted::<I>(task) {
        Ok(built) => built,
        Err(stop) => return Some(task.complete_greedily(&PrimalDual::<I>::default(), stop)),
    };
    let mut watch = Watch::new(task.control, "scaling");
    let mut run = Run::new(&arcs, &histogram, plan.precision);
    match run_until_proven(&mut run, &arcs, task.epsilon, *plan == last, &mut watch) {
        Err(stop) => Some(task.complete_greedily(&run.search.primal_dual(), stop)),
        Ok(Outcome::Proven(found)) => {
            drop(run);
            drop(arcs);
            Some(task.finish(found, Method::Scaling))
        }
        Ok(Outcome::TooCoarse(shortfall)) => {
            plan.precision =
                last.precision.min(plan.precision + if shortfall > 2.0 { 2 } else { 1 });
            if plan.precision == last.precision || run.scale.is_finest() {
                plan.width = last.width;
            }
            None
        }
    }
}

fn run_until_proven<I: Int>(
    run: &mut Run<I>,
    arcs: &Arcs<I>,
    epsilon: f64,
    guaranteed: bool,
    watch: &mut Watch,
) -> Result<Outcome<I>, Stop> {
    // Each repair lowers this, so their number does not grow with that of the scales.
    let mut gate = WORTH_A_REPAIR;
    loop {
        run.run_scale(watch, |_, _| {})?;
        let share = run.free_duals() / (epsilon * run.search.gained as f64);
        let is_last = run.scale.next().is_none();
        if is_last || share < gate {
            let mut found = run.search.primal_dual();
            if is_last && guaranteed {
                make_feasible(&mut found, run.scale);
            }
            found.repair(arcs, watch)?;
            let shortfall = found.shortfall(epsilon);
            if shortfall <= 1.0 || is_last && guaranteed {
                return Ok(Outcome::Proven(found));
            }
            gate = gate.min(share) / 1.5;
            if is_last {
                return Ok(Outcome::TooCoarse(shortfall));
            }
        }
        run.next_scale();
    }
}

/// The repair that is safe in the worst case, after the last scale.
///
/// A live edge lacks at most `ε′` times its gain, or 3 units, and an expired one a quarter of the
/// former. Matched edges have a slack of at most `(5 + 3ε′)·ε′` times their gain, by the proof of the
/// lemma on near tightness in section 3.2. So the gap stays below `6.5ε′`, and the rest of `7ε′`
/// is for rounding.
fn make_feasible<I: Int>(found: &mut PrimalDual<I>, scale: Scale) {
    found.inflate(scale.precision, I::ONE);
    found.inflate(scale.precision + 1, I::from(3));
}
