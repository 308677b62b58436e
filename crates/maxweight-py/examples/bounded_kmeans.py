"""K-means in which every cluster has a least and a greatest size.

Plain k-means gives each point to its nearest centre. Here that step is an assignment of points to
centres with column minimums and capacities, so the sizes hold after every round.
"""

import numpy as np
from numpy.typing import NDArray

import maxweight

Floats = NDArray[np.float64]


def bounded_kmeans(
    points: Floats, count: int, smallest: int, largest: int
) -> tuple[NDArray[np.intp], Floats]:
    """The cluster of each point, and the centres."""
    centres, cost = points[:count], np.inf
    while True:
        best = maxweight.match_points(
            points, centres, "sqeuclidean", column_minimums=smallest, column_capacities=largest
        )
        clusters = best.pairs[:, 1]
        if best.weight >= cost:
            return clusters, centres
        cost = best.weight
        centres = np.array([points[clusters == index].mean(axis=0) for index in range(count)])


def main() -> None:
    # Three crowds of customers, of very different sizes, are to get six depots.
    rng = np.random.default_rng(1)
    crowds = [((0, 0), 900), ((6, 1), 250), ((2, 7), 50)]
    points = np.vstack([rng.normal(centre, 1, (size, 2)) for centre, size in crowds])
    clusters, _ = bounded_kmeans(rng.permutation(points), 6, smallest=150, largest=220)
    print("sizes:", *sorted(np.bincount(clusters).tolist()))


if __name__ == "__main__":
    main()
