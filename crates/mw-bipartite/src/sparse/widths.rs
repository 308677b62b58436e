//! One task in the market, in the narrowest integers that hold its duals.

use mw_core::Method;
use mw_core::engine::{Gather, Int, NONE, Watch};

use super::forced::Forced;
use super::market::{Arcs, Doubt, FRACTION_BITS, Halt, Market, Meter, SPARE_BITS, WarmStart};
use crate::graph::front::{GainOptimum, GainProblem, Goal, Unsolved};
use crate::graph::pattern::Pattern;

/// The bits that are kept for duals to outgrow the gains, before any go to fractions.
const DRIFT_BITS: u32 = 3;

/// The optimum and the method that found it, or `None` if `budget` steps are not enough.
pub(super) fn solve(
    task: &GainProblem,
    budget: usize,
    watch: &mut Watch,
) -> Result<Option<(GainOptimum, Method)>, Unsolved> {
    // Laying out the pattern was long enough for a stop to have come.
    watch.step(0, || 0.0)?;
    let meter = Meter::new(watch, budget, task.pattern.rows() + task.pattern.heads().len());
    let mut attempts = Attempts {
        task,
        meter,
        doubt: Doubt::new(task),
        warm_start: None,
        answer: GainOptimum::default(),
    };
    let mut outcome = Err(Halt::TooNarrow);
    if task.bits + SPARE_BITS + DRIFT_BITS <= 32 {
        outcome = attempts.run(task.short_gains());
    }
    if outcome == Err(Halt::TooNarrow) && task.bits + SPARE_BITS <= 64 {
        outcome = attempts.run(task.narrow_gains());
    }
    if outcome == Err(Halt::TooNarrow) {
        outcome = attempts.run(task.wide_gains());
    }
    match outcome {
        Ok(method) => Ok(Some((attempts.answer, method))),
        Err(Halt::OverBudget | Halt::TooNarrow) => Ok(None),
        Err(Halt::Stopped(stop)) => Err(Unsolved::Stopped(stop, attempts.answer)),
        Err(Halt::Infeasible) => Err(Unsolved::Infeasible(attempts.doubt.violator)),
    }
}

/// What one width hands on to the next.
struct Attempts<'a, 'b> {
    task: &'a GainProblem<'a>,
    meter: Meter<'a, 'b>,
    doubt: Doubt<'a>,
    warm_start: Option<WarmStart>,
    /// The optimum, or what there was at a stop.
    answer: GainOptimum,
}

impl Attempts<'_, '_> {
    /// Solves the task in one width, and returns the method that did.
    fn run<I: Int>(&mut self, gains: Vec<I>) -> Result<Method, Halt> {
        let &GainProblem { pattern, goal, bits, .. } = self.task;
        let fraction = (I::BITS - SPARE_BITS - bits).saturating_sub(DRIFT_BITS).min(FRACTION_BITS);
        let arcs = Arcs::of_rows(pattern, gains.into_iter().map(|gain| gain << fraction));
        let mut market = Market::new(arcs, pattern.columns(), (bits, fraction));
        let mut forced = Forced::default();
        if goal == Goal::CoverRows {
            market.cover_rows();
            forced = Forced::take(pattern, &mut market, self.meter.watch).map_err(Halt::Stopped)?;
        }
        if let Some(start) = self.warm_start.take() {
            market.start_from(start);
            forced.withdraw(&mut market);
        }

        let outcome = market.solve(&mut self.doubt, &mut self.meter);
        let method = if market.has_held_auction() { Method::Auction } else { Method::ShortestPath };
        match outcome {
            Ok(()) | Err(Halt::Stopped(_)) => {
                self.answer = read_answer(pattern, &mut market, &forced, fraction)
            }
            Err(Halt::TooNarrow) => self.warm_start = Some(market.into_warm_start()),
            Err(Halt::OverBudget | Halt::Infeasible) => {}
        }
        outcome.map(|()| method)
    }
}

fn read_answer<I: Int>(
    pattern: &Pattern,
    market: &mut Market<I>,
    forced: &Forced,
    fraction: u32,
) -> GainOptimum {
    let heaviest_arc = |row: u32| {
        let mate = market.sides[0].mates[row as usize];
        let arcs = pattern.range(row).zip(market.arcs(0).of(row));
        let parallel = arcs.filter(|&(_, (head, _))| head == mate);
        parallel.max_by_key(|&(_, (_, gain))| gain).map_or(NONE, |(arc, _)| arc as u32)
    };
    let arcs = (0..pattern.rows() as u32).map(heaviest_arc).gather();
    let duals = market.sides.iter().flat_map(|side| &side.duals);
    let mut duals = duals.map(|&dual| (dual >> fraction).wide()).gather();
    forced.price(market, fraction, duals.split_at_mut(pattern.rows()));
    GainOptimum { arcs, duals }
}
