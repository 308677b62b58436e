//! What the checker makes of damaged proofs for minimums, masses and a total.

use maxweight::{
    BipartiteGraph, Cardinality, Certificate, Claim, Conflict, Error, Instance, Obstacle, Pair,
    Question, Total, Violation, confirm, solve,
};
use mw_graph::Amounts;
use mw_testkit::{best_flow, for_seeds, random_bipartite, random_loads};

const COSTS: [[i32; 2]; 2] = [[4, 1], [2, 6]];

/// The violation in these `(row, column)` pairs of [`COSTS`], with these duals and this offset.
fn violation(
    question: &Question,
    (pairs, amounts): (&[[usize; 2]], Amounts),
    (duals, offset): ([i128; 4], i128),
) -> Option<Violation> {
    let pairs: Vec<_> = pairs.iter().map(|&[u, v]| Pair { u, v: 2 + v, edge: 2 * u + v }).collect();
    let proof = Certificate::new(question.problem(), 0, duals.to_vec()).with_offset(offset);
    let proof = question.limit().into_iter().fold(proof, Certificate::with_limit);
    match confirm(&COSTS, question, Claim::Pairs(&pairs, &amounts, &proof)) {
        Err(Error::Violation(violation)) => Some(violation),
        checked => checked.map(|()| None).unwrap(),
    }
}

macro_rules! assert_violates {
    ($found:expr, $kind:ident) => {
        let found = $found;
        assert!(matches!(found, Some(Violation::$kind { .. })), "{found:?}");
    };
}

#[test]
fn a_damaged_plan_is_rejected() {
    let question = Question::minimize().with_row_masses([30, 20]).with_column_masses([35, 15]);
    let (pairs, duals) = (&[[0, 0], [0, 1], [1, 0]][..], ([-4, -2, 0, 3], 0));
    let check = |amounts: [u64; 3], duals| {
        violation(&question, (pairs, Amounts::Integers(amounts.into())), duals)
    };
    assert_eq!(check([15, 15, 20], duals), None);
    assert_violates!(check([16, 15, 20], duals), OtherMass);
    assert_violates!(check([14, 15, 20], duals), OtherMass);
    assert_violates!(check([0, 15, 20], duals), InvalidAmount);
    assert_violates!(check([15, 15, 20], ([-4, -2, 0, 4], 0)), WeakBound);
    // Unlike a pair that is used once, one that may carry more must be covered.
    assert_violates!(check([15, 15, 20], ([-4, -2, 0, 2], 0)), UncoveredEdge);
    assert_violates!(violation(&question, (pairs, Amounts::Integers(vec![15])), duals), Misstated);
    assert_violates!(
        violation(&question, (pairs, Amounts::Floats(vec![15.0, 15.0, 20.0])), duals),
        InvalidAmount
    );
    let worse = (&[[0, 0], [1, 0], [1, 1]][..], Amounts::Integers(vec![30, 5, 15]));
    assert_violates!(violation(&question, worse, duals), WeakBound);
}

#[test]
fn float_amounts_may_miss_their_masses_by_the_tolerance_and_no_more() {
    let question =
        Question::minimize().with_row_masses([0.3, 0.2]).with_column_masses([0.35, 0.15]);
    let (pairs, duals) = (&[[0, 0], [0, 1], [1, 0]][..], ([-4, -2, 0, 3], 0));
    let check = |more: f64| {
        violation(&question, (pairs, Amounts::Floats(vec![0.15 + more, 0.15, 0.2])), duals)
    };
    assert_eq!([0.0, 4e-13, -4e-13].map(check), [None, None, None]);
    assert_violates!(check(6e-13), OtherMass);
    assert_violates!(check(-6e-13), OtherMass);
    assert_violates!(check(f64::NAN), InvalidAmount);
    assert_violates!(check(-0.3), InvalidAmount);
}

#[test]
fn minimums_and_a_total_are_held_to() {
    let free = Question::minimize().with_cardinality(Cardinality::Any);
    let needy = free.clone().with_row_minimums([0, 1]);
    let check = |question, pairs, duals| violation(question, (pairs, Amounts::Ones), duals);
    assert_eq!(check(&needy, &[[1, 0]], ([0, -2, 0, 0], 0)), None);
    assert_violates!(check(&needy, &[], ([0; 4], 0)), UnderMinimum);
    assert_violates!(check(&needy, &[[1, 0]], ([-1, -2, 0, 0], 0)), NegativeVertexDual);
    assert_violates!(check(&needy, &[[1, 1]], ([0, -6, 0, 0], 0)), UncoveredEdge);
    let limited = needy.clone().with_limit(2);
    assert_violates!(check(&limited, &[[1, 0]], ([1, 0, 0, 0], -2)), BeyondLimit);

    let one = free.with_total(1);
    assert_eq!(check(&one, &[[0, 1]], ([0; 4], -1)), None);
    assert_violates!(check(&one, &[[0, 1], [1, 0]], ([0; 4], -1)), OtherTotal);
    assert_violates!(check(&one, &[[1, 0]], ([0; 4], -2)), UncoveredEdge);
}

#[test]
fn a_damaged_conflict_is_rejected() {
    let graph = BipartiteGraph::from_edges([(0, 0, 1), (1, 0, 1), (1, 1, 1)]).unwrap();
    let check =
        |question: &Question, kind: fn(_) -> Obstacle, ids: [&[u32]; 2], figures: [i128; 2]| {
            let ([rows, columns], [needed, possible]) =
                (ids.map(Vec::from), figures.map(Into::into));
            let obstacle = kind(Box::new(Conflict { rows, columns, needed, possible }));
            question.check_obstacle(&graph, &obstacle).err()
        };
    let masses = &Question::minimize().with_row_masses([3, 1]).with_column_masses([2, 5]);
    assert_eq!(check(masses, Obstacle::RowMassShortage, [&[0], &[0]], [3, 2]), None);
    assert_violates!(check(masses, Obstacle::RowMassShortage, [&[0], &[0]], [4, 2]), Misstated);
    assert_violates!(check(masses, Obstacle::RowMassShortage, [&[0, 1], &[0]], [4, 2]), LeakyCut);
    assert_violates!(check(masses, Obstacle::RowMassShortage, [&[0], &[0, 1]], [3, 7]), NoConflict);
    assert_violates!(check(masses, Obstacle::RowMassShortage, [&[2], &[0]], [3, 2]), IdOutOfRange);
    assert_violates!(
        check(masses, Obstacle::ColumnMassShortage, [&[1], &[1]], [5, 1]),
        IrrelevantObstacle
    );
    assert_violates!(
        check(masses, Obstacle::TotalTooHigh, [&[0, 1], &[]], [5, 4]),
        OtherKindOfObstacle
    );

    let [two, three] = [2, 3].map(|total| Question::minimize().with_total(total));
    assert_eq!(check(&three, Obstacle::TotalTooHigh, [&[1], &[]], [3, 2]), None);
    assert_violates!(check(&two, Obstacle::TotalTooHigh, [&[1], &[]], [2, 1]), NoConflict);
    let needy = |total| {
        Question::minimize().with_row_minimums([1, 0]).with_column_minimums(1).with_total(total)
    };
    assert_eq!(check(&needy(1), Obstacle::TotalTooLow, [&[0], &[1]], [2, 1]), None);
    assert_violates!(check(&needy(1), Obstacle::TotalTooLow, [&[0], &[0]], [2, 1]), NoConflict);
}

/// The answers to one question are offered for another, on a graph with one weight changed.
#[test]
fn whatever_the_checker_accepts_is_true() {
    let mut accepted = [0; 2];
    for_seeds(20_000, |rng| {
        let graph =
            random_bipartite(rng, 3, |rng, count| (0..count).map(|_| rng.range(-2..=3)).collect());
        let (rows, columns) = (graph.rows(), graph.columns());
        let [(mut loads, problem), (other, _)] = [(); 2].map(|()| random_loads(rng, rows, columns));
        let found = solve(&graph, Question::new(problem).with_loads(loads.clone()));
        match rng.below(3) {
            0 if loads.masses.is_some() == other.masses.is_some() => {
                loads = mw_graph::Loads { total: loads.total, ..other };
            }
            1 => loads.total = loads.total.map(|total| (i128::from_number(total) ^ 1).into()),
            _ => {}
        }
        let (changed, step) = (rng.below(graph.edge_count() + 1), rng.range(-2..=2));
        let edges = graph
            .edges()
            .map(|it| (it.u, it.v - rows, it.weight + step * i64::from(it.id == changed)));
        let graph = BipartiteGraph::new(rows, columns, edges).unwrap();
        let (question, truth) =
            (Question::new(problem).with_loads(loads.clone()), best_flow(&graph, &loads, problem));
        match &found {
            Ok(best) if confirm(&graph, &question, best).is_ok() => {
                assert_eq!(
                    truth.map(|[_, weight]| weight.into()),
                    Some(best.weight()),
                    "{question:?}"
                );
                accepted[0] += 1;
            }
            Err(Error::Infeasible(obstacle)) if confirm(&graph, &question, obstacle).is_ok() => {
                assert_eq!(truth, None, "{obstacle:?} for {question:?} on {graph:?}");
                accepted[1] += 1;
            }
            _ => {}
        }
    });
    assert!(
        accepted[0] > 2000 && accepted[1] > 2000 && accepted[0] + accepted[1] < 18_000,
        "{accepted:?}"
    );
}

#[test]
fn a_total_is_an_integer_just_if_it_fits_whatever_its_parts() {
    let question = Question::minimize().with_row_masses(u64::MAX).with_column_masses(u64::MAX);
    let vast = 1_i128 << 70;
    for (second, weight) in [(1 - vast, Some(i128::from(u64::MAX))), (-vast / 2, None)] {
        let graph = BipartiteGraph::new(2, 2, [(0, 0, vast), (1, 1, second)]).unwrap();
        let best = solve(&graph, &question).unwrap();
        assert_eq!(best.weight(), weight.map_or(2_f64.powi(133).into(), maxweight::Number::from));
        assert_eq!(confirm(&graph, &question, &best), Ok(()));
    }
}
