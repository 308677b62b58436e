//! What was asked, against which a proof is held.

use mw_graph::{
    Amounts, Capacities, Capacity, Cardinality, Certificate, Instance, Loads, Masses, Number,
    Objective, Obstacle, Pair, Problem, Weight,
};

use crate::examine::listed;
use crate::gain::Gain;
use crate::source::Source;
use crate::{Verdict, Violation};

/// What is wanted of an input. Start from [`Question::minimize`] or [`Question::maximize`], and add
/// the parts that your problem has.
///
/// | part | meaning | input |
/// | --- | --- | --- |
/// | [cardinality](Self::with_cardinality) | which sets of pairs compete | any |
/// | [limit](Self::with_limit) | a threshold that each pair must beat | any |
/// | [capacities](Self::with_row_capacities) | the most pairs for each row or column | two-sided |
/// | [minimums](Self::with_row_minimums) | the fewest pairs for each | two-sided |
/// | [masses](Self::with_row_masses) | how much each has or takes, in a transport problem | two-sided |
/// | [total](Self::with_total) | exactly this many pairs, or this much mass | two-sided |
/// | [ε](Self::with_epsilon) | how far from the optimum the answer may be | any |
/// | [seed](Self::with_seed) | a lottery among equally good answers | any |
///
/// The checker needs the question too. A certificate states its own problem and proves whatever
/// bound it can, so what counts as an answer must come from the one who asks.
///
/// ```
/// use mw_verify::{Certificate, Graph, Matching, Problem, Question};
///
/// // 0 --8-- 1 --9-- 2
/// let graph = Graph::from_edges([(0, 1, 8), (1, 2, 9)])?;
/// let second_best = Matching::from_edge_ids(&graph, [0])?;
/// let proof = Certificate::new(Problem::maximize(), 0, vec![0, 9, 0]);
///
/// let exact = Question::new(Problem::maximize());
/// assert!(exact.check(&graph, second_best.pairs(), &proof).is_err());
/// assert!(exact.with_epsilon(0.2).check(&graph, second_best.pairs(), &proof).is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    objective: Objective,
    cardinality: Option<Cardinality>,
    /// As it was given, so perhaps infinite.
    limit: Option<Number>,
    epsilon: Option<f64>,
    loads: Loads,
    seed: Option<u64>,
}

impl Question {
    /// Asks for the greatest total weight, with any number of pairs.
    pub fn maximize() -> Self {
        let (objective, loads) = (Objective::Maximize, Loads::default());
        Question { objective, cardinality: None, limit: None, epsilon: None, loads, seed: None }
    }

    /// Asks for the least total weight among the answers with the most pairs. With masses, the
    /// lighter side is moved in full. A cardinality, a limit or a total changes that.
    pub fn minimize() -> Self {
        Question { objective: Objective::Minimize, ..Self::maximize() }
    }

    /// Asks for an optimum of `problem`.
    pub fn new(problem: Problem) -> Self {
        let (objective, cardinality) = (problem.objective(), Some(problem.cardinality()));
        Question { objective, cardinality, ..Self::maximize() }
    }

    /// Asks for the matching with the best sum of `weight − limit`.
    ///
    /// The infinity that the objective avoids asks for the best of those with the most edges.
    pub fn limited(objective: Objective, limit: impl Weight) -> Self {
        if Gain::is_forbidden(limit.to_number(), objective) {
            return Self::new(Problem::new(objective, Cardinality::Max));
        }
        Self::new(Problem::new(objective, Cardinality::Any)).with_limit(limit)
    }

    /// Chooses the best answer among those of this cardinality.
    #[must_use]
    pub fn with_cardinality(self, cardinality: Cardinality) -> Self {
        Question { cardinality: Some(cardinality), ..self }
    }

    /// Sets a threshold: only pairs that are strictly better than `limit` are made, and the best
    /// sum of `weight − limit` wins. The cardinality must be `Any`, which becomes the default.
    ///
    /// For integer weights the limit must be whole. The infinity that the objective avoids asks
    /// for the most pairs.
    #[must_use]
    pub fn with_limit(self, limit: impl Weight) -> Self {
        Question { limit: Some(limit.to_number()), ..self }
    }

    /// Settles for a proven [ratio](Verdict::ratio) of `1 − epsilon`, where `epsilon` is from 0
    /// to 1. With 1 any valid bound will do, as that of a solver that was stopped.
    #[must_use]
    pub fn with_epsilon(self, epsilon: f64) -> Self {
        Question { epsilon: Some(epsilon), ..self }
    }

    /// Sets the capacities of both the rows and the columns.
    #[must_use]
    pub fn with_capacities(mut self, capacities: Capacities) -> Self {
        self.loads.capacities = Some(capacities);
        self
    }

    /// Lets each row be in up to this many pairs: one number for all, or a list. The default is 1.
    /// A row and a column are still paired at most once: for more, use masses.
    #[must_use]
    pub fn with_row_capacities(mut self, capacities: impl Into<Capacity>) -> Self {
        let both = self.loads.capacities.take().unwrap_or_default();
        self.with_capacities(both.with_rows(capacities))
    }

    /// As [`Question::with_row_capacities`], for the columns.
    #[must_use]
    pub fn with_column_capacities(mut self, capacities: impl Into<Capacity>) -> Self {
        let both = self.loads.capacities.take().unwrap_or_default();
        self.with_capacities(both.with_columns(capacities))
    }

    /// Puts each row in at least this many pairs: one number for all, or a list. The default is 0,
    /// and a minimum may not be above its capacity. The cardinality chooses among the answers that
    /// meet the minimums.
    #[must_use]
    pub fn with_row_minimums(mut self, minimums: impl Into<Capacity>) -> Self {
        self.loads.minimums = Some(self.take_minimums().with_rows(minimums));
        self
    }

    /// As [`Question::with_row_minimums`], for the columns.
    #[must_use]
    pub fn with_column_minimums(mut self, minimums: impl Into<Capacity>) -> Self {
        self.loads.minimums = Some(self.take_minimums().with_columns(minimums));
        self
    }

    /// Makes this a transport problem, in which each row has this mass. A pair may carry any amount,
    /// and the total weight is the sum of `amount · weight`. A side that is given no masses has 1
    /// each. Masses do not go with capacities or minimums.
    ///
    /// Integer masses are exact. With floats, the amounts at a row or column may differ from its
    /// mass by 10⁻¹² of the lighter side's sum, or of the total if that is less.
    #[must_use]
    pub fn with_row_masses(mut self, masses: impl Into<Masses>) -> Self {
        self.loads.masses.get_or_insert_default()[0] = masses.into();
        self
    }

    /// As [`Question::with_row_masses`], for the mass that each column takes.
    #[must_use]
    pub fn with_column_masses(mut self, masses: impl Into<Masses>) -> Self {
        self.loads.masses.get_or_insert_default()[1] = masses.into();
        self
    }

    /// Asks for exactly this many pairs, or with masses for this much mass. It takes the place of a
    /// cardinality, so a solver refuses any other than `Any` beside it.
    #[must_use]
    pub fn with_total(mut self, total: impl Weight) -> Self {
        self.loads.total = Some(total.to_number());
        self
    }

    /// Breaks ties by lot. Without a seed, the order of the input decides among equally good
    /// answers. With one, rows that are alike have the same chances, and so have columns and
    /// vertices. The same seed and input give the same answer within one release.
    ///
    /// The solver works on a shuffled copy of the input. The checker ignores the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Question { seed: Some(seed), ..self }
    }

    fn take_minimums(&mut self) -> Capacities {
        self.loads.minimums.take().unwrap_or(Capacities::new().with_rows(0).with_columns(0))
    }

    /// The capacities, if any were given.
    pub fn capacities(&self) -> Option<&Capacities> {
        self.loads.capacities.as_ref()
    }

    /// The objective, and the cardinality that was given or follows from the other parts. With a
    /// total it is `Any`.
    pub fn problem(&self) -> Problem {
        let cardinality = match self.cardinality {
            _ if self.loads.total.is_some() => Cardinality::Any,
            None | Some(Cardinality::Any) if self.has_infinite_limit() => Cardinality::Max,
            Some(cardinality) => cardinality,
            None if self.limit.is_some() || self.objective == Objective::Maximize => {
                Cardinality::Any
            }
            None if self.loads.masses.is_some() => Cardinality::Full,
            None => Cardinality::Max,
        };
        Problem::new(self.objective, cardinality)
    }

    /// The threshold that each pair must beat, unless there is none or it is infinite.
    pub fn limit(&self) -> Option<Number> {
        self.limit.filter(|_| !self.has_infinite_limit())
    }

    fn has_infinite_limit(&self) -> bool {
        self.limit.is_some_and(|limit| Gain::is_forbidden(limit, self.objective))
    }

    /// How far below 1 the ratio may be, unless an optimum is asked for.
    pub fn epsilon(&self) -> Option<f64> {
        self.epsilon
    }

    /// Checks that `pairs` are a matching of `instance`, and that `certificate` proves it to be an
    /// answer to this question. Each pair carries the amount 1, so the masses must be integers.
    ///
    /// # Errors
    ///
    /// The first constraint that fails. Beside those of [`verify`](crate::verify), these are
    /// [`Violation::OtherProblem`], [`Violation::OtherLimit`] and [`Violation::WeakBound`].
    pub fn check<G: Instance>(
        &self,
        instance: &G,
        pairs: impl IntoIterator<Item = Pair>,
        certificate: &Certificate,
    ) -> Result<Verdict<G::Weight>, Violation> {
        let most = instance.vertex_count().max(instance.edge_count());
        self.check_ones(&instance, &mut pairs.into_iter(), most, certificate)
    }

    /// As [`Question::check`], for a pairing of points.
    ///
    /// # Errors
    ///
    /// As [`verify_points`](crate::verify_points) and [`Question::check`].
    #[cfg(feature = "points")]
    pub fn check_points(
        &self,
        sets: crate::PointSets<'_>,
        pairs: impl IntoIterator<Item = Pair>,
        certificate: &Certificate,
    ) -> Result<Verdict<f64>, Violation> {
        let most = sets.sides().map_or(sets.vertex_count(), |(rows, columns)| rows * columns);
        self.check_ones(&sets, &mut pairs.into_iter(), most, certificate)
    }

    fn check_ones<W: Weight>(
        &self,
        source: &dyn Source,
        pairs: &mut dyn Iterator<Item = Pair>,
        most: usize,
        certificate: &Certificate,
    ) -> Result<Verdict<W>, Violation> {
        if self.loads.have_float_amounts() {
            return Err(Violation::Misstated { what: "list of amounts" });
        }
        self.examine(source, (&listed(source, pairs, most)?, &Amounts::Ones), certificate)?.typed()
    }

    /// Checks that `obstacle` proves that this question has no answer on `instance`.
    ///
    /// # Errors
    ///
    /// If it does not.
    pub fn check_obstacle(
        &self,
        instance: &impl Instance,
        obstacle: &Obstacle,
    ) -> Result<(), Violation> {
        self.examine_obstacle(&instance, obstacle)
    }
}

#[doc(hidden)]
impl Question {
    /// The capacities, minimums, masses and total.
    pub fn loads(&self) -> &Loads {
        &self.loads
    }

    /// The seed of the lottery, if there is one.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// Replaces the [loads](Self::loads).
    #[must_use]
    pub fn with_loads(self, loads: Loads) -> Self {
        Question { loads, ..self }
    }

    /// Replaces the limit.
    #[must_use]
    pub fn with_any_limit(self, limit: Option<Number>) -> Self {
        Question { limit, ..self }
    }

    /// The cardinality and the limit as they were given.
    pub fn stated(&self) -> (Option<Cardinality>, Option<Number>) {
        (self.cardinality, self.limit)
    }

    /// Checks that `stated` gives each of these rows and columns the capacity that was asked for.
    pub fn check_capacities(
        &self,
        stated: &Capacities,
        rows: usize,
        columns: usize,
    ) -> Result<(), Violation> {
        let ones = Capacities::new();
        let [asked, stated] = [self.capacities().unwrap_or(&ones), stated]
            .map(|capacities| capacities.by_vertex(rows, columns).map_err(crate::loads::misfit));
        match asked?.zip(stated?).enumerate().find(|(_, (asked, proven))| asked != proven) {
            Some((vertex, (asked, proven))) => {
                Err(Violation::OtherCapacity { vertex, asked, proven })
            }
            None => Ok(()),
        }
    }
}

impl From<Problem> for Question {
    fn from(problem: Problem) -> Self {
        Self::new(problem)
    }
}

impl From<&Question> for Question {
    fn from(question: &Question) -> Self {
        question.clone()
    }
}
