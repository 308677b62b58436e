"""The NetworkX backend `maxweight`.

NetworkX looks up the functions here by name. One that raises `NotImplementedError` declines, and
NetworkX then runs its own.
"""

from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import networkx as nx

from . import _native, _networkx
from ._graph import Graph, bipartite_from_networkx
from ._result import InfeasibleError
from ._solve import solve


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """The graph itself: each call reads the weights as they then are."""
    # So there is nothing to cache, and no reason for NetworkX's warning of a stale cache.
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("maxweight", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def max_weight_matching(
    G: Any, maxcardinality: bool = False, weight: Hashable = "weight"
) -> set[tuple[Any, Any]]:
    with _declining():
        return _networkx.max_weight_matching(G, maxcardinality, weight)


def min_weight_matching(G: Any, weight: Hashable = "weight") -> set[tuple[Any, Any]]:
    with _declining():
        return _networkx.min_weight_matching(G, weight)


def minimum_weight_full_matching(
    G: Any, top_nodes: Iterable[Hashable] | None = None, weight: Hashable = "weight"
) -> dict[Any, Any]:
    if G.is_multigraph():
        raise NotImplementedError("the graph is a multigraph")
    top = _top_nodes(G, top_nodes)
    with _declining():
        graph = bipartite_from_networkx(G, top, weight)
        return _mates(graph, solve(graph, minimize=True, cardinality="full").indices.tolist())


def hopcroft_karp_matching(G: Any, top_nodes: Iterable[Hashable] | None = None) -> dict[Any, Any]:
    top = _top_nodes(G, top_nodes)
    if not all(top.isdisjoint(G.adj[node]) for node in top):
        raise NotImplementedError("an edge joins two of the top nodes")
    graph = bipartite_from_networkx(G, top, weighted=False)
    column_of, _ = _native.most_pairs(graph.ends, len(top), len(G) - len(top))
    return _mates(graph, [pair for pair in enumerate(column_of.tolist()) if pair[1] >= 0])


def _top_nodes(G: Any, top_nodes: Iterable[Hashable] | None) -> set[Hashable]:
    if G.is_directed():
        raise NotImplementedError("the graph is directed")
    top: set[Hashable]
    top, bottom = nx.bipartite.sets(G, top_nodes)
    if not (top and bottom and all(node in G for node in top)):
        raise NotImplementedError("a side is empty, or a top node is not in the graph")
    return top


def _mates(graph: Graph, pairs: Iterable[tuple[int, int]]) -> dict[Any, Any]:
    rows, columns = graph.row_labels, graph.column_labels
    mates = {rows[row]: columns[column] for row, column in pairs}
    return mates | {column: row for row, column in mates.items()}


@contextmanager
def _declining() -> Iterator[None]:
    """Leaves weights that we refuse to NetworkX: too wide, NaN, or no real numbers."""
    try:
        yield
    except InfeasibleError:
        raise
    except (OverflowError, TypeError, ValueError) as error:
        raise NotImplementedError(str(error)) from error
