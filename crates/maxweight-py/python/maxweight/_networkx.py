"""The drop-ins for NetworkX."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ._graph import Graph
from ._numbers import Array
from ._other_graphs import general
from ._solve import solve


def max_weight_matching(
    G: Any, maxcardinality: bool = False, weight: Hashable = "weight"
) -> set[tuple[Any, Any]]:
    """The heaviest matching of an undirected NetworkX graph, as a set of pairs of nodes.

    With `maxcardinality`, it is the heaviest of those with the most edges. An edge without the
    attribute `weight` weighs 1.

    >>> import networkx as nx
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([("a", "b", 2), ("b", "c", 7), ("c", "d", 3)])
    >>> max_weight_matching(G)
    {('b', 'c')}
    >>> sorted(max_weight_matching(G, maxcardinality=True))
    [('a', 'b'), ('c', 'd')]
    """
    graph = _simple_graph(G, weight)
    pairs = solve(graph, cardinality="max" if maxcardinality else "any").indices
    return _named(graph, pairs.tolist() + _weightless_additions(graph, pairs))


def min_weight_matching(G: Any, weight: Hashable = "weight") -> set[tuple[Any, Any]]:
    """The lightest of the matchings with the most edges, as a set of pairs of nodes.

    >>> import networkx as nx
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([("a", "b", 2), ("b", "c", 7), ("c", "a", 3)])
    >>> min_weight_matching(G)
    {('a', 'b')}
    """
    graph = _simple_graph(G, weight)
    return _named(graph, solve(graph, minimize=True).indices.tolist())


def _simple_graph(G: Any, weight: Hashable) -> Graph:
    for kind, is_of_kind in (("directed", G.is_directed), ("multigraph", G.is_multigraph)):
        if is_of_kind():
            from networkx import NetworkXNotImplemented

            raise NetworkXNotImplemented(f"not implemented for {kind} type")
    return Graph._of(general(G, weight))


def _weightless_additions(graph: Graph, pairs: Array) -> list[list[int]]:
    """Edges of weight 0 that still fit, since NetworkX promises a maximal matching."""
    ends = graph.ends[graph.weights == 0]
    if not len(ends):
        return []
    free = np.ones(graph.vertex_count, dtype=bool)
    free[pairs] = False
    additions = []
    for u, v in ends[free[ends].all(axis=1)].tolist():
        if free[u] and free[v]:
            free[u] = free[v] = False
            additions.append([u, v])
    return additions


def _named(graph: Graph, pairs: list[list[int]]) -> set[tuple[Any, Any]]:
    nodes = graph.labels
    return {(nodes[u], nodes[v]) for u, v in pairs}
