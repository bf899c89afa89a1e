"""Suggestions from HiGHS: points, multipliers and bases. Each is checked exactly before use."""

import math
from collections.abc import Collection
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from polyhedra.algebra.numbers import Number, exact
from polyhedra.runtime import check_time, time_left
from tighten.certificates.prover.basis import Basis, anchor
from tighten.certificates.prover.system import Box, Fact, Sum, System
from tighten.certificates.prover.vectors import Vector, largest_coefficient, linear_part
from tighten.solving.highs import Highs
from tighten.solving.lp import LinearProgramme
from tighten.solving.problem import Problem

_HUGE = 10**19
_DENOMINATOR = 100_000
_QUICK_SEARCH = {
    "mip_max_nodes": 2_000,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_rel_gap": 1e-4,
}


class Estimate(NamedTuple):
    """The least value of a form: inf if there is no point, and -inf if no least one was found."""

    value: float
    point: list[float]


class Guide:
    """The system's relaxation, solved under one box after another from the last basis."""

    def __init__(self, system: System) -> None:
        self._system, self._size = system, len(system.names)
        self._lp = self._programme(system.rows, presolve="off")
        self._box: Box = {}
        self._goal: Vector = {}
        self._scale: Number = 1

    def estimate(self, goal: Vector, box: Box) -> Estimate:
        check_time()
        if goal is not self._goal:
            self._goal, self._scale = goal, _scale(goal)
            self._set_costs(self._lp, goal)
        self._set_bounds(self._lp, box, {j for (j, _), _ in box.items() ^ self._box.items()})
        self._box = box
        if (answer := self._lp.solve()).status != "optimal":
            return Estimate(math.inf if answer.status == "infeasible" else -math.inf, [])
        least = answer.objective * _float(1 / Fraction(self._scale))
        return Estimate(least + _float(goal.get(0, 0)), [1, *answer.values.tolist()])

    def multipliers(self, infeasible: bool) -> Sum:
        """Small fractions near the last dual solution, or near the ray that shows no point."""
        duals = np.nan_to_num(self._lp.last_duals(infeasible))
        if infeasible and duals.any():
            duals /= np.abs(duals).max()
        parts = []
        for row in np.flatnonzero(np.abs(duals) > 1e-9).tolist():
            fact, factor = self._system.rows[row], Fraction(duals[row])
            factor = factor.limit_denominator(_DENOMINATOR) * _scale(fact.form)
            parts.append((fact, exact(factor if infeasible else factor / self._scale)))
        return parts

    def basis(self) -> Basis:
        """The last basis, or if that is none in exact arithmetic, one of bounds."""
        found, places = self._lp.basis, range(1, self._size + 1)
        if found.valid:
            rows = zip(self._system.rows, found.row_status, strict=False)
            tight = [fact for fact, status in rows if status.name != "kBasic"]
            for place, status in zip(places, found.col_status, strict=True):
                if status.name != "kBasic":
                    tight.append(self._bound(place, -1 if status.name == "kUpper" else 1))
            with suppress(ZeroDivisionError):
                return Basis(tight, self._size)
        return Basis([self._bound(place, 1) for place in places], self._size)

    def integer_point(self, denial: Vector, goal: Vector) -> Vector | None:
        """Values of the integer variables at which denial >= 0 may hold, with the goal low."""
        lp, box = self._programme([*self._system.rows, Fact(denial)]), self._system.box
        self._set_costs(lp, goal)
        self._set_bounds(lp, box, {place for place, _ in box})
        lp.problem.integer[[place - 1 for place in self._system.integer]] = True
        (highs := Highs(lp.problem, True, **_QUICK_SEARCH)).search(time_left() / 4)
        if (values := highs.point) is None:
            return None
        return {place: round(values[place - 1]) for place in self._system.integer}

    def _bound(self, place: int, sign: int) -> Fact:
        return self._box.get((place, sign)) or self._box.get((place, -sign)) or anchor(place)

    def _programme(self, rows: list[Fact], **options: object) -> LinearProgramme:
        values, columns, starts, sides = [], [], [0], []
        for fact in rows:
            scale, terms = _scale(fact.form), linear_part(fact.form)
            values += [float(scale * value) for value in terms.values()]
            columns += [place - 1 for place in terms]
            starts.append(len(values))
            sides.append(_float(-scale * fact.form.get(0, 0)))
        problem = Problem.free(self._size)
        problem.rows = np.array(values), np.array(columns, int), np.array(starts)
        problem.row_lower = np.array(sides)
        problem.row_upper = np.where([fact.equation for fact in rows], sides, np.inf)
        return LinearProgramme(problem, "simplex", **options)

    def _set_costs(self, lp: LinearProgramme, goal: Vector) -> None:
        costs, scale = np.zeros(self._size), _scale(goal)
        for place, value in linear_part(goal).items():
            costs[place - 1] = scale * value
        lp.set_cost(costs)

    @staticmethod
    def _set_bounds(lp: LinearProgramme, box: Box, places: Collection[int]) -> None:
        lower, upper = (
            [_float(box[j, sign].limit) if (j, sign) in box else -sign * math.inf for j in places]
            for sign in (1, -1)
        )
        lp.set_bounds([place - 1 for place in places], lower, upper)


def _scale(form: Vector) -> Number:
    """A factor that brings the coefficients into the range of HiGHS."""
    largest = largest_coefficient(form) or 1
    return 1 if 1e-3 <= largest <= 1e6 else 1 / Fraction(largest)


def _float(value: Number) -> float:
    return float(min(max(value, -_HUGE), _HUGE))
