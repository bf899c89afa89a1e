"""A facet that separates a target from a cone, found without any of the other facets.

A ray starts inside a cone on independent vectors and runs in the target's direction. Where it
leaves through a side that some vector violates, that vector spans the next such cone with the side.
The start is perturbed lexicographically, so that the ray meets no ridge and no cone comes twice.
"""

from fractions import Fraction

import numpy as np

from polyhedra.algebra.matrices import Matrix, eliminated, product
from polyhedra.runtime import check_time
from polyhedra.symmetry.compact import total


def separating_facet(vectors: Matrix, target: Matrix) -> Matrix | None:
    """A facet that is negative on the target, or None if the spanning vectors generate it."""
    width = vectors.shape[1]
    sides, basis = np.eye(width, dtype=np.int64), []
    for side in range(width):
        check_time()
        basis.append(vectors[np.argmax(product(vectors, sides[side]) != 0)])
        sides = _exchanged(sides, side, basis[-1])
    start = np.column_stack([total(np.array(basis)), *basis])

    while len(closing := np.flatnonzero((rates := product(sides, target)) < 0)):
        check_time()
        for column in start.T:
            gaps = product(sides[closing], column)
            distances = list(map(Fraction, gaps.tolist(), (-rates[closing]).tolist()))
            closing = closing[np.array(distances) == min(distances)]
            if len(closing) == 1:
                break
        facet: Matrix = sides[closing[0]]
        slacks = product(vectors, facet)
        if slacks.min() >= 0:
            return facet
        sides = _exchanged(sides, closing[0], vectors[np.argmin(slacks)])
    return None


def _exchanged(sides: Matrix, side: int, vector: Matrix) -> Matrix:
    """The sides of the cone in which the vector takes the place opposite this side."""
    values = product(sides, vector)
    rows = np.column_stack([values, sides])
    others = eliminated(rows, rows[side], 0)
    turned = rows[[side]] * (1 if values[side] > 0 else -1)
    return np.vstack([others[:side], turned, others[side + 1 :]])[:, 1:]
