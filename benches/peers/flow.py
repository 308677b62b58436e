"""Times OR-Tools' least-cost flow on rows and columns with capacities."""

import sys
from collections.abc import Callable

import numpy as np
from protocol import Instance, Work, serve


def ortools_flow(instance: Instance) -> Work:
    """Send each row's capacity through the columns to one sink, loaded in two calls."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    rows, columns, count = instance.rows, instance.columns, instance.count
    first, second, costs = instance.body[:-2].reshape(3, count)
    supply, seats = map(int, instance.body[-2:])
    sink = rows + columns
    tails = np.concatenate([first, np.arange(rows, sink)]).astype(np.int32)
    heads = np.concatenate([second + rows, np.full(columns, sink)]).astype(np.int32)
    limits = np.repeat(np.array([1, seats], dtype=np.int64), [count, columns])
    prices = np.concatenate([costs, np.zeros(columns, dtype=np.int64)])
    supplies = np.repeat([supply, 0, -supply * rows], [rows, columns, 1])
    nodes = np.arange(sink + 1, dtype=np.int32)

    def work() -> Callable[[], float]:
        solver = SimpleMinCostFlow()
        solver.add_arcs_with_capacity_and_unit_cost(tails, heads, limits, prices)
        solver.set_nodes_supplies(nodes, supplies)
        status = solver.solve()
        if status != solver.OPTIMAL:
            sys.exit(f"OR-Tools ended with {status}")
        return lambda: float(solver.optimal_cost())

    return work


if __name__ == "__main__":
    serve({"ortools-flow": ortools_flow})
