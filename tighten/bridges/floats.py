"""The exact number that a library's float stands for."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import Any

from polyhedra.algebra.numbers import Number, exact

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
