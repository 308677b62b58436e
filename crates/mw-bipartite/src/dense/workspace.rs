//! Tries engines and grids in turn until the answer is proven optimal.

use mw_core::engine::{GainRange, Watch, adopt, clamping_top, complete_greedily};
use mw_core::{Assignment, Control, Error, Solution, Stop};
use mw_graph::{BipartiteGraph, Cardinality, Instance, Matching, Obstacle, Problem, Weight};

use super::Job;
use super::attempt::{Attempt, Setback};
use super::cover::Cover;
use super::large::Large;
use super::precision::{Engine, Frame, LEAST_TOP, guess_top};
use super::proof::Buffers;
use super::small::Small;

/// All the memory of the dense solver. Each part grows when it is first needed.
#[derive(Clone, Debug, Default)]
pub(super) struct Workspace {
    small: Small,
    large32: Large<i32>,
    large64: Large<i64>,
    large128: Large<i128>,
    cover: Cover,
    pub(super) buffers: Buffers,
    /// For a second solution beside the first.
    spare: Buffers,
}

impl Workspace {
    pub(super) fn solve<W: Weight>(
        &mut self,
        job: &Job<W>,
        control: &Control,
    ) -> Result<Solution<W>, Error> {
        let (matrix, problem) = (&job.matrix, job.problem);
        let [rows, columns] = job.sides();
        match problem.cardinality() {
            Cardinality::Perfect if rows < columns => {
                GainRange::of(matrix, problem.objective())?;
                return Err(infeasible(!job.is_turned(), (0..columns as u32).collect()));
            }
            Cardinality::Any | Cardinality::Max | Cardinality::Perfect | Cardinality::Full => {}
            _ => return Err(Error::Unsupported("the dense solver does not know this cardinality")),
        }
        if rows == 0 {
            return self.buffers.empty_solution(job);
        }
        self.cover.reserve(rows, columns);

        let mut watch = Watch::new(control, "assigning rows to columns");
        let mut best = self.refine(job, control, &mut watch)?;
        let Some(top) = clamping_top(matrix, &best).filter(|_| best.stopped().is_none()) else {
            return Ok(best);
        };
        std::mem::swap(&mut self.buffers, &mut self.spare);
        let is_settled = self.settle_ordinary_pairs(job, top, &mut best, &mut watch);
        std::mem::swap(&mut self.buffers, &mut self.spare);
        match is_settled {
            Ok(false) if job.limit.is_none() => solve_as_graph(crate::solve, job, control),
            Ok(_) => Ok(best),
            Err(stop) => Ok(best.with_stop(stop)),
        }
    }

    /// Beside a huge weight that must be matched, any choice of the other pairs passes for optimal.
    /// This chooses them well, on a grid that clamps the huge weights, and says whether it could.
    fn settle_ordinary_pairs<W: Weight>(
        &mut self,
        job: &Job<W>,
        top: i32,
        best: &mut Solution<W>,
        watch: &mut Watch,
    ) -> Result<bool, Stop> {
        if job.limit_top() > top {
            return Ok(false);
        }
        for engine in Engine::ALL {
            let Some(frame) = engine.frame(job, top) else { continue };
            match self.attempt(job, (engine, &frame), (true, false), watch) {
                Ok(found) => {
                    let stopped = found.stopped();
                    let (mut matching, certificate) = found.into_parts();
                    let is_adopted = adopt(&job.matrix, best, &mut matching);
                    self.buffers.recycle((matching, certificate));
                    return stopped.map_or(Ok(is_adopted), Err);
                }
                Err(Setback::Stopped(stop)) => return Err(stop),
                Err(_) => {}
            }
        }
        Ok(false)
    }

    fn refine<W: Weight>(
        &mut self,
        job: &Job<W>,
        control: &Control,
        watch: &mut Watch,
    ) -> Result<Solution<W>, Error> {
        let (matrix, problem) = (&job.matrix, job.problem);
        let mut least_top = job.limit_top();
        let (mut top, mut in_range) = (guess_top(job).max(least_top), false);
        for engine in Engine::ALL {
            for attempts_left in (0..engine.attempts()).rev() {
                let Some(frame) = engine.frame(job, top) else { break };
                let setting = (in_range, control.is_parallel());
                match self.attempt(job, (engine, &frame), setting, watch) {
                    Ok(solution) if solution.is_optimal() || solution.stopped().is_some() => {
                        return Ok(solution);
                    }
                    Ok(solution) => {
                        let refitted = engine.refit(job, solution.matching(), least_top);
                        let is_stuck = refitted == top || attempts_left == 0;
                        if is_stuck && engine == Engine::Large128 && job.limit.is_some() {
                            return Ok(solution);
                        }
                        self.buffers.recycle(solution.into_parts());
                        top = if W::IS_INTEGER { refitted.min(64) } else { refitted };
                        if is_stuck {
                            break;
                        }
                    }
                    Err(Setback::Overflow) => {
                        let range = GainRange::of(matrix, problem.objective())?;
                        least_top = least_top.max(range.positive().unwrap_or(LEAST_TOP));
                        (top, in_range) = (top.max(least_top), true);
                    }
                    Err(Setback::Shallow) => break,
                    Err(Setback::OverBudget) => {
                        return solve_as_graph(crate::scaling, job, control);
                    }
                    Err(Setback::Stopped(stop)) => {
                        return complete_greedily(
                            matrix,
                            problem,
                            stop,
                            &Matching::default(),
                            (&[], 0),
                        );
                    }
                    Err(Setback::Infeasible(set)) => return Err(infeasible(job.is_turned(), set)),
                    Err(Setback::Failed(error)) => return Err(error),
                }
            }
        }
        // What is left are floats whose best entries no solution can use, and dwarf the others.
        solve_as_graph(crate::solve, job, control)
    }

    fn attempt<W: Weight>(
        &mut self,
        job: &Job<W>,
        (engine, frame): (Engine, &Frame),
        (in_range, parallel): (bool, bool),
        watch: &mut Watch,
    ) -> Result<Solution<W>, Setback> {
        let [rows, columns] = job.sides();
        let attempt = Attempt {
            frame,
            cardinality: job.problem.cardinality(),
            in_range,
            may_forbid: !W::IS_INTEGER || job.limit.is_some(),
            parallel,
            budget: (job.budget)(rows + columns, rows * columns, frame.rounding.grid.bits()),
            watch,
            cover: &mut self.cover,
            has_cover: false,
        };
        match engine {
            Engine::Small => attempt.with_small(job, &mut self.small, &mut self.buffers),
            Engine::Large32 => attempt.with_large(job, &mut self.large32, &mut self.buffers),
            Engine::Large64 => attempt.with_large(job, &mut self.large64, &mut self.buffers),
            Engine::Large128 => attempt.with_large(job, &mut self.large128, &mut self.buffers),
        }
    }
}

fn infeasible(are_columns: bool, set: Vec<u32>) -> Error {
    Error::Infeasible(if are_columns {
        Obstacle::HallColumns(set)
    } else {
        Obstacle::HallRows(set)
    })
}

/// Runs a sparse solver on the graph whose edge ids are the matrix's.
fn solve_as_graph<W: Weight>(
    solve: impl Fn(&BipartiteGraph<W>, Problem, &Control) -> Result<Assignment<W>, Error>,
    job: &Job<W>,
    control: &Control,
) -> Result<Solution<W>, Error> {
    let (rows, columns) = (job.matrix.rows(), job.matrix.columns());
    let entries = job.matrix.edges().map(|edge| (edge.u, edge.v - rows, edge.weight));
    Ok(solve(&BipartiteGraph::new(rows, columns, entries)?, job.problem, control)?.into_solution())
}
