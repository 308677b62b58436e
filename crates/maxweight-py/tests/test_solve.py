import itertools

import numpy as np
import pytest
from scipy import sparse

import maxweight
from maxweight import Graph, InfeasibleError, VerificationError, solve, solve_batch

PATH = Graph([0, 1, 2], [1, 2, 3], [5, 11, 5])


def random_graph(vertices, seed=0):
    random = np.random.default_rng(seed)
    return Graph(*random.integers(0, vertices, (2, 5 * vertices)), random.random(5 * vertices))


def brute_force(cost, cardinality, limit=0, rows=1, columns=1):
    """The least sum of `cost - limit` over all sets of finite entries, or None."""
    rows, columns = np.broadcast_to(rows, cost.shape[0]), np.broadcast_to(columns, cost.shape[1])
    sets = np.array(list(itertools.product([0, 1], repeat=cost.size))).reshape(-1, *cost.shape)
    fits = (sets.sum(2) <= rows).all(1) & (sets.sum(1) <= columns).all(1)
    sets = sets[fits & ~(sets * np.isinf(cost)).any((1, 2))]
    sizes, sums = sets.sum((1, 2)), [rows.sum(), columns.sum()]
    needed = {"any": sizes, "max": sizes.max(), "full": min(sums), "perfect": max(sums)}
    totals = np.where(sets, cost - limit, 0).sum((1, 2))[sizes == needed[cardinality]]
    return totals.min() if len(totals) else None


def random_costs(count):
    random = np.random.default_rng(10)
    for _ in range(count):
        shape = random.integers(1, 4, 2)
        yield random, np.where(random.random(shape) < 0.25, np.inf, random.integers(-4, 9, shape))


def forms(cost):
    """The matrix as floats, masked integers and a sparse array."""
    allowed = np.isfinite(cost)
    integers = np.ma.array(np.where(allowed, cost, 0).astype(int), mask=~allowed)
    return cost, integers, sparse.coo_array((cost[allowed], allowed.nonzero()), shape=cost.shape)


def assert_best(cost, expected, **question):
    for data in forms(cost):
        try:
            best = solve(data, minimize=True, **question)
        except InfeasibleError as error:
            error.verify()
            assert expected is None
            continue
        best.verify()
        chosen = tuple(best.pairs.T)
        assert best.weight == best.bound == cost[chosen].sum()
        assert best.weight - question.get("limit", 0) * len(best.pairs) == expected
        slack = cost - best.row_prices[:, None] - best.column_prices - best.pair_price
        if "row_capacities" not in question:
            assert slack[chosen] == pytest.approx(0, abs=1e-9)
        assert (slack[chosen] <= 1e-9).all()
        slack[chosen] = 0
        is_open = np.logical_and(
            np.reshape(question.get("row_capacities", 1), (-1, 1)),
            question.get("column_capacities", 1),
        )
        assert ((slack >= -1e-9) | ~is_open).all()


@pytest.mark.parametrize("cardinality", ["any", "max", "perfect", "full"])
def test_each_cardinality_against_brute_force(cardinality):
    for _, cost in random_costs(60):
        assert_best(cost, brute_force(cost, cardinality), cardinality=cardinality)


@pytest.mark.parametrize("limit", [3, 2.5, -1.0, 1000])
def test_a_limit_against_brute_force(limit):
    for _, cost in random_costs(40):
        assert_best(cost, brute_force(cost, "any", limit), limit=limit)


@pytest.mark.parametrize(
    ("cardinality", "limit"), [("any", 0), ("max", 0), ("perfect", 0), ("full", 0), ("any", 4)]
)
def test_capacities_against_brute_force(cardinality, limit):
    for random, cost in random_costs(60):
        rows, columns = (random.integers(0, 3, size) for size in cost.shape)
        columns = columns if random.random() < 0.7 else 2
        question = {"row_capacities": rows, "column_capacities": columns}
        question |= {"limit": limit} if limit else {"cardinality": cardinality}
        assert_best(cost, brute_force(cost, cardinality, limit, rows, columns), **question)


def test_a_limit_keeps_its_value_beside_any_type():
    assert len(solve(np.array([[200]], "u1"), True, limit=300).pairs) == 1
    assert len(solve(np.array([[0.7]], "f4"), True, limit=0.7).pairs) == 1
    assert len(solve([[2**60]], True, limit=2**60 + 1).pairs) == 1
    assert len(solve([[2**60]], True, limit=2**60).pairs) == 0
    assert len(solve([[7, 9]], limit=8).pairs) == 1
    everything = solve([[1, 50], [50, 200]], True, limit=np.inf)
    everything.verify()
    assert everything.weight == 100
    with pytest.raises(OverflowError, match="both the weights and the limit"):
        solve([[2**60 + 1]], True, limit=0.5)


def test_capacities_by_label_and_a_shortage_by_name():
    wishes = Graph(["Ann", "Bo", "Cy", "Cy"], ["art", "art", "art", "law"], bipartite=True)
    best = solve(wishes, cardinality="full", column_capacities={"law": 5, "art": 2, "latin": 1})
    assert best.pairs.tolist() == [["Ann", "art"], ["Bo", "art"], ["Cy", "law"]]
    with pytest.raises(InfeasibleError, match=r"\['Ann', 'Bo'\] need 2 pairs.* 1$") as caught:
        solve(wishes, cardinality="full", column_capacities={"art": 1, "law": 5})
    assert (caught.value.kind, caught.value.members.tolist()) == ("row-shortage", ["Ann", "Bo"])
    with pytest.raises(ValueError, match="no entry for the column 'law'"):
        solve(wishes, column_capacities={"art": 1})


def test_the_default_cardinality_follows_the_objective():
    assert (solve(PATH).weight, solve(PATH, minimize=True).weight) == (11, 10)
    assert solve(PATH, cardinality="perfect").pairs.tolist() == [[0, 1], [2, 3]]


@pytest.mark.parametrize("algorithm", ["auto", "scaling"])
def test_epsilon_is_kept(algorithm):
    graph = random_graph(2000)
    near, best = solve(graph, epsilon=0.05, algorithm=algorithm), solve(graph)
    near.verify()
    assert 0.95 <= near.ratio <= near.weight / best.weight + 1e-12 and near.bound >= best.weight
    assert algorithm == "auto" or near.method == "scaling"


def test_a_time_limit_gives_a_proven_bound_or_an_error():
    graph = random_graph(30_000)
    early = solve(graph, time_limit=0)
    early.verify()
    assert early.stopped and early.status == "approximate" and "stopped" in repr(early)
    with pytest.raises(TimeoutError):
        solve(graph, cardinality="max", time_limit=0)
    assert not solve(PATH, time_limit=np.inf).stopped


def test_a_general_graphs_obstacle_has_its_labels():
    with pytest.raises(ValueError, match=r"removing the vertices \['hub'\]") as caught:
        solve(Graph(["hub"] * 3, ["a", "b", "c"]), cardinality="perfect")
    caught.value.verify()
    assert (caught.value.kind, caught.value.members.tolist()) == ("tutte-set", ["hub"])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda best, cost: cost.__setitem__((0, 0), 0), "edge 0"),
        (lambda best, cost: best.pairs.__setitem__((0, 1), 0), "edge|vertex"),
        (lambda best, cost: setattr(best, "weight", 2), "stated weight"),
        (lambda best, cost: setattr(best, "bound", 4), "stated bound"),
        (lambda best, cost: setattr(best, "status", "approximate"), "stated status"),
        (
            lambda best, _: setattr(best, "_question", best._question._replace(minimize=False)),
            "maxi",
        ),
    ],
)
@pytest.mark.parametrize("dtype", [int, float])
def test_verify_rejects_what_is_not_proven(spoil, message, dtype):
    cost = np.array([[9, 1], [2, 3]], dtype)
    best = solve(cost, minimize=True)
    best.verify()
    spoil(best, cost)
    with pytest.raises(VerificationError, match=message):
        best.verify()


def test_verify_rejects_an_obstacle_that_no_longer_holds():
    cost = np.array([[1, np.inf], [2, np.inf]])
    with pytest.raises(InfeasibleError) as caught:
        solve(cost, True, "full")
    cost[:, 1] = 1
    with pytest.raises(VerificationError):
        caught.value.verify()


def test_the_repr_is_short():
    assert repr(solve(np.eye(7, dtype=int))) == (
        "<maxweight.Result: optimal, weight 7, bound 7, 7 pairs: (0, 0), (1, 1), (2, 2), (3, 3), "
        "(4, 4), ...>"
    )
    assert repr(solve([[-1.5]])) == "<maxweight.Result: optimal, weight 0.0, bound 0.0, 0 pairs>"


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (PATH, {"cardinality": "most"}, "cardinality must be"),
        (PATH, {"cardinality": "full"}, "two-sided"),
        (PATH, {"algorithm": "quick"}, "algorithm must be"),
        (PATH, {"epsilon": 1}, "between 0 and 1"),
        (PATH, {"epsilon": 0.1, "minimize": True}, "needs the cardinality"),
        (PATH, {"time_limit": -1}, "time_limit"),
        (PATH, {"time_limit": np.nan}, "time_limit"),
        (PATH, {"threads": -1}, "threads"),
        ([[1]], {"limit": np.nan}, "limit"),
        ([[1]], {"limit": 3, "cardinality": "full"}, "limit"),
        ([[1]], {"row_capacities": [1, 1]}, "one number or 1"),
        ([[1]], {"row_capacities": -1}, "the rows is -1"),
        ([[1, 2]], {"column_capacities": [1, 1.5]}, "the column 1 is 1.5"),
        ([[1, 2]], {"column_capacities": [np.nan, 1]}, "the column 0 is nan"),
    ],
)
def test_bad_options_are_named(data, options, message):
    with pytest.raises(ValueError, match=message):
        solve(data, **options)


@pytest.mark.parametrize(
    "options", [{}, {"threads": 2}, {"threads": 0}, {"limit": 0.2}, {"column_capacities": 2}]
)
def test_a_batch_gives_what_single_calls_do(options):
    stack = np.random.default_rng(11).random((20, 6, 5))
    mixed = [stack[0], stack[1, :3].tolist(), sparse.csr_array(stack[2]), np.empty((0, 4))]
    layouts = [stack.transpose(0, 2, 1), np.asfortranarray(stack), np.ma.masked_less(stack, 0.1)]
    for matrices in (stack, *layouts, mixed, stack[:0], []):
        batch = solve_batch(matrices, minimize=True, **options)
        singles = [solve(matrix, minimize=True, **options) for matrix in matrices]
        assert [best.pairs.tolist() for best in batch] == [best.pairs.tolist() for best in singles]
        for best in batch:
            best.verify()


def test_a_batchs_error_names_the_matrix():
    stack = np.ones((3, 2, 2))
    stack[2, 0] = np.inf
    with pytest.raises(InfeasibleError, match=r"matrix 2: .* rows \[0"):
        solve_batch(stack, True, "full")
    with pytest.raises(ValueError, match="matrix 2: the entry in row 0, column 0 is inf"):
        solve_batch(stack)
    with pytest.raises(TypeError, match="matrix 1: "):
        solve_batch([[[1]], [["one"]]])
    with pytest.raises(ValueError, match="3-D array"):
        maxweight.solve_batch(stack[0])
