"""The one place that chooses among the methods, and decides whether their changes pay."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Literal, NamedTuple

from polyhedra.runtime import Clock, InputError, check_time, doing, time_left, until_stopped
from tighten.blocks.detection import Decomposition, decomposition
from tighten.blocks.structure import Block, Structure
from tighten.model import Model
from tighten.solving.highs import Highs, Status
from tighten.solving.lp import LinearProgramme
from tighten.solving.problem import Problem
from tighten.solving.solvers import GAP
from tighten.strengthening.changes import Change, applied
from tighten.strengthening.diagrams.flows import Sizes, flow_change
from tighten.strengthening.disjunctions import Limits, disjunction_change
from tighten.strengthening.windows import facets
from tighten.strengthening.windows.choosing import SMALL_BLOCK
from tighten.strengthening.windows.facets import Effort

Goal = Literal["speed", "bound"]
Method = Callable[[Structure, dict[int, Block]], Change]  # given the blocks by their numbers
GOALS = ("speed", "bound")

_TRIAL_SECONDS = 0.5
_SIMPLEX_SECONDS = 1.0  # flows are so degenerate that the simplex method stalls on large ones
_FEW_ARCS = 4_000  # a flow of this size costs a solver next to nothing
_SHARE_FOR_COLUMNS = 1 / 4  # of the time left, for a method that adds them
_NOTICEABLE = 1e-6  # of the bound
_NEARLY = 0.7  # of what HiGHS's own cuts gain, which a change must reach to get a trial
_WORTHWHILE = 0.2  # of the gap that HiGHS leaves in its trial, which a change must close in its own


class Trial(NamedTuple):
    """HiGHS after a moment on a model."""

    highs: Highs
    status: Status | None


@dataclass
class Strengthening:
    """What was done to a model. `bounds` are those of its LP, before and after each change."""

    original: Model
    changes: list[Change] = field(default_factory=list)
    bounds: list[float] = field(default_factory=list)
    reason: str = ""  # why nothing was changed
    stopped: str | None = None
    decomposition: Decomposition = field(default_factory=lambda: Decomposition([], []))

    @cached_property
    def structure(self) -> Structure:
        doing("finding the blocks")
        return Structure(self.original)

    def model(self) -> Model:
        return applied(self.original, self.changes)

    def keep(self, count: int, stopped: str) -> None:
        """Give up all but the first changes."""
        del self.changes[count:], self.bounds[count + 1 :]
        self.stopped, self.reason = stopped, "" if count else stopped


def trial_of(model: Model, gap: float = GAP, seed: int = 0) -> Trial:
    doing("trying HiGHS for a moment")
    highs = Highs(Problem.of(model), True, mip_rel_gap=gap, random_seed=seed)
    return Trial(highs, highs.search(min(_TRIAL_SECONDS, time_left() / 4)))


def strengthen(
    work: Strengthening, goal: Goal, same_variables: bool, trial: Trial | None = None
) -> None:
    """Fill in the work. If time runs out, it has the changes that had shown their worth."""
    if goal not in GOALS:
        raise InputError(f"there is no goal {goal!r}: choose {' or '.join(GOALS)}")
    with until_stopped() as stop:
        reason = _strengthen(work, goal, same_variables, trial)
    with until_stopped() as late:
        check_time()
    work.stopped = (
        stop.reason or late.reason or next(filter(None, (c.stopped for c in work.changes)), None)
    )
    work.reason = "" if work.changes else work.stopped or reason


def _strengthen(work: Strengthening, goal: Goal, same_variables: bool, trial: Trial | None) -> str:
    """Why no change is kept, if none is."""
    model, structure = work.original, work.structure
    if not work.decomposition.blocks:
        work.decomposition = decomposition(structure)
    if (before := _bound(model)) is None:
        return "its LP relaxation has no optimum"
    work.bounds.append(before)
    if not any(column.integer for column in structure.columns):
        return "it has no integer variable"
    if goal == "speed" and (trial := trial or trial_of(model)).status != "limit":
        return f"HiGHS finishes it within {_TRIAL_SECONDS:g} s as it is"
    judge, blocks = _Judge(work, trial), dict(enumerate(work.decomposition.blocks))
    for method in _methods(goal, same_variables, len(model.matrix().values), judge):
        change = method(structure, blocks)
        is_kept = judge.consider(change)
        if is_kept or goal == "speed":  # a weaker method would not pay where a hull has not
            blocks = {k: block for k, block in blocks.items() if k not in change.blocks}
        if not blocks or change.method == facets.METHOD:
            break
        if is_kept:
            names = {k: [structure.rows[row].name for row in one.rows] for k, one in blocks.items()}
            structure = Structure(work.model())
            places = {row.name: place for place, row in enumerate(structure.rows)}
            blocks = {
                k: structure.block(places[name] for name in own if name in places)
                for k, own in names.items()
            }
    return "no method adds enough to HiGHS's own cuts" if trial else "no method raises its LP bound"


def _methods(goal: Goal, same_variables: bool, nonzeros: int, judge: _Judge) -> list[Method]:
    """In their order. For speed, what they add must stay in proportion to the model."""
    if goal == "speed":
        sizes = Sizes(
            exact=_FEW_ARCS, most=max(_FEW_ARCS, int(1.5 * nonzeros)), seconds_in_vain=0.3
        )
        limits = Limits(cases=12, nonzeros=6 * nonzeros)
        effort = Effort(radii=(1,), seconds_for_a_hull=0.4, growth=3)
    else:
        sizes = Sizes(exact=40_000, most=max(150_000, 5 * nonzeros), seconds_in_vain=5)
        limits = Limits(cases=512, nonzeros=max(250_000, 6 * nonzeros))
        effort = Effort(radii=(1, 2, 3, 4), seconds_for_a_hull=1.5, growth=0)

    def of_large_blocks(method: Method, structure: Structure, blocks: dict[int, Block]) -> Change:
        """A small block is one window, whose facets need no new columns."""
        with Clock().share(_SHARE_FOR_COLUMNS):
            return method(
                structure, {k: one for k, one in blocks.items() if len(one.columns) > SMALL_BLOCK}
            )

    extending = partial(flow_change, sizes=sizes), partial(disjunction_change, limits=limits)
    windows = partial(
        facets.window_change,
        effort=effort,
        adds_columns=not same_variables,
        promises=judge.promises,
    )
    return (
        [windows]
        if same_variables
        else [*(partial(of_large_blocks, one) for one in extending), windows]
    )


class _Judge:
    """Gains count from the first LP bound. A trial shows what HiGHS gains by its own cuts."""

    def __init__(self, work: Strengthening, trial: Trial | None) -> None:
        self._work, self._trial = work, trial
        self._sign = -1 if work.original.objective.maximize else 1
        self._noticeable = _NOTICEABLE * max(abs(work.bounds[0]), 1)
        self._own = max(self._gain(trial.highs.bound), 0) if trial else 0

    def promises(self, bound: float, share: float) -> bool:
        """Whether it is worth going on, after this share of the work has given this bound."""
        return not self._trial or self._gain(bound) > max(
            _NEARLY * share * self._own, self._noticeable
        )

    def consider(self, change: Change) -> bool:
        """Keep the change if it pays."""
        work, bound = self._work, change.bound
        if not change.rows or (bound is not None and not self.promises(bound, 1)):
            return False
        with Clock.overtime():
            model = applied(work.original, [*work.changes, change])
        with Clock().share(2 / 3), until_stopped():
            bound = found if (found := _bound(model)) is not None else bound
        if bound is None or self._gain(bound) <= self._gain(work.bounds[-1]) + self._noticeable:
            return False
        if self._gain(bound) <= self._own and not (
            self.promises(bound, 1) and self._wins_a_trial(model)
        ):
            return False
        work.changes.append(change)
        work.bounds.append(bound)
        return True

    def _wins_a_trial(self, model: Model) -> bool:
        """HiGHS's cuts on top of ours may reach much further than either alone."""
        assert self._trial
        later = trial_of(model)
        best = min(self._gain(one.highs.objective) for one in (self._trial, later))
        needed = self._own + (
            _WORTHWHILE * (best - self._own) if math.isfinite(best) else self._own
        )
        return later.status != "limit" or self._gain(later.highs.bound) > needed

    def _gain(self, bound: float) -> float:
        return self._sign * (bound - self._work.bounds[0])


def _bound(model: Model) -> float | None:
    doing("solving the LP relaxation")
    if (answer := LinearProgramme(model).solve(_SIMPLEX_SECONDS)).status == "limit":
        answer = LinearProgramme(model, "interior").solve()
    return answer.objective if answer.status == "optimal" else None
