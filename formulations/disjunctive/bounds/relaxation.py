"""A formulation with what strengthens it, and its bound under given windows."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.sparse import eye_array, hstack

from formulations.disjunctive import names
from formulations.disjunctive.bounds.lagrangian import Dual
from formulations.disjunctive.cuts.inequalities import CUTS, own_families
from formulations.disjunctive.cuts.separation import separators
from formulations.disjunctive.graph import Strength, Windows, whole
from formulations.disjunctive.models.atsp import atsp
from formulations.disjunctive.models.draft import Draft, refuse_large
from formulations.disjunctive.models.jlp import jlp
from formulations.disjunctive.models.manne import manne
from formulations.offers import Size
from tighten import Family, Model
from tighten.plugin import (
    Answer,
    Clock,
    LinearProgramme,
    Problem,
    Rules,
    cutting_planes,
    until_stopped,
)

_CUTS_PER_OPERATION, _IDLE_ROUNDS = 3, 3


@dataclass(frozen=True)
class Value:
    """`found` is the solver's figure, or 0 if it has none, and `safe` holds despite rounding.

    An LP's `model` has the cuts that it ended with.
    """

    found: float
    safe: int
    size: Size
    late: bool
    model: Model | None = None
    added: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Relaxation:
    """`strength` says how the windows are tightened, if at all."""

    name: str
    families: Sequence[Family] = ()
    strength: Strength | None = None
    all_triplets: bool = False
    fixings: bool = True

    @classmethod
    def of(cls, name: str, cuts: Sequence[str], options: Mapping[str, Any]) -> Relaxation:
        """From the names and options of a command line."""
        rows = [cut for cut in names.rows_for(name) if cut in cuts or names.ALL in cuts]
        families = [family for cut in rows for family in CUTS[cut]]
        if (path := options.get("families")) is not None:
            families += own_families(path)
        levels = [Strength(k) for k, cut in enumerate(names.ON_WINDOWS, 1) if cut in cuts]
        flags = {flag: options[flag] for flag in ("all_triplets", "fixings") if flag in options}
        return cls(name, families, max(levels, default=None), **flags)

    def tightened(self, windows: Windows, seconds: float = math.inf) -> Windows | None:
        return windows if self.strength is None else windows.tightened(self.strength, seconds)

    def draft(self, windows: Windows) -> Draft:
        if any("triangle" in family.name for family in self.families):
            refuse_large(windows, 3, "the triangle cuts")
        if self.name == "manne":
            return manne(windows)
        if self.name == "jlp":
            return jlp(self._fixed(windows))
        return atsp(self.name, windows, all_triplets=self.all_triplets)

    def value(self, windows: Windows, seconds: float = math.inf) -> Value:
        """Cuts are added until none is violated."""
        clock = Clock(seconds)
        if self.name in names.DUALS:
            dual = Dual(self.name, self._fixed(windows))
            with clock:
                found = dual.maximise().value
            return Value(found, whole(found), dual.size, late=not clock.left)
        model = (draft := self.draft(windows)).model
        lp = LinearProgramme(model, "crossover" if self.name in names.ATSP else "simplex")
        rounds, bounds, reason = [], [0.0], "time limit"

        def watch(one: Any, answer: Answer) -> None:
            lp.method = "simplex"  # which starts from the last basis
            bounds.append(lp.safe_bound(answer.duals))
            rounds.append(one)

        with until_stopped():
            cuts, most = separators(draft, self.families), _CUTS_PER_OPERATION * len(windows.shop)
            rules = Rules(clock.left, per_round=most, drop_after=_IDLE_ROUNDS)
            reason = cutting_planes(lp, cuts, rules, watch).reason
        if len(upper := lp.problem.row_upper[len(model.rows) :]):
            model.add_rows("cut", lp.matrix[len(model.rows) :], upper=upper)
        safe, added = math.ceil(max(bounds)), sum((one.added for one in rounds), Counter[str]())
        found = min(rounds[-1].bound, float(safe)) if rounds else 0.0
        if reason == "infeasible" and _is_empty(lp.problem, clock.left):
            found, safe = math.inf, windows.horizon + 1
        return Value(found, safe, Size.of(model), reason == "time limit", model, added)

    def model(self, windows: Windows, seconds: float = math.inf) -> Model:
        """With the cuts that its LP asks for in the time."""
        strong = self.value(windows, seconds).model if self.families else None
        return strong or self.draft(windows).model

    def _fixed(self, windows: Windows) -> Windows:
        return windows.with_signs_settled() if self.fixings else windows


def _is_empty(problem: Problem, seconds: float) -> bool:
    """Whether the duals of the least total violation show it, whatever the rounding errors."""
    elastic = LinearProgramme(replace(problem, cost=0 * problem.cost))
    slacks = eye_array(elastic.height)
    elastic.add_columns(hstack([slacks, -slacks]), np.ones(2 * elastic.height))
    answer = elastic.solve(seconds)
    # Halved, they leave the unbounded slacks a reduced cost that is surely positive.
    return answer.status == "optimal" and elastic.safe_bound(answer.duals / 2) > 0
