//! Solves on the grid that the matrix suggests, and on others until the answer is proven optimal.

use mw_core::engine::{
    AnySolution, GainRange, Gather, Grid, Limit, Passes, Watch, copied, guarded, sort_ids,
};
use mw_core::{Control, Error, Outcome};
use mw_graph::{AnyEdges, AnyGraph, Cardinality, GraphError, Loads, Obstacle, Weight, Weights};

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

    /// Solves the job's problem. With a limit, its cardinality must be `Any`.
    ///
    /// If the system refuses memory, all that is kept is given back.
    pub(super) fn solve(
        &mut self,
        job: &Job,
        limit: Option<Limit>,
        control: &Control,
    ) -> Result<AnySolution, Error> {
        let result = guarded(|| self.solve_unguarded(job, limit, control));
        if let Err(Error::Graph(GraphError::AllocationRefused { .. })) = result {
            *self = Self::default();
        }
        result
    }

    fn solve_unguarded(
        &mut self,
        job: &Job,
        limit: Option<Limit>,
        control: &Control,
    ) -> Result<AnySolution, Error> {
        self.begin(job);
        let job = &Job { limit: limit.map(|limit| limit.value), ..*job };
        let (lines, cardinality) = (&job.lines, job.problem.cardinality());
        match cardinality {
            Cardinality::Perfect if lines.count < lines.length => {
                job.range()?;
                return Err(infeasible((0..lines.length as u32).gather(), !lines.are_columns));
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
        let limit = match (self.try_until_proven(job, control)?, limit) {
            (None, None) => return by_scaling(job, control),
            (None, Some(limit)) => limit,
            (Some(open), Some(limit)) if !open.is_optimal() && open.stopped().is_none() => {
                self.recycle(open);
                limit
            }
            (Some(solution), _) => return Ok(solution),
        };
        // The general reduction has a time bound, and more ways to prove an answer.
        let solver = |input: AnyEdges, problem| {
            let solution = match input {
                AnyEdges::Graph(graph) => crate::solve_any(graph, problem, control),
                AnyEdges::Matrix(matrix) => super::solve_matrix(matrix, problem, None, control),
            };
            Ok(Outcome::of_solution(solution?, input.rows()))
        };
        let input = AnyEdges::Matrix(job.rows().matrix());
        Ok(limit.solve(input, &Loads::default(), &solver)?.into_solution()?)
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

    /// Makes one attempt after another. Each setback leads to the other side, a weaker demand, a
    /// wider engine or a finer grid, and never back, so they end.
    ///
    /// It gives `None` if its budget of steps runs out.
    fn try_until_proven(
        &mut self,
        job: &Job,
        control: &Control,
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
                    let Some(grid) = later.next_grid() else { return Ok(Some(later.best)) };
                    passes = Some(later);
                    begin(Some(grid), Kind::Small)
                }
                Err(Setback::OverBudget) => return Ok(None),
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
    let ends = &ends.gather();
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
