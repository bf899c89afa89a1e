"""Deflected subgradients, by the average direction strategy of Sherali and Ulular.

Each direction bisects the angle between the subgradient and the last direction. The steps stay long
for most of the run and shrink only at its end: the zigzag across a ridge hides the progress along
it, so rules that shorten the step when the value stalls stop far too early.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from formulations.disjunctive.graph import Floats
from tighten.plugin import time_left

Evaluation = tuple[float, Floats, Floats]  # the value, a subgradient, and the minimiser

_FIRST_STEP, _LAST_STEP = 0.2, 1e-6
_MEMORY = 0.05  # the weight of the newest minimiser in their running mean


class Domain(NamedTuple):
    """The first `convex` multipliers add up to 1, and the first `signed` are not negative."""

    convex: int
    signed: int

    def project(self, multipliers: Floats) -> Floats:
        falling = -np.sort(-multipliers[: self.convex])
        shift = ((falling.cumsum() - 1) / np.arange(1, self.convex + 1)).max()
        projected = multipliers.copy()
        projected[: self.convex] -= shift
        projected[: self.signed] = np.maximum(projected[: self.signed], 0)
        return projected

    def along(self, multipliers: Floats, direction: Floats) -> Floats:
        """The direction without what the projection would undo, which would shorten the step."""
        kept, weights = direction.copy(), multipliers[: self.convex]
        kept[: self.convex] -= direction[: self.convex][weights > 0].mean()
        kept[: self.signed] *= (multipliers[: self.signed] > 0) | (kept[: self.signed] > 0)
        return kept


class Ascent(NamedTuple):
    """The best value and its multipliers. `point` is a mean of the subproblems' minimisers."""

    value: float
    multipliers: Floats
    point: Floats


def ascend(
    evaluate: Callable[[Floats], Evaluation], domain: Domain, start: Floats, enough: int, steps: int
) -> Ascent:
    """Maximise a concave function, or find a value above `enough`, which also sets the scale."""
    multipliers = kept = domain.project(start)
    (best, subgradient, point), direction = evaluate(multipliers), np.zeros(len(start))
    for share in np.linspace(0, 1, steps):
        slope = domain.along(multipliers, subgradient)
        if best > enough or not slope.any() or not time_left():
            break
        direction = slope + math.sqrt(slope @ slope / (direction @ direction or 1)) * direction
        length = _FIRST_STEP * (_LAST_STEP / _FIRST_STEP) ** share**3 / enough
        multipliers = domain.project(multipliers + length * direction)
        value, subgradient, minimiser = evaluate(multipliers)
        point = point + _MEMORY * (minimiser - point)
        if value > best:
            best, kept = value, multipliers
    return Ascent(best, kept, point)
