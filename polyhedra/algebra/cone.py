"""Cones: all non-negative combinations of some rays, plus all combinations of some lines.

The rows valid on a cone form its dual cone, with inequalities as rays and equations as lines.
So one conversion, from a cone to its dual, serves both directions.
"""

from typing import NamedTuple

import numpy as np

from polyhedra import _kernel
from polyhedra.algebra.matrices import Mask, Matrix, product, sorted_rows
from polyhedra.algebra.subspaces import echelon, modulo

_ENTRIES_AT_ONCE = 1 << 22


class Cone(NamedTuple):
    rays: Matrix
    lines: Matrix


def canonical(cone: Cone) -> Cone:
    """Lines in echelon form, and rays reduced modulo them, distinct and sorted."""
    lines, pivots = echelon(cone.lines)
    rays = sorted_rows(modulo(cone.rays, lines, pivots))
    return Cone(rays[(rays != 0).any(axis=1)], lines)


def minimal(cone: Cone, dual: Cone) -> Cone:
    """The canonical form of a cone without its redundant rays, given its dual.

    A ray tight on every dual ray is a line. Of the others, those with maximal tight sets are
    extreme.
    """
    tight = incidence(cone.rays, dual.rays)
    is_line = tight.all(axis=1)
    extreme = _kernel.maximal_sets(_bit_sets(tight[~is_line]))
    lines = np.vstack([cone.lines, cone.rays[is_line]])
    return canonical(Cone(cone.rays[~is_line][extreme], lines))


def incidence(rows: Matrix, others: Matrix) -> Mask:
    """Entry [i, j] says whether rows[i] and others[j] have the product zero."""
    tight = np.empty((len(rows), len(others)), dtype=bool)
    step = _ENTRIES_AT_ONCE // (len(others) + 1) + 1
    for start in range(0, len(rows), step):
        tight[start : start + step] = product(rows[start : start + step], others.T) == 0
    return tight


def _bit_sets(members: Mask) -> Matrix:
    octets = np.packbits(members, axis=1)
    words = np.zeros((len(octets), octets.shape[1] // 8 + 1), dtype=np.uint64)
    words.view(np.uint8)[:, : octets.shape[1]] = octets
    return words
