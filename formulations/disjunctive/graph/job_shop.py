"""A classical job shop as arrays. Operations are numbered from 0, job after job."""

import math
from collections.abc import Iterable
from functools import cached_property
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from formulations.disjunctive import _native
from formulations.shop.schedule import Schedule, named
from formulations.shop.shop import Shop, safe_horizon
from tighten import InputError

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Sequences = Iterable[list[int]]

# The squares of times must fit into 64 bits.
LONGEST = 10**9
_NOISE = 1e-6


def whole(bound: float) -> int:
    """Makespans are whole, so a bound rounds up, though not on the strength of a rounding error."""
    return math.ceil(bound - _NOISE * max(1, abs(bound))) if bound > 0 else 0


def refusal(shop: Shop) -> str | None:
    """What keeps the shop from being a classical one."""
    machines = {machine.name: machine for machine in shop.machines}
    for job in shop.jobs:
        for step, operation in enumerate(job.operations):
            (name, durations), *others = operation.items()
            if others:
                return f"operation {step} of {job.name} has alternative machines"
            if len(durations) > 1:
                return f"{name} has {len(durations)} speeds"
            if machines[name].count > 1:
                return f"{name} stands for {machines[name].count} parallel machines"
    if safe_horizon(shop.jobs) > LONGEST:
        return f"its times add up to more than {LONGEST:,}; choose a coarser unit"
    return None


class JobShop:
    """An operation that takes no time occupies no machine, so it is in no load and no pair.

    `arcs` are the pairs of consecutive operations of a job, and `pairs` those that share a machine.
    """

    def __init__(self, shop: Shop) -> None:
        if reason := refusal(shop):
            raise InputError(f"this is no classical job shop: {reason}")
        self._shop, numbers = shop, {machine.name: m for m, machine in enumerate(shop.machines)}
        on = np.array([numbers[m] for job in shop.jobs for one in job.operations for m in one])
        lengths = [len(job.operations) for job in shop.jobs]
        times = [time for job in shop.jobs for one in job.operations for (time,) in one.values()]
        self.duration: Integers = np.array(times)
        self.job: Integers = np.repeat(np.arange(len(lengths)), lengths)
        self.release: Integers = np.repeat([job.release for job in shop.jobs], lengths)
        followed = np.flatnonzero(self.job[1:] == self.job[:-1])
        self.arcs: Integers = np.c_[followed, followed + 1]
        self._places = np.c_[self.job, on, np.concatenate(list(map(np.arange, lengths))), 0 * on]
        busy = self.duration > 0
        self.loads: list[Integers] = [np.flatnonzero(busy & (on == m)) for m in np.unique(on[busy])]
        used = [load.tolist() for load in self.loads]
        self.native = _native.Shop(times, self.release.tolist(), self.job.tolist(), used)

    def __len__(self) -> int:
        return len(self.duration)

    @cached_property
    def pairs(self) -> Integers:
        pairs = [pair for load in self.loads for pair in combinations(load.tolist(), 2)]
        return np.array(pairs, np.int64).reshape(-1, 2)

    def margins(self, sequences: Sequences = ()) -> tuple[Integers, Integers]:
        """The longest path before each operation, its head, and after it, its tail.

        The graph has the jobs' arcs and those of the sequences. A cycle in it is a ValueError.
        """
        heads, tails = self.native.margins(list(sequences))
        return np.array(heads), np.array(tails)

    def sequences(self, times: ArrayLike) -> list[list[int]]:
        """Each machine's operations by the given times, which need not be feasible."""
        rank = np.array(times, float)
        for earlier, later in self.arcs.tolist():  # so that the sequences close no cycle
            rank[later] = max(rank[later], rank[earlier])
        return [load[np.argsort(rank[load], kind="stable")].tolist() for load in self.loads]

    def earliest(self, sequences: Sequences) -> Integers:
        return self.margins(sequences)[0]

    def makespan(self, starts: Integers) -> int:
        return int((starts + self.duration).max())

    def schedule(self, starts: Integers) -> Schedule:
        return named(self._shop, np.c_[self._places, starts, starts + self.duration].tolist())
