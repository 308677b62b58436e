"""Sets of points, in the plain form in which they reach the extension."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from ._axes import orders
from ._native import MAX_VERTICES, METRICS
from ._numbers import EXACT_IN_FLOAT, Array, as_numbers, is_exact_as_float, is_masked
from ._question import Question

Metric: TypeAlias = Literal[
    "euclidean",
    "sqeuclidean",
    "cityblock",
    "chebyshev",
    "euclidean-round",
    "euclidean-ceil",
    "cosine",
    "haversine",
]


class PointSets(NamedTuple):
    """One set or two, as `float64` with a point in each row. Pickles hold these fields by name."""

    a: Array
    b: Array | None
    metric: str

    @property
    def rows(self) -> int:
        return len(self.a)

    @property
    def columns(self) -> int | None:
        return None if self.b is None else len(self.b)

    @property
    def labels(self) -> None:
        """Points are known by their places."""
        return None

    def question(self) -> Question:
        """Points bring their own."""
        if self.b is not None:
            return Question(True, "full")
        return Question(True, "max" if self.rows % 2 else "perfect")

    def reading_options(self) -> dict[str, Any]:
        """How the command line should read the points, once they are in files."""
        table = {"format": "points"}
        return table | {"metric": self.metric, "against": None if self.b is None else table}


def point_sets(a: Any, b: Any, metric: str) -> PointSets:
    """Checks the arguments of `match_points`, and copies the points."""
    if isinstance(b, str):
        raise TypeError(f"b must be a second set of points; for a metric, pass metric={b!r}")
    if not isinstance(metric, str) or metric not in METRICS:
        raise ValueError(f"metric must be one of {', '.join(map(repr, METRICS))}, got {metric!r}")
    order_of_a, order_of_b = orders(a, b, metric)
    first = _coordinates("a", a, order_of_a)
    if b is None:
        return PointSets(first, None, metric)
    second = _coordinates("b", b, order_of_b)
    if len(first) and len(second) and first.shape[1] != second.shape[1]:
        raise _unequal("b[0]", second.shape[1], "a[0]", first.shape[1])
    return PointSets(first, second, metric)


def _coordinates(name: str, values: Any, order: list[int] | None) -> Array:
    numbers = _table(name, list(values) if isinstance(values, Iterator) else values)
    if is_masked(numbers):
        raise ValueError(f"{_first(name, np.ma.getmaskarray(numbers))[0]} is masked")
    points = np.array(numbers, dtype=np.float64, order="C")
    if not (finite := np.isfinite(points)).all():
        words, place = _first(name, ~finite)
        raise ValueError(f"{words} is {points[place]}, and coordinates must be finite")
    if numbers.dtype.kind != "f":
        rounded = np.abs(points) >= EXACT_IN_FLOAT
        rounded[rounded] = [not is_exact_as_float(value) for value in numbers[rounded].tolist()]
        if rounded.any():
            words, place = _first(name, rounded)
            raise OverflowError(
                f"{words} is {numbers[place]}, which no float holds exactly: subtract a common "
                "origin, or convert to floats to have it rounded"
            )
    return points if order is None else np.ascontiguousarray(points[:, order])


def _table(name: str, values: Any) -> Array:
    """The numbers, with a point in each row."""
    if isinstance(values, np.ndarray) and values.ndim and len(values) > MAX_VERTICES:
        # Before any copy: a broadcast array can be of any size.
        raise ValueError(f"{len(values)} points are more than the limit of {MAX_VERTICES}")
    try:
        numbers = as_numbers(values)
    except (OverflowError, TypeError, ValueError) as error:
        if isinstance(error, ValueError) and isinstance(values, Sequence):
            _refuse_ragged(name, values)
        error.args = (f"{name}: {error}",)
        raise
    if numbers.ndim == 1:
        return numbers[:, None]
    if numbers.ndim != 2 or (len(numbers) and not numbers.shape[1]):
        raise ValueError(f"{name} must have a point in each row, got the shape {numbers.shape}")
    return numbers


def _refuse_ragged(name: str, rows: Sequence[Any]) -> None:
    sizes = [len(row) if hasattr(row, "__len__") else 1 for row in rows]
    for point, size in enumerate(sizes):
        if size != sizes[0]:
            raise _unequal(f"{name}[{point}]", size, f"{name}[0]", sizes[0]) from None


def _unequal(point: str, size: int, other: str, other_size: int) -> ValueError:
    return ValueError(
        f"the point {point} has {size} coordinate{'s' * (size != 1)}, but {other} has {other_size}"
    )


def _first(name: str, marks: Array) -> tuple[str, tuple[int, int]]:
    """What a message calls the first coordinate that is marked, and its place."""
    point, axis = divmod(int(marks.argmax()), marks.shape[1])
    return f"coordinate {axis} of the point {name}[{point}]", (point, axis)
