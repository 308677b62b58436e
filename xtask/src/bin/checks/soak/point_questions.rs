//! A limit and loads on points: against the same question on their complete graph.

use maxweight::{Error, Input, Masses, Number, Outcome, PointSets, Problem, Question, confirm};
use mw_core::engine::Limit;
use mw_exact::Control;
use mw_testkit::{Rng, random_limit, random_loads};

/// Panics if an answer is wrong.
pub(super) fn compare(rng: &mut Rng, sets: PointSets, graph: &impl Input) {
    let question = random_question(rng, sets);
    let (problem, loads) = (question.problem(), question.loads());
    let limit = question.limit().map(|value| Limit { value, objective: problem.objective() });
    if limit.is_none() && loads.are_plain() {
        return;
    }
    let solve = rng.pick(&[mw_points::solve_any, mw_points::solve_in_rounds]);
    let control = Control::new().with_step_budget(usize::MAX);
    let found = solve(sets, problem, limit, loads, &control);
    let (found, listed) = match (found, maxweight::solve(graph, question.clone())) {
        (Ok(found), Ok(listed)) => (found, listed),
        (Err(Error::Infeasible(obstacle)), Err(Error::Infeasible(_))) => {
            return confirm(&sets, question, &obstacle).expect("a proof of infeasibility");
        }
        (found, listed) => panic!("{question:?}: {:?} against {:?}", found.err(), listed.err()),
    };
    // The rounds' prices hold too few bits for a mean this far below the limit or the dearest pair.
    let moved: f64 = found.amounts().map(Number::to_f64).sum();
    let costs = found.edges().filter_map(|pair| sets.cost(pair.u, pair.v));
    let most = costs
        .chain(
            question
                .limit()
                .map(Number::to_f64)
                .filter(|_| found.certificate().barrier().is_none()),
        )
        .fold(0.0, f64::max);
    let is_vast = found.weight().to_f64() / moved < 1e-13 * most;
    let totals = [&found, &listed].map(|answer| [answer.weight(), answer.bound()]);
    assert!(found.is_optimal() || !listed.is_optimal() || is_vast, "{question:?}: {totals:?}");
    let check = |found: &Outcome| {
        let loose = question.clone().with_epsilon(1.0);
        confirm(&sets, if found.is_optimal() { question.clone() } else { loose }, found)
            .unwrap_or_else(|error| panic!("{question:?}: {error}"));
    };
    check(&found);
    if limit.is_none() && listed.is_optimal() {
        let [found, listed] = [&found, &listed].map(|answer| answer.weight().to_f64());
        assert!(found == listed || (found - listed).abs() <= 1e-9 * listed, "{found} for {listed}");
    }
    match solve(
        sets,
        problem,
        limit,
        loads,
        &Control::new().with_step_budget(rng.below(control.steps())),
    ) {
        Ok(early) => check(&early),
        Err(error) => assert!(matches!(error, Error::Stopped(_)), "{error}"),
    }
}

fn random_question(rng: &mut Rng, sets: PointSets) -> Question {
    let limited = Question::minimize().with_limit(random_limit(rng, sets));
    let Some((rows, columns)) = sets.sides().filter(|_| rng.chance(0.8)) else { return limited };
    let (mut loads, problem) = random_loads(rng, rows, columns);
    if rng.chance(0.5) && loads.masses.is_some() {
        let tenths = |side, count| {
            (0..count).map(|at| 0.1 * loads.high(side, at).to_f64()).collect::<Vec<_>>()
        };
        loads.masses = Some([tenths(0, rows), tenths(1, columns)].map(Masses::from));
        loads.total = loads.total.map(|total| Number::Float(0.1 * total.to_f64()));
    }
    let plain = Question::new(Problem::minimize().with_cardinality(problem.cardinality()));
    if rng.chance(0.3) { limited } else { plain }.with_loads(loads)
}
