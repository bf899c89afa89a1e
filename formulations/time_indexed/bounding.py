"""`tighten bound` for the time-indexed formulations."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any

from formulations.offers import Bounded, Progress, Request, Size, enforced
from formulations.shop.shop import safe_horizon, too_short
from formulations.time_indexed.bounds.relaxation import Relaxation
from formulations.time_indexed.bounds.shrinking import Shrinking
from formulations.time_indexed.cuts.separators import OUR_RULES, THESIS_RULES, THESIS_SKIP, Cutting
from formulations.time_indexed.methods.plans import Plan, first_plan, polished
from formulations.time_indexed.models import Tasks
from formulations.time_indexed.models.printed import form, model_of, published
from formulations.time_indexed.models.tasks import TOLERANCE
from tighten import InputError, LimitError, write
from tighten.plugin import Clock, Rules, cutting_planes, doing, note, until_stopped

_SECONDS = 100  # for --shrink-horizon
_POLISHES = 4


def bound(request: Request) -> Bounded:
    shop, aim, cutting = request.shop, form(request.formulation)[0], _cutting(request)
    with Clock(request.time_limit or (_SECONDS if request.shrink_horizon else None)) as clock:
        doing(f"building {request.formulation}")
        with enforced():
            plan = first_plan(Tasks.of(shop), aim)
            if not request.horizon_given and shop.horizon >= safe_horizon(shop.jobs):
                shop = replace(shop, horizon=max(plan.useful_horizon(aim), 1))
            programme = published(shop, request.formulation)
            if path := request.options["export"]:
                doing(f"writing {path}")
                write(model_of(programme, request.options["export_by"]), path)
                note(f"wrote {path}")
            lp = Relaxation(programme)
        if request.shrink_horizon:  # the cuts do far more in the LPs of the deadlines
            result = _looped(lp, Cutting(rules=Rules(clock.left / 2)), clock)
            result = _shrunk(result, plan, cutting, clock, request.options["shaving"])
        else:
            result = _looped(lp, cutting, clock)
    best = request.options["best"]
    return result if best is None else _with_gaps(result, best)


def gap_closed(initial: float, bound: float, best: float) -> float | None:
    """The percentage of the initial gap that the bound closes, Leffler's piogap (4.1)."""
    return 100 * (bound - initial) / (best - initial) if abs(best - initial) > TOLERANCE else None


def relative_gap(bound: float, best: float) -> float | None:
    """The gap as a percentage of the best value known, Leffler's mipgap (4.2)."""
    return 100 * abs(best - bound) / abs(best) if best else None


def _cutting(request: Request) -> Cutting:
    options, thesis = request.options, request.options["thesis_rules"]
    names = ("max_rounds", "max_cuts", "max_cosine")
    given = {name: options[name] for name in names if options[name] is not None}
    skip = THESIS_SKIP if thesis and options["skip"] is None else options["skip"]
    return Cutting(request.cuts, replace(THESIS_RULES if thesis else OUR_RULES, **given), skip)


def _looped(lp: Relaxation, cutting: Cutting, clock: Clock) -> Bounded:
    programme, horizon = lp.programme, lp.programme.windows.horizon
    rounds, history, reason = [], [], "time limit"

    def watch(one: Any, _answer: object) -> None:
        rounds.append(one)
        history.append(Progress(clock.elapsed, one.bound))
        doing(f"cutting: bound {one.bound:.10g} after {len(rounds)} LPs")

    doing("solving the LP")
    with until_stopped(), enforced():
        separators = cutting.separators(programme.windows)
        reason = cutting_planes(lp, separators, cutting.rules, watch).reason
    if reason == "infeasible":
        raise too_short(horizon, "even the LP relaxation is infeasible")
    bounds = [one.bound for one in rounds] + [lp.bound] * (reason == "time limit")
    if bounds[0] == -math.inf:
        raise LimitError("the solver was stopped before the first bound")
    remarks = [f"the horizon is {horizon}"]
    if not rounds:
        remarks.append("the LP was not solved to the end: this is a Lagrangian bound on its value")
    elif added := sum((one.added for one in rounds), Counter[str]()):
        counts = ", ".join(f"{count:,} {name}" for name, count in added.items())
        remarks.append(f"cuts: {counts}; LPs: {len(rounds)}; end: {reason}")
    steps = [{**vars(one), "added": dict(one.added)} for one in rounds]
    height = sum(group.runs.height for group in programme.groups)  # of the printed form
    return Bounded(
        bounds[0],
        max(bounds),
        "limit" if reason == "time limit" else "done",
        size=Size(programme.width, height, programme.nonzeros),
        history=history,
        extra={"horizon": horizon, "stopped_by": reason, "rounds": steps},
        remarks=remarks,
    )


def _shrunk(result: Bounded, plan: Plan, cutting: Cutting, clock: Clock, shaving: bool) -> Bounded:
    tasks, shop = plan.tasks, plan.tasks.shop
    # Starting just below the LP's bound puts the first exact claim under it too.
    least = max(int(tasks.alone.max()), math.ceil(result.bound - 1e-4) - 1)
    shrinking, part = Shrinking(tasks, least, clock, cutting, shaving), clock.share(0.1)
    with until_stopped(), enforced():
        for seed in range(_POLISHES):  # no time is spent on deadlines that a schedule meets
            plan = polished(plan, "makespan", seed, lambda: not part.left)
        shrinking.run(lambda: min(plan.makespan, shop.horizon + 1))
    if shrinking.bound > shop.horizon:
        raise too_short(shop.horizon, "no schedule ends by then")
    claims = [trial for trial in shrinking.trials if trial.refuted]
    grounds = {"windows": "a task has no start left", "duals": "the LP's duals, checked exactly"}
    remarks = [f"no schedule ends by {one.deadline}: {grounds[one.verdict]}" for one in claims[-1:]]
    return replace(
        result,
        bound=max(result.bound, shrinking.bound),
        status="done" if shrinking.finished else "limit",
        history=[*result.history, *(Progress(one.seconds, one.deadline + 1) for one in claims)],
        extra={**result.extra, "deadlines": [trial._asdict() for trial in shrinking.trials]},
        remarks=[*result.remarks, *remarks],
    )


def _with_gaps(result: Bounded, best: float) -> Bounded:
    if not best >= result.bound - 1e-6 * max(1, best):
        raise InputError(f"--best {best:g} is below the bound of {result.bound:.10g}")
    gaps = {
        "piogap": gap_closed(result.initial_bound, result.bound, best),
        "mipgap": relative_gap(result.bound, best),
    }
    lines = [f"{name} {gap:.2f}%" for name, gap in gaps.items() if gap is not None]
    return replace(result, extra={**result.extra, **gaps}, remarks=[*result.remarks, *lines])
