"""Schedules as arrays, and how an order of the tasks is turned into one."""

from __future__ import annotations

import random
from bisect import bisect_left, insort
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from formulations.shop.schedule import Schedule, named
from formulations.time_indexed.models import Aim, Floats, Ints, Tasks, Windows

_PLACEMENTS = 20_000  # for all of the first plan's tries together
_MOVES = 500  # times the square of the number of tasks
_POLISHING = 2 * 10**8  # placements of all moves together, which take about a second


class Plan:
    """The mode and the start of each task."""

    def __init__(self, tasks: Tasks, mode: Ints, start: Ints) -> None:
        self.tasks, self.mode, self.start = tasks, mode, start
        self.end = start + tasks.duration[mode]
        self.makespan = int(self.end.max())

    @staticmethod
    def at(windows: Windows, values: Floats) -> Plan:
        """The plan that a whole point stands for."""
        columns = np.flatnonzero(values[: len(windows)] > 0.5)
        return Plan(windows.tasks, windows.mode[columns], windows.time[columns])

    def value(self, aim: Aim) -> float:
        if aim != "tardiness":
            return self.makespan
        terminal = self.tasks.terminal
        return float(self.tasks.price(self.tasks.job[terminal], self.end[terminal]).sum())

    def rank(self, aim: Aim) -> tuple[int, float]:
        """Lower is better. Keeping the shop's horizon comes first."""
        return max(self.makespan - self.tasks.shop.horizon, 0), self.value(aim)

    def useful_horizon(self, aim: Aim) -> int:
        """No better plan within the shop's horizon ends later. For tasks in the shop's own unit."""
        tasks, horizon = self.tasks, self.tasks.shop.horizon
        if self.makespan > horizon or aim != "tardiness":
            return min(self.makespan, horizon)
        # A job can cost more than on its own only by what this plan loses on all jobs together.
        jobs, alone = np.arange(len(tasks.chains)), tasks.alone
        most = tasks.price(jobs, alone) + self.value(aim) - tasks.price(jobs, alone).sum() + 0.5
        horizon = min(horizon, int(tasks.release.max() + tasks.longest.sum()))
        too_late = bisect_left(
            range(horizon + 1),
            True,
            key=lambda end: (tasks.price(jobs, np.array(end)) > most).all(),
        )
        return max(too_late - 1, self.makespan)

    def compressed(self, tasks: Tasks) -> Plan:
        """The same machines and order with these durations, and every task as early as can be."""
        order = np.argsort(self.start, kind="stable").tolist()
        return placed(tasks, ((t, [int(self.mode[t])]) for t in order))

    def schedule(self) -> Schedule:
        tasks = self.tasks
        table = np.c_[tasks.job, tasks.machine[self.mode], tasks.operation, tasks.speed[self.mode]]
        return named(tasks.shop, np.c_[table, self.start, self.end].tolist())


def first_plan(tasks: Tasks, aim: Aim) -> Plan:
    """The best of some seeded orders, where a task takes the machine that ends it first."""
    draw = random.Random(0)
    # Long jobs first suit the makespan, and short or urgent ones their sum.
    lengths, jobs = tasks.alone, np.arange(len(tasks.chains))
    lead, late = -lengths, np.array(2 * lengths.max())
    if aim == "tardiness":
        lead = lengths / (tasks.price(jobs, late + 1) - tasks.price(jobs, late))

    def attempt() -> Plan:
        shift = lead * draw.random() + [draw.random() * lengths.mean() for _ in jobs]
        order = np.argsort(tasks.head + shift[tasks.job], kind="stable").tolist()
        return placed(tasks, ((t, tasks.modes[t]) for t in order))

    tries = min(1 + _PLACEMENTS // len(tasks), len(tasks) ** 2)
    return min((attempt() for _ in range(tries)), key=lambda plan: plan.rank(aim))


def placed(tasks: Tasks, order: Iterable[tuple[int, Sequence[int]]]) -> Plan:
    """Each task in turn goes into the gap that ends it first, among its given modes."""
    lanes: list[list[list[tuple[int, int]]]] = [[[] for _ in range(n)] for n in tasks.capacity]
    job, machine, duration = tasks.job.tolist(), tasks.machine.tolist(), tasks.duration.tolist()
    ready, modes, starts = tasks.release.tolist(), [0] * len(tasks), [0] * len(tasks)
    for t, choices in order:
        ready[job[t]], mode, lane = min(
            (_gap(busy, ready[job[t]], duration[mode]) + duration[mode], mode, lane)
            for mode in choices
            for lane, busy in enumerate(lanes[machine[mode]])
        )
        modes[t], starts[t] = mode, ready[job[t]] - duration[mode]
        if duration[mode]:
            insort(lanes[machine[mode]][lane], (starts[t], ready[job[t]]))
    return Plan(tasks, np.array(modes), np.array(starts))


def _gap(busy: list[tuple[int, int]], start: int, duration: int) -> int:
    for since, until in busy if duration else ():
        if start + duration <= since:
            break
        start = max(start, until)
    return start


def polished(plan: Plan, aim: Aim, seed: int, enough: Callable[[], bool]) -> Plan:
    """The plan itself, unless annealing meets a better one. The thesis has no such step."""
    tasks = plan.tasks
    order = plan.mode[np.argsort(plan.start, kind="stable")].tolist()
    due, weight = tasks.terms.tolist() if aim == "tardiness" else ([], [])
    moves = min(_MOVES * len(tasks) ** 2, 1 + _POLISHING // len(tasks))
    horizon = min(tasks.shop.horizon, 2**62)
    best = tasks.native.annealed(order, horizon, due, weight, moves, seed, enough)
    found = placed(tasks, ((int(tasks.task[mode]), [mode]) for mode in best))
    return min(plan, found, key=lambda one: one.rank(aim))
