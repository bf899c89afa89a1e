"""`tighten schedule` for Cao's formulations."""

from collections import Counter
from collections.abc import Mapping
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from formulations.disjunctive import names
from formulations.disjunctive.bounds.relaxation import Relaxation
from formulations.disjunctive.graph import Strength, Windows, whole
from formulations.disjunctive.methods import heuristics
from formulations.disjunctive.methods.branching import Bounder, BranchAndBound, WarmJlp, warm_dual
from formulations.disjunctive.methods.deadlines import refute_deadlines
from formulations.disjunctive.methods.incumbent import Record
from formulations.offers import Request, Scheduled, enforced
from tighten import LimitError
from tighten.plugin import Clock, Problem, doing, search, time_left, until_stopped

Options = Mapping[str, Any]

_SECONDS = 120
_SHARE = 0.25  # of the time that is left, for each step before the search
_MOST_PAIRS = 20_000  # beyond these a node costs more than it can bring
_STARTS = 5


def schedule(request: Request) -> Scheduled:
    facts: dict[str, Any] = {}
    with Clock(request.time_limit or _SECONDS) as clock:
        with enforced():
            record = Record(request.shop, request.options["gap"] or 0)
        with until_stopped(), enforced():
            if not request.options["published"]:
                record.raise_bound(Windows.of(record.shop, record.makespan).one_machine_bound())
            if request.method == "shifting-bottleneck":
                heuristics.start(record)
            elif request.method == "local":
                _local(record, request)
            else:
                search_by = _milp if request.method == "milp" else _rlt_bb
                relaxation = Relaxation.of(request.formulation, request.cuts, request.options)
                search_by(record, relaxation, request.options, facts)
    if not record.has_schedule:
        raise LimitError(
            f"no schedule was found within the horizon of {record.horizon}; "
            f"the best takes {record.makespan}"
        )
    return Scheduled(
        record.shop.schedule(record.starts),
        record.bound,
        "feasible" if clock.left or record.closed else "limit",
        history=record.history,
        extra=facts,
        remarks=[f"{name.replace('_', ' ')}: {value}" for name, value in facts.items()],
    )


def _rlt_bb(
    record: Record, relaxation: Relaxation, options: Options, facts: dict[str, Any]
) -> None:
    published = options["published"]
    improving, seeds = options["improve"] and not published, count(options["seed"])
    strength = relaxation.strength or (None if published else Strength.SHAVING)
    heuristics.start(record, _SHARE)
    facts |= {"first_makespan": record.makespan, "nodes": 0}
    if not published:
        if improving:
            heuristics.improve(record, next(seeds), _SHARE)
        with Clock(_SHARE * time_left()):
            refute_deadlines(record, strength, None, Counter())
    improved = 0.0

    def improve_in_turn() -> None:
        nonlocal improved
        now = record.clock.elapsed
        if improving and now > 1 and improved < now / 3:
            heuristics.improve(record, next(seeds))
            improved += record.clock.elapsed - now

    while improving and len(record.shop.pairs) > _MOST_PAIRS and time_left() and not record.closed:
        heuristics.improve(record, next(seeds))
    if record.closed or not time_left():
        return
    root = Windows.of(record.shop, min(record.makespan, record.horizon))
    record.raise_bound(root.longest_path)
    root = root.with_signs_settled()
    bounder: Bounder = partial(warm_dual, relaxation.name)
    if relaxation.name not in names.DUALS:
        bounder = WarmJlp(relaxation.model(root, _SHARE * time_left()))
    tree = BranchAndBound(record, bounder, strength)
    try:
        tree.run(root, improve_in_turn)
    finally:
        facts["nodes"] = tree.nodes


def _milp(record: Record, relaxation: Relaxation, options: Options, facts: dict[str, Any]) -> None:
    """HiGHS looks for a schedule that beats the heuristic's, which also gives the horizon."""
    shop = record.shop
    heuristics.start(record, _SHARE)
    if options["improve"]:
        heuristics.improve(record, options["seed"], _SHARE)
    facts["first_makespan"], cutoff = record.makespan, record.cutoff
    if record.closed:
        return
    doing(f"solving {relaxation.name} for a makespan below {cutoff}")
    windows = relaxation.tightened(Windows.of(shop, cutoff - 1), _SHARE * time_left())
    if windows is None or windows.longest_path >= cutoff:
        record.raise_bound(cutoff)
        return
    problem = Problem.of(relaxation.model(windows, _SHARE * time_left()))
    problem.integer[len(shop)] = True
    result = search(problem, record.offer_orders, mip_rel_gap=options["gap"] or 0.0)
    record.raise_bound(whole(min(result.bound, cutoff, record.makespan)))


def _local(record: Record, request: Request) -> None:
    """From seeded random starts, under the horizon of a schedule by earliest start."""
    from formulations.disjunctive.methods.local import penalty_method, successive_lps
    from formulations.disjunctive.models.continuous import FORMS

    shop, draw = record.shop, np.random.default_rng(request.options["seed"])
    windows, unit = Windows.of(shop, record.makespan), max(1, shop.duration.mean())
    doing(f"descending from random starts in {request.formulation}")
    form = FORMS[request.formulation](windows)
    solve = successive_lps if request.formulation == "rogers" else penalty_method
    for _ in range(_STARTS):
        if record.closed or not time_left():
            break
        shifts = draw.random(shop.job[-1] + 1)[shop.job]
        start = form.completed(windows.head + shifts * (windows.latest - windows.head))
        record.offer_orders(solve(form, start, unit))
