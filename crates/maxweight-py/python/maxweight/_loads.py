"""Capacities, minimums and masses: what is given for each row and column, checked and in order."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ._instance import Instance
from ._numbers import Array, as_numbers, is_masked
from ._points import PointSets
from ._question import Question
from ._vertices import repeats

# Each kind's word for one value, and the value of a side that is given none.
_KINDS = {"capacities": ("capacity", 1), "minimums": ("minimum", 0), "masses": ("mass", 1)}

# Sums of `float32` masses that differ by no more than this share are meant to be equal.
_SINGLE_ROUNDING = 8 * float(np.finfo(np.float32).eps)


class Loads(NamedTuple):
    """The arguments as the user gave them. Each holds the rows' and the columns'."""

    capacities: tuple[Any, Any]
    minimums: tuple[Any, Any]
    masses: tuple[Any, Any]

    def kinds(self) -> list[str]:
        """Those that are given."""
        return [
            kind
            for kind, (rows, columns) in zip(_KINDS, self, strict=True)
            if rows is not None or columns is not None
        ]

    def with_unchosen(self, graph: Instance) -> Instance:
        """The graph, with a row or a column without edges for each that only a mapping names."""
        if graph.columns is None or not self.kinds():
            return graph
        old = [side.labels for side in _sides(graph, (None,))]
        new = [*map(_with_named, old, zip(*self, strict=True))]
        return graph if [*map(len, new)] == [*map(len, old)] else graph.widened(*new)

    def added_to(self, question: Question, source: Instance | PointSets, *frames: Any) -> Question:
        """The whole question. `frames` are the user's own matrix, or the two sets of points."""
        kinds = self.kinds()
        found: dict[str, Any] = {}
        if source.columns is None:
            if not kinds and question.total is None:
                return question
            is_graph = isinstance(source, Instance)
            remedy = "make the Graph with bipartite=True" if is_graph else "give a second set, b"
            what = f"{kinds[0]} need" if kinds else "a total needs"
            raise ValueError(f"{what} rows and columns: {remedy}")
        sides = _sides(source, frames) if kinds else []
        for kind in kinds:
            arrays = [
                side.numbers(kind, given)
                for side, given in zip(sides, getattr(self, kind), strict=True)
            ]
            if kind == "masses":
                arrays = _balanced(arrays, sides)
            for side, array in zip(sides, arrays, strict=True):
                found[f"{side.name}_{kind}"] = array if array.ndim else array.item()
        if "minimums" in kinds and "masses" not in kinds:
            for side in sides:
                side.check_minimums(found)
        return question._replace(**found)


class _Side(NamedTuple):
    """The rows or the columns."""

    name: str
    labels: Sequence[Any]
    # Whether the labels are those of a `Graph`, and not a data frame's or mere places.
    are_names: bool

    def numbers(self, kind: str, given: Any) -> Array:
        """One number or a list, as `uint64`, or for masses as floats."""
        (noun, usual), argument = _KINDS[kind], f"{self.name}_{kind}"
        values = as_numbers(usual if given is None else self._in_order(argument, given))
        if values.shape not in ((), (len(self.labels),)):
            raise ValueError(
                f"{argument} must be one number or {len(self.labels)}, got the shape {values.shape}"
            )
        if is_masked(values):
            raise ValueError(f"{argument} has masked entries")
        if kind == "masses" and values.dtype.kind == "f":
            if not values.size or values.min() >= 0 and values.max() < np.inf:
                return values
            valid, wanted = (values >= 0) & (values < np.inf), "finite number from 0 up"
        else:
            with np.errstate(invalid="ignore"):
                valid = np.asarray((values >= 0) & (values < 2**64) & (values % 1 == 0), dtype=bool)
            if valid.all():
                return values.astype(np.uint64)
            wanted = "whole number from 0 to 2**64 - 1"
        first = int(valid.argmin())
        whose = self._one(first) if values.ndim else f"the {self.name}s"
        raise ValueError(f"the {noun} of {whose} is {values.flat[first]}, which is no {wanted}")

    def check_minimums(self, found: dict[str, Any]) -> None:
        least, most = (
            np.broadcast_to(np.asarray(found.get(key, 1), dtype=np.uint64), len(self.labels))
            for key in (f"{self.name}_minimums", f"{self.name}_capacities")
        )
        if (above := least > most).any():
            first = int(above.argmax())
            raise ValueError(
                f"{self._one(first)} has the minimum {least[first]}, which is above its capacity "
                f"of {most[first]}: raise that with {self.name}_capacities"
            )

    def _one(self, place: int) -> str:
        return f"the {self.name} {self.labels[place]!r}"

    def _in_order(self, argument: str, given: Any) -> Any:
        """The values of a mapping, or of a pandas series, in the order of the labels."""
        if not hasattr(given, "keys"):
            return given
        if hasattr(given, "__array__") and not self.are_names:
            # A series is a plain list if there are no labels to hold its own against.
            keys, places = list(given.keys()), list(range(len(self.labels)))
            if keys == list(self.labels) or (
                set(keys).isdisjoint(self.labels) and (keys == places or places == [*self.labels])
            ):
                return given
        for label in self.labels:
            if label not in given:
                raise ValueError(f"{argument} has no entry for the {self.name} {label!r}")
        if repeated := repeats(given.keys()):
            raise ValueError(f"{argument} has two entries for the {self.name} {repeated[0]!r}")
        if not self.are_names and not isinstance(self.labels, range):
            for key in set(given.keys()).difference(self.labels):
                raise ValueError(
                    f"{argument} names {key!r}, which is no {self.name} of the data frame: remove "
                    "it, or to keep it without pairs, solve Graph.from_matrix(frame)"
                )
        return [given[label] for label in self.labels]


def _with_named(labels: Sequence[Any], arguments: tuple[Any, ...]) -> Sequence[Any]:
    """The labels of a side, and then those that a complete mapping has beside them."""
    for keys in (list(given.keys()) for given in arguments if hasattr(given, "keys")):
        if len(keys) <= len(labels) or not (known := set(labels)).issubset(keys):
            continue
        if not isinstance(labels, range):
            labels = (*labels, *dict.fromkeys(key for key in keys if key not in known))
        elif set(keys) == set(range(len(keys))):
            labels = range(len(keys))
    return labels


def _sides(source: Instance | PointSets, frames: tuple[Any, ...]) -> list[_Side]:
    if source.labels is not None:
        return [_Side("row", source.labels[0], True), _Side("column", source.labels[1], True)]
    axes = ("index", "columns" if len(frames) == 1 else "index")
    sizes = source.rows, source.columns or 0
    return [
        _Side(name, list(getattr(frame, axis)) if hasattr(frame, "loc") else range(size), False)
        for name, frame, axis, size in zip(
            ("row", "column"), (frames[0], frames[-1]), axes, sizes, strict=True
        )
    ]


def _balanced(masses: list[Array], sides: list[_Side]) -> list[Array]:
    """Copies with floats as `float64`, and with equal sums if only `float32` has parted those."""
    narrow = [array.dtype == np.float32 for array in masses]
    masses = [array.astype(np.float64) if array.dtype.kind == "f" else array for array in masses]
    if any(narrow):
        sums = [
            float(np.broadcast_to(array, len(side.labels)).sum(dtype=np.float64))
            for array, side in zip(masses, sides, strict=True)
        ]
        if 0 < abs(sums[0] - sums[1]) <= _SINGLE_ROUNDING * min(sums):
            scaled = int(narrow[1])
            masses[scaled] *= sums[1 - scaled] / sums[scaled]
    return masses
