//! Small problems, against all subsets of their edges.

use mw_graph::{Instance, Number};
use mw_testkit::{Rng, TWO_SIDED_PROBLEMS, for_seeds};
use mw_transport::{BipartiteGraph, Capacities, Cardinality, CostMatrix, Objective, Problem};

use crate::{assert_proven, random_capacities, solve};

/// The best total of `weight − limit`, or `None` if the capacities cannot be filled.
fn brute_force(
    graph: &BipartiteGraph<i64>,
    capacities: &Capacities,
    problem: Problem,
    limit: i64,
) -> Option<i128> {
    let seats: Vec<u64> = capacities.by_vertex(graph.rows(), graph.columns()).unwrap().collect();
    let (rows, columns) = seats.split_at(graph.rows());
    let sums =
        [rows, columns].map(|side| side.iter().map(|&seats| u128::from(seats)).sum::<u128>());
    let sign = if problem.objective() == Objective::Maximize { 1 } else { -1 };
    let scores = (0..1_u32 << graph.edge_count()).filter_map(|subset| {
        let edges: Vec<_> = graph.edges().filter(|edge| subset >> edge.id & 1 == 1).collect();
        let mut loads = vec![0; seats.len()];
        for (index, edge) in edges.iter().enumerate() {
            loads[edge.u] += 1;
            loads[edge.v] += 1;
            if edges[..index].iter().any(|other| (other.u, other.v) == (edge.u, edge.v)) {
                return None;
            }
        }
        let size = edges.len() as u128;
        let has_size = match problem.cardinality() {
            Cardinality::Perfect => sums == [size; 2],
            Cardinality::Full => sums[0].min(sums[1]) == size,
            _ => true,
        };
        let fits = loads.iter().zip(&seats).all(|(load, seats)| load <= seats);
        let total: i128 =
            edges.iter().map(|edge| i128::from(edge.weight) - i128::from(limit)).sum();
        let rank = if problem.cardinality() == Cardinality::Max { size } else { 0 };
        (has_size && fits).then_some((rank, sign * total))
    });
    scores.max().map(|(_, gain)| sign * gain)
}

fn weight(rng: &mut Rng, top: i64) -> i64 {
    if rng.chance(0.1) { rng.pick(&[-top, 0, top]) } else { rng.range(-top / 2..=top) }
}

#[test]
fn small_graphs_match_brute_force() {
    let mut infeasible = 0;
    for_seeds(1200, |rng| {
        let (rows, columns, top) =
            (1 + rng.below(4), 1 + rng.below(4), rng.pick(&[2, 50, i64::MAX]));
        let count = rng.below(10);
        let edges: Vec<_> =
            (0..count).map(|_| (rng.below(rows), rng.below(columns), weight(rng, top))).collect();
        let graph = BipartiteGraph::new(rows, columns, edges).unwrap();
        let capacities = random_capacities(rng, rows, columns);
        for problem in TWO_SIDED_PROBLEMS {
            let is_limited = problem.cardinality() == Cardinality::Any && rng.chance(0.5);
            let limit = is_limited.then(|| weight(rng, top));
            let number = limit.map(|limit| Number::Integer(limit.into()));
            let result = solve((&graph).into(), &capacities, problem, number);
            assert_proven(&graph, &capacities, problem, number, &result);
            let limit = limit.unwrap_or(0);
            let total =
                result.ok().map(|best| best.weight() - i128::from(limit) * best.len() as i128);
            assert_eq!(total, brute_force(&graph, &capacities, problem, limit), "{problem:?}");
            infeasible += usize::from(total.is_none());
        }
    });
    assert!((1000..4000).contains(&infeasible), "{infeasible}");
}

#[test]
fn a_matrix_gives_what_its_graph_gives() {
    for_seeds(300, |rng| {
        let (rows, columns) = (rng.below(9), rng.below(9));
        let entries: Vec<i64> = (0..rows * columns).map(|_| weight(rng, 30)).collect();
        let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
        let edges = matrix.edges().map(|edge| (edge.u, edge.v - rows, edge.weight));
        let graph = BipartiteGraph::new(rows, columns, edges).unwrap();
        let (capacities, control) = (random_capacities(rng, rows, columns), Default::default());
        for problem in TWO_SIDED_PROBLEMS {
            let dense = mw_transport::solve_dense(&matrix, &capacities, problem, &control);
            assert_proven(&matrix, &capacities, problem, None, &dense);
            let sparse = mw_transport::solve(&graph, &capacities, problem, &control);
            assert_eq!(dense.ok().map(|best| best.weight()), sparse.ok().map(|best| best.weight()));
        }
    });
}
