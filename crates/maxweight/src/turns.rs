//! Two solvers that take turns, so that the pair keeps the better of their time bounds.

use mw_core::engine::AnySolution;
use mw_core::{Control, Error, Solution};

/// The first turn's steps for each edge. The exact solvers need fewer on all but hard inputs.
const FIRST_STEPS: usize = 64;
/// No turn is shorter than this, which takes milliseconds.
const LEAST_STEPS: usize = 1 << 20;
/// Each turn is this many times as long as the last. The lost turns so add up to little more than
/// the last of them, and the total is within a constant factor of the quicker solver's steps.
const GROWTH: usize = 4;

type Contender<'a> = &'a dyn Fn(Control) -> Result<AnySolution, Error>;

/// Runs each solver in turn, afresh and on a growing budget of steps, until one finishes. If
/// `control` stops them, the result is the best that any turn has proven.
pub(crate) fn take_turns(
    solvers: [Contender; 2],
    edges: usize,
    control: &Control,
) -> Result<AnySolution, Error> {
    let mut budget = edges.saturating_mul(FIRST_STEPS).max(LEAST_STEPS);
    // Neither the ratio nor the stop depends on the type of weights.
    let mut best: Option<Solution<f64>> = None;
    let [mut solver, mut other] = solvers;
    loop {
        let turn = control.clone().with_step_budget(budget);
        let found = solver(turn.clone())?.typed();
        let Some(stop) = found.stopped() else { return Ok(found.into()) };
        let found = best.filter(|best| best.ratio() > found.ratio()).unwrap_or(found);
        if turn.steps() <= budget {
            return Ok(found.with_stop(stop).into());
        }
        (solver, other, best) = (other, solver, Some(found));
        budget = budget.saturating_mul(GROWTH);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use mw_core::engine::{Watch, complete_greedily};
    use mw_core::{Method, Stop};
    use mw_graph::{Graph, Matching, Objective, Problem};

    use super::*;

    const EDGES: usize = 1 << 16;

    /// Gives each solver so many steps for each edge to take, before the exact or the paper's
    /// algorithm answers. Returns the answer, and the steps for each edge of all turns.
    fn race(steps: [usize; 2], control: Control) -> (Solution<i32>, usize) {
        let graph = Graph::from_edges([(0, 1, 4), (1, 2, 5), (2, 3, 4)]).unwrap();
        let (graph, problem) = (&graph, Problem::maximize());
        let [first, second] = [0, 1].map(|index| {
            move |control: Control| {
                let mut watch = Watch::new(&control, "");
                let solution = match (0..steps[index]).try_for_each(|_| watch.step(EDGES, || 0.0)) {
                    Err(stop) => {
                        complete_greedily(graph, problem, stop, &Matching::default(), (&[], 0))
                    }
                    Ok(()) if index == 0 => mw_exact::solve(graph, problem, &control),
                    Ok(()) => mw_approx::scaling(graph, Objective::Maximize, 0.001, &control),
                };
                solution.map(AnySolution::from)
            }
        });
        let control = control.with_step_budget(usize::MAX);
        let solution = take_turns([&first, &second], EDGES, &control).unwrap();
        (solution.typed(), control.steps() / EDGES)
    }

    #[test]
    fn the_quicker_solver_bounds_the_steps() {
        for (steps, method, total) in [
            ([50, usize::MAX], Method::Blossom, 50),
            ([usize::MAX, 30], Method::Scaling, 65 + 30),
            ([100, usize::MAX], Method::Blossom, 65 + 257 + 100),
            ([usize::MAX, 300], Method::Scaling, 65 + 257 + 1025 + 300),
        ] {
            let (solution, taken) = race(steps, Control::new());
            assert_eq!((solution.method(), solution.stopped(), taken), (method, None, total));
        }
    }

    #[test]
    fn the_users_stop_ends_all_turns() {
        let late = Control::new().with_deadline(Instant::now());
        for (control, total) in [(late, 1), (Control::new().with_step_budget(100 * EDGES), 101)] {
            let (solution, taken) = race([usize::MAX; 2], control);
            assert_eq!((solution.stopped(), taken), (Some(Stop::OutOfTime), total));
        }
    }
}
