"""What every method asks of a shop, and what it says where there is no schedule.

The model lacks operations that take no time, and is solved without them. That is exact if none of
their machines has a stand-by cost: then doing one as soon as its job is ready is free.
"""

from collections.abc import Iterator
from dataclasses import replace

from formulations.shop import Entry, Job, Schedule, Shop
from formulations.shop.shop import too_short
from tighten import InputError, LimitError, Solution


def zero_duration(shop: Shop) -> str | None:
    for job in shop.jobs:
        for number, operation in enumerate(job.operations):
            if 0 in map(min, operation.values()):
                return (
                    f"operation {number} of {job.name} has a duration of 0, "
                    "and in the energy model every operation takes at least one slot"
                )
    return None


def refuse_unfit(shop: Shop) -> None:
    if reason := zero_duration(shop):
        raise InputError(reason)
    for job in shop.jobs:
        end = job.release + sum(min(map(min, operation.values())) for operation in job.operations)
        if end > shop.horizon:
            raise too_short(shop.horizon, f"{job.name} cannot end before {end}")


def refuse_empty(shop: Shop, solution: Solution) -> None:
    if solution.status == "infeasible":
        raise too_short(shop.horizon)
    if solution.objective is None:
        raise LimitError("the solver reached its limit before it found a schedule")


def refusal(shop: Shop) -> str | None:
    for job in shop.jobs:
        instants = _instants(shop, job)
        for number, operation in enumerate(job.operations):
            if number not in instants and 0 in map(min, operation.values()):
                return (
                    f"operation {number} of {job.name} has a duration of 0, which the energy model "
                    "takes only without stand-by costs, and in a job that takes some time"
                )
    return None


def without_instants(shop: Shop) -> Shop:
    def lasting(job: Job) -> Job:
        instants = _instants(shop, job)
        kept = [one for number, one in enumerate(job.operations) if number not in instants]
        return replace(job, operations=kept)

    return replace(shop, jobs=list(map(lasting, shop.jobs))) if zero_duration(shop) else shop


def with_instants(shop: Shop, schedule: Schedule) -> Schedule:
    """The shop's schedule, from one of `without_instants(shop)`."""
    if not zero_duration(shop):
        return schedule
    found = {(entry.job, entry.operation): entry for entry in schedule}

    def entries(job: Job) -> Iterator[Entry]:
        instants, ready, lasting = _instants(shop, job), job.release, 0
        for number in range(len(job.operations)):
            if number in instants:
                machine, speed = instants[number]
                yield Entry(job.name, machine, number, speed, ready, ready)
            else:
                yield (entry := replace(found[job.name, lasting], operation=number))
                ready, lasting = entry.end, lasting + 1

    return Schedule(entry for job in shop.jobs for entry in entries(job))


def _instants(shop: Shop, job: Job) -> dict[int, tuple[str, int]]:
    """The machine and speed of each operation that can be left out. A job cannot lose them all."""
    idling = {machine.name for machine in shop.machines if machine.standby_cost}
    found = {
        number: (machine, durations.index(0))
        for number, operation in enumerate(job.operations)
        if idling.isdisjoint(operation)
        for machine, durations in operation.items()
        if 0 in durations
    }
    return found if len(found) < len(job.operations) else {}
