//! The default solver for sparse graphs.

mod forced;
mod market;
mod widths;

use mw_core::engine::{AnySolution, Watch, without_isolated};
use mw_core::{Assignment, Control, Error, Method};
use mw_graph::{AnyGraph, BipartiteGraph, Problem, Weight};

use crate::graph::front::{self, GainProblem, Goal, Settings};

/// The precision of floats at the first try. The rest of 64 bits is room for the duals.
const FLOAT_BITS: u32 = 50;

/// The steps allowed for so many vertices, arcs and bits of gain.
pub(crate) type Budget = fn(usize, usize, u32) -> usize;

/// The steps after which a solver gives way to the scaling algorithm: within that algorithm's own
/// bound, and about what it takes in practice.
pub(crate) fn budget(vertices: usize, arcs: usize, bits: u32) -> usize {
    let per_scale = 16 + vertices.isqrt().min(128);
    (vertices + arcs).saturating_mul(per_scale * (bits as usize + 8))
}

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
    without_isolated(graph, &|graph| solve_within(budget, graph, problem, control))
}

fn solve_within(
    budget: Budget,
    graph: AnyGraph,
    problem: Problem,
    control: &Control,
) -> Result<AnySolution, Error> {
    // A problem may take several tasks. The result names the last resort that any of them needed.
    let mut method = Method::ShortestPath;
    let mut engine = |task: &GainProblem, watch: &mut Watch| {
        let (rows, columns) = (task.pattern.rows(), task.pattern.columns());
        let has_fallback =
            task.goal == Goal::Any || task.bits <= crate::scaling::most_covering_bits(rows);
        let steps = budget(rows + columns, task.pattern.heads().len(), task.bits);
        let steps = if has_fallback { steps } else { usize::MAX };
        let Some((answer, used)) = widths::solve(task, steps, watch)? else {
            method = Method::Scaling;
            return crate::scaling::solve_task(task, watch);
        };
        if method == Method::ShortestPath {
            method = used;
        }
        Ok(answer)
    };
    let settings =
        Settings { method: Method::ShortestPath, float_bits: FLOAT_BITS, covering_bits: None };
    let solution = front::solve(graph, problem, control, settings, &mut engine)?;
    Ok(if solution.stopped().is_some() { solution } else { solution.with_method(method) })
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
                let result = solve_within(|_, _, _| 0, (&graph).into(), problem, &Control::new());
                let result = result.map(AnySolution::typed);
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
