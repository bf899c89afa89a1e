"""The coefficients of rows on a grid, with each symbol's variables side by side along time."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from polyhedra.algebra.numbers import Number
from tighten.model import Constraint, Index, Model, join_name, symbols

MOST_ROWS, _MOST_COLUMNS = 40, 200


class Strip(NamedTuple):
    """Variables that differ only in time, by their time."""

    title: str
    variables: dict[int | str, str]


class Line(NamedTuple):
    """A row turned so that it reads <= or =, with one list of coefficients for each strip."""

    label: str
    coefficients: list[list[Number]]
    relation: str
    side: Number


class Pattern(NamedTuple):
    strips: list[Strip]
    lines: list[Line]
    left_out: int


def pattern(model: Model, rows: Sequence[tuple[str, Constraint]]) -> Pattern:
    """As many of the rows, each with a label, as fit. Strips that they do not use are left out."""
    strips, used, shown = list(_strips(model)), set[int](), []
    places = {name: k for k, strip in enumerate(strips) for name in strip.variables.values()}
    for label, row in rows[:MOST_ROWS]:
        wider = used.union(map(places.__getitem__, row.terms))
        if sum(len(strips[k].variables) for k in wider) <= _MOST_COLUMNS:
            used = wider
            shown.append((label, row))
    strips = [strips[k] for k in sorted(used)]
    return Pattern(strips, [_line(*one, strips) for one in shown], len(rows) - len(shown))


def _line(label: str, row: Constraint, strips: list[Strip]) -> Line:
    sign = -1 if row.upper is None else 1
    cells = [[sign * row.terms.get(x, 0) for x in strip.variables.values()] for strip in strips]
    relation = "=" if row.lower == row.upper else "≤"
    return Line(label, cells, relation, sign * (row.lower or row.upper or 0))


def _strips(model: Model) -> Iterable[Strip]:
    placed: set[str] = set()
    for symbol, names in symbols(model).items():
        axis = _time_axis(list(names))
        strips: dict[Index, dict[int | str, str]] = {}
        for index in sorted(names, key=lambda index: [(isinstance(k, str), k) for k in index]):
            rest = (*index[:axis], "·", *index[axis + 1 :]) if index[1:] else ()
            strips.setdefault(rest, {})[index[axis] if index else ""] = names[index]
        placed.update(names.values())
        yield from (Strip(join_name(symbol, rest), one) for rest, one in strips.items())
    yield from (Strip(name, {"": name}) for name in model.columns if name not in placed)


def _time_axis(indices: list[Index]) -> int:
    """The index with the most whole values, and of several such the last."""
    count = min((len(index) for index in indices if index), default=1)

    def length(axis: int) -> int:
        return len({index[axis] for index in indices if index and isinstance(index[axis], int)})

    return max(reversed(range(count)), key=length)
