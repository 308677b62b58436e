"""The drop-ins for SciPy."""

import warnings
from typing import Any

import numpy as np

from . import _native
from ._instance import (
    Instance,
    InvalidWeightError,
    compressed,
    from_compressed,
    from_matrix,
    is_sparse,
    stored_ends,
)
from ._numbers import Array
from ._question import Question
from ._result import InfeasibleError
from ._solve import solve_instance


def assign(cost_matrix: Any, maximize: bool) -> tuple[Array, Array]:
    """What the extension's `linear_sum_assignment` calls unless the matrix is small and plain."""
    instance = from_matrix(cost_matrix)
    is_converted = instance.weights is not cost_matrix
    if is_converted and (pairs := _native.assign_small(instance.weights, maximize)):
        return pairs
    rows, columns = _full_matching(instance, maximize, "cost matrix is infeasible")
    return rows.astype(np.intp), columns.astype(np.intp)


def min_weight_full_bipartite_matching(
    biadjacency: Any, maximize: bool = False
) -> tuple[Array, Array]:
    """The rows, in order, and the columns of the lightest matching that covers the smaller side.

    The edges are the entries of a CSR, CSC or COO array. Stored zeros are dropped with a warning.

    >>> from scipy.sparse import csr_array
    >>> rows, columns = min_weight_full_bipartite_matching(csr_array([[3, 1, 0], [0, 2, 9]]))
    >>> rows.tolist(), columns.tolist()
    ([0, 1], [0, 1])

    Raises `InfeasibleError` if there is no such matching.
    """
    instance = from_compressed(_checked(biadjacency))
    if not instance.weights.all():
        warnings.warn("explicit zero weights are removed before matching", stacklevel=2)
        instance = instance._replace(weights=np.ma.masked_equal(instance.weights, 0))
    rows, columns = _full_matching(instance, maximize, "no full matching exists")
    # SciPy numbers the larger side in 32 bits.
    if biadjacency.shape[0] > biadjacency.shape[1]:
        return rows.astype(np.int32), columns.astype(np.intp)
    return rows.astype(np.intp), columns.astype(np.int32)


def maximum_bipartite_matching(graph: Any, perm_type: str = "row") -> Array:
    """A matching with the most edges: each column's row, or with `"column"` each row's column.

    The edges are the stored entries of a CSR, CSC or COO array, zeros included. A row or column
    that stays free has -1.

    >>> from scipy.sparse import csr_array
    >>> maximum_bipartite_matching(csr_array([[0, 0, 1], [1, 0, 1]])).tolist()
    [1, -1, 0]
    """
    column_of, row_of = _native.most_pairs(stored_ends(_checked(graph)), *graph.shape)
    return column_of if perm_type == "column" else row_of


def _checked(graph: Any) -> Any:
    if not is_sparse(graph):
        raise TypeError("graph must be sparse")
    if graph.format not in ("csr", "csc", "coo"):
        raise TypeError("graph must be in CSC, CSR, or COO format.")
    return compressed(graph)


def _full_matching(instance: Instance, maximize: bool, infeasible: str) -> Array:
    """The rows and the columns. Errors begin with SciPy's words, which its users match."""
    try:
        return solve_instance(instance, Question(not maximize, "full")).indices.T
    except InvalidWeightError as error:
        raise ValueError(f"matrix contains invalid numeric entries: {error}") from None
    except InfeasibleError as error:
        error.args = (f"{infeasible}: {error.reason}",)
        raise
