//! Calls that compile against release 0.1.0, and depend on how its signatures infer types.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Mutex;

use maxweight::*;

#[test]
fn bare_literals_need_no_annotation() -> Result<(), Box<dyn std::error::Error>> {
    let graph = Graph::from_edges([(0, 1, 8), (1, 2, 9)])?;
    assert_eq!(max_weight_matching(&graph)?.weight(), 9);
    assert_eq!(max_cardinality_matching(&graph)?.weight(), 1);
    assert_eq!(max_cardinality_matching(&Graph::from_edges([(0, 1, 0.5)])?)?.matching().len(), 1);
    assert_eq!(linear_sum_assignment(&[[4, 1], [2, 0]])?.weight(), 3);
    assert_eq!(linear_sum_assignment(&[[4.0, 1.0], [2.0, 0.5]])?.weight(), 3.0);
    assert_eq!(linear_sum_assignment(&vec![vec![4, 1], vec![2, 0]])?.weight(), 3);
    assert_eq!(
        Solver::new().solve_batch(&[CostMatrix::from_rows(&[[7]])?])[0].clone()?.weight(),
        7
    );
    assert!(Solver::new().solve_batch::<f32>(&[]).is_empty());
    let costs = CostMatrix::new(1, 1, &[3])?;
    assert_eq!(Assigner::new().solve_with_limit(&costs, Objective::Minimize, 5)?.weight(), 3);
    assert!(Assigner::<u8>::new().solve(&CostMatrix::new(0, 0, &[])?, Problem::maximize()).is_ok());
    Ok(())
}

#[test]
fn the_ends_of_an_edge_are_inferred_as_usize() -> Result<(), Box<dyn std::error::Error>> {
    let graph = Graph::<i64>::from_edges([("0".parse()?, 1_u8.into(), 5_u32 as _)])?;
    assert_eq!(graph.edge(0).map(|edge| (edge.v, edge.weight)), Some((1, 5)));
    assert_eq!(BipartiteGraph::<u8>::from_edges([])?.rows(), 0);
    assert_eq!(Graph::<f64>::new(3, Vec::new())?.vertex_count(), 3);
    assert!(Graph::from_edges([(0, 3_000_000_000, 1)]).is_err());
    Ok(())
}

#[test]
fn max_cardinality_takes_what_dereferences_to_a_graph() {
    fn generic<W: Weight>(graph: &Graph<W>) -> Solution<u8> {
        max_cardinality_matching::<W>(graph).unwrap()
    }
    let graph = Graph::from_edges([(0, 1, 2_i64)]).unwrap();
    let pointer: fn(&Graph<i64>) -> Result<Solution<u8>, Error> = max_cardinality_matching;
    let (expected, locked) = (pointer(&graph), Mutex::new(graph.clone()));
    assert_eq!(Ok(generic(&graph)), expected);
    assert_eq!(max_cardinality_matching(&Rc::new(&graph)), expected);
    assert_eq!(max_cardinality_matching(&Cow::Borrowed(&graph)), expected);
    assert_eq!(max_cardinality_matching(&locked.lock().unwrap()), expected);
    assert_eq!([&graph].map(max_cardinality_matching), [expected]);
}

#[test]
fn the_traits_serve_as_bounds_and_objects() {
    fn checked<G: Instance + Input<Output = Assignment<G::Weight>>>(
        input: &G,
    ) -> Verdict<G::Weight> {
        let best = Solver::new().solve::<G>(input).unwrap();
        verify::<G>(input, best.matching(), best.certificate()).unwrap()
    }
    let sparse = BipartiteGraph::from_edges([(0, 0, 3_i64)]).unwrap();
    assert_eq!(checked(&sparse).weight(), 3);
    let inputs: [&dyn Input<Output = Assignment<i64>>; 2] = [&sparse, &[[3_i64]]];
    assert_eq!(inputs.map(|input| max_weight_matching(input).unwrap().weight()), [3, 3]);
    let (Number::Integer(_) | Number::Float(_)) = 1.5.to_number();
}
