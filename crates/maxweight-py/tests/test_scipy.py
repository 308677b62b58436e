import warnings

import numpy as np
import pytest
from scipy import optimize, sparse
from scipy.sparse import csgraph

import maxweight


def outcome(function, matrix, *arguments):
    """What a caller sees of a call but for the choice among equal optima."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            rows, columns = function(matrix, *arguments)
        except (TypeError, ValueError) as error:
            return isinstance(error, ValueError), str(error).split(":")[0]
    assert (np.diff(rows) > 0).all() and len(set(columns)) == len(columns)
    dense = matrix.toarray() if sparse.issparse(matrix) else np.asarray(matrix)
    total = pytest.approx(dense[rows, columns].sum(dtype=float), rel=1e-12)
    notes = [(note.category, str(note.message)) for note in caught]
    return total, len(rows), rows.dtype, columns.dtype, notes


def assert_same(name, matrix, *arguments):
    peer = getattr(optimize, name, None) or getattr(csgraph, name)
    ours = outcome(getattr(maxweight, name), matrix, *arguments)
    theirs = outcome(peer, matrix.copy(), *arguments)
    assert (getattr(ours[0], "expected", ours[0]), *ours[1:]) == theirs


@pytest.mark.parametrize("maximize", [False, True])
def test_random_dense_matrices_agree(maximize):
    random = np.random.default_rng(1)
    for round in range(300):
        shape = random.integers(0, 50 if round % 10 == 0 else 9, 2)
        costs = [
            random.normal(size=shape),
            random.integers(-3, 4, shape),
            random.random(shape) < 0.5,
        ]
        for cost in costs:
            assert_same("linear_sum_assignment", cost, maximize)
        forbidden = np.where(costs[2], -np.inf if maximize else np.inf, costs[0])
        assert_same("linear_sum_assignment", forbidden, maximize)


@pytest.mark.parametrize("shape", [(400, 400), (200, 700), (700, 200)])
def test_large_dense_matrices_agree(shape):
    cost = np.random.default_rng(2).random(shape)
    assert cost.size > maxweight._native.SMALL_ENTRIES
    assert_same("linear_sum_assignment", cost)
    assert_same("linear_sum_assignment", cost.T, True)


@pytest.mark.parametrize(
    "cost",
    [[], [[]], [[[1]]], [[np.nan]], [[np.inf]], [[-np.inf]], [[1.5, 2], [0, 7]], [[1], [1, 2]]],
)
@pytest.mark.parametrize("maximize", [False, True, None, "yes"])
def test_dense_corners_agree(cost, maximize):
    assert_same("linear_sum_assignment", cost, maximize)


@pytest.mark.parametrize("size", [1, 2, 5, 33, 400])
def test_a_constant_matrix_gives_the_identity(size):
    _, columns = maxweight.linear_sum_assignment(np.full((size, size), 0.3))
    assert columns.tolist() == list(range(size))


def test_errors_add_the_place_and_the_proof_to_scipys_words():
    with pytest.raises(ValueError, match="invalid numeric entries.*row 1, column 0 is nan"):
        maxweight.linear_sum_assignment([[1, 2], [np.nan, 3]])
    with pytest.raises(maxweight.InfeasibleError, match=r"is infeasible: the .* too few") as caught:
        maxweight.linear_sum_assignment([[1, np.inf], [2, np.inf]])
    caught.value.verify()


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.csc_array, sparse.coo_matrix])
def test_random_sparse_arrays_agree(form):
    random = np.random.default_rng(3)
    for _ in range(150):
        shape = random.integers(0, 12, 2)
        graph = form(random.integers(-9, 20, shape) * (random.random(shape) < 0.4))
        graph.data[random.random(graph.nnz) < 0.03] = 0
        before = graph.data.copy()
        for maximize in (False, True):
            assert_same("min_weight_full_bipartite_matching", graph, maximize)
        stored = set(zip(*graph.tocoo().coords, strict=True))
        for side in ("row", "column"):
            ours = maxweight.maximum_bipartite_matching(graph, side)
            theirs = csgraph.maximum_bipartite_matching(graph, side)
            assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
            pairs = [(i, j) if side == "column" else (j, i) for i, j in enumerate(ours) if j >= 0]
            assert len(set(ours) - {-1}) == len(pairs) == (theirs >= 0).sum()
            assert set(pairs) <= stored
        assert np.array_equal(graph.data, before)


@pytest.mark.parametrize("form", ["csr", "csc", "coo"])
def test_repeated_entries_count_as_in_scipy(form):
    graph = sparse.csr_array(([5.0, 1, 3, 3, 3], [0, 0, 1, 0, 1], [0, 3, 5])).asformat(form)
    ours = maxweight.min_weight_full_bipartite_matching(graph)[1]
    assert ours.tolist() == csgraph.min_weight_full_bipartite_matching(graph)[1].tolist()
    assert graph.nnz == 5


@pytest.mark.parametrize("graph", [np.eye(2), sparse.lil_array(np.eye(2))])
def test_other_forms_are_refused_as_in_scipy(graph):
    assert_same("min_weight_full_bipartite_matching", graph)
    assert_same("maximum_bipartite_matching", graph)
