"""When each mode may start. Every pair of a mode and such a time is one column, a start."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from formulations.time_indexed.models.runs import ranges
from formulations.time_indexed.models.tasks import Ints, Tasks
from tighten.plugin import Clock


class Windows:
    """Mode m starts from first[m] to last[m], or never if there is no such time."""

    def __init__(self, tasks: Tasks, horizon: int, first: Ints, last: Ints) -> None:
        self.tasks, self.horizon, self.first, self.last = tasks, horizon, first, last
        self.length = np.maximum(last - first + 1, 0)
        self.offset = np.r_[0, np.cumsum(self.length)]  # each mode's first column, then their count

    @staticmethod
    def printed(tasks: Tasks, horizon: int) -> Windows:
        """(3.2g). It counts the shortest duration, so a slower last task may end later."""
        return Windows(tasks, horizon, tasks.head[tasks.task], horizon - tasks.tail[tasks.task])

    @staticmethod
    def until(tasks: Tasks, deadline: int) -> Windows:
        """The starts from which the job can end by the deadline."""
        loose = Windows.printed(tasks, deadline)
        delay = tasks.duration - tasks.shortest[tasks.task]
        return Windows(tasks, deadline, loose.first, loose.last - delay)

    def __len__(self) -> int:
        return int(self.offset[-1])

    @cached_property
    def mode(self) -> Ints:
        """Of each column, as are `task`, `time` and `end`."""
        return np.repeat(np.arange(len(self.first)), self.length)

    @cached_property
    def task(self) -> Ints:
        return self.tasks.task[self.mode]

    @cached_property
    def time(self) -> Ints:
        return ranges(self.first, self.first + self.length).astype(np.int64)

    @cached_property
    def end(self) -> Ints:
        return self.time + self.tasks.duration[self.mode]

    @property
    def starved(self) -> bool:
        """Whether some task has no start left."""
        return not np.bincount(self.tasks.task, self.length).all()

    def of_task(self, task: int) -> slice:
        """Its columns."""
        modes = self.tasks.modes[task]
        return slice(self.offset[modes.start], self.offset[modes.stop])

    def column(self, mode: ArrayLike, time: ArrayLike) -> Ints:
        """The mode's first column from that time on, or the one after its last."""
        mode = np.asarray(mode)
        return self.offset[mode] + np.clip(time - self.first[mode], 0, self.length[mode])


def shaved(windows: Windows, clock: Clock, depth: int = 1) -> Windows:
    """The windows of the schedules that end by the horizon, by reasoning in whole numbers.

    Each window is tried slice by slice. At a depth of 2 every such trial is itself shaved.
    """
    tasks, deadline = windows.tasks, windows.horizon
    none_left = np.full((2, len(tasks.task)), deadline + 1)
    margins = [windows.first, deadline - windows.last - tasks.duration]
    found = np.where(windows.length > 0, margins, none_left).tolist()
    for level in range(1, depth + 1):
        found = found and tasks.native.shaved(deadline, found, level, lambda: not clock.left)
    heads, tails = none_left if found is None else np.array(found)
    return Windows(tasks, deadline, heads, deadline - tails - tasks.duration)
