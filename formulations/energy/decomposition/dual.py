"""The dual function with every subproblem solved exactly: the only source of bounds."""

import math
from typing import NamedTuple

import numpy as np

from formulations.energy.decomposition.scaled_shop import Integers, Problem, Reals
from tighten.plugin import time_left

_SAMPLES = 48


class Ascent(NamedTuple):
    """The best dual value on the way, and the latest solutions of the subproblems."""

    bound: float
    plans: Integers
    lasts: Integers


def open_windows(problem: Problem) -> Integers:
    """The earliest and the latest end of each mode, and then of each machine type's last slot."""
    rows = len(problem.modes) + len(problem.counts)
    return np.tile(np.array([0, problem.horizon], np.int32), (rows, 1))


def ascend(
    problem: Problem,
    multipliers: Reals,
    steps: Reals | None = None,
    *,
    windows: Integers | None = None,
    cutoff: float = math.inf,
    share: float = 1,
) -> Ascent:
    """Evaluate the dual function, and take subgradient steps, in a share of the time left."""
    steps = np.empty(0) if steps is None else steps
    windows = open_windows(problem) if windows is None else windows
    kept = min(_SAMPLES, len(steps) + 1)
    plans = np.full((kept, len(problem.operations), 2), -1, np.int32)
    lasts = np.full((kept, len(problem.counts)), -1, np.int32)
    limits = problem.typical, problem.ceiling, cutoff, share * time_left()
    bound = problem.native.ascend(multipliers, windows, steps, *limits, plans, lasts)
    filled = lasts[:, 0] >= 0
    return Ascent(bound, plans[filled], lasts[filled])
