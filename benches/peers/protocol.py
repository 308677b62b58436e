"""What the Python drivers share. README.md describes the input and the output."""

# SciPy has no type stubs, and need not be installed to check this file.
# mypy: disable-error-code="import-not-found, import-untyped"

import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Work = Callable[[], Callable[[], float]]
"""Solves, and returns a way to add up the result after the clock has stopped."""

Edges = tuple[NDArray[np.integer], NDArray[np.integer], NDArray[np.number]]

FLOAT_MATRICES = 2
POINTS = 4
METRICS = ("euclidean", "sqeuclidean", "cityblock")


@dataclass(frozen=True)
class Instance:
    """The header and the body of the input."""

    kind: int
    rows: int
    columns: int
    count: int
    body: NDArray[np.int64]

    def edges(self, index: type[np.integer], weight: type[np.number]) -> Edges:
        """Return the first ends, the second ends and the weights."""
        first, second, weights = self.body.reshape(3, self.count)
        return first.astype(index), second.astype(index), weights.astype(weight)

    def matrices(self) -> NDArray[np.float64]:
        """Return the stack of matrices."""
        if self.kind == POINTS:
            return self._distances()[np.newaxis]
        entries = (
            self.body.view(np.float64) if self.kind == FLOAT_MATRICES else self.body
        )
        return entries.astype(np.float64).reshape(self.count, self.rows, self.columns)

    def _distances(self) -> NDArray[np.float64]:
        from scipy.spatial.distance import cdist

        points = self.body[:-1].view(np.float64).reshape(-1, self.count)
        metric = METRICS[int(self.body[-1])]
        return np.asarray(cdist(points[: self.rows], points[self.rows :], metric))


def serve(tasks: Mapping[str, Callable[[Instance], Work]]) -> None:
    """Read an instance, and time the task that the argument names until stopped."""
    if len(sys.argv) != 2 or sys.argv[1] not in tasks:
        sys.exit(f"the task must be one of {', '.join(tasks)}")
    words = np.frombuffer(sys.stdin.buffer.read(), dtype=np.int64)
    kind, rows, columns, count = map(int, words[:4])
    work = tasks[sys.argv[1]](Instance(kind, rows, columns, count, words[4:]))
    print("ready", flush=True)

    while True:
        start = time.perf_counter()
        total = work()
        seconds = time.perf_counter() - start
        print(seconds, total(), flush=True)
        # Freeing the result is not part of the next run.
        del total
