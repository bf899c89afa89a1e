"""The cuts that `--cuts` names, and how the loop runs them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from formulations.time_indexed.cuts.cliques import Cliques
from formulations.time_indexed.cuts.halves import Halves
from formulations.time_indexed.models import Floats, Windows
from formulations.time_indexed.models.programme import precedence
from formulations.time_indexed.models.tasks import TOLERANCE
from tighten.plugin import Cuts, Rules

Separator = Callable[[Floats], Cuts]

THESIS_RULES = Rules(time_limit=40_000, max_rounds=5, max_cuts=8000, by_violation=False)
THESIS_SKIP = 15
# While the LP dodges a cut period by period, many tiny gains add up.
OUR_RULES = Rules(patience=4, per_round=10_000, drop_after=3, least_gain=1e-7)


@dataclass(frozen=True)
class Cutting:
    """Which cuts, and by which rules. Unless by violation, (3.8) is searched as in the thesis."""

    names: Sequence[str] = ()
    rules: Rules = OUR_RULES
    skip: int | None = None

    def separators(self, windows: Windows) -> dict[str, Separator]:
        makers: dict[str, Callable[[], Separator]] = {
            "clique": lambda: self._cliques(Cliques(windows)),
            "job-clique": lambda: self._cliques(Cliques(windows, lifted=True)),
            "pair": lambda: Halves(windows, across=False),
            "across": lambda: Halves(windows, across=True),
            "precedence": lambda: _precedence(windows),
        }
        return {name: makers[name]() for name in self.names}

    def _cliques(self, cliques: Cliques) -> Separator:
        if self.rules.by_violation:
            return partial(cliques.spread, skip=self.skip)
        most = self.rules.per_round or self.rules.max_cuts
        return partial(cliques.in_order, skip=self.skip, most=most)


def _precedence(windows: Windows) -> Separator:
    """(3.3e), on top of a model that has only (3.4)."""
    runs = precedence(windows).runs

    def separate(values: Floats) -> Cuts:
        violated = runs[np.flatnonzero(runs @ values > TOLERANCE)]
        return Cuts(violated.expanded(len(windows)), np.zeros(violated.height))

    return separate
