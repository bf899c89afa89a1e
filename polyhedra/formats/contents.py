"""What a file says: one side of a polyhedron, and the remarks that PORTA and PANDA allow."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from polyhedra.algebra.matrices import Matrix, integer_rows
from polyhedra.algebra.numbers import Number
from polyhedra.formats.linear import coordinates
from polyhedra.polyhedron import Polyhedron, Representation

Vector = tuple[Number, ...]


class Contents(NamedTuple):
    """Each remark has an entry for every coordinate, or is empty."""

    representation: Representation
    given_names: tuple[str, ...] = ()
    valid_point: Vector = ()
    lower_bounds: Vector = ()
    upper_bounds: Vector = ()
    elimination_order: Vector = ()
    warning: str = ""

    @classmethod
    def of(cls, polyhedron: Polyhedron, has_generators: bool, names: Iterable[str]) -> Self:
        vertex = coordinates(polyhedron.vertices[0].tolist()) if len(polyhedron.vertices) else ()
        return cls(Representation.of(polyhedron, has_generators), tuple(names), vertex)

    @property
    def names(self) -> tuple[str, ...]:
        return self.given_names or numbered_names(self.representation.width - 1)

    def comments(self) -> list[str]:
        """The warning, and what the columns stand for, since files only number them."""
        lines = [self.warning] if self.warning else []
        if self.names == (numbered := numbered_names(len(self.names))):
            return lines
        # cddlib looks for keywords even in comments, and none begins with a quotation mark.
        quoted = (f'"{"_".join(name.split())}"' for name in self.names)
        return lines + [
            f"{new} stands for {old}" for new, old in zip(numbered, quoted, strict=True)
        ]

    def bounding_rows(self) -> Matrix:
        """The bounds as inequalities. As in PORTA, they limit only the integer points."""
        width = self.representation.width
        rows = [
            [-sign * bound, *(sign * (other == position) for other in range(width - 1))]
            for sign, bounds in ((1, self.lower_bounds), (-1, self.upper_bounds))
            for position, bound in enumerate(bounds)
        ]
        return integer_rows(rows, width)


def numbered_names(count: int) -> tuple[str, ...]:
    return tuple(f"x{position}" for position in range(1, count + 1))
