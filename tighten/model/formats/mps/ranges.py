"""The rows of an MPS file, whose parts are spread over four sections."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from polyhedra.runtime import InputError
from tighten.model.formats.draft import LineError, unsupported
from tighten.model.formats.values import Limit
from tighten.model.linear import Terms


@dataclass(slots=True)
class Row:
    name: str
    kind: str
    line: int
    terms: Terms = field(default_factory=dict)
    side: Limit | None = None
    range: Limit | None = None

    def limits(self) -> tuple[Limit, Limit]:
        side, width = self.side or 0, self.range
        if self.kind == "N":
            return -math.inf, math.inf
        if width is None:
            return -math.inf if self.kind == "L" else side, math.inf if self.kind == "G" else side
        if isinstance(side, float):
            raise InputError(f"the row {self.name} has a range, but no finite right-hand side")
        step = {"L": min(width, -width), "G": max(width, -width), "E": width}[self.kind]
        return min(side, side + step), max(side, side + step)


class Rows:
    """Rows that share a name take its entries in turn, which needs an entry for each of them."""

    def __init__(self) -> None:
        self._in_order: list[Row] = []
        self._by_name: dict[str, list[Row]] = {}
        self._turns: dict[tuple[str, str, str], int] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._by_name

    def __iter__(self) -> Iterator[Row]:
        return iter(self._in_order)

    def declare(self, fields: list[str], line: int) -> None:
        kind = fields[0].upper()
        if kind == "N" and len(fields) == 6:  # with a priority, a weight and two tolerances
            raise InputError(unsupported("multi-objective models"))
        if len(fields) != 2 or kind not in ("N", "L", "G", "E"):
            raise InputError("expected N, L, G or E, and the name of a row")
        row = Row(fields[1], kind, line)
        self._in_order.append(row)
        self._by_name.setdefault(row.name, []).append(row)

    def find(self, name: str, section: str, column: str = "") -> Row:
        namesakes = self._by_name.get(name)
        if namesakes is None:
            raise InputError(f"the row {name[:40]!r} is not declared under ROWS")
        if len(namesakes) == 1:
            return namesakes[0]
        turn = self._turns.get((name, section, column), 0)
        self._turns[name, section, column] = (turn + 1) % len(namesakes)
        return namesakes[turn]

    def check_namesakes(self) -> None:
        for (name, section, column), turn in self._turns.items():
            if turn:
                cause = f"several rows are named {name}, and {column or section} could mean any"
                raise LineError(self._by_name[name][1].line, f"{cause}: rename them")
