"""The two answers that come with a proof: a matching, or that there is none."""

import json
import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._instance import Instance, stored_form
from ._numbers import Array
from ._points import PointSets
from ._question import Question

_Input: TypeAlias = Instance | PointSets
# The two ends and the edge of each pair, any amounts, and the weight, the bound and the status.
Stated: TypeAlias = tuple[Array, Array | None, float, float, str]

# What the extension returns, in its order. Pickles hold these by name.
_FIELDS = (
    "indices",
    "edges",
    "amounts",
    "prices",
    "pair_price",
    "weight",
    "bound",
    "ratio",
    "status",
    "method",
    "stopped",
    "proof",
)

# The fields of a question that only version 3 of a pickle has.
_LATER_FIELDS = ("row_minimums", "column_minimums", "row_masses", "column_masses", "total")

# How many pairs or vertices a message names.
_SHOWN = 5


class Result:
    """A matching with the proof of how good it is, as `solve` and `match_points` return it.

    It keeps its input, so that it can be verified and pickled. A dense matrix is kept without a
    copy: if that is changed later, `verify` checks against the new entries.

    >>> import maxweight
    >>> best = maxweight.solve(maxweight.Graph(["a", "b", "c"], ["b", "c", "d"], [2, 7, 3]))
    >>> best
    <maxweight.Result: optimal, weight 7, bound 7, 1 pair: ('b', 'c')>
    >>> best.pairs.tolist(), best.indices.tolist(), best.edges.tolist()
    ([['b', 'c']], [[1, 2]], [1])
    """

    indices: Array
    """The pairs as numbers from 0, even if there are labels: a sorted k × 2 integer array."""
    weight: float
    """The sum of the pairs' weights, each times its amount. With integers it is an exact `int`."""
    bound: float
    """No matching is better than this."""
    ratio: float
    """The proven share of the optimum, from 0 to 1."""
    status: str
    """`"optimal"`, or `"approximate"` if the weight does not reach the bound."""
    method: str
    """The method that found the matching."""
    stopped: bool
    """Whether the time limit ended the solve. The bound holds all the same."""

    def __init__(
        self, source: _Input, question: Question, found: tuple[Any, ...], layer: int | None = None
    ) -> None:
        # With a `layer`, the source's weights are a stack of matrices that a batch shares.
        self._source, self._question, self._layer = source, question, layer
        (
            self.indices,
            self._edges,
            self._amounts,
            self._prices,
            self._pair_price,
            self.weight,
            self.bound,
            self.ratio,
            self.status,
            self.method,
            self.stopped,
            self._proof,
        ) = found

    @property
    def pairs(self) -> Array:
        """A k × 2 array of `(row, column)`, or of two vertices: their labels, if there are any."""
        return self.indices if self._source.labels is None else self._labelled_pairs

    @property
    def amounts(self) -> Array:
        """How much each pair carries. Without masses that is 1."""
        amounts: Array | None = self._amounts
        return np.ones(len(self.indices), dtype=np.int64) if amounts is None else amounts

    @property
    def unmatched_rows(self) -> Array:
        """The rows that are in no pair, in order: their labels, if there are any.

        >>> import maxweight
        >>> best = maxweight.solve([[0.2, 4.0], [0.7, 3.0]], minimize=True, limit=1.0)
        >>> best.unmatched_rows.tolist(), best.unmatched_columns.tolist()
        ([1], [1])
        """
        self._need_two_sides("unmatched rows; see `unmatched`")
        return self._unmatched(0, self._source.rows, self.indices[:, 0])

    @property
    def unmatched_columns(self) -> Array:
        """The columns that are in no pair. See `unmatched_rows`."""
        self._need_two_sides("unmatched columns; see `unmatched`")
        return self._unmatched(1, self._source.columns or 0, self.indices[:, 1])

    @property
    def unmatched(self) -> Array:
        """The vertices of a general graph, or the points of one set, that are in no pair."""
        if self._source.columns is not None:
            raise AttributeError("with two sides, see `unmatched_rows` and `unmatched_columns`")
        return self._unmatched(0, self._source.rows, self.indices)

    @property
    def row_loads(self) -> Any:
        """How many pairs each row is in, or with masses how much it sends.

        This is a dictionary if there are labels, and otherwise an array.

        >>> import maxweight
        >>> wishes = maxweight.Graph(["Ann", "Bo"], ["art", "art"], bipartite=True)
        >>> maxweight.solve(wishes, column_capacities={"art": 9, "law": 9}).column_loads
        {'art': 2, 'law': 0}
        """
        return self._loads(0, self._source.rows)

    @property
    def column_loads(self) -> Any:
        """How many pairs each column is in, or how much it gets. See `row_loads`."""
        return self._loads(1, self._source.columns or 0)

    @property
    def edges(self) -> Array:
        """The place of each pair among the input's edges, or in the flattened matrix.

        For points, that is the matrix of all their costs.
        """
        source = self._instance
        edges: Array = self._edges
        if isinstance(source, PointSets):
            u, v = self.indices.astype(np.int64).T
            edges = u * (source.rows if source.columns is None else source.columns) + v
        elif source.edge_ids is not None:
            edges = source.edge_ids[edges]
        return edges

    @property
    def row_prices(self) -> Array:
        """The dual value of each row.

        For every pair that is allowed, its row's price, its column's and `pair_price` add up to at
        most its cost when minimizing, and to at least its weight when maximizing. On the pairs of
        an optimal matching the two are equal. With capacities, minimums or a total, the first
        holds for the pairs that are not used, and the opposite for those that are. A capacity or a
        mass of 0 allows no pair.

        >>> import maxweight
        >>> cost = np.array([[4, 1], [2, 8]])
        >>> best = maxweight.solve(cost, minimize=True, cardinality="full")
        >>> slack = cost - best.row_prices[:, None] - best.column_prices
        >>> bool((slack >= 0).all()), slack[tuple(best.pairs.T)].tolist()
        (True, [0, 0])
        """
        return self._two_sided_prices()[: self._instance.rows]

    @property
    def column_prices(self) -> Array:
        """The dual value of each column. See `row_prices`."""
        return self._two_sided_prices()[self._instance.rows :]

    @property
    def pair_price(self) -> float:
        """The price of making a pair at all. It is 0 but for a limit, a total or `"max"`."""
        self._two_sided_prices()
        price: float = self._pair_price
        return price

    def to_frame(self) -> Any:
        """The pairs as a pandas data frame, with labels if there are any.

        Its columns are `row` and `column`, or within one set `u` and `v`; then `weight`, and with
        masses `amount`.

        >>> import maxweight
        >>> maxweight.solve([[4, 1, 3], [2, 0, 5]], minimize=True).to_frame()
           row  column  weight
        0    0       1       1
        1    1       0       2
        """
        import pandas as pd

        source = self._instance
        if isinstance(source, PointSets):
            second = source.a if source.b is None else source.b
            ends = source.a[self.indices[:, 0]], second[self.indices[:, 1]]
            weights = _native.costs(PointSets(*ends, source.metric))
        else:
            weights = source.weights.flat[self._edges]
        names = ("u", "v") if source.columns is None else ("row", "column")
        table = dict(zip(names, self.pairs.T, strict=True)) | {"weight": weights}
        if self._amounts is not None:
            table["amount"] = self._amounts
        return pd.DataFrame(table).infer_objects()

    def verify(self) -> None:
        """Runs the checker, which shares no code with the solvers, on the input and the question.

        It raises `VerificationError` unless the pairs are a matching of the kind asked for, and the
        proof bears out the weight, the bound and the status.
        """
        # A solve that was stopped promises no more than its bound.
        question = self._question._replace(epsilon=1.0) if self.stopped else self._question
        _native.verify(self._instance, question, self._proof, self._stated())

    def save_certificate(self, path: str | os.PathLike[str]) -> None:
        """Checks the proof, and writes it in the format that `maxweight verify` reads."""
        _save(path, self._instance, self._question, self._proof, self._stated())

    def __repr__(self) -> str:
        count = len(self.indices)
        shown = self.indices[:_SHOWN].tolist()
        if (labels := self._instance.labels) is not None:
            shown = [(labels[0][u], labels[1][v]) for u, v in shown]
        pairs = ", ".join([repr(tuple(pair)) for pair in shown] + ["..."] * (count > _SHOWN))
        ratio = "" if self.status == "optimal" else f", ratio {int(self.ratio * 1e6) / 1e6}"
        return (
            f"<maxweight.Result: {self.status}{', stopped' * self.stopped}, weight {self.weight}, "
            f"bound {self.bound}{ratio}, {count} pair{'s' * (count != 1)}{': ' * (count > 0)}"
            f"{pairs}>"
        )

    def __getstate__(self) -> dict[str, Any]:
        found = {name.lstrip("_"): value for name, value in vars(self).items()}
        stored = {name: found[name] for name in _FIELDS}
        if self._amounts is None:
            del stored["amounts"]
        return stored | _store(self._instance, self._question, self._proof)

    def __setstate__(self, state: dict[str, Any]) -> None:
        instance, question, proof = _restore(state)
        state = {"amounts": None} | state
        found = (*(state[name] for name in _FIELDS[:-1]), proof)
        Result.__init__(self, instance, question, found)

    @property
    def _instance(self) -> _Input:
        source = self._source
        if self._layer is None or isinstance(source, PointSets):
            return source
        return source.layer(self._layer)

    def _loads(self, side: int, count: int) -> Any:
        self._need_two_sides("loads")
        loads, labels = np.zeros(count, dtype=self.amounts.dtype), self._source.labels
        np.add.at(loads, self.indices[:, side], self.amounts)
        return loads if labels is None else dict(zip(labels[side], loads.tolist(), strict=True))

    def _unmatched(self, side: int, count: int, matched: Array) -> Array:
        is_free = np.ones(count, dtype=bool)
        is_free[matched] = False
        free, labels = np.flatnonzero(is_free), self._source.labels
        return free if labels is None else _named(labels[side], free)

    @cached_property
    def _labelled_pairs(self) -> Array:
        sides = zip(self._instance.labels or (), self.indices.T, strict=True)
        return np.stack([_named(labels, numbers) for labels, numbers in sides], axis=1)

    def _stated(self) -> Stated:
        """The result as the checker takes it."""
        triples = np.column_stack([self.indices, self._edges]).astype(np.int64)
        if self._instance.columns is not None:
            triples[:, 1] += self._instance.rows
        amounts = self._amounts
        if amounts is not None:
            amounts = amounts.astype(np.float64 if amounts.dtype.kind == "f" else np.uint64)
        return np.ascontiguousarray(triples), amounts, self.weight, self.bound, self.status

    def _need_two_sides(self, what: str) -> None:
        if self._instance.columns is None:
            kind = "one set of points" if isinstance(self._source, PointSets) else "a general graph"
            raise AttributeError(f"this is {kind}, and only rows and columns have {what}")

    def _two_sided_prices(self) -> Array:
        self._need_two_sides("prices")
        prices: Array = self._prices
        return prices


class InfeasibleError(ValueError):
    """The cardinality, the minimums or the total cannot be met. The error holds the proof.

    >>> import maxweight
    >>> try:
    ...     maxweight.solve([[1, np.inf], [2, np.inf]], minimize=True, cardinality="full")
    ... except maxweight.InfeasibleError as error:
    ...     error.verify()
    ...     print(error.kind, error.members.tolist())
    hall-rows [0, 1]
    """

    kind: str
    """What kind of proof it is.

    That is `"hall-rows"`, `"hall-columns"` or `"tutte-set"` for a matching; `"row-shortage"` or
    `"column-shortage"` with capacities or minimums; `"row-mass-shortage"` or
    `"column-mass-shortage"` with masses; and `"total-too-high"` or `"total-too-low"`.
    """
    members: Any
    """The rows, columns or vertices at fault: their labels, if there are any.

    For a total it is a pair: the rows, and the columns.
    """
    reason: str
    """What the members show, in words."""
    # An exception is pickled with its attributes as they are, so this one has the stored form.
    _stored: dict[str, Any]

    def verify(self) -> None:
        """Runs the checker on the input and the question. Raises `VerificationError` if it fails."""
        _native.verify(*_restore(self._stored), None)

    def save_certificate(self, path: str | os.PathLike[str]) -> None:
        """Checks the proof, and writes it in the format that `maxweight verify` reads."""
        _save(path, *_restore(self._stored), None)

    @classmethod
    def _of(cls, instance: _Input, question: Question, proof: _native.Proof) -> "InfeasibleError":
        kind, rows, columns, figures = proof.obstacle()
        if instance.labels is not None:
            rows, columns = _named(instance.labels[0], rows), _named(instance.labels[1], columns)
        reason = _reason(kind, rows, columns, figures)
        error = cls(f"no such matching exists: {reason}")
        error.kind, error.reason = kind, reason
        error.members = (
            (rows, columns) if "total" in kind else columns if "column" in kind else rows
        )
        error._stored = _store(instance, question, proof)
        return error


def _reason(kind: str, rows: Array, columns: Array, figures: list[float]) -> str:
    if kind == "tutte-set":
        if not len(rows):
            return "a connected component has an odd number of vertices"
        return f"removing the vertices {_brief(rows)} leaves more than {len(rows)} odd components"
    sides = [f"the rows {_brief(rows)}", f"the columns {_brief(columns)}"]
    short, other = (sides[1], "rows") if "column" in kind else (sides[0], "columns")
    if not figures:
        return f"{short} have too few {other} to choose from"
    needed, possible = figures
    both = " and ".join(side for side, ids in zip(sides, (rows, columns), strict=True) if len(ids))
    if kind == "total-too-high":
        return f"the total is {needed}, but {both or 'the edges'} allow only {possible}"
    if kind == "total-too-low":
        return f"the total is {possible}, but the minimums of {both} need {needed} pairs"
    if "mass" in kind:
        return f"{short} have the mass {needed}, but their {other} have only {possible}"
    return f"{short} need {needed} pair{'s' * (needed != 1)}, but can get only {possible}"


def _brief(members: Array) -> str:
    more = f" and {len(members) - _SHOWN} more" * (len(members) > _SHOWN)
    return f"{members[:_SHOWN].tolist()}{more}"


def _named(labels: Sequence[Any], numbers: Array) -> Array:
    """An array of the numbers' labels: of integers if they all are, and else of objects."""
    names = [labels[number] for number in numbers.tolist()]
    if all(type(name) is int and -(2**63) <= name < 2**63 for name in names):
        return np.array(names, dtype=np.int64)
    # `np.array` would take labels that are tuples apart.
    return np.fromiter(names, dtype=object, count=len(names))


def _save(
    path: str | os.PathLike[str],
    instance: _Input,
    question: Question,
    proof: _native.Proof,
    stated: Stated | None,
) -> None:
    reading = json.dumps(instance.reading_options())
    text = _native.certificate(instance, question, proof, stated, reading)
    with open(path, "wb") as file:
        file.write(text)


def _store(instance: _Input, question: Question, proof: _native.Proof) -> dict[str, Any]:
    """Plain values only, so that a pickle does not depend on the package's private names."""
    version, key = (2, "points") if isinstance(instance, PointSets) else (1, "instance")
    asked = question._asdict()
    del asked["seed"]
    if all(asked[name] is None for name in _LATER_FIELDS):
        asked = {name: value for name, value in asked.items() if name not in _LATER_FIELDS}
    else:
        version = 3
    return {
        "version": version,
        key: instance._asdict(),
        "question": asked,
        "proof": proof.to_json(),
    }


def _restore(state: dict[str, Any]) -> tuple[_Input, Question, _native.Proof]:
    has_points = "points" in stored_form(state)
    instance = PointSets(**state["points"]) if has_points else Instance(**state["instance"])
    return instance, Question(**state["question"]), _native.Proof.from_json(state["proof"])
