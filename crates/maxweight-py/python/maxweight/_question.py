"""What is asked of a solver, with each argument checked and in the extension's types."""

import math
import numbers
import operator
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from ._instance import Instance
from ._native import WEIGHT_BITS
from ._numbers import Array, as_floats, is_exact_as_float
from ._progress import Report

Cardinality: TypeAlias = Literal["any", "max", "perfect", "full"]
Algorithm: TypeAlias = Literal["auto", "scaling"]

_CARDINALITIES, _ALGORITHMS = get_args(Cardinality), get_args(Algorithm)


class Question(NamedTuple):
    """What a proof must answer. Pickles hold these fields by name."""

    minimize: bool
    cardinality: str
    epsilon: float | None = None
    limit: float | None = None
    # One number for all, or `uint64` with one for each.
    row_capacities: int | Array | None = None
    column_capacities: int | Array | None = None
    row_minimums: int | Array | None = None
    column_minimums: int | Array | None = None
    # Likewise, or floats. Of each pair of sides, both are given or neither is.
    row_masses: float | Array | None = None
    column_masses: float | Array | None = None
    total: float | None = None
    # No proof depends on this, so it is not stored.
    seed: int | None = None


class Settings(NamedTuple):
    """How to go about it."""

    algorithm: str = "auto"
    time_limit: float | None = None
    threads: int = 1
    report: Report | None = None


def ask(
    minimize: bool,
    cardinality: str | None,
    epsilon: float | None,
    limit: Any,
    total: Any = None,
    has_masses: bool = False,
    seed: int | None = None,
) -> Question:
    """The question, but for what is given for each row or column."""
    if cardinality is None:
        is_forced = minimize and limit is None and total is None
        cardinality = ("full" if has_masses else "max") if is_forced else "any"
    if cardinality not in _CARDINALITIES:
        raise ValueError(
            f"cardinality must be 'any', 'max', 'perfect' or 'full', got {cardinality!r}"
        )
    if seed is not None and not 0 <= operator.index(seed) < 2**64:
        raise ValueError(f"seed must be a whole number from 0 to 2**64 - 1, got {seed}")
    return Question(
        bool(minimize),
        cardinality,
        None if epsilon is None else float(_real("epsilon", epsilon)),
        None if limit is None else _real("limit", limit),
        total=None if total is None else _real("total", total),
        seed=None if seed is None else operator.index(seed),
    )


def settle(algorithm: str, time_limit: Any, threads: int, report: Report | None) -> Settings:
    if algorithm not in _ALGORITHMS:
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


def _real(name: str, value: Any) -> float:
    """The value as an `int` or a `float`."""
    if type(value) is float:
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (str, bytes, numbers.Complex)) and not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a real number, got {value!r}")
    return float(value)
