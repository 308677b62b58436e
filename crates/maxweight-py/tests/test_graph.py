import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from maxweight import Graph, solve

EDGES = [(0, 1, 8), (1, 2, 9), (2, 0, 10), (2, 3, 7)]
U, V, W = np.array(EDGES).T
TRIANGLE = sparse.coo_array((W, (U, V)), shape=(4, 4))


@pytest.mark.parametrize(
    "graph",
    [
        Graph(U, V, W),
        Graph(U.astype("u1"), V.astype(">i4"), W.astype("f4"), vertex_count=9),
        Graph(pd.Series(U), V.tolist(), W.astype(object)),
        Graph.from_edges(iter(EDGES)),
        Graph.from_edges(np.array(EDGES, dtype=float)),
        Graph.from_frame(pd.DataFrame(EDGES), 0, 1, 2),
        Graph.from_sparse(TRIANGLE + TRIANGLE.T),
    ],
)
def test_each_way_gives_the_same_graph(graph):
    best = solve(graph)
    best.verify()
    assert (best.pairs.tolist(), best.pairs.dtype.kind, best.weight) == ([[0, 1], [2, 3]], "i", 15)
    assert graph.weights[best.edges].tolist() == [8, 7]


@pytest.mark.parametrize(
    "names",
    [
        ["a", "b", "c", "d"],
        [(0, 0), (0, 1), (1, 0), (1, 1)],
        [1, "1", 2.5, (1,)],
        [10**12, -4, 2**70, 7],
        list(pd.date_range("2020-01-01", periods=4)),
    ],
)
def test_pairs_have_the_labels(names):
    best = solve(Graph.from_edges([(names[u], names[v], w) for u, v, w in EDGES], labelled=True))
    assert best.pairs.tolist() == [names[:2], names[2:]]
    assert best.indices.tolist() == [[0, 1], [2, 3]]


def test_the_two_sides_of_a_frame_have_names_of_their_own():
    frame = pd.DataFrame({"from": ["x", "x", "y"], "to": ["y", "x", "y"], "gain": [5, 3, 4]})
    graph = Graph.from_frame(frame, "from", "to", "gain", bipartite=True)
    assert (graph.sides, graph.labels) == ((2, 2), ("x", "y", "y", "x"))
    best = solve(graph)
    assert best.pairs.tolist() == [["x", "x"], ["y", "y"]]
    assert frame.iloc[best.edges]["gain"].sum() == best.weight == 7


def test_edges_keep_their_places_beside_loops_twins_and_masks():
    weights = np.ma.array([99, 50, 2**70, 2**70 + 1], mask=[0, 1, 0, 0], dtype=object)
    best = solve(Graph([0, 2, 0, 1], [0, 3, 1, 0], weights))
    best.verify()
    assert (best.edges.tolist(), best.weight) == ([3], 2**70 + 1)


def test_a_graph_does_not_change():
    weights = W.copy()
    graph = Graph(U, V, weights)
    weights[:] = 0
    assert solve(graph).weight == 15
    with pytest.raises(ValueError, match="read-only"):
        graph.weights[0] = 1


def test_empty_graphs():
    for graph in (Graph([], []), Graph.from_edges([], bipartite=True, vertex_count=(2, 0))):
        best = solve(graph)
        best.verify()
        assert (best.pairs.shape, best.weight, best.status) == ((0, 2), 0, "optimal")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Graph([0], [1, 2]), "differ in length"),
        (lambda: Graph([0], [1], [1, 2]), "expected 1 weights"),
        (lambda: Graph([0, -1], [1, 2]), "edge 1 names vertex -1.*labelled=True"),
        (lambda: Graph([0], [2**32 + 1]), "names vertex 4294967297"),
        (lambda: Graph([0], [2**70]), "names vertex"),
        (lambda: Graph([0], [3], vertex_count=3), r"outside range\(3\)"),
        (lambda: Graph([], [], vertex_count=-1), "negative"),
        (lambda: Graph([0], [1], vertex_count=2**31), "more than the limit"),
        (lambda: Graph(["a"], ["b"], vertex_count=3), "labels"),
        (lambda: Graph([0, 1], [1, np.nan]), "edge 1 lacks an end"),
        (lambda: Graph(pd.array(["a", None]), ["b", "c"]), "edge 1 lacks an end"),
        (lambda: Graph(np.eye(2), np.eye(2)), "one dimension"),
        (lambda: Graph.from_edges([(0, 1), (1, 2, 3)]), "all be pairs"),
        (lambda: Graph.from_sparse(TRIANGLE), r"\[0, 1\] differs from \[1, 0\]"),
        (lambda: Graph.from_sparse(sparse.csr_array([[0, 1], [2, 0]])), "symmetric"),
        (lambda: Graph.from_sparse(sparse.csr_array((2, 3))), "square"),
        (lambda: solve(Graph(["a"], ["b"], [np.nan])), r"edge \('a', 'b'\) is nan"),
    ],
)
def test_bad_graphs_are_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_files_keep_their_names(root):
    teams = solve(Graph.read(root / "samples/teams.csv"))
    assert ["Ada", "Ben"] in teams.pairs.tolist()
    costs = Graph.read(root / "samples/costs.csv", format="matrix")
    assert costs.row_labels == ("Ada", "Ben", "Chen")
    assert "names the columns" in costs.notes[0] and costs.notes[0] in repr(costs)
    assert solve(costs, minimize=True).weight == 5
    numbered = solve(Graph.read(str(root / "samples/triangles.dimacs")))
    assert np.array_equal(numbered.pairs, numbered.indices + 1)


def test_a_files_faults_are_named(tmp_path):
    path = tmp_path / "graph.dimacs"
    with pytest.raises(FileNotFoundError, match="graph.dimacs"):
        Graph.read(path)
    path.write_text("p edge 2 1\ne 1 3 5\n")
    with pytest.raises(ValueError, match="graph.dimacs: line 2"):
        Graph.read(path)
    with pytest.raises(TypeError, match="unknown field `colour`"):
        Graph.read(path, colour="red")
