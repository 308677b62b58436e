"""Whatever holds numbers, as an array of a type that the solvers read. No integer is rounded."""

import math
import numbers
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._native import WEIGHT_BITS

Array: TypeAlias = NDArray[Any]

# From here on, `float64` has gaps between its integers.
EXACT_IN_FLOAT = 2**53


def as_numbers(values: Any) -> Array:
    """An array of native integers, `float32` or `float64`, masked if `values` is.

    Integers that no such type holds stay Python's, in an `object` array. So do integers that a
    float would round, if they stand beside infinities or NaN.
    """
    if type(values) is np.ndarray:
        return _from_array(values)
    # NumPy imports `np.ma` when it is first named, which takes longer than most solves.
    if isinstance(values, np.ndarray) and np.ma.isMaskedArray(values):
        masked: Any = values
        if not np.ma.is_masked(masked):
            return _from_array(np.asarray(masked))
        # Under the mask an `object` array may hold anything.
        data = masked.filled(0) if masked.dtype == object else masked
        return np.ma.array(_from_array(np.asarray(data)), mask=masked.mask.copy())
    if hasattr(values, "__dlpack__") and not hasattr(values, "__array__"):
        return _from_array(np.from_dlpack(values))
    array = np.asarray(values)
    if array.dtype.kind == "f" and _may_hold_integers(values):
        sizes = np.abs(array)
        if ((sizes >= np.float64(EXACT_IN_FLOAT)) & (sizes < np.inf)).any():
            # A data frame would merge its columns as floats before it made objects of them.
            exact = values.astype(object) if hasattr(values, "astype") else values
            array = np.asarray(exact, dtype=object)
    return _from_array(array)


def missing_masked(values: Any) -> Array:
    """A copy as `as_numbers` makes it, in which NaN, `None` and pandas' `NA` are masked."""
    if hasattr(values, "isna") and hasattr(values, "to_numpy"):
        # Through objects, no integer of a column with gaps becomes a float.
        is_plain = all(isinstance(kind, np.dtype) and kind.kind != "O" for kind in values.dtypes)
        values = values if is_plain else values.to_numpy(dtype=object, na_value=np.nan)
    if isinstance(values, (list, tuple)) or getattr(values, "dtype", None) == np.dtype(object):
        values = np.ma.array(values, dtype=object)
        values = np.ma.masked_where(np.equal(values.data, np.array(None)), values)
    numbers = as_numbers(values)
    return as_numbers(np.ma.masked_where(np.ma.getdata(numbers) != np.ma.getdata(numbers), numbers))


def is_masked(array: Array) -> bool:
    """Whether a result of `as_numbers` has masked entries."""
    return type(array) is not np.ndarray


def as_wide(array: Array) -> Array:
    """The same numbers in one of the types of a graph's weights: `int64`, `float64` or `object`."""
    if array.dtype.kind == "f":
        return array.astype(np.float64, copy=False)
    if array.dtype == object or (array.dtype == np.uint64 and (array >= np.uint64(2**63)).any()):
        return array.astype(object, copy=False)
    return array.astype(np.int64, copy=False)


def as_floats(array: Array) -> Array | None:
    """The same numbers as `float64`, unless that might round an integer."""
    has_integers = array.dtype.kind != "f" and array.size > 0
    if has_integers and max(-int(array.min()), int(array.max())) > EXACT_IN_FLOAT:
        return None
    return array.astype(np.float64, copy=False)


def _may_hold_integers(values: Any) -> bool:
    """Whether NumPy may have made floats of integers, because they stand beside other types."""
    if isinstance(values, (list, tuple)):
        return True
    types = getattr(values, "dtypes", ())
    types = types if hasattr(types, "__iter__") else [types]
    return any(getattr(kind, "kind", "f") in "iu" for kind in types)


def _from_array(array: Array) -> Array:
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind == "O":
        return _from_objects(array)
    if kind == "b":
        return array.astype(np.uint8)
    if kind not in "iuf":
        raise TypeError(f"Cannot cast array data from {array.dtype!r} to real numbers")
    if kind == "f" and size == 2:
        return array.astype(np.float32)
    if kind == "f" and size > 8:
        with np.errstate(over="ignore"):
            rounded = array.astype(np.float64)
        if (lost := np.isinf(rounded) & np.isfinite(array)).any():
            place = _place(array, int(lost.argmax()))
            raise OverflowError(f"the number at {place} is past the range of float64")
        return rounded
    return array if array.dtype.isnative else array.astype(array.dtype.newbyteorder("="))


def _from_objects(array: Array) -> Array:
    values = array.ravel().tolist()
    if not set(map(type, values)) <= {int, float}:
        values = [_plain(value, array, index) for index, value in enumerate(values)]
    if float in set(map(type, values)):
        rounded = (i for i, value in enumerate(values) if not is_exact_as_float(value))
        if (index := next(rounded, None)) is None:
            return np.array(values, dtype=np.float64).reshape(array.shape)
        if any(math.isfinite(x) and not x.is_integer() for x in values if type(x) is float):
            raise OverflowError(
                f"the integer at {_place(array, index)} stands beside fractions, and no float "
                "holds it exactly: use only integers, or only floats"
            )
        values = [x if type(x) is int or not math.isfinite(x) else int(x) for x in values]
    integers = [value for value in values if type(value) is int]
    least, greatest = min(integers, default=0), max(integers, default=0)
    if (widest := max(least, greatest, key=abs)).bit_length() > WEIGHT_BITS:
        raise OverflowError(
            f"the integer at {_place(array, values.index(widest))} has {widest.bit_length()} "
            f"bits, and weights may have {WEIGHT_BITS}"
        )
    fits = len(integers) == len(values) and -(2**63) <= least and greatest < 2**63
    return np.array(values, dtype=np.int64 if fits else object).reshape(array.shape)


def is_exact_as_float(value: float) -> bool:
    """Whether `float` keeps the value."""
    try:
        return type(value) is float or float(value) == value
    except OverflowError:
        return False


def _plain(value: Any, array: Array, index: int) -> float:
    """The value as an `int` or a `float`."""
    if isinstance(value, (numbers.Integral, np.bool_)):
        return int(value)
    if isinstance(value, numbers.Rational) and value.denominator == 1:
        return int(value.numerator)
    if isinstance(value, Decimal) and value.is_finite() and value == value.to_integral_value():
        return int(value)
    if isinstance(value, (numbers.Real, Decimal)):
        return float(value)
    raise TypeError(
        f"Cannot cast array data to real numbers: the value at {_place(array, index)} is of "
        f"type {type(value).__name__}"
    )


def _place(array: Array, index: int) -> str:
    return str([int(step) for step in np.unravel_index(index, array.shape)])
