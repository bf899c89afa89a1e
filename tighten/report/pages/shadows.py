"""Convex sets projected on a plane, for drawing. Nothing is decided here, so floats will do."""

from collections.abc import Callable

import numpy as np

from polyhedra.algebra.cone import Cone
from tighten.analysis.points import Points
from tighten.solving.lp import ConeProgramme
from tighten.solving.problem import Floats

Support = Callable[[Floats], Floats | None]  # a point of the set that goes furthest in a direction

_TOLERANCE = 1e-7
_MOST_CORNERS = 200
_GRID = 41
_COMPASS = np.array([[1, 0], [0, 1], [-1, 0], [0, -1]], dtype=float)


def hull_support(points: Points, plane: Floats, far: float) -> Support:
    """An unbounded hull ends `far` along its rays."""
    directions = points.all[points.all[:, 0] == 0].astype(float)
    steps = directions / np.abs(directions).max(axis=1, keepdims=True, initial=1) @ plane.T
    steps = np.vstack([np.zeros(2), far * steps])
    corners = coordinates(points) @ plane.T
    return lambda way: corners[np.argmax(corners @ way)] + steps[np.argmax(steps @ way)]


class Region:
    """The points that satisfy some rows, and have no coordinate beyond `far`."""

    def __init__(self, rows: Cone, far: float) -> None:
        identity = np.eye(rows.rays.shape[1])
        self._programme = ConeProgramme(rows.rays, rows.lines, identity[0])
        self._programme.add(identity[1:], -far, far)

    def support(self, plane: Floats) -> Support:
        def furthest(way: Floats) -> Floats | None:
            point = self._programme.minimize(-way @ plane)
            return None if point is None else plane @ point

        return furthest


def coordinates(points: Points) -> Floats:
    vertices = points.vertices
    return (vertices / vertices[:, :1]).astype(float)


def polygon(support: Support) -> Floats:
    """The corners, anticlockwise: each edge is pushed outwards until it holds."""
    corners = [corner for corner in map(support, _COMPASS) if corner is not None]
    position = 0
    while position < len(corners) < _MOST_CORNERS:
        start, end = corners[position], corners[(position + 1) % len(corners)]
        outwards = np.array([end[1] - start[1], start[0] - end[0]])
        slack = _TOLERANCE * (1 + np.abs([start, end]).max())
        if (length := np.hypot(*outwards)) <= slack:
            if len(corners) == 1:
                break
            del corners[position]
            continue
        beyond = support(outwards / length)
        if beyond is not None and (beyond - start) @ outwards > slack * length:
            corners.insert(position + 1, beyond)
        else:
            position += 1
    return np.reshape(corners, (-1, 2))


def share_covered(view: Floats, corners: Floats) -> float:
    """Roughly, of the rectangle between the view's two corners. The polygon may run far outside."""
    if len(corners) < 3:
        return 0.0
    x, y = (grid.reshape(-1, 1) for grid in np.meshgrid(*np.linspace(view[0], view[1], _GRID).T))
    across, up = (np.roll(corners, -1, axis=0) - corners).T
    return float((across * (y - corners[:, 1]) >= up * (x - corners[:, 0])).all(axis=1).mean())
