"""TI-make, TI-tard and their -prec forms, (3.3) to (3.5), over the starts and then the makespan."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from formulations.time_indexed.models.runs import Runs, ranges
from formulations.time_indexed.models.tasks import Floats, Ints
from formulations.time_indexed.models.windows import Windows
from tighten import LimitError

# A deadline has no objective: it asks whether there is a point at all.
Aim = Literal["makespan", "tardiness", "deadline"]

_MOST_CELLS = 5_000_000


class Group(NamedTuple):
    """runs @ columns <= upper, with equality for "start". `keys` has each row's index."""

    name: str
    runs: Runs
    upper: Ints
    keys: Ints


@dataclass(frozen=True, eq=False)
class Programme:
    """With `mean_precedence` the rows (3.4) replace (3.3e)."""

    windows: Windows
    aim: Aim
    mean_precedence: bool = False

    def __post_init__(self) -> None:
        modes, periods = len(self.windows.first), self.windows.horizon
        if modes * periods > _MOST_CELLS:
            raise LimitError(
                f"{modes:,} pairs of a task and a machine times {periods:,} periods are more than "
                f"{_MOST_CELLS:,}, the limit; use a shorter horizon or a larger unit of time"
            )

    @property
    def width(self) -> int:
        return len(self.windows) + (self.aim == "makespan")

    @cached_property
    def groups(self) -> list[Group]:
        order = mean_precedence if self.mean_precedence else precedence
        last = [makespan] if self.aim == "makespan" else []
        return [build(self.windows) for build in (start_once, capacity, order, *last)]

    @property
    def nonzeros(self) -> int:
        """Of the printed form."""
        return sum(group.runs.nonzeros for group in self.groups)

    @cached_property
    def cost(self) -> Floats:
        """(3.3a) or (3.5)"""
        windows, tasks = self.windows, self.windows.tasks
        if self.aim != "tardiness":
            return 1.0 * (np.arange(self.width) == len(windows))
        return tasks.terminal[windows.task] * tasks.price(tasks.job[windows.task], windows.end)


def start_once(windows: Windows) -> Group:
    """(3.3b)"""
    tasks = windows.tasks
    runs = Runs.of(len(tasks), tasks.task, windows.offset[:-1], windows.offset[1:], 1)
    return _group("start", runs, 1, np.arange(len(tasks)))


def capacity(windows: Windows) -> Group:
    """(3.3d), where a machine type has room for as many tasks as it has machines."""
    tasks, periods = windows.tasks, windows.horizon + 1
    mode = np.flatnonzero(windows.length * tasks.duration)
    stop = np.minimum(windows.last + tasks.duration, periods)[mode]
    u, mode = ranges(windows.first[mode], stop), np.repeat(mode, stop - windows.first[mode])
    places, row = np.unique(tasks.machine[mode] * periods + u, return_inverse=True)
    since, before = windows.column(mode, u - tasks.duration[mode] + 1), windows.column(mode, u + 1)
    runs = Runs.of(len(places), row, since, before, 1)
    machine, period = np.divmod(places, periods)
    return _group("capacity", runs, tasks.capacity[machine], machine, period)


def precedence(windows: Windows) -> Group:
    """(3.3e): by each time, no more of a task has started than has ended of the one before."""
    tasks = windows.tasks
    parts, index = [Runs.empty()], [np.empty((0, 2), int)]
    for t in np.flatnonzero(~tasks.terminal).tolist():
        mode = np.arange(tasks.modes[t].start, tasks.modes[t + 1].stop)[:, None]
        earlier = tasks.task[mode] == t
        u = np.unique(windows.time[windows.of_task(t + 1)])
        before = windows.column(mode, u + 1 - earlier * tasks.duration[mode])
        parts.append(
            Runs.of(len(u), np.arange(len(u)), windows.offset[mode], before, 1 - 2 * earlier)
        )
        index.append(np.c_[np.full(len(u), t), u])
    return _group("precedence", Runs.stacked(parts), 0, np.concatenate(index))


def mean_precedence(windows: Windows) -> Group:
    """(3.4): a task's mean end is not after the mean start of the next."""
    tasks = windows.tasks
    followed = np.flatnonzero(~tasks.terminal)
    ending = np.flatnonzero(~tasks.terminal[windows.task])
    starting = np.flatnonzero(tasks.operation[windows.task] > 0)
    row = np.searchsorted(followed, np.r_[windows.task[ending], windows.task[starting] - 1])
    column, value = np.r_[ending, starting], np.r_[windows.end[ending], -windows.time[starting]]
    runs = Runs.of(len(followed), row, column, column + 1, value)
    return _group("mean_precedence", runs, 0, followed)


def makespan(windows: Windows) -> Group:
    """(3.3f)"""
    tasks, jobs = windows.tasks, np.arange(len(windows.tasks.chains))
    ending = np.flatnonzero(tasks.terminal[windows.task])
    row = np.r_[tasks.job[windows.task[ending]], jobs]
    column = np.r_[ending, np.full(len(jobs), len(windows))]
    value = np.r_[windows.end[ending], np.full(len(jobs), -1)]
    runs = Runs.of(len(jobs), row, column, column + 1, value)
    return _group("makespan", runs, 0, np.flatnonzero(tasks.terminal))


def _group(name: str, runs: Runs, upper: ArrayLike, *index: Ints) -> Group:
    return Group(name, runs, np.full(runs.height, upper), np.column_stack(index))
