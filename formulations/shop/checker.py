"""The one judge of schedules. It shares no code with any model or solver, and is exact."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from formulations.shop.schedule import Entry, Schedule
from formulations.shop.shop import Job, Machine, Shop
from formulations.shop.values import Number
from tighten import InputError
from tighten.plugin import exact


@dataclass(frozen=True)
class Cost:
    """What a schedule costs. `energy` is running and stand-by together.

    Args:
        tardiness: Weighted, of all jobs.
        running: Of the machines at work.
        standby: Of the idle ones.

    Examples:
        >>> Cost(tardiness=10, running=3, standby=1).total
        14
    """

    tardiness: Number
    running: Number
    standby: Number

    @property
    def energy(self) -> Number:
        return exact(self.running + self.standby)

    @property
    def total(self) -> Number:
        return exact(self.tardiness + self.energy)


def check(shop: Shop, schedule: Schedule) -> Cost:
    """The cost of a feasible schedule. For any other, an InputError names a fault.

    Args:
        shop: The shop.
        schedule: Any schedule.

    Examples:
        >>> shop = Shop([Machine("Mill")], [Job("A", [{"Mill": [3]}], due=4, weight=10)], 9)
        >>> check(shop, Schedule([Entry("A", "Mill", 0, 0, start=2, end=5)]))
        Cost(tardiness=10, running=0, standby=0)
    """
    entries = _by_operation(shop, schedule)
    tardiness: Number = 0
    for job in shop.jobs:
        end = _follow(job, entries, shop.horizon)
        tardiness += 0 if job.due is None else job.weight * max(0, end - job.due)

    loads: dict[str, list[Entry]] = {machine.name: [] for machine in shop.machines}
    for entry in schedule:
        loads[entry.machine].append(entry)
    running: Number = 0
    standby: Number = 0
    for machine in shop.machines:
        load = loads[machine.name]
        _check_capacity(machine, load)
        running += sum(machine.running_cost[e.speed] * (e.end - e.start) for e in load)
        # All machines of a type stay on until the last of them is done.
        switched_on = machine.count * max((e.end for e in load), default=0)
        standby += machine.standby_cost * (switched_on - sum(e.end - e.start for e in load))
    return Cost(exact(tardiness), exact(running), exact(standby))


def _by_operation(shop: Shop, schedule: Schedule) -> dict[tuple[str, int], Entry]:
    lengths = {job.name: len(job.operations) for job in shop.jobs}
    entries: dict[tuple[str, int], Entry] = {}
    for entry in schedule:
        if entry.operation >= lengths.get(entry.job, 0):
            raise _fault(entry, "is not in the shop")
        if (entry.job, entry.operation) in entries:
            raise _fault(entry, "is scheduled twice")
        entries[entry.job, entry.operation] = entry
    return entries


def _follow(job: Job, entries: Mapping[tuple[str, int], Entry], horizon: int) -> int:
    """Check the job's operations in turn, and give the time at which it ends."""
    ready = job.release
    for number, operation in enumerate(job.operations):
        if (entry := entries.get((job.name, number))) is None:
            raise InputError(f"operation {number} of {job.name} is not scheduled")
        _check_duration(entry, operation)
        if entry.start < ready:
            event = "the previous one ends" if number else "the job is released"
            raise _fault(entry, f"starts at {entry.start}, before {event} at {ready}")
        if entry.end > horizon:
            raise _fault(entry, f"ends at {entry.end}, after the horizon of {horizon}")
        ready = entry.end
    return ready


def _check_duration(entry: Entry, operation: Mapping[str, Sequence[int]]) -> None:
    if entry.machine not in operation:
        raise _fault(entry, f"cannot run on {entry.machine}")
    durations = operation[entry.machine]
    if entry.speed >= len(durations):
        raise _fault(entry, f"runs at speed {entry.speed}, which {entry.machine} does not have")
    if entry.end - entry.start != durations[entry.speed]:
        span = f"from {entry.start} to {entry.end}"
        raise _fault(entry, f"runs {span}, but takes {durations[entry.speed]}")


def _check_capacity(machine: Machine, load: Sequence[Entry]) -> None:
    changes = Counter(entry.start for entry in load)
    changes.subtract(entry.end for entry in load)
    busy = 0
    for time, change in sorted(changes.items()):
        if (busy := busy + change) > machine.count:
            jobs = ", ".join(entry.job for entry in load if entry.start <= time < entry.end)
            raise InputError(
                f"{machine.name} runs {jobs} at time {time}, but its count is {machine.count}"
            )


def _fault(entry: Entry, cause: str) -> InputError:
    return InputError(f"operation {entry.operation} of {entry.job} {cause}")
