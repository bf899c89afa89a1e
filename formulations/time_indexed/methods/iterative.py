"""The iterative procedure of Leffler's section 1.1, and the plain MILP, which is its last level.

Each level solves the model with a finer step, from the best plan so far and within its makespan.
Every plan that it meets is compressed to the true durations. A coarse model's durations are
rounded, so its bound says nothing: the bound comes from a thread that works at the true step.
"""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import count

import numpy as np

from formulations.offers import Progress
from formulations.time_indexed.bounds.relaxation import Relaxation
from formulations.time_indexed.bounds.shrinking import Shrinking
from formulations.time_indexed.cuts.separators import Cutting
from formulations.time_indexed.methods.milp import branch_and_bound
from formulations.time_indexed.methods.plans import Plan, first_plan, polished
from formulations.time_indexed.models import Aim, Programme, Tasks, Windows, shaved
from tighten import LimitError
from tighten.plugin import Clock, cutting_planes, doing, until_stopped

_FIRST_PERIODS = 15
_REFINEMENT = 1.5
_LEVEL_SHARE = 0.12  # of the time left, for a level that is not the last
_POLISHES = 5  # after each level
_MOST_STARTS = 30_000  # of a level; beyond them HiGHS finds nothing in its time
_FEW_STARTS = 5000


class Iteration:
    """`gap` is the share of the objective by which the bound may fall short at the end."""

    def __init__(self, tasks: Tasks, aim: Aim, mean_precedence: bool, gap: float) -> None:
        self.tasks, self.aim, self.mean_precedence, self.gap = tasks, aim, mean_precedence, gap
        self.clock = Clock()  # the enclosing one, also for the solver's thread
        self.best = first_plan(self.tasks, self.aim)
        self.levels: list[dict[str, float]] = []  # each with the best true objective after it
        self.history: list[Progress] = []
        self._source: Shrinking | Relaxation | None = None  # of the bound, in its own thread
        self._infeasible, alone = False, tasks.alone
        price = tasks.price(np.arange(len(alone)), alone).sum()
        self._bound = float(alone.max() if aim == "makespan" else price)
        self._seeds = count()
        self._tried = -math.inf  # the last bound that was tried as a deadline
        self._exact_bound = -math.inf  # of the MILP at the true step

    @property
    def bound(self) -> float:
        """For the schedules within the shop's horizon, and infinite if there is none."""
        self._bound = bound = max(self._bound, self._source.bound if self._source else 0)
        too_long = self.aim == "makespan" and bound > self.tasks.shop.horizon
        return math.inf if too_long or self._infeasible else max(bound, self._exact_bound)

    @property
    def fits(self) -> bool:
        return self.best.makespan <= self.tasks.shop.horizon

    def within(self, gap: float) -> bool:
        value = self.best.value(self.aim)
        rounding = 0 if self.aim == "makespan" else 1e-8
        return self.fits and self.bound >= value * (1 - gap - rounding)

    def refine(self, cutting: Cutting, polish: bool) -> None:
        pool, beside = ThreadPoolExecutor(1), Clock()
        bounding = pool.submit(self._bound_beside, cutting, beside)
        try:
            with suppress(LimitError):  # the levels have grown too large
                self._descend(polish)
            while not self._enough() and not wait([bounding], timeout=0.05).done:
                self._improve(polish)
            self._improve(polish)
        finally:
            beside.stop()
            pool.shutdown(wait=False)  # it may be amid a long step
        if bounding.done():
            bounding.result()

    def solve_directly(self) -> None:
        windows = Windows.until(self.tasks, self.best.useful_horizon(self.aim))
        self._solve(Programme(windows, self.aim, self.mean_precedence), self.best)

    def _bound_beside(self, cutting: Cutting, clock: Clock) -> None:
        """Deadlines are refuted for the makespan, and the cutting-plane loop runs for tardiness."""
        with clock, until_stopped(LimitError):  # a shop too large for the LP keeps a simpler bound
            if self.aim == "makespan":
                self._source = Shrinking(self.tasks, int(self._bound), clock, cutting)
                self._source.run(lambda: min(self.best.makespan, self.tasks.shop.horizon + 1))
                return
            windows = Windows.until(self.tasks, self.best.useful_horizon(self.aim))
            self._source = lp = Relaxation(Programme(windows, self.aim))
            outcome = cutting_planes(lp, cutting.separators(windows), cutting.rules)
            self._infeasible = outcome.reason == "infeasible"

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
        return self._shaved(tasks, horizon)

    def _shaved(self, tasks: Tasks, deadline: int) -> Windows:
        return shaved(Windows.until(tasks, deadline), self.clock.share(_LEVEL_SHARE / 4), depth=2)

    def _solve(self, programme: Programme, start: Plan) -> None:
        windows, exact = programme.windows, start.tasks.step == 1
        if self._enough():
            return
        if windows.starved:
            self._exact_bound = math.inf
            return
        doing(f"solving with a step of {start.tasks.step}, from {self.best.value(self.aim):.10g}")
        bound = self._branch(programme, start, 1 if exact else _LEVEL_SHARE)
        if exact:
            self._exact_bound = float(np.ceil(bound - 1e-4)) if self.aim == "makespan" else bound
        level = {"step": start.tasks.step, "periods": windows.horizon}
        after = {"objective": self.best.value(self.aim), "seconds": self.clock.elapsed}
        self.levels.append({**level, **after})

    def _try_the_bound(self) -> None:
        """Just above the refuted deadlines few starts are left, even at the true step."""
        deadline = self.bound
        if self.aim != "makespan" or self._enough() or deadline <= self._tried:
            return
        self._tried = deadline
        windows = self._shaved(self.tasks, int(deadline))
        if not windows.starved and len(windows) <= _FEW_STARTS:
            self._branch(Programme(windows, "deadline", self.mean_precedence), None, _LEVEL_SHARE)

    def _branch(self, programme: Programme, start: Plan | None, share: float) -> float:
        def found(plan: Plan) -> None:
            self._offer(plan.compressed(self.tasks))

        return branch_and_bound(programme, start, found, share * self.clock.left, self._enough)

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
