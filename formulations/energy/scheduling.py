"""`tighten schedule`: a method's answer, and what is shown beside it."""

import math
import time
from contextlib import nullcontext
from dataclasses import replace

from formulations.energy.decomposition.decompose import decompose
from formulations.energy.formulations import branch_and_cut, formulate
from formulations.energy.trade_offs import SECONDS, trade_off, trade_off_figure
from formulations.interrupts import building_within, noting_interrupts
from formulations.offers import Progress, Request, Scheduled, Size
from formulations.shop import Shop, assigned_standby
from formulations.shop.gantt_image import write_figure
from polyhedra.runtime import doing
from tighten.cli.output import note
from tighten.solving.problem import Problem

# The command must start and print within its time limit as well.
_SPARE_SECONDS, _SPARE_SHARE = 1.0, 0.1


def scheduled(request: Request) -> Scheduled:
    path, seconds = request.options["trade_off"], request.time_limit
    if seconds is not None:
        seconds = (seconds - min(_SPARE_SECONDS, _SPARE_SHARE * seconds)) / (2 if path else 1)
    with noting_interrupts() as interrupted:
        result = (_by_milp if request.method == "milp" else _by_parts)(request, seconds)
    standby = float(assigned_standby(request.shop, result.schedule))
    extra, remarks = {**result.extra, "assigned_standby": standby}, []
    if any(machine.standby_cost and machine.count > 1 for machine in request.shop.machines):
        remarks.append(f"standby {standby:.10g} if each machine stops after its own last operation")
    if path is not None and not interrupted.is_set():
        extra["trade_off"] = points = _drawn_trade_off(request.shop, path, seconds or SECONDS)
        line = "energy priced ×{factor:g}: tardiness {tardiness:.10g}, energy {energy:.10g}"
        remarks += [line.format(**point) for point in points]
    return replace(result, extra=extra, remarks=remarks)


def _by_parts(request: Request, seconds: float | None) -> Scheduled:
    options = request.options
    with nullcontext(doing) as show:
        found = decompose(
            request.shop,
            str(request.method),
            time_limit=seconds,
            subproblems="dp" if options["subproblems"] == "dp" else request.formulation,
            progress=lambda point: show(_words(point)),
            **{name: options[name] for name in ("gap", "improve", "seed")},
        )
    extra = {"iterations": found.iterations, "nodes": found.nodes}
    return Scheduled(found.schedule, found.bound, found.status, history=found.history, extra=extra)


def _by_milp(request: Request, seconds: float | None) -> Scheduled:
    deadline = time.monotonic() + (seconds or math.inf)
    with building_within(deadline - time.monotonic()):
        formulated = formulate(request.shop, request.formulation, request.cuts)
    model, gap = formulated.model, request.options["gap"] or 0
    size = Size.of(model)
    note(f"solving {size.variables:,} variables and {size.rows:,} rows")
    problem, names = Problem.of(model), list(model.columns)
    solution = branch_and_cut(problem, names, gap=gap, time_limit=deadline - time.monotonic())
    found = formulated.schedule(solution)
    if solution.status != "optimal":
        return Scheduled(found, solution.bound, "limit", size=size)
    return Scheduled(found, solution.bound, "feasible" if gap else "optimal", size=size)


def _drawn_trade_off(shop: Shop, path: str, seconds: float) -> list[dict[str, float]]:
    if points := trade_off(shop, time_limit=seconds):
        write_figure(trade_off_figure(points), path)
    note(f"wrote {path}" if points else f"no time was left to find schedules for {path}")
    return [
        {"factor": float(factor), "tardiness": float(cost.tardiness), "energy": float(cost.energy)}
        for factor, cost, _ in points
    ]


def _words(point: Progress) -> str:
    cost = "no schedule yet" if point.objective is None else f"cost {point.objective:.10g}"
    return f"{cost}, bound {point.bound:.10g}"
