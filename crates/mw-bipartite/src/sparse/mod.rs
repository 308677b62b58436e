//! The default solver for sparse graphs.

mod arcs;
mod forced;
pub(crate) mod market;

use mw_core::engine::{AnySolution, Int, NONE, Watch};
use mw_core::{Assignment, Control, Error, Method, Solution, solve_view};
use mw_graph::{AnyGraph, BipartiteGraph, GraphView, Problem, Weight};

use crate::graph::front::{self, Answer, Goal, Task, Unsolved};
use crate::graph::pattern::Pattern;
use arcs::Arcs;
use forced::Forced;
use market::{Budget, FRACTION_BITS, Market, Meter, SPARE_BITS, Terms, deep_floor};

/// The precision of floats at the first try. The rest of 64 bits is room for the duals.
const FLOAT_BITS: u32 = 50;

/// The bits that are kept for duals to outgrow the gains, before any go to fractions.
const DRIFT_BITS: u32 = 3;

/// Finds the best matching of a sparse two-sided graph, and the dual that proves it.
///
/// # Errors
///
/// [`Error::Infeasible`] with a Hall violator if no matching has the cardinality asked for,
/// [`Error::InfiniteWeight`], and [`Error::Stopped`] as [`Control`] describes.
pub fn solve<W: Weight>(
    graph: &BipartiteGraph<W>,
    problem: Problem,
    control: &Control,
) -> Result<Assignment<W>, Error> {
    Ok(Assignment::new(solve_any(graph.into(), problem, control)?.typed(), graph.rows()))
}

/// [`solve`], compiled once for all types of weights.
#[doc(hidden)]
pub fn solve_any(
    graph: AnyGraph,
    problem: Problem,
    control: &Control,
) -> Result<AnySolution, Error> {
    solve_view!(graph, |graph| solve_within(market::budget, graph, problem, control))
}

fn solve_within<W: Weight>(
    budget: Budget,
    graph: &GraphView<W>,
    problem: Problem,
    control: &Control,
) -> Result<Solution<W>, Error> {
    let mut fell_back = false;
    let mut engine = |task: &Task, watch: &mut Watch| {
        let answer = solve_in_market(task, budget, watch)?;
        fell_back |= answer.is_none();
        answer.map_or_else(|| crate::scaling::solve_task(task, watch), Ok)
    };
    let settings = (Method::Auction, FLOAT_BITS);
    let mut solution = front::solve(graph, problem, control, settings, &mut engine)?;
    if fell_back && solution.stopped().is_none() {
        let (matching, certificate) = solution.into_parts();
        solution = Solution::new(graph, matching, certificate, Method::Scaling);
    }
    Ok(solution)
}

/// Tries ever wider integers. Returns `None` if the work budget runs out.
fn solve_in_market(
    task: &Task,
    budget: Budget,
    watch: &mut Watch,
) -> Result<Option<Answer>, Unsolved> {
    let (vertices, arcs) =
        (task.pattern.rows() + task.pattern.columns(), task.pattern.heads().len());
    // Laying out the pattern was long enough for a stop to have come.
    watch.step(0, || 0.0)?;
    let has_fallback = task.goal == Goal::Any
        || task.bits <= crate::scaling::most_covering_bits(task.pattern.rows());
    let meter = Meter::new(
        watch,
        if has_fallback { budget(vertices, arcs, task.bits) } else { usize::MAX },
    );
    let mut solver = Solver { task, meter, is_doubtful: task.goal == Goal::CoverRows };
    let mut answer = None;
    if task.bits + SPARE_BITS + DRIFT_BITS <= 32 {
        answer = solver.attempt(task.short_gains())?;
    }
    if answer.is_none() && task.bits + SPARE_BITS <= 64 && !solver.meter.is_spent() {
        answer = solver.attempt(task.narrow_gains())?;
    }
    if answer.is_none() && !solver.meter.is_spent() {
        answer = solver.attempt(task.wide_gains())?;
    }
    Ok(answer)
}

struct Solver<'a, 'b> {
    task: &'a Task<'a>,
    meter: Meter<'a, 'b>,
    /// Whether the rows must be covered, and nothing has shown yet that they can be.
    is_doubtful: bool,
}

impl Solver<'_, '_> {
    /// Solves the task in one integer width, unless the duals need more room than it has or the
    /// budget runs out.
    fn attempt<I: Int>(&mut self, mut gains: Vec<I>) -> Result<Option<Answer>, Unsolved> {
        let &Task { pattern, goal, bits, .. } = self.task;
        let (rows, columns) = (pattern.rows(), pattern.columns());
        let fraction = (I::BITS - SPARE_BITS - bits).saturating_sub(DRIFT_BITS).min(FRACTION_BITS);
        gains.iter_mut().for_each(|gain| *gain = *gain << fraction);
        let (cap, unit) = (I::ONE << (bits + fraction), I::ONE << fraction);
        let offers = &mut Arcs::both(pattern, &gains);
        let mut market = Market::default();
        let mut forced = Forced::default();
        if goal == Goal::Any {
            market.reset(rows, columns, Terms { cap, floor: I::ZERO, unit });
        } else {
            let floor = I::narrow(deep_floor(bits + fraction, rows, I::BITS));
            market.reset(rows, columns, Terms { cap, floor, unit });
            if rows == columns {
                market.deepen_columns();
            }
            forced = Forced::take(pattern, &mut offers[1], &mut market, self.meter.watch)?;
        }
        let stop = match self.run(&mut market, offers)? {
            Ok(true) => None,
            Ok(false) | Err(market::Halt::OverBudget) => return Ok(None),
            Err(market::Halt::Stopped(stop)) => Some(stop),
        };

        let heaviest_arc = |(row, &mate): (u32, &u32)| {
            let arcs = pattern.range(row).filter(|&arc| pattern.heads()[arc] == mate);
            arcs.max_by_key(|&arc| gains[arc]).map_or(NONE, |arc| arc as u32)
        };
        let duals = market.sides.iter().flat_map(|side| &side.duals);
        let mut answer = Answer {
            arcs: (0..).zip(&market.sides[0].mates).map(heaviest_arc).collect(),
            duals: duals.map(|&dual| (dual >> fraction).wide()).collect(),
        };
        forced.price(&offers[1], fraction, answer.duals.split_at_mut(rows));
        match stop {
            None => Ok(Some(answer)),
            Some(stop) => Err(Unsolved::Stopped(stop, answer)),
        }
    }

    /// Runs the market, and says whether its floor was deep enough.
    ///
    /// Counting the rows that can be matched takes as long as an auction that goes well, so it
    /// waits for a sign of trouble.
    fn run<I: Int>(
        &mut self,
        market: &mut Market<I>,
        offers: &mut [Arcs<I>; 2],
    ) -> Result<Result<bool, market::Halt>, Unsolved> {
        let Task { pattern, goal, .. } = *self.task;
        let covers =
            |market: &Market<I>| goal == Goal::Any || !market.sides[0].mates.contains(&NONE);
        let pass = pattern.rows() + pattern.heads().len();
        let mut outcome = market.try_paths(offers, (pass, pass), &mut self.meter);
        if outcome == Ok(false) {
            if self.is_doubtful && (market.has_idle_row() || lacks_columns(pattern)) {
                self.check_cover()?;
            }
            outcome = market.open(offers, self.is_doubtful, &mut self.meter);
            if outcome == Ok(false) {
                self.check_cover()?;
                outcome = market.open(offers, false, &mut self.meter);
            }
            if outcome.is_ok() && covers(market) {
                outcome = market.scale(offers, &mut self.meter).map(|()| true);
            }
        }
        if outcome.is_ok() && !covers(market) {
            self.check_cover()?;
            return Ok(Ok(false));
        }
        Ok(outcome)
    }

    fn check_cover(&mut self) -> Result<(), Unsolved> {
        if std::mem::take(&mut self.is_doubtful) {
            self.task.covering(self.meter.watch)?;
        }
        Ok(())
    }
}

/// Whether fewer columns have an arc than there are rows.
fn lacks_columns(pattern: &Pattern) -> bool {
    let mut has_arc = vec![false; pattern.columns()];
    pattern.heads().iter().for_each(|&column| has_arc[column as usize] = true);
    has_arc.iter().filter(|&&has_arc| has_arc).count() < pattern.rows()
}

#[cfg(test)]
mod tests {
    use mw_testkit::{
        TWO_SIDED_PROBLEMS, assert_proven, for_seeds, random_bipartite, small_integers,
    };

    use super::*;

    #[test]
    fn the_scaling_algorithm_takes_over_when_the_budget_is_spent() {
        for_seeds(40, |rng| {
            let graph = random_bipartite(rng, 40, small_integers);
            for problem in TWO_SIDED_PROBLEMS {
                let view = AnyGraph::from(&graph).view::<i64>();
                let result = solve_within(|_, _, _| 0, &view, problem, &Control::new());
                assert_proven(&graph, problem, &result);
                // Forced pairs alone cost the market nothing, but a free choice does.
                if let (Ok(best), true) = (result, problem == Problem::maximize()) {
                    assert!(best.is_optimal());
                    assert!(best.method() == Method::Scaling || best.matching().is_empty());
                }
            }
        });
    }
}
