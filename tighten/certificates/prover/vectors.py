"""Sparse exact vectors. Place 0 holds a form's constant, and is 1 in a point and 0 in a ray.

A form stands for the inequality form >= 0.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

from polyhedra.algebra.matrices import Matrix, integer_rows
from polyhedra.algebra.numbers import Number, exact
from polyhedra.runtime import check_time

Vector = dict[int, Number]


def dot(form: Vector, point: Vector) -> Number:
    return sum(value * point[place] for place, value in form.items() if place in point)


def added(parts: Iterable[tuple[Vector, Number]]) -> Vector:
    """The sum of the vectors, each times its factor."""
    total: Vector = {}
    check_time()
    for vector, factor in parts:
        for place, value in vector.items():
            total[place] = total.get(place, 0) + factor * value
    return {place: exact(value) for place, value in total.items() if value}


def times(vector: Vector, factor: Number) -> Vector:
    return added([(vector, factor)])


def shifted(form: Vector, amount: Number) -> Vector:
    return added([(form, 1), ({0: 1}, amount)])


def linear_part(form: Vector) -> Vector:
    return {place: value for place, value in form.items() if place}


def integer_scale(vector: Vector) -> Number:
    """The positive factor that makes the entries coprime integers."""
    above = math.lcm(*(value.denominator for value in vector.values()))
    return quotient(above, math.gcd(*(value.numerator for value in vector.values())) or 1)


def primitive(vector: Vector) -> Vector:
    return times(vector, integer_scale(vector))


def largest_coefficient(form: Vector) -> Number:
    return max((max(value, -value) for value in linear_part(form).values()), default=0)


def quotient(above: Number, below: Number) -> Number:
    return exact(Fraction(above, below))


def as_matrix(vectors: Iterable[Vector], width: int) -> Matrix:
    return integer_rows(([one.get(place, 0) for place in range(width)] for one in vectors), width)


def as_vectors(matrix: Matrix) -> list[Vector]:
    return [{place: value for place, value in enumerate(row) if value} for row in matrix.tolist()]


def normalized(generator: Vector) -> Vector:
    """A point (d, x) as (1, x / d), and a ray as it is."""
    return times(generator, quotient(1, generator.get(0, 1)))
