"""Other people's tests and programs, run on our solvers."""

import runpy
from pathlib import Path

import numpy as np
import pytest
import scipy.optimize

import maxweight

SUITES = {
    "scipy": [
        "scipy.optimize.tests.test_linear_assignment",
        "scipy.sparse.csgraph.tests.test_matching",
    ],
    "networkx": ["networkx.algorithms.tests.test_matching"],
    "backend": [
        "networkx.algorithms.tests.test_matching",
        "networkx.algorithms.bipartite.tests.test_matching",
        "networkx.algorithms.bipartite.tests.test_covering",
        "networkx.algorithms.tests.test_covering",
        "networkx.algorithms.tests.test_euler",
    ],
}


@pytest.mark.parametrize("peer", SUITES)
def test_the_peers_own_tests_pass_with_ours_swapped_in(python, peer):
    options = ["-q", "-p", "swap_in", "-p", "no:cacheprovider", "--noconftest", "--pyargs"]
    printed = python(
        *["-m", "pytest", *options, *SUITES[peer]],
        SWAP_IN=peer,
        PYTHONPATH=str(Path(__file__).parent),
        NETWORKX_BACKEND_PRIORITY="maxweight" if peer == "backend" else "",
    )
    assert " passed" in printed


@pytest.mark.parametrize("sequence", ["TUD-Campus", "TUD-Stadtmitte"])
def test_motmetrics_reports_the_same_metrics(monkeypatch, sequence):
    # Its box distances call a function that NumPy 2 removed.
    monkeypatch.setattr(np, "asfarray", lambda a: np.asarray(a, dtype=float), raising=False)
    import motmetrics

    folder = Path(motmetrics.__file__).parent / "data" / sequence
    truth, tracks = (motmetrics.io.loadtxt(folder / name) for name in ("gt.txt", "test.txt"))
    calls = []

    def ours(costs):
        calls.append(costs.shape)
        return maxweight.solve(np.ma.masked_invalid(costs), minimize=True).pairs.T

    def metrics(solver):
        with motmetrics.lap.set_default_solver(solver):
            events = motmetrics.utils.compare_to_groundtruth(truth, tracks, "iou", distth=0.5)
            names = motmetrics.metrics.motchallenge_metrics
            return motmetrics.metrics.create().compute(events, metrics=names).iloc[0].to_dict()

    def drop_in(costs):
        calls.append(costs.shape)
        return maxweight.linear_sum_assignment(costs)

    expected = metrics("scipy")
    assert 0.5 < expected["mota"] < 1
    assert metrics(ours) == pytest.approx(expected, rel=1e-12)
    solved = len(calls)
    monkeypatch.setattr(scipy.optimize, "linear_sum_assignment", drop_in)
    assert metrics("scipy") == pytest.approx(expected, rel=1e-12)
    assert len(calls) == 2 * solved > 100


def test_the_dask_example_gives_what_one_process_does(python):
    example = Path(__file__).parents[1] / "examples/with_dask.py"
    match_stratum = runpy.run_path(example)["match_stratum"]
    total = sum(match_stratum(seed).weight for seed in range(12))
    assert python(example) == f"480 pairs, total distance {total:.6f}\n"
