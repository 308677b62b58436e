use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use mw_core::engine::guarded;
use mw_core::{Allocation, Assignment, Control, Error, Outcome, Progress};
use mw_graph::{AnyEdges, Capacities, Cardinality, CostMatrix, Number, Objective, Problem, Weight};
use mw_verify::Question;

use crate::input::{Solved, WeightOf, assignment};
use crate::route::{self, AnyInput};
use crate::threads::{Threads, map_all};
use crate::{Algorithm, Input};

/// How to solve: the algorithm, threads, progress reports and a time limit. One solver serves any
/// number of inputs, from any thread.
///
/// [`Solver::answer`] takes any [`Question`]. For a plain matching the solver can also hold the
/// question itself, and [`Solver::solve`] then answers in the input's own types.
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
/// other cardinalities, minimums and a total have no partial answers, and give
/// [`Error::Stopped`], unless a
/// matching of the right size was found and only the rounding of floats was being refined.
#[derive(Clone, Debug)]
pub struct Solver {
    pub(crate) objective: Option<Objective>,
    cardinality: Option<Cardinality>,
    limit: Option<Number>,
    epsilon: Option<f64>,
    algorithm: Algorithm,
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
    /// `weight − limit`. This needs the cardinality `Any`, which becomes the
    /// default. The answer is exact, whatever the ε.
    ///
    /// For integer weights the limit must be whole. An infinite one asks for the most pairs, and the
    /// certificate is then for the cardinality `Max`.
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

    /// Answers any question about any input, as [`solve`](crate::solve) does, in this solver's way.
    ///
    /// ```
    /// use std::time::Duration;
    /// use maxweight::{Question, Solver};
    ///
    /// let solver = Solver::new().with_time_limit(Duration::from_secs(60));
    /// let question = Question::minimize().with_column_capacities(2);
    /// let best = solver.answer(&[[1, 2], [1, 4], [1, 3]], &question)?;
    /// assert_eq!(best.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0), (2, 0)]);
    /// # Ok::<(), maxweight::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`solve`](crate::solve), and [`Error::Stopped`] if the solver
    /// [stopped early](Solver#stopping-early) with no answer. [`Error::Unsupported`] also reports an
    /// objective, a cardinality, a limit or an ε that this solver was given and the question lacks.
    pub fn answer<I: Input + ?Sized>(
        &self,
        input: &I,
        question: impl Into<Question>,
    ) -> Result<Outcome, Error> {
        let question = question.into();
        let (problem, own) = (question.problem(), self.own_question());
        let agrees = self.objective.is_none_or(|objective| objective == problem.objective())
            && (self.cardinality.is_none() || own.problem() == problem)
            && (self.limit.is_none() || own.limit() == question.limit())
            && (self.epsilon.is_none() || self.epsilon == question.epsilon());
        if !agrees {
            return Err(Error::Unsupported(
                "the solver holds another objective, cardinality, limit or epsilon than the \
                 question: give those to the question alone",
            ));
        }
        self.answer_to(input, &question)
    }

    /// Finds the matching that this solver asks for, in the input's own types.
    ///
    /// # Errors
    ///
    /// Those of [`Solver::answer`].
    pub fn solve<I: Input + ?Sized>(&self, input: &I) -> Result<I::Output, Error> {
        input.output(self, &self.own_question())
    }

    /// [`Solver::answer`] for this solver's own question [with capacities](Question::with_capacities),
    /// in the type of the input's weights. [`check_allocation`](crate::check_allocation) checks it.
    ///
    /// # Errors
    ///
    /// Those of [`Solver::answer`].
    pub fn solve_with_capacities<I: Input + ?Sized>(
        &self,
        input: &I,
        capacities: &Capacities,
    ) -> Result<Allocation<WeightOf<I>>, Error> {
        let question = self.own_question().with_capacities(capacities.clone());
        guarded(|| Ok(Allocation::new(self.answer_to(input, &question)?, capacities.clone())))
    }

    /// Solves each matrix as [`Solver::solve`] does, and returns the results in the same order.
    ///
    /// The solves are spread over the threads, and the time limit is for all together.
    pub fn solve_batch<W: Weight>(
        &self,
        matrices: &[CostMatrix<W>],
    ) -> Vec<Result<Assignment<W>, Error>> {
        let question = &self.own_question();
        let matrix = |index: usize| AnyInput::Edges(AnyEdges::Matrix((&matrices[index]).into()));
        self.run(|control| {
            map_all(matrices.len(), control.is_parallel(), |index| {
                assignment(self.route(matrix(index), question, control))
            })
        })
    }

    /// Answers each question about its input, as [`Solver::solve_batch`] goes about it.
    #[doc(hidden)]
    pub fn answer_all<I: Input + Sync + ?Sized>(&self, tasks: &[(&I, &Question)]) -> Vec<Solved> {
        self.run(|control| {
            map_all(tasks.len(), control.is_parallel(), |index| {
                let (input, question) = tasks[index];
                input.lend_to_solver(&|input| self.route(input, question, control))
            })
        })
    }

    pub(crate) fn answer_to<I: Input + ?Sized>(&self, input: &I, question: &Question) -> Solved {
        input.lend_to_solver(&|input| self.answer_any(input, question))
    }

    /// Not generic, so that nothing from here on is compiled in the caller's crate.
    fn answer_any(&self, input: AnyInput, question: &Question) -> Solved {
        self.run(|control| self.route(input, question, control))
    }

    fn route(&self, input: AnyInput, question: &Question, control: &Control) -> Solved {
        guarded(|| route::answer(input, question, self.algorithm, control))
    }

    /// The parts of a question that this solver was given, even if they do not fit each other.
    pub(crate) fn own_question(&self) -> Question {
        let question = Question::new(self.problem()).with_any_limit(self.limit);
        self.epsilon.into_iter().fold(question, Question::with_epsilon)
    }

    /// Starts the clock and does `work` on the solver's threads.
    fn run<T: Send>(&self, work: impl FnOnce(&Control) -> T + Send) -> T {
        // A limit past the end of the clock is no limit.
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let control = deadline.into_iter().fold(self.control.clone(), Control::with_deadline);
        self.threads.run(|parallel| work(&control.with_parallel(parallel)))
    }
}
