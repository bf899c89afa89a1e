"""The iterative procedure of Leffler's section 1.1, and the plain MILP, which is its last level.

Each level solves the model with a finer step, from the best plan so far and within its makespan.
Every plan that it meets is compressed to the true durations. A coarse model's durations are
rounded, so its bound says nothing: the bound comes from a thread that works at the true step.
"""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from formulations.clock import Clock
from formulations.offers import Progress
from formulations.time_indexed.beside import Beside
from formulations.time_indexed.milp import branch_and_bound
from formulations.time_indexed.plans import Plan, first_plan
from formulations.time_indexed.polishing import polished
from formulations.time_indexed.programme import Aim, Programme
from formulations.time_indexed.separators import Cutting
from formulations.time_indexed.shaving import shaved
from formulations.time_indexed.tasks import Tasks
from formulations.time_indexed.windows import Windows
from polyhedra.runtime import LimitError

_FIRST_PERIODS = 15
_REFINEMENT = 1.5
_LEVEL_SHARE = 0.12  # of the time left, for a level that is not the last
_POLISHES = 5  # after each level
_MOST_STARTS = 30_000  # of a level; beyond them HiGHS finds nothing in its time
_FEW_STARTS = 5000


class Level(NamedTuple):
    step: int
    periods: int
    objective: float  # of the best plan after it, with the true durations
    seconds: float


@dataclass
class Iteration:
    """`gap` is the share of the objective by which the bound may fall short at the end."""

    tasks: Tasks
    aim: Aim
    mean_precedence: bool
    clock: Clock
    gap: float = 0

    def __post_init__(self) -> None:
        self.best = first_plan(self.tasks, self.aim)
        self.levels: list[Level] = []
        self.history: list[Progress] = []
        self._beside = Beside(self.tasks, self.aim, Clock(within=self.clock))
        self._seeds = count()
        self._tried = -math.inf  # the last bound that was tried as a deadline
        self._exact_bound = -math.inf  # of the MILP at the true step

    @property
    def bound(self) -> float:
        """For the schedules within the shop's horizon, and infinite if there is none."""
        return max(self._exact_bound, self._beside.bound)

    @property
    def fits(self) -> bool:
        return self.best.makespan <= self.tasks.shop.horizon

    def within(self, gap: float) -> bool:
        value = self.best.value(self.aim)
        rounding = 0 if self.aim == "makespan" else 1e-8
        return self.fits and self.bound >= value * (1 - gap - rounding)

    def refine(self, cutting: Cutting, polish: bool) -> None:
        with ThreadPoolExecutor(1) as pool:
            bounding = pool.submit(self._beside.run, lambda: self.best, cutting)
            try:
                with suppress(LimitError):  # the levels have grown too large
                    self._descend(polish)
                while not self._enough() and not wait([bounding], timeout=0.05).done:
                    self._improve(polish)
                self._improve(polish)
            finally:
                self._beside.clock.stop()
        bounding.result()

    def solve_directly(self) -> None:
        windows = Windows.until(self.tasks, self.best.useful_horizon(self.aim))
        self._solve(Programme(windows, self.aim, self.mean_precedence), self.best)

    def _enough(self) -> bool:
        return self.within(self.gap) or self.bound == math.inf or not self.clock.left

    def _descend(self, polish: bool) -> None:
        step = max(1, self.best.makespan // _FIRST_PERIODS)
        while step and not self._enough():
            tasks = self.tasks.coarsened(step)
            start = self.best.compressed(tasks)
            programme = Programme(self._windows(start), self.aim, self.mean_precedence)
            if len(programme.windows) > _MOST_STARTS:
                return
            self._solve(programme, start)
            self._improve(polish)
            step = int(step / _REFINEMENT)

    def _windows(self, start: Plan) -> Windows:
        tasks, horizon = start.tasks, start.makespan
        if tasks.step == 1:
            horizon = start.useful_horizon(self.aim)
        elif self.aim == "tardiness":  # a better plan may well end later
            horizon = max(horizon, min(horizon + horizon // 5, tasks.shop.horizon // tasks.step))
        return shaved(Windows.until(tasks, horizon), self._part(), depth=2)

    def _part(self) -> Clock:
        return Clock(self._share() / 4, self.clock)

    def _share(self) -> float:
        return _LEVEL_SHARE * self.clock.left

    def _solve(self, programme: Programme, start: Plan) -> None:
        windows, exact = programme.windows, start.tasks.step == 1
        if self._enough():
            return
        if windows.starved:
            self._exact_bound = math.inf
            return
        bound = self._branch(programme, start, self.clock.left if exact else self._share())
        if exact:
            self._exact_bound = float(np.ceil(bound - 1e-4)) if self.aim == "makespan" else bound
        value = self.best.value(self.aim)
        self.levels.append(Level(start.tasks.step, windows.horizon, value, self.clock.elapsed))

    def _try_the_bound(self) -> None:
        """Just above the refuted deadlines few starts are left, even at the true step."""
        deadline = self.bound
        if self.aim != "makespan" or self._enough() or deadline <= self._tried:
            return
        self._tried = deadline
        windows = shaved(Windows.until(self.tasks, int(deadline)), self._part(), depth=2)
        if not windows.starved and len(windows) <= _FEW_STARTS:
            self._branch(Programme(windows, "deadline", self.mean_precedence), None, self._share())

    def _branch(self, programme: Programme, start: Plan | None, seconds: float) -> float:
        def found(plan: Plan) -> None:
            self._offer(plan.compressed(self.tasks))

        return branch_and_bound(programme, start, found, seconds, self._enough)

    def _improve(self, polish: bool) -> None:
        for _ in range(_POLISHES if polish and not self._enough() else 0):
            self._offer(polished(self.best, self.aim, next(self._seeds), self._enough))
        with suppress(LimitError):
            self._try_the_bound()

    def _offer(self, plan: Plan) -> None:
        if plan.rank(self.aim) < self.best.rank(self.aim):
            self.best = plan
        if self.fits:
            self.history.append(Progress(self.clock.elapsed, self.bound, self.best.value(self.aim)))
