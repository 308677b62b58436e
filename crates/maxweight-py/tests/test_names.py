"""Names in, names out: data frames, labels, and the graphs of other libraries."""

import pickle
import re
from typing import get_args

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import rustworkx
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

import maxweight
from maxweight import Graph, InfeasibleError, match_points, solve

RANKS = pd.DataFrame({"art": [1, 1, 2], "law": [2, None, 1]}, index=["Ann", "Bo", "Cy"])


@pytest.mark.parametrize("kind", [dict, pd.Series])
@pytest.mark.parametrize("form", ["edges", "matrix", "numbers"])
def test_a_course_that_nobody_chose_is_a_column_without_edges(kind, form):
    art, law, latin = (0, 1, 2) if form == "numbers" else ("art", "law", "latin")
    if form == "matrix":
        wishes = Graph.from_matrix(RANKS)
    else:
        rows = [0, 1, 2] if form == "numbers" else ["Ann", "Bo", "Cy"]
        wishes = Graph(rows, [art, art, law], bipartite=True)
    seats = kind({latin: 1, law: 1, art: 2})
    best = solve(wishes, minimize=True, column_capacities=seats)
    pickle.loads(pickle.dumps(best)).verify()
    assert best.unmatched_columns.tolist() == [latin]
    assert [best.column_loads[course] for course in (art, law, latin)] == [2, 1, 0]
    least = {"column_minimums": kind({art: 0, law: 0, latin: 1}), "column_capacities": 2}
    for asked in ({"cardinality": "perfect", "column_capacities": seats}, least):
        with pytest.raises(InfeasibleError) as caught:
            solve(wishes, **asked)
        caught.value.verify()
        assert latin in caught.value.members.tolist()


def test_labels_that_cannot_be_aligned_are_refused():
    with pytest.raises(ValueError, match=r"names 'latin'.*from_matrix"):
        solve(RANKS.fillna(9), column_capacities=pd.Series({"art": 1, "law": 1, "latin": 1}))
    with pytest.raises(ValueError, match="two entries for the column 'art'"):
        solve(RANKS.fillna(9), column_capacities=pd.Series([1, 2, 3], ["law", "art", "art"]))
    with pytest.raises(ValueError, match="two rows have the label 'Ann'"):
        Graph.from_matrix(RANKS.set_axis(["Ann", "Bo", "Ann"]))


@pytest.mark.parametrize("dtype", ["float64", "Int64", "Float32", "object", "int64[pyarrow]"])
@pytest.mark.parametrize("minimize", [False, True])
def test_a_missing_value_of_a_matrix_forbids_its_pair(dtype, minimize):
    graph = pickle.loads(pickle.dumps(Graph.from_matrix(RANKS.astype(dtype))))
    best = solve(graph, minimize, "full", column_capacities={"art": 1, "law": 2})
    best.verify()
    expected = {"row": ["Ann", "Bo", "Cy"], "column": ["law", "art", "law"], "weight": [2, 1, 1]}
    assert best.to_frame().to_dict("list") == expected
    assert best.row_loads == {"Ann": 1, "Bo": 1, "Cy": 1}


def test_a_matrix_is_copied_and_keeps_its_integers():
    wide = pd.DataFrame({"a": pd.array([2**60 + 1, None], "Int64"), "b": [2**60, 0]})
    assert solve(Graph.from_matrix(wide), limit=0).weight == 2**60 + 1
    for rows in ([[1, None], [2, 5]], np.array([[1, np.nan], [2, 5]])):
        assert solve(Graph.from_matrix(rows), minimize=True).weight == 6
    plain = np.array([[1, 2]])
    graph = Graph.from_matrix(plain)
    plain[0, 0] = 7
    assert solve(graph).weight == solve(Graph.from_matrix(sparse.csr_array([[1, 2]]))).weight == 2


def test_a_frame_of_pairs_has_each_weight_and_amount():
    cost = np.asfortranarray([[4, 1, 7], [2, 6, 7]])
    plan = solve(cost, minimize=True, row_masses=[30, 20], column_masses=[35, 15, 0])
    assert plan.to_frame().to_numpy().tolist() == [[0, 0, 4, 15], [0, 1, 1, 15], [1, 0, 2, 20]]
    assert (plan.row_loads.tolist(), plan.column_loads.tolist()) == ([30, 20], [35, 15, 0])
    path = solve(Graph(["a", "b", "c"], ["b", "c", "d"], np.ma.masked_equal([9, 7, 3], 9)))
    assert path.to_frame().to_dict("list") == {"u": ["b"], "v": ["c"], "weight": [7]}
    assert list(solve(cost, limit=99).to_frame()) == ["row", "column", "weight"]
    a, b = np.random.default_rng(1).random((2, 9, 3))
    for other in (b, None):
        for metric in ("euclidean", "cosine"):
            u, v, weights = match_points(a, other, metric).to_frame().T.to_numpy()
            costs = cdist(a, a if other is None else b, metric)
            assert weights == pytest.approx(costs[u.astype(int), v.astype(int)])


@pytest.mark.parametrize("metric", ["euclidean", "haversine"])
@pytest.mark.parametrize("names", [("lon", "lat"), ("Longitude", "Latitude"), ("posX", "posY")])
def test_the_coordinates_of_frames_are_aligned_by_name(metric, names):
    places = np.array([[52.5, 13.4], [48.9, 2.4], [40.4, -3.7]])
    stops = pd.DataFrame(places, columns=["stop_lat", "stop_lon"])
    homes = pd.DataFrame(places[:, ::-1] + 1, columns=names)
    expected = match_points(places, places + 1, metric).weight
    assert match_points(stops, homes, metric).weight == pytest.approx(expected)
    assert match_points(homes, stops, metric).weight == pytest.approx(expected)
    with pytest.raises(ValueError, match="'stop_lat' is column 0 of a, but 'lat' is column 1"):
        match_points(stops, homes.set_axis(["depth", "lat"], axis=1))


def test_tables_are_not_misread_as_edges():
    with pytest.raises(TypeError, match="from_frame"):
        Graph.from_edges(pd.DataFrame({"ab": [0], "cd": [1]}))
    for ends in (["a", None], [1, None]):
        with pytest.raises(ValueError, match="edge 1 lacks an end"):
            Graph.from_frame(pa.table({"u": ends, "v": ends[:1] * 2}), "u", "v")
    assert Graph.from_frame(pa.table({"u": ["a"], "v": ["b"]}), "u", "v").labels == ("a", "b")


@pytest.mark.parametrize("dtype", [np.uint8, np.int8, np.float32, np.int64])
def test_repeated_sparse_entries_are_added_up_without_overflow(dtype):
    places = ([0, 0, 0, 0], [0, 0, 0, 1])
    matrix = sparse.coo_array((np.array([100, 100, 100, 120], dtype=dtype), places))
    theirs = csgraph.min_weight_full_bipartite_matching(matrix.copy())
    assert maxweight.min_weight_full_bipartite_matching(matrix)[1] == theirs[1] == [1]
    rows = sparse.csr_array((matrix.data, places[1], [0, 4]))
    assert solve(matrix).weight == solve(rows).weight == 300
    with pytest.raises(OverflowError, match=r"\[0, 0\] does not fit int64"):
        solve(sparse.coo_array((np.full(4, 2**62), places)))


def test_a_networkx_graph_is_known_without_the_attribute_of_later_releases(monkeypatch):
    monkeypatch.delattr(nx.Graph, "__networkx_backend__")
    assert solve(nx.grid_2d_graph(2, 2)).weight == 2


def test_an_attribute_that_no_edge_has_gets_a_warning(recwarn):
    graph = nx.Graph([(0, 1, {"cost": 5}), (1, 2, {})])
    assert solve(Graph.from_networkx(graph, "cost")).weight == 5
    maxweight.max_weight_matching(graph, weight="cots")
    assert not recwarn
    with pytest.warns(UserWarning, match="no edge has the attribute 'cots'"):
        Graph.from_networkx(graph, "cots")


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_networkx_gives_two_sides(kind):
    graph = kind()
    graph.add_weighted_edges_from([("art", "Ann", 3), ("Bo", "art", 2), ("Bo", "law", 1)])
    with pytest.raises(ValueError, match="the node 'art' needs the attribute 'bipartite'"):
        Graph.from_networkx(graph, bipartite=True)
    with pytest.raises(ValueError, match=r"\('art', 'Bo'\) joins two nodes of the same side"):
        Graph.from_networkx(graph, top_nodes=["Ann"])
    with pytest.raises(ValueError, match="'Cy', which is not in the graph"):
        Graph.from_networkx(graph, top_nodes=["Ann", "Bo", "Cy"])
    nx.set_node_attributes(graph, {"Ann": 0, "Bo": 0, "art": 1, "law": 1}, "bipartite")
    for sides in ({"bipartite": True}, {"top_nodes": iter(["Ann", "Bo"])}):
        best = solve(Graph.from_networkx(graph, **sides), column_capacities=2)
        assert (best.pairs.tolist(), best.weight) == ([["Ann", "art"], ["Bo", "art"]], 5)


def test_the_backend_does_not_lose_a_generator_of_top_nodes(monkeypatch):
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["maxweight"])
    graph = nx.Graph([(0, 1, {"weight": 0.5}), (0, 2, {"weight": 2**60 + 1})])
    assert nx.bipartite.minimum_weight_full_matching(graph, iter([0])) == {0: 1, 1: 0}
    assert len(nx.bipartite.hopcroft_karp_matching(graph, top_nodes=iter([0]))) == 2


def test_igraph_and_rustworkx_are_refused_with_a_line_that_works():
    edges = [(0, 1, 2.0), (1, 2, 7.0), (2, 3, 3.0)]
    rust = rustworkx.PyGraph()
    rust.extend_from_weighted_edge_list(edges)
    for graph in (igraph.Graph.TupleList(edges, weights=True), rust):
        for call in (solve, Graph.from_edges, Graph.from_networkx):
            with pytest.raises(TypeError, match="must be converted first") as caught:
                call(graph)
        line = str(caught.value).partition(": ")[2]
        assert solve(eval(line, {"maxweight": maxweight, "g": graph})).weight == 7


def test_mypy_catches_a_misspelt_option(python):
    assert set(get_args(maxweight._points.Metric)) == set(maxweight._native.METRICS)
    calls = 'solve([], cardinality="prefect", algorithm="scale"); match_points([], metric="euclid")'
    script = f"from maxweight import *; {calls}; solve([], cardinality='perfect')"
    report = python("-c", f"from mypy import api; print(api.run(['-c', {script!r}])[0])")
    assert re.findall(r'Argument "(\w+)"', report) == ["cardinality", "algorithm", "metric"]


def test_with_a_seed_equal_rows_have_equal_chances():
    calls = [
        lambda seed: solve(np.ones((4, 1)), seed=seed),
        lambda seed: maxweight.solve_batch(np.ones((1, 4, 1)), seed=seed)[0],
        lambda seed: match_points(np.ones(4), [0], seed=seed),
    ]
    for call in calls:
        wins = sum(call(seed).row_loads for seed in range(1000))
        assert wins.min() > 200
        assert call(7).pairs.tolist() == pickle.loads(pickle.dumps(call(7))).pairs.tolist()
    with pytest.raises(ValueError, match="seed must be"):
        solve([[1]], seed=-1)


def test_the_walk_through_places_the_students(root, monkeypatch):
    monkeypatch.chdir(root)
    page, names = (root / "docs/course-placement.md").read_text("utf-8"), {}
    exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)  # noqa: S102
    names["best"].verify()
    read = Graph.read("samples/sign-ups.xlsx", format="choices")
    assert solve(read, **names["seats"]).weight == names["best"].weight == 141
