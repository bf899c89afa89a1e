"""The exact hull of each part, as an extended formulation in start variables.

A part is a path through a network with a node for each operation and slot: there it waits, or it
starts the operation in some mode. Flows in a network have whole vertices, so only the rows that
join parts leave a gap.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formulations.energy.models.fitness import refuse_empty, refuse_unfit
from formulations.energy.models.operation import refuse_huge
from formulations.shop import Schedule, Shop
from formulations.shop.schedule import named
from tighten import Linear, Model, Solution

Positions = NDArray[np.int64]


class HullModel:
    """A MILP in `model`, where start[i,j,m,s,t] says that t is the first slot. All count from 1.

    Args:
        shop: The shop.
        switch_off: Machines work only while on[m,t] is 1, which adds up to the type's last slot.

    Examples:
        >>> from formulations.energy import example1
        >>> from tighten import solve
        >>> round(solve(HullModel(example1()).model, relax=True).objective, 2)
        22.25
    """

    def __init__(self, shop: Shop, *, switch_off: bool = False) -> None:
        refuse_unfit(shop)
        self.shop, self._T = shop, shop.horizon
        operations = [one for job in shop.jobs for one in job.operations]
        refuse_huge(sum(len(p) for one in operations for p in one.values()) * self._T, "start")
        self.model = Model("energy-hull", T=self._T)
        self._costs: list[int | Fraction] = []  # of the start variables
        self._arcs = np.array(list(self._starts()))
        self._columns = self.model.add_columns("start", self._arcs[:, :5], integer=True, upper=1)
        self._names = list(self.model.columns)
        self._add_paths()
        self._add_loads()
        standby = self._until_last()
        if switch_off:
            self._add_switches()
        self.model.minimize(Linear(zip(self._names, self._costs, strict=True)) + standby)

    def schedule(self, solution: Solution) -> Schedule:
        """The schedule in a `solution` of `model`."""
        refuse_empty(self.shop, solution)
        taken = [solution.values[name] > 0.5 for name in self._names]
        i, j, m, s, t, end, _ = self._arcs[taken].T
        return named(self.shop, np.c_[i - 1, m - 1, j - 1, s - 1, t - 1, end].tolist())

    def _slots(self) -> dict[str, tuple[int, int]]:
        return {busy.name: (m - 1, t - 1) for (m, t), busy in self.model["busy"].items()}

    def _starts(self) -> Iterator[tuple[int, ...]]:
        """The indices of each start, its last slot, and the number of its operation in the shop."""
        types = {machine.name: (m, machine) for m, machine in enumerate(self.shop.machines, 1)}
        o = 0
        for i, job in enumerate(self.shop.jobs, start=1):
            shortest = [min(map(min, operation.values())) for operation in job.operations]
            for j, operation in enumerate(job.operations, start=1):
                ready, latest = job.release + sum(shortest[: j - 1]), self._T - sum(shortest[j:])
                due = self._T if job.due is None or j < len(shortest) else job.due
                for name, durations in operation.items():
                    m, machine = types[name]
                    for s, p in enumerate(durations, start=1):
                        energy = (machine.running_cost[s - 1] - machine.standby_cost) * p
                        for end in range(ready + p, latest + 1):
                            self._costs.append(
                                energy + job.weight * (end - due) if end > due else energy
                            )
                            yield i, j, m, s, end - p + 1, end, o
                o += 1

    def _add_paths(self) -> None:
        T, jobs = self._T, self.shop.jobs
        lengths = np.array([len(job.operations) for job in jobs])
        i, j, _, _, t, end, o = self._arcs.T
        nodes = [(i, j, t) for i, n in enumerate(lengths.tolist(), 1) for j, t in self._grid(n)]
        waits = np.flatnonzero(np.arange(1, len(nodes) + 1) % T)
        waiting = self.model.add_columns("wait", np.array(nodes)[waits], upper=1)
        arrivals = np.zeros(len(nodes), int)
        arrivals[(lengths.cumsum() - lengths) * T + [job.release for job in jobs]] = 1
        goes_on = j < lengths[i - 1]
        matrix = self._matrix(
            len(nodes),
            (o * T + t - 1, self._columns, 1),
            (((o + 1) * T + end)[goes_on], self._columns[goes_on], -1),
            (waits, waiting, 1),
            (waits + 1, waiting, -1),
        )
        self.model.add_rows("path", matrix, lower=arrivals, upper=arrivals, indices=nodes)

    def _add_loads(self) -> None:
        """`busy[m,t]` changes by the starts and the ends, and its bound is the capacity (1)."""
        T, cells = self._T, self._grid(len(self.shop.machines))
        counts = [machine.count for machine in self.shop.machines for _ in range(T)]
        busy = self.model.add_columns("busy", cells, upper=counts)
        _, _, m, _, t, end, _ = self._arcs.T
        rows = np.arange(len(cells))
        matrix = self._matrix(
            len(cells),
            (rows, busy, 1),
            (rows[rows % T > 0], busy[rows % T > 0] - 1, -1),
            ((m - 1) * T + t - 1, self._columns, -1),
            (((m - 1) * T + end)[end < T], self._columns[end < T], 1),
        )
        self.model.add_rows("load", matrix, lower=0, upper=0, indices=cells)

    def _until_last(self) -> Linear:
        """(12), which needs no big M here."""
        machines, first = dict(enumerate(self.shop.machines, 1)), len(self.model.columns)
        last = self.model.continuous("last", machines, upper=self._T)
        keys, rows = np.unique(self._arcs[:, :3], axis=0, return_inverse=True)
        ends = rows.ravel(), self._columns, -self._arcs[:, 5]
        matrix = self._matrix(len(keys), ends, (np.arange(len(keys)), first + keys[:, 2] - 1, 1))
        self.model.add_rows("last_completion", matrix, lower=0, indices=keys)
        return sum(
            (one.standby_cost * one.count * last[m] for m, one in machines.items()), Linear()
        )

    def _add_switches(self) -> None:
        counts = {m: machine.count for m, machine in enumerate(self.shop.machines, 1)}
        busy, last, slots = self.model["busy"], self.model["last"], range(1, self._T + 1)
        on = self.model.binary("on", counts, slots)
        self.model.add("capacity", {(m, t): busy[m, t] <= counts[m] * on[m, t] for m, t in on})
        self.model.add("stay_off", {(m, t): on[m, t] <= on[m, t - 1] for m, t in on if t > 1})
        self.model.add("time_on", {m: last[m] == sum(on[m, t] for t in slots) for m in counts})

    def _grid(self, count: int) -> list[tuple[int, int]]:
        return list(product(range(1, count + 1), range(1, self._T + 1)))

    def _matrix(self, height: int, *blocks: tuple[Positions, Positions, Positions | int]) -> Any:
        from scipy.sparse import coo_array

        rows, columns, values = np.hstack([np.broadcast_arrays(*block) for block in blocks])
        return coo_array((values, (rows, columns)), shape=(height, len(self.model.columns)))
