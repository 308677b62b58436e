"""The NetworkX backend `maxweight`.

NetworkX looks up the functions here by name. One that raises `NotImplementedError` declines, and
NetworkX then runs its own.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, TypeAlias

import networkx as nx

from . import _native, _networkx
from ._graph import Graph
from ._other_graphs import two_sided
from ._result import InfeasibleError
from ._solve import solve

_Mates: TypeAlias = dict[Any, Any]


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


def _keeping_top_nodes(function: Callable[..., _Mates]) -> Callable[..., _Mates]:
    """NetworkX cannot run its own code on an iterator that is used up, so this calls that for it."""

    @wraps(function)
    def call(G: Any, top_nodes: Iterable[Hashable] | None = None, *more: Any, **named: Any) -> Any:
        if not isinstance(top_nodes, Iterator):
            return function(G, top_nodes, *more, **named)
        nodes = list(top_nodes)
        try:
            return function(G, nodes, *more, **named)
        except NotImplementedError:
            return getattr(nx.bipartite, function.__name__).orig_func(G, nodes, *more, **named)

    return call


@_keeping_top_nodes
def minimum_weight_full_matching(
    G: Any, top_nodes: Iterable[Hashable] | None = None, weight: Hashable = "weight"
) -> _Mates:
    if G.is_multigraph():
        raise NotImplementedError("the graph is a multigraph")
    top = _top_nodes(G, top_nodes)
    with _declining():
        graph = Graph._of(two_sided(G, top, weight))
        return _mates(graph, solve(graph, minimize=True, cardinality="full").indices.tolist())


@_keeping_top_nodes
def hopcroft_karp_matching(G: Any, top_nodes: Iterable[Hashable] | None = None) -> _Mates:
    top = _top_nodes(G, top_nodes)
    if not all(top.isdisjoint(G.adj[node]) for node in top):
        raise NotImplementedError("an edge joins two of the top nodes")
    graph = Graph._of(two_sided(G, top, weighted=False))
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


def _mates(graph: Graph, pairs: Iterable[tuple[int, int]]) -> _Mates:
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
