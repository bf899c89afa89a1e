"""The cutting-plane loop over the windows' facets. It only finds out which of them matter."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from polyhedra.runtime import Clock, doing, within
from tighten.blocks.structure import Pattern, Structure
from tighten.model import Constraint
from tighten.solving.cuts import Cuts
from tighten.solving.lp import LinearProgramme
from tighten.strengthening.windows.hulls import Cut, WindowHull

_VIOLATED, _FRACTIONAL, _BINDING = 1e-5, 1e-12, 1e-9
_PER_WINDOW = 3  # cuts in one round
_MOST_ROUNDS = 60
_PLAIN_SIZE = 10**4  # a row with larger integers is scaled by a power of ten

Source = tuple[WindowHull, int, int]  # a hull, one of its cuts, and one of its copies


def as_row(cut: Cut, names: Sequence[str]) -> Constraint:
    """In decimals, which a file holds exactly."""
    sizes = [abs(value) for _, value in cut.terms]
    scale = 1 if max(sizes) <= _PLAIN_SIZE else 10 ** (len(str(min(sizes))) - 1)

    def scaled(value: int) -> int | Fraction:
        return Fraction(value, scale) if value % scale else value // scale

    side = scaled(-cut.constant)
    terms = {names[j]: scaled(value) for j, value in cut.terms}
    return Constraint(terms, side, side if cut.is_equation else None)


class Separation:
    """`tried` are the cuts that the LP holds, and `binding` those that its optimum rests on."""

    def __init__(self, structure: Structure, lp: LinearProgramme) -> None:
        self._structure, self._lp, self._first_cut = structure, lp, lp.height
        in_lp = {name: place for place, name in enumerate(structure.model.columns)}
        self._places = np.array([in_lp[name] for name in structure.names])
        self._is_whole = np.array([column.integer for column in structure.columns])
        self._answer = self._first = lp.solve()
        self.hulls: list[WindowHull] = []
        self.waiting: list[tuple[Pattern, int]] = []  # each with the most points that it may have
        self.tried: dict[Cut, Source] = {}
        self.binding: list[Cut] = []

    @property
    def bound(self) -> float:
        return self._answer.objective

    @property
    def is_dodged(self) -> bool:
        """An LP may move to other windows at no cost, until the last of them has its cuts."""
        return bool(self.tried) and bool(np.isclose(self.bound, self._first.objective))

    def run(self, seconds_for_hulls: float, seconds_for_one: float) -> None:
        """A hull is computed only once the LP is fractional in one of its copies."""
        for _ in range(_MOST_ROUNDS):
            if self._answer.status != "optimal":
                return
            point, clock = self._answer.values[self._places], Clock(max(seconds_for_hulls, 0))
            self._compute_hulls(point, clock, seconds_for_one)
            seconds_for_hulls -= clock.elapsed
            if not (new := self._violated(point)):
                return
            rows = [as_row(cut, self._structure.names) for cut in new]
            doing(f"{len(self.tried):,} facets of windows; the LP bound is {self.bound:.8g}")
            halves = Cuts.of(
                self._structure.model,
                (
                    row if row.upper is None else Constraint(row.terms, row.lower, None)
                    for row in rows
                ),
            )
            equations = np.array([cut.is_equation for cut in new])
            self._lp.add_rows(
                halves.matrix, np.where(equations, halves.upper, -np.inf), halves.upper
            )
            self.tried |= new
            if (answer := self._lp.solve()).status != "optimal":
                return
            duals, self._answer = answer.duals[self._first_cut :], answer
            self.binding = [
                cut for cut, y in zip(self.tried, duals, strict=True) if abs(y) > _BINDING
            ]

    def _compute_hulls(self, point: np.ndarray, clock: Clock, seconds_for_one: float) -> None:
        is_fractional = self._is_whole & (abs(point - point.round()) > _FRACTIONAL)
        counts = [is_fractional[_columns(one)].any(axis=1).sum() for one, _ in self.waiting]
        left, failures = dict(enumerate(self.waiting)), dict[int, int]()
        for place in np.argsort(np.negative(counts), kind="stable").tolist():
            if not counts[place] or not clock.left:
                break
            pattern, max_points = left.pop(place)
            doing(f"hulls of windows: {len(self.hulls):,} done, {len(left):,} more")
            width = len(pattern.copies[0].columns)
            if failures.get(width, 0) < 3:  # the others of that size would fail too
                hull = within(seconds_for_one, partial(WindowHull, pattern, max_points))
                self.hulls += [hull] if hull and hull.cuts else []
                failures[width] = 0 if hull else failures.get(width, 0) + 1
        self.waiting = list(left.values())

    def _violated(self, point: np.ndarray) -> dict[Cut, Source]:
        found: dict[Cut, Source] = {}
        for hull in self.hulls:
            violations = hull.violations(point[_columns(hull.pattern)])
            for copy in np.flatnonzero(violations.max(axis=1) > _VIOLATED).tolist():
                for place in np.argsort(-violations[copy])[:_PER_WINDOW].tolist():
                    cut = hull.cuts[place].moved(hull.pattern.copies[copy].columns)
                    if violations[copy, place] > _VIOLATED and cut not in self.tried:
                        found.setdefault(cut, (hull, place, copy))
        return found


def _columns(pattern: Pattern) -> np.ndarray:
    return np.array([copy.columns for copy in pattern.copies])
