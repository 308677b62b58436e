//! Capacities and the limit through `Solver`, and what the checker makes of damaged proofs.

use std::sync::Arc;

use maxweight::{
    Algorithm, BipartiteGraph, Capacities, Cardinality, Certificate, Error, Graph, GraphError,
    Instance, Objective, Obstacle, OddSet, Pair, Problem, Question, Shortage, Solver, Stop,
    Violation, Weight, check, check_allocation, check_infeasible,
};
use mw_testkit::{
    Rng, TWO_SIDED_PROBLEMS, expanded, floats, for_seeds, random_bipartite, random_capacities,
    random_matrix, small_integers,
};

fn cheapest(cardinality: Cardinality) -> Solver {
    Solver::new().with_objective(Objective::Minimize).with_cardinality(cardinality)
}

#[test]
fn the_expanded_graph_has_the_same_optimum() {
    for_seeds(150, |rng| {
        let graph = random_bipartite(rng, 14, small_integers);
        let capacities = random_capacities(rng, graph.rows(), graph.columns());
        let best = Solver::new().solve_with_capacities(&graph, &capacities).unwrap();
        let (plain, constant) = expanded(&graph, &capacities, maxweight::Total::from_number);
        assert_eq!(best.weight(), Solver::new().solve(&plain).unwrap().weight() - constant);
    });
}

#[test]
fn capacities_of_one_give_the_plain_answer() {
    for_seeds(60, |rng| {
        let (graph, matrix) = (random_bipartite(rng, 8, floats), random_matrix(rng, 8, floats));
        let ones = Capacities::new();
        macro_rules! compare {
            ($($input:expr),*) => {$(for problem in TWO_SIDED_PROBLEMS {
                let solver = Solver::new().with_problem(problem);
                match solver.solve_with_capacities($input, &ones) {
                    Ok(best) => {
                        assert!(best.pairs().eq(solver.solve($input).unwrap().pairs()));
                        check_allocation($input, problem, &best).unwrap();
                    }
                    Err(Error::Infeasible(obstacle)) => {
                        let question = Question::new(problem).with_capacities(ones.clone());
                        check_infeasible($input, question, &obstacle).unwrap();
                    }
                    Err(error) => panic!("{error}"),
                }
            })*};
        }
        compare!(&graph, &matrix.view());
    });
}

#[test]
fn every_two_sided_input_takes_a_limit() {
    for_seeds(200, |rng| {
        let (rows, columns) = (1 + rng.below(7), 1 + rng.below(7));
        let costs: Vec<Vec<f32>> =
            (0..rows).map(|_| (0..columns).map(|_| 0.1 * rng.below(8) as f32).collect()).collect();
        let edges = (0..rows * columns).map(|id| (id / columns, id % columns));
        let graph = BipartiteGraph::from_edges(edges.map(|(u, v)| (u, v, costs[u][v]))).unwrap();
        let limit = rng.pick(&[0.3, 0.3_f32.into(), 0.5, 1e-40, -2.0, 1e18, f64::MAX, -f64::MAX]);
        for objective in [Objective::Minimize, Objective::Maximize] {
            let solver = Solver::new().with_objective(objective).with_limit(limit);
            let (dense, sparse) = (solver.solve(&costs).unwrap(), solver.solve(&graph).unwrap());
            check(&costs, &solver, &dense).unwrap();
            check(&graph, &solver, &sparse).unwrap();
            let sign = if objective == Objective::Maximize { 1.0 } else { -1.0 };
            let beats_limit =
                |(u, v): (usize, usize)| sign * (f64::from(costs[u][v]) - limit) > 0.0;
            assert!(dense.pairs().chain(sparse.pairs()).all(beats_limit));
        }
    });
    let costs = BipartiteGraph::from_edges([(0, 0, 1_u8), (0, 1, 200), (1, 0, 250)]).unwrap();
    for (limit, weight) in [(1.0, 0), (448.0, 1), (450.0, 450), (f64::INFINITY, 450)] {
        let solver = Solver::new().with_objective(Objective::Minimize).with_limit(limit);
        assert_eq!(
            check(&costs, &solver, &solver.solve(&costs).unwrap()).unwrap().weight(),
            weight
        );
    }
}

#[test]
fn what_does_not_fit_is_refused_with_the_reason() {
    let (graph, costs) = (Graph::from_edges([(0, 1, 1)]).unwrap(), [[1, 2], [3, 4]]);
    let (solver, seats) = (Solver::new(), Capacities::new().with_columns(2));
    let scaling = solver.clone().with_algorithm(Algorithm::Scaling);
    for (error, words) in [
        (solver.solve_with_capacities(&graph, &seats).err(), "two-sided"),
        (scaling.solve_with_capacities(&costs, &seats).err(), "knows no capacities"),
        (scaling.with_limit(1).solve(&costs).err(), "knows no limit"),
        (solver.clone().with_limit(1.5).solve(&costs).err(), "has a fraction"),
        (solver.clone().with_limit(f64::NAN).solve(&costs).err(), "NaN"),
        (solver.clone().with_limit(i128::MIN).solve(&costs).err(), "too large"),
        (cheapest(Cardinality::Full).with_limit(1).solve(&costs).err(), "cardinality `any`"),
    ] {
        assert!(error.as_ref().is_some_and(|error| error.to_string().contains(words)), "{error:?}");
    }
    let count = GraphError::CapacityCount { side: "rows", expected: 2, found: 3 };
    let three = Capacities::new().with_rows([1, 1, 1]);
    assert_eq!(solver.solve_with_capacities(&costs, &three), Err(count.into()));
    let nan = solver.solve_with_capacities(&[[1.0, f64::NAN]], &seats);
    assert_eq!(nan, Err(GraphError::NanEntry { row: 0, column: 1 }.into()));
}

/// Row 2 has two edges to column 0, and none to column 1.
fn wishes() -> BipartiteGraph<i64> {
    let edges = [(0, 0, 9), (0, 1, 2), (1, 0, 8), (1, 1, 5), (2, 0, 4), (2, 0, 3)];
    BipartiteGraph::from_edges(edges).unwrap()
}

#[test]
fn prices_loads_and_shortages_are_in_the_users_terms() {
    let seats = Capacities::new().with_columns([2, 1_000_000_000]);
    let best = Solver::new().solve_with_capacities(&wishes(), &seats).unwrap();
    assert_eq!(best.pairs().collect::<Vec<_>>(), [(0, 0), (1, 1), (2, 0)]);
    assert_eq!((best.row_loads(), best.column_loads()), (vec![1, 1, 1], vec![2, 1]));
    assert_eq!(best.columns_of(1).collect::<Vec<_>>(), [1]);
    // A third seat would gain 3, and the loss of one cost 4.
    assert!(matches!(best.column_prices().collect::<Vec<_>>()[..], [3..=4, 0]));
    let other = Question::new(Problem::maximize()).with_capacities(seats.with_rows(2));
    let mismatch = Violation::OtherCapacity { vertex: 0, asked: 2, proven: 1 };
    assert_eq!(check_allocation(&wishes(), other, &best), Err(mismatch.into()));

    let full = cheapest(Cardinality::Full);
    let twice = Capacities::new().with_rows(2).with_columns(9);
    let shortage = Shortage { members: vec![2], demand: 2, available: 1 };
    let error = full.solve_with_capacities(&wishes(), &twice).unwrap_err();
    assert_eq!(error, Error::Infeasible(Obstacle::RowShortage(shortage)));
    let crowded = Capacities::new().with_rows(9).with_columns([1, 3]);
    let shortage = Shortage { members: vec![1], demand: 3, available: 2 };
    let error = full.solve_with_capacities(&wishes(), &crowded).unwrap_err();
    assert_eq!(error, Error::Infeasible(Obstacle::ColumnShortage(shortage)));
}

#[test]
fn damaged_proofs_are_rejected() {
    let (graph, seats) = (wishes(), Capacities::new().with_rows(2).with_columns([2, 1]));
    let judge = |proof: Certificate, edges: &[usize]| {
        let pairs = edges.iter().map(|&id| graph.edge(id).unwrap());
        let pairs = pairs.map(|edge| Pair { u: edge.u, v: edge.v, edge: edge.id });
        let question = Question::new(proof.problem()).with_capacities(seats.clone());
        question.check(&graph, pairs, &proof).map(|verdict| verdict.weight())
    };
    let proof = |cardinality, duals: [i128; 5]| {
        Certificate::new(Problem::maximize().with_cardinality(cardinality), 0, duals.to_vec())
    };
    let [any, max, full] = [Cardinality::Any, Cardinality::Max, Cardinality::Full];
    let (duals, best) = ([0, 0, 0, 4, 2], [0, 2, 3]);
    assert_eq!(judge(proof(any, duals), &best), Ok(22));
    assert_eq!(judge(proof(max, duals).with_barrier(vec![3, 4]), &best), Ok(22));
    let set = OddSet { start: 0, len: 3, dual: 1 };
    for (result, words) in [
        (judge(proof(any, duals), &[0, 2, 3, 4]), "vertex 3 is in 3 pairs"),
        (judge(proof(any, duals), &[4, 5]), "paired twice"),
        (judge(proof(any, duals), &[0, 2]), "edge 3, between"),
        (judge(proof(any, [0, 0, 0, 3, 2]), &best), "edge 4, between"),
        (judge(proof(any, [1, 0, 0, 4, 2]), &best), "an optimum"),
        (judge(proof(any, [0, 0, -1, 5, 2]), &best), "negative dual"),
        (judge(proof(any, duals).with_offset(-1), &best), "offset"),
        (judge(proof(any, duals).with_odd_sets(vec![0, 1, 3], vec![set]), &best), "no odd sets"),
        (judge(proof(max, duals), &best), "needs a barrier"),
        (judge(proof(max, duals).with_barrier(vec![3]), &best), "allows up to 4"),
        (judge(proof(full, [0, 0, 0, 4, 5]), &[0, 2]), "vertex 4 must be in 1"),
    ] {
        assert!(
            result.as_ref().is_err_and(|fault| fault.to_string().contains(words)),
            "{words}: {result:?}"
        );
    }
    // The worse of two edges between a pair is paid for as the better.
    let graph = BipartiteGraph::from_edges([(0, 0, 4), (0, 0, 3)]).unwrap();
    let question =
        Question::new(Problem::maximize()).with_capacities(Capacities::new().with_rows(2));
    let zeros = Certificate::new(Problem::maximize(), 0, vec![0, 0]);
    let verdict = question.with_epsilon(1.0).check(&graph, [Pair { u: 0, v: 1, edge: 1 }], &zeros);
    assert_eq!(verdict.map(|verdict| (verdict.weight(), verdict.bound())), Ok((3, 4)));
}

#[test]
fn damaged_shortages_are_rejected() {
    let seats = Capacities::new().with_rows(2).with_columns(9);
    let ask = |cardinality| Question::from(&cheapest(cardinality)).with_capacities(seats.clone());
    let short = |members: &[u32], demand, available| Shortage {
        members: members.to_vec(),
        demand,
        available,
    };
    let (full, rows) = (ask(Cardinality::Full), Obstacle::RowShortage);
    check_infeasible(&wishes(), &full, &rows(short(&[2], 2, 1))).unwrap();
    for (question, obstacle, words) in [
        (&full, rows(short(&[1], 2, 1)), "which is enough"),
        (&full, rows(short(&[2], 2, 0)), "shortage"),
        (&full, rows(short(&[2, 2], 4, 1)), "twice"),
        (&full, rows(short(&[3], 2, 0)), "only 3"),
        (&full, Obstacle::ColumnShortage(short(&[1], 9, 2)), "does not require"),
        (&full, Obstacle::HallRows(vec![0, 1, 2]), "another kind of question"),
        (&ask(Cardinality::Max), rows(short(&[2], 2, 1)), "does not require"),
        (&Question::new(full.problem()), rows(short(&[2], 2, 1)), "another kind of question"),
    ] {
        let fault = check_infeasible(&wishes(), question, &obstacle).unwrap_err();
        assert!(fault.to_string().contains(words), "{words}: {fault}");
    }
}

fn assert_limit_is_proven<W: Weight>(rng: &mut Rng, weights: fn(&mut Rng, usize) -> Vec<W>) {
    let graph = random_bipartite(rng, 6, weights);
    let objective = rng.pick(&[Objective::Maximize, Objective::Minimize]);
    let solver = Solver::new().with_objective(objective).with_limit(weights(rng, 1)[0]);
    let best = solver.solve(&graph).unwrap();
    // Floats that lie very far apart may need more bits than a dual has.
    let verdict = check(&graph, Question::from(&solver).with_epsilon(1.0), &best).unwrap();
    assert!(verdict.is_optimal() || !(best.is_optimal() || W::IS_INTEGER));
}

#[test]
fn a_limit_on_extreme_weights_is_proven() {
    for_seeds(3000, |rng| {
        assert_limit_is_proven(rng, mw_testkit::extreme_floats);
        assert_limit_is_proven(rng, mw_testkit::extreme_integers);
        assert_limit_is_proven(rng, mw_testkit::wide_integers);
    });
}

#[test]
fn a_cancelled_solve_with_a_limit_or_capacities_proves_its_bound() {
    for_seeds(100, |rng| {
        let graph = random_bipartite(rng, 30, floats);
        let solver = Solver::new().with_limit(0.3).with_cancel_flag(Arc::new(true.into()));
        let question = Question::from(&solver).with_epsilon(1.0);
        check(&graph, &question, &solver.solve(&graph).unwrap()).unwrap();
        let seats = Capacities::new().with_rows(2).with_columns(3);
        let found = solver.solve_with_capacities(&graph, &seats).unwrap();
        assert_eq!(found.stopped(), Some(Stop::Cancelled));
        check_allocation(&graph, question.with_capacities(seats), &found).unwrap();
    });
}

/// The first grid rounds this limit, and the edge at it needs a dual that a vast capacity multiplies.
#[test]
fn an_edge_at_the_limit_between_vast_capacities_leaves_no_gap() {
    let limit = 0.575_485_537_957_737_7;
    let graph = BipartiteGraph::from_edges([(0, 0, limit), (0, 1, 0.9), (1, 1, 0.8)]).unwrap();
    let seats = Capacities::new().with_rows(1_000_000_000).with_columns(1_000_000_000);
    let best = Solver::new().with_limit(limit).solve_with_capacities(&graph, &seats).unwrap();
    assert!(best.is_optimal() && best.len() == 2);
}
