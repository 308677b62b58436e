"""The drop-ins for POT, beside POT itself."""

import os
import runpy
import tarfile
import warnings
from pathlib import Path

import numpy as np
import ot
import pytest
from scipy import sparse

from maxweight import emd, emd2


def histograms(rng, rows, columns):
    """Masses of very different sizes, some of them 0, and costs."""
    a, b = (rng.random(size) ** 8 * (rng.random(size) < 0.8) for size in (rows, columns))
    a[0] = b[0] = 0.1
    return a / a.sum(), b / b.sum(), rng.normal(size=(rows, columns))


def test_plans_costs_and_duals_are_optimal():
    rng = np.random.default_rng(1)
    for _ in range(100):
        a, b, cost = histograms(rng, *rng.integers(1, 25, 2))
        for given in (cost, np.asfortranarray(cost), sparse.coo_array(cost)):
            plan, log = emd(a, b, given, log=True)
            assert sparse.issparse(plan) == sparse.issparse(given)
            assert np.allclose([*plan.sum(axis=1), *plan.sum(axis=0)], [*a, *b], rtol=0, atol=1e-11)
            assert log["cost"] == pytest.approx(ot.emd2(a, b, cost), abs=1e-10)
            assert (log["u"][:, None] + log["v"] <= cost + 1e-10).all()
            assert [a @ log["u"], b @ log["v"]] == pytest.approx([log["cost"] / 2] * 2, abs=1e-10)


def described(value):
    """The types and shapes in a result."""
    if isinstance(value, (list, tuple)):
        return type(value), [described(item) for item in value]
    if isinstance(value, dict):
        return {key: described(item) for key, item in value.items() if key != "cost"}
    if isinstance(value, np.ndarray) or sparse.issparse(value):
        return type(value), value.shape, value.dtype
    return "number" if isinstance(value, (float, np.floating)) else value


def outcome(function, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = described(function(*arguments, **options))
        except AssertionError:
            result = AssertionError
    return result, {(warning.category, str(warning.message)[:15]) for warning in caught}


A, B, COST = np.array([0.5, 0.5]), np.array([0.25, 0.5, 0.25]), np.array([[1.0, 2, 3], [3, 2, 1]])


@pytest.mark.parametrize("options", [{}, {"log": True}, {"check_marginals": False}])
@pytest.mark.parametrize(
    "arguments",
    [
        (A, B, COST),
        ([], [], COST.astype(np.float32)),
        (A.astype(np.float32), B.astype(np.float32), COST),
        (A.tolist(), [], COST.tolist()),
        (A, 2 * B, COST),
        (A, A, COST),
        (np.array([1.5, -0.5]), B, COST),
        (A, B, sparse.csr_array(COST)),
        (A, B, sparse.coo_array([[1.0, 0, 0], [1, 1, 1]])),
    ],
)
def test_types_errors_and_warnings_are_pots(arguments, options):
    assert outcome(emd, *arguments, **options) == outcome(ot.emd, *arguments, **options)
    assert outcome(emd2, *arguments, **options) == outcome(ot.emd2, *arguments, **options)


def test_several_targets_and_whole_masses():
    targets = np.column_stack([B, [1, 0, 0]])
    assert emd2(A, targets, COST) == pytest.approx([1.5, 2.0])
    assert outcome(emd2, A, targets, COST, return_matrix=True) == outcome(
        ot.emd2, A, targets, COST, return_matrix=True
    )
    with pytest.warns(UserWarning, match="consists of integer"):
        assert emd([2, 2], [1, 2, 1], COST).tolist() == [[1, 1, 0], [0, 1, 1]]
    with pytest.raises(ValueError, match="row 0, column 0 is nan"):
        emd(A, B, COST * np.nan)


def test_pots_own_tests_pass_with_ours_swapped_in(python, tmp_path):
    # Only its source distribution has them. Beside the test environment, one download serves all runs.
    folder = Path(os.environ.get("MAXWEIGHT_DOWNLOADS", tmp_path))
    if not (archive := folder / f"pot-{ot.__version__}.tar.gz").exists():
        options = ["--no-deps", "--no-binary", "POT", "--no-build-isolation", "--dest", folder]
        python("-m", "pip", "download", *options, f"POT=={ot.__version__}")
    with tarfile.open(archive) as files:
        tests = files.extractfile(f"pot-{ot.__version__}/test/test_ot.py").read()
    (tmp_path / "test_ot.py").write_bytes(tests)
    printed = python(
        *["-m", "pytest", "-q", "-p", "swap_in", "-p", "no:cacheprovider", "test_ot.py"],
        *["-k", "(emd or dual or warnings) and not lazy"],
        SWAP_IN="pot",
        PYTHONPATH=str(Path(__file__).parent),
    )
    assert " passed" in printed


def test_pots_gromov_wasserstein_solver_gives_the_same_plan_on_our_emd(monkeypatch):
    rng = np.random.default_rng(2)
    flat, solid = (ot.dist(rng.normal(size=shape)) for shape in ((40, 2), (30, 3)))
    expected, calls = ot.gromov.gromov_wasserstein(flat, solid), []

    def ours(*arguments, **options):
        calls.append(1)
        return emd(*arguments, **options)

    monkeypatch.setattr(ot.optim, "emd", ours)
    assert np.allclose(ot.gromov.gromov_wasserstein(flat, solid), expected, rtol=0, atol=1e-10)
    assert len(calls) > 2


def test_the_example_of_two_pictures_finds_pots_distance(python, tmp_path):
    path = Path(__file__).parents[1] / "examples/two_pictures.py"
    example = runpy.run_path(path)
    distance = ot.emd2(*example["pictures"](), ot.dist(example["PIXELS"])) ** 0.5
    assert f"is {distance:.4f} pixels" in python(path, "out.svg")
    assert (tmp_path / "out.svg").read_text().count("<path") > 5
