import pickle
import random
import warnings
from fractions import Fraction

import networkx as nx
import pytest

import maxweight
from maxweight import _backend

WEIGHTS = {
    "ties": lambda draw: draw.randint(-1, 3),
    "floats": lambda draw: draw.uniform(-1, 5),
    "fractions": lambda draw: Fraction(draw.randint(1, 50), 8),
    # Criteria packed into 95 bits, of which the last ones decide.
    "tournament": lambda draw: (
        draw.randint(2, 3) << 93 | draw.randint(0, 1) << 60 | draw.randrange(9)
    ),
}


def weighted(edges, kind=nx.Graph):
    graph = kind()
    graph.add_weighted_edges_from(edges)
    return graph


def total(graph, pairs):
    return sum(graph.edges[pair].get("weight", 1) for pair in pairs)


def assert_as_good(graph, ours, theirs):
    assert type(ours) is set and nx.is_matching(graph, ours)
    expected = total(graph, theirs)
    assert total(graph, ours) == (pytest.approx(expected) if type(expected) is float else expected)


@pytest.mark.parametrize("kind", WEIGHTS)
def test_random_graphs_agree(kind):
    draw = random.Random(6)
    for seed in range(60):
        graph = nx.gnm_random_graph(draw.randint(0, 24), draw.randint(0, 60), seed)
        graph.add_edges_from((node, node) for node in list(graph)[:2])
        for *_, attributes in list(graph.edges(data=True))[1:]:
            attributes["weight"] = WEIGHTS[kind](draw)
        graph = nx.relabel_nodes(graph, {0: "zero", 1: (1, 2), 2: frozenset()})
        for most in (False, True):
            ours, theirs = (peer.max_weight_matching(graph, most) for peer in (maxweight, nx))
            assert_as_good(graph, ours, theirs)
            assert not most or len(ours) == len(theirs)
        ours, theirs = (peer.min_weight_matching(graph) for peer in (maxweight, nx))
        assert_as_good(graph, ours, theirs)
        assert len(ours) == len(theirs)


def test_edges_of_weight_zero_make_the_matching_maximal():
    graph = weighted([(0, 1, 0), (1, 2, 0), (2, 3, 0), (3, 4, 5), (5, 6, 0)])
    assert nx.is_maximal_matching(graph, maxweight.max_weight_matching(graph))


def test_views_and_other_attributes_are_read():
    graph = nx.Graph([(0, 1, {"score": 1}), (1, 2, {"score": 5}), (2, 3, {"score": 9})])
    assert maxweight.max_weight_matching(graph.subgraph([0, 1, 2]), weight="score") == {(1, 2)}


def test_solve_takes_multigraphs_and_refuses_directed_ones():
    graph = weighted([("a", "b", 1), ("a", "b", 6), ("b", "c", 5), ("c", "c", 9)], nx.MultiGraph)
    best = maxweight.solve(graph)
    assert (best.pairs.tolist(), best.weight) == ([["a", "b"]], 6)
    with pytest.raises(TypeError, match="to_undirected"):
        maxweight.solve(nx.DiGraph(graph))


@pytest.fixture
def solves(monkeypatch):
    """Turns the backend on, and lists the calls that reach our solver."""
    calls, solve = [], maxweight._native.solve
    monkeypatch.setattr(
        maxweight._native, "solve", lambda *task: calls.append(task) or solve(*task)
    )
    with nx.config.backend_priority(algos=["maxweight"]):
        yield calls


def test_networkxs_own_algorithms_run_on_our_solver(solves):
    draw = random.Random(7)
    cities = [complex(draw.random(), draw.random()) for _ in range(20)]
    roads = weighted((i, j, abs(cities[i] - cities[j])) for i in range(20) for j in range(i))
    tree = nx.random_labeled_tree(20, seed=7)

    def lengths():
        tour = nx.path_weight(roads, nx.approximation.christofides(roads), "weight")
        return tour, len(nx.eulerize(tree).edges), len(nx.min_edge_cover(tree))

    ours = lengths()
    assert len(solves) == 3
    with nx.config.backend_priority(algos=[]):
        theirs = lengths()
    assert len(solves) == 3
    # The tour depends on the order in which the matching's edges come.
    assert ours[1:] == theirs[1:] and ours[0] == pytest.approx(theirs[0], rel=0.2)


def test_random_bipartite_graphs_agree_on_the_backend():
    draw = random.Random(8)
    for seed in range(80):
        top = range(draw.randint(1, 9))
        graph = nx.bipartite.random_graph(len(top), draw.randint(1, 9), 0.5, seed)
        graph.add_edge(0, len(top))
        nx.set_edge_attributes(graph, {e: draw.randint(-5, 9) for e in graph.edges}, "weight")

        def summary(function, backend, graph=graph, top=top):
            try:
                mates = function(graph, top, backend=backend)
            except ValueError:
                return "infeasible"
            assert all(mates[mate] == node for node, mate in mates.items())
            return len(mates), total(graph, mates.items())

        full, most = nx.bipartite.minimum_weight_full_matching, nx.bipartite.hopcroft_karp_matching
        assert summary(full, "maxweight") == summary(full, "networkx")
        assert summary(most, "maxweight")[0] == summary(most, "networkx")[0]


def test_the_backend_declines_integers_that_are_too_wide(solves):
    graph = weighted([(0, 1, 2**200), (1, 2, 2**200 + 1)])
    with pytest.raises(OverflowError, match="201 bits"):
        maxweight.max_weight_matching(graph)
    with pytest.raises(NotImplementedError):
        nx.max_weight_matching(graph, backend="maxweight")
    assert [set(pair) for pair in nx.max_weight_matching(graph)] == [{1, 2}]
    assert not solves


@pytest.mark.parametrize(
    ("graph", "top"),
    [(nx.DiGraph([(0, 1)]), [0]), (nx.path_graph(2), [0, 7]), (nx.path_graph(2), [0, 1])],
)
def test_the_backend_declines_sides_that_networkx_reads_in_its_own_way(graph, top):
    for function in (_backend.minimum_weight_full_matching, _backend.hopcroft_karp_matching):
        with pytest.raises(NotImplementedError):
            function(graph, top)


def test_the_backend_sees_a_change_in_place_and_leaves_no_trace(solves):
    graph = weighted([(0, 1, 1), (1, 2, 2)])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert nx.max_weight_matching(graph) == {(1, 2)}
        graph[0][1]["weight"] = 3
        assert nx.max_weight_matching(graph) == {(0, 1)}
    assert len(solves) == 2 and b"maxweight" not in pickle.dumps(graph)
