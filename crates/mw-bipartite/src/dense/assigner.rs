use mw_core::engine::Limit;
use mw_core::{Assignment, Control, Error};
use mw_graph::{CostMatrix, Objective, Problem, Weight};

use super::job::Job;
use super::workspace::Workspace;

/// A dense solver that keeps its memory from one problem to the next.
///
/// It allocates only for a problem that is larger than the earlier ones, for the first that needs
/// another engine (a small one after large ones, or wider arithmetic), for the proof that one is
/// infeasible, and for a limit that is some 10²⁰ times the matched weights or more.
/// It takes no [`Control`]: each solve runs to its end, on one thread.
///
/// ```
/// use mw_bipartite::{Assigner, CostMatrix, Objective};
///
/// // Distances from two tracks to three detections, in two frames.
/// let frames = [[[0.2, 4.0, 9.0], [3.0, 8.0, 0.4]], [[7.0, 0.3, 6.0], [5.0, 0.5, 8.0]]];
/// let mut assigner = Assigner::new();
/// let mut matched = Vec::new();
/// for frame in &frames {
///     let distances = CostMatrix::from_rows(frame)?;
///     let tracks = assigner.solve_with_limit(&distances, Objective::Minimize, 1.0)?;
///     matched.push([tracks.column_of(0), tracks.column_of(1)]);
/// }
/// assert_eq!(matched, [[Some(0), Some(2)], [Some(1), None]]);
/// # Ok::<(), mw_bipartite::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Assigner<W: Weight> {
    workspace: Workspace,
    last: Option<Assignment<W>>,
}

impl<W: Weight> Assigner<W> {
    /// A solver that has no memory yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives what [`solve_dense`](crate::solve_dense) gives.
    ///
    /// # Errors
    ///
    /// If an entry is NaN or the infinity that the objective seeks, and [`Error::Infeasible`] with
    /// a Hall violator if no matching has the cardinality asked for.
    pub fn solve(
        &mut self,
        matrix: &CostMatrix<W>,
        problem: Problem,
    ) -> Result<&Assignment<W>, Error> {
        self.run(matrix, problem, None)
    }

    /// Finds the matching with the best sum of `weight − limit`. Each of its pairs is strictly
    /// better than `limit`.
    ///
    /// The certificate records the limit. An infinite one asks for the most pairs, and the
    /// certificate is then for the cardinality [`Max`](crate::Cardinality::Max).
    ///
    /// # Errors
    ///
    /// If the limit or an entry is NaN or the infinity that the objective seeks.
    pub fn solve_with_limit(
        &mut self,
        matrix: &CostMatrix<W>,
        objective: Objective,
        limit: W,
    ) -> Result<&Assignment<W>, Error> {
        let (problem, limit) = Limit::problem(limit.to_number(), objective, W::IS_INTEGER)?;
        self.run(matrix, problem, limit)
    }

    fn run(
        &mut self,
        matrix: &CostMatrix<W>,
        problem: Problem,
        limit: Option<Limit>,
    ) -> Result<&Assignment<W>, Error> {
        if let Some(last) = self.last.take() {
            self.workspace.recycle(last.into_solution().into());
        }
        let job = Job { is_thorough: true, ..Job::new(matrix.into(), problem) };
        let solution = self.workspace.solve(&job, limit, &Control::new())?;
        Ok(self.last.insert(Assignment::new(solution.typed(), matrix.rows())))
    }
}

impl<W: Weight> std::fmt::Debug for Assigner<W> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Assigner").field("last", &self.last).finish_non_exhaustive()
    }
}
