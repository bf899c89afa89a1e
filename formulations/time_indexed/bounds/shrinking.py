"""A bound on the makespan from deadlines that cannot be met.

The makespan of the LP is a mean, which a job can keep low by ending partly early and partly late.
Under a hard deadline it cannot. Floating point only proposes: each claim is checked in integers.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal, NamedTuple

from formulations.time_indexed.bounds.refutation import refutes
from formulations.time_indexed.bounds.relaxation import Relaxation
from formulations.time_indexed.cuts.separators import Cutting
from formulations.time_indexed.models import Programme, Tasks, Windows, shaved
from tighten.plugin import Clock, cutting_planes, doing

_ROUNDS = 12
_STEPS = 40  # a deadline is at most this part of the bound above it
_SHARE = 0.4  # of the time left, for any test that is not the last


class Trial(NamedTuple):
    """A deadline is refuted by empty `windows` or by the LP's `duals`, or else stays open."""

    deadline: int
    verdict: Literal["windows", "duals", "open", "limit"]
    cuts: int
    seconds: float  # at its end, on the search's clock

    @property
    def refuted(self) -> bool:
        return self.verdict in ("windows", "duals")


@dataclass
class Shrinking:
    """`bound` only rises, and may be read while `run` works in another thread."""

    tasks: Tasks
    bound: int
    clock: Clock
    cutting: Cutting
    shaving: bool = True
    trials: list[Trial] = field(default_factory=list)

    def run(self, best: Callable[[], int]) -> None:
        """`best` gives a makespan that need not be tried, such as that of a known schedule."""
        if self.shaving:
            self._search(best, partial(self._by_windows, 1), best(), self.clock)
            self._search(best, partial(self._by_windows, 2), self._stride, self.clock.share(_SHARE))
        # Where shaving has run its course, the LP seldom adds much.
        step = 1 if self.shaving and self.finished else self._stride
        self._search(best, self._by_duals, step, self.clock)

    @property
    def finished(self) -> bool:
        """Whether more time would not have raised the bound."""
        last = [trial.verdict for trial in self.trials if trial.deadline == self.bound][-1:]
        return last != ["limit"] and bool(self.clock.left)

    @property
    def _stride(self) -> int:
        return 1 + self.bound // _STEPS

    def _search(
        self, best: Callable[[], int], test: Callable[[int, Clock], Trial], step: int, clock: Clock
    ) -> None:
        """Bisection that climbs from below, since it costs more to show that a deadline is open."""
        stood: list[Trial] = []
        while clock.left:
            # A deadline for which time ran out gets all that is left once it is the next.
            stood = [one for one in stood if one.verdict == "open" or one.deadline > self.bound]
            if self.bound >= (top := min([best(), *(one.deadline for one in stood)])):
                return
            deadline = min(self.bound + step - 1, (self.bound + top - 1) // 2)
            doing(f"trying the deadline {deadline}")
            share = None if deadline == self.bound else _SHARE * clock.left
            self.trials.append(trial := test(deadline, Clock(share, clock)))
            if trial.refuted:
                self.bound, step = deadline + 1, max(step, min(2 * step, self._stride))
            elif share is None:
                return
            else:
                stood.append(trial)

    def _by_windows(self, depth: int, deadline: int, clock: Clock) -> Trial:
        if shaved(Windows.until(self.tasks, deadline), clock, depth).starved:
            return Trial(deadline, "windows", 0, self.clock.elapsed)
        return Trial(deadline, "open" if clock.left else "limit", 0, self.clock.elapsed)

    def _by_duals(self, deadline: int, clock: Clock) -> Trial:
        windows = Windows.until(self.tasks, deadline)
        windows = shaved(windows, clock.share(_SHARE / 2), 2 * self.shaving)
        if windows.starved:
            return Trial(deadline, "windows", 0, self.clock.elapsed)
        lp = Relaxation(Programme(windows, "deadline"))
        rules = replace(self.cutting.rules, time_limit=clock.left)
        rules = replace(rules, max_rounds=rules.max_rounds or _ROUNDS, patience=None)
        outcome = cutting_planes(lp, self.cutting.separators(windows), rules)
        trial = Trial(deadline, "open", outcome.added.total(), self.clock.elapsed)
        if refutes(windows, lp.rows, lp.upper, lp.multipliers):
            return trial._replace(verdict="duals")
        return trial._replace(verdict="limit") if outcome.reason == "time limit" else trial
