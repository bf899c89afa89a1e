"""Whether a vector is a non-negative combination of some rows (Farkas's lemma), in integers.

Independent rows span a simplicial cone. Follow a segment from inside it to the target. Where the
segment leaves through a wall, a row beyond that wall replaces the row opposite. If no row lies
beyond, the wall separates. A segment in general position meets none of the degeneracy on which
the simplex method stalls in combinatorial polytopes.
"""

import random
from fractions import Fraction
from itertools import count

import numpy as np

from polyhedra.algebra.matrices import Mask, Matrix, pivoted, product, scaled

# After so many steps for each wall, Bland's rule takes over, which cannot cycle.
_PATIENCE = 100
_RESOLUTION = np.array(1024)


class Membership:
    """Tests vectors in the span of the rows against the cone of those that are not dropped."""

    def __init__(self, rows: Matrix) -> None:
        self._rows = rows
        self._lengths = np.maximum(product(abs(rows), np.ones(rows.shape[1], dtype=np.int64)), 1)
        self._random = random.Random(0)
        self.active: Mask = np.ones(len(rows), dtype=bool)
        # Wall i is positive on the row basis[i], and zero on the other rows of the basis.
        self._walls = np.eye(rows.shape[1], dtype=np.int64)
        self._basis = [-1] * rows.shape[1]
        spanning = [self._replace(wall) for wall in range(rows.shape[1])]
        self._walls = self._walls[spanning]
        self._basis = [row for row in self._basis if row >= 0]

    def separator(self, target: Matrix) -> Matrix | None:
        """A facet of the active rows' cone that is negative on the target, if there is one."""
        weights = np.array([self._random.randint(500, 1000) for _ in self._basis], dtype=np.int64)
        ends = np.column_stack([product(weights, self._rows[self._basis]), target])
        for step in count():
            inner, outer = product(self._walls, ends).T.tolist()
            if not (crossed := [wall for wall, value in enumerate(outer) if value < 0]):
                break
            if greedy := step < _PATIENCE * len(outer):
                wall = min(crossed, key=lambda wall: Fraction(outer[wall], inner[wall]))
            else:
                wall = min(crossed, key=self._basis.__getitem__)
            heights = product(self._rows, self._walls[wall])
            if not len(beyond := np.flatnonzero(self.active & (heights < 0))):
                return np.array(self._walls[wall])
            depths = scaled(heights[beyond], _RESOLUTION) // self._lengths[beyond]
            self._pivot(wall, int(beyond[np.argmin(depths) if greedy else 0]))
        return None

    def drop_if_redundant(self, row: int) -> bool:
        self.active[row] = False
        spans = row not in self._basis or self._replace(self._basis.index(row))
        self.active[row] = not spans or self.separator(self._rows[row]) is not None
        return not self.active[row]

    def _replace(self, wall: int) -> bool:
        """Put any active row that is off this wall into the basis, if there is one."""
        others = np.flatnonzero(self.active & (product(self._rows, self._walls[wall]) != 0))
        if len(others):
            self._pivot(wall, int(others[0]))
        return bool(len(others))

    def _pivot(self, wall: int, row: int) -> None:
        heights = product(self._walls, self._rows[row])
        self._walls = pivoted(np.column_stack([heights, self._walls]), wall, 0)[:, 1:]
        self._basis[wall] = row
