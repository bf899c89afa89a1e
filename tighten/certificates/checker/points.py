"""What a certificate says about points: that they are feasible, tight or independent."""

from collections.abc import Iterable
from fractions import Fraction

from polyhedra.algebra.numbers import Number
from polyhedra.runtime import InputError
from tighten.certificates.checker.format import values
from tighten.model import Constraint, Model, Terms


def feasible_point(entry: object, model: Model) -> Terms:
    point = values(entry, model)
    for name, integer, lower, upper in model.columns.values():
        if not holds(Constraint({name: 1}, lower, upper), point):
            raise InputError(f"{name} is outside its bounds")
        if integer and point.get(name, 0).denominator != 1:
            raise InputError(f"{name} is no integer")
    for name, row in model.rows.items():
        if not holds(row, point):
            raise InputError(f"the point violates the model's row {name}")
    return point


def activity(row: Constraint, point: Terms) -> Number:
    return sum(value * point[name] for name, value in row.terms.items() if name in point)


def holds(row: Constraint, point: Terms) -> bool:
    level = activity(row, point)
    return (row.lower is None or level >= row.lower) and (row.upper is None or level <= row.upper)


def affinely_independent(points: list[Terms]) -> bool:
    first, *others = points
    return independent(_minus(point, 1, first) for point in others)


def independent(vectors: Iterable[Terms]) -> bool:
    """Whether the vectors are linearly independent, by Gaussian elimination."""
    pivots: dict[str, Terms] = {}
    for vector in vectors:
        for name, pivot in pivots.items():
            if name in vector:
                vector = _minus(vector, Fraction(vector[name], pivot[name]), pivot)
        if not vector:
            return False
        pivots[next(reversed(vector))] = vector
    return True


def _minus(vector: Terms, factor: Number, other: Terms) -> Terms:
    changed = {name: vector.get(name, 0) - factor * value for name, value in other.items()}
    return {name: value for name, value in (vector | changed).items() if value}
