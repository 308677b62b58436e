"""Maximum weight matching and assignment, with a proof of every answer.

The drop-ins take the place of SciPy's, lap's, POT's and NetworkX's functions of the same names.

>>> import maxweight
>>> maxweight.linear_sum_assignment([[4, 1, 3], [2, 0, 5]])
(array([0, 1]), array([1, 0]))

`solve` takes more kinds of problem, and its result holds the proof.

>>> graph = maxweight.Graph.from_edges([(0, 1, 8), (1, 2, 9), (2, 0, 10), (2, 3, 7)])
>>> best = maxweight.solve(graph)
>>> best.pairs.tolist(), best.weight, best.status
([[0, 1], [2, 3]], 15, 'optimal')
>>> best.verify()

`match_points` starts from coordinates, and never lists the pairs.

>>> maxweight.match_points([[0, 0], [9, 1], [3, 4], [9, 3]]).pairs.tolist()
[[0, 2], [1, 3]]
"""

from ._graph import Graph
from ._lap import lapjv
from ._native import VerificationError, __version__, linear_sum_assignment
from ._networkx import max_weight_matching, min_weight_matching
from ._pot import emd, emd2
from ._result import InfeasibleError, Result
from ._scipy import (
    maximum_bipartite_matching,
    min_weight_full_bipartite_matching,
)
from ._solve import match_points, solve, solve_batch

__all__ = [
    "Graph",
    "InfeasibleError",
    "Result",
    "VerificationError",
    "__version__",
    "emd",
    "emd2",
    "lapjv",
    "linear_sum_assignment",
    "match_points",
    "max_weight_matching",
    "maximum_bipartite_matching",
    "min_weight_full_bipartite_matching",
    "min_weight_matching",
    "solve",
    "solve_batch",
]

# Tracebacks and pickles name the classes by their public place, which is there to stay.
Graph.__module__ = InfeasibleError.__module__ = Result.__module__ = __name__
