"""Decimals such as 0.333333333333, which a program that knows no fractions wrote for 1/3."""

from fractions import Fraction
from itertools import chain, islice
from typing import Any

from polyhedra.algebra.numbers import Number, exact
from tighten.model.formats.values import is_decimal
from tighten.model.model import Model

_FEWEST_PLACES, _MOST_PLACES = 6, 40
_DOUBLE_PRECISION = Fraction(1, 2**51)
_CHANCE = 1_000  # about one decimal in so many is that close to such a fraction by accident


def rounded_fractions(model: Model, most: int | None = None) -> dict[Number, Number]:
    """The model's decimals that look rounded, each with the fraction that it seems to stand for.

    Only the first `most` decimals are looked at.
    """
    objective = [model.objective.constant, *model.objective.terms.values()]
    numbers = chain(*_lists(model), objective)
    decimals = dict.fromkeys(islice((x for x in numbers if type(x) is Fraction), most))
    return {decimal: meant for decimal in decimals if (meant := _meant(decimal)) != decimal}


def replace_numbers(model: Model, new: dict[Number, Number]) -> None:
    for numbers in _lists(model):
        numbers[:] = [new.get(number, number) for number in numbers]
    terms, constant = model.objective[:2]
    terms = {name: new.get(value, value) for name, value in terms.items()}
    model.objective = model.objective._replace(terms=terms, constant=new.get(constant, constant))


def _lists(model: Model) -> list[list[Any]]:
    table = model._table
    every = table.coefficients, table.lower, table.upper, table.column_lower, table.column_upper
    return [numbers for numbers in every if isinstance(numbers, list)]  # an array holds integers


def _meant(value: Fraction) -> Number:
    if value.denominator > 10**_MOST_PLACES or not is_decimal(value):
        return value
    places = next(k for k in range(4 * _MOST_PLACES) if 10**k % value.denominator == 0)
    error = max(Fraction(1, 10**places), abs(value) * _DOUBLE_PRECISION)
    largest_denominator = min(int((1 / (_CHANCE * error)) ** 0.5), 10_000)
    if places < _FEWEST_PLACES or not largest_denominator:
        return value
    near = value.limit_denominator(largest_denominator)
    # 1.000001 and 0.999999 are tolerances, unless only a double's last bits are off.
    is_tolerance = is_decimal(near) and abs(near - value) > abs(value) * _DOUBLE_PRECISION
    return exact(near) if abs(near - value) <= error and not is_tolerance else value
