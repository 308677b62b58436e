//! The stored forms. The files under `tests/saved` pin each format version, and must open in every
//! later release: add to them, and never change one.

use std::fmt::Debug;

use maxweight::{
    Allocation, Assignment, BipartiteGraph, Capacities, Cardinality, Graph, Instance, Number,
    Obstacle, Outcome, Problem, Question, Solution, Solver, Status, Stop, Weight, check_allocation,
    check_infeasible, confirm, verify, verify_obstacle,
};
use mw_testkit::{
    GENERAL_PROBLEMS, TWO_SIDED_PROBLEMS, extreme_floats, extreme_unsigned, for_seeds,
    random_bipartite, random_graph, with_forbidden,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

macro_rules! saved {
    ($name:literal) => {
        serde_json::from_str::<Value>(include_str!(concat!("../saved/version-1/", $name, ".json")))
            .unwrap()
    };
}

/// Reads a value, which must be written back as it was.
#[track_caller]
fn open<T: Serialize + DeserializeOwned>(saved: &Value) -> T {
    let value = T::deserialize(saved).unwrap();
    assert_eq!(&serde_json::to_value(&value).unwrap(), saved);
    value
}

#[track_caller]
fn assert_proves<W: Weight>(
    graph: &impl Instance<Weight = W>,
    solution: &Solution<W>,
    expected: (W::Total, W::Total, Status),
) {
    let verdict = verify(graph, solution.matching(), solution.certificate()).unwrap();
    assert_eq!((verdict.weight(), verdict.bound(), verdict.status()), expected);
    assert_eq!((solution.weight(), solution.bound(), solution.status()), expected);
}

#[test]
fn saved_solutions_of_general_graphs_still_verify() {
    let saved = saved!("general");
    let graph: Graph<i64> = open(&saved["graph"]);
    assert_proves(&graph, &open(&saved["any"]), (18, 18, Status::Optimal));
    assert_proves(&graph, &open(&saved["max"]), (18, 18, Status::Optimal));
    let stopped: Solution<i64> = open(&saved["stopped"]);
    assert_eq!(stopped.stopped(), Some(Stop::OutOfTime));
    assert_proves(&graph, &stopped, (9, 22, Status::Approximate));
    let perfect = Problem::maximize().with_cardinality(Cardinality::Perfect);
    assert_eq!(verify_obstacle(&graph, perfect, &open::<Obstacle>(&saved["tutte-set"])), Ok(()));
}

#[test]
fn saved_assignments_still_verify() {
    let saved = saved!("two-sided");
    let graph: BipartiteGraph<f64> = open(&saved["graph"]);
    let full: Assignment<f64> = open(&saved["full"]);
    assert_eq!(full.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0)]);
    assert_proves(&graph, &full, (2.25, 2.25, Status::Optimal));
    let limited: Assignment<f64> = open(&saved["limit"]);
    assert_eq!(limited.certificate().limit(), Some(Number::Float(1.0)));
    assert_proves(&graph, &limited, (0.25, 0.25, Status::Optimal));
    let perfect = Problem::minimize().with_cardinality(Cardinality::Perfect);
    assert_eq!(verify_obstacle(&graph, perfect, &open::<Obstacle>(&saved["hall-columns"])), Ok(()));
    assert_eq!(open::<Obstacle>(&saved["hall-rows"]), Obstacle::HallRows(vec![0, 1]));
}

#[test]
fn a_saved_binary_solution_still_opens() {
    let bytes = include_bytes!("../saved/version-1/general-max.postcard");
    let solution: Solution<i64> = open(&saved!("general")["max"]);
    assert_eq!(postcard::from_bytes(bytes), Ok(solution));
}

#[track_caller]
fn assert_round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    let text = serde_json::to_string(value).unwrap();
    assert_eq!(&serde_json::from_str::<T>(&text).expect(&text), value);
    let bytes = postcard::to_allocvec(value).unwrap();
    assert_eq!(&postcard::from_bytes::<T>(&bytes).unwrap(), value);
}

#[test]
fn extreme_values_come_back_unchanged_from_text_and_binary_formats() {
    for_seeds(500, |rng| {
        let solver = Solver::new().with_problem(rng.pick(&GENERAL_PROBLEMS[..4]));
        let graph =
            random_graph(rng, 8, with_forbidden(solver.problem().objective(), extreme_floats));
        assert_round_trip(&graph);
        assert_round_trip(&solver.solve(&graph).unwrap());
        let graph = random_bipartite(rng, 4, extreme_unsigned);
        assert_round_trip(&graph);
        match solver.with_problem(rng.pick(&TWO_SIDED_PROBLEMS)).solve(&graph) {
            Err(maxweight::Error::Infeasible(obstacle)) => assert_round_trip(&obstacle),
            result => assert_round_trip(&result.unwrap()),
        }
    });
}

#[track_caller]
fn assert_refused<T: DeserializeOwned + Debug>(good: &Value, cases: &[(&str, Value, &str)]) {
    for (place, value, words) in cases {
        let mut damaged = good.clone();
        *damaged.pointer_mut(place).unwrap() = value.clone();
        let message = T::deserialize(damaged).expect_err(place).to_string();
        assert!(message.contains(words), "{place}: {message}");
    }
}

#[test]
fn reading_validates() {
    let (general, two_sided) = (saved!("general"), saved!("two-sided"));
    let graph_cases = [
        ("/version", json!(2), "format version 2"),
        ("/ends/1/0", json!(7), "edge 1 names vertex 7"),
        ("/weights", json!([1]), "expected 7 weights"),
        ("/weights/0", json!(1e300), "no valid i64"),
        ("/vertex_count", json!(u64::MAX), "more than the limit"),
    ];
    assert_refused::<Graph<i64>>(&general["graph"], &graph_cases);
    let two_sided_cases =
        [("/weights/1", json!("NaN"), "edge 1 is NaN"), ("/rows", json!(1), "outside 1 × 3")];
    assert_refused::<BipartiteGraph<f64>>(&two_sided["graph"], &two_sided_cases);
    let solution_cases = [
        ("/matching/mates/0", json!(null), "but not back"),
        ("/matching/mates/6", json!([6, 0]), "vertex 6 is matched twice"),
        ("/matching/mates", json!([]), "numbers of vertices"),
        ("/certificate/version", json!(0), "format version 0"),
        ("/certificate/vertex_duals/0", json!("5"), "contradict"),
        ("/certificate/exponent", json!(i32::MIN), "contradict"),
        ("/bound/integer", json!("17"), "contradict"),
        ("/status", json!("approximate"), "contradict"),
        ("/weight", json!({"float": "18.0"}), "another kind of weights"),
    ];
    assert_refused::<Solution<i64>>(&general["any"], &solution_cases);
    let assignment_cases = [
        ("/rows", json!(1), "does not fit 1 rows"),
        ("/solution/bound/float", json!("NaN"), "contradict"),
    ];
    assert_refused::<Assignment<f64>>(&two_sided["full"], &assignment_cases);
}

fn saved_with_capacities() -> Value {
    serde_json::from_str(include_str!("../saved/version-2/capacities.json")).unwrap()
}

#[test]
fn saved_allocations_and_shortages_still_verify() {
    let saved = saved_with_capacities();
    let (graph, best): (BipartiteGraph<i64>, Allocation<i64>) =
        (open(&saved["graph"]), open(&saved["max"]));
    let ask = |cardinality, seats| {
        Question::new(Problem::maximize().with_cardinality(cardinality)).with_capacities(seats)
    };
    let seats = Capacities::new().with_rows(2).with_columns([2, 1]);
    let verdict = check_allocation(&graph, ask(Cardinality::Max, seats.clone()), &best).unwrap();
    assert_eq!((verdict.weight(), best.weight()), (22, 22));
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&best).unwrap()), Ok(best));
    for name in ["row-shortage", "column-shortage"] {
        let obstacle: Obstacle = open(&saved[name]);
        let question = ask(Cardinality::Perfect, seats.clone().with_columns(9));
        check_infeasible(&graph, question, &obstacle).unwrap();
        assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&obstacle).unwrap()), Ok(obstacle));
    }
}

#[test]
fn an_allocation_or_shortage_that_contradicts_itself_is_refused() {
    for (pointer, value, words) in [
        ("/max/rows", json!(6), "does not fit 6 rows"),
        ("/max/rows", json!(2), "3 columns, but 2 capacities"),
        ("/max/pairs/0", json!([1, 0, 2]), "not distinct"),
        ("/max/pairs/2/1", json!(2), "within 3 × 2"),
        ("/max/bound/integer", json!("23"), "contradict"),
        ("/max/capacities/rows/all", json!("-1"), "no valid u64"),
        ("/row-shortage/version", json!(1), "version 1 has no obstacle of this kind"),
        ("/row-shortage/version", json!(3), "format version 3"),
    ] {
        let mut saved = saved_with_capacities();
        *saved.pointer_mut(pointer).unwrap() = value;
        let allocation = serde_json::from_value::<Allocation<i64>>(saved["max"].take());
        let obstacle = serde_json::from_value::<Obstacle>(saved["row-shortage"].take());
        let error = allocation.err().or(obstacle.err()).unwrap().to_string();
        assert!(error.contains(words), "{words}: {error}");
    }
}

/// The questions whose outcomes and obstacles `saved/version-3/transport.json` holds.
fn transport_questions() -> [(&'static str, Question); 8] {
    let masses = || Question::minimize().with_row_masses([3, 1]).with_column_masses([2, 5]);
    let needy = || Question::minimize().with_row_minimums(1);
    [
        ("whole-amounts", masses().with_cardinality(Cardinality::Max)),
        ("float-amounts", masses().with_total(2.5)),
        ("minimums", needy().with_cardinality(Cardinality::Any)),
        ("limit", Question::minimize().with_limit(1e30)),
        ("row-mass-shortage", masses()),
        ("column-mass-shortage", masses().with_row_masses([9.5, 1.0])),
        ("total-too-high", needy().with_total(3)),
        ("total-too-low", needy().with_total(1)),
    ]
}

fn transport_graph() -> BipartiteGraph<f64> {
    BipartiteGraph::from_edges([(0, 0, 0.5), (1, 0, 0.1), (1, 1, 2.0)]).unwrap()
}

#[test]
fn saved_outcomes_and_conflicts_still_verify() {
    let saved: Value =
        serde_json::from_str(include_str!("../saved/version-3/transport.json")).unwrap();
    let graph = transport_graph();
    for (name, question) in transport_questions() {
        match maxweight::solve(&graph, &question) {
            Ok(best) => {
                assert_round_trip(&best);
                let stored: Outcome = open(&saved[name]);
                assert_eq!(
                    (confirm(&graph, &question, &stored), stored.weight()),
                    (Ok(()), best.weight())
                );
            }
            Err(maxweight::Error::Infeasible(obstacle)) => {
                assert_round_trip(&obstacle);
                assert_eq!(confirm(&graph, &question, &open::<Obstacle>(&saved[name])), Ok(()));
            }
            Err(error) => panic!("{name}: {error}"),
        }
    }
    let cases = [
        ("/amounts/integers", json!(["1"]), "but 1 amounts"),
        ("/rows", json!(9), "does not fit 9 rows"),
        ("/pairs/0/1", json!(2), "within 2 × 2"),
        ("/bound/float", json!("99"), "contradict"),
    ];
    assert_refused::<Outcome>(&saved["whole-amounts"], &cases);
}
