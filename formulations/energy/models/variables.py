"""The variables of the full model. Jobs i, operations j, machines m and speeds s count from 1."""

from collections.abc import Iterable, Mapping, Sequence

from formulations.energy.models.operation import Status
from formulations.shop import Shop
from tighten import Linear, Model


class Variables:
    """Declares the variables in a model, and forms the sums of them that several rows use."""

    def __init__(self, model: Model, shop: Shop) -> None:
        self.T = T = shop.horizon
        self.slots = range(1, T + 1)
        self.jobs = dict(enumerate(shop.jobs, start=1))
        self.machines = dict(enumerate(shop.machines, start=1))
        numbers = {machine.name: m for m, machine in self.machines.items()}
        # For each operation, the machine types that can do it, and its durations on them.
        self.operations: dict[tuple[int, int], Mapping[int, Sequence[int]]] = {
            (i, j): {numbers[name]: durations for name, durations in operation.items()}
            for i, job in self.jobs.items()
            for j, operation in enumerate(job.operations, start=1)
        }
        assignments = [(i, j, m) for (i, j), options in self.operations.items() for m in options]
        self.p = {
            (i, j, m, s): duration
            for i, j, m in assignments
            for s, duration in self.durations(i, j, m).items()
        }
        # For each machine type that can do any operation, those operations.
        self.candidates: dict[int, list[tuple[int, int]]] = {}
        for i, j, m in sorted(assignments, key=lambda key: key[2]):
            self.candidates.setdefault(m, []).append((i, j))

        self.delta = model.binary("delta", assignments, self.slots)
        self.x = model.binary("x", self.p)
        self.y = model.binary("y", assignments)
        self.b = model.integer("b", self.operations, lower=1, upper=T)
        self.c = model.integer("c", self.operations, lower=1, upper=T)
        self.workload = model.continuous("workload", self.candidates)
        self.last = model.continuous("last", self.candidates, upper=T)
        dated = [i for i, job in self.jobs.items() if job.due is not None]
        self.tardiness = model.continuous("tardiness", dated)

    def durations(self, i: int, j: int, m: int) -> dict[int, int]:
        """By speed."""
        return dict(enumerate(self.operations[i, j][m], start=1))

    def duration_on(self, i: int, j: int, m: int) -> Linear:
        """The time that the operation spends on the machine type."""
        return total(p * self.x[i, j, m, s] for s, p in self.durations(i, j, m).items())

    def active(self, i: int, j: int, t: int) -> Linear:
        """1 if the operation runs in the slot, on whichever machine."""
        return total(self.delta[i, j, m, t] for m in self.operations[i, j])

    def status(self, i: int, j: int) -> Status:
        return {t: self.active(i, j, t) for t in self.slots}


def total(terms: Iterable[Linear]) -> Linear:
    return sum(terms, Linear())
