"""The three cases of Example 1, each solved by the MILP and by brute force."""

from dataclasses import dataclass

from formulations.energy import EnergyModel, example1
from formulations.shop import Cost, Entry, Schedule, Shop, check
from papers.yan_bragin_luh.brute_force import all_schedules
from polyhedra.algebra.numbers import Number
from tighten import solve


@dataclass(frozen=True)
class Case:
    title: str
    shop: Shop
    printed_tardiness: str = "not given"
    printed_energy: str = "not given"


FIXED_SPEED = Case("speed 1 only (Figure 1)", example1(fixed_speed=True), "80")
BOTH_SPEEDS = Case("both speeds (Figure 2)", example1(), "10", "5.05")
URGENT = Case("both speeds, part 3 due at 7 (Figure 3)", example1(part3_due=7))
CASES = (FIXED_SPEED, BOTH_SPEEDS, URGENT)

# The machines, speeds and order that the paper's text gives for Figure 2, started without delay.
FIGURE_2 = Schedule(
    [
        Entry("P1", "M2", operation=0, speed=1, start=0, end=2),
        Entry("P1", "M1", operation=1, speed=0, start=2, end=6),
        Entry("P2", "M1", operation=0, speed=0, start=0, end=2),
        Entry("P2", "M2", operation=1, speed=0, start=2, end=4),
        Entry("P3", "M1", operation=0, speed=0, start=6, end=10),
        Entry("P4", "M2", operation=0, speed=1, start=4, end=7),
    ]
)


@dataclass(frozen=True)
class Result:
    """The MILP's schedule and its cost, and what brute force says of all schedules."""

    schedule: Schedule
    cost: Cost
    feasible: int
    least_total: Number
    least_energy: Number


def reproduce(case: Case) -> Result:
    energy = EnergyModel(case.shop)
    schedule = energy.schedule(solve(energy.model))
    costs = [check(case.shop, other) for other in all_schedules(case.shop)]
    return Result(
        schedule,
        check(case.shop, schedule),
        feasible=len(costs),
        least_total=min(cost.total for cost in costs),
        least_energy=min(cost.energy for cost in costs),
    )


def charged_once(shop: Shop, schedule: Schedule) -> Number:
    """The running cost if each operation paid for one day, however long it takes."""
    rates = {machine.name: machine.running_cost for machine in shop.machines}
    return sum(rates[entry.machine][entry.speed] for entry in schedule)
