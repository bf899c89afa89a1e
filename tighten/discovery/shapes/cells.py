"""A numeric row as a table of coefficients for each symbol."""

from collections.abc import Iterable, Sequence
from typing import Any

from tighten.discovery.hulls.samples import Target
from tighten.discovery.shapes.layout import Domain, Layout
from tighten.discovery.shapes.shape import Observation, Reading, Shape, Term
from tighten.model import Index, in_order

Cells = dict[Index, int]
Label = tuple[Domain, Any]
Part = tuple[Term, list[list[Observation]]]  # a term, and what is seen in each of its holes


class Row:
    def __init__(self, target: Target, layout: Layout) -> None:
        self.target, self.layout = target, layout
        self.live = target.sample.indices(target.is_equation)
        self._constant, *values = target.row.tolist()
        self.has_units = max(map(abs, values)) == 1
        self._is_plain = self.has_units and abs(self._constant) <= 1 and not target.about
        self.cells: dict[str, Cells] = {}
        for (symbol, index), value in zip(target.sample.variables[1:], values, strict=True):
            if value and index in self.live.get(symbol, ()):
                self.cells.setdefault(symbol, {})[index] = value
        self.domains = [d for d in layout.domains if any(symbol in self.cells for symbol, _ in d)]
        self.is_regular = bool(self.cells) and all(
            len(index) == layout.arity[symbol]
            for symbol in self.cells
            for index in self.live[symbol]
        )

    def touched(self, domain: Domain) -> tuple[Any, ...]:
        return in_order({index[k] for symbol, k in domain for index in self.cells.get(symbol, ())})

    def uses(self, domain: Domain, label: object) -> list[tuple[str, int, bool]]:
        """Where and with which sign the label occurs, which labels treated alike have in common."""
        return sorted(
            (symbol, axis, value > 0)
            for symbol, axis in domain
            for index, value in self.cells.get(symbol, {}).items()
            if index[axis] == label
        )

    def reading(self, parts: Sequence[Part], labels: Sequence[Label]) -> Reading:
        shape = Shape(
            self.target.is_equation,
            tuple(term for term, _ in parts),
            tuple(domain for domain, _ in labels),
            plain_constant=self._constant if self._is_plain else None,
        )
        seen = [hole for _, holes in parts for hole in holes]
        seen.append([Observation((), self._constant, self._constant)])
        return Reading(self.target, shape, seen, tuple(value for _, value in labels))


def coefficients(members: Iterable[Index], cells: Cells, sign: int) -> list[Observation]:
    values = ((index, sign * cells.get(index, 0)) for index in members)
    return [Observation(index, value, value) for index, value in values]
