"""Data that a model holds in its own rows and bounds, under names that a statement can use.

`rhs_balance[t]` is the right-hand side of the row balance[t], `upper_x[j]` and `lower_x[j]` are
bounds, and `coefficient_room_x[j]` is that of x[j] in the rows of the group room.
"""

from collections.abc import Callable, Collection, Iterator
from typing import Any

from polyhedra.algebra.numbers import Number
from tighten.model import Constraint, Index, Model, declare, split_name

PREFIXES = ("rhs_", "lower_", "upper_", "coefficient_")


def model_data(model: Model) -> dict[str, object]:
    """A number where there is no index, a vector where it counts from 0 or 1, else a mapping."""
    tables: dict[str, dict[Index, Number | None]] = {}
    for name, index, value in _entries(model):
        if tables.setdefault(name, {}).setdefault(index, value) != value:
            tables[name][index] = None  # the rows of the group disagree
    return {name: _packed(table) for name, table in tables.items() if None not in table.values()}


def with_other_data(
    model: Model, names: Collection[str], change: Callable[[Number], Number]
) -> Model:
    """The model's variables and rows, with every number under these names changed."""

    def new(name: str, value: Number | None) -> Any:
        return change(value) if value is not None and name in names else value

    other = Model(model.name, **model.parameters)
    for name, column in model.columns.items():
        symbol = split_name(name)[0]
        lower, upper = new(f"lower_{symbol}", column.lower), new(f"upper_{symbol}", column.upper)
        declare(other, column._replace(lower=lower, upper=upper))
    for name, row in model.rows.items():
        group = split_name(name)[0]
        terms = {x: new(f"coefficient_{group}_{split_name(x)[0]}", a) for x, a in row.terms.items()}
        limits = (new(f"rhs_{group}", limit) for limit in (row.lower, row.upper))
        other.add(name, Constraint(terms, *limits))
    return other


def _entries(model: Model) -> Iterator[tuple[str, Index, Number | None]]:
    variables = {name: split_name(name) for name in model.columns}
    for name, column in model.columns.items():
        symbol, index = variables[name]
        yield f"lower_{symbol}", index, column.lower
        yield f"upper_{symbol}", index, column.upper
    for name, row in model.rows.items():
        group, index = split_name(name)
        limits = {row.lower, row.upper} - {None}
        yield f"rhs_{group}", index, limits.pop() if len(limits) == 1 else None
        for term, coefficient in row.terms.items():
            yield f"coefficient_{group}_{variables[term][0]}", variables[term][1], coefficient


def _packed(table: dict[Index, Number | None]) -> object:
    if list(table) == [()]:
        return table[()]
    for first in (0, 1):
        if table.keys() == set(order := [(first + k,) for k in range(len(table))]):
            return tuple(table[index] for index in order)
    return {index[0] if len(index) == 1 else index: value for index, value in table.items()}
