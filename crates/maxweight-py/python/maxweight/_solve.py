"""The calls that give the proof."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import numpy as np

from . import _native
from ._graph import Graph
from ._instance import (
    Instance,
    canonical,
    from_compressed,
    from_matrix,
    invalid_weight,
    is_sparse,
    without_forbidden,
)
from ._loads import Loads
from ._numbers import Array, as_numbers, is_masked
from ._other_graphs import is_networkx, refuse_others
from ._points import Metric, PointSets, point_sets
from ._progress import Bar, Report
from ._question import Algorithm, Cardinality, Question, Settings, ask, settle, with_limit
from ._result import InfeasibleError, Result

_DEFAULTS = Settings()


def solve(
    data: Any,
    minimize: bool | None = None,
    cardinality: Cardinality | None = None,
    epsilon: float | None = None,
    algorithm: Algorithm = "auto",
    limit: float | None = None,
    row_capacities: Any = None,
    column_capacities: Any = None,
    time_limit: float | None = None,
    threads: int = 1,
    progress: bool | Report = False,
    *,
    row_minimums: Any = None,
    column_minimums: Any = None,
    row_masses: Any = None,
    column_masses: Any = None,
    total: float | None = None,
    seed: int | None = None,
) -> Result:
    """Finds the best matching, and the proof that it is the best.

    Parameters
    ----------
    data
        Rows against columns, as a two-dimensional array or a SciPy sparse array; or a `Graph` or
        a NetworkX graph. A masked entry, or the infinity that the objective avoids, is forbidden.
    minimize
        Seek the least total weight, not the greatest. That is the default only for a graph that was
        read in the format `"choices"`, whose weights are ranks.
    cardinality
        The matchings among which to choose: `"any"`; those with the most edges, `"max"`; those
        that cover every vertex, `"perfect"`; or the smaller side, `"full"`. The default is
        `"any"` when maximizing or with a limit. When minimizing it is `"max"`, or with masses
        `"full"`, which moves the lighter side in full.
    epsilon
        Settle for a proven `1 - epsilon` of the optimum. This needs the cardinality `"any"`.
    algorithm
        `"auto"`, or `"scaling"` for Duan, Pettie and Su's algorithms alone.
    limit
        A threshold. When minimizing, only pairs that cost less than this are matched, and when
        maximizing only those that weigh more. The best sum of `weight - limit` wins.
    row_capacities, column_capacities
        The most pairs that a row or a column may be in: one number for all, one each, or a mapping
        from their labels. The default is 1. A row and a column are still paired only once, so
        these do not state a transport problem. To send several units over a pair, give masses.
        A pandas series counts as a mapping. A label that a `Graph` lacks is added without edges.
    time_limit
        Seconds. With the cardinality `"any"` the result is then the best matching so far, with a
        proven bound. The others raise `TimeoutError`.
    threads
        How many threads a dense matrix may use, or 0 for one a core. The result is the same.
    progress
        Whether to draw a bar on standard error, or a function to call with a few words on the
        current stage and the share of it that is done.
    row_minimums, column_minimums
        The fewest pairs that a row or a column must be in, given as capacities are. The default is
        0, and none may be above its capacity.
    row_masses, column_masses
        How much each row has and each column takes, given as capacities are. This makes it a
        transport problem: a pair may carry any amount, and the result's `weight` is the sum of
        amount times weight. Integers are exact. With floats, the amounts meet each mass to within
        1e-12 of the lighter side's sum. Masses do not go with capacities or minimums.
    total
        Make exactly this many pairs, or move this much mass. It takes the place of a cardinality.
    seed
        Break ties by lot, so that rows which are alike have the same chances wherever they stand.
        The same seed and input give the same answer. Without one, the input's order decides.

    Raises
    ------
    InfeasibleError
        If the cardinality, the minimums or the total cannot be met. It names who is at fault.

    Examples
    --------
    >>> best = solve([[4, 1, 3], [2, 0, 5]], minimize=True)
    >>> best.pairs.tolist(), best.weight
    ([[0, 1], [1, 0]], 3)
    >>> best.verify()

    Three people share two rooms:

    >>> solve([[1, 5], [2, 4], [3, 9]], minimize=True, column_capacities=[2, 1]).pairs.tolist()
    [[0, 0], [1, 1], [2, 0]]

    Two mills ship 30 and 20 tons to two bakeries:

    >>> plan = solve([[4, 1], [2, 6]], minimize=True, row_masses=[30, 20], column_masses=[35, 15])
    >>> plan.pairs.tolist(), plan.amounts.tolist(), plan.weight
    ([[0, 0], [0, 1], [1, 0]], [15, 15, 20], 115)
    """
    loads = Loads(
        (row_capacities, column_capacities),
        (row_minimums, column_minimums),
        (row_masses, column_masses),
    )
    instance = _instance_of(data, loads)
    if minimize is None:
        minimize = instance.reading is not None and instance.reading.get("format") == "choices"
    question = ask(minimize, cardinality, epsilon, limit, total, "masses" in loads.kinds(), seed)
    question = loads.added_to(question, instance, data)
    if progress is False:
        return solve_instance(instance, question, settle(algorithm, time_limit, threads, None))
    with _reporting(progress) as report:
        return solve_instance(instance, question, settle(algorithm, time_limit, threads, report))


def solve_batch(
    matrices: Iterable[Any],
    minimize: bool = False,
    cardinality: Cardinality | None = None,
    epsilon: float | None = None,
    algorithm: Algorithm = "auto",
    limit: float | None = None,
    row_capacities: Any = None,
    column_capacities: Any = None,
    time_limit: float | None = None,
    threads: int = 1,
    progress: bool | Report = False,
    *,
    row_minimums: Any = None,
    column_minimums: Any = None,
    row_masses: Any = None,
    column_masses: Any = None,
    total: float | None = None,
    seed: int | None = None,
) -> list[Result]:
    """Solves each matrix of a three-dimensional array, or of a list, as `solve` does.

    Dense matrices of one type are spread over the threads. The time limit is for all together. An
    error names the first matrix that fails.

    >>> frames = np.array([[[1, 9], [9, 2]], [[9, 3], [4, 9]]])
    >>> [best.weight for best in solve_batch(frames, minimize=True)]
    [3, 7]
    """
    loads = Loads(
        (row_capacities, column_capacities),
        (row_minimums, column_minimums),
        (row_masses, column_masses),
    )
    question = ask(minimize, cardinality, epsilon, limit, total, "masses" in loads.kinds(), seed)
    stack = None if loads.kinds() else _plain_stack(matrices)
    with _reporting(progress) as report:
        settings = settle(algorithm, time_limit, threads, report)
        if stack is not None:
            return _solve_stack(stack, question, settings)
        tasks = []
        for index, matrix in enumerate(matrices):
            try:
                instance = _instance_of(matrix, loads)
                tasks.append(_prepare(instance, loads.added_to(question, instance, matrix)))
            except (OverflowError, TypeError, ValueError) as error:
                raise _of_matrix(index, error) from None
        return _solve_all(tasks, settings)


def match_points(
    a: Any,
    b: Any = None,
    metric: Metric = "euclidean",
    time_limit: float | None = None,
    progress: bool | Report = False,
    *,
    cardinality: Cardinality | None = None,
    limit: float | None = None,
    row_capacities: Any = None,
    column_capacities: Any = None,
    row_minimums: Any = None,
    column_minimums: Any = None,
    row_masses: Any = None,
    column_masses: Any = None,
    total: float | None = None,
    seed: int | None = None,
) -> Result:
    """Pairs points at the least total cost, and proves that over all pairs without listing them.

    Parameters
    ----------
    a
        A point in each row of an array, a data frame or a list. Single numbers are points on a
        line. Without `b` they are paired with each other, and an odd count leaves the best one out.
        The columns of two data frames are aligned by name, as `stop_lat` is with `latitude`.
    b
        A second set. Each point of the smaller set then gets its own point of the other, as from
        `linear_sum_assignment(cdist(a, b, metric))`.
    metric
        The cost of a pair: `"euclidean"`, `"sqeuclidean"`, `"cityblock"`, `"chebyshev"` or
        `"cosine"`, as in SciPy; `"haversine"`, the kilometres between latitudes and longitudes in
        degrees; or TSPLIB's `"euclidean-round"` and `"euclidean-ceil"`.
    time_limit
        Seconds. The result is then a complete pairing with a proven bound, if there is one yet.
    progress
        As for `solve`.
    limit
        A search radius: only points that cost less than this as a pair are matched. With
        `"sqeuclidean"` it is the square of the radius.
    cardinality, row_capacities, column_capacities, row_minimums, column_minimums
        As for `solve`, with `a` as the rows and `b` as the columns.
    row_masses, column_masses, total
        Likewise. With masses, the result's `weight` is the earth mover's distance.
    seed
        As for `solve`.

    Raises
    ------
    ValueError
        If a coordinate is NaN or infinite, dimensions differ, or distances overflow. The message
        names the point.
    InfeasibleError
        If the minimums or the total cannot be met.
    TimeoutError
        If the time limit passes before there is a complete pairing.

    Examples
    --------
    >>> best = match_points([[0, 0], [9, 1], [3, 4], [9, 3]])
    >>> best.pairs.tolist(), best.weight
    ([[0, 2], [1, 3]], 7.0)
    >>> best.verify()

    Three taxis and two fares:

    >>> match_points([[0, 0], [5, 5], [9, 0]], [[8, 2], [1, 1]], "cityblock").pairs.tolist()
    [[0, 1], [2, 0]]
    """
    sets = point_sets(a, b, metric)
    loads = Loads(
        (row_capacities, column_capacities),
        (row_minimums, column_minimums),
        (row_masses, column_masses),
    )
    question = ask(True, cardinality, None, limit, total, "masses" in loads.kinds(), seed)
    question = loads.added_to(question, sets, a, b)
    if not loads.kinds() and question == Question(True, "max", seed=question.seed):
        question = sets.question()._replace(seed=question.seed)
    with _reporting(progress) as report:
        outcome = _solve(sets, question, settle("auto", time_limit, 1, report))
    if type(outcome) is tuple:
        return Result(sets, question, outcome)
    if isinstance(outcome, TimeoutError):
        outcome.args = ("the time limit passed before there was a complete pairing",)
    raise _error(sets, question, outcome)


def solve_instance(
    instance: Instance, question: Question, settings: Settings = _DEFAULTS
) -> Result:
    instance, question = _prepare(instance, question)
    outcome = _solve(instance, question, settings)
    if type(outcome) is not tuple:
        raise _error(instance, question, outcome)
    return Result(instance, question, outcome)


def _instance_of(data: Any, loads: Loads) -> Instance:
    if type(data) is not np.ndarray:
        if is_networkx(data):
            data = Graph.from_networkx(data)
        if isinstance(data, Graph):
            return loads.with_unchosen(data._instance)
        if is_sparse(data):
            return from_compressed(canonical(data))
        refuse_others(data)
    return from_matrix(data)


def _prepare(instance: Instance, question: Question) -> tuple[Instance, Question]:
    instance = without_forbidden(instance, question.minimize)
    if question.limit is None:
        return instance, question
    instance, limit = with_limit(instance, question.limit)
    return instance, question._replace(limit=limit)


def _plain_stack(matrices: Any) -> Array | None:
    """A three-dimensional array whose matrices need no conversion one by one, or `None`."""
    if not (hasattr(matrices, "__array__") and hasattr(matrices, "ndim")):
        return None
    if matrices.ndim == 1:
        return None
    if matrices.ndim != 3:
        raise ValueError(f"expected a 3-D array or a list of matrices, got a {matrices.ndim} array")
    stack = as_numbers(matrices)
    if is_masked(stack) or stack.dtype == object:
        return None
    return np.require(stack, requirements=["C_CONTIGUOUS", "ALIGNED"])


def _solve_stack(stack: Array, question: Question, settings: Settings) -> list[Result]:
    whole, question = _prepare(Instance(stack, None, *stack.shape[1:]), question)
    return [
        Result(whole, question, outcome, index)
        if type(outcome) is tuple
        else _refuse(index, whole.layer(index), question, outcome)
        for index, outcome in enumerate(_native.solve_batch([*whole.weights], [question], settings))
    ]


def _solve_all(tasks: list[tuple[Instance, Question]], settings: Settings) -> list[Result]:
    matrices = [instance.weights for instance, _ in tasks]
    kinds = {(matrix.dtype, matrix.ndim) for matrix in matrices}
    outcomes: Iterable[Any]
    if len(kinds) == 1 and kinds.pop()[1] == 2:
        outcomes = _native.solve_batch(matrices, [question for _, question in tasks], settings)
    else:
        outcomes = _one_by_one(tasks, settings)
    return [
        Result(*task, outcome) if type(outcome) is tuple else _refuse(index, *task, outcome)
        for index, (task, outcome) in enumerate(zip(tasks, outcomes, strict=True))
    ]


def _one_by_one(tasks: list[tuple[Instance, Question]], settings: Settings) -> Iterator[Any]:
    start, seconds = time.monotonic(), settings.time_limit
    for instance, question in tasks:
        left = None if seconds is None else max(0.0, seconds - (time.monotonic() - start))
        yield _solve(instance, question, settings._replace(time_limit=left))


def _solve(instance: Instance | PointSets, question: Question, settings: Settings) -> Any:
    try:
        return _native.solve(instance, question, settings)
    except ValueError as error:
        return error


def _error(instance: Instance | PointSets, question: Question, outcome: Any) -> Exception:
    """The exception for an outcome that is no matching."""
    if isinstance(outcome, _native.Proof):
        return InfeasibleError._of(instance, question, outcome)
    # If a weight is at fault, the message should have its labels.
    error: Exception = outcome
    if isinstance(outcome, ValueError) and isinstance(instance, Instance):
        return invalid_weight(instance, question.minimize) or error
    return error


def _refuse(index: int, instance: Instance, question: Question, outcome: Any) -> NoReturn:
    raise _of_matrix(index, _error(instance, question, outcome))


def _of_matrix(index: int, error: Exception) -> Exception:
    error.args = (f"matrix {index}: {error}",)
    return error


@contextmanager
def _reporting(progress: bool | Report) -> Iterator[Report | None]:
    if callable(progress):
        yield progress
    elif not progress:
        yield None
    else:
        bar = Bar()
        try:
            yield bar
        finally:
            bar.clear()
