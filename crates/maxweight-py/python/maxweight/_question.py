"""What is asked of a solver, with each argument checked and in the extension's types."""

import math
import numbers
import operator
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ._instance import Instance
from ._native import WEIGHT_BITS
from ._numbers import Array, as_floats, as_numbers, is_exact_as_float, is_masked
from ._progress import Report


class Question(NamedTuple):
    """What a proof must answer. Pickles hold these fields by name."""

    minimize: bool
    cardinality: str
    epsilon: float | None = None
    limit: float | None = None
    # One number for all, or `uint64` with one for each.
    row_capacities: int | Array | None = None
    column_capacities: int | Array | None = None


class Settings(NamedTuple):
    """How to go about it."""

    algorithm: str = "auto"
    time_limit: float | None = None
    threads: int = 1
    report: Report | None = None


def ask(minimize: bool, cardinality: str | None, epsilon: float | None, limit: Any) -> Question:
    if cardinality is None:
        cardinality = "max" if minimize and limit is None else "any"
    if cardinality not in ("any", "max", "perfect", "full"):
        raise ValueError(
            f"cardinality must be 'any', 'max', 'perfect' or 'full', got {cardinality!r}"
        )
    return Question(
        bool(minimize),
        cardinality,
        None if epsilon is None else float(_real("epsilon", epsilon)),
        None if limit is None else _real("limit", limit),
    )


def settle(algorithm: str, time_limit: Any, threads: int, report: Report | None) -> Settings:
    if algorithm not in ("auto", "scaling"):
        raise ValueError(f"algorithm must be 'auto' or 'scaling', got {algorithm!r}")
    if time_limit is not None and not _real("time_limit", time_limit) >= 0:
        raise ValueError(f"time_limit must be a number of seconds from 0, got {time_limit}")
    if operator.index(threads) < 0:
        raise ValueError(f"threads must be a count, or 0 for one a core, got {threads}")
    seconds = None if time_limit is None else float(time_limit)
    return Settings(algorithm, seconds, operator.index(threads), report)


def with_limit(instance: Instance, limit: float) -> tuple[Instance, float]:
    """The weights and the limit as one kind of number, integers or floats, with their values."""
    limit = _real("limit", limit)
    if isinstance(limit, float) and not math.isfinite(limit):
        return instance, limit
    has_floats = instance.weights.dtype.kind == "f"
    if has_floats and is_exact_as_float(limit):
        return instance, float(limit)
    if not has_floats:
        if limit == int(limit) and int(limit).bit_length() <= WEIGHT_BITS:
            return instance, int(limit)
        if is_exact_as_float(limit) and (floats := as_floats(instance.weights)) is not None:
            return instance._replace(weights=floats), float(limit)
    raise OverflowError(f"no one type of number holds both the weights and the limit {limit}")


def with_capacities(question: Question, instance: Instance, rows: Any, columns: Any) -> Question:
    if instance.columns is None:
        raise ValueError("capacities need rows and columns: make the Graph with bipartite=True")
    labels = instance.labels or (range(instance.rows), range(instance.columns))
    by_name = instance.labels is not None
    return question._replace(
        row_capacities=_capacities("row", rows, labels[0], by_name),
        column_capacities=_capacities("column", columns, labels[1], by_name),
    )


def _capacities(side: str, given: Any, labels: Sequence[Any], by_name: bool) -> int | Array:
    if given is None:
        return 1
    # A pandas series has keys too, but beside unlabelled input it is a plain list.
    if hasattr(given, "keys") and (by_name or not hasattr(given, "__array__")):
        for label in labels:
            if label not in given:
                raise ValueError(f"{side}_capacities has no entry for the {side} {label!r}")
        given = [given[label] for label in labels]
    counts = as_numbers(given)
    if counts.shape not in ((), (len(labels),)):
        raise ValueError(
            f"{side}_capacities must be one number or {len(labels)}, got the shape {counts.shape}"
        )
    if is_masked(counts):
        raise ValueError(f"{side}_capacities has masked entries")
    with np.errstate(invalid="ignore"):
        valid = np.asarray((counts >= 0) & (counts < 2.0**64) & (counts % 1 == 0), dtype=bool)
    if not valid.all():
        first = int(valid.argmin())
        whose = f"the {side} {labels[first]!r}" if counts.ndim else f"the {side}s"
        raise ValueError(
            f"the capacity of {whose} is {counts.flat[first]}, which is no whole number from 0 to "
            "2**64 - 1"
        )
    return counts.astype(np.uint64) if counts.ndim else int(counts)


def _real(name: str, value: Any) -> float:
    """The value as an `int` or a `float`."""
    if type(value) is float:
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (str, bytes, numbers.Complex)) and not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a real number, got {value!r}")
    return float(value)
