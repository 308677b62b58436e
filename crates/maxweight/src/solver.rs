use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use mw_core::engine::AnySolution;
use mw_core::{Assignment, Control, Error, Progress};
use mw_graph::{AnyGraph, Cardinality, CostMatrix, Number, Objective, Problem, Weight};
use mw_verify::Question;

use crate::Algorithm;
use crate::route::Job;
use crate::threads::Threads;

/// A problem and how to solve it. One solver serves any number of inputs, from any thread.
///
/// ```
/// use std::time::Duration;
/// use maxweight::{Cardinality, Graph, Objective, Solver};
///
/// let square = Graph::from_edges([(0, 1, 2.5), (1, 2, 1.0), (2, 3, 2.5), (3, 0, 3.0)])?;
/// let best = Solver::new()
///     .with_objective(Objective::Minimize)
///     .with_cardinality(Cardinality::Perfect)
///     .with_time_limit(Duration::from_secs(600))
///     .solve(&square)?;
/// assert_eq!(best.weight(), 4.0);
/// # Ok::<(), maxweight::Error>(())
/// ```
///
/// # Stopping early
///
/// With the cardinality `Any`, a solver that is cancelled or out of time returns its best matching
/// so far with a proven bound, and [`Solution::stopped`](crate::Solution::stopped) says why. The
/// other cardinalities have no partial answers, and give [`Error::Stopped`], unless a
/// matching of the right size was found and only the rounding of floats was being refined.
#[derive(Clone, Debug)]
pub struct Solver {
    pub(crate) objective: Option<Objective>,
    pub(crate) cardinality: Option<Cardinality>,
    pub(crate) limit: Option<Number>,
    pub(crate) epsilon: Option<f64>,
    pub(crate) algorithm: Algorithm,
    threads: Threads,
    time_limit: Option<Duration>,
    control: Control,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

/// What the solver asks. An answer that was [stopped](Solver#stopping-early) may fall short of it.
impl From<&Solver> for Question {
    fn from(solver: &Solver) -> Self {
        let objective = solver.problem().objective();
        let question = match solver.limit {
            Some(Number::Integer(limit)) => Question::limited(objective, limit),
            Some(Number::Float(limit)) => Question::limited(objective, limit),
            None => Question::new(solver.problem()),
        };
        solver.epsilon.into_iter().fold(question, Question::with_epsilon)
    }
}

impl Solver {
    /// A solver for the heaviest of all matchings: exact, on one thread, with no time limit.
    pub fn new() -> Self {
        Solver {
            objective: None,
            cardinality: None,
            limit: None,
            epsilon: None,
            algorithm: Algorithm::Auto,
            threads: Threads::new(1),
            time_limit: None,
            control: Control::new(),
        }
    }

    /// Whether heavy or light matchings are better.
    #[must_use]
    pub fn with_objective(self, objective: Objective) -> Self {
        Solver { objective: Some(objective), ..self }
    }

    /// The matchings among which to choose. The default is `Any` when maximizing, and `Max` when
    /// minimizing.
    #[must_use]
    pub fn with_cardinality(self, cardinality: Cardinality) -> Self {
        Solver { cardinality: Some(cardinality), ..self }
    }

    /// Sets both the objective and the cardinality.
    #[must_use]
    pub fn with_problem(self, problem: Problem) -> Self {
        self.with_objective(problem.objective()).with_cardinality(problem.cardinality())
    }

    /// Makes a pair only if it is strictly better than `limit`, and seeks the best sum of
    /// `weight − limit`. This needs two-sided input and the cardinality `Any`, which becomes the
    /// default. The answer is exact, whatever the ε.
    ///
    /// For integer weights the limit must be whole. An infinite one asks for the most pairs, and the
    /// certificate is then for the cardinality `Max`. So it may be for a limit such as `f64::MAX`.
    ///
    /// ```
    /// use maxweight::{Objective, Solver};
    ///
    /// // Distances from two tracks to two detections. The second track has lost its object.
    /// let solver = Solver::new().with_objective(Objective::Minimize).with_limit(1.0);
    /// let tracks = solver.solve(&[[0.2, 4.0], [0.7, 3.0]])?;
    /// assert_eq!(tracks.pairs().collect::<Vec<_>>(), [(0, 0)]);
    /// # Ok::<(), maxweight::Error>(())
    /// ```
    #[must_use]
    pub fn with_limit(self, limit: impl Weight) -> Self {
        Solver { limit: Some(limit.to_number()), ..self }
    }

    /// Settles for a matching that is optimal or proven to be within `1 − epsilon` of the optimum.
    /// This needs the cardinality `Any`.
    #[must_use]
    pub fn with_epsilon(self, epsilon: f64) -> Self {
        Solver { epsilon: Some(epsilon), ..self }
    }

    /// Chooses the algorithm.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Solver { algorithm, ..self }
    }

    /// Uses up to `count` threads, or with 0 the current rayon pool, by default one thread a core.
    ///
    /// The result is the same with any count. Without the feature `rayon` there is one thread.
    #[must_use]
    pub fn with_threads(self, count: usize) -> Self {
        Solver { threads: Threads::new(count), ..self }
    }

    /// Calls `report` as the work goes on, up to a few thousand times a second.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Solver { control: self.control.with_progress(report), ..self }
    }

    /// [Stops](Solver#stopping-early) soon after `flag` is set.
    #[must_use]
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Solver { control: self.control.with_cancel_flag(flag), ..self }
    }

    /// [Stops](Solver#stopping-early) each solve soon after it has run for `limit`.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Solver { time_limit: Some(limit), ..self }
    }

    /// The problem that this solver solves.
    pub fn problem(&self) -> Problem {
        match (self.objective.unwrap_or(Objective::Maximize), self.cardinality) {
            (objective, Some(cardinality)) => Problem::new(objective, cardinality),
            (objective, None) if self.limit.is_some() => Problem::new(objective, Cardinality::Any),
            (Objective::Maximize, None) => Problem::maximize(),
            (Objective::Minimize, None) => Problem::minimize(),
        }
    }

    /// Solves each matrix as [`Solver::solve`] does, and returns the results in the same order.
    ///
    /// This is quicker for many small matrices: the solves share their memory and, unless there
    /// is a limit or the algorithm is `Scaling`, are spread over the threads. The time limit is for
    /// all together.
    pub fn solve_batch<W: Weight>(
        &self,
        matrices: &[CostMatrix<W>],
    ) -> Vec<Result<Assignment<W>, Error>> {
        self.run(|job| Ok(job.batch(matrices)))
            .unwrap_or_else(|bad_options| vec![Err(bad_options); matrices.len()])
    }

    /// Not generic, so that no solver for graphs is compiled in the caller's crate.
    pub(crate) fn solve_graph(&self, graph: AnyGraph) -> Result<AnySolution, Error> {
        self.run(|job| job.graph(graph))
    }

    /// Checks the options, starts the clock and does `work` on the solver's threads.
    pub(crate) fn run<T: Send>(
        &self,
        work: impl FnOnce(&Job) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let problem = self.problem();
        if let Some(epsilon) = self.epsilon {
            if !(epsilon > 0.0 && epsilon < 1.0) {
                return Err(Error::InvalidEpsilon(epsilon));
            }
            if problem.cardinality() != Cardinality::Any {
                return Err(Error::Unsupported(
                    "epsilon needs the cardinality `any`: the others, of which `max` is the \
                     default when minimizing, are only solved exactly",
                ));
            }
        }
        if self.limit.is_some() && problem.cardinality() != Cardinality::Any {
            return Err(Error::Unsupported(
                "a limit decides how many pairs there are, so it needs the cardinality `any`",
            ));
        }
        if self.limit.is_some() && self.algorithm != Algorithm::Auto {
            return Err(Error::Unsupported("the algorithm `scaling` knows no limit: use `auto`"));
        }
        // A limit past the end of the clock is no limit.
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let control = deadline.into_iter().fold(self.control.clone(), Control::with_deadline);
        self.threads.run(|parallel| {
            let control = control.with_parallel(parallel);
            let Solver { limit, epsilon, algorithm, .. } = *self;
            mw_core::engine::guarded(|| work(&Job { problem, limit, epsilon, algorithm, control }))
        })
    }
}
