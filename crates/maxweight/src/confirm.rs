//! Holding an answer against the input and the question.

use mw_core::engine::{Gather, guarded};
use mw_core::{Error, Outcome};
use mw_graph::{Amounts, Certificate, Obstacle, Pair, Violation};
use mw_verify::{AnyVerdict, Question, Source};

use crate::Input;

/// Checks an [`Outcome`], or the [`Obstacle`] of an [`Error::Infeasible`], against the input and
/// the question. The checker computes exactly, and shares no code with any solver.
///
/// An outcome passes if its pairs and amounts are allowed, if its certificate proves that it is
/// optimal or within the question's ε, and if its weight, bound and status are true. To accept any
/// true bound, such as that of a solve that was stopped, give the question an ε of 1.
///
/// ```
/// use maxweight::{Error, Question};
///
/// // What two workers charge for three jobs.
/// let costs = [[4, 1, 3], [2, 0, 5]];
/// let question = Question::minimize().with_row_capacities(2);
/// let best = maxweight::solve(&costs, &question)?;
/// maxweight::confirm(&costs, &question, &best)?;
///
/// // The same proof does not answer another question.
/// assert!(maxweight::confirm(&costs, Question::minimize(), &best).is_err());
///
/// // Two jobs each would take four jobs.
/// let too_much = question.with_row_minimums(2);
/// let Err(Error::Infeasible(obstacle)) = maxweight::solve(&costs, &too_much) else { panic!() };
/// maxweight::confirm(&costs, &too_much, &obstacle)?;
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Violation`], which names the first constraint that fails, and [`Error::Graph`] if the
/// input is no graph or matrix.
pub fn confirm<'a, I: Input + ?Sized>(
    input: &I,
    question: impl Into<Question>,
    answer: impl Into<Claim<'a>>,
) -> Result<(), Error> {
    answer.into().examine(input, &question.into()).map(drop)
}

/// What is said of an input. [`confirm`] makes it from a reference to an outcome or an obstacle.
#[derive(Clone, Copy, Debug)]
pub enum Claim<'a> {
    /// A solver's answer.
    Outcome(&'a Outcome),
    /// Pairs from elsewhere, with their proof.
    Pairs(&'a [Pair], &'a Amounts, &'a Certificate),
    /// That there is no answer.
    Infeasible(&'a Obstacle),
}

impl<'a> From<&'a Outcome> for Claim<'a> {
    fn from(outcome: &'a Outcome) -> Self {
        Claim::Outcome(outcome)
    }
}

impl<'a> From<&'a Obstacle> for Claim<'a> {
    fn from(obstacle: &'a Obstacle) -> Self {
        Claim::Infeasible(obstacle)
    }
}

/// A verdict, unless the claim was that there is no answer.
pub(crate) type Checked = Result<Option<AnyVerdict>, Error>;

impl Claim<'_> {
    /// [`confirm`], with the checker's own figures unless the claim is an obstacle.
    ///
    /// # Errors
    ///
    /// Those of [`confirm`].
    pub fn examine<I: Input + ?Sized>(self, input: &I, question: &Question) -> Checked {
        let Claim::Infeasible(obstacle) = self else {
            return input.lend_to_checker(&|source| self.against(source, question));
        };
        let obstacle = input.renumbered(obstacle)?;
        input.lend_to_checker(&|source| Claim::Infeasible(&obstacle).against(source, question))
    }

    pub(crate) fn against(self, source: &dyn Source, question: &Question) -> Checked {
        let outcome = match self {
            Claim::Outcome(outcome) => outcome,
            Claim::Pairs(pairs, amounts, certificate) => {
                return Ok(Some(question.examine(source, (pairs, amounts), certificate)?));
            }
            Claim::Infeasible(obstacle) => {
                return Ok(question.examine_obstacle(source, obstacle).map(|()| None)?);
            }
        };
        let pairs = guarded(|| Ok::<_, Error>(outcome.edges().gather()))?;
        let verdict =
            question.examine(source, (&pairs, outcome.amount_list()), outcome.certificate())?;
        if outcome.sides() != source.shape().sides {
            return Err(Violation::Misstated { what: "number of rows or columns" }.into());
        }
        let misstated = verdict.contradicts(outcome.weight(), outcome.bound(), outcome.status());
        misstated.map_or(Ok(Some(verdict)), |what| Err(Violation::Misstated { what }.into()))
    }
}
