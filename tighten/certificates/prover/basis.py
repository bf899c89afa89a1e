"""An exact point of a system of facts, or a sum of them that is a contradiction.

This is the dual simplex method without an objective, under Bland's rule. It may start from any
basis, and from the one that HiGHS ends with it seldom needs a pivot.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_mat

from polyhedra.algebra.numbers import Number
from polyhedra.runtime import apart, check_time
from tighten.certificates.prover.system import Fact, Sum, total
from tighten.certificates.prover.vectors import Vector, added, dot, quotient, shifted

_TRIED_AT_ONCE = 10
_QUICKLY_SOLVED = 200  # equations


def anchor(place: int) -> Fact:
    """A variable held at 0 for want of a bound. It fills a basis, and is no part of a proof."""
    return Fact({place: 1}, kind="anchor")


class Basis:
    """As many tight facts as there are variables. Dependent ones raise ZeroDivisionError."""

    def __init__(self, facts: Sequence[Fact], size: int) -> None:
        self.facts, self._size = facts, size
        self._fixed = {fact.variable: fact for fact in facts if fact.variable}
        self._rows = [fact for fact in facts if not fact.variable]
        self._free = [place for place in range(1, size + 1) if place not in self._fixed]
        if len(self._rows) != len(self._free):
            raise ZeroDivisionError
        known: Vector = {0: 1} | {j: fact.limit for j, fact in self._fixed.items() if fact.limit}
        rest = self._solved([-dot(fact.form, known) for fact in self._rows])
        self.point = known | {j: x for j, x in zip(self._free, rest, strict=True) if x}

    def express(self, form: Vector) -> Sum:
        """The sum of the basis's facts that has the form's coefficients."""
        factors = self._solved([form.get(j, 0) for j in self._free], transposed=True)
        parts = [part for part in zip(self._rows, factors, strict=True) if part[1]]
        rest = added([(form, 1), (total(parts), -1)])
        fixed = ((self._fixed[j], j) for j in rest if j)
        return parts + [(fact, quotient(rest[j], fact.form[j])) for fact, j in fixed]

    def edge(self, fact: Fact) -> Vector:
        """The direction in which only this fact of the basis gains slack."""
        moved = self.exchanged(fact, Fact(shifted(fact.form, -1)))
        return added([(moved.point, 1), (self.point, -1)])

    def exchanged(self, leaving: Fact, entering: Fact) -> "Basis":
        return Basis([entering if fact is leaving else fact for fact in self.facts], self._size)

    def _solved(self, sides: list[Number], transposed: bool = False) -> list[Number]:
        def solve() -> list[Number]:
            matrix = self._matrix.transpose() if transposed else self._matrix
            solution = matrix.solve(fmpq_mat(len(sides), 1, list(map(_rational, sides))))
            return [quotient(int(entry.p), int(entry.q)) for entry in solution.entries()]

        return apart(solve) if len(sides) > _QUICKLY_SOLVED else solve() if sides else []

    @cached_property
    def _matrix(self) -> Any:
        columns = {place: column for column, place in enumerate(self._free)}
        matrix = fmpq_mat(len(columns), len(columns))
        for row, fact in enumerate(self._rows):
            for place in fact.form.keys() & columns.keys():
                matrix[row, columns[place]] = _rational(fact.form[place])
        return matrix


def point_or_contradiction(facts: Sequence[Fact], basis: Basis) -> Vector | Sum:
    order = {fact: position for position, fact in enumerate(facts)}
    while violated := [fact for fact in facts if not fact.holds(basis.point)]:
        check_time()
        pivots = []
        for fact in violated[:_TRIED_AT_ONCE]:
            sign = 1 if dot(fact.form, basis.point) < 0 else -1
            parts = [(other, -sign * factor) for other, factor in basis.express(fact.form)]
            if not (movable := [other for other, factor in parts if not allows(other, factor)]):
                return [(fact, sign), *parts]
            pivots.append((min(movable, key=lambda other: order.get(other, -1)), fact))
        basis = basis.exchanged(*pivots[0])
    return basis.point


def allows(fact: Fact, factor: Number) -> bool:
    """Whether a proof may take the fact times this factor."""
    return fact.equation or (factor > 0 and fact.kind != "anchor")


def _rational(value: Number) -> Any:
    return fmpq(value.numerator, value.denominator)
