//! Duan, Pettie and Su's exact scaling algorithm: section 4 of their paper.
//!
//! Scale `i` rounds the weights down to multiples of `δ_i`. The duals dominate those weights, and
//! exceed a matched edge's by at most `3δ_i`. A scale ends when none exceeds it by more than
//! `δ_i`, and the last phase makes them all tight. [`phases`] is the place to start reading.

mod adjust;
mod augment;
mod buckets;
mod full_graph;
#[cfg(test)]
mod invariants;
mod levels;
mod phases;
mod region;
mod search;
mod subgraph;
#[cfg(test)]
mod tests;

use mw_core::engine::{AnySolution, Int, Watch, without_isolated};
use mw_core::{Assignment, Control, Error, Method};
use mw_graph::{AnyGraph, BipartiteGraph, Problem, Weight};

use crate::graph::front::{self, GainOptimum, GainProblem, Goal, Settings, Unsolved};
use full_graph::FullGraph;
use phases::Solver;

/// The precision of floats at the first try. Each bit is a scale, and fewer need a second try.
const FLOAT_BITS: u32 = 52;
const SETTINGS: Settings = Settings {
    method: Method::Scaling,
    float_bits: FLOAT_BITS,
    covering_bits: Some(most_covering_bits),
};

/// The settings that trade speed, and change neither the result's weight nor the time bound.
#[derive(Clone, Copy, Debug)]
struct Tuning {
    /// Phase I takes about two to this power iterations, where the paper has `√n`. Each bit less
    /// halves that phase and adds a scale.
    phase_one_bits: u32,
    /// Whether each round's chain or antichain is followed by a sweep over the other levels.
    sweeps: bool,
    /// The augmentations after which an early Phase III gives way to the next scale.
    early_augmentations: usize,
    /// The least reach of a subgraph, at least 3. More lists more edges, and less builds more.
    least_reach: u32,
}

const TUNING: Tuning =
    Tuning { phase_one_bits: 4, sweeps: true, early_augmentations: 2, least_reach: 16 };

/// Finds the best matching of a two-sided graph by Duan, Pettie and Su's scaling algorithm.
///
/// With `m` edges, `n` vertices on the smaller side and integer weights up to `N`, it takes
/// `O(m·√n·log N)` time if the cardinality is free, and `O(m·√n·log(nN))` otherwise.
/// [`solve`](crate::solve) is quicker in practice.
///
/// ```
/// use mw_bipartite::{BipartiteGraph, Control, Problem};
///
/// let costs = BipartiteGraph::from_edges([(0, 0, 1), (0, 1, 2), (1, 0, 2), (1, 1, 4)])?;
/// let best = mw_bipartite::scaling(&costs, Problem::minimize(), &Control::new())?;
/// assert_eq!(best.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0)]);
/// assert_eq!((best.weight(), best.bound()), (4, 4));
/// # Ok::<(), mw_bipartite::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`solve`](crate::solve).
pub fn scaling<W: Weight>(
    graph: &BipartiteGraph<W>,
    problem: Problem,
    control: &Control,
) -> Result<Assignment<W>, Error> {
    Ok(Assignment::new(scaling_any(graph.into(), problem, control)?.typed(), graph.rows()))
}

/// [`scaling`], compiled once for all types of weights.
#[doc(hidden)]
pub fn scaling_any(
    graph: AnyGraph,
    problem: Problem,
    control: &Control,
) -> Result<AnySolution, Error> {
    without_isolated(graph, &|graph| {
        front::solve(graph, problem, control, SETTINGS, &mut solve_task)
    })
}

/// The most bits of gain with which the algorithm can cover so many rows. Its duals may then take
/// `2·log₂ n` bits more.
pub(crate) fn most_covering_bits(rows: usize) -> u32 {
    (123 - 2 * (2 * rows + 1).next_power_of_two().ilog2()).max(u64::BITS)
}

/// The algorithm as an [`Engine`](front::Engine). See [`most_covering_bits`] for its precision.
pub(crate) fn solve_task(task: &GainProblem, watch: &mut Watch) -> Result<GainOptimum, Unsolved> {
    if full_graph::fits_in_64_bits(task) {
        solve_in(task, task.narrow_gains(), watch)
    } else {
        solve_in(task, task.wide_gains(), watch)
    }
}

fn solve_in<I: Int>(
    task: &GainProblem,
    gains: Vec<I>,
    watch: &mut Watch,
) -> Result<GainOptimum, Unsolved> {
    let mut solver = prepare(task, gains, TUNING, watch)?;
    let scales = f64::from(solver.full.granularity + 2);
    let mut reported = 0;
    let outcome = solver.run(&mut |solver, _| {
        let work = solver.work() - std::mem::replace(&mut reported, solver.work());
        watch.step(work, || 1.0 - f64::from(solver.full.granularity + 2) / scales)
    });
    let answer = solver.full.answer(&solver.subgraph);
    match outcome {
        Ok(()) => Ok(answer),
        Err(stop) => Err(Unsolved::Stopped(stop, answer)),
    }
}

/// The solver before its first step. If the rows must be covered, Hopcroft–Karp has done so.
fn prepare<'a, I: Int>(
    task: &GainProblem<'a>,
    gains: Vec<I>,
    tuning: Tuning,
    watch: &mut Watch,
) -> Result<Solver<'a, I>, Unsolved> {
    let covering = match task.goal {
        Goal::Any => Vec::new(),
        Goal::CoverRows => task.covering(watch)?,
    };
    Ok(Solver::new(FullGraph::new(task.pattern, task.goal, gains, tuning), &covering, tuning))
}
