//! Petgraph's graphs, holes and all.

use maxweight::petgraph::Converted;
use maxweight::{Error, GraphError, Instance, Obstacle, Solver};
use mw_testkit::{GENERAL_PROBLEMS, for_seeds, random_graph, small_integers};
use petgraph::stable_graph::{NodeIndex, StableDiGraph, StableUnGraph};
use petgraph::visit::NodeFiltered;

#[test]
fn holes_change_nothing_but_the_ids() {
    for_seeds(200, |rng| {
        let plain = random_graph(rng, 12, small_integers);
        let mut stable = StableDiGraph::<(), i64, u16>::default();
        let mut nodes: Vec<_> =
            (0..=2 * plain.vertex_count()).map(|_| stable.add_node(())).collect();
        rng.shuffle(&mut nodes);
        let holes = nodes.split_off(plain.vertex_count());
        for edge in plain.edges() {
            stable.add_edge(nodes[edge.u], rng.pick(&holes), 1 << 40);
            stable.add_edge(nodes[edge.u], nodes[edge.v], edge.weight);
        }
        holes.iter().for_each(|&hole| stable.remove_node(hole).unwrap());

        for problem in GENERAL_PROBLEMS {
            let solver = Solver::new().with_problem(problem);
            let optimum = solver.solve(&plain).ok().map(|best| best.weight());
            let compact = solver.solve(&petgraph::Graph::from(stable.clone()));
            assert_eq!(compact.ok().map(|best| best.weight()), optimum);
            let best = solver.solve(&stable).ok();
            let weight = |(_, _, edge)| i128::from(stable[edge]);
            assert_eq!(best.as_ref().map(|best| best.pairs().map(weight).sum()), optimum);
            let Some(best) = best else { continue };
            for (u, v, edge) in best.pairs() {
                assert!([Some((u, v)), Some((v, u))].contains(&stable.edge_endpoints(edge)));
                assert_eq!((best.mate(u), best.edge_at(v)), (Some(v), Some(edge)));
            }
            assert!(holes.iter().all(|&hole| best.mate(hole).is_none()));
            let converted = Converted::new(&stable, |edge| *edge.weight()).unwrap();
            let verdict = maxweight::verify(converted.graph(), best.matching(), best.certificate());
            assert!(verdict.unwrap().is_optimal());
        }
    });
}

/// A star around node 2, without the nodes 0 and 1 and the edge 0.
fn star(last_weight: f64) -> StableUnGraph<(), f64> {
    let mut star =
        StableUnGraph::from_edges([(0, 1, 1.0), (2, 3, 1.0), (2, 4, 2.0), (2, 5, last_weight)]);
    star.retain_nodes(|_, node| node.index() >= 2);
    star
}

#[test]
fn errors_name_the_graphs_own_indices() {
    let error = |weight| maxweight::max_weight_perfect_matching(&star(weight)).unwrap_err();
    assert_eq!(error(1.0), Error::Infeasible(Obstacle::TutteSet(vec![2])));
    assert_eq!(error(f64::INFINITY), Error::InfiniteWeight { edge: 3 });
    assert_eq!(error(f64::NAN), GraphError::NanWeight { edge: 3 }.into());
}

#[test]
fn a_filtered_view_can_be_converted() {
    let star = star(9.0);
    let view = NodeFiltered::from_fn(&star, |node| node.index() != 5);
    let converted = Converted::new(&view, |edge| *edge.weight()).unwrap();
    assert_eq!(converted.node_ids(), [2, 3, 4].map(NodeIndex::new));
    let best = maxweight::max_weight_matching(&converted).unwrap();
    assert_eq!(best.mate(NodeIndex::new(2)), Some(NodeIndex::new(4)));
}

#[test]
fn answers_and_obstacles_are_checked_across_holes() {
    let mut graph = petgraph::stable_graph::StableUnGraph::<(), i64>::default();
    let [hole, a, b, c, d] = [(); 5].map(|()| graph.add_node(()));
    graph.remove_node(hole);
    graph.extend_with_edges([(a, b, 1), (b, c, 9)]);
    let last = graph.add_edge(c, d, 1);
    crate::questions::assert_checked(&graph);

    graph.remove_edge(last);
    graph.add_edge(b, d, 1);
    let solver = maxweight::Solver::new().with_cardinality(maxweight::Cardinality::Perfect);
    let Err(Error::Infeasible(obstacle)) = solver.solve(&graph) else { panic!("a star") };
    assert_eq!(maxweight::check_infeasible(&graph, &solver, &obstacle), Ok(()));
    for wrong in [hole, c].map(|node| Obstacle::TutteSet(vec![node.index() as u32])) {
        assert!(maxweight::check_infeasible(&graph, &solver, &wrong).is_err());
    }
}

#[test]
fn max_cardinality_takes_edges_of_any_type() {
    let path = petgraph::graph::UnGraph::<(), ()>::from_edges([(1, 2), (0, 1), (2, 3)]);
    let most = maxweight::max_cardinality_matching(&path).unwrap();
    assert_eq!(most.pairs().map(|(_, _, edge)| edge.index()).collect::<Vec<_>>(), [1, 2]);
    let mut stable = petgraph::stable_graph::StableGraph::from(path);
    stable.remove_node(0.into());
    stable.remove_edge(2.into());
    let most = maxweight::max_cardinality_matching(&stable).unwrap();
    assert_eq!((most.weight(), most.mate(1.into())), (1, Some(2.into())));
}
