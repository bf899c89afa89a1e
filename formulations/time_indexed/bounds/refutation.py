"""The exact check that a deadline cannot be met. It shares no code with the solver.

Take multipliers y >= 0 for rows A x <= b that every schedule keeps. Then y A x <= y b. The left
side is a sum over the jobs, and each pays at least its cheapest path. If those add up to more than
y b, there is no schedule.
"""

import numpy as np

from formulations.time_indexed.models import Floats, Ints, Runs, Windows

_NEVER = 2**61
_TOTAL = 2**40  # of all multipliers together, so that no sum overflows


def refutes(windows: Windows, rows: Runs, upper: Floats | Ints, multipliers: Floats) -> bool:
    """The multipliers are rounded to whole numbers, and all that follows is in those."""
    whole = Runs(rows.height, rows.row, rows.start, rows.stop, rows.value.astype(np.int64))
    if (whole.value != rows.value).any() or (upper % 1).any():
        raise ValueError("the rows must hold whole numbers")
    if int(abs(whole.value).max(initial=0)) * len(windows.tasks) >= _NEVER // _TOTAL // 2:
        return False
    positive = np.maximum(multipliers, 0)
    y = (positive * (_TOTAL / (positive.sum() or 1))).astype(np.int64)
    cost = whole.weighted_sum(y, len(windows))
    allowed = sum(int(y[row]) * int(upper[row]) for row in np.flatnonzero(y))
    paid = [_cheapest(windows, chain, cost) for chain in windows.tasks.chains]
    return None in paid or sum(filter(None, paid)) > allowed


def _cheapest(windows: Windows, chain: range, cost: Ints) -> int | None:
    done_by = np.zeros(windows.horizon + 1, np.int64)  # the least cost of the tasks so far
    for task in chain:
        own = windows.of_task(task)
        before, end = done_by[windows.time[own]], windows.end[own]
        able = (before < _NEVER) & (end <= windows.horizon)
        done_by = np.full_like(done_by, _NEVER)
        np.minimum.at(done_by, end[able], (before + cost[own])[able])
        done_by = np.minimum.accumulate(done_by)
    return int(done_by[-1]) if done_by[-1] < _NEVER else None
