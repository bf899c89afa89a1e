"""Explains the hull of all the variables, and its projections where that is unruly."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from polyhedra.algebra.subspaces import rank
from polyhedra.runtime import Clock, LimitError, doing, until_stopped
from polyhedra.runtime.workers import sweep
from tighten.discovery.fitting.candidates import Candidate, Examiner, measure
from tighten.discovery.hulls.samples import Hull, Sample, hull_of
from tighten.discovery.rounds import Rounds
from tighten.discovery.selection.cover import largest, select, trimmed, unexplained
from tighten.discovery.shapes.layout import Layout
from tighten.families.checking import Instance
from tighten.model import symbols as symbols_of

_UNRULY = 200  # new facets in one sample
_MOST_PROJECTIONS = 2


@dataclass
class Outcome:
    """`samples` are the hulls of all the variables, and `rivals` the candidates not chosen."""

    samples: list[Sample]
    chosen: list[Candidate] = field(default_factory=list)
    rivals: list[Candidate] = field(default_factory=list)
    timed_out: bool = False


def explain(
    instances: Sequence[Instance], probes: Sequence[Instance], seconds: float, scheduler: str | None
) -> Outcome:
    clock = Clock(seconds)
    scopes = [instance.rows.scope for instance in instances]
    symbols = [name for name in scopes[-1].variables if all(name in s.variables for s in scopes)]

    def hulls(view: Sequence[str]) -> list[Sample]:
        each = clock.left / 12 / min(len(instances), 3)
        models = [(instance.points, instance.relaxation) for instance in instances]
        found: list[Hull] = []
        if scheduler is not None:
            found += sweep(partial(hull_of, symbols=view, seconds=each), models, None, scheduler)
        for model in models[len(found) :]:
            doing(f"hull {len(found) + 1} of {len(models)}, in {', '.join(view)}")
            failures = sum(not hull.complete for hull in found)
            found.append(hull_of(model, view, max(each / 2**failures, 0.05)))
        return list(map(Sample, instances, found))

    def search(samples: list[Sample], view: Sequence[str], share: float) -> None:
        measure(outcome.chosen, samples)
        examiner = Examiner(samples, probes, Layout(scopes, view))
        rounds = Rounds(samples, examiner, outcome.chosen)
        with until_stopped() as stop:
            rounds.run(share * clock.left)
        with Clock.overtime():
            outcome.chosen += select(rounds.candidates, outcome.chosen, samples)
        outcome.rivals += [one for one in rounds.candidates if one not in outcome.chosen]
        outcome.timed_out |= rounds.timed_out or bool(stop.reason)

    outcome = Outcome(hulls(symbols))
    with clock, until_stopped() as stop:
        views = _projections(instances, symbols)
        is_unruly = any(len(one.goals) > _UNRULY or not one.complete for one in outcome.samples)
        if not is_unruly:
            search(outcome.samples, symbols, 0.9 if views else 1)
        if any(unexplained(sample, outcome.chosen) for sample in outcome.samples):
            for done, view in enumerate(views):
                search(hulls(view), view, 1 / (len(views) - done + 3 * is_unruly))
        if is_unruly:
            search(outcome.samples, symbols, 1)
    outcome.timed_out |= bool(stop.reason)
    # If measuring is cut short, the families stay, and only seem to explain less than they do.
    with until_stopped(LimitError) as stop, Clock.overtime().share(1 / 2):
        measure(outcome.chosen, outcome.samples)
        outcome.chosen = trimmed(outcome.chosen, outcome.samples)
    outcome.timed_out |= bool(stop.reason)
    return outcome


def _projections(instances: Sequence[Instance], symbols: list[str]) -> list[list[str]]:
    """The binaries, the others, or one symbol, if that loses dimensions but keeps a few."""
    instance = largest(instances)
    model, scope = instance.model, instance.rows.scope
    names = {symbol: list(symbols_of(model)[symbol].values()) for symbol in symbols}
    binary = [s for s in symbols if all(model.columns[x][1:] == (True, 0, 1) for x in names[s])]
    others = [symbol for symbol in symbols if symbol not in binary]

    def dimension(view: list[str]) -> int:
        columns = [scope.columns[name] for symbol in view for name in names[symbol]]
        return rank(instance.points.all[:, [0, *columns]]) - 1

    views: list[list[str]] = []
    for view in (binary, others, *([symbol] for symbol in reversed(symbols))):
        wider = [other for other in (symbols, *views) if set(view) <= set(other)]
        if view and all(2 <= dimension(view) < 0.9 * dimension(other) for other in wider):
            views.append(view)
    return views[:_MOST_PROJECTIONS]
