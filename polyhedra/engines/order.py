"""The order in which rows are inserted, which can change the time by a factor of thousands.

It never changes the answer, so floating point is free to guide it.
"""

import sys
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from polyhedra import _kernel
from polyhedra.algebra.matrices import Matrix, in_floats, sorted_rows

_FEW_ROWS, _MANY_ROWS = 12, 256
_MOST_ROWS_TO_SEARCH = 4096  # the search for the deepest cut is quadratic in them
_FIRST_LIMIT = 4096
_GROWTH = 4
_HASH_FACTOR = 1_000_003


class Attempt(NamedTuple):
    rows: Matrix
    max_rays: int = sys.maxsize  # beyond which it is given up
    greedy: bool = False  # whether the kernel takes the deepest cut next


def attempts(rows: Matrix) -> Iterator[Attempt]:
    """Orders of the rows, to be tried in turn until one finishes."""
    if len(rows) <= _FEW_ROWS:
        yield Attempt(rows)
        return
    if len(rows) > _MANY_ROWS:
        rows = _without_inner_rows(rows)
    floats = in_floats(rows, 10**300)
    if (floats[:, 0] > 0).all():
        points = floats / floats[:, :1]
        yield Attempt(rows[_kernel.faces_first(points - points.min(axis=0))])
        return

    # For inequalities no order is reliable, so several take turns under a growing limit.
    by_faces = rows[_kernel.faces_first(floats)]
    terms = np.count_nonzero(by_faces[:, 1:], axis=1)
    for limit in (_FIRST_LIMIT * _GROWTH**turn for turn in count()):
        yield Attempt(by_faces[np.argsort(terms > 1, kind="stable")], limit)
        yield Attempt(sorted_rows(rows), limit // 2)
        sparse_first = by_faces[np.argsort(terms, kind="stable")]
        yield Attempt(sparse_first, limit // 2, greedy=len(rows) <= _MOST_ROWS_TO_SEARCH)


def _without_inner_rows(rows: Matrix) -> Matrix:
    """Drop each row that lies between two others along an axis, as most lattice points do."""
    for column in range(1, rows.shape[1]):
        if len(set(rows[:, column].tolist())) > 2:
            others = np.delete(rows, column, axis=1)
            # A hash, which may wrap, brings rows together that agree in the other columns.
            weights = np.full(others.shape[1], _HASH_FACTOR).cumprod()
            order = np.lexsort([rows[:, column], others @ weights])
            same = (others[order[1:]] == others[order[:-1]]).all(axis=1)
            rows = np.delete(rows, order[1:-1][same[1:] & same[:-1]], axis=0)
    return rows
