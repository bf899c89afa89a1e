"""What every method asks of a shop, and what it says where there is no schedule."""

from formulations.shop import Shop
from formulations.shop.shop import safe_horizon, too_short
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


def useful_horizon(shop: Shop) -> int:
    """Delay never pays, so some best schedule never pauses after the last release."""
    return min(shop.horizon, safe_horizon(shop.jobs))
