"""Operations that take no time, which the energy model lacks. It is solved without them.

That is exact if none of the operation's machines has a stand-by cost: then doing it in no time, as
soon as the job is ready, is free and delays nothing.
"""

from collections.abc import Iterator
from dataclasses import replace

from formulations.energy.models.fitness import zero_duration
from formulations.shop import Entry, Job, Schedule, Shop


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
