"""A shop as arrays, with its costs scaled to whole numbers.

Doubles add whole numbers below 2 ** 53 without error. So every dual value is exact, and is a true
bound. Costs too fine for that are rounded down, which keeps it one.
"""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from formulations.energy import _native
from formulations.energy.models.fitness import refuse_unfit
from formulations.shop.schedule import Schedule, named
from formulations.shop.shop import Shop, safe_horizon
from formulations.shop.values import Number
from tighten import LimitError

Reals = NDArray[np.float64]
Integers = NDArray[np.int32]
Mode = tuple[int, int, int, int]  # operation, machine type, speed and duration

_MAX_SLOTS = 5_000_000
_MAX_STATES = 200_000_000
_MAX_MACHINES = 1_000_000
_EXACT = 2**50  # leaves room for the few kinds of term in a dual value
_HEADROOM = 2**10  # a multiplier is worth the delay of a whole queue of parts


class Problem:
    """With `costless`, all costs are 0: then any positive bound shows that no schedule exists."""

    def __init__(self, shop: Shop, *, costless: bool = False) -> None:
        refuse_unfit(shop)
        # Delay never pays, so some best schedule never pauses after the last release.
        self.shop, self.horizon = shop, min(shop.horizon, safe_horizon(shop.jobs))
        _refuse_huge(shop, self.horizon)
        self.counts = np.array([machine.count for machine in shop.machines], np.int32)
        self.ceiling = _EXACT // (self.horizon * (int(self.counts.sum()) + len(shop.jobs)))
        self.scale, self.grain = (Fraction(0), 1) if costless else _units(shop, self.ceiling)
        self.standby = np.array([self.scaled(m.standby_cost) for m in shop.machines], float)

        self.operations = [(job, j) for job in shop.jobs for j in range(len(job.operations))]
        self.firsts = np.cumsum([0, *(len(job.operations) for job in shop.jobs)])
        numbers = {machine.name: m for m, machine in enumerate(shop.machines)}
        self.modes = [mode for o in range(len(self.operations)) for mode in self._modes(o, numbers)]
        self.owners, self.machines, _, self.durations = np.array(self.modes, np.int32).T
        self.native, self.typical = self._compiled()

    def scaled(self, cost: Number) -> int:
        return math.floor(cost * self.scale)

    def money(self, bound: float) -> Fraction:
        """A scaled bound, raised to the next value that a schedule's cost can have."""
        unavoidable = sum(job.weight * max(0, -(job.due or 0)) for job in self.shop.jobs)
        return -(-int(bound) // self.grain) * self.grain / self.scale + unavoidable

    def idle_multipliers(self) -> Reals:
        """Those at which each part does what it would do in an empty shop."""
        return np.repeat(self.standby[:, None], self.horizon, axis=1)

    def use(self, plan: Integers) -> Integers:
        """How many of these placements run on each machine type in each slot."""
        modes, ends = plan.T
        changes = np.zeros((len(self.counts), self.horizon + 1), np.int32)
        np.add.at(changes, (self.machines[modes], ends - self.durations[modes]), 1)
        np.add.at(changes, (self.machines[modes], ends), -1)
        return changes[:, :-1].cumsum(axis=1, dtype=np.int32)

    def schedule(self, plan: Integers) -> Schedule:
        (o, m, speed, duration), end = np.array(self.modes)[plan[:, 0]].T, plan[:, 1]
        i = np.searchsorted(self.firsts, o, side="right") - 1
        rows = np.c_[i, m, o - self.firsts[i], speed, end - duration, end]
        return named(self.shop, rows.tolist())

    def _modes(self, o: int, numbers: Mapping[str, int]) -> Iterator[Mode]:
        """On each machine type from slow to fast, with the cheapest speed for each duration."""
        job, j = self.operations[o]
        for name, durations in job.operations[j].items():
            rates = self.shop.machines[m := numbers[name]].running_cost
            dear_first = sorted(enumerate(rates), key=lambda pair: -pair[1])
            speeds = {durations[s]: s for s, _ in dear_first if durations[s] <= self.horizon}
            yield from ((o, m, speeds[p], p) for p in sorted(speeds, reverse=True))

    def _compiled(self) -> tuple[_native.Problem, float]:
        """Also the cost of a slot to a typical part, which sets the scale of steps."""
        rates = [list(map(self.scaled, m.running_cost)) for m in self.shop.machines]
        options: list[list[tuple[int, int, int]]] = [[] for _ in self.operations]
        for o, m, speed, duration in self.modes:
            options[o].append((m, duration, rates[m][speed] * duration))
        jobs = []
        for job, first, end in zip(self.shop.jobs, self.firsts, self.firsts[1:], strict=False):
            due = self.horizon if job.due is None else min(max(job.due, 0), self.horizon)
            weight = self.scaled(job.weight) if due < self.horizon else 0
            jobs.append((job.release, due, weight, options[first:end]))
        machines = list(zip(self.counts.tolist(), map(int, self.standby), strict=True))
        running = np.mean([rates[m][speed] for _, m, speed, _ in self.modes])
        typical = np.mean([job[2] for job in jobs]) + running + self.standby[self.machines].mean()
        native = _native.Problem(self.horizon, machines, jobs)
        return native, float(typical or self.ceiling // _HEADROOM + 1)


def _units(shop: Shop, ceiling: int) -> tuple[Fraction, int]:
    """The factor on costs, and a whole number that divides the scaled cost of every schedule."""
    rates = [job.weight for job in shop.jobs if job.due is not None]
    rates += [rate for m in shop.machines for rate in (m.standby_cost, *m.running_cost)]
    if not any(rates):
        return Fraction(1), 1
    common = math.lcm(*(rate.denominator for rate in rates))
    unit = Fraction(math.gcd(*(int(rate * common) for rate in rates)), common)
    largest = max(rates) / unit
    if largest > ceiling:
        return Fraction(ceiling) / max(rates), 1
    grain = max(1, ceiling // (largest * _HEADROOM))
    return grain / unit, grain


def _refuse_huge(shop: Shop, horizon: int) -> None:
    widest = max(len(shop.machines), *(len(job.operations) for job in shop.jobs))
    operations = sum(len(job.operations) for job in shop.jobs)
    if widest * horizon > _MAX_SLOTS or operations * horizon > _MAX_STATES:
        raise LimitError(
            f"{horizon:,} slots are too many for the decomposition of this shop; "
            "use a shorter horizon or a coarser unit of time"
        )
    if sum(machine.count for machine in shop.machines) > _MAX_MACHINES:
        raise LimitError(f"the decomposition takes at most {_MAX_MACHINES:,} machines")
