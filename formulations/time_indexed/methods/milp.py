"""Branch and bound on a time-indexed model, in the form that suits its size."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array

from formulations.time_indexed.methods.plans import Plan
from formulations.time_indexed.models import Floats, Programme, Runs
from formulations.time_indexed.models.printed import model_of
from tighten.plugin import Problem, search

# HiGHS does better on the printed rows while they are short. On long ones it keeps no time limit.
_MOST_PRINTED = 60_000  # non-zeros


class Cumulative:
    """The model in variables y[m, u], which say that mode m has started by time u.

    Since x[m, u] = y[m, u] - y[m, u - 1], the whole points and the LP are the printed form's.
    A run of starts becomes two entries. The makespan, if there is one, stays the last column.
    """

    def __init__(self, programme: Programme) -> None:
        self._programme, windows = programme, programme.windows
        self._opens = np.isin(np.arange(programme.width), windows.offset)  # a mode's first column

    def problem(self) -> Problem:
        programme, later = self._programme, np.flatnonzero(~self._opens)
        not_negative = Runs.of(len(later), np.arange(len(later)), later, later + 1, -1)
        runs = Runs.stacked([*(group.runs for group in programme.groups), not_negative])
        upper = np.concatenate([*(group.upper for group in programme.groups), np.zeros(len(later))])
        values = np.r_[runs.value, -runs.value * ~self._opens[runs.start]].astype(float)
        places = np.tile(runs.row, 2), np.r_[runs.stop - 1, np.maximum(runs.start - 1, 0)]
        matrix = csr_array((values, places), shape=(runs.height, programme.width))
        matrix.eliminate_zeros()
        return Problem(
            programme.cost - np.r_[(programme.cost * ~self._opens)[1:], 0],
            np.zeros(programme.width),
            np.where(np.arange(programme.width) < len(programme.windows), 1, np.inf),
            np.ones(programme.width, bool),
            (matrix.data, matrix.indices, matrix.indptr),
            np.where(np.arange(runs.height) < len(programme.windows.tasks), 1, -np.inf),
            upper,
        )

    def of(self, starts: Floats) -> Floats:
        sums = np.cumsum(starts)
        return sums - (sums - starts)[self._opens][np.cumsum(self._opens) - 1]

    def starts(self, values: Floats) -> Floats:
        return np.where(self._opens, values, np.diff(values, prepend=0))


def branch_and_bound(
    programme: Programme,
    start: Plan | None,
    found: Callable[[Plan], None],
    seconds: float,
    enough: Callable[[], bool],
) -> float:
    """The bound at its end. A start that passes the horizon is of no use."""
    windows, point = programme.windows, None
    sums = Cumulative(programme) if programme.nonzeros > _MOST_PRINTED else None
    problem = sums.problem() if sums else Problem.of(model_of(programme))
    problem.integer[:] = True
    if start is not None and start.makespan <= windows.horizon:
        starts = np.r_[np.zeros(len(windows)), start.makespan][: programme.width]
        starts[windows.column(start.mode, start.start)] = 1
        point = sums.of(starts) if sums else starts

    def take(values: Floats) -> None:
        found(Plan.at(windows, sums.starts(values) if sums else values))

    return search(problem, take, start=point, time_limit=seconds, enough=enough).bound
