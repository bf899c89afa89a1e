"""The affine hull of the feasible points, or of those on a face, without listing them.

Keep equations that hold at all the points found so far. Each is either proved, or fails at a new
point, which is independent of the others and takes one equation away.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from polyhedra.algebra.subspaces import echelon
from tighten.analysis.forms import independent
from tighten.certificates.prover.prover import Prover
from tighten.certificates.prover.steps import Proof
from tighten.certificates.prover.system import Fact
from tighten.certificates.prover.vectors import (
    Vector,
    added,
    as_matrix,
    dot,
    primitive,
    shifted,
    times,
)


class Equation(NamedTuple):
    form: Vector
    lower: Proof
    upper: Proof


class Span(NamedTuple):
    """Affinely independent points, and independent equations: one more in all than variables."""

    points: list[Vector]
    equations: list[Equation]


class Spans:
    """Points that were found for one face are tried on the next."""

    def __init__(self, prover: Prover) -> None:
        self._prover = prover
        self._known: list[Vector] = []

    @cached_property
    def hull(self) -> Span:
        own = [fact.form for fact in self._prover.system.facts if fact.equation]
        span = self._span(self._prover, own, [])
        if not span.points:
            return span
        width = len(self._prover.system.names) + 1
        chosen = independent(as_matrix(own, width), width)
        stated = (_equation(self._prover, own[position]) for position in chosen)
        return Span(span.points, [*(e for e in stated if isinstance(e, Equation)), *span.equations])

    def face(self, form: Vector) -> list[Vector]:
        """Affinely independent points that span the face on which a valid form is 0."""
        if not any(dot(form, point) for point in self.hull.points):
            return self.hull.points
        system = self._prover.system.including([Fact(form, equation=True)])
        equations = [form, *(equation.form for equation in self.hull.equations)]
        tight = [point for point in self._known if not dot(form, point)]
        return self._span(Prover(system), equations, tight).points

    def _span(self, prover: Prover, given: list[Vector], known: Sequence[Vector]) -> Span:
        """The span, without the `given` equations."""
        if (first := known[0] if known else prover.any_point()) is None:
            return Span([], [])
        width = len(prover.system.names) + 1
        settled = set(echelon(as_matrix(given, width))[1])
        open_ = [shifted({j: 1}, -first.get(j, 0)) for j in range(1, width) if j not in settled]
        span = Span([first], [])
        for point in known[1:]:
            if len(fewer := vanishing(open_, [point])) < len(open_):
                open_ = fewer
                span.points.append(point)
        while open_:
            open_.sort(key=len, reverse=True)
            if isinstance(found := _equation(prover, open_[-1]), Equation):
                span.equations.append(found)
                open_.pop()
            else:
                span.points.append(found)
                open_ = vanishing(open_, [found])
        self._known += [point for point in span.points if point not in known]
        return span


def vanishing(forms: list[Vector], points: Iterable[Vector]) -> list[Vector]:
    """A basis of those combinations of independent forms that are 0 at the points."""
    for point in points:
        values = [(form, dot(form, point)) for form in forms]
        if failing := [pair for pair in values if pair[1]]:
            pivot, level = min(failing, key=lambda pair: len(pair[0]))
            forms = [
                primitive(added([(form, level), (pivot, -value)])) if value else form
                for form, value in values
                if form is not pivot
            ]
    return forms


def _equation(prover: Prover, form: Vector) -> Equation | Vector:
    if isinstance(lower := prover.decide(form, cuts=False), dict):
        return lower
    upper = prover.decide(times(form, -1), cuts=False)
    return upper if isinstance(upper, dict) else Equation(form, lower, upper)
