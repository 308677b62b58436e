//! What the peers' drivers rely on: simple graphs, positive weights, the same instance each time.

use std::collections::HashSet;

use mw_bench::{
    APPLIED, BATCHES, BIPARTITE, BOUNDED, CAPACITATED, CONTESTED, CROWDED, Costs, DENSE, Error,
    GENERAL, HARD, MASSES, ODD, ONE_SET, PERFECT, POINT_QUESTIONS, STRUCTURED, TWO_SETS,
    VARIED_SETS,
};
use mw_graph::{Graph, Instance};

const SCALES: [f64; 2] = [1e-9, 0.005];

fn assert_simple(name: &str, graph: &Graph<i64>) {
    let mut seen = HashSet::new();
    assert!(graph.edge_count() > 0, "{name} is empty");
    for edge in graph.edges() {
        assert_ne!(edge.u, edge.v, "{name} has a self-loop");
        assert!(seen.insert((edge.u.min(edge.v), edge.u.max(edge.v))), "{name} repeats {edge:?}");
        assert!(edge.weight > 0, "{name} has {edge:?}");
    }
}

#[test]
fn graphs_are_simple_and_repeatable() {
    for scale in SCALES {
        for family in [GENERAL, ODD, HARD, STRUCTURED, PERFECT].into_iter().flatten() {
            let graph = match family.generate(scale) {
                Err(Error::MissingMesh(_)) => continue,
                graph => graph.unwrap(),
            };
            assert_simple(family.name(), &graph);
            assert_eq!(graph, mw_bench::graph(family.name(), scale).unwrap());
        }
        for family in BIPARTITE {
            let graph = family.generate(scale).unwrap();
            assert_simple(family.name(), graph.as_graph());
            assert_eq!(graph, mw_bench::bipartite(family.name(), scale).unwrap());
            assert_ne!(graph, family.generate_with_seed(scale, 1).unwrap());
        }
    }
}

#[test]
fn the_scale_multiplies_the_entries() {
    let dense = DENSE.iter().map(|family| family.generate(0.01).unwrap().entries().len());
    assert_eq!(dense.collect::<Vec<_>>(), [160_000, 90_000, 22_500, 80_000]);
    let batches = BATCHES.iter().map(|family| family.generate(0.05).unwrap().iter().count());
    assert_eq!(batches.collect::<Vec<_>>(), [50, 50]);
}

#[test]
fn applied_matrices_are_finite_and_each_is_a_new_draw() {
    for family in APPLIED {
        let stack = family.generate(40, 2, 0).unwrap();
        let shape = match family.name() {
            "queries" => (120, 4),
            "magnitudes" => (20, 40),
            _ => (40, 40),
        };
        assert_eq!((stack.rows(), stack.columns()), shape, "{}", family.name());
        assert!(stack.entries().iter().all(|cost| cost.is_finite() && *cost >= 0.0));
        let (first, second) = stack.entries().split_at(shape.0 * shape.1);
        assert_ne!(first, second, "{}", family.name());
        assert_eq!(first, family.generate(40, 1, 0).unwrap().entries());
        assert!(matches!(family.generate(7, 1, 0), Err(Error::InvalidSize(7, 1))));
    }
}

#[test]
fn bad_requests_are_errors() {
    assert!(matches!(mw_bench::graph("uniform", 1.0), Err(Error::UnknownFamily(_))));
    for scale in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(mw_bench::graph("random", scale), Err(Error::InvalidScale(_))));
    }
}

#[test]
fn capacitated_edges_come_by_row_and_have_enough_seats() {
    for (family, scale) in [CAPACITATED, CROWDED, CONTESTED, BOUNDED]
        .into_iter()
        .flatten()
        .flat_map(|it| SCALES.map(|scale| (it, scale)))
    {
        let problem = family.generate(scale).unwrap();
        let sides = match &problem.costs {
            Costs::Sparse(graph) => {
                assert!(graph.edges().is_sorted_by_key(|edge| edge.u), "{}", family.name());
                let pairs: HashSet<_> = graph.edges().map(|edge| (edge.u, edge.v)).collect();
                assert_eq!(pairs.len(), graph.edge_count(), "{}", family.name());
                [graph.rows(), graph.columns()]
            }
            Costs::Dense(matrix) => [matrix.rows(), matrix.columns()],
        };
        let (supply, seats) =
            (sides[0] as u64 * problem.row_capacity, problem.seats.iter().sum::<u64>());
        assert!(problem.seats.len() == sides[1] && problem.minimum * sides[1] as u64 <= supply);
        assert!(supply <= seats || family.name() == "tardiness", "{}", family.name());
    }
}

#[test]
fn masses_fit_their_matrices_and_add_up_to_one() {
    for family in MASSES {
        let problems = family.generate(0.005).unwrap();
        assert_eq!(problems.masses.len(), problems.costs.iter().count());
        for masses in &problems.masses {
            assert_eq!(
                masses.each_ref().map(Vec::len),
                [problems.costs.rows(), problems.costs.columns()]
            );
            assert!(masses.iter().all(|side| (side.iter().sum::<f64>() - 1.0).abs() < 1e-13));
        }
    }
}

#[test]
fn point_sets_are_repeatable_and_those_in_the_plane_are_triangulated() {
    for family in [ONE_SET, TWO_SETS, VARIED_SETS].into_iter().flatten() {
        let clouds = match family.generate(0.005) {
            Err(Error::MissingCities(_)) => continue,
            clouds => clouds.unwrap(),
        };
        assert_eq!(clouds, mw_bench::clouds(family.name(), 0.005).unwrap());
        let is_plane = clouds.first.dimension() == 2 && clouds.sets().unwrap().second().is_none();
        let graph = clouds.triangulation();
        assert_eq!(graph.is_some(), is_plane, "{}", family.name());
        graph.inspect(|graph| assert_simple(family.name(), graph));
    }
    let uniform = mw_bench::clouds("uniform", 0.005).unwrap().triangulation().unwrap();
    assert_eq!(uniform.weights(), mw_bench::graph("delaunay-cost", 0.005).unwrap().weights());
}

#[test]
fn questions_about_points_are_valid_and_repeatable() {
    for family in POINT_QUESTIONS {
        let asked = family.generate(0.005).unwrap();
        let (rows, columns) = asked.clouds.sets().unwrap().sides().unwrap();
        assert!(
            rows.min(columns) > 0 && asked.loads.check(rows, columns).is_ok(),
            "{}",
            family.name()
        );
        assert_eq!(asked, family.generate(0.005).unwrap());
    }
}
