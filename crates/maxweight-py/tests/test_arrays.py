"""Every way to hold a matrix gives the same answer, and no integer is rounded."""

import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import maxweight

COST = np.array([[9, 2, 7, 8], [6, 4, 3, 7], [5, 8, 1, 9]])
PAIRS, TOTAL = [[0, 1], [1, 0], [2, 2]], 9
NATIVE = ["f8", "f4", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1"]


class Tensor:
    def __array__(self, dtype=None, copy=None):
        return COST


class Exported:
    def __dlpack__(self, **options):
        return COST.__dlpack__(**options)

    def __dlpack_device__(self):
        return COST.__dlpack_device__()


def unaligned(matrix):
    return np.frombuffer(b"." + matrix.tobytes(), matrix.dtype, offset=1).reshape(matrix.shape)


LAYOUTS = [
    np.ascontiguousarray,
    np.asfortranarray,
    unaligned,
    lambda matrix: matrix.astype(matrix.dtype.newbyteorder()),
    lambda matrix: np.repeat(matrix, 2, axis=1)[:, ::2],
    lambda matrix: matrix[::-1, ::-1].copy()[::-1, ::-1],
    lambda matrix: np.rec.fromarrays([matrix.astype("u1"), matrix]).view(np.ndarray)["f1"],
    np.ma.array,
]


def assert_solved(matrix):
    best = maxweight.solve(matrix, minimize=True)
    best.verify()
    assert (best.pairs.tolist(), best.weight) == (PAIRS, TOTAL)
    assert np.transpose(maxweight.linear_sum_assignment(matrix)).tolist() == PAIRS
    assert [each.weight for each in maxweight.solve_batch([matrix] * 2, True)] == [TOTAL] * 2


@pytest.mark.parametrize("dtype", [*NATIVE, "f2", np.longdouble, np.longlong])
def test_any_type_and_layout(dtype):
    for layout in LAYOUTS:
        assert_solved(layout(COST.astype(dtype)))


@pytest.mark.parametrize(
    "matrix",
    [
        COST.tolist(),
        tuple(COST),
        COST.astype(object),
        [[Fraction(int(cost)) for cost in row] for row in COST],
        [[Decimal(int(cost)) for cost in row] for row in COST],
        sparse.csr_matrix(COST).todense(),
        pd.DataFrame(COST, index=list("abc")),
        pd.DataFrame(COST).astype({0: "Int64", 1: float}),
        memoryview(COST),
        Tensor(),
        Exported(),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_whatever_converts_to_an_array(matrix):
    assert_solved(matrix)


@pytest.mark.parametrize("dtype", NATIVE)
@pytest.mark.parametrize("order", "CF")
def test_plain_arrays_are_not_copied(dtype, order):
    matrix = np.random.default_rng(9).integers(0, 100, (40, 20_000)).astype(dtype, order=order)
    assert maxweight.solve(matrix)._instance.weights is matrix
    tracemalloc.start()
    maxweight.linear_sum_assignment(matrix)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < matrix.nbytes / 2


@pytest.mark.parametrize("dtype", ["f8", "f4", "i8", "u1", bool, object])
@pytest.mark.parametrize("minimize", [False, True])
def test_a_masked_entry_is_forbidden(dtype, minimize):
    entries = np.array([[0, 1], [1, 0]] if minimize else [[1, 0], [0, 1]], dtype=dtype)
    matrix = np.ma.array(entries, mask=[[1, 0], [0, 0]])
    if matrix.dtype.kind in "fO":
        matrix.data[0, 0] = np.nan
    best = maxweight.solve(matrix, minimize, "full")
    best.verify()
    assert (best.pairs.tolist(), best.edges.tolist()) == ([[0, 1], [1, 0]], [1, 2])
    assert maxweight.linear_sum_assignment(matrix, not minimize)[1].tolist() == [1, 0]
    matrix[0, 1] = np.ma.masked
    with pytest.raises(maxweight.InfeasibleError):
        maxweight.solve(matrix, minimize, "full")


@pytest.mark.parametrize(
    "base", [2**53, 2**63 - 2, 2**63, 2**64 - 2, -(2**63), 2**96 - 2, 1 - 2**96]
)
def test_the_last_bit_of_a_wide_integer_decides(base):
    rows = [[base + 1, base, -1], [base, base, -1]]
    square = [row[:2] for row in rows]
    matrices = [square, np.array(square), np.ma.array(np.array(rows, object), mask=[[0, 0, 1]] * 2)]
    matrices += [[[*row, np.inf] for row in square], pd.DataFrame(square).assign(far=np.inf)]
    for matrix in matrices:
        best = maxweight.solve(matrix, minimize=True, cardinality="full")
        best.verify()
        assert (best.weight, type(best.weight)) == (2 * base, int)
        assert maxweight.linear_sum_assignment(matrix)[1].tolist() == [1, 0]
    best = maxweight.solve(rows, cardinality="full")
    assert best.weight == max(2 * base + 1, base)
    assert sum(best.row_prices.tolist() + best.column_prices.tolist()) == best.weight


@pytest.mark.parametrize(
    ("matrix", "error", "message"),
    [
        ([[1, 2**96]], OverflowError, r"\[0, 1\] has 97 bits, and weights may have 96"),
        ([[-(10**400), 1.0]], OverflowError, r"\[0, 0\] has 1329 bits"),
        ([[0.5, 2**53 + 1]], OverflowError, r"\[0, 1\] stands beside fractions"),
        ([[2**60 + 1, np.nan]], ValueError, "row 0, column 1 is nan"),
        ([[2**60 + 1, np.inf]], ValueError, "row 0, column 1 is inf"),
        ([[1.0, np.inf]], ValueError, "when maximizing, -inf forbids"),
        ([[1, None]], TypeError, r"\[0, 1\] is of type NoneType"),
        ([[1j]], TypeError, "complex128"),
        ([["1"]], TypeError, "real numbers"),
        (np.zeros((1, 1), "m8[s]"), TypeError, "real numbers"),
        ([1, 2], ValueError, "expected a matrix"),
        (sparse.coo_array([1, 2]), ValueError, "expected a matrix"),
        (np.broadcast_to(1.0, (10**5, 10**5)), ValueError, "more than the limit"),
        (np.empty((0, 2**40)), ValueError, "more than the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_matrices_are_named(matrix, error, message):
    with pytest.raises(error, match=message):
        maxweight.solve(matrix)


@pytest.mark.skipif(np.finfo(np.longdouble).bits <= 64, reason="long double is double here")
def test_a_long_double_does_not_become_a_forbidden_pair():
    with pytest.raises(OverflowError, match="range of float64"):
        maxweight.solve(np.array([[1, np.longdouble("1e400")]]), minimize=True)


def test_a_sparse_array_has_its_stored_zeros_and_its_sums_as_edges():
    matrix = sparse.csr_array(([0, 2, 3, 4], [1, 0, 0, 1], [0, 1, 4]))
    for form in ("csr", "csc", "coo"):
        best = maxweight.solve(matrix.asformat(form), cardinality="perfect")
        assert (best.pairs.tolist(), best.weight) == ([[0, 1], [1, 0]], 5)
    assert matrix.nnz == 4
    assert maxweight.solve(sparse.dok_array(COST), minimize=True).weight == TOTAL
