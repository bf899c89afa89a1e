"""The best schedule and bound so far. It is whole at any moment, for Ctrl-C."""

import math
from collections.abc import Callable

from formulations.energy.decomposition.scaled_shop import Integers, Problem
from formulations.offers import Progress
from tighten.plugin import Clock, doing


class Record:
    """Costs and bounds are in the problem's scaled units."""

    def __init__(self, problem: Problem, report: Callable[[Progress], object]) -> None:
        self._problem, self._clock, self._report = problem, Clock(), report
        self.best: tuple[float, Integers | None] = math.inf, None
        self.bound = 0.0
        self.history: list[Progress] = []

    @property
    def cutoff(self) -> float:
        """A bound that reaches this leaves no room for a better schedule."""
        return self.best[0] - self._problem.grain + 1

    @property
    def gap(self) -> float:
        cost, plan = self.best
        if plan is None:
            return math.inf
        if self.bound >= self.cutoff:
            return 0.0
        return float(1 - self._problem.money(self.bound) / self._problem.money(cost))

    def try_plan(self, plan: Integers) -> float:
        """Repair the plan, which may overload machines, and give the schedule's cost."""
        repaired = plan.copy()
        cost = self._problem.native.repair(repaired)
        if cost < self.best[0]:
            self.best = cost, repaired
            self._note()
        return cost

    def try_bound(self, bound: float) -> None:
        if self.bound < (bound := min(bound, self.best[0])) < math.inf:
            self.bound = bound
            self._note()

    def _note(self) -> None:
        money, (cost, plan) = self._problem.money, self.best
        objective = None if plan is None else float(money(cost))
        point = Progress(self._clock.elapsed, float(money(self.bound)), objective)
        # A long search improves its bound thousands of times, and a plot needs few of them.
        if len(self.history) > 1 and point.seconds < 1.02 * self.history[-2].seconds:
            self.history.pop()
        self.history.append(point)
        cost_text = "no schedule yet" if objective is None else f"cost {objective:.10g}"
        doing(f"{cost_text}, bound {point.bound:.10g}")
        self._report(point)
