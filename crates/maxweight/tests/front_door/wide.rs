//! `i128` weights at the edge of their range.

use maxweight::{
    Algorithm, BipartiteGraph, Cardinality, Certificate, Error, Graph, Matching, Objective,
    Problem, Solver, Violation, verify,
};
use mw_testkit::{GENERAL_PROBLEMS, Rng, assert_optimal};

use crate::instances::solvers;

const GREATEST: i128 = (1 << 96) - 1;

#[test]
fn a_weight_past_96_bits_is_named() {
    for weight in [GREATEST + 1, -GREATEST - 1, i128::MAX, i128::MIN] {
        let path = Graph::from_edges([(0, 0, 1), (0, 1, 1), (1, 2, weight)]).unwrap();
        let triangle = Graph::from_edges([(2, 0, 1), (0, 1, 1), (1, 2, weight)]).unwrap();
        let refusal = Some(Error::WeightTooLarge { edge: 2, bits: 96 });
        for problem in GENERAL_PROBLEMS {
            for (solver, _) in solvers(problem, true, 0.1) {
                assert_eq!(solver.solve(&path).err(), refusal);
                assert_eq!(solver.solve(&[[1, 1], [weight, 1]]).err(), refusal);
            }
            assert_eq!(Solver::new().with_problem(problem).solve(&triangle).err(), refusal);
        }
    }
}

/// The only perfect matching of this path takes every worst edge, so the duals grow along it.
#[test]
fn duals_may_be_as_large_as_all_weights_together() {
    let (rng, half) = (&mut Rng::new(1), 5000);
    let mut weight = |sign: i128| sign * (GREATEST - i128::from(rng.range(0..=9)));
    let steps = (0..2 * half - 1).map(|i| (i / 2 + i % 2, i / 2, weight(i as i128 % 2 * 2 - 1)));
    let ladder = BipartiteGraph::from_edges(steps).unwrap();
    let (count, mut ends, mut weights) = ladder.as_graph().clone().into_parts();
    ends.push([0, 1]);
    weights.push(0);
    let odd = Graph::from_parts(count, ends, weights).unwrap();
    for cardinality in [Cardinality::Perfect, Cardinality::Max] {
        let problem = Problem::new(Objective::Maximize, cardinality);
        let solver = Solver::new().with_problem(problem);
        assert_optimal(&ladder, problem, &solver.solve(&ladder));
        assert_optimal(&odd, problem, &solver.solve(&odd));
    }
}

#[test]
fn forced_pairs_on_many_vertices_leave_fewer_bits() {
    let pairs = |count| BipartiteGraph::from_edges((0..count).map(|i| (i, i, GREATEST))).unwrap();
    let auto = Solver::new().with_cardinality(Cardinality::Perfect);
    let scaling = auto.clone().with_algorithm(Algorithm::Scaling);
    let refusal = Some(Error::WeightTooLarge { edge: 0, bits: 95 });
    assert_eq!(scaling.solve(&pairs(4095)).unwrap().weight(), 4095 * GREATEST);
    assert_eq!(scaling.solve(&pairs(4096)).err(), refusal);
    assert_eq!(auto.solve(&pairs(1 << 19)).err(), refusal);
}

#[test]
fn the_checker_takes_any_weight_without_overflow() {
    let proof = Certificate::new(Problem::maximize(), 0, vec![0; 4]);
    let graph = Graph::from_edges([(0, 1, i128::MIN), (2, 3, i128::MIN)]).unwrap();
    let check = |ids: &[usize]| {
        verify(&graph, &Matching::from_edge_ids(&graph, ids.iter().copied()).unwrap(), &proof)
    };
    assert!(check(&[]).unwrap().is_optimal());
    assert_eq!(check(&[0]).unwrap().weight(), i128::MIN);
    assert!(matches!(check(&[0, 1]), Err(Violation::Overflow { .. })));
}

#[cfg(feature = "serde")]
#[test]
fn wide_weights_are_stored_whole() {
    let graph = Graph::from_edges([(0, 1, GREATEST), (1, 2, 1 - GREATEST), (2, 3, 1)]).unwrap();
    let pair = (maxweight::max_weight_matching(&graph).unwrap(), graph);
    assert_eq!(pair.0.weight(), GREATEST + 1);
    assert_eq!(pair, serde_json::from_str(&serde_json::to_string(&pair).unwrap()).unwrap());
    assert_eq!(pair, postcard::from_bytes(&postcard::to_allocvec(&pair).unwrap()).unwrap());
}
