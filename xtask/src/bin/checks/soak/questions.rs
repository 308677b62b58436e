//! Limits, capacities, minimums, masses and totals: by their proofs, and against another solver.

use std::fmt::Debug;

use maxweight::{
    BipartiteGraph, Cardinality, Error, Input, Instance, Masses, Number, Objective, Outcome,
    Problem, Question, Total, Weight, confirm,
};
use mw_graph::Loads;
use mw_testkit::{Rng, best_flow, random_capacities, random_loads};

use super::ways::Tally;

/// Up to this many edges, the reference solver runs too.
const MOST_REFERENCE_EDGES: usize = 150;

/// Asks for a random limit, and on two sides for random loads. Panics if an answer is wrong.
pub(super) fn run<G>(rng: &mut Rng, input: &G, objective: Objective) -> Tally
where
    G: Instance + Input + Debug,
{
    let (mut tally, limit) = (Tally { solves: 0, has_gap: false }, limit(rng, input, objective));
    let limited = Question::new(Problem::new(objective, Cardinality::Any)).with_any_limit(limit);
    answer(input, &limited, &mut tally);
    let Some((rows, columns)) = input.sides() else { return tally };

    let (mut loads, problem) = random_loads(rng, rows, columns);
    if loads.are_only_capacities() && rng.chance(0.5) {
        loads.capacities = Some(random_capacities(rng, rows, columns));
    }
    let problem = Problem::new(objective, problem.cardinality());
    let limit = limit.filter(|_| problem.cardinality() == Cardinality::Any && rng.chance(0.5));
    let question = Question::new(problem).with_any_limit(limit).with_loads(loads.clone());
    let seed = rng.chance(0.2).then(|| rng.below(1000) as u64);
    let question = seed.into_iter().fold(question, Question::with_seed);
    let found = answer(input, &question, &mut tally);
    if G::Weight::IS_INTEGER && input.edge_count() <= MOST_REFERENCE_EDGES {
        compare(input, &question, found.as_ref(), &mut tally);
    }
    if let Some(masses) = &loads.masses {
        // The same masses in tenths or in thirds, whose sums differ by rounding.
        let unit = rng.pick(&[0.1, 1.0 / 3.0, 1e-7, 1e12]);
        let scaled = |side: usize, count| -> Masses {
            let masses = (0..count).filter_map(|index| masses[side].get(index));
            masses.map(|mass| unit * mass.to_f64()).collect::<Vec<_>>().into()
        };
        let total = loads.total.map(|total| (unit * total.to_f64()).into());
        let floats = Loads { masses: Some([scaled(0, rows), scaled(1, columns)]), total, ..loads };
        let other = answer(input, &question.clone().with_loads(floats), &mut tally);
        assert!(other.is_some() || found.is_none(), "infeasible only in floats: {question:?}");
    }
    tally
}

/// One of the weights, a usual threshold, or a constant that stands for "none".
fn limit<G: Instance>(rng: &mut Rng, input: &G, objective: Objective) -> Option<Number> {
    let worse = if objective == Objective::Minimize { 1.0 } else { -1.0 };
    let limit = match input.edge(rng.below(2 * input.edge_count() + 1)) {
        Some(edge) => edge.weight.to_number(),
        None if G::Weight::IS_INTEGER => rng.pick(&[0, 3, -3, 1 << 70, -(1 << 70)]).into(),
        None => {
            (worse * rng.pick(&[0.0, 0.5, 0.7, -0.1, 1e5, 1e30, f32::MAX.into(), f64::MAX])).into()
        }
    };
    Some(limit).filter(|limit| limit.to_f64().is_finite())
}

/// The confirmed answer, or `None` if it is confirmed that there is none.
fn answer<G>(input: &G, question: &Question, tally: &mut Tally) -> Option<Outcome>
where
    G: Instance + Input + Debug,
{
    tally.solves += 1;
    let context = || format!("{question:?} on {input:?}").chars().take(3000).collect::<String>();
    let best = match maxweight::solve(input, question) {
        Ok(best) => best,
        Err(Error::Infeasible(obstacle)) => {
            assert_eq!(confirm(input, question, &obstacle), Ok(()), "{obstacle:?}: {}", context());
            return None;
        }
        Err(error) => panic!("{error}: {}", context()),
    };
    // The duals of floats that lie very far apart may need more digits than a certificate has.
    let has_gap = !best.is_optimal() && !G::Weight::IS_INTEGER && is_extreme(input, question);
    tally.has_gap |= has_gap;
    let demanded = if has_gap { &question.clone().with_epsilon(1.0) } else { question };
    assert_eq!(confirm(input, demanded, &best), Ok(()), "{}", context());
    Some(best)
}

/// Whether the weights that beat the limit span more than 24 decimal digits.
fn is_extreme(input: &impl Instance, question: &Question) -> bool {
    let sign = if question.problem().objective() == Objective::Maximize { 1.0 } else { -1.0 };
    let floor = question.limit().map_or(f64::NEG_INFINITY, |limit| sign * limit.to_f64());
    let gains = input.edges().map(|edge| sign * edge.weight.to_number().to_f64());
    let mut sizes = gains.filter(|&gain| gain > floor).map(f64::abs);
    sizes.any(|size| size > 0.0 && !(1e-12..1e12).contains(&size))
}

/// Holds an answer against successive shortest paths on the weights less the limit.
fn compare(input: &impl Instance, question: &Question, found: Option<&Outcome>, tally: &mut Tally) {
    let (problem, (rows, columns)) = (question.problem(), input.sides().expect("two sides"));
    let limit = question.limit().map(i128::from_number);
    let edges = input.edges().map(|edge| {
        (edge.u, edge.v - rows, i128::from_number(edge.weight.to_number()) - limit.unwrap_or(0))
    });
    let sign = if problem.objective() == Objective::Maximize { 1 } else { -1 };
    let edges = edges.filter(|edge| limit.is_none() || sign * edge.2 > 0);
    let reduced = BipartiteGraph::new(rows, columns, edges).expect("a valid graph");
    let moved = found.map_or(0, |best| best.amounts().map(i128::from_number).sum());
    // The reference adds up in 128 bits.
    let is_light =
        |side, count| (0..count).all(|at| question.loads().high(side, at).to_f64() < 1e13);
    if question.loads().masses.is_none() || is_light(0, rows) || is_light(1, columns) {
        let net = |best: &Outcome| i128::from_number(best.weight()) - moved * limit.unwrap_or(0);
        let expected = best_flow(&reduced, question.loads(), problem).map(|[_, weight]| weight);
        assert_eq!(found.map(net), expected, "{question:?} on {reduced:?}");
        tally.solves += 1;
    }
}
