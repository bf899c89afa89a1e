"""`tighten bound` for Cao's formulations."""

from collections import Counter
from dataclasses import replace

import tighten
from formulations.disjunctive import names
from formulations.disjunctive.bounds.relaxation import Relaxation, Value
from formulations.disjunctive.graph import Strength, Windows
from formulations.disjunctive.methods import heuristics
from formulations.disjunctive.methods.deadlines import refute_deadlines
from formulations.disjunctive.methods.incumbent import Record
from formulations.offers import Bounded, Progress, Request, enforced
from formulations.shop.shop import too_short
from tighten import InputError, LimitError
from tighten.plugin import Clock, doing, time_left, until_stopped

_SECONDS = 120
_HEURISTIC_SHARE, _WINDOWS_SHARE = 0.1, 0.8


def bound(request: Request) -> Bounded:
    if request.formulation in names.NONCONVEX:
        raise InputError(f"{request.formulation} is not convex, and gives no bound; jlp relaxes it")
    relaxation = Relaxation.of(request.formulation, request.cuts, request.options)
    open_ended = request.shrink_horizon or relaxation.strength == Strength.DOUBLE_SHAVING
    with Clock(request.time_limit or (_SECONDS if open_ended else None)):
        return _bounded(request, relaxation)


def _bounded(request: Request, relaxation: Relaxation) -> Bounded:
    with enforced():
        record = Record(request.shop)
        if request.shrink_horizon or not request.horizon_given:
            heuristics.start(record, _HEURISTIC_SHARE)
            heuristics.improve(record, 0, _HEURISTIC_SHARE)
        horizon = record.horizon if request.horizon_given else min(record.horizon, record.makespan)
        windows = Windows.of(record.shop, horizon)
        initial = last = _value(record, replace(relaxation, families=()), windows)
    if not initial.found and windows.longest_path:
        raise LimitError("the solver was stopped, or gave up, before the first bound")
    history = [Progress(record.clock.elapsed, initial.found)]
    extra: dict[str, object] = {"horizon": horizon}
    remarks = [f"under the horizon {horizon}"]

    if relaxation.families or relaxation.strength:
        # Under a deadline, shaving does more in the time than it does under the horizon.
        strength = relaxation.strength
        if request.shrink_horizon and strength:
            strength = min(strength, Strength.SHAVING)
        narrow, last = windows, replace(initial, late=True)
        with until_stopped(), enforced():
            doing("narrowing the windows")
            strong = replace(relaxation, strength=strength)
            if (found := strong.tightened(windows, _WINDOWS_SHARE * time_left())) is None:
                raise too_short(horizon)
            narrow = found
            last = _value(record, relaxation, narrow, 1 / (1 + request.shrink_horizon))
        extra |= {"cuts_added": dict(last.added), "settled_pairs": int(abs(narrow.order).sum())}
        remarks += [f"{count} cuts: {name}" for name, count in last.added.items()]
    best, late = max(initial.found, last.found), last.late
    history.append(Progress(record.clock.elapsed, best))
    if (path := request.options["export"]) is not None and last.model:
        with Clock.overtime(), until_stopped() as stop:
            tighten.write(last.model, path)
        remarks += [f"no time was left to write {path}"] * bool(stop.error)

    if request.shrink_horizon:
        record.history.clear()
        shaving = Strength.SHAVING if request.options["shaving"] else None
        strength = max(filter(None, [shaving, relaxation.strength]), default=None)
        gains = Counter[str]()
        with until_stopped(), enforced():
            refute_deadlines(record, strength, relaxation, gains)
        history += [point._replace(objective=None) for point in record.history]
        extra |= {"root_bound": best, "gains": dict(gains)}
        remarks += [f"{gain} deadlines refuted by {name}" for name, gain in gains.items() if gain]
        best, late = max(best, record.bound), not time_left() and not record.closed
    outcome = Bounded(initial.found, best, "limit" if late else "done", size=last.size)
    return replace(outcome, history=history, extra=extra, remarks=remarks)


def _value(record: Record, relaxation: Relaxation, windows: Windows, share: float = 1) -> Value:
    if windows.longest_path > windows.horizon:
        raise too_short(windows.horizon)
    doing(f"bounding by {relaxation.name}{' with cuts' * bool(relaxation.families)}")
    value = relaxation.value(windows, share * time_left())
    record.raise_bound(value.safe)
    return value
