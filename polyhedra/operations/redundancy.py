"""Hidden equations, dimension and redundant rows, found without the hull.

Both sides are cones: of the generators, or of the inequalities together with 1 >= 0. A row is
redundant if it is in the cone of the others, and linear if its negative is in the cone.
"""

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import Mask, Matrix, product
from polyhedra.algebra.membership import Membership
from polyhedra.algebra.subspaces import echelon, modulo
from polyhedra.engines import dual
from polyhedra.polyhedron import Representation, homogenized


def affine_hull(side: Representation) -> Matrix | None:
    """Independent equations that hold on the whole polyhedron, or None if it is empty."""
    if side.has_generators:
        span = Cone(side.cone.rays[:0], echelon(np.vstack(side.cone))[0])
        return dual(span, "native", 1).lines if side.cone.rays[:, 0].any() else None
    equations = _linear_part(homogenized(side.cone))
    # The constants come last in an echelon form, so a pivot there is the equation 1 = 0.
    return equations if (equations[:, 1:] != 0).any(axis=1).all() else None


def irredundant(side: Representation) -> Representation:
    """The rows that are needed, as they stand. Of rows that say the same, the first stays."""
    rows = side.cone.rays
    if side.has_generators and rows[:, 0].any():
        lines = _linear_part(Cone(rows[rows[:, 0] == 0], side.cone.lines))
        return Representation(Cone(rows[_needed(Cone(rows, lines))], lines), True)
    if side.has_generators or (equations := affine_hull(side)) is None:
        return Representation.empty(side.width, side.has_generators)
    needed = _needed(homogenized(Cone(rows, equations)))[1:]
    return Representation(Cone(rows[needed], equations), False)


def implications(rows: Cone) -> Membership:
    """For dropping those inequalities of a feasible system that the rest imply. Row 0 is 1 >= 0."""
    return Membership(modulo(homogenized(rows).rays, *echelon(rows.lines)))


def _linear_part(cone: Cone) -> Matrix:
    rows = modulo(cone.rays, *echelon(cone.lines))
    membership, linear = Membership(rows), np.ones(len(rows), dtype=bool)
    for position, row in enumerate(rows):
        if linear[position] and (wall := membership.separator(-row)) is not None:
            linear &= product(rows, wall) == 0
    return echelon(np.vstack([cone.lines, cone.rays[linear]]))[0]


def _needed(cone: Cone) -> Mask:
    membership = Membership(modulo(cone.rays, *echelon(cone.lines)))
    for row in reversed(range(len(cone.rays))):
        membership.drop_if_redundant(row)
    return membership.active
