"""TI-make, TI-tard and their -prec forms, as rows and costs over the starts of some windows."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from formulations.time_indexed import rows
from formulations.time_indexed.rows import Group
from formulations.time_indexed.windows import Windows
from polyhedra.runtime import LimitError
from tighten.solving.problem import Floats

# A deadline has no objective: it asks whether there is a point at all.
Aim = Literal["makespan", "tardiness", "deadline"]

_MOST_CELLS = 5_000_000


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
        order = rows.mean_precedence if self.mean_precedence else rows.precedence
        last = [rows.makespan] if self.aim == "makespan" else []
        return [build(self.windows) for build in (rows.start_once, rows.capacity, order, *last)]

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
