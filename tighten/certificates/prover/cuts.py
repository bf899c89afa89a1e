"""Gomory's cuts, as Chvátal-Gomory steps from the facts of a basis.

A variable is a sum of the basis's facts. Whole multiples of a fact with integer coefficients can be
left out of that sum, which makes the factors positive and keeps the coefficients integer.
"""

from polyhedra.algebra.numbers import Number
from tighten.certificates.prover.basis import Basis, allows
from tighten.certificates.prover.steps import Goal, Proof, rounding
from tighten.certificates.prover.system import Fact, Sum, System
from tighten.certificates.prover.vectors import (
    Vector,
    added,
    dot,
    integer_scale,
    largest_coefficient,
    linear_part,
)

_MOST_SOURCES = 12
_LARGEST_COEFFICIENT = 100_000


def gomory_cuts(basis: Basis, goal: Goal, system: System) -> Proof:
    """Steps that cut off the basis's point, the shortest first."""
    sources: list[Vector] = [linear_part(goal.form)] if goal.integral else []
    sources += _without_anchors([{place: 1} for place in sorted(system.integer)], basis)
    sources = [form for form in sources if dot(form, basis.point) % 1]
    steps = []
    for form in sources[:_MOST_SOURCES]:
        whole = basis.express(form)
        for sign in (1, -1):
            parts: Sum = [(fact, _reduced(fact, sign * factor, system)) for fact, factor in whole]
            parts = [part for part in parts if part[1]]
            if all(allows(*part) for part in parts):
                steps.append(rounding(parts))
    distinct: dict[frozenset[tuple[int, Number]], int] = {}
    steps.sort(key=lambda step: len(step.parts))
    for position, step in enumerate(steps):
        [cut] = step.gives
        if not cut.holds(basis.point) and largest_coefficient(cut.form) <= _LARGEST_COEFFICIENT:
            distinct.setdefault(frozenset(cut.form.items()), position)
    return [steps[position] for position in distinct.values()]


def _without_anchors(forms: list[Vector], basis: Basis) -> list[Vector]:
    """The integer combinations of the forms that take no anchor to express: Euclid's algorithm."""
    for anchor in (fact for fact in basis.facts if fact.kind == "anchor"):
        edge = basis.edge(anchor)
        while moving := [form for form in forms if dot(form, edge)]:
            pivot = min(moving, key=lambda form: dot(form, edge) ** 2)
            others = (form for form in forms if form is not pivot)
            forms = [added([(f, 1), (pivot, -(dot(f, edge) // dot(pivot, edge)))]) for f in others]
            forms += [pivot] if moving[1:] else []
    return forms


def _reduced(fact: Fact, factor: Number, system: System) -> Number:
    return (
        factor % integer_scale(linear_part(fact.form)) if system.is_integral(fact.form) else factor
    )
