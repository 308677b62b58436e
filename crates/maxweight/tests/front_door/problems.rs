//! Every objective, cardinality, algorithm, kind of input and kind of weights, against brute force
//! and the checker.

use maxweight::{
    Algorithm, Cardinality, CostMatrix, Graph, Method, Objective, Problem, Solver, Weight,
};
use mw_testkit::{
    GENERAL_PROBLEMS, Rng, TWO_SIDED_PROBLEMS, assert_approximate, assert_optimal, assert_sound,
    extreme_floats, extreme_integers, extreme_unsigned, floats, for_seeds, random_bipartite,
    random_graph, random_matrix, small_integers, wide_integers, with_forbidden,
};

use crate::instances::{Subject, disguised, solvers};

/// What is asked of an exact solver.
#[derive(Clone, Copy, PartialEq)]
enum Expect {
    Optimal,
    /// A vast gain that the cardinality rules out can leave a gap, which the answer must admit.
    OptimalOrHonest,
}

fn check(rng: &mut Rng, input: &impl Subject, problem: Problem, bipartite: bool, expect: Expect) {
    let sign = if problem.objective() == Objective::Maximize { 1.0 } else { -1.0 };
    let provable = expect == Expect::Optimal
        || problem.cardinality() == Cardinality::Any
        || input.weights().iter().all(|weight| sign * weight.to_number().to_f64() <= 0.0);
    for (solver, epsilon) in solvers(problem, bipartite, rng.pick(&[0.5, 0.1, 0.01, 0.002, 0.0005]))
    {
        let result = input.solved_by(&solver);
        match epsilon {
            Some(epsilon) => assert_approximate(input, problem.objective(), epsilon, &result),
            None if provable => assert_optimal(input, problem, &result),
            None => drop(assert_sound(input, problem, &result)),
        }
    }
}

fn check_all<W: Weight>(
    seeds: u64,
    expect: Expect,
    weights: impl Fn(Objective, &mut Rng, usize) -> Vec<W>,
) {
    for_seeds(seeds, |rng| {
        let size = rng.pick(&[5, 5, 5, 20]);
        for problem in TWO_SIDED_PROBLEMS {
            let weights = |rng: &mut Rng, count| weights(problem.objective(), rng, count);
            let sparse = random_bipartite(rng, size, weights);
            check(rng, &sparse, problem, true, expect);
            let matrix = random_matrix(rng, size, weights);
            check(rng, &matrix.view(), problem, true, expect);
            if GENERAL_PROBLEMS.contains(&problem) {
                let (hidden, general) =
                    (disguised(rng, &sparse), random_graph(rng, 2 * size, weights));
                check(rng, &hidden, problem, true, expect);
                check(rng, &general, problem, false, expect);
            }
        }
    });
}

#[test]
fn signed_integers() {
    check_all(150, Expect::Optimal, |_, rng, count| small_integers(rng, count));
    check_all(150, Expect::Optimal, |_, rng, count| extreme_integers(rng, count));
}

#[test]
fn unsigned_integers() {
    check_all(100, Expect::Optimal, |_, rng, count| extreme_unsigned(rng, count));
}

#[test]
fn integers_of_96_bits() {
    check_all(150, Expect::Optimal, |_, rng, count| wide_integers(rng, count));
}

#[test]
fn everyday_floats() {
    check_all(100, Expect::Optimal, |objective, rng, count| {
        with_forbidden(objective, floats)(rng, count)
    });
}

#[test]
fn single_precision_floats() {
    check_all(50, Expect::Optimal, |objective, rng, count| {
        with_forbidden(objective, floats)(rng, count).into_iter().map(|x| x as f32).collect()
    });
}

#[test]
fn positive_floats_of_any_size() {
    check_all(100, Expect::OptimalOrHonest, |objective, rng, count| {
        let sizes = |rng: &mut Rng, count| extreme_floats(rng, count).into_iter().map(f64::abs);
        with_forbidden(objective, |rng, count| sizes(rng, count).collect())(rng, count)
    });
}

#[test]
fn floats_of_any_sign_and_size() {
    check_all(100, Expect::OptimalOrHonest, |objective, rng, count| {
        with_forbidden(objective, extreme_floats)(rng, count)
    });
}

#[test]
fn each_function_solves_its_own_problem() {
    // A square with a heavy diagonal.
    let edges = [(0, 1, 1_i64), (1, 2, 3), (2, 3, 1), (3, 0, 3), (0, 2, 9), (1, 3, -20)];
    let graph = Graph::from_edges(edges).unwrap();
    assert_eq!(maxweight::max_weight_matching(&graph).unwrap().weight(), 9);
    assert_eq!(maxweight::approx_max_weight_matching(&graph, 0.1).unwrap().weight(), 9);
    assert_eq!(maxweight::max_weight_perfect_matching(&graph).unwrap().weight(), 6);
    assert_eq!(maxweight::min_weight_perfect_matching(&graph).unwrap().weight(), -11);
    assert_eq!(maxweight::min_weight_matching(&graph).unwrap().weight(), -11);
    assert_eq!(maxweight::max_cardinality_matching(&graph).unwrap().weight(), 2);
    let costs = CostMatrix::from_rows(&[[4_i64, 2], [1, 7], [3, 5]]).unwrap();
    assert_eq!(maxweight::linear_sum_assignment(&costs).unwrap().weight(), 3);
    let rows = [[4_i64, 2], [1, 7], [3, 5]];
    let expected = maxweight::linear_sum_assignment(&costs);
    assert_eq!(maxweight::linear_sum_assignment(&rows), expected);
    assert_eq!(maxweight::linear_sum_assignment(&rows.map(Vec::from).to_vec()), expected);
    assert_eq!(maxweight::linear_sum_assignment(&Vec::<Vec<i64>>::new()).unwrap().weight(), 0);
    assert_eq!(Solver::new().with_objective(Objective::Minimize).problem(), Problem::minimize());
}

#[test]
fn scaling_runs_no_other_method() {
    for_seeds(50, |rng| {
        let exact = Solver::new().with_algorithm(Algorithm::Scaling);
        let sparse = random_bipartite(rng, 8, small_integers);
        let matrix = random_matrix(rng, 8, small_integers);
        for solver in [exact.clone().with_epsilon(0.01), exact] {
            assert_eq!(solver.solve(&sparse).unwrap().method(), Method::Scaling);
            assert_eq!(solver.solve(&matrix.view()).unwrap().method(), Method::Scaling);
            assert_eq!(solver.solve(&disguised(rng, &sparse)).unwrap().method(), Method::Scaling);
        }
    });
}

#[test]
fn any_tiny_epsilon_gives_the_optimum() {
    for_seeds(100, |rng| {
        let solver = Solver::new().with_epsilon(rng.pick(&[1e-12, 1e-18, f64::from_bits(1)]));
        let graph = random_graph(rng, 12, small_integers);
        assert_optimal(&graph, Problem::maximize(), &solver.solve(&graph));
        let sparse = random_bipartite(rng, 6, floats);
        assert_optimal(&sparse, Problem::maximize(), &solver.solve(&sparse));
    });
}
