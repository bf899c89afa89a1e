"""Inequalities, collected in whole orbits."""

import numpy as np

from polyhedra.algebra.matrices import Matrix
from polyhedra.runtime import check_time
from polyhedra.symmetry.compact import compact, pieces
from polyhedra.symmetry.group import Group
from polyhedra.symmetry.row_set import RowSet


class Orbits:
    """`members[k]` holds orbit k in compact pieces. If work stops, the last may be unfinished."""

    def __init__(self, group: Group, width: int) -> None:
        self.group = group
        self.members: list[list[Matrix]] = []
        self._seen = RowSet(width)

    def __len__(self) -> int:
        return len(self._seen)

    def add(self, rows: Matrix) -> None:
        """Add the orbits of rows in lowest terms."""
        if not self.group.generators:
            self.members += ([row] for row in self._unseen(rows)[:, np.newaxis])
            return
        while len(rows := rows[self._seen.numbers(rows) < 0]):
            self.members.append(orbit := [self._unseen(rows[:1])])
            for piece in orbit:  # which grows meanwhile
                check_time()
                images = [symmetry.moved(piece) for symmetry in self.group.generators]
                orbit += pieces(self._unseen(np.vstack(images)))

    def _unseen(self, rows: Matrix) -> Matrix:
        return compact(rows[self._seen.add(rows)])
