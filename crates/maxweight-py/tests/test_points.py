"""`match_points`, against SciPy and NetworkX on all pairs."""

import copy
import pickle
import signal
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from maxweight import VerificationError, match_points

METRICS = ["euclidean", "sqeuclidean", "cityblock", "chebyshev"]
TOWNS = [[0, 0], [9, 1], [3, 4], [9, 3]]
DEPOTS = [[8, 2], [1, 1]]


def cloud(random, count, dimension):
    """Half of the clouds lie on a small grid, with ties and repeated points."""
    if random.random() < 0.5:
        return random.integers(0, 4, (count, dimension))
    return random.normal(size=(count, dimension))


def assert_weighs(best, cost, expected):
    assert best.status == "optimal" and not best.stopped
    assert best.weight == pytest.approx(expected, rel=1e-12)
    assert best.bound == pytest.approx(expected, rel=1e-11)
    assert cost[tuple(best.pairs.T)].sum() == pytest.approx(expected, rel=1e-12)
    assert np.array_equal(cost.flat[best.edges], cost[tuple(best.pairs.T)])
    best.verify()


@pytest.mark.parametrize("metric", METRICS)
def test_one_set_costs_what_networkx_finds(metric):
    random = np.random.default_rng(20)
    for count in [*range(12), 25, 40]:
        points = cloud(random, count, random.choice([1, 2, 3, 20]))
        cost, graph = cdist(points, points, metric), nx.complete_graph(count)
        nx.set_edge_attributes(graph, {edge: cost[edge] for edge in graph.edges}, "weight")
        best = match_points(points, metric=metric)
        assert len(np.unique(best.pairs)) == count - count % 2
        assert_weighs(best, cost, sum(cost[pair] for pair in nx.min_weight_matching(graph)))


@pytest.mark.parametrize("metric", METRICS)
def test_two_sets_cost_what_scipy_finds(metric):
    random = np.random.default_rng(21)
    for sizes in [(0, 0), (0, 3), (3, 0), (1, 1), (1, 9), (30, 30), (20, 70), (70, 20), (150, 150)]:
        dimension = random.choice([1, 2, 3, 20])
        a, b = (cloud(random, size, dimension) for size in sizes)
        best, cost = match_points(a, b, metric), cdist(a, b, metric)
        assert [len(set(side)) for side in best.pairs.T] == [min(sizes)] * 2
        assert_weighs(best, cost, cost[linear_sum_assignment(cost)].sum())
        slack = cost - best.row_prices[:, None] - best.column_prices - best.pair_price
        assert (slack > -1e-9).all() and np.allclose(slack[tuple(best.pairs.T)], 0)


def test_tsplibs_metrics_round():
    ends = [[0, 0], [1, 2]]
    assert match_points(ends, metric="euclidean-round").weight == 2
    assert match_points(ends, metric="euclidean-ceil").weight == 3


def test_whatever_holds_coordinates_will_do():
    towns = np.array(TOWNS)
    for points in [
        TOWNS,
        tuple(map(tuple, TOWNS)),
        zip(*towns.T, strict=True),
        list(towns),
        towns.astype(">f4"),
        towns.astype(np.uint8),
        towns.astype(object),
        np.asfortranarray(towns, float),
        np.repeat(towns, 2, axis=1)[:, ::2],
        np.ma.masked_less(towns, 0),
        pd.DataFrame(TOWNS, index=list("dcba")).astype({0: "Int64", 1: float}),
        towns + 2**52,
    ]:
        best = match_points(points)
        assert (best.pairs.tolist(), best.weight) == ([[0, 2], [1, 3]], 7)
    assert match_points([0.1, 0.9, 0.2, 5, 0.8]).pairs.tolist() == [[0, 2], [1, 4]]
    assert match_points([], TOWNS).pairs.shape == match_points([]).pairs.shape == (0, 2)
    assert match_points([0, 2**60]).weight == 2**60


@pytest.mark.parametrize(
    ("arguments", "kind", "words"),
    [
        ([[[0, 0], [1, np.nan]]], ValueError, "coordinate 1 of the point a[1] is nan"),
        ([TOWNS, [[0, 0], [-np.inf, 1]]], ValueError, "coordinate 0 of the point b[1] is -inf"),
        ([np.ma.masked_equal(TOWNS, 4)], ValueError, "coordinate 1 of the point a[2] is masked"),
        ([[[0, 0], [1, 1], [2]]], ValueError, "a[2] has 1 coordinate, but a[0] has 2"),
        ([TOWNS, [[1, 2, 3]]], ValueError, "b[0] has 3 coordinates, but a[0] has 2"),
        ([TOWNS, [[0, 0], [1e200, 0]]], ValueError, "the point b[1] lies so far"),
        ([np.array([0, 2**60 + 1])], OverflowError, "point a[1] is 1152921504606846977"),
        ([TOWNS, [[0, 0], [1, None]]], TypeError, "b: Cannot cast array data to real numbers"),
        ([np.zeros((2, 2, 2))], ValueError, "a must have a point in each row"),
        ([np.zeros((2, 0))], ValueError, "got the shape (2, 0)"),
        ([np.broadcast_to(0.0, (2**40, 2))], ValueError, "more than the limit"),
        ([TOWNS, "cityblock"], TypeError, "pass metric='cityblock'"),
        ([TOWNS, None, "hamming"], ValueError, "'chebyshev'"),
        ([DEPOTS, TOWNS, "cosine"], ValueError, "b[0] is the zero vector"),
        ([[[0, 0], [91, 0]], None, "haversine"], ValueError, "a[1] has a latitude beyond 90"),
        ([TOWNS, None, "euclidean", -1], ValueError, "time_limit"),
    ],
)
def test_bad_input_names_the_point(arguments, kind, words):
    with pytest.raises(kind) as raised:
        match_points(*arguments)
    assert words in str(raised.value)


def test_frames_with_their_columns_in_another_order_are_not_mixed_up():
    frame = pd.DataFrame(TOWNS, columns=["x", "y"])
    assert match_points(frame, frame[["y", "x"]]).weight == 0
    assert match_points(frame, frame.set_axis(["east", "north"], axis=1)).weight == 0


def test_a_result_keeps_its_own_points_and_believes_no_claim():
    points = np.array(TOWNS, dtype=float)
    best = match_points(points)
    points[:] = points[::-1] ** 2
    best.verify()
    assert not hasattr(best, "row_prices")
    for name, value in [("weight", 6.9), ("bound", 7.1), ("indices", np.array([[0, 1], [2, 3]]))]:
        forged = copy.copy(best)
        setattr(forged, name, value)
        with pytest.raises(VerificationError):
            forged.verify()


def examples():
    """`saved/version-2.pickle` holds these. It is never written again."""
    return [match_points(TOWNS), match_points(TOWNS[:3]), match_points(TOWNS, DEPOTS, "chebyshev")]


def test_results_pickle_and_the_first_such_pickles_still_load():
    fresh = pickle.dumps(examples())
    assert b"maxweight._" not in fresh
    for stored in [fresh, (Path(__file__).parent / "saved/version-2.pickle").read_bytes()]:
        for loaded, original in zip(pickle.loads(stored), examples(), strict=True):
            loaded.verify()
            assert (loaded.weight, len(loaded.pairs)) == (original.weight, len(original.pairs))


def test_the_command_line_verifies_a_saved_certificate(command, tmp_path):
    a, b, proof = (tmp_path / name for name in ["a.txt", "b.csv", "proof.json"])
    random = np.random.default_rng(22)
    first, second = random.random((31, 3)), random.random((20, 3))
    np.savetxt(a, first)
    pd.DataFrame(second).to_csv(b)
    match_points(first, metric="cityblock").save_certificate(proof)
    assert "verified optimal: 15 pairs" in command("verify", a, proof).stdout
    assert command("verify", a, proof, "--metric", "euclidean").returncode == 1
    match_points(first, second).save_certificate(proof)
    assert "verified optimal: 20 pairs" in command("verify", a, proof, "--against", b).stdout


@pytest.mark.parametrize("sets", [1, 2])
def test_a_solve_reports_its_progress_and_can_be_stopped(sets):
    points = np.random.default_rng(23).random((sets, 600, 2))
    reports = []
    match_points(*points, progress=lambda *report: reports.append(report))
    assert reports and all(stage and 0 <= fraction <= 1 for stage, fraction in reports)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            match_points(*points, progress=lambda *_: signal.raise_signal(signal.SIGINT))
    finally:
        signal.signal(signal.SIGINT, previous)

    try:
        early = match_points(*points, time_limit=0)
    except TimeoutError as error:
        assert "complete pairing" in str(error)
    else:
        assert early.stopped and len(early.pairs) == 300 * sets
        early.verify()
