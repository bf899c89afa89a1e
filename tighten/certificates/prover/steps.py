"""The steps of a proof, and the goal that they lead to."""

import math
from dataclasses import dataclass, field
from typing import Literal

from polyhedra.algebra.numbers import Number
from tighten.certificates.prover.system import Fact, Sum, System, total
from tighten.certificates.prover.vectors import (
    Vector,
    integer_scale,
    linear_part,
    quotient,
    shifted,
    times,
)


@dataclass(frozen=True)
class Step:
    """`gives` holds the rounded sum, or the two cases of a branch."""

    rule: Literal["round", "branch", "conclude"]
    parts: Sum = field(default_factory=list)
    gives: tuple[Fact, ...] = ()


Proof = list[Step]


def rounding(parts: Sum) -> Step:
    """The Chvátal-Gomory step, for a sum with integer coefficients on integer variables."""
    form = total(parts)
    return Step("round", parts, (Fact(shifted(form, -(form.get(0, 0) % 1))),))


def used_facts(proof: Proof) -> set[Fact]:
    return {fact for step in proof for fact, _ in step.parts}


def after(cuts: Proof, proof: Proof) -> Proof:
    """The proof, behind those of the cuts that it needs."""
    used, needed = used_facts(proof), []
    for cut in reversed(cuts):
        if cut.gives[0] in used:
            used |= used_facts([cut])
            needed.append(cut)
    return [*reversed(needed), *proof]


class Goal:
    """The claim form >= 0, scaled to coprime coefficients.

    If it is `integral`, a point that violates it does so by `gap` at least.
    """

    def __init__(self, claim: Vector, system: System) -> None:
        self._scale = integer_scale(linear_part(claim))
        self.form = times(claim, self._scale)
        self.integral = system.is_integral(claim)
        self.gap: Number = 1 - self.form.get(0, 0) % 1 if self.integral else 1

    def denial(self, gap: Number) -> Vector:
        return shifted(times(self.form, -1), -gap)

    def concluded_from(self, parts: Sum) -> Proof | None:
        """The end of a case, if the sum is a contradiction or gives the claim."""
        form = total(parts)
        terms, constant = linear_part(form), form.get(0, 0)
        if not terms and constant < 0:
            return [Step("conclude", parts)]
        if terms != linear_part(self.form):
            return None
        if constant <= self.form.get(0, 0):
            return [self._conclusion(parts)]
        if self.integral and math.floor(constant) <= self.form.get(0, 0):
            step = rounding(parts)
            return [step, self._conclusion([(step.gives[0], 1)])]
        return None

    def _conclusion(self, parts: Sum) -> Step:
        return Step("conclude", [(fact, quotient(factor, self._scale)) for fact, factor in parts])
