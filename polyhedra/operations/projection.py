"""Projection onto some of the coordinates.

Generators just lose the other coordinates. From inequalities, variables go one at a time: by an
equation where there is one, and otherwise by Fourier-Motzkin elimination, which adds every row
with a positive coefficient to every row with a negative one.
"""

from collections.abc import Sequence

import numpy as np

from polyhedra.algebra.cone import Cone, canonical
from polyhedra.algebra.matrices import Matrix, eliminated, primitive, sorted_rows
from polyhedra.operations.redundancy import irredundant
from polyhedra.polyhedron import Representation


def projected(side: Representation, kept: Sequence[int]) -> Representation:
    """The image in the kept columns, which count from 1. Its inequalities are all facets."""
    cone = side.cone
    if not side.has_generators:
        remaining = [column for column in range(1, side.width) if column not in kept]
        cone = _pruned(cone)
        while remaining:
            column = min(remaining, key=lambda column: _growth(cone, column))
            remaining.remove(column)
            cone = _without(cone, column)
    image = canonical(Cone(*(primitive(rows[:, [0, *kept]]) for rows in cone)))
    return Representation(image, side.has_generators)


def _growth(cone: Cone, column: int) -> int:
    if cone.lines[:, column].any():
        return -len(cone.rays) - 1
    above, below = int((cone.rays[:, column] > 0).sum()), int((cone.rays[:, column] < 0).sum())
    return above * below - above - below


def _without(cone: Cone, column: int) -> Cone:
    rows, equations = cone
    if len(pivots := equations[equations[:, column] != 0]):
        return Cone(*(eliminated(matrix, pivots[0], column) for matrix in cone))
    values: Matrix = rows[:, column]
    sums = [eliminated(rows[values < 0], row, column) for row in rows[values > 0]]
    return _pruned(Cone(sorted_rows(np.vstack([rows[values == 0], *sums])), equations))


def _pruned(cone: Cone) -> Cone:
    return irredundant(Representation(cone, has_generators=False)).cone
