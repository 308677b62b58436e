//! [`confirm`] for the narrower kinds of answer, with a verdict in the type of their weights.

use mw_core::engine::{Gather, guarded};
use mw_core::{Allocation, Assignment, Error, Solution};
use mw_graph::{Amounts, Obstacle, Violation, Weight};
use mw_verify::{Question, Verdict};

use crate::confirm::{Checked, Claim};
use crate::input::{Sealed, WeightOf};
use crate::{Input, confirm};

/// What [`Solver::solve`](crate::Solver::solve) returns: a [`Solution`], in the terms of its
/// [`Input`]. The trait is sealed.
pub trait Answer: Sealed {
    /// The type of the input's weights.
    type Weight: Weight;

    /// The solution, and the number of rows if it is read as rows and columns.
    #[doc(hidden)]
    fn parts(&self) -> (&Solution<Self::Weight>, Option<usize>);
}

impl<W: Weight> Sealed for Solution<W> {}

impl<W: Weight> Answer for Solution<W> {
    type Weight = W;

    fn parts(&self) -> (&Solution<W>, Option<usize>) {
        (self, None)
    }
}

impl<W: Weight> Sealed for Assignment<W> {}

impl<W: Weight> Answer for Assignment<W> {
    type Weight = W;

    fn parts(&self) -> (&Solution<W>, Option<usize>) {
        (self, Some(self.rows()))
    }
}

/// As [`confirm`], for the answer of a one-line function or of [`Solver::solve`](crate::Solver::solve).
/// It returns the checker's own figures.
///
/// The question is a [`Problem`](crate::Problem), which asks for an optimum, a [`Question`], which
/// may add a limit or an ε, or the [`Solver`](crate::Solver) that was asked.
///
/// ```
/// use maxweight::{Graph, Problem, Solver};
///
/// // 0 --5-- 1 --11-- 2 --5-- 3
/// let path = Graph::from_edges([(0, 1, 5), (1, 2, 11), (2, 3, 5)])?;
/// let solver = Solver::new().with_epsilon(0.01);
/// let near = solver.solve(&path)?;
/// assert_eq!(maxweight::check(&path, &solver, &near)?.weight(), 11);
///
/// // A valid proof, of something else.
/// let most_pairs = maxweight::max_weight_perfect_matching(&path)?;
/// assert!(maxweight::check(&path, Problem::maximize(), &most_pairs).is_err());
/// # Ok::<(), maxweight::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Violation`] if the proof is not valid, is of another problem or limit, or leaves a
/// wider gap than the question allows, or if the answer misstates its weight.
/// [`Error::Graph`] if the input is no graph or matrix.
pub fn check<I: Input + ?Sized>(
    input: &I,
    question: impl Into<Question>,
    answer: &I::Output,
) -> Result<Verdict<WeightOf<I>>, Error> {
    check_solution(input, &question.into(), answer.parts())
}

pub(crate) fn check_solution<I: Input + ?Sized, W: Weight>(
    input: &I,
    question: &Question,
    (solution, rows): (&Solution<W>, Option<usize>),
) -> Result<Verdict<W>, Error> {
    let pairs = guarded(|| Ok::<_, Error>(solution.matching().pairs().gather()))?;
    let checked = input.lend_to_checker(&|source| {
        let (expected, found) = (source.shape().vertex_count, solution.matching().vertex_count());
        if expected != found {
            return Err(Violation::MatchingSize { expected, found }.into());
        }
        let claim = Claim::Pairs(&pairs, &Amounts::Ones, solution.certificate());
        let checked = claim.against(source, question)?;
        let fits = rows.is_none() || rows == source.shape().sides.map(|(rows, _)| rows);
        if fits { Ok(checked) } else { Err(Violation::Misstated { what: "number of rows" }.into()) }
    });
    typed(checked, solution.weight())
}

/// Passes a verdict on, if its weight is the one that the solver has stated.
fn typed<W: Weight>(checked: Checked, weight: W::Total) -> Result<Verdict<W>, Error> {
    let verdict = checked?.expect("pairs get a verdict");
    match verdict.contradicts(weight.into(), verdict.bound, verdict.status) {
        Some(what) => Err(Violation::Misstated { what }.into()),
        None => Ok(verdict.typed()?),
    }
}

/// As [`check`], for the answer of [`Solver::solve_with_capacities`](crate::Solver::solve_with_capacities).
/// The question must have the [capacities](Question::with_capacities), unless all are 1.
///
/// # Errors
///
/// Those of [`check`], and [`Error::Violation`] if the allocation is for other capacities.
pub fn check_allocation<I: Input + ?Sized>(
    input: &I,
    question: impl Into<Question>,
    allocation: &Allocation<WeightOf<I>>,
) -> Result<Verdict<WeightOf<I>>, Error> {
    let (question, capacities) = (question.into(), allocation.capacities());
    let pairs = guarded(|| Ok::<_, Error>(allocation.edges().gather()))?;
    let checked = input.lend_to_checker(&|source| {
        let (rows, columns) = source.shape().sides.ok_or(Violation::NotTwoSided)?;
        if (rows, columns) != (allocation.rows(), allocation.columns()) {
            return Err(Violation::Misstated { what: "number of rows or columns" }.into());
        }
        question.check_capacities(capacities, rows, columns)?;
        let claim = Claim::Pairs(&pairs, &Amounts::Ones, allocation.certificate());
        claim.against(source, &question.clone().with_capacities(capacities.clone()))
    });
    typed(checked, allocation.weight())
}

/// Checks that the obstacle of an [`Error::Infeasible`] proves that `question` has no answer on
/// `input`.
///
/// ```
/// use maxweight::{Cardinality, Error, Problem};
///
/// let costs = [[1.0, f64::INFINITY], [2.0, f64::INFINITY]];
/// let Err(Error::Infeasible(obstacle)) = maxweight::linear_sum_assignment(&costs) else {
///     panic!("both rows need column 0");
/// };
/// let assignment = Problem::minimize().with_cardinality(Cardinality::Full);
/// maxweight::check_infeasible(&costs, assignment, &obstacle)?;
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Violation`] if it does not, and [`Error::Graph`] if the input is no graph or matrix.
pub fn check_infeasible<I: Input + ?Sized>(
    input: &I,
    question: impl Into<Question>,
    obstacle: &Obstacle,
) -> Result<(), Error> {
    confirm(input, question, obstacle)
}
