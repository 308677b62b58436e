from typing import Any, final

from ._instance import Instance
from ._numbers import Array
from ._points import PointSets
from ._question import Question, Settings
from ._result import Stated

__all__ = [
    "MAX_EDGES",
    "MAX_VERTICES",
    "METRICS",
    "SMALL_ENTRIES",
    "WEIGHT_BITS",
    "Proof",
    "VerificationError",
    "__version__",
    "assign_small",
    "certificate",
    "costs",
    "linear_sum_assignment",
    "mates_small",
    "most_pairs",
    "read",
    "solve",
    "solve_batch",
    "verify",
]

__version__: str
MAX_EDGES: int
MAX_VERTICES: int
METRICS: list[str]
SMALL_ENTRIES: int
WEIGHT_BITS: int

class VerificationError(Exception): ...

@final
class Proof:
    def to_json(self) -> str: ...
    @staticmethod
    def from_json(text: str) -> Proof: ...
    def obstacle(self) -> tuple[str, Array, Array, list[float]]: ...

def solve(
    instance: Instance | PointSets, question: Question, settings: Settings
) -> tuple[Any, ...] | Proof | Exception: ...
def solve_batch(
    matrices: list[Array], questions: list[Question], settings: Settings
) -> list[tuple[Any, ...] | Proof | Exception]: ...
def verify(
    instance: Instance | PointSets, question: Question, proof: Proof, stated: Stated | None
) -> None: ...
def certificate(
    instance: Instance | PointSets,
    question: Question,
    proof: Proof,
    stated: Stated | None,
    reading: str,
) -> bytes: ...
def costs(points: PointSets) -> Array: ...
def most_pairs(ends: Array, rows: int, columns: int) -> list[Array]: ...
def linear_sum_assignment(cost_matrix: Any, maximize: bool = False) -> tuple[Array, Array]: ...
def assign_small(costs: object, maximize: bool) -> tuple[Array, Array] | None: ...
def mates_small(costs: object, limit: float) -> tuple[float, Array, Array] | None: ...
def read(
    path: str, reading: str
) -> tuple[Array, Array | None, tuple[int, int | None], list[int | str], list[str], str]: ...
