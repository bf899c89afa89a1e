"""The exact number that a library's float stands for."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from polyhedra.algebra.numbers import Number, exact
from tighten.model import Column, Constraint

_INFINITE = 1e20  # as Gurobi, HiGHS and SCIP take it
_TYPED_DIGITS = 12
_LARGEST_DENOMINATOR = 10**6
_ROUNDINGS = 4


def number(value: Any) -> Number:
    """The decimal that a float prints as, unless it is a simple fraction but for rounding.

    A library has turned x / 3 into 0.3333333333333333 x, and three of those do not reach 1.
    """
    return _meant(float(value)) if isinstance(value, float) else exact(value)


def limit(value: Any, side: int) -> Number | None:
    """A lower (side -1) or an upper (side 1) limit, which is None if it is infinite."""
    return None if value is None or side * value >= _INFINITE else number(value)


@lru_cache(1 << 16)
def _meant(value: float) -> Number:
    printed = exact(value)
    if float(f"{value:.{_TYPED_DIGITS}g}") == value or value.is_integer():
        return printed
    simple = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return exact(simple) if abs(simple - printed) <= _ROUNDINGS * math.ulp(value) else printed


def in_floats(row: Constraint, columns: Mapping[str, Column]) -> Constraint | None:
    """The row in numbers that floats hold, rounded outward. None if that cannot be done."""
    side = row.upper if row.lower is None else row.lower
    if all(number(float(value)) == value for value in (side or 0, *row.terms.values())):
        return row
    if side is None or (row.lower is not None and row.upper is not None):
        return None
    sign, terms = 1 if row.upper is None else -1, {}
    for name, value in row.terms.items():
        _, _, lower, upper = columns[name]
        if (end := upper if lower is None else lower) is None and float(value) != value:
            return None
        # The variable lies on one side of `end`, so the added multiple of their difference helps.
        terms[name] = _beside(value, -sign if lower is None else sign)
        side += (terms[name] - value) * (end or 0)
    side = _beside(side, -sign)
    return Constraint(terms, side if sign > 0 else None, None if sign > 0 else side)


def _beside(value: Number, direction: int) -> Number:
    """The nearest float on that side of the value."""
    near = float(value)
    is_beside = direction * (Fraction(near) - value) >= 0
    return Fraction(near if is_beside else math.nextafter(near, direction * math.inf))
