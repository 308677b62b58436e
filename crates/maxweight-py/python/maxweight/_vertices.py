"""The ends of a graph's edges, as vertex numbers or as labels."""

import operator
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from ._native import MAX_VERTICES
from ._numbers import Array, as_numbers


def _as_list(values: Any) -> list[Any]:
    if hasattr(values, "to_pylist"):
        return list(values.to_pylist())
    # `tolist` gives Python's own numbers and strings, but it turns NumPy's times into integers.
    is_time = isinstance(values, np.ndarray) and values.dtype.kind in "mM"
    return list(values.tolist() if hasattr(values, "tolist") and not is_time else values)


def as_vertex_numbers(u: Any, v: Any) -> tuple[Array, Array] | None:
    """The ends as integers, unless they are labels. Whole floats count, as in a loaded table."""
    sides = []
    for values in (u, v):
        if isinstance(values, np.ndarray) and values.ndim != 1:
            raise ValueError(f"u and v must have one dimension, not {values.ndim}")
        try:
            side = as_numbers(values)
        except (TypeError, ValueError, OverflowError):
            return None
        if side.ndim != 1 or np.ma.is_masked(side):
            return None
        if side.dtype.kind == "f" and not (side == np.floor(side)).all():
            return None
        sides.append(side)
    return sides[0], sides[1]


def count_vertices(numbers: tuple[Array, Array], given: Any, bipartite: bool) -> tuple[int, int]:
    """The number of vertices that each of the two ends can name."""
    if given is not None and np.shape(given) != ((2,) if bipartite else ()):
        kind = "the numbers of rows and of columns" if bipartite else "one number"
        raise TypeError(f"vertex_count must be {kind}, got {given!r}")
    counts = []
    for side, limit in zip(numbers, given if bipartite and given else (given, given), strict=True):
        most = MAX_VERTICES if limit is None else operator.index(limit)
        if most < 0:
            raise ValueError(f"vertex_count must not be negative, got {given!r}")
        if len(side) and not 0 <= side.min() <= side.max() < most:
            edge = next(i for i, vertex in enumerate(side.tolist()) if not 0 <= vertex < most)
            advice = "; if these are labels, pass labelled=True" if limit is None else ""
            raise ValueError(
                f"edge {edge} names vertex {side[edge]}, outside range({most}){advice}"
            )
        counts.append(most if limit is not None else int(side.max()) + 1 if len(side) else 0)
    return (counts[0], counts[1]) if bipartite else (max(counts), max(counts))


def number_labels(
    u: Any, v: Any, bipartite: bool
) -> tuple[tuple[Array, Array], tuple[Sequence[Any], Sequence[Any]]]:
    """Numbers the labels in the order in which they appear, as the file readers do."""
    u, v = _as_list(u), _as_list(v)
    if bipartite:
        rows, columns = _numbering(u), _numbering(v)
        labels = tuple(rows), tuple(columns)
    else:
        rows = columns = _numbering(chain.from_iterable(zip(u, v, strict=True)))
        labels = (tuple(rows),) * 2
    numbers = (
        np.fromiter(map(rows.__getitem__, u), np.intp, len(u)),
        np.fromiter(map(columns.__getitem__, v), np.intp, len(v)),
    )
    for names, ends in zip(labels, numbers, strict=True):
        missing = [number for number, label in enumerate(names) if _is_missing(label)]
        if missing and (edges := np.flatnonzero(np.isin(ends, missing))).size:
            raise ValueError(f"edge {edges[0]} lacks an end: it has {names[ends[edges[0]]]!r}")
    return numbers, labels


def axis_labels(side: str, names: Any) -> tuple[Any, ...]:
    """The labels of a data frame's rows or columns, which must differ."""
    labels = tuple(_as_list(names))
    if repeated := repeats(labels):
        raise ValueError(f"two {side}s have the label {repeated[0]!r}")
    return labels


def repeats(labels: Iterable[Any]) -> list[Any]:
    """The labels that come more than once."""
    return [label for label, count in Counter(labels).items() if count > 1]


def _numbering(labels: Iterable[Any]) -> dict[Any, int]:
    return {label: number for number, label in enumerate(dict.fromkeys(labels))}


def _is_missing(label: Any) -> bool:
    try:
        return label is None or bool(label != label)  # noqa: PLR0124
    except TypeError:
        # Pandas' `NA` has no truth value.
        return True
