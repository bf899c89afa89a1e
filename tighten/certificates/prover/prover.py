"""Exact answers about the feasible points of a system, however many there are."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from polyhedra.runtime import check_time
from tighten.certificates.prover.cuts import gomory_cuts
from tighten.certificates.prover.guide import Guide
from tighten.certificates.prover.steps import Goal, Proof, after
from tighten.certificates.prover.system import Fact, System, narrowed
from tighten.certificates.prover.tree import Tree
from tighten.certificates.prover.vectors import Vector, dot, linear_part, shifted

_ROUNDS = 6
_SMALL_VIOLATION = Fraction(1, 10_000)


class Prover:
    def __init__(self, system: System) -> None:
        self.system = system
        self._guide = Guide(system)

    def decide(self, claim: Vector, optimize: bool = False, cuts: bool = True) -> Proof | Vector:
        """A proof of claim >= 0, or a point that violates it: by much, if asked to `optimize`.

        With `cuts`, a proof by rounding alone is looked for before any branching.
        """
        check_time()
        system, goal = self.system, Goal(claim, self.system)
        tree = Tree(system, self._guide, goal)
        if not system.integer:
            return tree.explore(system.box)
        if found := tree.without_branching() or self._guess(tree, goal, optimize):
            return found
        bounded = all((place, sign) in system.box for place in system.integer for sign in (1, -1))
        if cuts or not bounded:
            steps, stronger = self._with_cuts(goal)
            if proof := stronger.without_branching():
                return after(steps, proof)
        if bounded:
            return tree.explore(system.box)
        # Cuts make a tree slower, but where a variable is unbounded it may not end without them.
        outcome = stronger.explore(narrowed(system.box, (step.gives[0] for step in steps)))
        return after(steps, outcome) if isinstance(outcome, list) else outcome

    def violator(self, claim: Vector, optimize: bool = False) -> Vector | None:
        found = self.decide(claim, optimize)
        return found if isinstance(found, dict) else None

    def any_point(self) -> Vector | None:
        return self.violator({0: -1})

    def far_beyond(self, claim: Vector) -> Vector | None:
        """If the claim is false, a point that violates it by much, or a ray on which it falls."""
        point = self.violator(claim, optimize=True)
        if point and self._recession and (ray := self._recession.violator(linear_part(claim))):
            return linear_part(ray)
        return point

    def worst(self, claim: Vector) -> Vector | None:
        """If the claim is false, a point where it is least, or a ray along which it falls."""
        if (point := self.far_beyond(claim)) is None or 0 not in point:
            return point
        stride = 0  # it doubles, in case HiGHS is of no help and each point gains little
        while True:
            if better := self.violator(shifted(claim, stride - dot(claim, point)), optimize=True):
                point, stride = better, 2 * stride + 1
            elif stride:
                stride = 0
            else:
                return point

    @cached_property
    def _recession(self) -> "Prover | None":
        """With rational data, the hull has the same rays as the relaxation."""
        if len(self.system.box) == 2 * len(self.system.names):
            return None
        facts = tuple(Fact(linear_part(fact.form), fact.equation) for fact in self.system.facts)
        return Prover(replace(self.system.relaxed(), facts=facts))

    def _guess(self, tree: Tree, goal: Goal, optimize: bool) -> Vector | None:
        denial = goal.denial(goal.gap if goal.integral else _SMALL_VIOLATION)
        objective = goal.form if optimize else {}
        values = self._guide.integer_point(denial, objective)
        if values is None:
            return None
        if len(values) == len(self.system.names):
            point: Vector = {0: 1} | {place: value for place, value in values.items() if value}
            return point if dot(goal.form, point) < 0 and self.system.contains(point) else None
        fixed = (Fact(shifted({j: 1}, -value), equation=True) for j, value in values.items())
        found = tree.explore(narrowed(self.system.box, fixed))
        return found if isinstance(found, dict) else None

    def _with_cuts(self, goal: Goal) -> tuple[Proof, Tree]:
        """Rounds of cuts until the goal follows, and a tree over the system with all of them."""
        system, guide = self.system, self._guide
        cuts: Proof = []
        tree = Tree(system, guide, goal)
        for _ in range(_ROUNDS):
            check_time()
            if tree.without_branching():
                break
            if guide.estimate(goal.form, system.box).value == -math.inf:
                guide.estimate({}, system.box)  # no vertex is best, so cut off any
            if not (new := gomory_cuts(guide.basis(), goal, system)):
                break
            cuts += new
            system = system.including(cut.gives[0] for cut in new)
            guide = Guide(system)
            tree = Tree(system, guide, goal)
        return cuts, tree
