"""Times OR-Tools, POT and lapx on capacities, minimums and masses."""

# These packages have no type stubs, and need not be installed to check this file.
# mypy: disable-error-code="import-not-found, import-untyped"

import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from protocol import Instance, Work, serve


@dataclass(frozen=True)
class Capacitated:
    """The parts of an instance of kind 3."""

    edges: NDArray[np.int64]
    supply: int
    minimum: int
    pairs: int
    seats: NDArray[np.int64]


def capacitated(instance: Instance) -> Capacitated:
    """Split the body."""
    edges, numbers, seats = np.split(
        instance.body, 3 * instance.count + np.array([0, 3])
    )
    supply, minimum, pairs = map(int, numbers)
    return Capacitated(edges.reshape(3, instance.count), supply, minimum, pairs, seats)


def ortools_flow(instance: Instance) -> Work:
    """Send the rows' capacities through the columns to one sink, loaded in two calls."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    rows, columns, problem = instance.rows, instance.columns, capacitated(instance)
    first, second, costs = problem.edges
    sink, sent = rows + columns, problem.supply * rows
    tails = np.concatenate([first, np.arange(rows, sink)]).astype(np.int32)
    heads = np.concatenate([second + rows, np.full(columns, sink)]).astype(np.int32)
    limits = np.concatenate([np.ones_like(costs), problem.seats - problem.minimum])
    prices = np.concatenate([costs, np.zeros(columns, dtype=np.int64)])
    amounts = [problem.supply, -problem.minimum, problem.minimum * columns - sent]
    supplies = np.repeat(amounts, [rows, columns, 1])
    nodes = np.arange(sink + 1, dtype=np.int32)

    def work() -> Callable[[], float]:
        solver = SimpleMinCostFlow()
        solver.add_arcs_with_capacity_and_unit_cost(tails, heads, limits, prices)
        solver.set_nodes_supplies(nodes, supplies)
        is_full = problem.pairs == sent
        status = solver.solve() if is_full else solver.solve_max_flow_with_min_cost()
        if status != solver.OPTIMAL:
            sys.exit(f"OR-Tools ended with {status}")
        return lambda: float(solver.optimal_cost())

    return work


def pot_capacities(instance: Instance) -> Work:
    """Run `emd2` on a matrix, with one more row or column to take up any surplus."""
    from ot import emd2

    rows, columns, problem = instance.rows, instance.columns, capacitated(instance)
    matrix = problem.edges[2].reshape(rows, columns).astype(np.float64)
    supply, demand = np.full(rows, float(problem.supply)), problem.seats.astype(float)
    surplus = supply.sum() - demand.sum()
    if surplus:
        matrix = np.pad(matrix, [(0, int(surplus < 0)), (0, int(surplus > 0))])
        supply = np.append(supply, -surplus)[: matrix.shape[0]]
        demand = np.append(demand, surplus)[: matrix.shape[1]]

    def work() -> Callable[[], float]:
        total = emd2(supply, demand, matrix, numItermax=2**40, center_dual=False)
        return lambda: float(round(total))

    return work


def lapjv_repeated(instance: Instance) -> Work:
    """Repeat each row for each of its pairs. The columns' capacities must be 1."""
    from lap import lapjvh

    problem = capacitated(instance)
    matrix = problem.edges[2].reshape(instance.rows, -1).astype(np.float64)

    def work() -> Callable[[], float]:
        repeated = np.repeat(matrix, problem.supply, axis=0)
        pairs = lapjvh(repeated, extend_cost=True, return_cost=False)
        return lambda: float(repeated[pairs].sum())

    return work


def pot_transports(instance: Instance) -> Work:
    """Run `emd2` on each matrix with its masses."""
    from ot import emd2

    rows, columns, count = instance.rows, instance.columns, instance.count
    entries, masses = np.split(instance.body.view(np.float64), [count * rows * columns])
    matrices = entries.reshape(count, rows, columns).copy()
    sides = [np.split(both.copy(), [rows]) for both in masses.reshape(count, -1)]

    def work() -> Callable[[], float]:
        totals = [
            emd2(supply, demand, matrix, numItermax=2**40, center_dual=False)
            for (supply, demand), matrix in zip(sides, matrices, strict=True)
        ]
        return lambda: float(sum(totals))

    return work


if __name__ == "__main__":
    serve(
        {
            "ortools-flow": ortools_flow,
            "pot-capacities": pot_capacities,
            "lapjv-repeated": lapjv_repeated,
            "pot-transports": pot_transports,
        }
    )
