"""The two answers that come with a proof: a matching, or that there is none."""

import json
import os
import sys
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

# What the extension returns, in its order. Pickles hold these by name.
_FIELDS = (
    "indices",
    "edges",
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

# A solver's sums of floats are rounded more than once, and the checker's are exact.
_FLOAT_TOLERANCE = 1e-12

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
    """The sum of the pairs' weights: an exact `int` if the weights are integers."""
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
        an optimal matching the two are equal. With capacities, the first holds for the pairs that
        are not used, and the opposite for those that are. A capacity of 0 allows no pair.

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
        """The price of making a pair at all. It is 0 but for the cardinality `"max"` or a limit."""
        self._two_sided_prices()
        price: float = self._pair_price
        return price

    def verify(self) -> None:
        """Runs the checker, which shares no code with the solvers, on the input and the question.

        It raises `VerificationError` unless the pairs are a matching of the kind asked for, and the
        proof bears out the weight, the bound and the status.
        """
        # A solve that was stopped promises no more than its bound.
        question = self._question._replace(epsilon=1.0) if self.stopped else self._question
        found = _native.verify(self._instance, question, self._proof, self._matched())
        if found is None:
            raise _native.VerificationError("the proof shows that there is no such matching")
        allowance = self._allowance(*found[:2])
        for name, proven in zip(("weight", "bound", "status"), found, strict=True):
            stated = getattr(self, name)
            if stated != proven and (name == "status" or not abs(stated - proven) <= allowance):
                raise _native.VerificationError(
                    f"the stated {name} is {stated}, but the checker finds {proven}"
                )

    def save_certificate(self, path: str | os.PathLike[str]) -> None:
        """Checks the proof, and writes it in the format that `maxweight verify` reads."""
        _save(path, self._instance, self._question, self._proof, self._matched())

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
        return stored | _store(self._instance, self._question, self._proof)

    def __setstate__(self, state: dict[str, Any]) -> None:
        instance, question, proof = _restore(state)
        found = (*(state[name] for name in _FIELDS[:-1]), proof)
        Result.__init__(self, instance, question, found)

    @property
    def _instance(self) -> _Input:
        source = self._source
        if self._layer is None or isinstance(source, PointSets):
            return source
        return source.layer(self._layer)

    def _allowance(self, weight: float, bound: float) -> float:
        """How far a stated total may be from the checker's."""
        source = self._instance
        if isinstance(source, PointSets):
            # No cost is negative, so their sum is that of their magnitudes.
            terms = [weight]
        elif source.weights.dtype.kind == "f":
            terms = source.weights.flat[self._edges].tolist()
        else:
            return 0.0
        sizes = np.minimum(np.abs([*terms, bound]), sys.float_info.max)
        return float((_FLOAT_TOLERANCE * sizes).sum())

    @cached_property
    def _labelled_pairs(self) -> Array:
        sides = zip(self._instance.labels or (), self.indices.T, strict=True)
        return np.stack([_named(labels, numbers) for labels, numbers in sides], axis=1)

    def _matched(self) -> Array:
        """The two ends and the edge of each pair, as the checker numbers them."""
        triples = np.column_stack([self.indices, self._edges]).astype(np.int64)
        if self._instance.columns is not None:
            triples[:, 1] += self._instance.rows
        return np.ascontiguousarray(triples)

    def _two_sided_prices(self) -> Array:
        if self._instance.columns is None:
            kind = "one set of points" if isinstance(self._source, PointSets) else "a general graph"
            raise AttributeError(f"only rows and columns have prices, and this is {kind}")
        prices: Array = self._prices
        return prices


class InfeasibleError(ValueError):
    """No matching has the cardinality asked for. The error holds the proof.

    >>> import maxweight
    >>> try:
    ...     maxweight.solve([[1, np.inf], [2, np.inf]], minimize=True, cardinality="full")
    ... except maxweight.InfeasibleError as error:
    ...     error.verify()
    ...     print(error.kind, error.members.tolist())
    hall-rows [0, 1]
    """

    kind: str
    """`"hall-rows"`, `"hall-columns"`, `"row-shortage"`, `"column-shortage"` or `"tutte-set"`."""
    members: Array
    """The rows, columns or vertices of the proof: their labels, if there are any."""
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
    def _of(cls, instance: Instance, question: Question, proof: _native.Proof) -> "InfeasibleError":
        kind, members, shortage = proof.obstacle()
        if instance.labels is not None:
            members = _named(instance.labels["column" in kind], members)
        reason = _reason(kind, members, shortage)
        error = cls(f"no such matching exists: {reason}")
        error.kind, error.members, error.reason = kind, members, reason
        error._stored = _store(instance, question, proof)
        return error


def _reason(kind: str, members: Array, shortage: tuple[int, int] | None) -> str:
    names = str(members[:_SHOWN].tolist())
    if len(members) > _SHOWN:
        names += f" and {len(members) - _SHOWN} more"
    side, other = ("columns", "rows") if "column" in kind else ("rows", "columns")
    if shortage is not None:
        demand, available = shortage
        pairs = "pair" if demand == 1 else "pairs"
        return f"the {side} {names} need {demand} {pairs}, but can get only {available}"
    if kind != "tutte-set":
        return f"the {side} {names} have too few {other} to choose from"
    if len(members):
        return f"removing the vertices {names} leaves more than {len(members)} odd components"
    return "a connected component has an odd number of vertices"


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
    matched: Array | None,
) -> None:
    reading = json.dumps(instance.reading_options())
    text = _native.certificate(instance, question, proof, matched, reading)
    with open(path, "wb") as file:
        file.write(text)


def _store(instance: _Input, question: Question, proof: _native.Proof) -> dict[str, Any]:
    """Plain values only, so that a pickle does not depend on the package's private names."""
    version, key = (2, "points") if isinstance(instance, PointSets) else (1, "instance")
    return {
        "version": version,
        key: instance._asdict(),
        "question": question._asdict(),
        "proof": proof.to_json(),
    }


def _restore(state: dict[str, Any]) -> tuple[_Input, Question, _native.Proof]:
    has_points = stored_form(state)["version"] == 2
    instance = PointSets(**state["points"]) if has_points else Instance(**state["instance"])
    return instance, Question(**state["question"]), _native.Proof.from_json(state["proof"])
