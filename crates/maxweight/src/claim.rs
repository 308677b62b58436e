//! What an answer says of its input, and how that is held against the checker's verdict.

use mw_core::{Allocation, Assignment, Error, Solution};
use mw_graph::{Instance, Number, Obstacle, Pair, Status, Violation, Weight};
use mw_verify::{Question, Verdict};

#[allow(unreachable_pub, reason = "a bound of a public trait that users cannot name")]
pub trait Sealed {}

/// What a solver returns: a [`Solution`], in the terms of its [`Input`](crate::Input). The trait is sealed.
pub trait Answer: Sealed {
    /// The type of the input's weights.
    type Weight: Weight;

    #[doc(hidden)]
    fn claim(&self) -> Claim<'_, Self::Weight>;
}

/// A verdict, unless the claim was that there is no matching.
pub(crate) type Checked<W> = Result<Option<Verdict<W>>, Error>;

/// What a solver says of an input.
#[allow(unreachable_pub, reason = "in the hidden methods of public traits")]
#[derive(Clone, Copy)]
pub enum Claim<'a, W: Weight> {
    /// A solution, and the number of rows if it is read as rows and columns.
    Solved(&'a Solution<W>, Option<usize>),
    Allocated(&'a Allocation<W>),
    Infeasible(&'a Obstacle),
}

impl<W: Weight> Claim<'_, W> {
    pub(crate) fn check(
        self,
        instance: &impl Instance<Weight = W>,
        question: &Question,
    ) -> Checked<W> {
        let (solution, rows) = match self {
            Claim::Solved(solution, rows) => (solution, rows),
            Claim::Allocated(allocation) => return check_seats(instance, question, allocation),
            Claim::Infeasible(obstacle) => {
                return Ok(question.check_obstacle(instance, obstacle).map(|()| None)?);
            }
        };
        check_vertex_count(solution, instance.vertex_count())?;
        let pairs = || solution.matching().pairs();
        let verdict = question.check(instance, pairs(), solution.certificate())?;
        check_rows(rows, instance.sides())?;
        check_weight(weights(instance, pairs()), solution.weight(), verdict).map(Some)
    }
}

pub(crate) fn check_vertex_count<W: Weight>(
    solution: &Solution<W>,
    expected: usize,
) -> Result<(), Violation> {
    let found = solution.matching().vertex_count();
    if expected == found { Ok(()) } else { Err(Violation::MatchingSize { expected, found }) }
}

/// Holds an answer's number of `rows`, if it has one, against the input's `sides`.
pub(crate) fn check_rows(
    rows: Option<usize>,
    sides: Option<(usize, usize)>,
) -> Result<(), Violation> {
    let is_true = rows.is_none() || rows == sides.map(|(rows, _)| rows);
    if is_true { Ok(()) } else { Err(Violation::Misstated { what: "number of rows" }) }
}

fn check_seats<W: Weight>(
    instance: &impl Instance<Weight = W>,
    question: &Question,
    allocation: &Allocation<W>,
) -> Checked<W> {
    let (rows, columns) = instance.sides().ok_or(Violation::NotTwoSided)?;
    if (rows, columns) != (allocation.rows(), allocation.columns()) {
        return Err(Violation::Misstated { what: "number of rows or columns" }.into());
    }
    question.check_capacities(allocation.capacities(), rows, columns)?;
    let question = question.clone().with_capacities(allocation.capacities().clone());
    let verdict = question.check(instance, allocation.edges(), allocation.certificate())?;
    check_weight(weights(instance, allocation.edges()), allocation.weight(), verdict).map(Some)
}

fn weights(
    instance: &impl Instance,
    pairs: impl Iterator<Item = Pair>,
) -> impl Iterator<Item = f64> {
    pairs.map(|pair| instance.weight_of(pair.edge).to_number().to_f64())
}

/// Passes the verdict on, if its weight is the one that the solver has stated for these `weights`.
pub(crate) fn check_weight<W: Weight>(
    weights: impl Iterator<Item = f64>,
    stated: W::Total,
    verdict: Verdict<W>,
) -> Result<Verdict<W>, Error> {
    let magnitude = || weights.map(|weight| weight.abs() * Status::FLOAT_TOLERANCE).sum::<f64>();
    let is_true = match (stated.into(), verdict.weight().into()) {
        // A solver's sum of floats is rounded more than once.
        (Number::Float(stated), Number::Float(sum)) if stated != sum => {
            (stated.clamp(f64::MIN, f64::MAX) - sum.clamp(f64::MIN, f64::MAX)).abs() <= magnitude()
        }
        (stated, sum) => stated == sum,
    };
    if is_true { Ok(verdict) } else { Err(Violation::Misstated { what: "weight" }.into()) }
}

impl<W: Weight> Sealed for Solution<W> {}

impl<W: Weight> Answer for Solution<W> {
    type Weight = W;

    fn claim(&self) -> Claim<'_, W> {
        Claim::Solved(self, None)
    }
}

impl<W: Weight> Sealed for Assignment<W> {}

impl<W: Weight> Answer for Assignment<W> {
    type Weight = W;

    fn claim(&self) -> Claim<'_, W> {
        Claim::Solved(self, Some(self.rows()))
    }
}
