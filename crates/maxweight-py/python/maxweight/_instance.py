"""The plain form in which every input reaches the extension."""

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ._native import MAX_EDGES, MAX_VERTICES
from ._numbers import Array, as_numbers, as_wide, is_masked


class Instance(NamedTuple):
    """A matrix or a list of edges. Pickles hold these fields by name."""

    # A matrix if there are no `ends`.
    weights: Array
    # The two vertices, or the row and the column, of each edge, as `uint32`.
    ends: Array | None
    # A general graph has `rows` vertices, and its `columns` are `None`.
    rows: int
    columns: int | None
    # The caller's number of each edge, if some were left out.
    edge_ids: Array | None = None
    # The names of the rows and of the columns. A general graph has one list for both.
    labels: tuple[Sequence[Any], Sequence[Any]] | None = None
    # The command line's options that read the file which holds this input.
    reading: dict[str, Any] | None = None
    notes: tuple[str, ...] = ()

    def layer(self, index: int) -> "Instance":
        """One matrix, if the weights are a stack of them."""
        return self._replace(weights=self.weights[index])

    def all_ends(self) -> Array:
        """The `ends`, or the row and the column of each entry of a matrix."""
        if self.ends is not None:
            return self.ends
        return np.indices(self.weights.shape, dtype=np.uint32).reshape(2, -1).T

    def widened(self, rows: Sequence[Any], columns: Sequence[Any]) -> "Instance":
        """The same edges between more rows and columns, which these lists name."""
        check_size(len(rows) + len(columns), self.weights.size)
        return self._replace(
            weights=as_wide(self.weights.reshape(-1)),
            ends=np.ascontiguousarray(self.all_ends()),
            rows=len(rows),
            columns=len(columns),
            labels=None if self.labels is None else (tuple(rows), tuple(columns)),
            reading=self.reading_options(),
        )

    def reading_options(self) -> dict[str, Any]:
        """How the command line should read the input, once it is in a file."""
        if self.reading is not None:
            return self.reading
        return (
            {"format": "matrix"} if self.ends is None else {"bipartite": self.columns is not None}
        )

    def describe(self, edge: int) -> str:
        """What a message calls an edge."""
        if self.ends is None:
            u, v = divmod(edge, self.weights.shape[1])
        else:
            u, v = self.ends[edge].tolist()
        if self.labels is not None:
            u, v = self.labels[0][u], self.labels[1][v]
        if self.columns is None:
            return f"the weight of the edge ({u!r}, {v!r})"
        return f"the entry in row {u!r}, column {v!r}"


class InvalidWeightError(ValueError):
    """A weight is NaN, or the infinity that the objective seeks."""


def check_size(vertices: int, edges: int) -> None:
    if vertices > MAX_VERTICES:
        raise ValueError(f"{vertices} vertices are more than the limit of {MAX_VERTICES}")
    if edges > MAX_EDGES:
        raise ValueError(f"{edges} edges or entries are more than the limit of {MAX_EDGES}")


def from_matrix(values: Any) -> Instance:
    """A dense matrix, which is copied only if the solver cannot read it where it is."""
    if isinstance(values, np.ndarray) and values.ndim == 2:
        # Before any copy: a broadcast array can be of any size.
        check_size(sum(values.shape), values.size)
    matrix = as_numbers(values)
    if matrix.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {matrix.ndim} array")
    if not (matrix.flags.forc and matrix.flags.aligned):
        matrix = matrix.copy(order="K")
    return Instance(matrix, None, *matrix.shape)


def as_weights(values: Any, count: int) -> Array:
    """A copy of the weights of `count` edges, or else ones."""
    if values is None:
        return np.ones(count, dtype=np.int64)
    weights = as_wide(as_numbers(values))
    if weights.shape != (count,):
        raise ValueError(f"expected {count} weights, one for each edge, got {weights.shape}")
    return weights.copy()


def is_sparse(data: object) -> bool:
    """Whether `data` is one of SciPy's sparse arrays or matrices. This does not import SciPy."""
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(data))


def compressed(sparse: Any) -> Any:
    """The array in CSR or CSC form. As in SciPy, this adds up a COO array's repeated entries."""
    if len(sparse.shape) != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {len(sparse.shape)} array")
    check_size(sum(sparse.shape), sparse.nnz)
    return sparse if sparse.format in ("csr", "csc") else _summed(sparse)


def canonical(sparse: Any) -> Any:
    """The array in CSR form, sorted, and with each entry once. The original stays as it is."""
    rows = compressed(sparse).tocsr()
    return rows if rows.has_canonical_format else _summed(rows)


def _summed(sparse: Any) -> Any:
    """A copy in CSR form with each entry once. Repeated entries are added up in 64 bits."""
    entries = sparse.tocoo()

    def added_up(kind: Any) -> Any:
        places = entries.row, entries.col
        return type(entries)((entries.data.astype(kind, copy=False), places), entries.shape).tocsr()

    kind = entries.dtype
    is_narrow = kind.kind in "biuf" and kind.itemsize < 8
    rows = added_up((np.float64 if kind.kind == "f" else np.int64) if is_narrow else kind)
    if rows.nnz < entries.nnz and kind.kind in "iu" and not is_narrow:
        wrapped = np.abs(added_up(np.float64).data - rows.data) > 2.0**63
        if wrapped.any():
            row, column = stored_ends(rows)[wrapped.argmax()].tolist()
            raise OverflowError(f"the sum of the entries at [{row}, {column}] does not fit {kind}")
    return rows


def stored_ends(sparse: Any) -> Array:
    """The row and column of each stored entry of a CSR or CSC array."""
    major = int(sparse.format == "csc")
    ends = np.empty((sparse.nnz, 2), dtype=np.uint32)
    lines = np.arange(sparse.shape[major], dtype=np.uint32)
    ends[:, major] = np.repeat(lines, np.diff(sparse.indptr))
    ends[:, 1 - major] = sparse.indices[: sparse.nnz]
    return ends


def from_compressed(sparse: Any) -> Instance:
    """Each stored entry of a CSR or CSC array as an edge."""
    weights = as_wide(as_numbers(sparse.data[: sparse.nnz]))
    return Instance(weights, stored_ends(sparse), *sparse.shape)


def without_forbidden(instance: Instance, minimize: bool) -> Instance:
    """The same problem with no mask, and no infinities among integers."""
    weights = instance.weights
    if is_masked(weights):
        forbidden = np.ma.getmaskarray(weights)
        if instance.ends is None and weights.dtype.kind == "f":
            return instance._replace(weights=np.ma.filled(weights, _avoided(minimize)))
        instance = _without(instance._replace(weights=np.ma.getdata(weights)), forbidden)
    if instance.weights.dtype == object:
        if error := invalid_weight(instance, minimize):
            raise error
        if (forbidden := instance.weights == _avoided(minimize)).any():
            instance = _without(instance, forbidden)
    return instance


def invalid_weight(instance: Instance, minimize: bool) -> InvalidWeightError | None:
    """The error for the first weight that is NaN or infinitely good, if there is one."""
    weights = instance.weights
    with np.errstate(invalid="ignore"):
        invalid = ~(weights > -np.inf if minimize else weights < np.inf)
    if not invalid.any():
        return None
    edge = int(invalid.argmax())
    return InvalidWeightError(
        f"{instance.describe(edge)} is {weights.flat[edge]}: when "
        f"{'minimizing' if minimize else 'maximizing'}, {_avoided(minimize)} forbids a pair"
    )


def _avoided(minimize: bool) -> float:
    return np.inf if minimize else -np.inf


def _without(instance: Instance, forbidden: Array) -> Instance:
    kept = np.flatnonzero(~forbidden)
    ends = np.argwhere(~forbidden) if instance.ends is None else instance.ends[kept]
    return instance._replace(
        weights=as_wide(as_numbers(instance.weights[~forbidden])),
        ends=np.ascontiguousarray(ends, dtype=np.uint32),
        edge_ids=kept if instance.edge_ids is None else instance.edge_ids[kept],
        reading=instance.reading_options(),
    )


def stored_form(state: dict[str, Any]) -> dict[str, Any]:
    """The state of a pickle, unless it is from a later release."""
    # Version 2 is for points, and version 3 for minimums, masses or a total on any input.
    if state["version"] not in (1, 2, 3):
        raise ValueError(
            f"the pickle has format version {state['version']}, and this release knows only 1 to 3"
        )
    return state
