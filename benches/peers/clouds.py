"""Times what a user of two point sets does without our solver of points.

README.md describes the input and the output.
"""

# The peers have no type stubs, and need not be installed to check this file.
# mypy: disable-error-code="import-not-found, import-untyped"

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from protocol import METRICS, Instance, Work, serve

Floats = NDArray[np.float64]


def parts(instance: Instance) -> tuple[Floats, Floats, Floats]:
    """Return the two sets, and the limit or the masses that follow them."""
    floats = instance.body[:-1].view(np.float64)
    end = (instance.rows + instance.columns) * instance.count
    points = floats[:end].reshape(-1, instance.count).copy()
    return points[: instance.rows], points[instance.rows :], floats[end:].copy()


def scipy_line(instance: Instance) -> Work:
    """Run `wasserstein_distance` on two samples of one size."""
    from scipy.stats import wasserstein_distance

    a, b, _ = parts(instance)

    def work() -> Callable[[], float]:
        mean = wasserstein_distance(a[:, 0], b[:, 0])
        return lambda: float(mean * len(a))

    return work


def pot_line(instance: Instance) -> Work:
    """Run `partial_wasserstein_1d` until the smaller sample is used up."""
    from ot.partial import partial_wasserstein_1d

    a, b, _ = parts(instance)

    def work() -> Callable[[], float]:
        i, j, _ = partial_wasserstein_1d(a[:, 0], b[:, 0], min(len(a), len(b)))
        return lambda: float(np.abs(np.sort(a[i, 0]) - np.sort(b[j, 0])).sum())

    return work


def product_lapjv(instance: Instance) -> Work:
    """List the squared distances by a BLAS matrix product, and run `lapjv`."""
    from lap import lapjv
    from ot import dist

    a, b, _ = parts(instance)

    def work() -> Callable[[], float]:
        _, columns, _ = lapjv(dist(a, b))
        return lambda: float(((a - b[columns]) ** 2).sum())

    return work


def tree_package(instance: Instance) -> Work:
    """List the pairs within a limit on the squared distance, and solve those."""
    from maxweight import solve
    from scipy.sparse import coo_array
    from scipy.spatial import cKDTree

    a, b, (limit,) = parts(instance)

    def work() -> Callable[[], float]:
        near = cKDTree(a).sparse_distance_matrix(
            cKDTree(b), limit**0.5, output_type="ndarray"
        )
        costs = coo_array((near["v"] ** 2, (near["i"], near["j"])), (len(a), len(b)))
        best = solve(costs, minimize=True, limit=limit)
        return lambda: float(best.weight)

    return work


def pot_masses(instance: Instance) -> Work:
    """Run `emd2` on the matrix, which is listed before the clock starts."""
    from ot import emd2
    from scipy.spatial.distance import cdist

    a, b, masses = parts(instance)
    costs = cdist(a, b, METRICS[int(instance.body[-1])])

    def work() -> Callable[[], float]:
        total = emd2(masses[: len(a)], masses[len(a) :], costs, numItermax=2**62)
        return lambda: float(total)

    return work


if __name__ == "__main__":
    serve(
        {
            "scipy-line": scipy_line,
            "pot-line": pot_line,
            "product-lapjv": product_lapjv,
            "tree-package": tree_package,
            "pot-masses": pot_masses,
        }
    )
