//! Graphs whose vertices are nearly all isolated.

use maxweight::{BipartiteGraph, CostMatrix, Graph, Instance, Problem, Solver};
use mw_testkit::{
    GENERAL_PROBLEMS, TWO_SIDED_PROBLEMS, assert_approximate, assert_optimal, for_seeds,
    random_bipartite, random_graph, small_integers,
};

use crate::instances::solvers;

#[test]
fn isolated_vertices_change_no_proof() {
    for_seeds(24, |rng| {
        let small = random_bipartite(rng, 4, small_integers);
        let [down, across] = rng.pick(&[[1, 70_000], [70_000, 1], [40_000, 40_000]]);
        let edges =
            small.edges().map(|e| (e.u * down / 4, (e.v - small.rows()) * across / 4, e.weight));
        let sides = (small.rows().max(down), small.columns().max(across));
        let sparse = BipartiteGraph::new(sides.0, sides.1, edges).unwrap();
        let problem = rng.pick(&TWO_SIDED_PROBLEMS);
        for (solver, epsilon) in solvers(problem, true, 0.1) {
            match epsilon {
                Some(epsilon) => assert_approximate(
                    &sparse,
                    problem.objective(),
                    epsilon,
                    &solver.solve(&sparse),
                ),
                None => assert_optimal(&sparse, problem, &solver.solve(&sparse)),
            }
        }
        let small = random_graph(rng, 8, small_integers);
        let edges = small.edges().map(|edge| (edge.u * 9000, edge.v * 9000, edge.weight));
        let (general, problem) = (Graph::new(80_000, edges).unwrap(), rng.pick(&GENERAL_PROBLEMS));
        assert_optimal(&general, problem, &Solver::new().with_problem(problem).solve(&general));
    });
    let empty = CostMatrix::<i64>::new(0, 80_000, &[]).unwrap();
    assert_optimal(&empty, Problem::maximize(), &maxweight::max_weight_matching(&empty));
}

/// Runs itself again with 2 GiB of address space, since an abort would end all other tests.
#[cfg(target_os = "linux")]
#[test]
fn a_vast_vertex_number_is_no_abort() {
    use maxweight::{Cardinality, Error, GraphError, Violation};

    const CAPPED: &str = "MAXWEIGHT_TEST_IS_CAPPED";
    if std::env::var_os(CAPPED).is_none() {
        let script = "ulimit -v 2097152 && exec \"$0\" a_vast_vertex_number_is_no_abort";
        let mut shell = std::process::Command::new("sh");
        let shell = shell.args(["-c", script]).arg(std::env::current_exe().unwrap());
        let output = shell.env(CAPPED, "1").output().unwrap();
        return assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
    }
    let refusal = |vertices| Some(Error::Graph(GraphError::OutOfMemory { vertices }));
    let graph = Graph::from_edges([(0, 900_000_000, 1)]).unwrap();
    let sparse = BipartiteGraph::from_edges([(0, 899_999_999, 1)]).unwrap();
    let matrix = CostMatrix::<i32>::new(0, 900_000_001, &[]).unwrap();
    for problem in [Problem::maximize(), Problem::minimize()] {
        for (solver, _) in solvers(problem, true, 0.1) {
            assert_eq!(solver.solve(&graph).err(), refusal(900_000_001));
            assert_eq!(solver.solve(&sparse).err(), refusal(900_000_001));
            assert_eq!(solver.solve(&matrix).err(), refusal(900_000_001));
        }
    }
    assert_eq!(maxweight::max_cardinality_matching(&graph).err(), refusal(900_000_001));
    let perfect = Solver::new().with_cardinality(Cardinality::Perfect);
    let Err(Error::Infeasible(obstacle)) = perfect.solve(&graph) else { panic!("an odd count") };
    let checked = maxweight::check_infeasible(&graph, &perfect, &obstacle);
    assert_eq!(checked, Err(Violation::OutOfMemory { vertices: 900_000_001 }.into()));

    // Only the answer, at 24 bytes a vertex, has to fit.
    let graph = Graph::from_edges([(0, 50_000_000, 7)]).unwrap();
    let best = maxweight::max_weight_matching(&graph).unwrap();
    assert_eq!((best.weight(), best.matching().mate(0)), (7, Some(50_000_000)));
}
