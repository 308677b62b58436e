"""Times our Python package, and the peers that only its suite has.

README.md describes the input and the output. The timed work starts from what a user
holds: NumPy arrays, a SciPy sparse array, or a NetworkX or rustworkx graph.
"""

# The peers have no type stubs, and need not be installed to check this file.
# mypy: disable-error-code="import-not-found, import-untyped"

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np
from protocol import Instance, Work, serve


def assignment(instance: Instance, entry: type[np.floating]) -> Work:
    """Run our `linear_sum_assignment` on each matrix."""
    from maxweight import linear_sum_assignment

    matrices = instance.matrices().astype(entry, copy=False)

    def work() -> Callable[[], float]:
        results = [(matrix, linear_sum_assignment(matrix)) for matrix in matrices]
        return lambda: float(sum(m[pairs].sum(dtype=float) for m, pairs in results))

    return work


def batch(instance: Instance) -> Work:
    """Run our `solve_batch`."""
    from maxweight import solve_batch

    matrices = instance.matrices()

    def work() -> Callable[[], float]:
        results = solve_batch(matrices, minimize=True, cardinality="full")
        return lambda: sum(result.weight for result in results)

    return work


def lapx_batch(instance: Instance, name: str) -> Work:
    """Run one of lapx's batch calls."""
    solve = getattr(import_module("lap"), name)
    matrices = instance.matrices()

    def work() -> Callable[[], float]:
        rows, columns = solve(matrices, return_cost=False, n_threads=1)
        chosen = zip(matrices, rows, columns, strict=True)
        return lambda: float(sum(matrix[i, j].sum() for matrix, i, j in chosen))

    return work


def biadjacency(instance: Instance) -> Any:
    """Return the instance as a CSR array."""
    from scipy.sparse import csr_array

    rows, columns, costs = instance.edges(np.int32, np.float64)
    return csr_array((costs, (rows, columns)), shape=(instance.rows, instance.columns))


def full_matching(instance: Instance, module: str) -> Work:
    """Run `min_weight_full_bipartite_matching`."""
    solve = import_module(module).min_weight_full_bipartite_matching
    matrix = biadjacency(instance)

    def work() -> Callable[[], float]:
        pairs = solve(matrix)
        return lambda: float(matrix[pairs].sum())

    return work


def most_pairs(instance: Instance, module: str) -> Work:
    """Run `maximum_bipartite_matching`."""
    solve = import_module(module).maximum_bipartite_matching
    matrix = biadjacency(instance)

    def work() -> Callable[[], float]:
        mates = solve(matrix)
        return lambda: int((mates >= 0).sum())

    return work


def edge_list(instance: Instance) -> list[tuple[int, int, int]]:
    """Return the edges in Python's own integers."""
    first, second, weights = instance.body.reshape(3, instance.count).tolist()
    return list(zip(first, second, weights, strict=True))


def networkx_graph(instance: Instance, module: str, **options: str) -> Work:
    """Run `max_weight_matching` on a NetworkX graph."""
    solve = import_module(module).max_weight_matching
    graph = import_module("networkx").empty_graph(instance.rows)
    graph.add_weighted_edges_from(edge_list(instance))

    def work() -> Callable[[], float]:
        pairs = solve(graph, **options)
        return lambda: sum(graph.edges[pair]["weight"] for pair in pairs)

    return work


def rustworkx_graph(instance: Instance) -> Work:
    """Run rustworkx's `max_weight_matching` on a graph of its own type."""
    rustworkx = import_module("rustworkx")
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(instance.rows))
    graph.add_edges_from(edge_list(instance))

    def work() -> Callable[[], float]:
        pairs = rustworkx.max_weight_matching(graph, weight_fn=int)
        return lambda: sum(graph.get_edge_data(u, v) for u, v in pairs)

    return work


TASKS: dict[str, Callable[[Instance], Work]] = {
    "package-f64": partial(assignment, entry=np.float64),
    "package-f32": partial(assignment, entry=np.float32),
    "package-batch": batch,
    "lapjvx-batch": partial(lapx_batch, name="lapjvx_batch"),
    "lapjvr-batch": partial(lapx_batch, name="lapjvr_batch"),
    "lapjvh-batch": partial(lapx_batch, name="lapjvh_batch"),
    "package-full": partial(full_matching, module="maxweight"),
    "csgraph-full": partial(full_matching, module="scipy.sparse.csgraph"),
    "package-most": partial(most_pairs, module="maxweight"),
    "csgraph-most": partial(most_pairs, module="scipy.sparse.csgraph"),
    "package-graph": partial(networkx_graph, module="maxweight"),
    "package-backend": partial(networkx_graph, module="networkx", backend="maxweight"),
    "networkx": partial(networkx_graph, module="networkx", backend="networkx"),
    "rustworkx-python": rustworkx_graph,
}


if __name__ == "__main__":
    serve(TASKS)
