"""Branch and bound on a time-indexed model, in the form that suits its size."""

from collections.abc import Callable

import numpy as np

from formulations.time_indexed.cumulative import Cumulative
from formulations.time_indexed.models import model_of
from formulations.time_indexed.plans import Plan
from formulations.time_indexed.programme import Programme
from tighten.solving.highs import search
from tighten.solving.problem import Floats, Problem

# HiGHS does better on the printed rows while they are short. On long ones it keeps no time limit.
_MOST_PRINTED = 60_000  # non-zeros


class _Printed:
    """As Cumulative, with no change of variables."""

    def __init__(self, programme: Programme) -> None:
        self._programme = programme

    def problem(self) -> Problem:
        problem = Problem.of(model_of(self._programme))
        problem.integer[:] = True
        return problem

    def of(self, starts: Floats) -> Floats:
        return starts

    starts = of


def branch_and_bound(
    programme: Programme,
    start: Plan | None,
    found: Callable[[Plan], None],
    seconds: float,
    enough: Callable[[], bool],
) -> float:
    """The bound at its end. A start that passes the horizon is of no use."""
    windows, point = programme.windows, None
    form = _Printed(programme) if programme.nonzeros <= _MOST_PRINTED else Cumulative(programme)
    if start is not None and start.makespan <= windows.horizon:
        starts = np.r_[np.zeros(len(windows)), start.makespan][: programme.width]
        starts[windows.column(start.mode, start.start)] = 1
        point = form.of(starts)
    return search(
        form.problem(),
        lambda values: found(Plan.at(windows, form.starts(values))),
        start=point,
        time_limit=seconds,
        enough=enough,
    ).bound
