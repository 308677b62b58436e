//! The calls that run the checker.

use maxweight::{Claim, Error, Pair, Question, Status, Violation};
use mw_graph::Amounts;
use mw_graph::memory::{Gather, copied};
use mw_io::certificate_file::{Answer, CertificateFile, ProvenMatching, Quality};
use mw_verify::AnyVerdict;
use pyo3::create_exception;
use pyo3::exceptions::{PyException, PyMemoryError};
use pyo3::prelude::*;

use crate::answer::{Evidence, Proof};
use crate::arrays::{self, Array, Entry, type_code};
use crate::file::parse_reading;
use crate::memory::refusable;
use crate::plain::Plain;
use crate::question::{Asked, Real};

create_exception!(
    maxweight,
    VerificationError,
    PyException,
    "The checker rejects a proof. The message names the constraint that fails."
);

/// What a result says: the two ends and the edge of each pair, any amounts, and its weight, bound
/// and status.
#[derive(FromPyObject)]
pub(crate) struct Stated<'py>(Array<'py>, Option<Array<'py>>, Real, Real, String);

impl Stated<'_> {
    fn pairs(&self) -> PyResult<(Vec<Pair>, Amounts)> {
        let ids = |ids: [i64; 3]| ids.map(|id| usize::try_from(id).unwrap_or(usize::MAX));
        let pairs = arrays::rows(&self.0)?.into_iter().map(ids);
        let amounts = match &self.1 {
            None => Amounts::Ones,
            Some(list) if type_code(list).0 == b'f' => {
                Amounts::Floats(copied(&f64::entries(list)?.0))
            }
            Some(list) => Amounts::Integers(copied(&u64::entries(list)?.0)),
        };
        Ok((pairs.map(|[u, v, edge]| Pair { u, v, edge }).gather(), amounts))
    }
}

/// Checks a result and its figures, or without one an obstacle.
#[pyfunction]
pub(crate) fn verify(
    py: Python<'_>,
    instance: Plain<'_>,
    question: Asked,
    proof: &Proof,
    stated: Option<Stated<'_>>,
) -> PyResult<()> {
    let found = check(py, &instance, &question.0, proof, &pairs(stated.as_ref())?)?;
    let Some(Stated(_, _, Real(weight), Real(bound), status)) = stated else { return Ok(()) };
    let Some(found) = found else {
        return Err(VerificationError::new_err("the proof shows that there is no such matching"));
    };
    let optimal = if status == "optimal" { Status::Optimal } else { Status::Approximate };
    let (name, stated, found) = match found.contradicts(weight, bound, optimal) {
        None => return Ok(()),
        Some("weight") => ("weight", weight.to_string(), found.weight.to_string()),
        Some("bound") => ("bound", bound.to_string(), found.bound.to_string()),
        Some(name) => (name, status, found.status.to_string()),
    };
    let message = format!("the stated {name} is {stated}, but the checker finds {found}");
    Err(VerificationError::new_err(message))
}

/// The command line's certificate file, which states whatever bound the checker finds.
#[pyfunction]
pub(crate) fn certificate(
    py: Python<'_>,
    instance: Plain<'_>,
    question: Asked,
    proof: &Proof,
    stated: Option<Stated<'_>>,
    reading: &str,
) -> PyResult<Vec<u8>> {
    let (pairs, epsilon) = (pairs(stated.as_ref())?, question.0.epsilon());
    let any_bound = question.0.with_epsilon(1.0);
    let found = check(py, &instance, &any_bound, proof, &pairs)?;
    let answer = match &proof.0 {
        Evidence::Dual(dual) => {
            let AnyVerdict { status, weight, bound, ratio, .. } =
                found.expect("a dual gets a verdict");
            let found = &Quality { status, weight, bound, ratio };
            let proven = ProvenMatching::new((&pairs.0, &pairs.1), dual.clone(), found, epsilon);
            Answer::Matching(Box::new(proven))
        }
        Evidence::Obstacle(obstacle) => Answer::Infeasible(obstacle.clone()),
    };
    let (asked, mut text) =
        ((any_bound.problem(), any_bound.limit(), any_bound.loads()), Vec::new());
    CertificateFile::new(parse_reading(reading)?, asked, answer).write(&mut text)?;
    Ok(text)
}

fn check(
    py: Python<'_>,
    instance: &Plain<'_>,
    question: &Question,
    proof: &Proof,
    (pairs, amounts): &(Vec<Pair>, Amounts),
) -> PyResult<Option<AnyVerdict>> {
    let claim = match &proof.0 {
        Evidence::Dual(dual) => Claim::Pairs(pairs, amounts, dual),
        Evidence::Obstacle(obstacle) => Claim::Infeasible(obstacle),
    };
    instance.lend(&mut |input| {
        py.detach(|| input.examine(question, claim)).map_err(|error| match error {
            Error::Violation(Violation::OutOfMemory { .. }) => {
                PyMemoryError::new_err(error.to_string())
            }
            error => VerificationError::new_err(error.to_string()),
        })
    })
}

fn pairs(stated: Option<&Stated<'_>>) -> PyResult<(Vec<Pair>, Amounts)> {
    refusable(|| stated.map_or(Ok(Default::default()), Stated::pairs))
}
