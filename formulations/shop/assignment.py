"""From machine types to real machines, each switched off after its own last operation."""

from typing import NamedTuple

from formulations.shop.checker import check
from formulations.shop.schedule import Entry, Schedule
from formulations.shop.shop import Shop
from formulations.shop.values import Number
from tighten.plugin import exact


def assign_machines(shop: Shop, schedule: Schedule) -> dict[str, list[list[Entry]]]:
    """For each machine type, the operations of each machine in use, at the least stand-by cost.

    Going back in time, a further machine is taken only when all others are busy. So the k-th stays
    on until the last moment at which k operations run, and no assignment can do with less.

    Args:
        shop: The shop.
        schedule: A feasible schedule of it.

    Examples:
        >>> from formulations.energy import decompose, example1
        >>> assign_machines(example1(), decompose(example1()).schedule)["M1"][0][0]
        Entry(job='P2', machine='M1', operation=0, speed=0, start=0, end=2)
    """
    check(shop, schedule)
    machines: dict[str, list[list[Entry]]] = {machine.name: [] for machine in shop.machines}
    for entry in sorted(schedule, key=lambda entry: -entry.end):
        if entry.start < entry.end:
            loads = machines[entry.machine]
            if (free := next((one for one in loads if one[-1].start >= entry.end), None)) is None:
                loads.append(free := [])
            free.append(entry)
    return {
        name: sorted((load[::-1] for load in loads), key=lambda load: load[0].start)
        for name, loads in machines.items()
    }


def assigned_standby(shop: Shop, schedule: Schedule) -> Number:
    """The stand-by cost of `assign_machines`, which that of `check` approximates from above.

    Args:
        shop: The shop.
        schedule: A feasible schedule of it.

    Examples:
        >>> from formulations.energy import constant_speed_shop, decompose
        >>> assigned_standby(shop := constant_speed_shop(), decompose(shop).schedule)
        Fraction(7, 10)
    """
    loads = assign_machines(shop, schedule)
    return exact(
        sum(
            machine.standby_cost * (load[-1].end - sum(entry.end - entry.start for entry in load))
            for machine in shop.machines
            for load in loads[machine.name]
        )
    )


class Lane(NamedTuple):
    title: str
    entries: list[Entry]


def lanes(shop: Shop, schedule: Schedule) -> list[Lane]:
    """For each machine type, as few lanes as hold its operations without overlap, at least one."""
    loads = assign_machines(shop, schedule)
    return [
        Lane(machine.name if machine.count == 1 else f"{machine.name} #{number}", row)
        for machine in shop.machines
        for number, row in enumerate(loads[machine.name] or [[]], start=1)
    ]
