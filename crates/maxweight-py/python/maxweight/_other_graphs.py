"""The graphs of other libraries: NetworkX's are read, and for the rest an error says what to do."""

import sys
from collections.abc import Collection, Hashable, Iterable
from itertools import chain, compress
from typing import Any

import numpy as np

from ._instance import Instance, as_weights
from ._numbers import Array

# The line that converts a graph `g`, by the package that its class comes from.
_CONVERSIONS = {
    "igraph": 'Graph.from_edges([(*e.tuple, e["weight"]) for e in g.es], vertex_count=g.vcount())',
    "rustworkx": "Graph.from_edges(g.weighted_edge_list())",
}


def is_networkx(data: object) -> bool:
    """Whether `data` is a NetworkX graph. This does not import NetworkX."""
    networkx = sys.modules.get("networkx")
    is_own = networkx is not None and isinstance(data, networkx.Graph)
    return is_own or hasattr(data, "__networkx_backend__")


def refuse_others(data: object) -> None:
    """Raises `TypeError` for a graph of igraph or rustworkx."""
    for kind in type(data).__mro__:
        package = kind.__module__.partition(".")[0]
        if package in _CONVERSIONS and kind.__name__.endswith("Graph"):
            raise TypeError(
                f"a graph g of {package} must be converted first: maxweight.{_CONVERSIONS[package]}"
            )


def general(graph: Any, weight: Hashable) -> Instance:
    """Each edge of an undirected NetworkX graph or multigraph, except the self-loops."""
    nodes, ends, attributes = _arcs(graph)
    ends, weights = _kept(graph, ends, attributes, ends[:, 0] < ends[:, 1], weight)
    return Instance(weights, ends, len(nodes), None, labels=(nodes, nodes))


def two_sided(
    graph: Any, top: Collection[Hashable], weight: Hashable = None, *, weighted: bool = True
) -> Instance:
    """The edges between the `top` nodes, which become the rows, and the others."""
    nodes, ends, attributes = _arcs(graph)
    is_top = np.array([node in top for node in nodes], dtype=bool)
    across = is_top[ends[:, 0]] & ~is_top[ends[:, 1]]
    if weighted:
        ends, weights = _kept(graph, ends, attributes, across, weight)
    else:
        ends, weights = ends[across], as_weights(None, int(across.sum()))
    places = np.where(is_top, is_top.cumsum(), (~is_top).cumsum()) - 1
    rows, columns = (tuple(compress(nodes, side.tolist())) for side in (is_top, ~is_top))
    ends = places.astype(np.uint32)[ends]
    return Instance(weights, ends, len(rows), len(columns), labels=(rows, columns))


def side_of_rows(graph: Any, top_nodes: Iterable[Hashable] | None) -> set[Hashable]:
    """The given nodes, or those whose attribute `bipartite` is 0, if all edges cross to the rest."""
    if top_nodes is None:
        marks = dict(graph.nodes(data="bipartite"))
        for node, mark in marks.items():
            if mark not in (0, 1):
                raise ValueError(
                    f"the node {node!r} needs the attribute 'bipartite', with 0 for a row or 1 "
                    "for a column; or pass the rows as top_nodes"
                )
        top_nodes = [node for node, mark in marks.items() if mark == 0]
    top = set(top_nodes)
    for node in top:
        if node not in graph:
            raise ValueError(f"top_nodes has {node!r}, which is not in the graph")
    for u, v in graph.edges():
        if u != v and (u in top) == (v in top):
            raise ValueError(f"the edge ({u!r}, {v!r}) joins two nodes of the same side")
    return top


def lacks_attribute(graph: Any, name: Hashable) -> bool:
    """Whether there are edges, and none of them has this attribute."""
    has_it = any(name in attributes for *_, attributes in graph.edges(data=True))
    return not has_it and graph.number_of_edges() > 0


def _arcs(graph: Any) -> tuple[tuple[Any, ...], Array, Iterable[Any]]:
    """A NetworkX graph's nodes, and the ends and attributes of its edges in both directions."""
    # These loops all run in C, at several times the speed of `graph.edges(data=True)`.
    adjacency = dict(graph.adjacency())
    nodes, neighbours = tuple(adjacency), adjacency.values()
    number = dict(zip(nodes, range(len(nodes)), strict=True))
    degrees = np.fromiter(map(len, neighbours), np.intp, len(nodes))
    ends = np.empty((degrees.sum(), 2), dtype=np.uint32)
    ends[:, 0] = np.repeat(np.arange(len(nodes)), degrees)
    heads = map(number.__getitem__, chain.from_iterable(neighbours))
    ends[:, 1] = np.fromiter(heads, np.intp, len(ends))
    return nodes, ends, chain.from_iterable([edges.values() for edges in neighbours])


def _kept(
    graph: Any, ends: Array, attributes: Iterable[Any], keep: Array, weight: Hashable
) -> tuple[Array, Array]:
    """The ends and weights of the arcs to keep. In a multigraph each stands for a bundle."""
    ends, attributes = ends[keep], compress(attributes, keep.tolist())
    if graph.is_multigraph():
        bundles = [keyed.values() for keyed in attributes]
        ends = np.repeat(ends, [len(bundle) for bundle in bundles], axis=0)
        attributes = chain.from_iterable(bundles)
    return ends, as_weights([edge.get(weight, 1) for edge in attributes], len(ends))
