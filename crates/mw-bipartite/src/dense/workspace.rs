//! Solves on the grid that the matrix suggests, and on others until the answer is proven optimal.

use mw_core::engine::{AnySolution, GainRange, Grid, Passes, Watch, copied, sort_ids};
use mw_core::{Control, Error};
use mw_graph::{AnyGraph, Cardinality, Number, Obstacle, Problem, Weight, Weights};
use mw_transport::{checked_limit, is_far};

use super::attempt::{Engine, Kind, Run, Setback, Way, attempt};
use super::cover::Cover;
use super::job::Job;
use super::large::Large;
use super::precision::Width;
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
}

impl Workspace {
    pub(super) fn recycle(&mut self, solution: AnySolution) {
        self.buffers.recycle(solution);
    }

    pub(super) fn solve(&mut self, job: &Job, control: &Control) -> Result<AnySolution, Error> {
        self.begin(job);
        self.solve_again(job, control)
    }

    /// Forgets what is known of the last matrix.
    fn begin(&mut self, Job { lines, is_thorough, .. }: &Job) {
        self.range = None;
        self.cover.forget();
        if *is_thorough {
            self.cover.reserve(lines.count, lines.length);
            self.buffers.reserve(lines.count + lines.length);
        }
    }

    /// Solves a problem on the present matrix.
    fn solve_again(&mut self, job: &Job, control: &Control) -> Result<AnySolution, Error> {
        let (lines, cardinality) = (&job.lines, job.problem.cardinality());
        match cardinality {
            Cardinality::Perfect if lines.count < lines.length => {
                job.range()?;
                return Err(infeasible((0..lines.length as u32).collect(), !lines.are_columns));
            }
            Cardinality::Any | Cardinality::Max | Cardinality::Perfect | Cardinality::Full => {}
            _ => return Err(Error::Unsupported("the dense solver does not know this cardinality")),
        }
        if lines.may_be_too_wide() {
            job.range_once(&mut self.range)?;
        }
        if lines.count == 0 {
            return Ok(self.buffers.empty_solution(job));
        }
        let solution = self.try_until_proven(job, control, true)?;
        Ok(solution.expect("only the guessed grid may leave a problem unsettled"))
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
        if is_far(gain, matched, job.range_once(&mut self.range)?) {
            return Ok(solution);
        }
        self.recycle(solution);
        self.solve_again(limited, control)
    }

    /// Makes one attempt after another. Each setback leads to the other side, a weaker demand, a
    /// wider engine or a finer grid, and never back, so they end.
    ///
    /// Unless it `may_refine`, it keeps to the grid that the matrix suggests, and gives `None` if
    /// the answer on that grid is not final.
    fn try_until_proven(
        &mut self,
        job: &Job,
        control: &Control,
        may_refine: bool,
    ) -> Result<Option<AnySolution>, Error> {
        let Workspace { small, large, wide, cover, buffers, range } = self;
        let (lines, rows, cardinality) = (&job.lines, job.rows(), job.problem.cardinality());
        let room = |width: Width| width.room(lines.holds_floats());
        let large_bits = room(large.width(lines));
        let fast_bits = if job.is_small { room(small.width(lines)) } else { large_bits };
        let weight_of = &|edge| rows.weight(edge / rows.length, edge % rows.length).to_f64();
        let watch = &mut Watch::new(control, "assigning rows to columns");
        let parallel = control.is_parallel();
        let run = &mut Run { job, parallel, watch, cover, buffers, stopped: None, range: None };
        let mut refinement = |surveyed: Option<GainRange>| {
            let range = surveyed.map_or_else(|| job.range_once(range), Ok);
            range.map(|range| job.refinement(range, weight_of, fast_bits))
        };
        let must_match = cardinality != Cardinality::Any;
        let begin = |grid, engine| Way { grid, engine, is_turned: false, must_match };

        let (mut way, mut passes) = (begin(None, Kind::Small), None::<Passes<AnySolution>>);
        loop {
            let bits = way.grid.map_or(0, |grid| grid.bits());
            let outcome = match way.engine {
                Kind::Small if job.is_small && bits <= fast_bits => attempt(small, &way, run),
                Kind::Large if bits <= large_bits => attempt(large.prepared(job), &way, run),
                Kind::Wide if way.grid.is_some() => attempt(wide.prepared(job), &way, run),
                _ => Err(Setback::Shallow),
            };
            way = match outcome {
                Ok((solution, None)) => return Ok(Some(solution)),
                Ok((solution, Some(resolution))) => {
                    let mut later = match passes.take().zip(way.grid) {
                        Some((mut later, grid)) => {
                            run.buffers.recycle(later.offer(&grid, solution));
                            later
                        }
                        None => Passes::new(refinement(run.range)?, (solution, resolution)),
                    };
                    if !may_refine && !later.are_over() {
                        run.buffers.recycle(later.best);
                        return Ok(None);
                    }
                    let Some(grid) = later.next_grid() else { return Ok(Some(later.best)) };
                    passes = Some(later);
                    begin(Some(grid), Kind::Small)
                }
                Err(Setback::OverBudget) => return by_scaling(job, control).map(Some),
                Err(Setback::Stopped(stop)) => {
                    return Ok(Some(passes.ok_or(stop)?.stopped_by(stop)));
                }
                Err(Setback::WrongSide) => Way { is_turned: true, ..way },
                Err(Setback::Short) if let Some(violator) = run.cover.hall_violator() => {
                    if cardinality != Cardinality::Max {
                        return Err(infeasible(copied(violator), lines.are_columns));
                    }
                    Way { is_turned: false, must_match: false, ..way }
                }
                Err(Setback::Short | Setback::Shallow) if way.engine != Kind::Wide => begin(
                    way.grid,
                    if way.engine == Kind::Small { Kind::Large } else { Kind::Wide },
                ),
                // Only a guess can be too fine, and the wide engine is deep enough for any grid.
                Err(_) if way.grid.is_some() => {
                    return Err(Error::Unsupported("the matrix changed while it was being solved"));
                }
                Err(_) if !may_refine => return Ok(None),
                Err(_) => {
                    let problem = refinement(run.range)?;
                    let exact = || Grid::new(problem.objective, problem.top, problem.top as u32);
                    let grid = if lines.holds_floats() { problem.first_grid() } else { exact() };
                    begin(Some(grid), Kind::Small)
                }
            };
        }
    }
}

/// The error for rows, or columns, that have too few partners.
fn infeasible(mut ids: Vec<u32>, are_columns: bool) -> Error {
    sort_ids(&mut ids);
    Error::Infeasible(if are_columns {
        Obstacle::HallColumns(ids)
    } else {
        Obstacle::HallRows(ids)
    })
}

/// Runs the scaling algorithm on the graph of all entries.
fn by_scaling(job: &Job, control: &Control) -> Result<AnySolution, Error> {
    let rows = job.rows();
    let ends = rows.places().map(|(row, column)| [row as u32, (rows.count + column) as u32]);
    let ends: &Vec<_> = &ends.collect();
    let solve = |weights: Weights| {
        let vertex_count = rows.count + rows.length;
        let graph = AnyGraph { vertex_count, rows: Some(rows.count), ends, weights };
        crate::scaling_any(graph, job.problem, control)
    };
    match rows.holds_floats() {
        true => solve(f64::erase(&job.weights())),
        false => solve(i128::erase(&job.weights())),
    }
}
