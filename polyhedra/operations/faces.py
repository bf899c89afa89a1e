"""Rows against generators: which rows are valid or facets, and which generators are feasible."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import Mask, Matrix, product
from polyhedra.algebra.subspaces import rank


@dataclass(frozen=True, eq=False)
class Face:
    """What one row is to some generators, as `Description.faces` finds.

    Attributes:
        dimension: Of the face where the row is tight: -1 if there is none, None if it is not valid.
        is_facet: Whether that face is a facet.
        tight: A mask over the generators' `rows`, and then their `linear`. So is `violating`.

    Examples:
        >>> points = polyhedra.Description.from_points([[0, 0], [1, 0], [0, 1]])
        >>> points.faces(polyhedra.Description.from_inequalities([[1, -1, 0]]))[0].dimension
        0
    """

    dimension: int | None
    is_facet: bool
    tight: Mask
    violating: Mask

    @property
    def is_valid(self) -> bool:
        return self.dimension is not None


def faces(generators: Cone, rows: Cone) -> Iterator[Face]:
    """A face for each inequality, and then for each equation."""
    vectors = np.vstack(generators)
    is_line = np.arange(len(vectors)) >= len(generators.rays)
    whole = dimension_of(vectors)
    for position, row in enumerate(np.vstack(rows)):
        slacks = product(vectors, row)
        tight: Mask = slacks == 0
        violating = ~tight & ((slacks < 0) | is_line | (position >= len(rows.rays)))
        dimension = None if violating.any() else dimension_of(vectors[tight])
        yield Face(dimension, whole > 0 and dimension == whole - 1, tight, violating)


def satisfying(generators: Cone, rows: Cone) -> Cone:
    """The generators that satisfy all the rows. A line that does so one way becomes a ray."""
    rays, lines = generators
    forwards, backwards = _feasible(lines, rows), _feasible(-lines, rows)
    halves = lines[forwards & ~backwards], -lines[backwards & ~forwards]
    kept = np.vstack([rays[_feasible(rays, rows)], *halves])
    return Cone(kept, lines[forwards & backwards])


def _feasible(vectors: Matrix, rows: Cone) -> Mask:
    feasible = np.ones(len(vectors), dtype=bool)
    for row in np.vstack([*rows, -rows.lines]):
        feasible &= product(vectors, row) >= 0
    return feasible


def dimension_of(vectors: Matrix) -> int:
    return rank(vectors) - 1 if vectors[:, 0].any() else -1
