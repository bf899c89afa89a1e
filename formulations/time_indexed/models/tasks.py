"""A shop as arrays: tasks in the order of Leffler's section 3.2.3, and their modes.

A mode is a task on one of its machines. It runs at the machine's fastest speed, since neither
objective gains from a slower one.
"""

from __future__ import annotations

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


class Tasks:
    """`modes` has the task, machine, speed and duration of each mode, in four rows."""

    def __init__(self, shop: Shop, job: Ints, release: Ints, modes: Ints, step: int = 1) -> None:
        self.shop, self.step = shop, step  # the shop's units of time in one of ours
        self.job, self.release = job, release  # of each task, and of each job
        self.task, self.machine, self.speed, self.duration = modes
        self.capacity = np.array([min(machine.count, len(job)) for machine in shop.machines])
        self.chains = _spans(job)  # the tasks of each job
        self.modes = _spans(self.task)  # the modes of each task
        self.operation = np.arange(len(job)) - np.searchsorted(job, job)
        self.terminal = np.r_[self.operation[1:] == 0, True]
        firsts = [span.start for span in self.modes]
        self.shortest = np.minimum.reduceat(self.duration, firsts)
        self.longest = np.maximum.reduceat(self.duration, firsts)
        # The earliest start of each task is the thesis's r, and the least time from there to its
        # job's end is δ. `alone` is the earliest end of each job.
        before = np.cumsum(self.shortest) - self.shortest
        self.head = release[job] + before - before[np.arange(len(job)) - self.operation]
        self.alone = (self.head + self.shortest)[self.terminal]
        self.tail = self.alone[job] - self.head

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
        return Tasks(shop, jobs, np.array(releases), np.array(modes).T.copy())

    def coarsened(self, step: int) -> Tasks:
        """With `step` units of time as one. Times are rounded, but no task becomes empty."""
        duration = np.maximum((self.duration + step // 2) // step, self.duration > 0)
        release = (self.release + step // 2) // step
        modes = np.array([self.task, self.machine, self.speed, duration])
        return Tasks(self.shop, self.job, release, modes, self.step * step)

    def __len__(self) -> int:
        return len(self.job)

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
