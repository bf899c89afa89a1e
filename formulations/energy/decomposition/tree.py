"""Best-first branching, which lifts the Lagrangian bound over its duality gap.

A node narrows the windows in which operations may end. Its subproblems stay dynamic programmes, and
its multipliers start from its parent's. It is split where its latest plans disagree most dearly.
"""

import heapq
import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from formulations.energy.decomposition.dual import Ascent, ascend, open_windows
from formulations.energy.decomposition.scaled_shop import Integers, Problem, Reals

_STEPS = np.geomspace(0.03, 0.002, 150)
_MAX_BYTES = 300_000_000


@dataclass(order=True)
class Node:
    bound: float
    windows: Integers = field(compare=False)
    multipliers: NDArray[np.float32] = field(compare=False)


class Tree:
    def __init__(self, problem: Problem, multipliers: Reals, bound: float) -> None:
        self._problem = problem
        root = Node(bound, open_windows(problem), multipliers.astype(np.float32))
        self._open = [root]
        self._capacity = _MAX_BYTES // (root.windows.nbytes + root.multipliers.nbytes + 1000)

    @property
    def bound(self) -> float:
        """On the schedules that are not yet known to cost the cutoff or more."""
        return self._open[0].bound if self._open else math.inf

    @property
    def full(self) -> bool:
        return len(self._open) >= self._capacity

    def expand(self, cutoff: float) -> tuple[Reals, Ascent]:
        """Work on the weakest node. Its plans must be tried before `bound` is read: a node that
        has only one plan left is dropped."""
        node = self._open[0]
        multipliers = np.minimum(node.multipliers.astype(float), self._problem.ceiling)
        ascent = ascend(self._problem, multipliers, _STEPS, windows=node.windows, cutoff=cutoff)
        bound, stored = max(node.bound, ascent.bound), multipliers.astype(np.float32)
        parts = split(self._problem, node.windows, multipliers, ascent) if bound < cutoff else []
        heapq.heappop(self._open)
        for windows in parts:
            heapq.heappush(self._open, Node(bound, windows, stored))
        return multipliers, ascent


def split(
    problem: Problem, windows: Integers, multipliers: Reals, ascent: Ascent
) -> list[Integers]:
    """Two sets of windows that share no schedule and lose none; or none, if one plan is left."""
    modes, ends = ascent.plans[..., 0], ascent.plans[..., 1]
    machines, starts = problem.machines[modes], ends - problem.durations[modes]
    paid = np.pad(np.cumsum(multipliers + problem.typical / 100, axis=1), ((0, 0), (1, 0)))
    # The price of the slots that an operation has in one plan and not in another.
    other = np.roll(np.arange(len(modes)), len(modes) // 2)
    first, last = np.maximum(starts, starts[other]), np.minimum(ends, ends[other])
    shared = np.maximum(paid[machines, last] - paid[machines, first], 0)
    disputed = (
        paid[machines, ends] - paid[machines, starts] - shared * (machines == machines[other])
    )
    disputes = disputed.mean(axis=0)
    spreads = (
        abs(ascent.lasts - ascent.lasts[other]).mean(axis=0) * problem.standby * problem.counts
    )
    if spreads.max() > disputes.max():
        return _by_last(problem, windows, int(spreads.argmax()), ascent.lasts)
    if disputes.max() > 0:
        return _by_samples(problem, windows, int(disputes.argmax()), ascent.plans)
    return _anywhere(problem, windows, ascent.plans[0])


def _by_last(problem: Problem, windows: Integers, m: int, lasts: Integers) -> list[Integers]:
    time, row = _middle(lasts[:, m]), np.array([len(problem.modes) + m])
    early, late = _by_time(windows, row, time)
    on_it = np.flatnonzero(problem.machines == m)
    return [_by_time(early, on_it, time)[0], late]


def _by_samples(problem: Problem, windows: Integers, o: int, plans: Integers) -> list[Integers]:
    (modes, ends), own = plans[:, o].T, np.flatnonzero(problem.owners == o)
    machines, starts = problem.machines[modes], ends - problem.durations[modes]
    usual = machines == np.bincount(machines).argmax()
    if usual.mean() < 0.75 or not (np.ptp(starts) or np.ptp(ends)):
        return _by_mode(windows, own, problem.machines[own] == machines[usual][0])
    if starts.std() > ends.std():
        return _by_time(windows, own, _middle(starts) + problem.durations[own])
    return _by_time(windows, own, _middle(ends))


def _anywhere(problem: Problem, windows: Integers, plan: Integers) -> list[Integers]:
    """The plans agree, and the bound still falls short. Only more splitting can settle the node."""
    sizes = np.maximum(np.diff(windows[: len(problem.modes)]).ravel() + 1, 0)
    choices = np.bincount(problem.owners, sizes)
    if choices.max() <= 1:
        return []
    o = int(choices.argmax())
    (k, end), own = plan[o], np.flatnonzero(problem.owners == o)
    if sizes[k] < choices[o]:
        return _by_mode(windows, own, own == k)
    return _by_time(windows, own, min(end, windows[k, 1] - 1))


def _middle(times: Integers) -> int:
    """A time with some of these at or before it, and some after it."""
    return int(times.sum()) // len(times)


def _by_time(windows: Integers, rows: NDArray[np.intp], time: int | Integers) -> list[Integers]:
    early, late = windows.copy(), windows.copy()
    early[rows, 1] = np.minimum(windows[rows, 1], time)
    late[rows, 0] = np.maximum(windows[rows, 0], time + 1)
    return [early, late]


def _by_mode(
    windows: Integers, rows: NDArray[np.intp], chosen: NDArray[np.bool_]
) -> list[Integers]:
    inside, outside = windows.copy(), windows.copy()
    inside[rows[~chosen], 1] = outside[rows[chosen], 1] = -1
    return [inside, outside]
