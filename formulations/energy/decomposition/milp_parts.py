"""The subproblems (21) and (25) as MILPs, as the paper solves them.

A part takes a slot at most once, and the others are fixed. So q in (26) is a constant plus the
part's own use of the slots that have no room, and the penalty becomes a price on those slots.
"""

from dataclasses import replace

import numpy as np

from formulations.energy.decomposition.scaled_shop import Integers, Problem, Reals
from formulations.energy.models.by_name import branch_and_cut, formulate
from formulations.shop import Schedule, Shop
from tighten.plugin import Clock
from tighten.plugin import Problem as Arrays

_SECONDS = 60  # for one part, as in the paper; a surrogate step needs only a better plan
_STRIDE = 8  # horizons are multiples of it, so that a part's model is seldom built again


class MilpParts:
    def __init__(self, problem: Problem, formulation: str, clock: Clock) -> None:
        self._problem, self._formulation, self._clock = problem, formulation, clock
        self._parts: dict[int, _Part] = {}
        rates = [machine.running_cost for machine in problem.shop.machines]
        self._running = np.array([problem.scaled(rates[m][s]) * p for _, m, s, p in problem.modes])
        names = [machine.name for machine in problem.shop.machines]
        self._modes = {(o, names[m], p): k for k, (o, m, _, p) in enumerate(problem.modes)}

    def respond(
        self,
        first: int,
        end: int,
        multipliers: Reals,
        penalty: float,
        room: Integers,
        plan: Integers,
    ) -> bool:
        problem, fell = self._problem, False
        for i in range(first, end):
            if not self._clock.left:
                break
            own = slice(problem.firsts[i], problem.firsts[i + 1])
            room += problem.use(plan[own])
            prices = np.floor(multipliers + penalty * (room <= 0)) - problem.standby[:, None]
            present = self._value(i, plan[own], prices)
            found = self._solve(i, prices, self._horizon(i, present))
            if found is not None and self._value(i, found, prices) < present:
                plan[own], fell = found, True
            room -= problem.use(plan[own])
        return fell

    def _value(self, i: int, placements: Integers, prices: Reals) -> float:
        """The objective of the part's subproblem, without the solver's rounding."""
        problem, job = self._problem, self._problem.shop.jobs[i]
        late = 0 if job.due is None else max(0, int(placements[-1, 1]) - max(job.due, 0))
        running = self._running[placements[:, 0]].sum()
        paid = (problem.use(placements) * prices).sum()
        return float(problem.scaled(job.weight) * late + running + paid)

    def _horizon(self, i: int, present: float) -> int:
        """Past this time, tardiness alone would make a plan dearer than the present one."""
        problem, job = self._problem, self._problem.shop.jobs[i]
        if job.due is None or not (weight := problem.scaled(job.weight)):
            return problem.horizon
        least = self._running - problem.standby[problem.machines] * problem.durations
        own = range(problem.firsts[i], problem.firsts[i + 1])
        spare = present - sum(least[problem.owners == o].min() for o in own)
        latest = max(job.due, 0) + int(spare // weight)
        return min(problem.horizon, (latest // _STRIDE + 1) * _STRIDE)

    def _solve(self, i: int, prices: Reals, horizon: int) -> Integers | None:
        problem, part = self._problem, self._parts.get(i)
        if part is None or part.horizon != horizon:
            part = self._parts[i] = _Part(problem.shop, i, horizon, self._formulation)
        seconds = min(self._clock.left, _SECONDS)
        if (schedule := part.solve(prices / float(problem.scale), seconds)) is None:
            return None
        placements = [
            (self._modes[problem.firsts[i] + e.operation, e.machine, e.end - e.start], e.end)
            for e in sorted(schedule, key=lambda entry: entry.operation)
        ]
        return np.array(placements, np.int32)


class _Part:
    """A shop of one job, without stand-by costs, which are in the prices."""

    def __init__(self, shop: Shop, i: int, horizon: int, formulation: str) -> None:
        self.horizon = horizon
        machines = [replace(machine, standby_cost=0) for machine in shop.machines]
        self._formulated = formulate(Shop(machines, [shop.jobs[i]], horizon), formulation)
        self._arrays = Arrays.of(self._formulated.model)
        self._names = list(self._formulated.model.columns)
        slots = self._formulated._slots()
        self._columns = [column for column, name in enumerate(self._names) if name in slots]
        self._cells = tuple(np.array([slots[self._names[column]] for column in self._columns]).T)

    def solve(self, prices: Reals, seconds: float) -> Schedule | None:
        cost = self._arrays.cost.copy()
        cost[self._columns] += prices[self._cells]
        arrays = replace(self._arrays, cost=cost)
        solution = branch_and_cut(arrays, self._names, time_limit=seconds)
        return None if solution.objective is None else self._formulated.schedule(solution)
