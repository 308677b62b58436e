//! Solves on the grid that the matrix suggests, and on others until the answer is proven optimal.

use mw_core::engine::{AnySolution, GainRange, Grid, GridSolver, Refinement, Watch, magnitude};
use mw_core::{Control, Error};
use mw_graph::{AnyGraph, Cardinality, Number, Obstacle, Problem, Weight};
use mw_transport::{checked_limit, is_far};

use super::attempt::{Engine, Run, Setback, attempt};
use super::cover::Cover;
use super::job::Job;
use super::large::Large;
use super::precision::Precision;
use super::proof::Buffers;
use super::small::Small;

/// All the memory of the dense solver. Each part grows when it is first needed.
#[derive(Clone, Default)]
pub(super) struct Workspace {
    pub(super) small: Small,
    large: Large<i64>,
    wide: Large<i128>,
    cover: Cover,
    buffers: Buffers,
    /// That of the present matrix, once it has been read for it.
    range: Option<GainRange>,
    /// Whether to make room at once for all that a matrix's shape may need.
    pub(super) is_thorough: bool,
}

impl Workspace {
    pub(super) fn recycle(&mut self, solution: AnySolution) {
        self.buffers.recycle(solution.into_parts());
    }

    pub(super) fn solve(&mut self, job: &Job, control: &Control) -> Result<AnySolution, Error> {
        self.begin(job);
        self.solve_again(job, control)
    }

    /// Forgets what is known of the last matrix.
    fn begin(&mut self, Job { lines, .. }: &Job) {
        self.range = None;
        self.cover.forget();
        if self.is_thorough {
            self.cover.reserve(lines.count, lines.length);
            self.buffers.reserve(lines.count + lines.length);
        }
    }

    /// [`Job::range`], which reads a matrix once at most.
    fn range(&mut self, job: &Job) -> Result<GainRange, Error> {
        let range = self.range.map_or_else(|| job.range(), Ok)?;
        Ok(*self.range.insert(range))
    }

    /// Solves a problem on the present matrix.
    fn solve_again(&mut self, job: &Job, control: &Control) -> Result<AnySolution, Error> {
        let (lines, cardinality) = (&job.lines, job.problem.cardinality());
        match cardinality {
            Cardinality::Perfect if lines.count < lines.length => {
                job.range()?;
                let side =
                    if lines.are_columns { Obstacle::HallRows } else { Obstacle::HallColumns };
                return Err(Error::Infeasible(side((0..lines.length as u32).collect())));
            }
            Cardinality::Any | Cardinality::Max | Cardinality::Perfect | Cardinality::Full => {}
            _ => return Err(Error::Unsupported("the dense solver does not know this cardinality")),
        }
        if lines.may_be_too_wide() {
            self.range(job)?;
        }
        if lines.count == 0 {
            return Ok(self.buffers.empty_solution(job));
        }
        let watch = &mut Watch::new(control, "assigning rows to columns");
        Passes { workspace: self, job, control, watch, is_over_budget: false, doubt: None }.run()
    }

    /// Finds the matching with the best sum of `weight − limit`.
    pub(super) fn solve_with_limit(
        &mut self,
        job: &Job,
        limit: Number,
        control: &Control,
    ) -> Result<AnySolution, Error> {
        let with = |cardinality| Problem::new(job.problem.objective(), cardinality);
        let most_pairs = &Job { problem: with(Cardinality::Max), ..*job };
        let are_integers = !job.lines.holds_floats();
        let Some(limit) = checked_limit(limit, job.problem.objective(), are_integers)? else {
            return self.solve(most_pairs, control);
        };
        let gain = job.gain(limit).to_f64();
        // The scaling algorithm knows no limit, so it cannot take over.
        let (problem, budget) = (with(Cardinality::Any), |_, _, _| usize::MAX);
        let limited = &Job { problem, limit: Some(limit), budget, ..*job };
        let solution = self.solve(limited, control)?;
        if solution.is_optimal() || solution.stopped().is_some() || gain >= 0.0 {
            return Ok(solution);
        }
        self.recycle(solution);
        let solution = self.solve_again(most_pairs, control)?;
        let matched = solution.matching().pairs().map(|pair| job.rows().weight_of(pair));
        if is_far(gain, matched, self.range(job)?) {
            return Ok(solution);
        }
        self.recycle(solution);
        self.solve_again(limited, control)
    }
}

/// The attempts of one solve.
struct Passes<'a, 'b> {
    workspace: &'a mut Workspace,
    job: &'a Job<'a>,
    control: &'a Control,
    watch: &'a mut Watch<'b>,
    is_over_budget: bool,
    /// The precision of the last attempt, if a finer grid may improve on it.
    doubt: Option<Precision>,
}

impl Passes<'_, '_> {
    fn run(mut self) -> Result<AnySolution, Error> {
        let (job, rows) = (self.job, self.job.rows());
        let (first, range) = match self.attempt(None) {
            Ok(solution) => {
                let Some(precision) = self.doubt else { return Ok(solution) };
                // A gap may be due to the noise.
                let noise = if solution.is_optimal() { 0 } else { precision.noise_bits() };
                (Some((solution, precision.exponent + noise)), precision.range)
            }
            Err(Setback::TooFine(range)) => (None, range),
            Err(Setback::Shallow) => (None, None),
            Err(setback) => return self.fail(setback).or_else(|error| self.fall_back(error)),
        };
        let range: GainRange = range.map_or_else(|| self.workspace.range(job), Ok)?;
        let limit = job.limit_gain();
        let lowest = match limit {
            Some(limit) if limit.to_f64() < 0.0 => range.negative().min(magnitude(limit)),
            Some(_) => None,
            None => range.negative(),
        };
        let top = range.positive().max(lowest).unwrap_or(0);
        let objective = job.problem.objective();
        let outcome = if rows.holds_floats() {
            let refinement = Refinement {
                weight_of: &|edge| rows.weight(edge / rows.length, edge % rows.length).to_f64(),
                edge_count: rows.count * rows.length,
                vertex_count: rows.count + rows.length,
                objective,
                positive: range.positive(),
                top,
                float_bits: self.fast_bits(),
            };
            refinement.solve(&mut self, first)
        } else {
            self.solve(&Grid::new(objective, top, top as u32))
        };
        outcome.or_else(|error| self.fall_back(error))
    }

    /// The most bits that the quickest engine for this matrix takes.
    fn fast_bits(&self) -> u32 {
        let lines = &self.job.lines;
        let Workspace { small, large, .. } = &*self.workspace;
        let width = if self.job.is_small { small.width(lines) } else { large.width(lines) };
        width.room(lines.holds_floats())
    }

    /// Tries the engines that hold `grid`, from the quickest on.
    fn attempt(&mut self, grid: Option<&Grid>) -> Result<AnySolution, Setback> {
        let (job, lines, fast_bits) = (self.job, &self.job.lines, self.fast_bits());
        let Workspace { small, large, wide, cover, buffers, is_thorough, .. } =
            &mut *self.workspace;
        let parallel = self.control.is_parallel();
        let run = &mut Run { job, parallel, watch: self.watch, cover, stopped: None, doubt: None };
        let bits = grid.map_or(0, Grid::bits);
        let mut outcome = Err(Setback::Shallow);
        if job.is_small && bits <= fast_bits {
            outcome = attempt(small, grid, run, buffers);
        }
        let room = large.width(lines).room(lines.holds_floats());
        if matches!(outcome, Err(Setback::Shallow)) && bits <= room {
            if *is_thorough {
                large.reserve(lines);
            }
            outcome = attempt(large, grid, run, buffers);
        }
        if matches!(outcome, Err(Setback::Shallow)) && grid.is_some() {
            if *is_thorough {
                wide.reserve(lines);
            }
            outcome = attempt(wide, grid, run, buffers);
        }
        self.doubt = run.doubt;
        outcome
    }

    fn fail(&mut self, setback: Setback) -> Result<AnySolution, Error> {
        Err(match setback {
            Setback::Stopped(stop) => Error::Stopped(stop),
            Setback::Infeasible(obstacle) => Error::Infeasible(obstacle),
            Setback::OverBudget => {
                self.is_over_budget = true;
                Error::Unsupported("the solver's step budget is spent")
            }
            // The widest engine is deep enough for any matrix that stays as it is.
            Setback::TooFine(_) | Setback::WrongSide | Setback::Short | Setback::Shallow => {
                self.job.range()?;
                Error::Unsupported("the matrix changed while it was being solved")
            }
        })
    }

    /// If the budget is spent, runs the scaling algorithm on the graph of all entries.
    fn fall_back(&self, error: Error) -> Result<AnySolution, Error> {
        if !self.is_over_budget {
            return Err(error);
        }
        let (job, rows) = (self.job, self.job.rows());
        let ends = rows.places().map(|(row, column)| [row as u32, (rows.count + column) as u32]);
        let ends: &Vec<_> = &ends.collect();
        let solve = |weights| {
            let vertex_count = rows.count + rows.length;
            let graph = AnyGraph { vertex_count, rows: Some(rows.count), ends, weights };
            crate::scaling_any(graph, job.problem, self.control)
        };
        let (floats, integers);
        solve(if rows.holds_floats() {
            floats = job.weights();
            f64::erase(&floats)
        } else {
            integers = job.weights();
            i128::erase(&integers)
        })
    }
}

impl GridSolver for Passes<'_, '_> {
    fn solve(&mut self, grid: &Grid) -> Result<AnySolution, Error> {
        self.attempt(Some(grid)).or_else(|setback| self.fail(setback))
    }

    fn recycle(&mut self, solution: AnySolution) {
        self.workspace.recycle(solution);
    }
}
