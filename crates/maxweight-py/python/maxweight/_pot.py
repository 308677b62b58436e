"""The drop-ins for POT, the Python Optimal Transport library."""

import sys
import warnings
from typing import Any, NamedTuple

import numpy as np

from ._instance import Instance, check_size, from_matrix, is_sparse
from ._numbers import Array, as_numbers
from ._question import Question
from ._result import InfeasibleError, Result
from ._solve import solve_instance

# POT's default. It stands for "no limit" here, whatever the size of the problem.
_USUAL_ITERATIONS = 100_000

# The sums of the two sides count as equal if they are closer than this, as in POT.
_SUM_TOLERANCE = 1.5e-6

# POT's words and result code, which its users match.
_INFEASIBLE, _OPTIMAL = 0, 1
_INFEASIBLE_WARNING = "Problem infeasible. Check that a and b are in the simplex"


def emd(
    a: Any,
    b: Any,
    M: Any,
    numItermax: int = _USUAL_ITERATIONS,
    log: bool = False,
    center_dual: bool = True,
    numThreads: int | str = 1,
    check_marginals: bool = True,
    potentials_init: Any = None,
) -> Any:
    """The cheapest plan that moves the histogram `a` to the histogram `b`.

    Parameters
    ----------
    a, b
        The mass of each row and of each column. An empty list gives all the same mass, with a sum
        of 1. The plan has the type of `a`.
    M
        The cost of moving one unit from each row to each column: an array, in which `inf` forbids a
        pair, or a SciPy sparse array of the pairs that are allowed. The plan is then sparse too.
    log
        Also return a dictionary with the `cost`, the dual variables `u` and `v`, a `warning` or
        `None`, and the `result_code`, which is 1 for an optimum and 0 if there is no plan.
    center_dual
        Shift the dual variables so that `a @ u` equals `b @ v`.
    check_marginals
        Raise `AssertionError` unless `a` and `b` have the same sum, to six decimals. Either way,
        `b` is then scaled to the sum of `a`.
    numItermax, numThreads, potentials_init
        These have no effect: the plan is always optimal.

    If there is no plan, this warns and returns zeros, as POT does. `solve` with `row_masses` and
    `column_masses` would name the rows at fault.

    >>> emd([0.5, 0.5], [0.25, 0.75], [[0.0, 1.0], [1.0, 0.0]]).tolist()
    [[0.25, 0.25], [0.0, 0.5]]
    """
    costs = _Costs.of(M, numThreads)
    a, b = costs.histograms(a, b, 1, check_marginals)
    plan = costs.plan(a, b, numItermax)
    matrix = plan.matrix()
    return (matrix, plan.log(center_dual)) if log else matrix


def emd2(
    a: Any,
    b: Any,
    M: Any,
    processes: int = 1,
    numItermax: int = _USUAL_ITERATIONS,
    log: bool = False,
    return_matrix: bool = False,
    center_dual: bool = True,
    numThreads: int | str = 1,
    check_marginals: bool = True,
    potentials_init: Any = None,
) -> Any:
    """The earth mover's distance: the cost of the plan that `emd` finds.

    With `log` or `return_matrix` it returns a list of the cost and `emd`'s dictionary, to which
    `return_matrix` adds the plan as `G`. If `b` has a histogram in each column, it returns a list
    with a result for each. `processes` has no effect.

    >>> float(emd2([0.5, 0.5], [0.25, 0.75], [[0.0, 1.0], [1.0, 0.0]]))
    0.25
    """
    costs = _Costs.of(M, numThreads)
    a, b = costs.histograms(a, b, 2, check_marginals)
    if processes > 1 and b.ndim == 2:
        warnings.warn("The 'processes' parameter has been deprecated.", stacklevel=2)
    results: list[Any] = []
    for target in b.T if b.ndim == 2 else [b]:
        plan = costs.plan(a, target, numItermax)
        cost = plan.cost if a.dtype.kind != "f" else a.dtype.type(plan.cost)
        if log or return_matrix:
            extra = {"G": plan.matrix()} if return_matrix else {}
            results.append([cost, plan.log(center_dual) | {"cost": cost} | extra])
        else:
            results.append(cost)
    return results if b.ndim == 2 else results[0]


class _Costs(NamedTuple):
    instance: Instance
    shape: tuple[int, int]
    dtype: Any

    @classmethod
    def of(cls, M: Any, threads: int | str) -> "_Costs":
        if threads != 1:
            message = "The 'numThreads' parameter is deprecated, and has no effect."
            warnings.warn(message, DeprecationWarning, stacklevel=3)
        if not is_sparse(M):
            instance = from_matrix(M)
            dtype = instance.weights.dtype
            if dtype.kind != "f":
                instance = instance._replace(weights=instance.weights.astype(np.float64))
            return cls(instance, instance.weights.shape, dtype)
        # Repeated entries stay apart, so that the cheapest counts.
        entries = M.tocoo()
        check_size(sum(M.shape), entries.nnz)
        ends = np.column_stack([entries.row, entries.col]).astype(np.uint32)
        return cls(Instance(entries.data.astype(np.float64), ends, *M.shape), M.shape, M.dtype)

    def histograms(self, a: Any, b: Any, most_dimensions: int, check: bool) -> tuple[Array, Array]:
        a, b = as_numbers(a), as_numbers(b)
        dtype = a.dtype if a.size else b.dtype if b.size else self.dtype
        a, b = (
            side
            if side.size
            else (np.ones(size) / max(size, 1)).astype(np.result_type(dtype, "f4"))
            for side, size in zip((a, b), self.shape, strict=True)
        )
        if a.shape + b.shape[:1] != self.shape or a.ndim != 1 or b.ndim > most_dimensions:
            raise AssertionError(
                f"Dimension mismatch: M has the shape {self.shape}, a {a.shape} and b {b.shape}"
            )
        if check:
            sums = a.sum(dtype=np.float64), b.sum(axis=0, dtype=np.float64)
            if not (abs(sums[0] - sums[1]) < _SUM_TOLERANCE).all():
                raise AssertionError(
                    f"a and b vector must have the same sum, but have {sums[0]} and {sums[1]}"
                )
        return a, b

    def plan(self, a: Array, b: Array, iterations: int) -> "_Plan":
        rows, columns = a.astype(np.float64), b.astype(np.float64)
        supply, demand = rows.sum(), columns.sum()
        if supply > 0 and demand > 0 and rows.min() >= 0 and columns.min() >= 0:
            columns *= supply / demand
            question = Question(True, "full", row_masses=rows, column_masses=columns)
            try:
                best = solve_instance(self.instance, question)
            except InfeasibleError:
                pass
            else:
                # No simplex method makes a plan in fewer steps than it has pairs.
                if iterations != _USUAL_ITERATIONS and iterations < len(best.indices):
                    message = "numItermax has no effect: the plan is optimal."
                    warnings.warn(message, stacklevel=3)
                return _Plan(self, a.dtype, rows, columns, best)
        warnings.warn(_INFEASIBLE_WARNING, stacklevel=3)
        return _Plan(self, a.dtype, rows, columns, None)


class _Plan(NamedTuple):
    costs: _Costs
    dtype: Any
    a: Array
    b: Array
    # `None` if there is no plan.
    best: Result | None

    @property
    def cost(self) -> float:
        return 0.0 if self.best is None else self.best.weight

    def matrix(self) -> Any:
        if self.dtype.kind != "f":
            message = "Input histogram consists of integer, so the transport plan is rounded."
            warnings.warn(message, stacklevel=3)
        if self.best is None:
            amounts, (rows, columns) = np.zeros(0), np.zeros((2, 0), dtype=np.intp)
        else:
            amounts, (rows, columns) = self.best.amounts, self.best.indices.T
        amounts = (amounts if self.dtype.kind == "f" else np.rint(amounts)).astype(self.dtype)
        if self.costs.instance.ends is not None:
            sparse = sys.modules["scipy.sparse"]
            return sparse.coo_array((amounts, (rows, columns)), shape=self.costs.shape)
        matrix = np.zeros(self.costs.shape, dtype=self.dtype)
        matrix[rows, columns] = amounts
        return matrix

    def log(self, is_centred: bool) -> dict[str, Any]:
        u, v = (np.zeros(len(self.a)), np.zeros(len(self.b)))
        if self.best is not None:
            u, v = self.best.row_prices.copy(), self.best.column_prices.copy()
            self._price_the_massless(u, v)
            shift = (self.b @ v - self.a @ u) / (2 * self.a.sum()) if is_centred else 0.0
            u, v = u + shift, v - shift
        dtype = self.dtype if self.dtype.kind == "f" else np.float64
        return {
            "cost": self.cost,
            "u": u.astype(dtype),
            "v": v.astype(dtype),
            "warning": _INFEASIBLE_WARNING if self.best is None else None,
            "result_code": _INFEASIBLE if self.best is None else _OPTIMAL,
        }

    def _price_the_massless(self, u: Array, v: Array) -> None:
        """The proof needs no dual variable where there is no mass. These get the greatest that fit."""
        weights, ends = self.costs.instance.weights, self.costs.instance.ends
        u[self.a == 0] = -np.inf
        for side, masses, own, other in ((1, self.b, v, u), (0, self.a, u, v)):
            if not (empty := masses == 0).any():
                continue
            if ends is None:
                least = ((weights.T if side else weights)[empty] - other).min(axis=1)
            else:
                every = np.full(len(own), np.inf)
                np.minimum.at(every, ends[:, side], weights - other[ends[:, 1 - side]])
                least = every[empty]
            own[empty] = np.where(np.isfinite(least), least, 0.0)
