"""The simplex method in integers, with Bland's rule, for the small programmes of an analysis.

The state is a vertex and the edges that leave it, one for each row of the basis. Each is stored
as its homogeneous coordinates followed by its slack in every inequality, so a pivot is one
elimination.
"""

from fractions import Fraction

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import Mask, Matrix, pivoted, product

_LINE = -1


class Simplex:
    """Optimises over b + a·x >= 0 for the rays (b, a) of `rows`, and = 0 for its lines."""

    def __init__(self, rows: Cone) -> None:
        self._width = width = rows.rays.shape[1]
        # Row 0 is the vertex, and the other rows are directions.
        self._vectors = np.hstack([np.eye(width, dtype=np.int64), rows.lines.T, rows.rays.T])
        self._leaves = [_LINE] * width  # the column of the basis row that each direction leaves
        self._first_inequality = width + len(rows.lines)
        self._enforced: Mask = np.zeros(self._vectors.shape[1], dtype=bool)
        self.feasible = (
            all(self._impose_equation(column) for column in range(width, self._first_inequality))
            and self._impose_inequalities()
        )

    @property
    def vertex(self) -> Matrix:
        """The current vertex (d, x), or a point of a minimal face where there are lines."""
        return self._vectors[0, : self._width]

    def minimize(self, row: Matrix) -> Fraction | None:
        """Move to a vertex where b + a·x is least and give that value, or None if unbounded."""
        while True:
            rates = product(self._vectors[:, : self._width], row)
            if any(rates[line] for line in self._lines()):
                return None
            edge = self._first_edge(rates < 0)
            if edge is None:
                return Fraction(int(rates[0]), int(self.vertex[0]))
            if not (blocking := self._in_the_way(edge)):
                return None
            self._pivot(edge, self._nearest(edge, blocking))

    def _impose_equation(self, column: int) -> bool:
        line = self._line_crossing(column)
        if line is None:
            return bool(self._vectors[0, column] == 0)
        self._pivot(line, column)
        self._vectors = np.delete(self._vectors, line, axis=0)
        del self._leaves[line]
        return True

    def _impose_inequalities(self) -> bool:
        columns = range(self._first_inequality, len(self._enforced))
        for column in columns:
            if (line := self._line_crossing(column)) is not None:
                self._pivot(line, column)
        self._enforced[columns] = self._vectors[0, columns] >= 0
        for column in columns:
            while self._vectors[0, column] < 0:
                edge = self._first_edge(self._vectors[:, column] > 0)
                if edge is None:
                    return False
                self._pivot(edge, self._nearest(edge, [column, *self._in_the_way(edge)]))
            self._enforced[column] = True
        return True

    def _lines(self) -> list[int]:
        return [i for i in range(1, len(self._leaves)) if self._leaves[i] == _LINE]

    def _line_crossing(self, column: int) -> int | None:
        return next((line for line in self._lines() if self._vectors[line, column]), None)

    def _first_edge(self, improves: Mask) -> int | None:
        edges = (np.flatnonzero(improves[1:]) + 1).tolist()
        return min(edges, key=self._leaves.__getitem__, default=None)

    def _in_the_way(self, edge: int) -> list[int]:
        columns: list[int] = np.flatnonzero(self._enforced & (self._vectors[edge] < 0)).tolist()
        return columns

    def _nearest(self, edge: int, columns: list[int]) -> int:
        slacks, rates = self._vectors[0].tolist(), self._vectors[edge].tolist()
        return min(columns, key=lambda column: Fraction(-slacks[column], rates[column]))

    def _pivot(self, edge: int, column: int) -> None:
        self._vectors = pivoted(self._vectors, edge, column)
        self._leaves[edge] = column
