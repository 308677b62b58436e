"""The drop-in for lap."""

import math
from typing import Any, Literal, overload

import numpy as np

from ._instance import Instance, from_matrix, without_forbidden
from ._native import SMALL_ENTRIES, mates_small
from ._numbers import Array, as_floats
from ._question import Question
from ._result import InfeasibleError
from ._solve import solve_instance


@overload
def lapjv(
    cost: Any, extend_cost: bool = ..., cost_limit: float = ..., return_cost: Literal[True] = ...
) -> tuple[float, Array, Array]: ...
@overload
def lapjv(
    cost: Any, extend_cost: bool = ..., cost_limit: float = ..., *, return_cost: Literal[False]
) -> tuple[Array, Array]: ...
@overload
def lapjv(
    cost: Any, extend_cost: bool = ..., cost_limit: float = ..., return_cost: bool = ...
) -> tuple[float, Array, Array] | tuple[Array, Array]: ...
def lapjv(
    cost: Any, extend_cost: bool = False, cost_limit: float = math.inf, return_cost: bool = True
) -> tuple[float, Array, Array] | tuple[Array, Array]:
    """The cheapest assignment: its cost, each row's column and each column's row, or -1 for none.

    A matrix that is not square needs `extend_cost` or a `cost_limit`. With a limit, the assignment
    has the least sum of `cost - cost_limit`, so that every pair costs less than the limit.

    >>> distances = np.array([[0.2, 4.0, 9.0], [3.0, 8.0, 1.5]])
    >>> total, column_of, row_of = lapjv(distances, extend_cost=True, cost_limit=1.0)
    >>> total, column_of.tolist(), row_of.tolist()
    (0.2, [0, -1], [0, -1, -1])
    """
    if not cost_limit > -math.inf:
        raise ValueError("cost_limit must be finite or positive infinity")
    limit = None if cost_limit == math.inf else cost_limit
    if np.ndim(cost) != 2:
        raise ValueError("2-dimensional array expected")
    instance = from_matrix(cost)
    rows, columns = instance.weights.shape
    if rows != columns and rows and columns and not extend_cost and limit is None:
        raise ValueError(
            "Square cost array expected. If cost is intentionally non-square, pass "
            "extend_cost=True or set a finite cost_limit."
        )
    instance = without_forbidden(instance, minimize=True)
    is_small = instance.ends is None and rows * columns <= SMALL_ENTRIES
    floats = as_floats(instance.weights) if is_small else None
    found = mates_small(floats, cost_limit) or _mates(instance, limit)
    return found if return_cost else found[1:]


def _mates(instance: Instance, limit: float | None) -> tuple[float, Array, Array]:
    shape = instance.rows, instance.columns or 0
    column_of, row_of = (np.full(size, -1, dtype=np.int32) for size in shape)
    try:
        question = Question(True, "full" if limit is None else "any", limit=limit)
        best = solve_instance(instance, question)
        total, (rows, columns) = float(best.weight), best.indices.T
    except InfeasibleError:
        # Lap then takes forbidden pairs too, and reports an infinite cost.
        total = math.inf
        pairs = solve_instance(instance, Question(True, "max")).indices.T
        rows, columns = (
            np.concatenate([used, np.setdiff1d(np.arange(size), used)])[: min(shape)]
            for used, size in zip(pairs, shape, strict=True)
        )
    column_of[rows], row_of[columns] = columns, rows
    return total, column_of, row_of
