"""Linear subspaces, given by rows that span them, and rows taken modulo one."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from polyhedra.algebra.matrices import Matrix, eliminated, no_rows, primitive, product
from polyhedra.runtime import apart

_QUICK_STEPS = 10**8


def echelon(rows: Matrix, order: Sequence[int] | None = None) -> tuple[Matrix, list[int]]:
    """The one reduced basis of the rows' span whose pivots come first in `order`, and the pivots.

    By default column 0, which holds the constants, comes last.
    """
    width = rows.shape[1]
    if not len(rows):
        return no_rows(width), []
    work = partial(_echelon, rows, np.array([*range(1, width), 0] if order is None else order))
    return apart(work) if rows.size * min(rows.shape) > _QUICK_STEPS else work()


def _echelon(rows: Matrix, columns: Matrix) -> tuple[Matrix, list[int]]:
    from flint import fmpz_mat  # slow to import, and full-dimensional sets never need it

    if len(rows) > (width := rows.shape[1]):
        rows = product(rows.T, rows)  # square, with the same span
    reduced, denominator, count = fmpz_mat(rows[:, columns].tolist()).rref()
    entries = [int(entry) for entry in reduced.entries()[: count * width]]
    basis = np.array(entries, dtype=object).reshape(count, width) * (1 if denominator > 0 else -1)
    pivots = [int(columns[np.flatnonzero(row)[0]]) for row in basis]
    return primitive(basis[:, np.argsort(columns)]), pivots


def rank(rows: Matrix) -> int:
    return len(echelon(rows)[1])


def modulo(rows: Matrix, basis: Matrix, pivots: Sequence[int]) -> Matrix:
    """The rows with the pivot columns of an echelon basis cleared, in lowest terms."""
    for vector, pivot in zip(basis, pivots, strict=True):
        rows = eliminated(rows, vector, pivot)
    return rows if pivots else primitive(rows)
