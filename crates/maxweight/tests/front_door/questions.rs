//! `check` holds an answer against what was asked.

use maxweight::Cardinality::{Any, Full, Max, Perfect};
use maxweight::Objective::{Maximize, Minimize};
use maxweight::{
    Assigner, BipartiteGraph, Certificate, CostMatrix, Error, Graph, Input, Matching, Method,
    Problem, Question, Solution, Solver, StridedMatrix, Violation, check, check_infeasible,
};
use mw_testkit::{
    TWO_SIDED_PROBLEMS, extreme_floats, floats, for_seeds, random_matrix, small_integers,
};

/// The input must have a perfect matching that is lighter than its heaviest matching.
#[track_caller]
pub(crate) fn assert_checked<I: Input + ?Sized>(input: &I) {
    let solvers = [Any, Perfect].map(|cardinality| Solver::new().with_cardinality(cardinality));
    let answers = solvers.each_ref().map(|solver| solver.solve(input).unwrap());
    for (asked, solver) in solvers.iter().enumerate() {
        for (answered, answer) in answers.iter().enumerate() {
            match check(input, solver, answer) {
                Ok(verdict) => assert!(asked == answered && verdict.is_optimal()),
                Err(error) => {
                    assert!(asked != answered, "{error}");
                    assert!(matches!(error, Error::Violation(Violation::OtherProblem { .. })));
                }
            }
        }
    }
}

#[test]
fn every_kind_of_input_is_checked() {
    let rows = [[9_i64, 1], [2, -5]];
    let sparse = BipartiteGraph::from_edges([(0, 0, 9_i64), (0, 1, 1), (1, 0, 2)]).unwrap();
    assert_checked(&sparse);
    assert_checked(sparse.as_graph());
    assert_checked(&rows);
    assert_checked(&rows[..]);
    assert_checked(&rows.to_vec());
    assert_checked(&rows.map(Vec::from));
    assert_checked(&rows.map(Vec::from).to_vec());
    assert_checked(&CostMatrix::from_rows(&rows).unwrap());
    assert_checked(&StridedMatrix::column_major(2, 2, rows.as_flattened()).unwrap());
    #[cfg(feature = "ndarray")]
    assert_checked(&ndarray::arr2(&rows).t());
    #[cfg(feature = "io")]
    assert_checked(&maxweight::io::Shape::Bipartite(sparse));
}

#[test]
fn what_a_solver_answers_passes_its_own_question() {
    for_seeds(60, |rng| {
        let matrix = random_matrix(rng, 6, mw_testkit::with_forbidden(Minimize, floats));
        for problem in TWO_SIDED_PROBLEMS.into_iter().filter(|p| p.objective() == Minimize) {
            match Solver::new().with_problem(problem).solve(&matrix.view()) {
                Ok(best) => drop(check(&matrix.view(), problem, &best).unwrap()),
                Err(Error::Infeasible(obstacle)) => {
                    check_infeasible(&matrix.view(), problem, &obstacle).unwrap();
                    assert!(
                        check_infeasible(&matrix.view(), Problem::minimize(), &obstacle).is_err()
                    );
                }
                Err(error) => panic!("{error}"),
            }
        }
    });
}

fn violation<T: std::fmt::Debug>(result: Result<T, Error>) -> Violation {
    match result {
        Err(Error::Violation(violation)) => violation,
        other => panic!("{other:?}"),
    }
}

#[test]
fn loose_duals_prove_only_their_ratio() {
    let graph = Graph::from_edges([(0, 1, 8_i64), (1, 2, 9)]).unwrap();
    let poor = Matching::from_edge_ids(&graph, [0]).unwrap();
    let proof = Certificate::new(Problem::maximize(), 0, vec![0, 10, 0]);
    let answer = Solution::new(&graph, poor, proof, Method::Greedy);
    let within =
        |epsilon| check(&graph, Question::new(Problem::maximize()).with_epsilon(epsilon), &answer);
    let weak = |epsilon| Violation::WeakBound { ratio: 0.8, epsilon };
    assert_eq!(violation(check(&graph, Problem::maximize(), &answer)), weak(None));
    assert_eq!(violation(within(0.19)), weak(Some(0.19)));
    assert_eq!(within(0.2).unwrap().bound(), 10);
    for epsilon in [-0.1, 1.5, f64::NAN] {
        assert!(matches!(violation(within(epsilon)), Violation::InvalidEpsilon { .. }));
    }
}

#[test]
fn an_answer_must_state_its_own_weight_and_shape() {
    let graph = |weight: f64| Graph::from_edges([(0, 1, weight)]).unwrap();
    let other = maxweight::max_weight_matching(&graph(10.0)).unwrap();
    let any_bound = Question::new(Problem::maximize()).with_epsilon(1.0);
    assert_eq!(
        violation(check(&graph(9.0), &any_bound, &other)),
        Violation::Misstated { what: "weight" }
    );
    let wide = maxweight::max_weight_matching(&[[0.0, 0.0]]).unwrap();
    let tall = check(&[[0.0], [0.0]], &any_bound, &wide);
    assert_eq!(violation(tall), Violation::Misstated { what: "number of rows" });
}

#[test]
fn a_limit_is_part_of_the_question() {
    let scores = CostMatrix::from_rows(&[[5_i64, 1], [1, 3]]).unwrap();
    let mut assigner = Assigner::new();
    let nothing = assigner.solve_with_limit(&scores, Maximize, 100).unwrap();
    assert!(nothing.matching().is_empty() && nothing.is_optimal());
    check(&scores, Question::limited(Maximize, 100), nothing).unwrap();
    for question in [Problem::maximize().into(), Question::limited(Maximize, 4)] {
        assert!(matches!(
            violation(check(&scores, question, nothing)),
            Violation::OtherLimit { .. }
        ));
    }
    let plain = maxweight::max_weight_matching(&scores).unwrap();
    check(&scores, Question::limited(Maximize, 0.0), &plain).unwrap();
    let full = Solver::new().with_cardinality(Full).solve(&scores).unwrap();
    assert!(check(&scores, Question::limited(Maximize, 0), &full).is_err());
}

#[test]
fn the_most_pairs_answer_only_a_limit_that_no_saving_outweighs() {
    // Both pairs cost 10, and the best single pair costs 1.
    let costs = CostMatrix::from_rows(&[[1.0, 5.0], [5.0, f64::INFINITY]]).unwrap();
    let most = Solver::new().with_problem(Problem::new(Minimize, Max)).solve(&costs).unwrap();
    let under = |limit: f64| check(&costs, Question::limited(Minimize, limit), &most);
    assert!([10.0, f64::MAX, f64::INFINITY].into_iter().all(|limit| under(limit).is_ok()));
    assert!(
        [8.9, 0.0, -1e300, f64::NEG_INFINITY, f64::NAN]
            .into_iter()
            .all(|limit| under(limit).is_err())
    );
}

#[test]
fn an_assigner_answers_its_limit() {
    for_seeds(100, |rng| {
        let (matrix, mut assigner) = (random_matrix(rng, 5, floats), Assigner::new());
        let limit = extreme_floats(rng, 1)[0];
        let best = assigner.solve_with_limit(&matrix.view(), Minimize, limit).unwrap();
        let verdict = check(&matrix.view(), Question::limited(Minimize, limit), best);
        assert!(verdict.is_ok() || !best.is_optimal(), "{verdict:?}");

        let (matrix, mut assigner) = (random_matrix(rng, 5, small_integers), Assigner::new());
        let limit = small_integers(rng, 1)[0];
        let best = assigner.solve_with_limit(&matrix.view(), Maximize, limit).unwrap();
        check(&matrix.view(), Question::limited(Maximize, limit), best).unwrap();
    });
}

#[test]
fn with_a_limit_the_ratio_is_of_what_the_pairs_gain_over_it() {
    fn ratios<W: maxweight::Weight>(weights: [W; 2], limit: W) -> [f64; 2] {
        let matrix = CostMatrix::new(1, 2, &weights).unwrap();
        let poor = Matching::from_edge_ids(&matrix, [0]).unwrap();
        let proof = Certificate::new(Problem::maximize(), 0, vec![1000, 0, 0])
            .with_offset(1_000_000)
            .with_limit(limit.to_number());
        let verdict = maxweight::verify(&matrix, &poor, &proof).unwrap();
        [verdict.ratio(), Solution::new(&matrix, poor, proof, Method::Greedy).ratio()]
    }
    assert_eq!(ratios([1_000_001_i64, 1_001_000], 1_000_000), [0.001; 2]);
    assert_eq!(ratios([1_000_001.0, 1_001_000.0], 1e6), [0.001; 2]);
    assert_eq!(ratios([999_999_i64, 1_001_000], 1_000_000), [0.0; 2]);
}
