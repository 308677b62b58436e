"""The earth mover's distance between two grey pictures, and the way from one to the other.

Each pixel is a point, and its darkness is its mass. `python two_pictures.py out.svg` also draws the
mass at five moments, while every part of it moves in a straight line as the best plan says.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import maxweight

Floats = NDArray[np.float64]

SIDE = 32
PIXELS = np.indices((SIDE, SIDE)).reshape(2, -1).T.astype(float)


def pictures() -> tuple[Floats, Floats]:
    """A ring and a cross, each with a mass of 1 in all."""
    down, across = np.abs(PIXELS - (SIDE - 1) / 2).T
    ring = np.clip(3 - np.abs(np.hypot(down, across) - 11), 0, 1)
    cross = 1.0 * ((np.minimum(down, across) < 3) & (np.maximum(down, across) < 14))
    return ring / ring.sum(), cross / cross.sum()


def moment(plan: maxweight.Result, time: float) -> Floats:
    """The picture when every amount has gone this share of its way."""
    sources, targets = PIXELS[plan.pairs.T]
    places = np.rint(sources + time * (targets - sources)).astype(int)
    picture = np.zeros((SIDE, SIDE))
    np.add.at(picture, tuple(places.T), plan.amounts)
    return picture


def drawing(frames: list[Floats]) -> str:
    """The pictures side by side, as SVG."""
    width, black = len(frames) * (SIDE + 2), frames[0].max()
    parts = [f'<rect width="{width}" height="{SIDE}" fill="white"/>']
    for index, frame in enumerate(frames):
        shades = np.rint(8 * np.minimum(frame / black, 1)).astype(int)
        for shade in np.unique(shades[shades > 0]):
            cells = np.argwhere(shades == shade) + (0, 1 + index * (SIDE + 2))
            squares = "".join(f"M{x} {y}h1v1h-1z" for y, x in cells)
            parts.append(f'<path fill="#0072b2" opacity="{shade / 8}" d="{squares}"/>')
    size = f'width="{4 * width}" viewBox="0 0 {width} {SIDE}" shape-rendering="crispEdges"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *parts, "</svg>\n"])


def main() -> None:
    ring, cross = pictures()
    plan = maxweight.match_points(
        PIXELS, PIXELS, "sqeuclidean", row_masses=ring, column_masses=cross
    )
    plan.verify()
    print(f"the 2-Wasserstein distance is {plan.weight**0.5:.4f} pixels")
    for path in sys.argv[1:]:
        Path(path).write_text(drawing([moment(plan, time) for time in np.linspace(0, 1, 5)]))


if __name__ == "__main__":
    main()
