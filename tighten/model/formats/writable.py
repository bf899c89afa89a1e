"""An equivalent model that a file can hold: every number a decimal, none taken for infinity."""

import math
from collections.abc import Callable
from fractions import Fraction

from polyhedra.algebra.numbers import Number, exact, format_number
from tighten.model.formats.spelling import UPPER_HALF, Namespace
from tighten.model.formats.values import INFINITE_BOUND, is_decimal
from tighten.model.linear import Constraint
from tighten.model.model import Model
from tighten.model.table import Column, Objective

_LARGE_COEFFICIENT = 10**15  # HiGHS refuses a matrix with one


class Writable:
    """`holds_range` tells whether the format can give one row these two different sides."""

    def __init__(self, model: Model, holds_range: Callable[[Number, Number], bool]) -> None:
        self.columns: list[Column] = []
        self.rows: dict[str, Constraint] = {}
        self._holds_range = holds_range
        self._space = Namespace([*model.rows, *model.columns, model.objective.name])
        for name, row in model.rows.items():
            self._add_row(name, row)
        for column in model.columns.values():
            self._add_column(column)
        self.objective = self._decimal_objective(model.objective)

    def _add_row(self, name: str, row: Constraint) -> None:
        row = _scaled(row)
        lower, upper = row.lower, row.upper
        if lower is None or upper is None or lower == upper or self._holds_range(lower, upper):
            self.rows[name] = row
        else:
            self.rows[name] = Constraint(row.terms, lower, None)
            self.rows[self._space.fresh(name + UPPER_HALF)] = Constraint(row.terms, None, upper)

    def _add_column(self, column: Column) -> None:
        """A bound that cannot be written becomes a row, and a looser one takes its place."""
        name, integer, lower, upper = column
        if lower is not None and not _fits(lower):
            self._add_row(self._space.fresh(f"{name}#min"), Constraint({name: 1}, lower, None))
            lower = math.floor(lower) if _fits(math.floor(lower)) else None
        if upper is not None and not _fits(upper):
            self._add_row(self._space.fresh(f"{name}#max"), Constraint({name: 1}, None, upper))
            upper = math.ceil(upper) if _fits(math.ceil(upper)) else None
        self.columns.append(Column(name, integer, lower, upper))

    def _decimal_objective(self, objective: Objective) -> Objective:
        """Scaling would change the optimal value, so a new variable stands for the fractions."""
        moved = {name: -value for name, value in objective.terms.items() if not is_decimal(value)}
        constant = 0 if _fits(objective.constant) else objective.constant
        if not moved and not constant:
            return objective
        part = self._space.fresh(f"{objective.name}#fractions")
        self.columns.append(Column(part, False, None, None))
        self._add_row(part, Constraint({part: 1, **moved}, constant, constant))
        kept = {name: value for name, value in objective.terms.items() if name not in moved}
        return objective._replace(terms={**kept, part: 1}, constant=objective.constant - constant)


def _fits(limit: Number) -> bool:
    return is_decimal(limit) and -INFINITE_BOUND < limit < INFINITE_BOUND


def _scaled(row: Constraint) -> Constraint:
    """The row, scaled to integers if it needs it, then by a power of ten if it is too large."""
    sides = [side for side in (row.lower, row.upper) if side is not None]
    numbers = [*row.terms.values(), *sides]
    factor: Number = 1
    if not all(type(value) is int or is_decimal(value) for value in numbers):
        factor = math.lcm(*(value.denominator for value in numbers))
        factor *= _shrinking(numbers, factor, _LARGE_COEFFICIENT)
    factor *= _shrinking(sides, factor, INFINITE_BOUND)
    if factor == 1:
        return row
    terms = {name: exact(factor * value) for name, value in row.terms.items()}
    lower, upper = (side and exact(factor * side) for side in (row.lower, row.upper))
    return Constraint(terms, lower, upper)


def _shrinking(values: list[Number], factor: Number, limit: int) -> Number:
    """The power of ten that brings the values, times the factor, below the limit in size."""
    size = factor * max(max(values), -min(values)) if values else 0
    return 1 if size < limit else Fraction(1, 10 ** len(format_number(size // limit)))
