//! The calls that run the checker.

use maxweight::{Pair, Question};
use mw_graph::memory::Gather;
use mw_io::certificate_file::{Answer, CertificateFile, ProvenMatching, Quality};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::{IntoPyObjectExt, create_exception};

use crate::answer::{Evidence, Proof, number, status};
use crate::arrays::{self, Array};
use crate::file::parse_reading;
use crate::memory::refusable;
use crate::plain::Plain;
use crate::question::Asked;

create_exception!(
    maxweight,
    VerificationError,
    PyException,
    "The checker rejects a proof. The message names the constraint that fails."
);

/// The checker's own weight, bound and status, or `None` for an obstacle that it accepts.
///
/// `matched` has the two ends and the edge of each pair.
#[pyfunction]
pub(crate) fn verify<'py>(
    py: Python<'py>,
    instance: Plain<'py>,
    question: Asked,
    proof: &Proof,
    matched: Option<Array<'py>>,
) -> PyResult<Bound<'py, PyAny>> {
    match check(py, &instance, &question.within(question.epsilon), proof, &pairs(matched)?)? {
        Some(found) => {
            (number(py, found.weight)?, number(py, found.bound)?, status(py, found.status))
                .into_bound_py_any(py)
        }
        None => Ok(py.None().into_bound(py)),
    }
}

/// The command line's certificate file, which states whatever bound the checker finds.
#[pyfunction]
pub(crate) fn certificate<'py>(
    py: Python<'py>,
    instance: Plain<'py>,
    question: Asked,
    proof: &Proof,
    matched: Option<Array<'py>>,
    reading: &str,
) -> PyResult<Vec<u8>> {
    let pairs = pairs(matched)?;
    let any_bound = question.within(Some(1.0));
    let found = check(py, &instance, &any_bound, proof, &pairs)?;
    let answer = match &proof.0 {
        Evidence::Dual(dual) => {
            let found = found.expect("a dual gets a verdict");
            let proven = ProvenMatching::new(pairs, dual.clone(), &found, question.epsilon);
            Answer::Matching(Box::new(proven))
        }
        Evidence::Obstacle(obstacle) => Answer::Infeasible(obstacle.clone()),
    };
    let mut text = Vec::new();
    let file = CertificateFile::new(parse_reading(reading)?, any_bound.problem(), answer);
    file.with_terms(any_bound.limit(), question.capacities).write(&mut text)?;
    Ok(text)
}

fn check(
    py: Python<'_>,
    instance: &Plain<'_>,
    question: &Question,
    proof: &Proof,
    pairs: &[Pair],
) -> PyResult<Option<Quality>> {
    instance.lend(&mut |input| {
        let found = py.detach(|| match &proof.0 {
            Evidence::Dual(dual) => {
                input.check(question, pairs, dual).map(Some).map_err(|it| it.to_string())
            }
            Evidence::Obstacle(obstacle) => input.check_obstacle(question, obstacle).map(|()| None),
        });
        found.map_err(VerificationError::new_err)
    })
}

fn pairs(matched: Option<Array<'_>>) -> PyResult<Vec<Pair>> {
    refusable(|| {
        let triples = matched.map_or(Ok(Vec::new()), |matched| arrays::rows::<i64, 3>(&matched))?;
        let ids =
            triples.into_iter().map(|ids| ids.map(|id| usize::try_from(id).unwrap_or(usize::MAX)));
        Ok(ids.map(|[u, v, edge]| Pair { u, v, edge }).gather())
    })
}
