"""Pickles and certificate files."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pytest
from scipy import io, sparse

from maxweight import Graph, InfeasibleError, VerificationError, solve, solve_batch

COST = np.array([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
TRIANGLE = Graph("abc", "bca", [2**80, 2**80 + 1, 2**80 + 2])


def answer(data, **question):
    try:
        return solve(data, **question)
    except InfeasibleError as error:
        # Once Dask is imported, a pickle would hold the traceback too.
        return error.with_traceback(None)


def examples():
    """`saved/version-1.pickle` holds these. It is never written again."""
    return [
        TRIANGLE,
        answer(TRIANGLE),
        answer(TRIANGLE, cardinality="perfect"),
        answer(COST.T / 7, minimize=True),
        answer(np.ma.masked_equal(COST, 0), minimize=True, limit=3),
        answer(COST, minimize=True, row_capacities=2, column_capacities=[1, 0, 3]),
        answer(COST, cardinality="perfect", row_capacities=[4, 0, 0], column_capacities=[2, 1, 1]),
    ]


def assert_alike(loaded, original):
    assert type(loaded) is type(original) and repr(loaded) == repr(original)
    if isinstance(original, Graph):
        assert repr(solve(loaded)) == repr(solve(original))
        return
    loaded.verify()
    for name in ("pairs", "edges", "ratio", "members", "kind"):
        assert np.array_equal(getattr(loaded, name, None), getattr(original, name, None))


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_graphs_results_and_errors_pickle(protocol):
    for original in examples():
        stored = pickle.dumps(original, protocol)
        assert b"maxweight._" not in stored
        for loaded in (pickle.loads(stored), copy.deepcopy(original)):
            assert_alike(loaded, original)
            for name in ("row_prices", "column_prices", "pair_price", "method"):
                assert np.array_equal(getattr(loaded, name, None), getattr(original, name, None))


def test_the_first_releases_pickles_still_load():
    saved = pickle.loads((Path(__file__).parent / "saved/version-1.pickle").read_bytes())
    for loaded, original in zip(saved, examples(), strict=True):
        assert type(loaded) is type(original)
        if isinstance(loaded, Graph):
            assert_alike(loaded, original)
        else:
            loaded.verify()
            assert getattr(loaded, "weight", None) == getattr(original, "weight", None)


def test_a_result_of_a_batch_takes_only_its_own_matrix_along():
    stored = pickle.dumps(solve_batch(np.stack([COST] * 999 + [2 * COST]), minimize=True)[-1])
    loaded = pickle.loads(stored)
    loaded.verify()
    assert loaded.weight == 10 and len(stored) < 5000


def test_a_later_version_is_refused():
    best = solve(COST)
    with pytest.raises(ValueError, match="format version 4"):
        copy.copy(best).__setstate__(best.__getstate__() | {"version": 4})


def assert_accepted(command, found, path):
    proof = path.with_name("proof.json")
    found.save_certificate(proof)
    done = command("verify", path, proof)
    assert done.returncode == 0, done.stderr
    assert ("infeasible" if isinstance(found, Exception) else found.status) in done.stdout


@pytest.mark.parametrize(
    ("name", "options", "question"),
    [
        ("teams.csv", {}, {}),
        ("grid.graph", {}, {"epsilon": 0.1, "algorithm": "scaling"}),
        ("triangles.dimacs", {}, {"minimize": True}),
        ("costs.csv", {"format": "matrix"}, {"minimize": True}),
        ("shifts.csv", {"bipartite": True}, {"cardinality": "perfect"}),
        ("shifts.csv", {"bipartite": True, "columns": [1, 2, 3]}, {"column_capacities": 2}),
        ("pivots.mtx", {"weights": "log-abs"}, {"cardinality": "max"}),
    ],
)
def test_the_command_accepts_the_proof_of_a_file(command, root, tmp_path, name, options, question):
    path = tmp_path / name
    path.write_bytes((root / "samples" / name).read_bytes())
    assert_accepted(command, answer(Graph.read(path, **options), **question), path)


@pytest.mark.parametrize(
    "question", [{}, {"limit": 2}, {"row_capacities": [2, 0, 1], "column_capacities": 2}]
)
def test_the_command_accepts_the_proof_of_an_array(command, tmp_path, question):
    for matrix, form in ((COST, "%d"), (COST.T / 7, "%.17e")):
        np.savetxt(tmp_path / "cost.csv", matrix, form, ",")
        assert_accepted(command, solve(matrix, minimize=True, **question), tmp_path / "cost.csv")
    rows = sparse.csr_array(COST)
    io.mmwrite(tmp_path / "cost.mtx", rows, symmetry="general")
    assert_accepted(command, solve(rows, **question), tmp_path / "cost.mtx")


def test_a_false_proof_is_not_saved(tmp_path):
    cost = COST.copy()
    best = solve(cost)
    cost[0, 1] = 99
    with pytest.raises(VerificationError):
        best.save_certificate(tmp_path / "proof.json")
    assert not list(tmp_path.iterdir())
