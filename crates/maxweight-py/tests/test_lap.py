import lap
import numpy as np
import pytest

from maxweight import lapjv


def assert_same(cost, *arguments):
    (total, x, y), (expected, *mates) = lapjv(cost, *arguments), lap.lapjv(cost, *arguments)
    assert type(total) is float and total == pytest.approx(expected, rel=1e-12)
    for ours, theirs in zip((x, y), mates, strict=True):
        assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
        assert (ours >= 0).sum() == (theirs >= 0).sum()
    rows = np.flatnonzero(x >= 0)
    assert np.array_equal(y[x[rows]], rows)
    assert cost[rows, x[rows]].sum(dtype=float) == pytest.approx(total, rel=1e-12)


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int32])
def test_random_matrices_agree(dtype):
    random = np.random.default_rng(4)
    for _ in range(200):
        cost = random.uniform(-2e5, 1e6, random.integers(0, 12, 2)).astype(dtype)
        assert_same(cost, True)
        assert_same(cost.T, False, random.uniform(-1e5, 6e5))


@pytest.mark.parametrize("limit", [np.inf, 0.004, 1e9])
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_large_matrices_agree(limit, dtype):
    assert_same(np.random.default_rng(5).random((350, 400)).astype(dtype), True, limit)


@pytest.mark.parametrize("limit", [np.inf, 5.0])
@pytest.mark.parametrize(
    "cost", [[[np.inf]], [[np.inf, 1], [np.inf, 2]], [[np.inf, 1, np.inf], [np.inf, 2, np.inf]]]
)
def test_forbidden_pairs_agree(cost, limit):
    assert_same(np.array(cost), True, limit)
    assert_same(np.array(cost).T, True, limit)


def test_the_limit_is_the_price_of_leaving_a_pair_out():
    # Two pairs at 0.6 save less than one at 0.1.
    total, x, _ = lapjv(np.array([[0.1, 0.6], [0.6, 9]]), cost_limit=1)
    assert (total, x.tolist()) == (0.1, [0, -1])
    assert lapjv(np.ones((2, 2)), cost_limit=1)[1].tolist() == [-1, -1]


def test_the_cost_can_be_left_out():
    x, y = lapjv(np.array([[3, 1], [1, 3]]), return_cost=False)
    assert x.tolist() == y.tolist() == [1, 0]


def test_wide_integers_are_not_rounded():
    assert lapjv(np.array([[1, 0], [0, 0]]) + 2**60)[1].tolist() == [1, 0]


@pytest.mark.parametrize(
    ("cost", "limit"),
    [([[1.0, 2]], np.inf), ([1.0], np.inf), ([[1.0]], np.nan), ([[1.0]], -np.inf)],
)
def test_errors_have_laps_words(cost, limit):
    messages = []
    for function in (lapjv, lap.lapjv):
        with pytest.raises(ValueError) as caught:
            function(np.array(cost), cost_limit=limit)
        messages.append(str(caught.value))
    assert messages[0] == messages[1]


def test_nan_is_refused():
    with pytest.raises(ValueError, match="row 0, column 1 is nan"):
        lapjv(np.array([[1, np.nan], [2, 3]]))
