"""A progress bar on standard error."""

import sys
from collections.abc import Callable
from typing import TypeAlias

Report: TypeAlias = Callable[[str, float], object]

_WIDTH = 30


class Bar:
    """Draws each report over the last one."""

    def __init__(self) -> None:
        self._drawn = 0

    def __call__(self, stage: str, fraction: float) -> None:
        line = f"[{'#' * int(_WIDTH * fraction):<{_WIDTH}}] {fraction:4.0%} {stage}"
        print(f"\r{line:<{self._drawn}}", end="", file=sys.stderr, flush=True)
        self._drawn = len(line)

    def clear(self) -> None:
        if self._drawn:
            print(f"\r{'':<{self._drawn}}\r", end="", file=sys.stderr, flush=True)
