"""Surrogate Lagrangian relaxation, (20) to (23), and its absolute-value form, (24).

Capacity is relaxed as  use[m, t] <= count[m] * (t < last[m]),  so that the stand-by cost has a
subproblem of its own for each machine type. Multipliers move after each few parts, provided that

    L(multipliers, new plans) < L(multipliers, old plans),    the surrogate optimality condition,

by a step s[k] = alpha[k] s[k-1] |g[k-1]| / |g[k]|, with alpha[k] = 1 - 1 / (M k^(1 - 1 / k^r)).
These values of L are no bounds, since most parts' plans date from earlier multipliers.
"""

from collections.abc import Callable, Iterator
from itertools import cycle, pairwise

import numpy as np

from formulations.energy.decomposition.scaled_shop import Integers, Problem, Reals

# From (first, end, multipliers, penalty, room, plan): replans these parts in turn, keeps `room` up
# to date, and says whether a cost fell.
Respond = Callable[[int, int, Reals, float, Integers, Integers], bool]

_GROUPS = 8  # of parts; a fixed number keeps a sweep's time linear in the size of the shop
_M, _R = 40, 0.05
_FIRST_STEP = 0.04  # for each unit of violation, in typical costs of a slot
_FIRST_PENALTY, _PENALTY_GROWTH = 0.002, 1.004


class Coordination:
    """`room` is minus the surrogate subgradient (23), and `penalty` is the paper's v / 2."""

    def __init__(self, problem: Problem, respond: Respond, plan: Integers, penalised: bool) -> None:
        self._problem, self._respond, self.plan = problem, respond, plan.copy()
        self.multipliers = problem.idle_multipliers()
        self.penalty = _FIRST_PENALTY * problem.typical if penalised else 0.0
        self.room = -problem.use(plan)
        self._last = np.zeros(len(problem.counts), int)
        self._switch_machines()
        self.updates = 0
        self.step_length = 0.0  # s |g|
        jobs = len(problem.shop.jobs)
        self.groups = list(pairwise(np.linspace(0, jobs, min(jobs, _GROUPS) + 1, dtype=int)))

    def steps(self) -> Iterator[None]:
        """Yields after each group of parts. It ends once the plans are feasible and settled."""
        failures = 0
        for first, end in cycle(self.groups):
            penalty = float(int(self.penalty))
            fell = self._respond(first, end, self.multipliers, penalty, self.room, self.plan)
            failures = 0 if self._switch_machines() or fell else failures + 1
            # If no part at all can do better, the plans are optimal, and g is a true subgradient.
            if failures in (0, len(self.groups)):
                if failures and self.violation == 0:
                    return
                self._update_multipliers()
                growth = 1 / _PENALTY_GROWTH if failures else _PENALTY_GROWTH
                self.penalty = min(self.penalty * growth, self._problem.ceiling)
                failures = 0
            yield

    @property
    def violation(self) -> int:
        """By how many slots the plans exceed the capacities (1)."""
        return int(np.maximum(self._use() - self._problem.counts[:, None], 0).sum())

    def _use(self) -> Integers:
        return self._capacity(self._last) - self.room

    def _capacity(self, last: Integers) -> Integers:
        return self._problem.counts[:, None] * (np.arange(self._problem.horizon) < last[:, None])

    def _switch_machines(self) -> bool:
        """Solve each machine type's subproblem, and say whether a cost fell."""
        problem, use = self._problem, self._use()
        counts, types = problem.counts[:, None], np.arange(len(use))
        gains = counts * (self.multipliers.astype(np.int64) - problem.standby[:, None])
        gains += int(self.penalty) * np.minimum(use, counts, dtype=np.int64)
        totals = np.zeros((len(use), problem.horizon + 1))
        np.cumsum(gains, axis=1, out=totals[:, 1:])
        last = totals.argmax(axis=1)
        fell = bool((totals[types, last] > totals[types, self._last]).any())
        self._last, self.room = last, self._capacity(last) - use
        return fell

    def _update_multipliers(self) -> None:
        """(22). Slack where the multiplier is 0 already does not count towards the norm."""
        direction = np.where((self.room > 0) & (self.multipliers == 0), 0.0, -self.room)
        if not (norm := float(np.sqrt(np.square(direction).sum()))):
            return
        self.updates = k = self.updates + 1
        if k == 1:
            self.step_length = _FIRST_STEP * self._problem.typical * norm
        else:
            self.step_length *= 1 - 1 / (_M * k ** (1 - 1 / k**_R))
        self.multipliers += self.step_length / norm * direction
        np.clip(self.multipliers, 0, self._problem.ceiling, out=self.multipliers)
