"""Exact questions about a model's points, answered from their list or else by the prover."""

from functools import cached_property
from typing import Protocol

import numpy as np

from polyhedra.algebra.matrices import Matrix, product
from polyhedra.algebra.numbers import Number
from polyhedra.algebra.subspaces import echelon
from polyhedra.operations.lattice import MAX_POINTS
from polyhedra.runtime import InputError, check_time, time_left, within
from tighten.analysis.points import Points
from tighten.analysis.relaxation import Relaxation
from tighten.certificates.prover.prover import Prover
from tighten.certificates.prover.spans import Spans
from tighten.certificates.prover.system import System
from tighten.certificates.prover.vectors import (
    Vector,
    as_matrix,
    as_vectors,
    dot,
    normalized,
    quotient,
    shifted,
)
from tighten.model import Model


class Oracle(Protocol):
    system: System

    def violator(self, claim: Vector) -> Vector | None:
        """A feasible point at which the claim is negative."""

    def worst(self, claim: Vector) -> Vector | None:
        """If the claim is false, a point where it is least, or a ray along which it falls."""

    def face(self, form: Vector) -> list[Vector]:
        """A basis of the span of the points where a valid form is 0: for {}, of all of them."""


class Listed:
    def __init__(self, system: System, points: Points) -> None:
        self.system, self.points = system, points

    def violator(self, claim: Vector) -> Vector | None:
        found = self.points.violation(self._row(claim))
        return found and normalized(*as_vectors(found[1][np.newaxis]))

    def worst(self, claim: Vector) -> Vector | None:
        generators = self.points.all
        values, scales = product(generators, self._row(claim)[0]), generators[:, 0]
        negative = np.flatnonzero(values < 0)
        if not len(negative):
            return None
        if len(rays := negative[scales[negative] == 0]):
            least = rays[0]
        elif (scales == 1).all():
            least = np.argmin(values)
        else:
            least = min(negative, key=lambda i: quotient(int(values[i]), int(scales[i])))
        return normalized(*as_vectors(generators[[least]]))

    def face(self, form: Vector) -> list[Vector]:
        tight = self.points.all[self.points.tight(self._row(form))[0]]
        return as_vectors(echelon(tight)[0]) if tight[:, 0].any() else []

    def _row(self, form: Vector) -> Matrix:
        check_time()
        return as_matrix([form], len(self.system.names) + 1)


class Searched(Prover):
    def face(self, form: Vector) -> list[Vector]:
        return self._spans.face(form)

    @cached_property
    def _spans(self) -> Spans:
        return Spans(self)


def listed_points(model: Model, max_points: int = MAX_POINTS) -> Points | None:
    """The model's points, unless they are too many or an integer variable is unbounded."""
    try:
        return within(time_left() / 3, lambda: Points.of(Relaxation(model), max_points))
    except InputError:
        return None


def oracle_for(system: System, points: Points | None) -> Oracle:
    return Searched(system) if points is None else Listed(system, points)


def least(oracle: Oracle, form: Vector) -> Number | None:
    """The least value of the form at a feasible point, if there is such a value."""
    if (start := oracle.violator({0: -1})) is None:
        return None
    point = oracle.worst(shifted(form, -dot(form, start))) or start
    return dot(form, point) if 0 in point else None
