"""What families do to the LP bound of one small model. These are estimates, in floating point."""

from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np

from polyhedra.runtime import time_left, within
from tighten.discovery.fitting.candidates import Candidate
from tighten.families.checking import Instance
from tighten.sampling.conditions import Floats
from tighten.solving.lp import ConeProgramme

_OBJECTIVES = 30
_TOLERANCE = 1e-6


class Gap:
    """Between the relaxation and the hull: under the model's own objective if that shows one and
    `own` allows it, and otherwise under seeded random ones."""

    def __init__(self, instance: Instance, own: bool = True) -> None:
        self._instance = instance
        self._rows = cache(lambda one: instance.matrix(one.statement).astype(float))
        objective, names = instance.model.objective, instance.relaxation.names
        costs = np.array([[0, *(objective.terms.get(name, 0) * own for name in names)]], float)
        random = np.random.default_rng(0).normal(size=(_OBJECTIVES, len(names) + 1))
        self._choices = -costs if objective.maximize else costs, random, np.abs(random)

    @cached_property
    def _gaps(self) -> Floats:
        points = self._instance.points.vertices.astype(float)
        for objectives in self._choices:
            self._objectives = objectives
            self._bounds = (self._optima([]) * self._objectives).sum(axis=1)
            gaps = (self._objectives @ (points / points[:, :1]).T).min(axis=1) - self._bounds
            if (gaps > _TOLERANCE).any():
                break
        return gaps

    def closed_by(self, candidates: Sequence[Candidate]) -> float | None:
        """None if there is no gap, or no time for the estimate."""
        return within(time_left() / 4, lambda: self._closed_by(candidates))

    def _closed_by(self, candidates: Sequence[Candidate]) -> float | None:
        if not (is_open := self._gaps > _TOLERANCE).any():
            return None
        gains = (self._optima(candidates) * self._objectives).sum(axis=1) - self._bounds
        return float(np.nan_to_num(gains[is_open] / self._gaps[is_open]).clip(0, 1).mean().round(6))

    def depths(self, others: Sequence[Candidate], given: Sequence[Candidate]) -> list[float]:
        """How deep each of the others cuts into the optima that the given ones leave."""
        _ = self._gaps  # which chooses the objectives
        optima = np.nan_to_num(self._optima(given))
        depths = []
        for rows in map(self._rows, others):
            norms = np.linalg.norm(rows[:, 1:], axis=1, keepdims=True).clip(1)
            depths.append(-float((rows / norms @ optima.T).min(axis=0, initial=0).mean()))
        return [depth if depth > _TOLERANCE else 0 for depth in depths]

    def _optima(self, candidates: Sequence[Candidate]) -> Floats:
        """One row for each objective, of NaN where it has no optimum."""
        cone, width = self._instance.relaxation.cone, self._objectives.shape[1]
        programme = ConeProgramme(cone.rays, cone.lines, np.eye(1, width)[0])
        for one in candidates:
            programme.add(self._rows(one), 0, 0 if one.statement.relation == "==" else np.inf)
        optima = map(programme.minimize, self._objectives)
        return np.array([np.full(width, np.nan) if x is None else x for x in optima])
