"""Linear expressions over named variables, and the constraints that comparing them gives."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import NoReturn

from polyhedra.algebra.numbers import Number, exact, format_number
from polyhedra.runtime import InputError

Terms = dict[str, Number]


class Linear:
    """A constant plus multiples of variables. A float counts as the decimal that it prints as.

    Args:
        pairs: Names of variables, each with a coefficient.
        constant: The term without a variable.

    Examples:
        >>> 0.5 * tighten.Linear([("x", 3)], 2) - 1
        3/2 x
    """

    __slots__ = ("_count", "_pairs", "constant")
    __array_ufunc__ = None  # so that numpy's scalars leave the arithmetic to us

    def __init__(self, pairs: Iterable[tuple[str, Number]] = (), constant: Number = 0) -> None:
        self._pairs = list(pairs)
        self._count = len(self._pairs)
        self.constant = constant

    @property
    def terms(self) -> Terms:
        """The coefficients that are not zero, by the name of their variable."""
        total: Terms = {}
        for name, coefficient in islice(self._pairs, self._count):
            total[name] = total.get(name, 0) + coefficient
        return {name: exact(coefficient) for name, coefficient in total.items() if coefficient}

    def __add__(self, other: object) -> Linear:
        other = as_linear(other)
        total = _Result(constant=self.constant + other.constant)
        # A sum extends its left operand's list where it can, so sum() takes linear time.
        shares = 1 < self._count == len(self._pairs)
        total._pairs = self._pairs if shares else self._pairs[: self._count]
        total._pairs += other._pairs[: other._count]
        total._count = len(total._pairs)
        return total

    def __mul__(self, other: object) -> Linear:
        if isinstance(other, Linear) and other.terms:
            if self.terms:
                raise InputError(f"the product of {self} and {other} is not linear")
            return other * self.constant
        factor = other.constant if isinstance(other, Linear) else exact(other)
        pairs = ((name, factor * value) for name, value in islice(self._pairs, self._count))
        return _Result(pairs, factor * self.constant)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, divisor: object) -> Linear:
        return self * Fraction(1, exact(divisor))

    def __neg__(self) -> Linear:
        return self * -1

    def __pos__(self) -> Linear:
        return self

    def __sub__(self, other: object) -> Linear:
        return self + -as_linear(other)

    def __rsub__(self, other: object) -> Linear:
        return -self + other

    def __le__(self, other: object) -> Constraint:
        difference = self - other
        return Constraint(difference.terms, None, exact(-difference.constant))

    def __ge__(self, other: object) -> Constraint:
        difference = self - other
        return Constraint(difference.terms, exact(-difference.constant), None)

    def __eq__(self, other: object) -> Constraint:  # type: ignore[override]
        row = self >= other
        return Constraint(row.terms, row.lower, row.lower)

    def __lt__(self, other: object) -> NoReturn:
        raise InputError("a constraint compares with <=, >= or ==, not with <, > or !=")

    __gt__ = __ne__ = __lt__
    __hash__ = object.__hash__

    def __repr__(self) -> str:
        return linear_text(self.terms, self.constant)


class _Result(Linear):
    """Python lets a subclass on the right answer first, which would turn `x + y <= z` around."""

    __slots__ = ()


class Variable(Linear):
    """A variable of a Model, known by its `name`. Arithmetic on it gives a Linear.

    Examples:
        >>> tighten.Model().binary("x", range(2), "ab")[1, "a"].name
        'x[1,a]'
    """

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        super().__init__([(name, 1)])
        self.name = name


@dataclass(frozen=True, slots=True)
class Constraint:
    """lower <= terms <= upper, which comparing a Linear gives.

    Attributes:
        terms: The coefficients, by the name of their variable.
        lower: None is no limit, as for `upper`.

    Examples:
        >>> 2 * tighten.Model().integer("x") + 1 <= 4
        Constraint(terms={'x': 2}, lower=None, upper=3)
    """

    terms: Terms
    lower: Number | None
    upper: Number | None

    def __bool__(self) -> NoReturn:
        raise InputError("a constraint is not true or false: write a <= x <= b as two constraints")

    def __str__(self) -> str:
        """The constraint as it would be typed, with negative terms moved across."""
        if self.lower is None and self.upper is None:
            return f"{linear_text(self.terms)} free"
        if self.lower is None or self.upper is None or self.lower == self.upper:
            left, relation, right, constant = self._sides()
            return f"{linear_text(left)} {relation} {linear_text(right, constant)}"
        lower, upper = format_number(self.lower), format_number(self.upper)
        return f"{lower} <= {linear_text(self.terms)} <= {upper}"

    def _sides(self) -> tuple[Terms, str, Terms, Number]:
        """Left terms, relation, right terms and right constant, with every coefficient positive."""
        constant = (self.upper if self.lower is None else self.lower) or 0
        relation = "<=" if self.lower is None else ">=" if self.upper is None else "="
        left = {name: value for name, value in self.terms.items() if value > 0}
        right = {name: -value for name, value in self.terms.items() if value < 0}
        if right and (not left or constant < 0):
            return right, {"<=": ">=", ">=": "<=", "=": "="}[relation], left, -constant
        return left, relation, right, constant


def as_linear(value: object) -> Linear:
    return value if isinstance(value, Linear) else Linear(constant=exact(value))


def linear_text(terms: Terms, constant: Number = 0) -> str:
    parts = [(value, name) for name, value in terms.items()]
    if constant or not parts:
        parts.append((constant, ""))
    words = []
    for value, name in parts:
        size = format_number(value).lstrip("-")
        words += ["-" if value < 0 else "+", name if name and size == "1" else f"{size} {name}"]
    return ("-" if words[0] == "-" else "") + " ".join(words[1:]).rstrip()
