"""Times one of the Python peers. README.md describes the input and the output.

Each task imports its package and converts the input to the element type that the package
wants. It returns the work to be timed, which starts from plain arrays.
"""

# The peers have no type stubs, and need not be installed to check this file.
# mypy: disable-error-code="import-not-found, import-untyped"

import sys
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from protocol import Edges, Instance, Work, serve


def scipy_dense(instance: Instance) -> Work:
    """Run `linear_sum_assignment` on each matrix."""
    from scipy.optimize import linear_sum_assignment

    matrices = instance.matrices()

    def work() -> Callable[[], float]:
        results = [(matrix, linear_sum_assignment(matrix)) for matrix in matrices]
        return lambda: float(sum(matrix[pairs].sum() for matrix, pairs in results))

    return work


def scipy_sparse(instance: Instance) -> Work:
    """Run `min_weight_full_bipartite_matching`."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    rows, columns, costs = instance.edges(np.int32, np.float64)

    def work() -> Callable[[], float]:
        matrix = csr_array(
            (costs, (rows, columns)), shape=(instance.rows, instance.columns)
        )
        pairs = min_weight_full_bipartite_matching(matrix)
        return lambda: float(matrix[pairs].sum())

    return work


def lapx_dense(instance: Instance, name: str) -> Work:
    """Run `lapjv`, `lapjvr` or `lapjvh` on each matrix."""
    import lap

    solve = getattr(lap, name)
    matrices = instance.matrices()
    extend = instance.rows != instance.columns

    def total(
        matrix: NDArray[np.float64], result: tuple[NDArray[np.int64], ...]
    ) -> float:
        if name != "lapjv":
            return float(matrix[result].sum())
        rows = np.flatnonzero(result[0] >= 0)
        return float(matrix[rows, result[0][rows]].sum())

    def work() -> Callable[[], float]:
        results = [solve(m, extend_cost=extend, return_cost=False) for m in matrices]
        return lambda: sum(map(total, matrices, results))

    return work


def pot_dense(instance: Instance) -> Work:
    """Run `emd` on each matrix, with one more row or column to take up any surplus."""
    from ot import emd

    matrices = instance.matrices()
    rows, columns = instance.rows, instance.columns
    supply, demand = np.ones(rows), np.ones(columns)
    if rows < columns:
        supply = np.append(supply, columns - rows)
    if columns < rows:
        demand = np.append(demand, rows - columns)

    def solve(matrix: NDArray[np.float64]) -> object:
        if rows != columns:
            padded = np.zeros((len(supply), len(demand)))
            padded[:rows, :columns] = matrix
            matrix = padded
        plan = emd(
            supply,
            demand,
            matrix,
            numItermax=2**40,
            center_dual=False,
            check_marginals=False,
        )
        return plan[:rows, :columns]

    def work() -> Callable[[], float]:
        plans = [solve(matrix) for matrix in matrices]
        return lambda: float(
            sum((m * plan).sum() for m, plan in zip(matrices, plans, strict=True))
        )

    return work


def lapx_sparse(instance: Instance) -> Work:
    """Run `lapmod`."""
    from lap import lapmod
    from scipy.sparse import csr_array

    rows, columns, costs = instance.edges(np.int32, np.float64)
    # `lapmod` refuses costs of a million and more. Dividing by a power of two is exact.
    unit = 2.0 ** int(costs.max()).bit_length()
    scaled = costs / unit

    def work() -> Callable[[], float]:
        matrix = csr_array(
            (scaled, (rows, columns)), shape=(instance.rows, instance.columns)
        )
        matrix.sort_indices()
        mates, _ = lapmod(
            instance.rows, matrix.data, matrix.indptr, matrix.indices, return_cost=False
        )
        return lambda: float(matrix[np.arange(instance.rows), mates].sum() * unit)

    return work


def ortools(edges: Callable[[], Edges]) -> Work:
    """Run `SimpleLinearSumAssignment`, loaded in one call."""
    from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment

    def work() -> Callable[[], float]:
        solver = SimpleLinearSumAssignment()
        solver.add_arcs_with_cost(*edges())
        status = solver.solve()
        if status != solver.OPTIMAL:
            sys.exit(f"OR-Tools ended with {status}")
        return lambda: float(solver.optimal_cost())

    return work


def ortools_sparse(instance: Instance) -> Work:
    """Give OR-Tools the edges row by row, which repays the sort many times over."""
    rows, columns, costs = instance.edges(np.int32, np.int64)

    def by_row() -> Edges:
        if (rows[:-1] <= rows[1:]).all():
            return rows, columns, costs
        order = np.argsort(rows)
        return rows[order], columns[order], costs[order]

    return ortools(by_row)


def ortools_dense(instance: Instance) -> Work:
    """Give OR-Tools one square matrix of integers as a list of edges."""
    rows, columns = np.indices((instance.rows, instance.columns), dtype=np.int32)
    costs = instance.body.copy()
    return ortools(lambda: (rows.ravel(), columns.ravel(), costs))


def suitor(instance: Instance, *, prebuilt: bool = False) -> Work:
    """Run NetworKit's `SuitorMatcher`, in the variant that needs no sorted edges."""
    import networkit

    networkit.setNumberOfThreads(1)
    first, second, weights = instance.edges(np.uint64, np.float64)

    def build() -> object:
        return networkit.GraphFromCoo(
            (weights, (first, second)), n=instance.rows, weighted=True
        )

    ready = build() if prebuilt else None

    def work() -> Callable[[], float]:
        graph = build() if ready is None else ready
        matcher = networkit.matching.SuitorMatcher(graph, sortSuitor=False)
        matcher.run()
        return lambda: float(matcher.getMatching().weight(graph))

    return work


TASKS: dict[str, Callable[[Instance], Work]] = {
    "scipy-dense": scipy_dense,
    "scipy-sparse": scipy_sparse,
    "lapjv": lambda instance: lapx_dense(instance, "lapjv"),
    "lapjvr": lambda instance: lapx_dense(instance, "lapjvr"),
    "lapjvh": lambda instance: lapx_dense(instance, "lapjvh"),
    "lapmod": lapx_sparse,
    "pot": pot_dense,
    "ortools-dense": ortools_dense,
    "ortools-sparse": ortools_sparse,
    "suitor": suitor,
    "suitor-prebuilt": lambda instance: suitor(instance, prebuilt=True),
}


if __name__ == "__main__":
    serve(TASKS)
