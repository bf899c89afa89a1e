"""`tighten schedule`: a method's answer, and what is shown beside it."""

from dataclasses import replace

from formulations.energy.decomposition.decompose import decompose
from formulations.energy.models.by_name import branch_and_cut, formulate
from formulations.energy.models.fitness import with_instants, without_instants
from formulations.energy.trade_offs import SECONDS, trade_off, trade_off_figure
from formulations.offers import Request, Scheduled, Size, enforced
from formulations.shop import Shop, assigned_standby
from formulations.shop.gantt_image import draw, image_format
from tighten.plugin import Clock, Problem, doing, note

# The command must start and print within its time limit as well.
_SPARE_SECONDS, _SPARE_SHARE = 1.0, 0.1


def schedule(request: Request) -> Scheduled:
    path, seconds = request.options["trade_off"], request.time_limit
    if path is not None:
        image_format(path)  # a mistyped name should not wait for the solver
    if seconds is not None:
        seconds = (seconds - min(_SPARE_SECONDS, _SPARE_SHARE * seconds)) / (2 if path else 1)
    shop, request = request.shop, replace(request, shop=without_instants(request.shop))
    result = (_by_milp if request.method == "milp" else _by_parts)(request, seconds)
    standby = float(assigned_standby(request.shop, result.schedule))
    extra, remarks = {**result.extra, "assigned_standby": standby}, []
    if any(machine.standby_cost and machine.count > 1 for machine in request.shop.machines):
        remarks.append(f"standby {standby:.10g} if each machine stops after its own last operation")
    if path is not None and not Clock().interrupted:
        extra["trade_off"] = points = _drawn_trade_off(request.shop, path, seconds or SECONDS)
        line = "energy priced ×{factor:g}: tardiness {tardiness:.10g}, energy {energy:.10g}"
        remarks += [line.format(**point) for point in points]
    found = with_instants(shop, result.schedule)
    return replace(result, schedule=found, extra=extra, remarks=remarks)


def _by_parts(request: Request, seconds: float | None) -> Scheduled:
    options = request.options
    found = decompose(
        request.shop,
        str(request.method),
        time_limit=seconds,
        subproblems="dp" if options["subproblems"] == "dp" else request.formulation,
        **{name: options[name] for name in ("gap", "improve", "seed")},
    )
    extra = {"iterations": found.iterations, "nodes": found.nodes}
    return Scheduled(found.schedule, found.bound, found.status, history=found.history, extra=extra)


def _by_milp(request: Request, seconds: float | None) -> Scheduled:
    with Clock(seconds):
        with enforced():
            formulated = formulate(request.shop, request.formulation, request.cuts)
            model, gap = formulated.model, request.options["gap"] or 0
            size, problem, names = Size.of(model), Problem.of(model), list(model.columns)
        note(f"solving {size.variables:,} variables and {size.rows:,} rows")
        doing("branching and cutting")
        solution = branch_and_cut(problem, names, gap=gap)
    found = formulated.schedule(solution)
    if solution.status != "optimal":
        return Scheduled(found, solution.bound, "limit", size=size)
    return Scheduled(found, solution.bound, "feasible" if gap else "optimal", size=size)


def _drawn_trade_off(shop: Shop, path: str, seconds: float) -> list[dict[str, float]]:
    if points := trade_off(shop, time_limit=seconds):
        draw(trade_off_figure(points), path)
    else:
        note(f"no time was left to find schedules for {path}")
    return [
        {"factor": float(factor), "tardiness": float(cost.tardiness), "energy": float(cost.energy)}
        for factor, cost, _ in points
    ]
