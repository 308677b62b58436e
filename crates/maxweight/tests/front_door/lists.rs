//! Edges as programs have them: borrowed, narrow, unweighted or labelled.

use maxweight::{
    BipartiteBuilder, BipartiteGraph, Cardinality, Error, Graph, GraphBuilder, GraphError, Problem,
    check, linear_sum_assignment, max_cardinality_matching, max_weight_matching,
};
use mw_testkit::{assert_optimal, for_seeds, random_bipartite};

#[test]
fn any_list_of_edges_is_the_same_graph() {
    let narrow: Vec<(u32, u16, u8)> = vec![(0, 1, 1), (2, 1, 1)];
    let expected = Graph::from_edges([(0, 1, 1), (2, 1, 1)]);
    assert_eq!(Graph::from_edge_list(&narrow), expected);
    assert_eq!(Graph::from_edge_list([(0, 1), (2, 1)]), expected);
    assert_eq!(Graph::from_edge_list([[0_i64, 1], [2, 1]].iter()), expected);
    let sides = BipartiteGraph::from_edges([(0, 1, 1), (2, 1, 1)]);
    assert_eq!(BipartiteGraph::from_edge_list(narrow), sides);
    let literal = Graph::from_edge_list([(0, 1, 8)]).unwrap();
    assert_eq!(max_weight_matching(&literal).unwrap().weight(), 8);
}

#[test]
fn an_end_that_is_no_vertex_is_refused() {
    let negative = GraphError::NegativeVertex { edge: 1, vertex: -1 };
    assert_eq!(Graph::from_edge_list([(0, 1), (2, -1), (3, 4)]), Err(negative.clone()));
    assert_eq!(BipartiteGraph::from_edge_list([(0, 1), (-1, 2)]), Err(negative));
    let vast = Graph::from_edge_list([(0, 1_i128 << 64)]);
    assert!(matches!(vast, Err(GraphError::TooManyVertices { .. })));
}

#[test]
fn labels_lead_to_vertices_and_back() -> Result<(), Error> {
    let mut builder = GraphBuilder::new();
    let edges = [("a", "b", 8), ("b", "c", 9), ("c", "d", 7)];
    builder.extend(edges.map(|(u, v, weight)| (u.to_owned(), v.to_owned(), weight)));
    assert_eq!([builder.add_vertex("c".into()), builder.add_vertex("alone".into())], [2, 4]);
    let (graph, names) = builder.build()?;
    let best = max_weight_matching(&graph)?;
    let mate = |name| Some(names[best.matching().mate(names.id(name)?)?].as_str());
    assert_eq!(["d", "alone", "unknown"].map(mate), [Some("c"), None, None]);

    let mut builder = BipartiteBuilder::new();
    builder.add_column(5);
    builder.extend([(7, 7, 1.0), (7, 900_000_000, 2.0), (8, 7, 1.5)]);
    let (graph, rows, columns) = builder.build()?;
    let best = linear_sum_assignment(&graph)?;
    let pairs: Vec<_> = best.pairs().map(|(row, column)| (rows[row], columns[column])).collect();
    assert_eq!(pairs, [(7, 900_000_000), (8, 7)]);
    assert_eq!(best.row_to_column(), [Some(2), Some(1)]);
    assert_eq!(best.column_to_row(), [None, Some(1), Some(0)]);
    Ok(())
}

#[test]
fn max_cardinality_keeps_rows_and_columns() {
    for_seeds(50, |rng| {
        let graph = random_bipartite(rng, 7, |_, count| vec![1_u8; count]);
        let (most, problem) = (
            max_cardinality_matching(&graph),
            Problem::maximize().with_cardinality(Cardinality::Max),
        );
        assert_optimal(&graph, problem, &most);
        check(&graph, problem, &most.unwrap()).unwrap();
    });
}

#[test]
fn a_violation_is_an_error() {
    let against_another = || -> Result<(), Error> {
        let best = max_weight_matching(&Graph::from_edges([(0, 1, 1)])?)?;
        maxweight::verify(&Graph::from_edges([(0, 1, 2)])?, best.matching(), best.certificate())?;
        Ok(())
    };
    assert!(matches!(against_another(), Err(Error::Violation(_))));
}
