"""Minimums, masses and a total."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.optimize import linprog
from scipy.spatial.distance import cdist

from maxweight import Graph, InfeasibleError, VerificationError, match_points, solve, solve_batch

COST = np.array([[4, 1, 3], [2, 6, 5]])


def linear_program(cost, low, high, most, total):
    """The least cost by HiGHS, or `None`. `low` and `high` hold the rows', then the columns'."""
    rows, columns = cost.shape
    loads = np.vstack([np.repeat(np.eye(rows), columns, axis=1), np.tile(np.eye(columns), rows)])
    equal = {} if total is None else {"A_eq": np.ones((1, cost.size)), "b_eq": [total]}
    limits = np.concatenate([high, -low])
    found = linprog(cost.ravel(), np.vstack([loads, -loads]), limits, bounds=(0, most), **equal)
    return found.fun if found.success else None


def weight_or_none(call, *arguments, **options):
    try:
        best = call(*arguments, **options)
    except InfeasibleError as error:
        error.verify()
        return None
    best.verify()
    return pytest.approx(best.weight, abs=1e-9)


def test_matrices_graphs_and_points_agree_with_a_linear_program():
    rng = np.random.default_rng(1)
    for _ in range(100):
        rows, columns = rng.integers(1, 9, 2)
        a, b = rng.normal(size=(rows, 2)), rng.normal(size=(columns, 2))
        cost, high = cdist(a, b), rng.integers(0, 5, rows + columns)
        low = np.minimum(high, rng.integers(0, 3, rows + columns) * (rng.random() < 0.7))
        masses = high * rng.choice([1, 0.1])
        lighter = min(masses[:rows].sum(), masses[rows:].sum())
        pairs, part = int(rng.integers(0, 12)), lighter * rng.random()

        def sides(kind, values, rows=rows):
            return {f"row_{kind}": values[:rows], f"column_{kind}": values[rows:]}

        seated = sides("capacities", high) | sides("minimums", low)
        for options, expected in [
            (seated | {"cardinality": "any"}, linear_program(cost, low, high, 1, None)),
            (seated | {"total": pairs}, linear_program(cost, low, high, 1, pairs)),
            (sides("masses", masses), linear_program(cost, 0 * low, masses, None, lighter)),
            (
                sides("masses", masses) | {"total": part},
                linear_program(cost, 0 * low, masses, None, part),
            ),
        ]:
            for data in (cost, sparse.coo_array(cost)):
                assert weight_or_none(solve, data, minimize=True, **options) == expected
            assert weight_or_none(match_points, a, b, **options) == expected


def test_a_result_has_its_amounts_and_who_is_left_out():
    plan = solve(COST, minimize=True, row_masses=[30, 20], column_masses=[25, 25, 0])
    assert plan.pairs.tolist() == [[0, 0], [0, 1], [1, 0]] and plan.amounts.tolist() == [5, 25, 20]
    assert (plan.weight, plan.unmatched_rows.tolist(), plan.unmatched_columns.tolist()) == (
        85,
        [],
        [2],
    )
    assert type(plan.weight) is int and solve(COST).amounts.tolist() == [1, 1]

    path = solve(Graph("abc", "bcd", [2, 7, 3]), limit=1)
    assert path.pairs.tolist() == [["b", "c"]] and path.unmatched.tolist() == ["a", "d"]
    assert not hasattr(path, "unmatched_rows") and not hasattr(plan, "unmatched")

    plan.amounts[0] += 1
    with pytest.raises(VerificationError, match="its mass is 30"):
        plan.verify()


def test_integer_masses_are_exact_and_float_sums_may_differ_by_rounding():
    vast = 2**64 - 1
    plan = solve([[1, 2]], minimize=True, row_masses=vast, column_masses=[vast - 1, 1])
    assert plan.amounts.tolist() == [vast - 1, 1] and plan.weight == vast + 1
    plan.verify()
    for kind in (np.float64, np.float32):
        rows, columns = np.array([0.1, 0.2], kind), np.array([0.3], kind)
        options = {"cardinality": "perfect", "row_masses": rows, "column_masses": columns}
        plan = solve([[1], [2]], minimize=True, **options)
        assert plan.weight == pytest.approx(0.5)
        plan.verify()


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"row_minimums": 1, "column_capacities": [0, 1]}, "row-shortage", "['Ann'] need 1 pair"),
        (
            {"row_masses": [3, 1], "column_masses": 2.5},
            "row-mass-shortage",
            "['Ann'] have the mass 3",
        ),
        ({"total": 3}, "total-too-high", "the total is 3, but the"),
        ({"total": 1, "row_minimums": 1}, "total-too-low", "['Ann', 'Bo'] need 2 pairs"),
    ],
)
def test_an_infeasible_question_names_who_is_at_fault(options, kind, words):
    graph = Graph(["Ann", "Bo", "Bo"], ["art", "art", "law"], bipartite=True)
    with pytest.raises(InfeasibleError) as caught:
        solve(graph, minimize=True, **options)
    error = pickle.loads(pickle.dumps(caught.value.with_traceback(None)))
    assert error.kind == kind and words in str(error), error
    error.verify()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"row_masses": [1.0, -0.5]}, "the mass of the row 1 is -0.5"),
        ({"column_masses": [1, np.nan, 2]}, "the mass of the column 1 is nan"),
        ({"row_masses": [1, 2, 3]}, "row_masses must be one number or 2"),
        ({"column_minimums": [0, 0, 0.5]}, "the minimum of the column 2 is 0.5"),
        ({"column_minimums": [0, 2, 0]}, "the column 1 has the minimum 2"),
        ({"row_masses": 1, "column_capacities": 2}, "masses do not go with capacities"),
        ({"total": 1.5}, "must be a whole number"),
        ({"total": -1}, "the total is negative"),
        ({"total": 1, "cardinality": "max"}, "place of a cardinality"),
    ],
)
def test_bad_values_are_named(options, words):
    with pytest.raises(ValueError, match=words):
        solve(COST, **options)


def test_a_series_is_aligned_with_the_labels_of_a_frame():
    frame = pd.DataFrame([[1, 2], [1, 2], [1, 2]], columns=["art", "law"])
    for name in ("column_capacities", "column_masses"):
        best = solve(frame, minimize=True, **{name: pd.Series({"law": 1, "art": 2})})
        assert np.bincount(best.pairs[:, 1]).tolist() == [2, 1]
        best = solve(frame.to_numpy(), minimize=True, **{name: pd.Series([0, 1, 1]).value_counts()})
        assert np.bincount(best.pairs[:, 1]).tolist() == [1, 2]
        with pytest.raises(ValueError, match="no entry for the column 'art'"):
            solve(frame, **{name: pd.Series({"law": 1, "music": 2})})


def test_a_batch_takes_every_question():
    options = {"minimize": True, "row_masses": [3, 2], "column_masses": [1, 2, 2]}
    batch = solve_batch(np.stack([COST, COST[::-1]]), threads=2, **options)
    assert [best.weight for best in batch] == [
        solve(m, **options).weight for m in (COST, COST[::-1])
    ]


def examples():
    """`saved/version-3.pickle` holds these. It is never written again."""
    return [
        solve(COST, minimize=True, row_masses=[3, 2], column_masses=[1, 2, 2]),
        solve(COST / 7, minimize=True, row_masses=0.5, column_masses=[0.25, 0.5, 0.25], total=0.8),
        solve(COST, row_capacities=2, column_minimums=[0, 1, 0], limit=2),
        match_points([0, 4], [1, 2, 6], row_masses=[2, 1]),
    ]


def test_pickles_keep_the_whole_question():
    saved = pickle.loads((Path(__file__).parent / "saved/version-3.pickle").read_bytes())
    for loaded, original in zip(
        saved + pickle.loads(pickle.dumps(examples())), 2 * examples(), strict=True
    ):
        loaded.verify()
        assert loaded.weight == pytest.approx(original.weight)
        assert loaded.amounts.sum() == pytest.approx(original.amounts.sum())


@pytest.mark.parametrize("masses", [[3, 2], [0.3, 0.2]])
def test_the_command_accepts_the_proof(command, tmp_path, masses):
    np.savetxt(tmp_path / "cost.csv", COST, "%d", ",")
    solve(COST, minimize=True, row_masses=masses).save_certificate(tmp_path / "proof.json")
    done = command("verify", tmp_path / "cost.csv", tmp_path / "proof.json")
    assert done.returncode == 0 and "listed row masses" in done.stdout, done.stderr


def test_the_example_of_k_means_keeps_its_sizes(python):
    printed = python(Path(__file__).parents[1] / "examples/bounded_kmeans.py")
    sizes = [int(word) for word in printed.split()[1:]]
    assert (len(sizes), sum(sizes)) == (6, 1200) and 150 <= min(sizes) <= max(sizes) <= 220
