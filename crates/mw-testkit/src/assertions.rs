//! Checks of a solver's result. Each runs `mw-verify`, and brute force where that is quick.

use std::fmt::Debug;

use mw_core::{Assignment, Error, Solution};
use mw_graph::{Cardinality, Instance, Matching, Number, Objective, Problem, Weight};
use mw_verify::{Verdict, verify, verify_obstacle};
use num_bigint::BigInt;

use crate::{brute_force_with_limit, exact_gain};

/// Larger instances are judged by their proofs alone.
const BRUTE_FORCE_UP_TO: usize = 16;

/// A [`Solution`] or an [`Assignment`], or a reference to one.
pub trait Solved<W: Weight> {
    /// The solution within.
    fn solution(&self) -> &Solution<W>;
}

impl<W: Weight> Solved<W> for Solution<W> {
    fn solution(&self) -> &Solution<W> {
        self
    }
}

impl<W: Weight> Solved<W> for Assignment<W> {
    fn solution(&self) -> &Solution<W> {
        self
    }
}

impl<W: Weight, A: Solved<W>> Solved<W> for &A {
    fn solution(&self) -> &Solution<W> {
        A::solution(self)
    }
}

/// Asserts that the result is proven optimal, or proven infeasible.
#[track_caller]
pub fn assert_optimal<G: Instance + Debug>(
    instance: &G,
    problem: Problem,
    result: &Result<impl Solved<G::Weight>, Error>,
) {
    if let Some(verdict) = assert_sound(instance, problem, result) {
        assert!(verdict.is_optimal(), "not optimal: {verdict:?} on {}", show(instance));
    }
}

/// Asserts that the result is proven to be within `1 − epsilon` of the best of all matchings.
#[track_caller]
pub fn assert_approximate<G: Instance + Debug>(
    instance: &G,
    objective: Objective,
    epsilon: f64,
    result: &Result<impl Solved<G::Weight>, Error>,
) {
    let verdict = assert_sound(instance, Problem::new(objective, Cardinality::Any), result);
    let close = verdict.is_some_and(|verdict| verdict.ratio() >= 1.0 - epsilon);
    assert!(close, "not within {epsilon}: {verdict:?} on {}", show(instance));
}

/// As [`assert_proven`], and brute force agrees: on feasibility, on the number of edges, that the
/// bound holds, and that a matching called optimal is so.
#[track_caller]
pub fn assert_sound<G: Instance + Debug>(
    instance: &G,
    problem: Problem,
    result: &Result<impl Solved<G::Weight>, Error>,
) -> Option<Verdict<G::Weight>> {
    let verdict = assert_proven(instance, problem, result);
    if instance.vertex_count() <= BRUTE_FORCE_UP_TO {
        let best = brute_force_with_limit(instance, problem, verdict.and_then(|v| v.limit()));
        let agrees = match (&best, verdict, result) {
            (Some(best), Some(verdict), Ok(answer)) => {
                agrees(instance, best, answer.solution().matching(), verdict)
            }
            _ => best.is_none() && verdict.is_none(),
        };
        assert!(agrees, "brute force finds {best:?}, against {verdict:?} on {}", show(instance));
    }
    verdict
}

/// Asserts that `mw-verify` accepts the certificate or the obstacle, and that the solution's own
/// totals are the checker's. Returns the verdict, or `None` if the problem is infeasible.
#[track_caller]
pub fn assert_proven<G: Instance + Debug>(
    instance: &G,
    problem: Problem,
    result: &Result<impl Solved<G::Weight>, Error>,
) -> Option<Verdict<G::Weight>> {
    let context = || format!("for {problem:?} on {}", show(instance));
    let solution = match result {
        Ok(answer) => answer.solution(),
        Err(Error::Infeasible(obstacle)) => match verify_obstacle(instance, problem, obstacle) {
            Ok(()) => return None,
            Err(violation) => panic!("{obstacle:?} is rejected: {violation} {}", context()),
        },
        Err(error) => panic!("the solver failed: {error} {}", context()),
    };
    let verdict = match verify(instance, solution.matching(), solution.certificate()) {
        Ok(verdict) => verdict,
        Err(violation) => panic!("{violation}: {} {}", show(solution), context()),
    };
    assert_eq!(verdict.problem(), problem, "the certificate is for another problem");
    let same = same_totals(instance, solution, verdict);
    assert!(same, "the checker finds {verdict:?}, against {} {}", show(solution), context());
    Some(verdict)
}

fn same_totals<G: Instance>(
    instance: &G,
    solution: &Solution<G::Weight>,
    verdict: Verdict<G::Weight>,
) -> bool {
    let reported = [solution.weight(), solution.bound()];
    let checked = [verdict.weight(), verdict.bound()];
    if G::Weight::IS_INTEGER {
        return reported == checked && solution.status() == verdict.status();
    }
    let weights = matched(instance, solution.matching());
    let noise: f64 = weights.map(|weight| weight.to_f64().abs() * 1e-14).sum();
    let close = reported.into_iter().zip(checked).all(|(a, b)| {
        let (a, b) = (a.into().to_f64(), b.into().to_f64());
        let (a, b) = (a.clamp(f64::MIN, f64::MAX), b.clamp(f64::MIN, f64::MAX));
        (a - b).abs() <= noise + b.abs() * 1e-14 + 1e-320
    });
    close && (verdict.is_optimal() || !solution.is_optimal())
}

fn agrees<G: Instance>(
    instance: &G,
    best: &Matching,
    found: &Matching,
    verdict: Verdict<G::Weight>,
) -> bool {
    let objective = verdict.problem().objective();
    let gain = |number: Number| exact_gain(number, objective).expect("a finite number");
    let total = |matching| matched(instance, matching).map(gain).sum::<BigInt>();
    let limit = verdict.limit().map(gain).unwrap_or_default();
    let optimum = total(best) + limit * (found.len() as i64 - best.len() as i64);
    let magnitude: BigInt =
        matched(instance, found).map(|weight| BigInt::from(gain(weight).into_parts().1)).sum();
    let allowance = if G::Weight::IS_INTEGER { BigInt::ZERO } else { magnitude / 10_i64.pow(12) };
    // A bound that equals the weight shares its rounding.
    let bounded = optimum == total(found)
        || exact_gain(verdict.bound().into(), objective).is_none_or(|bound| bound >= optimum);
    let same_size =
        verdict.problem().cardinality() == Cardinality::Any || found.len() == best.len();
    same_size && bounded && (!verdict.is_optimal() || optimum - total(found) <= allowance)
}

fn matched<G: Instance>(instance: &G, matching: &Matching) -> impl Iterator<Item = Number> {
    matching.pairs().map(|pair| instance.weight_of(pair.edge).to_number())
}

/// The start of a value's debug form: all of a small instance, and not pages of a large one.
fn show(value: &impl Debug) -> String {
    format!("{value:?}").chars().take(4000).collect()
}
