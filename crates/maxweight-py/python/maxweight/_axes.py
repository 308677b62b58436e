"""Which column of a data frame holds which coordinate, as far as the names tell."""

import re
from typing import Any

_WORDS = {
    "x": ("x", "lon", "lng", "long", "longitude", "east", "easting"),
    "y": ("y", "lat", "latitude", "north", "northing"),
    "z": ("z",),
}


def orders(a: Any, b: Any, metric: str) -> tuple[list[int] | None, list[int] | None]:
    """For each set, the order in which to take its columns, or `None` for the order they have."""
    ours, theirs = _names(a), _names(b)
    if metric == "haversine":
        return _latitude_first(ours), _latitude_first(theirs)
    if not ours or len(ours) != len(theirs):
        return None, None
    axes = [_axis(name) for name in ours], [_axis(name) for name in theirs]
    for wanted, found in ((ours, theirs), axes):
        if len(set(wanted)) == len(wanted) and set(wanted) == set(found):
            return None, [found.index(name) for name in wanted]
    for place, axis in enumerate(axes[0]):
        if axis != axes[1][place] and axis in axes[1]:
            other = axes[1].index(axis)
            raise ValueError(
                f"{ours[place]!r} is column {place} of a, but {theirs[other]!r} is column {other} "
                "of b: select the columns of both in the same order"
            )
    return None, None


def _names(frame: Any) -> list[Any]:
    # A table of pyarrow's has the values in `columns`.
    return list(getattr(frame, "column_names", getattr(frame, "columns", ())))


def _latitude_first(names: list[Any]) -> list[int] | None:
    return [1, 0] if [_axis(name) for name in names] == ["x", "y"] else None


def _axis(name: Any) -> Any:
    """The one axis that a name such as `stop_lat` or `PosX` speaks of, or else the name itself."""
    words = {word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", str(name))}
    found = [axis for axis, names in _WORDS.items() if not words.isdisjoint(names)]
    return found[0] if len(found) == 1 else name
