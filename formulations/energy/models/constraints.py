"""The rows and the objective of Yan, Bragin and Luh's model, a function for each group."""

from collections.abc import Iterator

from formulations.energy.models import operation
from formulations.energy.models.variables import Variables, total
from tighten import Constraint, Linear

Rows = Iterator[tuple[tuple[int, ...], Constraint]]


def machine_capacity(v: Variables) -> Rows:
    """(1)"""
    for m, operations in v.candidates.items():
        for t in v.slots:
            yield (m, t), total(v.delta[i, j, m, t] for i, j in operations) <= v.machines[m].count


def one_speed(v: Variables) -> Rows:
    """(2)"""
    for (i, j, m), assigned in v.y.items():
        yield (i, j, m), assigned == total(v.x[i, j, m, s] for s in v.durations(i, j, m))


def one_machine(v: Variables) -> Rows:
    """(3)"""
    for (i, j), machines in v.operations.items():
        yield (i, j), total(v.y[i, j, m] for m in machines) == 1


def completion_time(v: Variables) -> Rows:
    """(4)"""
    for (i, j), machines in v.operations.items():
        duration = total(v.duration_on(i, j, m) for m in machines)
        yield (i, j), operation.completion_time(v.b[i, j], v.c[i, j], duration)


def idle_after_completion(v: Variables) -> Rows:
    """(6)"""
    for i, j in v.operations:
        for t, row in operation.idle_after_completion(v.status(i, j), v.c[i, j], v.T).items():
            yield (i, j, t), row


def idle_before_beginning(v: Variables) -> Rows:
    """(7)"""
    for i, j in v.operations:
        for t, row in operation.idle_before_beginning(v.status(i, j), v.b[i, j], v.T).items():
            yield (i, j, t), row


def processing_time(v: Variables) -> Rows:
    """(8)"""
    for i, j, m in v.y:
        status = {t: v.delta[i, j, m, t] for t in v.slots}
        yield (i, j, m), operation.processing_time(status, v.duration_on(i, j, m))


def precedence(v: Variables) -> Rows:
    """(9)"""
    for i, j in v.operations:
        if (i, j + 1) in v.operations:
            yield (i, j), v.b[i, j + 1] >= v.c[i, j] + 1


def arrival(v: Variables) -> Rows:
    """(10). Slot t is the interval [t - 1, t), so the first one after a release r is r + 1."""
    for i, job in v.jobs.items():
        yield (i,), v.b[i, 1] >= job.release + 1


def average_workload(v: Variables) -> Rows:
    """(11)"""
    for m, operations in v.candidates.items():
        busy = total(v.delta[i, j, m, t] for i, j in operations for t in v.slots)
        yield (m,), v.machines[m].count * v.workload[m] == busy


def last_completion(v: Variables) -> Rows:
    """(12)"""
    for (i, j, m), assigned in v.y.items():
        yield (i, j, m), v.last[m] >= v.c[i, j] - v.T * (1 - assigned)


def lateness(v: Variables) -> Rows:
    """The maximum in (13). It is convex and minimised, so it needs no special ordered set."""
    for i, tardiness in v.tardiness.items():
        yield (i,), tardiness >= v.c[i, len(v.jobs[i].operations)] - v.jobs[i].due


def cost(v: Variables) -> Linear:
    """(13)"""
    running = total(
        v.machines[m].running_cost[s - 1] * p * v.x[i, j, m, s] for (i, j, m, s), p in v.p.items()
    )
    standby = total(
        v.machines[m].standby_cost * v.machines[m].count * (v.last[m] - v.workload[m])
        for m in v.candidates
    )
    return running + standby + total(v.jobs[i].weight * late for i, late in v.tardiness.items())


GROUPS = (
    machine_capacity,
    one_speed,
    one_machine,
    completion_time,
    idle_after_completion,
    idle_before_beginning,
    processing_time,
    precedence,
    arrival,
    average_workload,
    last_completion,
    lateness,
)
