"""The bound that runs beside the iterative procedure, always at the true step."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from formulations.clock import Clock
from formulations.time_indexed.plans import Plan
from formulations.time_indexed.programme import Aim, Programme
from formulations.time_indexed.relaxation import Relaxation
from formulations.time_indexed.separators import Cutting
from formulations.time_indexed.shrinking import Shrinking
from formulations.time_indexed.tasks import Tasks
from formulations.time_indexed.windows import Windows
from polyhedra.runtime import LimitError
from tighten.solving.loop import cutting_planes


class Beside:
    """Deadlines are refuted for the makespan, and the cutting-plane loop runs for tardiness."""

    def __init__(self, tasks: Tasks, aim: Aim, clock: Clock) -> None:
        self._tasks, self._aim, self.clock = tasks, aim, clock
        self._source: Shrinking | Relaxation | None = None
        self._infeasible = False
        alone = tasks.alone
        price = tasks.price(np.arange(len(alone)), alone).sum()
        self._bound = float(alone.max() if aim == "makespan" else price)

    @property
    def bound(self) -> float:
        """It may be read while `run` works. It is infinite if no schedule keeps the horizon."""
        self._bound = bound = max(self._bound, self._source.bound if self._source else 0)
        too_long = self._aim == "makespan" and bound > self._tasks.shop.horizon
        return math.inf if too_long or self._infeasible else bound

    def run(self, best: Callable[[], Plan], cutting: Cutting) -> None:
        tasks = self._tasks
        with suppress(LimitError):  # a shop too large for the LP keeps its simpler bound
            if self._aim == "makespan":
                self._source = Shrinking(tasks, int(self._bound), self.clock, cutting)
                self._source.run(lambda: min(best().makespan, tasks.shop.horizon + 1))
                return
            windows = Windows.until(tasks, best().useful_horizon(self._aim))
            self._source = lp = Relaxation(Programme(windows, self._aim), self.clock)
            outcome = cutting_planes(lp, cutting.separators(windows), cutting.rules)
            self._infeasible = outcome.reason == "infeasible"
