"""A shop as arrays: tasks in the order of Leffler's section 3.2.3, and their modes.

A mode is a task on one of its machines. It runs at the machine's fastest speed, since neither
objective gains from a slower one.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formulations.shop.shop import Shop
from formulations.time_indexed import _native
from tighten import InputError

Ints = NDArray[Any]
Floats = NDArray[np.float64]

TOLERANCE = 1e-6  # by which a cut must be violated
_LONGEST = 2**40


@dataclass(frozen=True, eq=False)
class Tasks:
    shop: Shop
    job: Ints  # of each task
    release: Ints  # of each job
    task: Ints  # of each mode, as are the next three
    machine: Ints
    speed: Ints
    duration: Ints
    step: int = 1  # the shop's units of time in one of ours

    @staticmethod
    def of(shop: Shop) -> Tasks:
        places = {machine.name: k for k, machine in enumerate(shop.machines)}
        operations = [(j, one) for j, job in enumerate(shop.jobs) for one in job.operations]
        modes = sorted(
            (t, places[name], durations.index(min(durations)), min(durations))
            for t, (_, operation) in enumerate(operations)
            for name, durations in operation.items()
        )
        releases = [job.release for job in shop.jobs]
        if max(releases) + sum(mode[-1] for mode in modes) >= _LONGEST:
            raise InputError("the times are too large for a time-indexed model: use a larger unit")
        jobs = np.array([j for j, _ in operations])
        return Tasks(shop, jobs, np.array(releases), *np.array(modes).T.copy())

    def coarsened(self, step: int) -> Tasks:
        """With `step` units of time as one. Times are rounded, but no task becomes empty."""
        duration = np.maximum((self.duration + step // 2) // step, self.duration > 0)
        release = (self.release + step // 2) // step
        return replace(self, duration=duration, release=release, step=self.step * step)

    def __len__(self) -> int:
        return len(self.job)

    @cached_property
    def capacity(self) -> Ints:
        """Of each machine type."""
        return np.array([min(machine.count, len(self)) for machine in self.shop.machines])

    @cached_property
    def chains(self) -> list[range]:
        """The tasks of each job."""
        return _spans(self.job)

    @cached_property
    def modes(self) -> list[range]:
        """The modes of each task."""
        return _spans(self.task)

    @cached_property
    def operation(self) -> Ints:
        return np.arange(len(self)) - np.searchsorted(self.job, self.job)

    @cached_property
    def terminal(self) -> NDArray[np.bool_]:
        return np.r_[self.operation[1:] == 0, True]

    @cached_property
    def shortest(self) -> Ints:
        return np.minimum.reduceat(self.duration, [modes.start for modes in self.modes])

    @cached_property
    def longest(self) -> Ints:
        return np.maximum.reduceat(self.duration, [modes.start for modes in self.modes])

    @cached_property
    def head(self) -> Ints:
        """The earliest start of each task, the thesis's r."""
        before = np.cumsum(self.shortest) - self.shortest
        return self.release[self.job] + before - before[np.arange(len(self)) - self.operation]

    @cached_property
    def tail(self) -> Ints:
        """The least time from each task's start to its job's end, the thesis's δ."""
        return self.alone[self.job] - self.head

    @cached_property
    def alone(self) -> Ints:
        """The earliest end of each job."""
        return (self.head + self.shortest)[self.terminal]

    @cached_property
    def rivals(self) -> list[Ints]:
        """For each machine that runs one task at a time, the modes that keep it busy."""
        busy = self.duration > 0
        single = np.flatnonzero(self.capacity == 1)
        groups = (np.flatnonzero(busy & (self.machine == k)) for k in single)
        return [group for group in groups if len(group) > 1]

    @cached_property
    def native(self) -> _native.Shop:
        arrays = self.job, self.release, self.task, self.machine, self.duration, self.capacity
        return _native.Shop(*(array.tolist() for array in arrays))

    def price(self, job: Ints, end: Ints) -> Floats:
        """What (3.5) charges for jobs that end at these times: those, and weighted tardiness."""
        due, weight = self.terms[:, job]
        return end * self.step + weight * np.maximum(end * self.step - due, 0)

    @cached_property
    def terms(self) -> Floats:
        """The due dates of the jobs, above their weights."""
        terms = [(0, 0) if job.due is None else (job.due, job.weight) for job in self.shop.jobs]
        if max(max(abs(due), weight) for due, weight in terms) >= _LONGEST:
            raise InputError("a due date or a weight is too large for a time-indexed model")
        return np.array(terms, float).T


def _spans(owners: Ints) -> list[range]:
    ends = np.searchsorted(owners, np.arange(owners[-1] + 2)).tolist()
    return [range(start, stop) for start, stop in pairwise(ends)]
