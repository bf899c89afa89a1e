"""`tighten schedule` for Cao's formulations: one function for each method."""

from itertools import count
from typing import Any

import numpy as np

from formulations.disjunctive import heuristics, names
from formulations.disjunctive.branching import Search
from formulations.disjunctive.deadlines import refute_deadlines
from formulations.disjunctive.nodes import Bounder, WarmDual, WarmJlp
from formulations.disjunctive.problem import JobShop
from formulations.disjunctive.record import Record, whole
from formulations.disjunctive.relaxation import Relaxation
from formulations.disjunctive.windows import Strength, Windows
from formulations.interrupts import until_interrupted
from formulations.offers import Request, Scheduled
from tighten import LimitError
from tighten.solving.highs import search
from tighten.solving.problem import Floats, Problem

_SECONDS = 120
_SHARE = 0.25  # of the time that is left, for each step before the search
_MOST_PAIRS = 20_000  # beyond these a node costs more than it can bring
_STARTS = 5


def schedule(request: Request) -> Scheduled:
    seconds, gap = request.time_limit or _SECONDS, request.options["gap"] or 0
    record = Record(JobShop(request.shop), request.shop.horizon, seconds, gap)
    facts: dict[str, Any] = {}
    with until_interrupted(record.stop):
        _METHODS[str(request.method)](record, request, facts)
    if not record.has_schedule:
        raise LimitError(
            f"no schedule was found within the horizon of {record.horizon}; "
            f"the best takes {record.makespan}"
        )
    return Scheduled(
        record.shop.schedule(record.starts),
        record.bound,
        "feasible" if record.left or record.closed else "limit",
        history=record.history,
        extra=facts,
        remarks=[f"{name.replace('_', ' ')}: {value}" for name, value in facts.items()],
    )


def _shifting_bottleneck(record: Record, _request: Request, _facts: dict[str, Any]) -> None:
    _bound_by_one_machine(record)
    heuristics.start(record)


def _rlt_bb(record: Record, request: Request, facts: dict[str, Any]) -> None:
    published, relaxation = request.options["published"], _relaxation(request)
    improving, seeds = request.options["improve"] and not published, count(request.options["seed"])
    strength = relaxation.strength or (None if published else Strength.SHAVING)
    heuristics.start(record, _SHARE)
    facts |= {"first_makespan": record.makespan, "nodes": 0}
    if not published:
        _bound_by_one_machine(record)
        if improving:
            heuristics.improve(record, next(seeds), _SHARE * record.left)
        refute_deadlines(record, strength, None, _SHARE * record.left)
    improved = 0.0

    def improve_in_turn() -> None:
        nonlocal improved
        facts["nodes"], now = tree.nodes, record.elapsed
        if improving and now > 1 and improved < now / 3:
            heuristics.improve(record, next(seeds), record.left)
            improved += record.elapsed - now

    while improving and len(record.shop.pairs) > _MOST_PAIRS and record.left and not record.closed:
        heuristics.improve(record, next(seeds), record.left)
    if record.closed or not record.left:
        return
    root = Windows.of(record.shop, min(record.makespan, record.horizon))
    record.raise_bound(root.longest_path)
    root = root.with_signs_settled()
    tree = Search(record, _bounder(relaxation, root, _SHARE * record.left), strength)
    tree.run(root, improve_in_turn)
    facts["nodes"] = tree.nodes


def _bounder(relaxation: Relaxation, root: Windows, seconds: float) -> Bounder:
    if relaxation.name in names.DUALS:
        return WarmDual(relaxation.name)
    return WarmJlp(relaxation.model(root, seconds))


def _milp(record: Record, request: Request, facts: dict[str, Any]) -> None:
    """HiGHS looks for a schedule that beats the heuristic's, which also gives the horizon."""
    shop, relaxation = record.shop, _relaxation(request)
    heuristics.start(record, _SHARE)
    _bound_by_one_machine(record)
    if request.options["improve"]:
        heuristics.improve(record, request.options["seed"], _SHARE * record.left)
    facts["first_makespan"], cutoff = record.makespan, record.cutoff
    if record.closed:
        return
    windows = relaxation.tightened(Windows.of(shop, cutoff - 1), _SHARE * record.left)
    if windows is None or windows.longest_path >= cutoff:
        record.raise_bound(cutoff)
        return
    problem = Problem.of(relaxation.model(windows, _SHARE * record.left))

    def found(point: Floats) -> None:
        record.offer(shop.earliest(shop.sequences(point[: len(shop)])))

    problem.integer[len(shop)] = True
    gap = request.options["gap"] or 0.0
    result = search(problem, found, time_limit=record.left, mip_rel_gap=gap)
    record.raise_bound(whole(min(result.bound, cutoff, record.makespan)))


def _local(record: Record, request: Request, _facts: dict[str, Any]) -> None:
    """From seeded random starts, under the horizon of a schedule by earliest start."""
    from formulations.disjunctive.continuous import FORMS
    from formulations.disjunctive.local import penalty_method, successive_lps

    shop, draw = record.shop, np.random.default_rng(request.options["seed"])
    _bound_by_one_machine(record)
    windows, unit = Windows.of(shop, record.makespan), max(1, shop.duration.mean())
    form = FORMS[request.formulation](windows)
    solve = successive_lps if request.formulation == "rogers" else penalty_method
    for _ in range(_STARTS):
        if record.closed or not record.left:
            break
        shifts = draw.random(len(shop.last))[shop.job]
        start = form.completed(windows.head + shifts * (windows.latest - windows.head))
        point = solve(form, start, unit, lambda: record.left)
        record.offer(shop.earliest(shop.sequences(point[: len(shop)])))


def _bound_by_one_machine(record: Record) -> None:
    record.raise_bound(Windows.of(record.shop, record.makespan).one_machine_bound())


def _relaxation(request: Request) -> Relaxation:
    return Relaxation.of(request.formulation, request.cuts, request.options)


_METHODS = {
    "rlt-bb": _rlt_bb,
    "milp": _milp,
    "shifting-bottleneck": _shifting_bottleneck,
    "local": _local,
}
