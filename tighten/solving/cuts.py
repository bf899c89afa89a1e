"""Cuts as sparse rows, and the choice among them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tighten.model import Constraint, Model
from tighten.solving.problem import Floats, coefficients, limits

TOLERANCE = 1e-6


class Cuts(NamedTuple):
    """The rows matrix @ x <= upper.

    Attributes:
        matrix: A scipy.sparse matrix over the columns of the LP.
        upper: The right-hand sides.

    Examples:
        >>> from tighten import Model
        >>> model = Model()
        >>> cuts = Cuts.of(model, [model.binary("x") - model.binary("y") >= 1])
        >>> cuts.matrix.toarray().tolist(), cuts.upper.tolist()
        ([[-1.0, 1.0]], [-1.0])
    """

    matrix: Any
    upper: Floats

    @staticmethod
    def of(model: Model, rows: Iterable[Constraint]) -> Cuts:
        """Some `rows` in the variables of a `model`. A row with two limits becomes two cuts."""
        from scipy.sparse import csr_array

        sides = [
            (row.terms, sign, sign * limit)
            for row in rows
            for sign, limit in ((1, row.upper), (-1, row.lower))
            if limit is not None
        ]
        places = {name: place for place, name in enumerate(model.columns)}
        values = coefficients([sign * a for terms, sign, _ in sides for a in terms.values()])
        columns = np.array([places[name] for terms, *_ in sides for name in terms], int)
        starts = np.cumsum([0, *(len(terms) for terms, *_ in sides)])
        matrix = csr_array((values, columns, starts), shape=(len(sides), len(model.columns)))
        return Cuts(matrix, limits([limit for *_, limit in sides], np.inf))

    @staticmethod
    def joined(parts: Sequence[Cuts], width: int) -> Cuts:
        """The cuts of all `parts` in order, over `width` columns."""
        from scipy.sparse import csr_array, vstack

        blocks = [csr_array(part.matrix, dtype=float, copy=True) for part in parts]
        for block in blocks:
            block.resize(block.shape[0], width)
            block.sum_duplicates()
        matrix = vstack([csr_array((0, width)), *blocks], format="csr")
        return Cuts(matrix, np.concatenate([np.empty(0), *(part.upper for part in parts)]))


# From the values of all columns to valid rows. Those that are not violated are passed over.
Separator = Callable[[Floats], Cuts]


def select(
    cuts: Cuts, point: Floats, most: int | None, by_violation: bool, max_cosine: float
) -> NDArray[np.int64]:
    """The positions of violated cuts: in order, or the farthest from the point first.

    A cut is passed over if its cosine with one that was chosen before exceeds `max_cosine`.
    """
    excess = cuts.matrix @ point - cuts.upper
    norms = np.maximum(np.sqrt(cuts.matrix.multiply(cuts.matrix).sum(axis=1)), TOLERANCE)
    order = np.flatnonzero(excess > TOLERANCE)
    if by_violation:
        order = order[np.argsort(-(excess / norms)[order], kind="stable")]
    if max_cosine >= 1:
        return order[:most]
    directions = cuts.matrix[order].multiply(1 / norms[order, None]).tocsr()
    by_column = directions.T.tocsr()
    chosen: list[int] = []
    shadowed = np.zeros(len(order), bool)
    for rank in range(len(order)):
        if len(chosen) == most:
            break
        if not shadowed[rank]:
            chosen.append(rank)
            cosines = directions[rank : rank + 1] @ by_column
            shadowed[cosines.indices[cosines.data > max_cosine]] = True
    return order[chosen]
