"""Runs of an offer. No schedule leaves here unchecked, and its objective is the checker's."""

import pkgutil
from dataclasses import asdict, dataclass, replace
from typing import Any

from formulations.commands.choosing import Plan, choose, measures, objective_of
from formulations.offers import Bounded, Request, Scheduled, Wish
from formulations.shop import Shop, check
from tighten import InputError
from tighten.plugin import Clock, note

_TOLERANCE = 1e-5


@dataclass(frozen=True)
class BoundRun:
    plan: Plan
    cuts: tuple[str, ...]
    result: Bounded
    seconds: float

    def data(self) -> dict[str, Any]:
        bounds = {"initial_bound": self.result.initial_bound, "bound": self.result.bound}
        return {**_common(self), **bounds, "cuts": list(self.cuts)}


@dataclass(frozen=True)
class ScheduleRun:
    plan: Plan
    result: Scheduled
    seconds: float
    costs: dict[str, float]  # by kind
    objective: float
    bound: float
    ends: dict[str, int]  # of the jobs

    @property
    def gap(self) -> float:
        return (self.objective - self.bound) / self.objective if self.objective else 0.0

    def data(self) -> dict[str, Any]:
        return {
            **_common(self),
            "method": self.plan.method and self.plan.method.name,
            "objective": self.objective,
            "bound": self.bound,
            "gap": self.gap,
            "makespan": self.result.schedule.makespan,
            "cost": self.costs,
            "schedule": [asdict(entry) for entry in self.result.schedule],
        }


def note_other_objective(shop: Shop, plan: Plan) -> None:
    """A formulation keeps its own objective, which may be 0 for every schedule of the shop."""
    own, formulation = objective_of(shop), plan.formulation
    if not measures(formulation, own):
        note(f"note: {formulation.name} minimises {formulation.objective}, not the shop's {own}")


def run_bound(shop: Shop, wish: Wish) -> BoundRun:
    plan = choose(shop, wish, scheduling=False)
    return BoundRun(plan, wish.cuts, *_timed(plan.offer.bound, plan.request(shop, wish)))


def run_schedule(shop: Shop, wish: Wish) -> ScheduleRun:
    plan = choose(shop, wish, scheduling=True)
    result, seconds = _timed(plan.offer.schedule, plan.request(shop, wish))
    try:
        cost = check(shop, result.schedule)
    except InputError as fault:
        raise RuntimeError(f"a defect in tighten: in the schedule of {plan}, {fault}") from fault
    values = {"cost": cost.total, "tardiness": cost.tardiness, "makespan": result.schedule.makespan}
    ends = {entry.job: entry.end for entry in sorted(result.schedule, key=lambda entry: entry.end)}
    values["completion+tardiness"] = sum(ends.values()) + cost.tardiness
    objective = float(values[plan.formulation.objective])
    # No objective is negative, and a solver's rounding must not lift its bound over the objective.
    bound = max(0.0, result.bound or 0.0)
    if bound > objective + _TOLERANCE * max(1, objective):
        raise RuntimeError(f"a defect in tighten: {plan} bounds {objective} from below by {bound}")
    if bound >= objective:
        bound, result = objective, replace(result, status="optimal")
    costs = {kind: float(amount) for kind, amount in asdict(cost).items()}
    return ScheduleRun(plan, result, seconds, costs, objective, float(bound), ends)


def _timed(solver: str, request: Request) -> tuple[Any, float]:
    solve = pkgutil.resolve_name(solver)  # its imports would use up the first of several short runs
    with Clock(request.time_limit) as clock:
        return solve(request), clock.elapsed


def _common(run: BoundRun | ScheduleRun) -> dict[str, Any]:
    return {
        **run.result.extra,
        "formulation": run.plan.formulation.name,
        "minimises": run.plan.formulation.objective,
        "status": run.result.status,
        "size": run.result.size and run.result.size._asdict(),
        "seconds": run.seconds,
    }
